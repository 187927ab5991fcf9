"""What JADE and the SHADEs share: current-to-pbest/1/bin, an archive, and learning F and CR."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

import numpy as np

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.components.settings import Range
from skerry.engine.optimizer import Optimizer, Search
from skerry.engine.population import Islands, Ranking, layout
from skerry.kernels.jit import clip, inlined, kernel
from skerry.kernels.packing import Packed, pack
from skerry.kernels.random import (
    COARSE_STEPS,
    another,
    below,
    cauchy,
    coarse_uniforms,
    normal,
    uniform,
)
from skerry.kernels.sides import Box, corners

ArchiveRate = Annotated[float, Range(0, 5)]
# The rows of History.memory and History.drawn
SCALE, RATE, FREQUENCY = 0, 1, 2
_TERMINAL = -1.0
_SPREAD = 0.1


class Variant(NamedTuple):
    memory_size: int
    archive_rate: float
    greediness: float
    """p: the share of the best members that pbest is drawn from."""
    random_greediness: bool = False
    """Draws each trial's p between 2/NP and `greediness`."""
    learning_rate: float = 1.0
    weighted: bool = True
    """Weights each success by its improvement."""
    lehmer_rate: bool = False
    """Takes the Lehmer mean for CR too. A slot whose successes were all zero then stays zero."""


class _Records(NamedTuple):
    """The arrays of a `History` that selection keeps up."""

    archive: Floats
    archived: Ints
    drawn: Floats
    memory: Floats
    next_slot: Ints


@dataclass(eq=False)
class History:
    variant: Packed[Variant]
    memory: Floats
    """By parameter, island and slot."""
    next_slot: Ints
    archive: Floats
    """By island, place and coordinate."""
    archived: Ints
    drawn: Floats
    """By parameter and member, for the current generation."""
    trial: Floats
    first_size: int
    generation: int = 0

    @cached_property
    def records(self) -> Packed[_Records]:
        records = _Records(
            archive=self.archive, archived=self.archived, drawn=self.drawn,
            memory=self.memory, next_slot=self.next_slot,
        )  # fmt: skip
        return pack(records)


class AdaptiveDE(Optimizer[History]):
    smallest_island: ClassVar[int] = 4
    one_to_one: ClassVar[bool] = True

    @abstractmethod
    def variant(self) -> Variant:
        """The settings of the shared kernels."""

    def start(self, search: Search) -> History:
        population, variant = search.population, self.variant()
        islands, (size, dim) = population.island_count, population.x.shape
        places = round(variant.archive_rate * np.diff(population.starts).max())
        return History(
            variant=pack(variant),
            memory=np.full((3, islands, variant.memory_size), 0.5),
            next_slot=np.zeros(islands, dtype=np.int64),
            archive=np.empty((islands, places, dim)),
            archived=np.zeros(islands, dtype=np.int64),
            drawn=np.zeros((3, size)),
            trial=np.empty((size, dim)),
            first_size=size,
        )

    def draw_parameters(self, search: Search, state: History) -> None:
        draw_from_memory(
            search.stream.state, search.population.island, state.memory, state.drawn, False
        )

    def step(self, search: Search, state: History) -> None:
        population, random, variant = search.population, search.stream.state, state.variant
        trial = state.trial[: len(population)]
        state.generation += 1
        self.draw_parameters(search, state)
        x, records = population.x, state.records
        _breed(random, x, population.ranking(), records, trial, search.box, variant)
        trial_f = search.evaluate(trial)
        _select(random, x, population.f, population.islands, trial, trial_f, records, variant)

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (100 + 2 * dim) + 1e-5 / members


@inlined
def _positive_cauchy(random: RandomState, location: float) -> float:
    while True:
        value = location + _SPREAD * cauchy(random)
        if value > 0.0:
            return min(value, 1.0)


@kernel
def draw_from_memory(
    random: RandomState, island: Ints, memory: Floats, drawn: Floats, with_frequency: bool
) -> None:
    for i in range(len(island)):
        k, slot = island[i], below(random, memory.shape[2])
        centre = memory[RATE, k, slot]
        rate = clip(centre + _SPREAD * normal(random), 0.0, 1.0)
        drawn[RATE, i] = 0.0 if centre == _TERMINAL else rate
        drawn[SCALE, i] = _positive_cauchy(random, memory[SCALE, k, slot])
        drawn[FREQUENCY, i] = (
            _positive_cauchy(random, memory[FREQUENCY, k, slot]) if with_frequency else 0.0
        )


