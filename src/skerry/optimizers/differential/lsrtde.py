"""L-SRTDE, differential evolution that adapts to its success rate."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.engine.gate.ledger import Gate, evaluate
from skerry.engine.onward import PAUSE, onward
from skerry.engine.optimizer import Optimizer, Search
from skerry.engine.population import Islands, close_ranks, lay_out, layout
from skerry.kernels.compiler.jit import clip, index, kernel
from skerry.kernels.compiler.packing import Packed
from skerry.kernels.random.draws import below, coarse_uniforms, fill_uniform, uniform
from skerry.kernels.random.short_draws import deviates
from skerry.kernels.simd.exponential import log
from skerry.operators.ordering import in_order
from skerry.optimizers.differential.adaptive import MemorySize
from skerry.optimizers.differential.operators import ring
from skerry.optimizers.differential.operators.reduction import (
    Dwindling,
    FinalSize,
    Reduction,
    gather_survivors,
    sizes_at,
    used_at,
)
from skerry.optimizers.differential.operators.success_history import RATE, SCALE, moments

_PRESSURE = 3.0


@dataclass(eq=False)
class SuccessRates:
    reduction: Reduction
    memory: Floats
    """CR, by island and slot."""
    next_slot: Ints
    success_rate: Floats
    pointer: Ints
    """Where each island's ring is written next."""
    trial: Floats
    values: Floats
    """The population's `f`. Co-evolution puts another array in its place on each visit."""


@dataclass(frozen=True)
class LSrtde(Optimizer[SuccessRates]):
    """Stanovov and Semenkin, IEEE CEC 2024, as Stanovov's C++ program runs it.

    There are two populations: the best points so far, and a ring of the latest successes. With SR
    the last generation's success rate, a trial crosses a random point x of the ring with
    x + F·(pbest - x + r1 - r2). F is about 0.4 + 0.25·tanh(5·SR), pbest is among the best share
    0.7·e^(-7·SR), r1 is from the ring with weight e^(-3·rank/NP), and r2 is any of the best.

    The best points are the members, which migration sees. A success enters the ring at once, so
    trials are evaluated in batches of about √NP, which give the result of taking them one by one.

    Our departures are those of `LShade`. When the populations shrink, the program loses some
    successes and may drop a point that is not the worst; we do not. Under co-evolution the ring too
    is evaluated again on each visit.
    """

    H: MemorySize = 5
    final_size: FinalSize = 4
    """The members of each island at the end."""

    smallest_island: ClassVar[int] = 4
    loops_in_kernel = True

    def start(self, search: Search) -> SuccessRates:
        population, islands = search.population, search.population.island_count
        order = np.empty(len(population), dtype=np.int64)
        order[population.members] = population.ranked()
        population.traits.update(ring_x=population.x[order], ring_f=population.f[order])
        return SuccessRates(
            reduction=Reduction(search, self.final_size, floors=True),
            memory=np.ones((islands, self.H)),
            next_slot=np.zeros(islands, dtype=np.int64),
            success_rate=np.full(islands, 0.5),
            pointer=np.zeros(islands, dtype=np.int64),
            trial=np.empty_like(population.x),
            values=population.f,
        )

    def step(self, search: Search, state: SuccessRates) -> None:
        population, reduction = search.population, state.reduction
        traits = population.traits
        if population.f is not state.values:
            traits["ring_f"] = search.evaluate(traits["ring_x"])
        if len(sizes := reduction.sizes(reduction.used())):
            gather_survivors(population.x, population.f, population.islands, sizes)
            ring.close_up(traits["ring_x"], traits["ring_f"], population.islands, sizes)
            population.truncate(sizes)
        population.shorten(self.generations(search, state))
        state.values = population.f

    def generations(self, search: Search, state: SuccessRates) -> int:
        """Returns the number of members that are left."""
        population, traits = search.population, search.population.traits
        return search.iterate(
            _iterate, search.stream.state, population.x, population.f,
            population.islands, traits["ring_x"], traits["ring_f"], state.trial, search.box,
            state.memory, state.next_slot, state.success_rate, state.pointer,
            state.reduction.schedule,
        )  # fmt: skip

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (100 + 2 * dim) + 2e-5 / members


