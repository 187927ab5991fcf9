"""Linear population reduction (Tanabe and Fukunaga, IEEE CEC 2014, equation 10)."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from skerry.base.arrays import Floats, Ints
from skerry.components.settings.values import Range
from skerry.engine.onward import between
from skerry.engine.optimizer import Search
from skerry.engine.population import Islands, Population, close_ranks, lay_out, layout
from skerry.kernels.compiler.jit import exact, inlined, kernel
from skerry.kernels.compiler.packing import Packed, pack
from skerry.operators.ordering import best_first
from skerry.optimizers.differential.operators.archive import copy_row

FinalSize = Annotated[int, Range(4)]
_UNCHANGED = np.empty(0, dtype=np.int64)


class Dwindling(NamedTuple):
    """The members of all islands. They shrink in proportion to their sizes."""

    first: int
    last: int
    smallest_island: int
    start: float
    """The share of the budget that is used before the first generation."""
    floors: bool
    """Whether the total is rounded down."""


class Reduction:
    def __init__(
        self, search: Search, final_size: int, counts_start: bool = True, floors: bool = False
    ) -> None:
        """With `counts_start`, the first members' evaluations are part of the budget used."""
        self._search, self._clock = search, search.clock
        self.first = len(search.population)
        self.last = final_size * search.population.island_count
        counted = counts_start and search.clock.iterations is None
        start = self.first / (self.first + search.clock.evaluations_left) if counted else 0.0
        self.schedule = pack(
            Dwindling(self.first, self.last, search.smallest_island, start, floors)
        )

    def used(self) -> float:
        return used_at(self.schedule, self._clock.progress)

    def sizes(self, used: float) -> Ints:
        """See `sizes_at`."""
        population = self._search.population
        # Most generations leave at this first test, and their few microseconds count.
        if not is_due(self.schedule, used, len(population.f)):
            return _UNCHANGED
        return sizes_at(self.schedule, used, population.islands)


@exact
def used_at(schedule: Packed[Dwindling], progress: float) -> float:
    """τ, the share of the budget."""
    return between(schedule[3], 1.0, progress)


@exact
def _planned(schedule: Packed[Dwindling], used: float) -> float:
    planned = between(schedule[0], schedule[1], used)
    return math.floor(planned) if schedule[4] else planned


@exact
def is_due(schedule: Packed[Dwindling], used: float, total: int) -> bool:
    return _planned(schedule, used) <= total - 0.5


@exact
def _share(size: int, planned: float, total: int) -> int:
    return round(size * (planned / total))


@kernel
def sizes_at(schedule: Packed[Dwindling], used: float, islands: Islands) -> Ints:
    """Each island's size, or nothing if none is to shrink."""
    if not is_due(schedule, used, islands[-1]):
        return islands[:0]
    starts, least = layout(islands).starts, Dwindling(*schedule).smallest_island
    sizes, total = np.empty(len(starts) - 1, dtype=np.int64), 0
    for k in range(len(sizes)):
        size = starts[k + 1] - starts[k]
        sizes[k] = min(size, max(_share(size, _planned(schedule, used), starts[-1]), least))
        total += sizes[k]
    return sizes if total < starts[-1] else sizes[:0]


def shrink(population: Population, reduction: Reduction) -> float:
    """Drop the worst members if it is time. Returns τ."""
    used = reduction.used()
    if len(sizes := reduction.sizes(used)):
        gather_survivors(population.x, population.f, population.islands, sizes)
        population.truncate(sizes)
    return used


@inlined
def shrunk(
    x: Floats, f: Floats, islands: Islands, schedule: Packed[Dwindling], used: float
) -> tuple[Floats, Floats, Islands]:
    """`shrink` between two iterations of a kernel. `Population.shorten` must follow."""
    size = len(f)
    if is_due(schedule, used, size):
        size = _shrink_in_place(x, f, islands, schedule, used)
    return x[:size], f[:size], islands[: len(islands) - 2 * (len(f) - size)]


@kernel
def _shrink_in_place(
    x: Floats, f: Floats, islands: Islands, schedule: Packed[Dwindling], used: float
) -> int:
    sizes = sizes_at(schedule, used, islands)
    if not len(sizes):
        return len(f)
    gather_survivors(x, f, islands, sizes)
    close_ranks(x, islands, sizes)
    close_ranks(f.reshape(-1, 1), islands, sizes)
    return lay_out(islands, sizes)


def shrink_in_rank_order(population: Population, reduction: Reduction) -> None:
    """As `shrink`, but the survivors are sorted, which takes a copy of them all."""
    if len(sizes := reduction.sizes(reduction.used())):
        population.keep(population.ranked()[population.leading(sizes)])


@kernel
def gather_survivors(x: Floats, f: Floats, islands: Islands, sizes: Ints) -> None:
    """Move each island's best members into its first places, as `Population.truncate` needs."""
    _, members, starts = layout(islands)
    doomed = np.zeros(len(f), dtype=np.bool_)
    for k in range(len(sizes)):
        rows = members[starts[k] : starts[k + 1]]
        for row in best_first(f, rows, sizes[k])[sizes[k] :]:
            doomed[row] = True
        hole = 0
        for row in rows[sizes[k] :]:
            if not doomed[row]:
                while not doomed[rows[hole]]:
                    hole += 1
                copy_row(x, row, x, rows[hole])
                f[rows[hole]] = f[row]
                hole += 1
