"""A user's own objective."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.components.nodes import locate
from skerry.components.settings import Count
from skerry.components.user_code import is_file_target, split_target
from skerry.engine.problem import Benchmark, Objective, Problem


@dataclass(frozen=True, kw_only=True)
class UserFunction(Benchmark):
    function: str
    """`file.py:name`, or `module.name`."""
    batch: bool = False
    """Whether it takes points of shape (n, dim) and returns n values."""
    maximize: bool = False
    optimum: float | None = None
    dim: Count | None = None
    """Its only dimension. Bounds for each variable set this too."""
    files: tuple[str, ...] = ()
    """Data files that it reads, relative to its own file."""

    def fixed_dim(self) -> int | None:
        lengths = [len(bound) for bound in (self.lower, self.upper) if isinstance(bound, tuple)]
        return self.dim or (lengths[0] if lengths else None)

    def data_files(self) -> tuple[str, ...]:
        folder = (
            split_target(self.function)[0].parent if is_file_target(self.function) else Path.cwd()
        )
        return tuple(str((folder / name).resolve()) for name in self.files)

    def check(self, dim: int) -> None:
        name = Path(self.function).name
        try:
            inspect.signature(locate(self.function)).bind(np.zeros(dim))
        except InputError:
            raise
        except (ImportError, AttributeError) as error:
            raise InputError(
                f"benchmark={name} cannot be loaded ({error}). Write file.py:name."
            ) from None
        except TypeError as error:
            raise InputError(
                f"benchmark={name} must be a function of one point ({error})."
            ) from None
        except ValueError:
            pass  # a compiled function may have no signature to check
        if self.offset:
            raise InputError(
                f"benchmark.offset={self.offset:g} would call {name} outside its bounds. Remove it."
            )
        if self.lower is None or self.upper is None:
            raise InputError(
                f"benchmark={name} needs bounds. Add, say, benchmark.lower=-5 benchmark.upper=5."
            )
        for path in self.data_files():
            if not Path(path).is_file():
                raise InputError(f"benchmark.files names {path}, which is no file. Check the path.")

    def seconds_per_evaluation(self, dim: int) -> float:
        return 1e-6 if self.batch else 1e-5

    def define(self, dim: int, rng: np.random.Generator) -> Problem:
        unset = np.full(dim, np.nan)  # `build` puts the user's bounds in their place
        objective = shielded(locate(self.function), self.batch)
        return Problem(objective, unset, unset, self.optimum, maximize=self.maximize)


def shielded(function: Callable[[Floats], Any], batch: bool) -> Objective:
    """A function that gets only copies of points, and whose results are checked."""

    def objective(points: Floats) -> Floats:
        copies = points.copy()
        with np.errstate(all="ignore"):  # non-finite values are counted, so warnings add nothing
            returned = function(copies) if batch else [function(point) for point in copies]
        return _values(returned, len(points), batch)

    return objective


def _values(returned: Any, count: int, batch: bool) -> Floats:
    try:
        values = np.array(returned)
        if values.dtype == object and not any(each is None for each in values.flat):
            values = values.astype(float)
    except (ValueError, TypeError):
        values = np.array(None)
    if values.dtype.kind in "fiub" and values.size == count:
        return values.astype(np.float64, copy=False).reshape(count)
    if batch:
        raise TypeError(
            f"The objective was given {count} points, and returned {values.dtype} of shape "
            f"{values.shape}. It must return one real number for each."
        )
    odd = next((each for each in returned if not isinstance(each, float | int)), returned[0])
    raise TypeError(f"The objective returned {odd!r:.60}. It must return one real number.")
