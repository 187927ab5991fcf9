"""Fish School Search, and its variant with a tent map and exponential step decay."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

import numpy as np

from skerry.arrays import Floats, Ints, aligned
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, inlined, kernel
from skerry.settings import NonNegative, Range

# With a slope of 2, a floating-point orbit collapses to 0.
TENT_SLOPE = 1.9999
# Stands in for infinity in differences, so that two infeasible points differ by 0.
_HUGE = 1e300
# The rows of School.box and School.ledger. Fewer arguments make a kernel cheaper to call.
_LOWER, _UPPER, _REACH = 0, 1, 2
_TOTAL, _GAIN = 0, 1


@dataclass(eq=False)
class School:
    box: Floats
    """The bounds, and the length that steps are fractions of, on each axis."""
    noise: Floats
    """The next draw from [0, 1) for each coordinate. Using it advances it along the tent map."""
    trial: Floats
    ledger: Floats
    """Each island's total weight after the last feeding, and the rise in that total."""


@dataclass(frozen=True)
class FishSchool(Optimizer[School]):
    """FSS and ETFSS, as in Demidova and Zhuravlev, Stats 8(1), 10, 2025, equations 1 to 12.

    Our readings and departures:

    - The individual step (1) draws from U(-1, 1). The printed U[0, 1) only ever moves upwards.
    - Steps (10, 11) are fractions of the box's longest side, unless `per_axis` is set.
    - Feeding (4) divides by the island's largest Δf even when that is negative, as printed.
      If it is 0, weights stay.
    - An island contracts (8) when its weight exceeds that after the previous feeding, recorded
      before migration; so one that gained members contracts. `compare_weight="before_feeding"`
      takes that effect away.
    - There is no instinctive move (6) when no member improved, and Δx is the step after clipping.
    - Each of the three moves is clipped to the box.
    - The tent map has slope 1.9999, and one orbit for each coordinate of each member.
    """

    individual_step: NonNegative = 0.01
    volitive_step: NonNegative = 0.005
    max_weight: Annotated[float, Range(2)] = 5000.0
    decay: Literal["exponential", "linear"] = "exponential"
    source: Literal["tent", "pcg64"] = "tent"
    per_axis: bool = False
    compare_weight: Literal["previous_feeding", "before_feeding"] = "previous_feeding"

    evaluations_per_member: ClassVar[float] = 2

    def start(self, search: Search) -> School:
        population = search.population
        weight = population.traits["weight"] = np.full(len(population), self.max_weight / 2)
        sides = search.upper - search.lower
        reach = sides if self.per_axis else np.full_like(sides, sides.max())
        ledger = np.zeros((2, population.island_count))
        ledger[_TOTAL] = np.bincount(population.island, weight)
        return School(
            box=aligned(np.array([search.lower, search.upper, reach])),
            noise=aligned(search.stream.rng.random(population.x.shape)),
            trial=aligned(population.x),
            ledger=ledger,
        )

    def step(self, search: Search, state: School) -> None:
        population, progress = search.population, search.clock.progress
        x, island, weight = population.x, population.island, population.traits["weight"]
        decay = math.exp(-5 * progress) if self.decay == "exponential" else 1 - progress
        if self.compare_weight == "before_feeding":
            state.ledger[_TOTAL] = np.bincount(island, weight)

        if self.source == "pcg64":
            search.stream.rng.random(out=state.noise)
        _propose(x, state.trial, state.noise, state.box, self.individual_step * decay)
        trial_f = search.evaluate(state.trial)

        if self.source == "pcg64":
            search.stream.rng.random(out=state.noise)
        _swim(
            x, population.f, state.trial, trial_f, weight, island,
            state.ledger, state.noise, state.box, self.volitive_step * decay, self.max_weight,
        )  # fmt: skip
        population.f = search.evaluate(x)

    def achievement(self, state: School) -> Floats:
        """ΔW of equation 12."""
        return state.ledger[_GAIN]

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (10 + dim) + 5e-6 / members


@inlined
def _tent(y: float) -> float:
    return TENT_SLOPE * (y if y < 1.0 - y else 1.0 - y)


@kernel
def _propose(x: Floats, trial: Floats, noise: Floats, box: Floats, step: float) -> None:
    """The individual move (1)."""
    for i in range(x.shape[0]):
        for d in range(x.shape[1]):
            draw = noise[i, d]
            noise[i, d] = _tent(draw)
            moved = x[i, d] + step * box[_REACH, d] * (2.0 * draw - 1.0)
            trial[i, d] = clip(moved, box[_LOWER, d], box[_UPPER, d])


@kernel
def _swim(
    x: Floats,
    f: Floats,
    trial: Floats,
    trial_f: Floats,
    weight: Floats,
    island: Ints,
    ledger: Floats,
    noise: Floats,
    box: Floats,
    step: float,
    max_weight: float,
) -> None:
    """Everything between an iteration's two evaluations, for all islands."""
    (size, dim), islands = x.shape, ledger.shape[1]
    gain, sums, vectors = np.empty(size), np.zeros((3, islands)), np.zeros((2, islands, dim))
    largest, total, drift_weight, drift, centre = sums[0], sums[1], sums[2], vectors[0], vectors[1]
    largest[:] = -np.inf
    for i in range(size):
        gain[i] = min(f[i], _HUGE) - min(trial_f[i], _HUGE)  # (2)
        largest[island[i]] = max(largest[island[i]], gain[i])

    for i in range(size):
        k = island[i]
        share = gain[i] / largest[k] if largest[k] != 0.0 else 0.0
        weight[i] = clip(weight[i] + share, 1.0, max_weight)  # (4)
        total[k] += weight[i]
        if gain[i] > 0.0:
            # Shares are proportional to the gains of (6), and cannot overflow.
            drift_weight[k] += share
            for d in range(dim):
                drift[k, d] += share * (trial[i, d] - x[i, d])
                x[i, d] = trial[i, d]  # (3)

    for i in range(size):
        k = island[i]
        drift_scale = 1.0 / drift_weight[k] if drift_weight[k] > 0.0 else 0.0
        share = weight[i] / total[k]
        for d in range(dim):
            moved = clip(x[i, d] + drift_scale * drift[k, d], box[_LOWER, d], box[_UPPER, d])  # (6)
            x[i, d] = moved
            centre[k, d] += share * moved  # (7)

    for k in range(islands):
        ledger[_GAIN, k] = max(total[k] - ledger[_TOTAL, k], 0.0)  # (12)
        ledger[_TOTAL, k] = total[k]

    # A pass of its own, so that no member's move waits for its square root.
    stride = gain
    for i in range(size):
        k = island[i]
        square = 0.0
        for d in range(dim):
            square += (x[i, d] - centre[k, d]) ** 2
        outwards = -step if ledger[_GAIN, k] > 0.0 else step  # (8) or (9)
        stride[i] = outwards / math.sqrt(square) if square > 0.0 else 0.0

    for i in range(size):
        k, length = island[i], stride[i]
        for d in range(dim):
            draw = noise[i, d]
            noise[i, d] = _tent(draw)
            moved = x[i, d] + length * box[_REACH, d] * draw * (x[i, d] - centre[k, d])
            x[i, d] = clip(moved, box[_LOWER, d], box[_UPPER, d])
