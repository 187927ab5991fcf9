"""The forms in which SciPy's users give bounds, a start, arguments and a callback."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from skerry.base.arrays import Floats
from skerry.base.errors import InputError

_NAMES_OF_A_POINT = {"x", "xk", "x_k", "xi", "x_best", "best_x", "point", "params", "theta"}


def box_of(bounds: Any, x0: ArrayLike | None) -> tuple[Floats, Floats]:
    pairs = bounds
    if isinstance(bounds, Bounds):
        pairs = np.column_stack([bounds.lb, bounds.ub])
        pairs = pairs.repeat(np.size(x0), axis=0) if len(pairs) == 1 and x0 is not None else pairs
    try:
        box = np.array(list(pairs), dtype=float)
    except (TypeError, ValueError):
        box = np.empty(0)
    if box.ndim != 2 or box.shape[1] != 2 or not len(box):
        raise InputError(
            f"bounds={bounds!r:.60} is not valid. Give a (low, high) pair for each variable."
        )
    for d, (low, high) in enumerate(box):
        if not -np.inf < low <= high < np.inf:
            raise InputError(
                f"bounds[{d}] is ({low:g}, {high:g}). Give finite numbers, the lower first."
            )
    return box[:, 0].copy(), box[:, 1].copy()


def start_in(x0: ArrayLike, lower: Floats, upper: Floats) -> Floats:
    point = np.array(x0, dtype=float, ndmin=1)
    if point.shape != lower.shape:
        raise InputError(f"x0 has shape {point.shape}. Give {len(lower)} numbers, as bounds has.")
    inside = point.clip(lower, upper)
    # Enough for a point that has been through single precision.
    rounding = 2e-7 * np.minimum(np.maximum(abs(lower), abs(upper)), upper - lower)
    for d in np.flatnonzero(~(abs(point - inside) <= rounding + 4 * np.spacing(abs(inside)))):
        raise InputError(
            f"x0[{d}] is {point[d]}, outside its bounds ({lower[d]}, {upper[d]}). Move it inside."
        )
    return inside


def extra_arguments(fun: Callable[..., Any], args: Any) -> tuple[Any, ...]:
    """SciPy's `minimize` takes a list as one argument, and `differential_evolution` as several."""
    several = isinstance(args, list | np.ndarray) and not _takes(fun, None, args)
    return tuple(args) if several or isinstance(args, tuple) else (args,)


def callback_of(callback: Callable[..., Any]) -> Callable[[OptimizeResult], Any]:
    """A function of the result so far. As in SciPy, the signature says what `callback` wants."""
    try:
        names = list(inspect.signature(callback).parameters)
    except ValueError:
        return callback
    if names == ["intermediate_result"] and not _takes(callback, None):
        return lambda so_far: callback(intermediate_result=so_far)
    if "convergence" in names[1:]:
        return lambda so_far: callback(_Point.of(so_far), convergence=so_far.convergence)
    if len(names) > 1 and not _takes(callback, None):
        return lambda so_far: callback(_Point.of(so_far), so_far.convergence)
    if names and names[0].casefold() in _NAMES_OF_A_POINT:
        return lambda so_far: callback(_Point.of(so_far))
    return callback


def _takes(function: Callable[..., Any], *arguments: object) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except (TypeError, ValueError) as error:
        return isinstance(error, ValueError)  # it has no signature to go by
    return True


class _Point(np.ndarray):
    """The best point, which also answers for the result, should a callback's `x` mean that."""

    @classmethod
    def of(cls, result: OptimizeResult) -> "_Point":
        point = result.x.view(cls)
        vars(point).update(result)
        return point

    def __getitem__(self, key: Any) -> Any:
        return vars(self)[key] if isinstance(key, str) else np.asarray(self)[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)
