"""The whale optimization algorithm."""

import math
from dataclasses import dataclass

from skerry.base.arrays import Floats, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.engine.population import Islands, layout
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import below, uniform
from skerry.kernels.sides import Box, corners
from skerry.operators.selection import Leaders


@dataclass(frozen=True)
class Whale(Optimizer[Leaders]):
    """Mirjalili and Lewis, Advances in Engineering Software 95, 2016, equations 2.1 to 2.8.

    Half of the time a whale spirals about the best point so far, with l from U(-1, 1). Otherwise
    it moves to X - A·|C·X - x|, where X is that point if |A| < 1, and else a random whale.

    Our choices: A, C and l are drawn once for each whale, the random whale is drawn for each
    coordinate, the spiral's b is 1, and positions are clipped.
    """

    def start(self, search: Search) -> Leaders:
        return Leaders(search.population)

    def step(self, search: Search, state: Leaders) -> None:
        population = search.population
        state.update(population)
        _feed(
            search.stream.state, population.x, population.islands, state.x, search.box,
            2 - 2 * search.clock.progress,
        )  # fmt: skip
        population.f = search.evaluate(population.x)


@kernel
def _feed(
    random: RandomState, x: Floats, islands: Islands, leaders: Floats, box: Box, a: float
) -> None:
    _, members, starts = layout(islands)
    lower, upper = corners(box)
    for k in range(len(starts) - 1):
        rows, best = members[starts[k] : starts[k + 1]], leaders[k, 0]
        for i in rows:
            factor, c = -a * (2.0 * uniform(random) - 1.0), 2.0 * uniform(random)
            spirals = uniform(random) < 0.5
            if spirals:
                turn = 2.0 * uniform(random) - 1.0
                factor, c = math.exp(turn) * math.cos(2 * math.pi * turn), 1.0
            explores = not spirals and abs(factor) >= 1.0
            for d in range(x.shape[1]):
                target = x[rows[below(random, len(rows))], d] if explores else best[d]
                x[i, d] = clip(target + factor * abs(c * target - x[i, d]), lower[d], upper[d])
