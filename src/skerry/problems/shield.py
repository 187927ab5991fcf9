"""Stands between the engine and a user's function: copies go in, and checked numbers come out."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from skerry.base.arrays import Floats

_PLAIN = (float, int, np.float64)


class Shielded:
    def __init__(
        self,
        function: Callable[[Floats], Any],
        batch: bool,
        surroundings: Callable[[], contextlib.AbstractContextManager[Any]] = contextlib.nullcontext,
    ) -> None:
        self._function, self._batch, self._surroundings = function, batch, surroundings
        self.calls = 0
        """The points evaluated so far, also in the middle of a batch."""

    def __call__(self, points: Floats) -> Floats:
        copies = points.copy()
        # Values that are not finite are counted, so warnings add nothing.
        with self._surroundings(), np.errstate(all="ignore"):
            if self._batch:
                values = _numbers(self._function(copies), len(points))
                self.calls += len(points)
                return values
            values = np.empty(len(points))
            for row, point in enumerate(copies):
                returned = self._function(point)
                values[row] = returned if type(returned) in _PLAIN else _number(returned)
                self.calls += 1
            return values


def _number(returned: Any) -> float:
    """A number, or an array, tensor or list that holds one. A masked or missing one is NaN."""
    value = returned
    while isinstance(value, list | tuple) and len(value) == 1:
        value = value[0]
    try:
        if np.ma.is_masked(value) and np.size(value) == 1:
            return np.nan
        value = value.item() if hasattr(value, "item") else value
        if type(value).__name__ == "NAType":
            return np.nan
        if not isinstance(value, str | bytes):
            return float(value)
    except OverflowError:
        return np.inf
    except (TypeError, ValueError, RuntimeError):
        pass
    raise TypeError(f"The objective returned {returned!r:.60}. It must return one real number.")


def _numbers(returned: Any, count: int) -> Floats:
    if isinstance(returned, np.ndarray) and returned.dtype.kind in "fiub":
        values = np.array(np.ma.filled(returned.astype(np.float64), np.nan))
    else:
        # A tensor that is on a device, or tracks gradients, gives a list but no array.
        plain = returned.tolist() if hasattr(returned, "tolist") else returned
        plain = plain.to_numpy().tolist() if hasattr(plain, "to_numpy") else plain
        while isinstance(plain, list | tuple) and len(plain) == 1 and count > 1:
            plain = plain[0]
        each = (
            plain if hasattr(plain, "__iter__") and not isinstance(plain, str | dict) else [plain]
        )
        values = np.array(list(map(_number, each)), dtype=np.float64)
    if values.size != count or max(values.shape, default=1) != count:
        raise TypeError(
            f"The objective was given {count} points, and returned shape {values.shape}. "
            "It must return one real number for each."
        )
    return values.reshape(count)
