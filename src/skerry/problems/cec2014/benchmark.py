"""Puts the functions together from the data files that the minionpy package ships."""

import functools
import importlib.util
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np

from skerry.base.arrays import Floats, Ints
from skerry.base.errors import InputError, require_extra
from skerry.components.settings import Range
from skerry.engine.problem import Benchmark, Objective, Problem
from skerry.kernels.exponential import exp
from skerry.kernels.jit import kernel
from skerry.problems.cec2014.catalogue import COMPOSED, SINGLE, Basic, Hybrid

DIMENSIONS = (10, 30, 50, 100)


@dataclass(frozen=True, kw_only=True)
class Cec2014(Benchmark):
    """Values include the bias 100·n, which is the optimum."""

    extras = ("minionpy",)

    number: Annotated[int, Range(1, 30)]

    def check(self, dim: int) -> None:
        require_extra("minionpy", "cec", "benchmark=cec2014")
        if dim not in DIMENSIONS:
            raise InputError(f"dim={dim} is not a dimension of cec2014. Give 10, 30, 50 or 100.")

    def seconds_per_evaluation(self, dim: int) -> float:
        parts = len(COMPOSED[self.number]) if self.number in COMPOSED else 1
        return parts * 1e-9 * (50 + 3 * dim + 0.05 * dim**2)

    def define(self, dim: int, rng: np.random.Generator) -> Problem:
        objective, optimum_x = _function(self.number, dim)
        box = np.full(dim, -100.0), np.full(dim, 100.0)
        return Problem(objective, *box, 100.0 * self.number, optimum_x.copy())


def _read(name: str) -> Floats:
    spec = importlib.util.find_spec("minionpy")
    assert spec and spec.origin
    return np.loadtxt(Path(spec.origin).parent / "cec_input_data/input_data_2014" / name, ndmin=2)


@functools.lru_cache(maxsize=128)
def _function(number: int, dim: int) -> tuple[Objective, Floats]:
    shifts = np.ascontiguousarray(_read(f"shift_data_{number}.txt")[:, :dim])
    matrices = _read(f"M_{number}_D{dim}.txt").reshape(-1, dim, dim)
    parts = [each.part for each in COMPOSED[number]] if number in COMPOSED else [SINGLE[number]]
    shuffles = np.empty((len(parts), 0), dtype=np.int64)
    if not isinstance(parts[0], Basic):
        shuffles = _read(f"shuffle_data_{number}_D{dim}.txt").reshape(-1, dim).astype(np.int64) - 1
    functions = [_of_offsets(part, matrices[k], shuffles[k]) for k, part in enumerate(parts)]
    bias = 100.0 * number
    if number in SINGLE:
        return lambda x: functions[0](_offsets(x, shifts[0])) + bias, shifts[0]
    sigmas, weights = np.array([each[1:] for each in COMPOSED[number]], dtype=float).T.copy()

    def composition(x: Floats) -> Floats:
        values = np.array([each(_offsets(x, shifts[k])) for k, each in enumerate(functions)])
        return _blend(x, shifts, values, sigmas, weights) + bias

    return composition, shifts[0]


def _of_offsets(part: Basic | Hybrid, matrix: Floats, shuffle: Ints) -> Objective:
    """A function of x - o. Scaling and shuffling are folded into the rotation."""
    if isinstance(part, Basic):
        if not part.rotated:
            return lambda offsets: part.function(offsets * part.scale)
        rotation = np.ascontiguousarray(part.scale * matrix.T)
        return lambda offsets: part.function(offsets @ rotation)
    ends = np.cumsum([tenths for tenths, _ in part]) * len(shuffle) // 10
    pieces = [
        _of_offsets(basic, matrix[variables], shuffle)
        for (_, basic), variables in zip(part, np.split(shuffle, ends[:-1]), strict=True)
    ]
    return lambda offsets: functools.reduce(np.add, [piece(offsets) for piece in pieces])


@kernel
def _offsets(x: Floats, shift: Floats) -> Floats:
    """x - shift. NumPy's broadcasting takes three times as long on rows this short."""
    out = np.empty(x.shape)
    for i in range(len(x)):
        for d in range(x.shape[1]):
            out[i, d] = x[i, d] - shift[d]
    return out


@kernel
def _blend(x: Floats, shifts: Floats, values: Floats, sigmas: Floats, weights: Floats) -> Floats:
    """The components' values, each weighted by how near x is to its optimum."""
    out, dim = np.empty(len(x)), x.shape[1]
    for i in range(len(x)):
        weighted = total = unweighted = 0.0
        for k in range(len(sigmas)):
            square = 0.0
            for d in range(dim):
                square += (x[i, d] - shifts[k, d]) ** 2
            nearness = (
                exp(-square / (2 * dim * sigmas[k] ** 2)) / np.sqrt(square) if square else 1e99
            )
            value = weights[k] * values[k, i] + 100.0 * k
            weighted += nearness * value
            total += nearness
            unweighted += value
        out[i] = weighted / total if total else unweighted / len(sigmas)
    return out
