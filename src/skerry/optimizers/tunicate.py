"""The tunicate swarm algorithm."""

from dataclasses import dataclass

import numpy as np

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import coarse_uniforms, fraction
from skerry.operators.selection import Leaders

_SLOWEST, _FASTEST = 1.0, 4.0


@dataclass(frozen=True)
class TunicateSwarm(Optimizer[Leaders]):
    """Kaur, Awasthi, Sangal and Dhiman, Eng. Appl. Artif. Intell. 90, 2020, equations 1 to 7.

    With F the best point so far, a tunicate jets to F ± A·|F - r·x|, where
    A = (c2 + c3 - 2c1) / ⌊1 + 3c1⌋. It then takes the sum of that point and the previous
    tunicate's, over 2 + c1. That divisor shrinks points towards the origin.

    Our choices: all random numbers are drawn for each coordinate; the first tunicate of an island
    has no predecessor, and only jets; and positions are clipped. We use one c1 throughout,
    where the authors' program draws the divisor of A once for each iteration.
    """

    def start(self, search: Search) -> Leaders:
        return Leaders(search.population)

    def step(self, search: Search, state: Leaders) -> None:
        population = search.population
        state.update(population)
        _jet(
            search.stream.state,
            population.x,
            population.members,
            population.starts,
            state.x,
            search.lower,
            search.upper,
        )
        population.f = search.evaluate(population.x)


@kernel
def _jet(
    random: RandomState,
    x: Floats,
    members: Ints,
    starts: Ints,
    leaders: Floats,
    lower: Floats,
    upper: Floats,
) -> None:
    for k in range(len(starts) - 1):
        rows, food = members[starts[k] : starts[k + 1]], leaders[k, 0]
        draws, previous = coarse_uniforms(random, 4 * len(rows), x.shape[1]), np.zeros(x.shape[1])
        for j, i in enumerate(rows):
            for d in range(x.shape[1]):
                c1, r = fraction(draws[4 * j, d]), fraction(draws[4 * j + 1, d])
                gravity = fraction(draws[4 * j + 2, d]) + fraction(draws[4 * j + 3, d]) - 2.0 * c1
                jet = (
                    gravity
                    / np.floor(_SLOWEST + c1 * (_FASTEST - _SLOWEST))
                    * abs(food[d] - r * x[i, d])
                )
                moved = food[d] + (jet if r >= 0.5 else -jet)
                moved = (moved + previous[d]) / (2.0 + c1) if j else moved
                x[i, d] = previous[d] = clip(moved, lower[d], upper[d])
