"""The suite's basic functions that the classic suite lacks. Each has its minimum, 0, at z = 0."""

import functools
import math

import numpy as np

from skerry.base.arrays import Floats
from skerry.kernels.exponential import exp, log
from skerry.kernels.jit import kernel
from skerry.kernels.trig import cos, cosines, sin, sines
from skerry.problems import classic
from skerry.problems.classic import TURN, row_sums

_SCHWEFEL_OPTIMUM, _SCHWEFEL_DEPTH = 420.9687462275036, 418.9828872724338


@functools.cache
def elliptic_weights(dim: int) -> Floats:
    return 1e6 ** np.linspace(0, 1, dim)


def elliptic(z: Floats) -> Floats:
    return (z * z) @ elliptic_weights(z.shape[1])


def rosenbrock(z: Floats) -> Floats:
    return classic.rosenbrock(z + 1.0)


def happy_cat(z: Floats) -> Floats:
    return classic.happy_cat(z - 1.0)


def hgbat(z: Floats) -> Floats:
    return classic.hgbat(z - 1.0)


@kernel
def weierstrass(z: Floats) -> Floats:
    """Σ 2^-k·(1 + cos(2π·3^k·(z + ½))) for k up to 20. Two terms in three come from cos 3θ."""
    flat, terms = z.reshape(z.size), np.zeros(z.size)
    for k in range(0, 21, 3):
        frequency, weight = 3.0**k, 0.5**k
        for i in range(z.size):
            turns = frequency * (flat[i] + 0.5)
            first = cos(TURN * (turns - np.rint(turns)))
            second = first * (4.0 * first * first - 3.0)
            third = second * (4.0 * second * second - 3.0)
            terms[i] += weight * (1.75 + first + 0.5 * second + 0.25 * third)
    return row_sums(terms.reshape(z.shape))


@kernel
def schwefel(z: Floats) -> Floats:
    """Beyond ±500 the function folds back, with a quadratic penalty."""
    flat, terms = z.reshape(z.size), np.empty(z.size)
    penalty = 1e-4 / z.shape[1]
    for i in range(z.size):
        y = flat[i] + _SCHWEFEL_OPTIMUM
        size = abs(y)
        excess = max(size - 500.0, 0.0)
        folded = 500.0 - (size - 500.0 * np.floor(size / 500.0)) if size > 500.0 else size
        wave = folded * sin(math.sqrt(abs(folded)))
        terms[i] = _SCHWEFEL_DEPTH - (wave if y > 0.0 else -wave) + penalty * excess * excess
    return row_sums(terms.reshape(z.shape))


@kernel
def katsuura(z: Floats) -> Floats:
    flat, teeth, dim = z.reshape(z.size), np.zeros(z.size), z.shape[1]
    for j in range(1, 33, 2):
        power = 2.0**j
        for i in range(z.size):
            once, twice = power * flat[i], 2.0 * power * flat[i]
            teeth[i] += (abs(once - np.rint(once)) + 0.5 * abs(twice - np.rint(twice))) / power
    rows, ranks, out = teeth.reshape(z.shape), np.arange(1.0, dim + 1.0), np.empty(len(z))
    for i in range(len(z)):
        logarithm = 0.0
        for d in range(dim):
            logarithm += log(1.0 + ranks[d] * rows[i, d])
        out[i] = 10.0 / dim**2 * (exp(10.0 / dim**1.2 * logarithm) - 1.0)
    return out


@kernel
def _next_in_ring(z: Floats) -> Floats:
    following = np.empty(z.shape)
    for i in range(len(z)):
        for d in range(z.shape[1] - 1):
            following[i, d] = z[i, d + 1]
        following[i, -1] = z[i, 0]
    return following


@kernel
def griewank_rosenbrock(z: Floats) -> Floats:
    valley = 100.0 * ((z + 1.0) ** 2 - (_next_in_ring(z) + 1.0)) ** 2 + z * z
    return row_sums(valley * valley / 4000.0 + (1.0 - cosines(valley, 1.0)))


@kernel
def scaffer_6(z: Floats) -> Floats:
    squares = z * z + _next_in_ring(z) ** 2
    return row_sums(0.5 + (sines(np.sqrt(squares), 1.0) ** 2 - 0.5) / (1.0 + 0.001 * squares) ** 2)
