"""Rank tests within each problem. A sample of one run takes no part in them."""

import itertools
from collections import defaultdict
from typing import Literal

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from skerry.base.arrays import Floats
from skerry.components.settings import coerce
from skerry.stats.samples import samples

Alternative = Literal["two-sided", "less", "greater"]
Correction = Literal["holm", "bonferroni", "none"]
PAIR = ["problem", "a", "b"]
# Above this size SciPy never uses the exact distribution, so that many tests can share a call.
_LARGEST_EXACT = 8


def adjust(p: ArrayLike, correction: Correction = "holm") -> Floats:
    """The p-values of one family of tests, corrected for their number."""
    raw = np.asarray(p, dtype=float)
    if coerce(correction, Correction, "correction") == "none":
        return raw
    if correction == "bonferroni":
        return np.minimum(raw * len(raw), 1.0)
    order = np.argsort(raw)
    adjusted = np.empty_like(raw)
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1))
    return np.minimum(adjusted, 1.0)


def mann_whitney(
    runs: pd.DataFrame,
    alternative: Alternative = "two-sided",
    correction: Correction = "holm",
    baseline: str | None = None,
) -> pd.DataFrame:
    """The U test of each pair (a, b) on each problem, or of each a against `baseline`.

    `less` tests whether a's values are smaller. `a12` is Vargha and Delaney's effect size: the
    chance that a run of a has a larger value than a run of b, with ties counted as half. The
    correction is for the pairs of one problem.
    """
    coerce(alternative, Alternative, "alternative")
    pairs, values = [], []
    for problem, sample in samples(runs, at_least=2).items():
        for a, b in itertools.combinations(sample, 2):
            a, b = (b, a) if a == baseline else (a, b)
            if baseline in (None, b):
                pairs.append((problem, a, b))
                values.append((sample[a], sample[b]))
    table = pd.DataFrame(pairs, columns=PAIR)
    u, table["p"] = u_tests(values, alternative)
    table["p_adjusted"] = _adjust_by_problem(table, correction)
    sizes = np.array([(len(a), len(b)) for a, b in values], dtype=int).reshape(-1, 2)
    return table.assign(u=u, a12=u / sizes.prod(axis=1), n_a=sizes[:, 0], n_b=sizes[:, 1])


def u_tests(pairs: list[tuple[Floats, Floats]], alternative: Alternative) -> tuple[Floats, Floats]:
    """U and p for each pair of samples."""
    calls = defaultdict(list)
    for position, (a, b) in enumerate(pairs):
        shareable = min(len(a), len(b)) > _LARGEST_EXACT
        calls[len(a), len(b), position // 10_000 if shareable else position].append(position)
    u, p = np.empty(len(pairs)), np.empty(len(pairs))
    for positions in calls.values():
        a, b = (np.array([pairs[position][side] for position in positions]) for side in (0, 1))
        with np.errstate(all="ignore"):
            result = scipy.stats.mannwhitneyu(a, b, alternative=alternative, axis=1)
        u[positions], p[positions] = result.statistic, np.nan_to_num(result.pvalue, nan=1.0)
    return u, p


def kruskal(runs: pd.DataFrame) -> pd.DataFrame:
    """The Kruskal–Wallis test on each problem. Where all values are equal, p is 1."""
    rows = []
    for problem, sample in samples(runs, at_least=2).items():
        if len(sample) > 1:
            pooled = np.concatenate(list(sample.values()))
            all_equal = (pooled == pooled[0]).all()
            statistic, p = (0.0, 1.0) if all_equal else scipy.stats.kruskal(*sample.values())
            rows.append((problem, statistic, p, len(pooled)))
    return pd.DataFrame(rows, columns=["problem", "statistic", "p", "n"])


def dunn(runs: pd.DataFrame, correction: Correction = "bonferroni") -> pd.DataFrame:
    """Dunn's test of each pair on each problem, corrected for ties. z < 0 means a is better."""
    rows = []
    for problem, sample in samples(runs, at_least=2).items():
        if len(sample) < 2:
            continue
        pooled = np.concatenate(list(sample.values()))
        total, sizes = len(pooled), [len(values) for values in sample.values()]
        ranks = np.split(scipy.stats.rankdata(pooled), np.cumsum(sizes)[:-1])
        mean_rank = {name: each.mean() for name, each in zip(sample, ranks, strict=True)}
        ties = np.unique(pooled, return_counts=True)[1].astype(float)
        variance = (total**3 - total - (ties**3 - ties).sum()) / (12 * (total - 1))
        for a, b in itertools.combinations(sample, 2):
            n_a, n_b = len(sample[a]), len(sample[b])
            spread = (variance * (1 / n_a + 1 / n_b)) ** 0.5
            z = (mean_rank[a] - mean_rank[b]) / spread if spread > 0 else 0.0
            rows.append((problem, a, b, z, n_a, n_b))
    table = pd.DataFrame(rows, columns=[*PAIR, "z", "n_a", "n_b"]).astype({"z": float})
    table.insert(3, "p", 2 * scipy.stats.norm.sf(table["z"].abs()))
    table.insert(4, "p_adjusted", _adjust_by_problem(table, correction))
    return table


def _adjust_by_problem(table: pd.DataFrame, correction: Correction) -> Floats:
    adjusted = table["p"].to_numpy(dtype=float, copy=True)
    for rows in table.groupby("problem").indices.values():
        adjusted[rows] = adjust(adjusted[rows], correction)
    return adjusted
