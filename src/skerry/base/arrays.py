"""The arrays that pass between modules."""

import numpy as np
from numpy.typing import NDArray

_CACHE_LINE = 64

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
RandomState = NDArray[np.uint64]


def aligned(values: Floats) -> Floats:
    """A copy that starts on a cache line, so that fewer vector loads straddle two."""
    buffer = np.empty(values.size + _CACHE_LINE // 8)
    start = -buffer.ctypes.data % _CACHE_LINE // 8
    copy = buffer[start : start + values.size].reshape(values.shape)
    copy[...] = values
    return copy