@kernel
def _breed(
    random: RandomState, x: Floats, ranking: Ranking, records: Packed[_Records], trial: Floats,
    box: Box, packed: Packed[Variant],
) -> None:  # fmt: skip
    variant = Variant(*packed)
    ranked, starts = ranking
    archive, archived, drawn, _, _ = _Records(*records)
    lower, upper = corners(box)
    dim = x.shape[1]
    crossing = coarse_uniforms(random, len(x), dim)
    for k in range(len(starts) - 1):
        first, size = starts[k], starts[k + 1] - starts[k]
        for j in range(size):
            elite = variant.greediness * size
            if variant.random_greediness:
                elite = 2.0 + max(elite - 2.0, 0.0) * uniform(random)
            i, pbest = ranked[first + j], ranked[first + below(random, max(2, int(elite + 0.5)))]
            j1 = another(random, size, j, -1, -1)
            j2 = another(random, size + archived[k], j, j1, -1)
            r1 = ranked[first + j1]
            second = x[ranked[first + j2]] if j2 < size else archive[k, j2 - size]
            scale, threshold = drawn[SCALE, i], np.int32(drawn[RATE, i] * COARSE_STEPS)
            forced = below(random, dim)
            for d in range(dim):
                parent, low, high = x[i, d], lower[d], upper[d]
                mutant = parent + scale * (x[pbest, d] - parent + x[r1, d] - second[d])
                # Outside the box, go halfway from the parent to the bound.
                inside = clip(mutant, low, high)
                mutant = mutant if inside == mutant else 0.5 * (inside + parent)
                trial[i, d] = (
                    mutant if (np.int32(crossing[i, d]) < threshold) | (d == forced) else parent
                )


@kernel
def _select(
    random: RandomState, x: Floats, f: Floats, islands: Islands, trial: Floats, trial_f: Floats,
    records: Packed[_Records], packed: Packed[Variant],
) -> None:  # fmt: skip
    """Keep the trials that are no worse, archive beaten parents, and learn from the gains."""
    archive_rate = Variant(*packed).archive_rate
    island, _, starts = layout(islands)
    archive, archived, drawn, memory, next_slot = _Records(*records)
    gain, room = np.zeros(len(f)), np.empty_like(archived)
    for k in range(len(room)):
        room[k] = min(archive.shape[1], int(archive_rate * (starts[k + 1] - starts[k]) + 0.5))
        archived[k] = min(archived[k], room[k])
    for i in range(len(f)):
        k = island[i]
        if trial_f[i] < f[i]:
            gain[i] = min(f[i] - trial_f[i], 1e300)
            if room[k] > 0:
                place = archived[k] if archived[k] < room[k] else below(random, room[k])
                archived[k] = min(archived[k] + 1, room[k])
                for d in range(x.shape[1]):
                    archive[k, place, d] = x[i, d]
        if trial_f[i] <= f[i]:
            f[i] = trial_f[i]
            for d in range(x.shape[1]):
                x[i, d] = trial[i, d]
    _learn(gain, islands, drawn, memory, next_slot, packed)


@kernel
def _learn(
    gain: Floats, islands: Islands, drawn: Floats, memory: Floats, next_slot: Ints,
    packed: Packed[Variant],
) -> None:  # fmt: skip
    """Move one slot of each island's memory to the means of its successful parameters."""
    variant = Variant(*packed)
    _, members, starts = layout(islands)
    for k in range(len(next_slot)):
        rows, slot, largest = members[starts[k] : starts[k + 1]], next_slot[k], 0.0
        for i in rows:
            largest = max(largest, gain[i])
        if largest == 0.0:
            continue
        # Scaled so that neither the sums overflow, nor gains near 1e-320 vanish.
        unit = 1.0 / max(largest, 1e-290)
        for parameter in range(3):
            weights = firsts = seconds = 0.0
            for i in rows:
                weight = gain[i] * unit if variant.weighted else 1.0 * (gain[i] > 0.0)
                weights += weight
                firsts += weight * drawn[parameter, i]
                seconds += weight * drawn[parameter, i] ** 2
            old = memory[parameter, k, slot]
            if parameter == RATE and not variant.lehmer_rate:
                memory[RATE, k, slot] = old + variant.learning_rate * (firsts / weights - old)
            elif parameter == RATE and (firsts == 0.0 or old == _TERMINAL):
                memory[RATE, k, slot] = _TERMINAL
            elif firsts > 0.0:
                memory[parameter, k, slot] = old + variant.learning_rate * (seconds / firsts - old)
        next_slot[k] = (slot + 1) % memory.shape[2]
