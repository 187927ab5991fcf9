"""Classic differential evolution."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from skerry.base.arrays import Floats, Ints, RandomState, aligned
from skerry.components.settings import Probability, Range
from skerry.engine.ledger import Gate, evaluate
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, index, kernel
from skerry.kernels.random import COARSE_STEPS, another, below, coarse_uniforms, fraction, uniform
from skerry.kernels.sides import Side, along, compact
from skerry.operators.selection import keep_improvements

Scale = Annotated[float, Range(0, 2)]
# Every mutant is base + F·(target - base) + F·(x_r1 - x_r2). A strategy says who those two are.
_RANDOM, _CURRENT, _BEST = 0.0, 1.0, 2.0
_STRATEGIES = {
    "rand/1": (_RANDOM, _RANDOM),
    "best/1": (_BEST, _BEST),
    "current-to-best/1": (_CURRENT, _BEST),
    "rand-to-best/1": (_RANDOM, _BEST),
}


@dataclass(eq=False)
class Trials:
    x: Floats
    lower: Side
    upper: Side
    settings: Floats
    """Packed for the kernel: base, target, the ranges of F and CR, and `F_per_coordinate`."""


@dataclass(frozen=True)
class DifferentialEvolution(Optimizer[Trials]):
    """Storn and Price, J. Global Optim. 11, 1997, as in the DDMS thesis, equations 4.14 to 4.19.

    `F` and `CR` are numbers, or ranges [low, high] to draw from for each trial.

    Our choices: trials are clipped to the box; a trial must be strictly better; and the best
    member is that at the start of the generation.
    """

    strategy: Literal["rand/1", "best/1", "current-to-best/1", "rand-to-best/1"] = "rand/1"
    F: Scale | tuple[Scale, Scale] = 0.5
    CR: Probability | tuple[Probability, Probability] = 0.9
    F_per_coordinate: bool = False

    smallest_island: ClassVar[int] = 4
    one_to_one: ClassVar[bool] = True

    def start(self, search: Search) -> Trials:
        ranges = np.broadcast_to(self.F, 2), np.broadcast_to(self.CR, 2)
        settings = np.concatenate([_STRATEGIES[self.strategy], *ranges, [self.F_per_coordinate]])
        return Trials(
            aligned(search.population.x), compact(search.lower), compact(search.upper), settings
        )

    def step(self, search: Search, state: Trials) -> None:
        population = search.population
        search.iterate(
            _iterate, len(population.f), search.stream.state, population.x, population.f,
            population.members, population.starts,
            state.x, state.lower, state.upper, state.settings,
        )  # fmt: skip

    def whereabouts(self, search: Search, state: Trials) -> Floats:
        return state.x

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (30 + dim) + 4e-6 / members


@kernel
def _iterate(
    gate: Gate, random: RandomState, x: Floats, f: Floats, members: Ints, starts: Ints,
    trial: Floats, lower: Side, upper: Side, settings: Floats,
) -> None:  # fmt: skip
    _breed(random, x, f, members, starts, trial, lower, upper, settings)
    keep_improvements(x, f, trial, evaluate(gate, trial))


@kernel
def _breed(
    random: RandomState, x: Floats, f: Floats, members: Ints, starts: Ints,
    trial: Floats, lower: Side, upper: Side, settings: Floats,
) -> None:  # fmt: skip
    base_kind, target_kind, f_low, f_high, cr_low, cr_high, per_coordinate = settings
    dim = x.shape[1]
    crossing = coarse_uniforms(random, len(x), dim)
    jitter = coarse_uniforms(random, len(x), dim) if per_coordinate else crossing
    spread = f_high - f_low if per_coordinate else 0.0
    # Choosing everyone's donors first keeps the vector loop from waiting for random numbers.
    donors, drawn = np.empty((len(x), 5), dtype=np.uint64), np.empty((len(x), 2))
    for k in range(len(starts) - 1):
        rows = members[starts[k] : starts[k + 1]]
        size, best = len(rows), rows[0]
        if target_kind == _BEST:
            for row in rows:
                best = row if f[row] < f[best] else best
        for j in range(size):
            j1 = another(random, size, j, -1, -1)
            j2 = another(random, size, j, j1, -1)
            own, first = index(rows[j]), rows[j] if base_kind == _CURRENT else best
            if base_kind == _RANDOM:
                first = rows[index(another(random, size, j, j1, j2))]
            scale, rate = f_low, cr_low
            if f_high != f_low and not per_coordinate:
                scale += (f_high - f_low) * uniform(random)
            if cr_high != cr_low:
                rate += (cr_high - cr_low) * uniform(random)
            donors[own, 0], donors[own, 1] = first, best if target_kind == _BEST else first
            donors[own, 2], donors[own, 3] = rows[index(j1)], rows[index(j2)]
            donors[own, 4], drawn[own, 0], drawn[own, 1] = below(random, dim), scale, rate
    for i in range(len(x)):
        base, target, r1, r2, forced = donors[i]
        scale, threshold = drawn[i, 0], np.int32(drawn[i, 1] * COARSE_STEPS)
        for d in range(dim):
            factor = scale + spread * fraction(jitter[i, d]) if spread else scale
            mutant = x[base, d] + factor * (x[target, d] - x[base, d] + x[r1, d] - x[r2, d])
            mutant, parent = clip(mutant, along(lower, d), along(upper, d)), x[i, d]
            trial[i, d] = mutant if np.int32(crossing[i, d]) < threshold else parent
        # One coordinate always crosses over. Testing for it in the loop would slow every other.
        difference = x[target, forced] - x[base, forced] + x[r1, forced] - x[r2, forced]
        mutant = x[base, forced] + (scale + spread * fraction(jitter[i, forced])) * difference
        trial[i, forced] = clip(mutant, along(lower, forced), along(upper, forced))
