"""SHADE and L-SHADE."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from skerry.components.settings import Probability, Range
from skerry.engine.optimizer import Search
from skerry.operators.success_history import AdaptiveDE, ArchiveRate, History, Variant

MemorySize = Annotated[int, Range(1, 100_000)]


@dataclass(frozen=True)
class Shade(AdaptiveDE):
    """Tanabe and Fukunaga, IEEE CEC 2013, as in the DDMS thesis, equations 4.26 to 4.31.

    Each trial draws its p between 2/NP and `p`. Our choices are those of `Jade`.
    """

    H: MemorySize = 100
    p: Probability = 0.2
    archive_rate: ArchiveRate = 1.0

    def variant(self) -> Variant:
        return Variant(self.H, self.archive_rate, self.p, random_greediness=True)


@dataclass(frozen=True)
class LShade(AdaptiveDE):
    """Tanabe and Fukunaga, IEEE CEC 2014: SHADE 1.1 with linear population reduction (10).

    Our departures: islands shrink in proportion to their sizes, and never below `island.L` under
    soft migration. The preset's 18·D members per island are capped at 5e6/D in all, which binds
    above D = 527 on one island, to bound memory.
    """

    H: MemorySize = 6
    p: Probability = 0.11
    archive_rate: ArchiveRate = 2.6
    final_size: Annotated[int, Range(4)] = 4
    """The members of each island at the end."""

    one_to_one: ClassVar[bool] = False

    def variant(self) -> Variant:
        return Variant(self.H, self.archive_rate, self.p, lehmer_rate=True)

    def step(self, search: Search, state: History) -> None:
        self._shrink(search, state.first_size)
        super().step(search, state)

    def _shrink(self, search: Search, first_size: int) -> None:
        population = search.population
        last_size = self.final_size * population.island_count
        target = first_size + (last_size - first_size) * search.clock.progress
        if target > len(population) - 0.5:
            return
        sizes = np.diff(population.starts)
        wanted = np.maximum(np.rint(sizes * (target / len(population))), search.smallest_island)
        if (wanted < sizes).any():
            rank = np.arange(len(population)) - np.repeat(population.starts[:-1], sizes)
            population.keep(population.ranked()[rank < np.repeat(wanted, sizes)])

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (100 + 2 * dim) + 1e-4 / members
