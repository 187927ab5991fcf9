"""A user's own objective."""

import inspect
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from skerry.base.errors import InputError
from skerry.components.nodes import locate, surroundings
from skerry.components.settings import Count
from skerry.components.user_code import is_file_target, split_target
from skerry.engine.problem import Benchmark, Problem
from skerry.problems.shield import Shielded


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
        objective = Shielded(
            locate(self.function), self.batch, partial(surroundings, self.function)
        )
        return Problem(objective, unset, unset, self.optimum, maximize=self.maximize)
