"""Teaching–learning-based optimization."""

from dataclasses import dataclass
from typing import ClassVar

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.engine.population import Islands, layout
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import another, below, coarse_uniforms, fraction
from skerry.kernels.sides import Box, corners
from skerry.operators.selection import keep_improvements


@dataclass(frozen=True)
class TeachingLearning(Optimizer[Floats]):
    """Rao, Savsani and Vakharia, Computer-Aided Design 43(3), 2011, equations 1 to 3.

    Teacher phase: x + r·(best - T_F·mean), with T_F 1 or 2. Learner phase: a step towards a
    better classmate, or away from a worse one. Improvements are kept.

    Our choices: r is drawn for each coordinate; each phase moves the whole class at once; trials
    are clipped; and duplicates are not removed.
    """

    smallest_island: ClassVar[int] = 2
    evaluations_per_member: ClassVar[float] = 2
    one_to_one: ClassVar[bool] = True

    def start(self, search: Search) -> Floats:
        return search.population.x.copy()

    def step(self, search: Search, state: Floats) -> None:
        population, random, box = search.population, search.stream.state, search.box
        x, f, mean = population.x, population.f, population.moments()[0]
        _teach(random, x, population.island, population.best_rows(), mean, state, box)
        keep_improvements(x, f, state, search.evaluate(state))
        _learn(random, x, f, population.islands, state, box)
        keep_improvements(x, f, state, search.evaluate(state))


@kernel
def _teach(
    random: RandomState, x: Floats, island: Ints, teachers: Ints, mean: Floats, trial: Floats,
    box: Box,
) -> None:  # fmt: skip
    lower, upper = corners(box)
    draws = coarse_uniforms(random, len(x), x.shape[1])
    for i in range(len(x)):
        k, factor = island[i], 1.0 + below(random, 2)
        teacher = teachers[k]
        for d in range(x.shape[1]):
            move = fraction(draws[i, d]) * (x[teacher, d] - factor * mean[k, d])
            trial[i, d] = clip(x[i, d] + move, lower[d], upper[d])


@kernel
def _learn(
    random: RandomState, x: Floats, f: Floats, islands: Islands, trial: Floats, box: Box
) -> None:
    _, members, starts = layout(islands)
    lower, upper = corners(box)
    draws = coarse_uniforms(random, len(x), x.shape[1])
    for k in range(len(starts) - 1):
        rows = members[starts[k] : starts[k + 1]]
        for j, i in enumerate(rows):
            mate = rows[another(random, len(rows), j, -1, -1)]
            sign = 1.0 if f[i] < f[mate] else -1.0
            for d in range(x.shape[1]):
                move = sign * fraction(draws[i, d]) * (x[i, d] - x[mate, d])
                trial[i, d] = clip(x[i, d] + move, lower[d], upper[d])
