"""Random numbers inside kernels.

Handing a NumPy generator to a kernel costs more than a whole iteration, and it cannot
vectorise. Kernels take a plain array instead: the states of xoshiro256+ (Blackman and Vigna,
ACM TOMS 47(4), 2021) for one scalar stream, followed by `LANES` streams that advance together.
"""

import math

import numpy as np

from skerry.arrays import Floats, RandomState
from skerry.kernels.bits import as_float
from skerry.kernels.jit import inlined, kernel

LANES = 64
STATE_WORDS = 4 + 4 * LANES


@inlined
def _advance(state: RandomState, first: int, stride: int) -> float:
    """Step the stream whose four words start at `first`, and return a draw from [0, 1)."""
    s0, s1, s3 = state[first], state[first + stride], state[first + 3 * stride]
    mixed2, mixed3 = state[first + 2 * stride] ^ s0, s3 ^ s1
    state[first] = s0 ^ mixed3
    state[first + stride] = s1 ^ mixed2
    state[first + 2 * stride] = mixed2 ^ (s1 << np.uint64(17))
    state[first + 3 * stride] = (mixed3 << np.uint64(45)) | (mixed3 >> np.uint64(19))
    # The top 52 bits become the mantissa of a number in [1, 2).
    return as_float(((s0 + s3) >> np.uint64(12)) | np.uint64(0x3FF0000000000000)) - 1.0


@inlined
def uniform(state: RandomState) -> float:
    """One draw from [0, 1)."""
    return _advance(state, 0, 1)


@inlined
def below(state: RandomState, count: int) -> int:
    """One whole number from 0 to count - 1."""
    return int(uniform(state) * count)


@inlined
def normal(state: RandomState) -> float:
    """One standard normal draw, by Marsaglia's polar method."""
    while True:
        u, v = 2.0 * uniform(state) - 1.0, 2.0 * uniform(state) - 1.0
        square = u * u + v * v
        if 0.0 < square < 1.0:
            return u * math.sqrt(-2.0 * math.log(square) / square)


@kernel
def fill_uniform(state: RandomState, out: Floats) -> None:
    """Fill a contiguous array of any shape with draws from [0, 1), several times as fast."""
    flat = out.reshape(out.size)
    for start in range(0, flat.size, LANES):
        block = flat[start : start + LANES]
        for lane in range(len(block)):
            block[lane] = _advance(state, 4 + lane, LANES)
