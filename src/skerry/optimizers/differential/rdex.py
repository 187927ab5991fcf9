"""RDEx, which adds an elite branch and a perturbation to L-SRTDE."""

from dataclasses import dataclass

import numpy as np

from skerry.base.arrays import Bools, Floats, Ints, RandomState
from skerry.components.settings.values import Probability
from skerry.engine.gate.ledger import Gate, evaluate
from skerry.engine.onward import PAUSE, onward
from skerry.engine.optimizer import Search
from skerry.engine.population import Islands, close_ranks, layout
from skerry.kernels.compiler.jit import clip, inlined, kernel
from skerry.kernels.compiler.packing import Packed
from skerry.kernels.random.draws import below, normal, redrawn, uniform
from skerry.kernels.random.short_draws import deviates
from skerry.kernels.sides import Box
from skerry.operators.ordering import in_order
from skerry.optimizers.differential import lsrtde
from skerry.optimizers.differential.operators import ring
from skerry.optimizers.differential.operators.reduction import Dwindling, sizes_at, used_at
from skerry.optimizers.differential.operators.success_history import (
    RATE,
    SCALE,
    gain_of,
    moments,
    positive_cauchy,
)

_USUAL_SHARE = 0.7
_FIXED_SLOT = 0.9
# The program's 0.1, in its box of ±100
_NUDGE = 0.1 / 200

_Points = tuple[Floats, Floats]
"""Points and their values."""


@dataclass(eq=False)
class Branches(lsrtde.SuccessRates):
    scales: Floats
    """F, by island and slot."""
    share: Floats
    """Each island's probability of the elite branch."""


@dataclass(frozen=True)
class Rdex(lsrtde.LSrtde):
    """S. Tao, Y. Yang, R. Zhao, K. Wang, S. Liu and S. Gao, "RDEx: an effectiveness-driven hybrid
    single-objective optimizer that adaptively selects and combines multiple operators and
    strategies", technical report for the IEEE CEC competition, 2025. We follow their RDEx.cpp,
    which differs much from the report.

    Late in the run, a trial may take the elite branch: its three donors are drawn by rank and
    sorted by value, and F and CR come from memories. That branch's probability is its share of the
    last gains. As in the program, a place in the ring that no trial aimed at counts an older trial.
    Throughout, some trials add a Cauchy step to each coordinate that they inherit.

    The program lets those steps leave the box; we redraw such a coordinate, as it does a mutant's.
    Their scale follows the box, and is the program's 0.1 for ±100. The share of the budget is read
    once in a generation, not for each trial. The other departures are those of `LSrtde`.
    """

    elite_from: Probability = 0.7
    """The share of the budget after which the elite branch opens."""
    perturbation: Probability = 0.4
    """The share of trials with Cauchy steps."""

    def start(self, search: Search) -> Branches:
        common, size = super().start(search), len(search.population)
        search.population.traits.update(last_f=np.full(size, np.inf), elite=np.zeros(size, bool))
        share = np.full(len(common.memory), _USUAL_SHARE)
        return Branches(**vars(common), scales=np.ones_like(common.memory), share=share)

    def generations(self, search: Search, state: Branches) -> int:  # type: ignore[override]
        population, used = search.population, state.reduction.used()
        traits = population.traits
        return search.iterate(
            _iterate, search.stream.state, (population.x, population.f), population.islands,
            (traits["ring_x"], traits["ring_f"]), (traits["last_f"], traits["elite"]), state.trial,
            search.box, (state.scales, state.memory), state.next_slot, state.success_rate,
            state.pointer, state.share, state.reduction.schedule, used,
            (float(self.elite_from), float(self.perturbation)),
        )  # fmt: skip

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-9 * (100 + 8 * dim) + 2e-5 / members


@kernel
def _iterate(
    gate: Gate, random: RandomState, top: _Points, islands: Islands, newest: _Points,
    records: tuple[Floats, Bools], trial: Floats, box: Box, memories: tuple[Floats, Floats],
    next_slot: Ints, success_rate: Floats, pointer: Ints, share: Floats,
    schedule: Packed[Dwindling], used: float, settings: tuple[float, float],
) -> int:  # fmt: skip
    (x, f), (ring_x, ring_f), size = top, newest, len(top[1])
    elite_from, perturbation = settings
    while True:
        ranked, donors = lsrtde.choose(random, f, ring_f, islands, success_rate)
        drawn, before = lsrtde.draw(random, islands, memories[1], success_rate), ring_f.copy()
        trial_f, gain, elite = np.empty(size), np.empty(size), np.zeros(size, dtype=np.bool_)
        for k in range(len(pointer)):
            start, end = islands[2 * size + k], islands[2 * size + k + 1]
            rows, first = islands[size + start : size + end], start
            own = slice(start, end)
            if used >= elite_from:
                _choose_elite(
                    random, ranked[own], before[rows], used, share[k], donors[own], elite[own]
                )
                _draw_elite(random, memories[0][k], memories[1][k], elite, drawn, start, end)
            while first < end:
                last = _breed(
                    random, (x, f), (ring_x, ring_f), rows, pointer[k], donors, elite, drawn, box,
                    perturbation, trial, first, end,
                )  # fmt: skip
                values = evaluate(gate, trial[first:last], rows[: last - first])
                pointer[k] = ring.admit(
                    ring_x, ring_f, rows, pointer[k], donors, trial, values, first, trial_f, gain
                )
                first = last
            share[k] = _next_share(records, before, rows, donors[own], trial_f[own], elite[own])
        _learn_scales(islands, gain, drawn[SCALE], memories[0], next_slot)
        lsrtde.conclude(
            x, f, islands, ranked, trial, trial_f, gain, drawn[RATE], memories[1], next_slot,
            success_rate,
        )  # fmt: skip
        progress = onward(gate, random, x, f, islands)
        if progress == PAUSE:
            return size
        used = used_at(schedule, progress)
        sizes = sizes_at(schedule, used, islands)
        if len(sizes):
            close_ranks(records[0].reshape(-1, 1), islands, sizes)
            close_ranks(records[1].reshape(-1, 1), islands, sizes)
            size = lsrtde.shrink_both(x, f, ring_x, ring_f, islands, sizes)
            x, f, ring_x, ring_f = x[:size], f[:size], ring_x[:size], ring_f[:size]
            records = records[0][:size], records[1][:size]
            islands = islands[: 2 * size + len(sizes) + 1]


