"""L-SRTDE's ring of the latest successes. An island's ring is its rows, in order."""

import numpy as np

from skerry.base.arrays import Bools, Floats, Ints, RandomState
from skerry.engine.population import Islands, layout
from skerry.kernels.jit import clip, index, kernel
from skerry.kernels.random import COARSE_STEPS, below, coarse_uniforms, uniform
from skerry.kernels.sides import Box, corners
from skerry.operators.archive import copy_row
from skerry.operators.ordering import best_first
from skerry.operators.success_history import gain_of

Donors = Ints
"""For each trial: the target's place in the ring, pbest's row, r1's place and r2's row."""
FAILED = -1.0
"""The gain of a trial that is worse than its target."""


@kernel
def crossings(random: RandomState, rates: Floats, dim: int) -> Bools:
    """Which coordinates each trial takes from its mutant. `rates` become the realised shares."""
    coarse = coarse_uniforms(random, len(rates), dim)
    crossing = np.empty((len(rates), dim), dtype=np.bool_)
    for t in range(len(rates)):
        threshold, forced, taken = np.int32(rates[t] * COARSE_STEPS), below(random, dim), 0
        for d in range(dim):
            crossing[t, d] = np.int32(coarse[t, d]) < threshold
            taken += crossing[t, d]
        rates[t] = (taken + (np.int32(coarse[t, forced]) >= threshold)) / dim
        crossing[t, forced] = True
    return crossing


@kernel
def breed(
    random: RandomState, x: Floats, ring_x: Floats, rows: Ints, pointer: int, donors: Donors,
    scales: Floats, crossing: Bools, box: Box, trial: Floats, first: int, end: int,
) -> int:  # fmt: skip
    """Make trials from `first` on, up to one that reads a place which those before it may write.

    Returns that one's number, or `end`. A coordinate outside the box is drawn afresh.
    """
    lower, upper = corners(box)
    size, pointer = len(rows), pointer if pointer < len(rows) else 0
    for t in range(first, end):
        target, pbest, r1, r2 = donors[t, 0], index(donors[t, 1]), donors[t, 2], index(donors[t, 3])
        to_target = target - pointer + (size if target < pointer else 0)
        to_r1 = r1 - pointer + (size if r1 < pointer else 0)
        if min(to_target, to_r1) < t - first:
            return t
        own, other, at, outside = index(rows[target]), index(rows[r1]), index(t), 0
        for d in range(x.shape[1]):
            parent = ring_x[own, d]
            mutant = parent + scales[at] * (x[pbest, d] - parent + ring_x[other, d] - x[r2, d])
            trial[at, d] = point = mutant if crossing[at, d] else parent
            outside += clip(point, lower[d], upper[d]) != point
        for d in range(x.shape[1] if outside else 0):
            low, high = lower[d], upper[d]
            if not low <= trial[at, d] <= high:
                trial[at, d] = clip(low + (high - low) * uniform(random), low, high)
    return end


@kernel
def admit(
    ring_x: Floats, ring_f: Floats, rows: Ints, pointer: int, donors: Donors, trial: Floats,
    values: Floats, first: int, trial_f: Floats, gain: Floats,
) -> int:  # fmt: skip
    """Write each trial that is no worse than its target at the pointer. Returns the pointer."""
    pointer = pointer if pointer < len(rows) else 0
    for t in range(first, first + len(values)):
        target, value = rows[donors[t, 0]], values[t - first]
        trial_f[t], gain[t] = value, FAILED
        if value <= ring_f[target]:
            copy_row(trial, t, ring_x, rows[pointer])
            ring_f[rows[pointer]] = value
            # As in the program, a trial that has overwritten its own target gains nothing.
            gain[t] = gain_of(ring_f[target], value)
            pointer = pointer + 1 if pointer + 1 < len(rows) else 0
    return pointer


@kernel
def promote(
    x: Floats, f: Floats, ranked: Ints, trial: Floats, trial_f: Floats, queue: Ints
) -> None:
    """Let the best of a sorted queue of trials replace the worst of the `ranked` rows."""
    for j in range(len(queue)):
        row = ranked[len(ranked) - 1 - j]
        if not trial_f[queue[j]] < f[row]:
            return
        copy_row(trial, queue[j], x, row)
        f[row] = trial_f[queue[j]]


@kernel
def close_up(ring_x: Floats, ring_f: Floats, islands: Islands, sizes: Ints) -> None:
    """Move the best `sizes` points of each ring to its front, in their order."""
    _, members, starts = layout(islands)
    doomed = np.zeros(len(ring_f), dtype=np.bool_)
    for k in range(len(sizes)):
        rows, kept = members[starts[k] : starts[k + 1]], 0
        for row in best_first(ring_f, rows, sizes[k])[sizes[k] :]:
            doomed[row] = True
        for row in rows:
            if not doomed[row]:
                copy_row(ring_x, row, ring_x, rows[kept])
                ring_f[rows[kept]] = ring_f[row]
                kept += 1