@kernel
def _iterate(
    gate: Gate, random: RandomState, x: Floats, f: Floats, islands: Islands, ring_x: Floats,
    ring_f: Floats, trial: Floats, box: Floats, memory: Floats, next_slot: Ints,
    success_rate: Floats, pointer: Ints, schedule: Packed[Dwindling],
) -> int:  # fmt: skip
    while True:
        ranked, donors = choose(random, f, ring_f, islands, success_rate)
        drawn = draw(random, islands, memory, success_rate)
        crossing = coarse_uniforms(random, len(f), x.shape[1])
        trial_f, gain = np.empty(len(f)), np.empty(len(f))
        for k in range(len(pointer)):
            first, end = islands[2 * len(f) + k], islands[2 * len(f) + k + 1]
            rows = islands[len(f) + first : len(f) + end]
            while first < end:
                last = ring.breed(
                    random, x, ring_x, rows, pointer[k], donors, drawn, crossing, box, trial,
                    first, end,
                )  # fmt: skip
                values = evaluate(gate, trial[first:last], rows[: last - first])
                pointer[k] = ring.admit(
                    ring_x, ring_f, rows, pointer[k], donors, trial, values, first, trial_f, gain
                )
                first = last
        conclude(
            x, f, islands, ranked, trial, trial_f, gain, drawn[RATE], memory, next_slot,
            success_rate,
        )  # fmt: skip
        progress = onward(gate, random, x, f, islands)
        if progress == PAUSE:
            return len(f)
        sizes = sizes_at(schedule, used_at(schedule, progress), islands)
        if len(sizes):
            size = shrink_both(x, f, ring_x, ring_f, islands, sizes)
            x, f, ring_x, ring_f = x[:size], f[:size], ring_x[:size], ring_f[:size]
            islands = islands[: 2 * size + len(sizes) + 1]


@kernel
def shrink_both(
    x: Floats, f: Floats, ring_x: Floats, ring_f: Floats, islands: Islands, sizes: Ints
) -> int:
    """In place. Returns the number of members that are left."""
    gather_survivors(x, f, islands, sizes)
    ring.close_up(ring_x, ring_f, islands, sizes)
    for array in (x, f.reshape(-1, 1), ring_x, ring_f.reshape(-1, 1)):
        close_ranks(array, islands, sizes)
    return lay_out(islands, sizes)


@kernel
def choose(
    random: RandomState, f: Floats, ring_f: Floats, islands: Islands, success_rate: Floats
) -> tuple[Ints, ring.Donors]:
    """Each island's rows by rank, and the donors of its trials."""
    _, members, starts = layout(islands)
    ranked, donors = np.empty(len(f), dtype=np.int64), np.empty((len(f), 4), dtype=np.int64)
    u, tail = np.empty((4, len(f))), 1.0 - math.exp(-_PRESSURE)
    fill_uniform(random, u)
    # The inverse of the distribution of r1's rank, as a share of NP
    for t in range(len(f)):
        u[2, t] = log(1.0 - tail * u[2, t]) / -_PRESSURE
    for k in range(len(success_rate)):
        first, size = starts[k], starts[k + 1] - starts[k]
        rows = members[first : first + size]
        top, newest = in_order(f, rows), in_order(ring_f[rows], np.arange(size))
        elite = max(2, int(0.7 * size * math.exp(-7.0 * success_rate[k])))
        # The program compares places, even where they are in different populations.
        for t in range(first, first + size):
            target, best = int(u[0, t] * size), int(u[1, t] * elite)
            while best == target:
                best = below(random, elite)
            r1, r2 = newest[min(int(u[2, t] * size), size - 1)], int(u[3, t] * size)
            while r1 == best:
                share = log(1.0 - tail * uniform(random)) / -_PRESSURE
                r1 = newest[min(int(share * size), size - 1)]
            while (r2 == best) | (r2 == r1):
                r2 = below(random, size)
            ranked[t] = top[index(t - first)]
            donors[t, 0], donors[t, 1], donors[t, 2], donors[t, 3] = target, top[best], r1, top[r2]
    return ranked, donors


@kernel
def draw(random: RandomState, islands: Islands, memory: Floats, success_rate: Floats) -> Floats:
    starts = layout(islands).starts
    size = starts[-1]
    drawn, (u, _, picks) = np.empty((2, size)), deviates(random, 2 * size, 0, size)
    for k in range(len(success_rate)):
        centre = 0.4 + 0.25 * math.tanh(5.0 * success_rate[k])
        for t in range(starts[k], starts[k + 1]):
            # The program redraws an F outside [0, 1], which is 17 deviations away.
            drawn[SCALE, t] = centre + 0.02 * u[t]
            rate = memory[k, int(u[picks + t] * memory.shape[1])] + 0.05 * u[size + t]
            drawn[RATE, t] = clip(rate, 0.0, 1.0)
    return drawn


@kernel
def conclude(
    x: Floats, f: Floats, islands: Islands, ranked: Ints, trial: Floats, trial_f: Floats,
    gain: Floats, rates: Floats, memory: Floats, next_slot: Ints, success_rate: Floats,
) -> None:  # fmt: skip
    """Learn from the successes, and keep the best of them and the members."""
    starts = layout(islands).starts
    for k in range(len(next_slot)):
        successes = ring.successes(gain, starts[k], starts[k + 1])
        success_rate[k] = len(successes) / (starts[k + 1] - starts[k])
        if len(successes):
            _, firsts, seconds = moments(gain, rates, successes, True)
            slot, mean = next_slot[k], seconds / firsts if firsts > 0.0 else 1.0
            memory[k, slot] = 0.5 * (memory[k, slot] + mean)
            next_slot[k] = (slot + 1) % memory.shape[1]
            queue = in_order(trial_f, successes)
            ring.promote(x, f, ranked[starts[k] : starts[k + 1]], trial, trial_f, queue)
