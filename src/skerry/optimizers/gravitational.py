"""The gravitational search algorithm."""

import math
from dataclasses import dataclass

import numpy as np

from skerry.base.arrays import Floats, RandomState
from skerry.components.settings import NonNegative
from skerry.engine.optimizer import Optimizer, Search
from skerry.engine.population import Ranking
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import coarse_uniforms, fraction
from skerry.kernels.sides import Box, corners

_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True)
class GravitationalSearch(Optimizer[None]):
    """Rashedi, Nezamabadi-pour and Saryazdi, Information Sciences 179(13), 2009, equations 7 to 21.

    The K heaviest members attract the others, with a constant G = G0·exp(-α·t/T). K falls
    linearly from all members to one.

    Our choices: random factors are drawn for each coordinate, and positions are clipped.
    """

    G0: NonNegative = 100.0
    alpha: NonNegative = 20.0

    def start(self, search: Search) -> None:
        search.population.traits["velocity"] = np.zeros_like(search.population.x)

    def step(self, search: Search, state: None) -> None:
        population, progress = search.population, search.clock.progress
        _attract(
            search.stream.state, population.x, population.f, population.traits["velocity"],
            population.ranking(), search.box, self.G0 * math.exp(-self.alpha * progress), progress,
        )  # fmt: skip
        population.f = search.evaluate(population.x)

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * members * (10 + dim / 2) + 5e-6 / members


@kernel
def _attract(
    random: RandomState, x: Floats, f: Floats, velocity: Floats, ranking: Ranking, box: Box,
    gravity: float, progress: float,
) -> None:  # fmt: skip
    ranked, starts = ranking
    lower, upper = corners(box)
    dim = x.shape[1]
    for k in range(len(starts) - 1):
        rows = ranked[starts[k] : starts[k + 1]]
        value = np.minimum(f[rows], 1e300)
        mass = value[-1] - value if value[-1] > value[0] else np.ones(len(rows))
        mass /= mass[0]
        mass /= mass.sum()
        heaviest = int(len(rows) - (len(rows) - 1) * progress + 0.5)
        for i in rows:
            draws = coarse_uniforms(random, heaviest + 1, dim)
            for d in range(dim):
                velocity[i, d] *= fraction(draws[heaviest, d])
            for rank in range(heaviest):
                j, square = rows[rank], 0.0
                for d in range(dim):
                    square += (x[j, d] - x[i, d]) ** 2
                pull = gravity * mass[rank] / (math.sqrt(square) + _EPSILON)
                for d in range(dim):
                    velocity[i, d] += pull * fraction(draws[rank, d]) * (x[j, d] - x[i, d])
    for i in range(len(x)):
        for d in range(dim):
            x[i, d] = clip(x[i, d] + velocity[i, d], lower[d], upper[d])
