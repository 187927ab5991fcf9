"""What rank statistics do by chance, counted over all arrangements of the observed ranks.

Tied values share a mean rank, so ranks are doubled here to stay whole. A function that can be too
costly returns None then, and its caller falls back on the usual approximation.
"""

import functools
import itertools
import math
from collections import Counter

import numpy as np
import scipy
from numpy.typing import ArrayLike

from skerry.base.arrays import Floats, Ints

_MOST_ARRANGEMENTS = 100_000
_MOST_FRIEDMAN_STEPS = 3_000_000
_MOST_PERMUTED = 8


def doubled_ranks(values: ArrayLike) -> Ints:
    """Along the last axis."""
    return (2 * scipy.stats.rankdata(values, axis=-1)).astype(np.int64)


def tails(ways: Floats) -> tuple[Floats, Floats]:
    """From the ways to reach each whole number, the chances of at most and of at least that."""
    chances = ways / ways.sum()
    return np.minimum(np.cumsum(chances), 1.0), np.minimum(np.cumsum(chances[::-1])[::-1], 1.0)


def rank_sum_ways(ranks: Ints, size: int) -> Floats:
    """The ways for a sample of `size` to reach each sum of the pooled `ranks`."""
    # Numba is slow to import, and most comparisons never come here.
    from skerry.kernels.subsets import subset_sums

    return subset_sums(np.sort(ranks), size)


def signed_rank_p(ranks: Ints, positive: int) -> float:
    """The two-sided chance that ranks with random signs have a sum as uneven as `positive`."""
    ways = np.zeros(ranks.sum() + 1)
    ways[0] = 1.0
    for rank in ranks:
        ways[rank:] = ways[rank:] + ways[:-rank]
    return min(1.0, 2 * min(tail[positive] for tail in tails(ways)))


@functools.lru_cache(maxsize=32)
def group_sums(ranks: tuple[int, ...], sizes: tuple[int, ...]) -> tuple[Ints, Floats] | None:
    """The rank sums that groups of these sizes can have, a row for each way, and their chances."""
    common, repeats = Counter(ranks).most_common(1)[0]
    others, k = len(ranks) - repeats, len(sizes)
    log_splits = math.lgamma(len(ranks) + 1) - sum(math.lgamma(size + 1) for size in sizes)
    if min(log_splits, others * math.log(k)) > math.log(_MOST_ARRANGEMENTS):
        return None
    # Each rank but the commonest goes to every group with room. The commonest fills what is left.
    room, sums, chances = np.array([sizes]), np.zeros((1, k), np.int64), np.ones(1)
    for rank, tied in Counter(rank for rank in ranks if rank != common).items():
        # Equal ranks go to the groups in one order only, which counts for all their orders.
        last, streak = np.zeros((2, len(room)), np.int64)
        for placed in range(1, tied + 1):
            way, group = np.nonzero((room > 0) & (np.arange(k) >= last[:, None]))
            last, streak = group, np.where(group == last[way], streak[way] + 1, 1)
            chances = chances[way] * room[way, group] / room[0].sum() * placed / streak
            room, sums = room[way], sums[way]
            room[np.arange(len(way)), group] -= 1
            sums[np.arange(len(way)), group] += rank
    return sums + common * room, chances


def chance_of_at_least(statistics: Floats, chances: Floats, observed: float) -> float:
    """The upper tail, in which values that differ only by rounding count as equal."""
    return min(1.0, float(chances[statistics >= observed * (1 - 1e-12) - 1e-12].sum()))


def agreement_p(ranks: Ints) -> float:
    """The chance that all rows come out in the same order, given that they have the same ties."""
    ties = np.unique(ranks[0], return_counts=True)[1]
    log_orders = math.lgamma(ranks.shape[1] + 1) - sum(math.lgamma(tie + 1) for tie in ties)
    return math.exp((1 - len(ranks)) * log_orders)


def friedman_p(ranks: Ints) -> float | None:
    """The chance of column sums this uneven, when each row is shuffled."""
    ranks = ranks[np.ptp(ranks, axis=1) > 0]
    n, k = ranks.shape
    if n < 2:
        return 1.0
    if (ranks == ranks[0]).all():
        return agreement_p(ranks)
    base = 2 * k * n + 1
    if k > _MOST_PERMUTED or base**k >= 2**63:
        return None
    sums, chances, steps = ranks[:1], np.ones(1), 0
    for done, row in enumerate(ranks[1:], 1):
        orders = np.array(sorted(set(itertools.permutations(row.tolist()))))
        # The sums never get fewer, so a hopeless count is given up early.
        if steps + len(sums) * len(orders) * (n - done) > _MOST_FRIEDMAN_STEPS:
            return None
        steps += len(sums) * len(orders)
        # Which column has which sum does not matter, so sorted sums are merged.
        sums = np.sort((sums[:, None] + orders).reshape(-1, k))
        _, first, merged = np.unique(
            sums @ base ** np.arange(k), return_index=True, return_inverse=True
        )
        sums, chances = sums[first], np.bincount(merged, chances.repeat(len(orders))) / len(orders)
    return chance_of_at_least((sums**2).sum(axis=1), chances, (ranks.sum(axis=0) ** 2).sum())


def rank_gap_p(ranks: Ints, gaps: Ints) -> Floats:
    """The chances that two columns' sums lie `gaps` or more apart, when each row is shuffled."""
    k = ranks.shape[1]
    chances = np.ones(1)
    for row in ranks:
        differences = (row[:, None] - row)[~np.eye(k, dtype=bool)]
        chances = np.convolve(chances, np.bincount(differences + np.ptp(row)) / len(differences))
    return np.minimum(1.0, 2 * tails(chances)[1][len(chances) // 2 + np.abs(gaps)])
