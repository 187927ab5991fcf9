"""The grey wolf optimizer."""

from dataclasses import dataclass
from typing import ClassVar

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import coarse_uniforms, fraction
from skerry.operators.selection import Leaders


@dataclass(frozen=True)
class GreyWolf(Optimizer[Leaders]):
    """Mirjalili, Mirjalili and Lewis, Advances in Engineering Software 69, 2014, 3.1 to 3.7.

    A wolf moves to the mean of X - A·|C·X - x| over the three leaders X, with A from U(-a, a), C
    from U(0, 2), and a falling from 2 to 0. Since C scales X itself, the step depends on where
    the origin is.

    Our choices: the leaders are the three best points so far, and positions are clipped.
    """

    smallest_island: ClassVar[int] = 3

    def start(self, search: Search) -> Leaders:
        return Leaders(search.population, 3)

    def step(self, search: Search, state: Leaders) -> None:
        population = search.population
        state.update(population)
        a = 2 - 2 * search.clock.progress
        _hunt(
            search.stream.state,
            population.x,
            population.island,
            state.x,
            search.lower,
            search.upper,
            a,
        )
        population.f = search.evaluate(population.x)


@kernel
def _hunt(
    random: RandomState,
    x: Floats,
    island: Ints,
    leaders: Floats,
    lower: Floats,
    upper: Floats,
    a: float,
) -> None:
    draws = coarse_uniforms(random, 6 * len(x), x.shape[1])
    for i in range(len(x)):
        k = island[i]
        for d in range(x.shape[1]):
            total = 0.0
            for rank in range(3):
                leader, row = leaders[k, rank, d], 6 * i + 2 * rank
                distance = abs(2.0 * fraction(draws[row, d]) * leader - x[i, d])
                total += leader - a * (2.0 * fraction(draws[row + 1, d]) - 1.0) * distance
            x[i, d] = clip(total / 3.0, lower[d], upper[d])
