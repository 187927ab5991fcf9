"""Current-to-pbest/1 mutation with an archive, and binomial crossover."""

import numpy as np

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.engine.population import Islands, layout
from skerry.kernels.jit import clip, index, inlined, kernel
from skerry.kernels.random import (
    COARSE_STEPS,
    another,
    below,
    coarse_uniforms,
    fill_uniform,
    uniform,
)
from skerry.kernels.sides import Box, corners
from skerry.operators.ordering import best_first
from skerry.operators.success_history import RATE, SCALE

Donors = Ints
"""For each member: the rows of pbest, r1 and r2, and the coordinate that must cross over.

An r2 beyond the population's rows counts on into the archive, island after island.
"""


@kernel
def donors_in_turn(
    random: RandomState, ranked: Ints, islands: Islands, archive: Floats, archived: Ints,
    greediness: float, random_greediness: bool,
) -> Donors:  # fmt: skip
    """pbest is among the best share `greediness`, or a random share between 2/NP and that."""
    starts, (_, places, dim) = layout(islands).starts, archive.shape
    donors = np.empty((len(ranked), 4), dtype=np.int64)
    for k in range(len(starts) - 1):
        first, size = starts[k], starts[k + 1] - starts[k]
        for j in range(size):
            i, elite = ranked[first + j], greediness * size
            if random_greediness:
                elite = 2.0 + max(elite - 2.0, 0.0) * uniform(random)
            donors[i, 0] = ranked[first + below(random, max(2, int(elite + 0.5)))]
            j1 = another(random, size, j, -1, -1)
            j2 = another(random, size + archived[k], j, j1, -1)
            donors[i, 1] = ranked[first + j1]
            donors[i, 2] = ranked[first + j2] if j2 < size else len(ranked) + k * places + j2 - size
            donors[i, 3] = below(random, dim)
    return donors


@kernel
def donors_at_once(
    random: RandomState, f: Floats, islands: Islands, archive: Floats, archived: Ints,
    greediness: float, other_pbest: bool,
) -> Donors:  # fmt: skip
    """As `donors_in_turn`, without a full ranking. With `other_pbest`, pbest is not the member."""
    _, members, starts = layout(islands)
    _, places, dim = archive.shape
    donors, u = np.empty((len(f), 4), dtype=np.int64), np.empty((len(f), 4))
    fill_uniform(random, u)
    for k in range(len(starts) - 1):
        size = starts[k + 1] - starts[k]
        elite, pool = max(2, int(greediness * size + 0.5)), size + archived[k]
        rows = best_first(f, members[starts[k] : starts[k + 1]], elite)
        for j in range(size):
            i, barred = index(rows[j]), other_pbest & (j < elite)
            best = int(u[i, 0] * (elite - barred))
            best += barred & (best >= j)
            # Drawing among fewer, and stepping over those who are taken, needs no second try.
            j1, j2 = int(u[i, 1] * (size - 1)), int(u[i, 2] * (pool - 2))
            j1 += j1 >= j
            j2 += j2 >= min(j, j1)
            j2 += j2 >= max(j, j1)
            living, stored = rows[index(min(j2, size - 1))], len(f) + k * places + j2 - size
            donors[i, 0], donors[i, 1] = rows[index(best)], rows[index(j1)]
            donors[i, 2], donors[i, 3] = living if j2 < size else stored, int(u[i, 3] * dim)
    return donors


@inlined
def repaired(mutant: float, parent: float, low: float, high: float) -> float:
    """Outside the box, go halfway from the parent to the bound."""
    inside = clip(mutant, low, high)
    return mutant if inside == mutant else 0.5 * (inside + parent)


@kernel
def breed(
    random: RandomState, x: Floats, archive: Floats, donors: Donors, drawn: Floats, pull: float,
    box: Box, trial: Floats,
) -> None:  # fmt: skip
    """Cross each member with x + F·(pull·(pbest - x) + r1 - r2)."""
    lower, upper = corners(box)
    size, dim = x.shape
    stored = archive.reshape((archive.shape[0] * archive.shape[1], dim))
    crossing = coarse_uniforms(random, size, dim)
    for i in range(size):
        pbest, r1, r2, forced = donors[i, 0], donors[i, 1], donors[i, 2], donors[i, 3]
        second = x[r2] if r2 < size else stored[r2 - size]
        scale, threshold = drawn[SCALE, i], np.int32(drawn[RATE, i] * COARSE_STEPS)
        for d in range(dim):
            parent = x[i, d]
            mutant = parent + scale * (pull * (x[pbest, d] - parent) + x[r1, d] - second[d])
            mutant = repaired(mutant, parent, lower[d], upper[d])
            trial[i, d] = (
                mutant if (np.int32(crossing[i, d]) < threshold) | (d == forced) else parent
            )