@inlined
def _by_rank(random: RandomState, among: int, size: int) -> int:
    """A rank below `among`, with weight size - rank."""
    while True:
        rank = below(random, among)
        if below(random, size) >= rank:
            return rank


@kernel
def _choose_elite(
    random: RandomState, top: Ints, ring_f: Floats, used: float, share: float, donors: ring.Donors,
    elite: Bools,
) -> None:  # fmt: skip
    """Move some of an island's trials to the elite branch, with new donors."""
    size = len(top)
    newest, leading = in_order(ring_f, np.arange(size)), max(2, int(0.17 * size * (1 - used / 2)))
    for t in range(size):
        elite[t] = uniform(random) < share
        if elite[t]:
            a = donors[t, 0]
            while a == donors[t, 0]:
                a = _by_rank(random, leading, size)
            b = c = a
            while b == a:
                b = newest[_by_rank(random, size, size)]
            while (c == a) | (c == b):
                c = _by_rank(random, size, size)
            donors[t, 1], donors[t, 2], donors[t, 3] = top[a], b, top[c]


@kernel
def _draw_elite(
    random: RandomState, scales: Floats, rates: Floats, elite: Bools, drawn: Floats, first: int,
    end: int,
) -> None:  # fmt: skip
    for t in range(first, end):
        if elite[t]:
            slot = below(random, len(scales) + 1)
            fixed = slot == len(scales)
            drawn[SCALE, t] = positive_cauchy(random, _FIXED_SLOT if fixed else scales[slot])
            rate = (_FIXED_SLOT if fixed else rates[slot]) + 0.1 * normal(random)
            drawn[RATE, t] = clip(rate, 0.0, 1.0)


@kernel
def _breed(
    random: RandomState, top: _Points, newest: _Points, rows: Ints, pointer: int,
    donors: ring.Donors, elite: Bools, drawn: Floats, box: Box, perturbation: float, trial: Floats,
    first: int, end: int,
) -> int:  # fmt: skip
    """As `ring.breed`, with sorted donors for the elite, and with the perturbation."""
    (x, f), (ring_x, ring_f), dim = top, newest, trial.shape[1]
    for t in range(first, end):
        target, a, place, c = donors[t, 0], donors[t, 1], donors[t, 2], donors[t, 3]
        if ring.nearest_read(target, place, pointer, len(rows)) < t - first:
            return t
        own, b = rows[target], rows[place]
        # The best and the middle donor are added, and the worst is taken away.
        c_is_worst = not elite[t] or (f[c] >= f[a] and f[c] >= ring_f[b])
        b_is_worst = not c_is_worst and ring_f[b] >= f[a]
        sign_b, sign_c = 1.0 - 2.0 * b_is_worst, 1.0 - 2.0 * c_is_worst
        sign_a = 1.0 - sign_b - sign_c
        nudge = _NUDGE if uniform(random) < perturbation else 0.0
        # The Cauchy draws come first, if there are any.
        u, _, crossing = deviates(random, 0, dim if nudge else 0, dim)
        u[crossing + below(random, dim)] = -1.0
        draws, scale, rate, taken, outside = u[crossing:], drawn[SCALE, t], drawn[RATE, t], 0, 0
        for d in range(dim):
            parent, crosses = ring_x[own, d], draws[d] < rate
            pull = sign_a * x[a, d] + sign_b * ring_x[b, d] + sign_c * x[c, d] - parent
            step = nudge * (box[1, d] - box[0, d]) * u[d]
            trial[t, d] = value = parent + (scale * pull if crosses else step)
            taken += crosses
            outside += (value < box[0, d]) | (value > box[1, d])
        for d in range(dim if outside else 0):
            trial[t, d] = redrawn(random, trial[t, d], box[0, d], box[1, d])
        drawn[RATE, t] = taken / dim
    return end


@kernel
def _next_share(
    records: tuple[Floats, Bools], before: Floats, rows: Ints, donors: ring.Donors, trial_f: Floats,
    elite: Bools,
) -> float:  # fmt: skip
    """Each place in the ring counts the last trial that aimed at it, however long ago."""
    last_f, was_elite = records
    for t in range(len(rows)):
        last_f[rows[donors[t, 0]]], was_elite[rows[donors[t, 0]]] = trial_f[t], elite[t]
    of_elite = of_others = 0.0
    for row in rows:
        gain = gain_of(before[row], last_f[row])
        of_elite += gain if was_elite[row] else 0.0
        of_others += 0.0 if was_elite[row] else gain
    return of_elite / (of_elite + of_others) if of_elite and of_others else _USUAL_SHARE


@kernel
def _learn_scales(
    islands: Islands, gain: Floats, scales: Floats, memory: Floats, next_slot: Ints
) -> None:
    starts = layout(islands).starts
    for k in range(len(next_slot)):
        successes = ring.successes(gain, starts[k], starts[k + 1])
        if len(successes):
            _, firsts, seconds = moments(gain, scales, successes, True)
            memory[k, next_slot[k]] = seconds / firsts if firsts > 0.0 else 1.0
