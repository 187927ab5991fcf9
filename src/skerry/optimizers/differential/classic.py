"""Classic differential evolution."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from skerry.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import COARSE_STEPS, another, below, coarse_uniforms, fraction, uniform
from skerry.optimizers.selection import keep_improvements
from skerry.settings import Probability, Range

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
        return Trials(search.population.x.copy(), settings)

    def step(self, search: Search, state: Trials) -> None:
        population = search.population
        _breed(
            search.stream.state, population.x, population.f, population.members, population.starts,
            state.x, search.lower, search.upper, state.settings,
        )  # fmt: skip
        keep_improvements(population.x, population.f, state.x, search.evaluate(state.x))

    def whereabouts(self, search: Search, state: Trials) -> Floats:
        return state.x

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (30 + dim) + 4e-6 / members


@kernel
def _breed(
    random: RandomState,
    x: Floats,
    f: Floats,
    members: Ints,
    starts: Ints,
    trial: Floats,
    lower: Floats,
    upper: Floats,
    settings: Floats,
) -> None:
    base_kind, target_kind, f_low, f_high, cr_low, cr_high, per_coordinate = settings
    dim = x.shape[1]
    crossing = coarse_uniforms(random, len(x), dim)
    jitter = coarse_uniforms(random, len(x), dim) if per_coordinate else crossing
    spread = f_high - f_low if per_coordinate else 0.0
    for k in range(len(starts) - 1):
        first, size = starts[k], starts[k + 1] - starts[k]
        best = members[first]
        for j in range(size):
            best = members[first + j] if f[members[first + j]] < f[best] else best
        for j in range(size):
            j1 = another(random, size, j, -1, -1)
            j2 = another(random, size, j, j1, -1)
            i, r1, r2 = members[first + j], members[first + j1], members[first + j2]
            base = i if base_kind == _CURRENT else best
            if base_kind == _RANDOM:
                base = members[first + another(random, size, j, j1, j2)]
            target = best if target_kind == _BEST else base
            scale, rate = f_low, cr_low
            if f_high != f_low and not per_coordinate:
                scale += (f_high - f_low) * uniform(random)
            if cr_high != cr_low:
                rate += (cr_high - cr_low) * uniform(random)
            # One coordinate always crosses over.
            threshold, forced = np.int32(rate * COARSE_STEPS), below(random, dim)
            for d in range(dim):
                factor = scale + spread * fraction(jitter[i, d]) if spread else scale
                mutant = x[base, d] + factor * (x[target, d] - x[base, d] + x[r1, d] - x[r2, d])
                mutant, parent = clip(mutant, lower[d], upper[d]), x[i, d]
                trial[i, d] = (
                    mutant if (np.int32(crossing[i, d]) < threshold) | (d == forced) else parent
                )
