"""Ranks across problems (Demšar, JMLR 7, 2006)."""

import math
from typing import Literal

import numpy as np
import pandas as pd
import scipy

from skerry.stats.samples import CELL, usable

Centre = Literal["mean", "median"]


def _ranks(runs: pd.DataFrame, centre: Centre, method: str) -> pd.DataFrame:
    """A row for each problem that every algorithm has a value for."""
    runs = usable(runs)
    centres = runs.groupby(CELL, sort=False)["value"].agg(centre).unstack()
    centres = centres.reindex(columns=runs["algorithm"].unique()).dropna()
    return centres.rank(axis="columns", method=method)


def friedman(runs: pd.DataFrame, centre: Centre = "mean", alpha: float = 0.05) -> pd.DataFrame:
    """Each algorithm's mean rank, best first, with the test's results repeated on every row.

    `statistic` and `p` are Friedman's χ², corrected for ties. `p_iman_davenport` is from the less
    conservative F form, and `critical_difference` is Nemenyi's at `alpha`. With fewer than two
    problems or algorithms these are NaN, and `note` says why.
    """
    ranks = _ranks(runs, centre, "average")
    n, k = ranks.shape
    statistic = p = p_f = difference = math.nan
    if n > 1 and k > 1:
        statistic = _chi_square(ranks.to_numpy())
        p = scipy.stats.chi2.sf(statistic, k - 1)
        slack = n * (k - 1) - statistic
        if slack > 1e-9:
            p_f = scipy.stats.f.sf((n - 1) * statistic / slack, k - 1, (k - 1) * (n - 1))
        else:
            # All problems agree on the ranks. F is infinite, so give the exact chance of that.
            p_f = math.exp((1 - n) * math.lgamma(k + 1))
        q = scipy.stats.studentized_range.ppf(1 - alpha, k, math.inf) / math.sqrt(2)
        difference = q * math.sqrt(k * (k + 1) / (6 * n))
    table = pd.DataFrame({"algorithm": ranks.columns, "mean_rank": ranks.mean().to_numpy()}).assign(
        statistic=statistic,
        p=p,
        p_iman_davenport=p_f,
        critical_difference=difference,
        problems=n,
        note="Friedman's test needs two or more problems and algorithms." if math.isnan(p) else "",
    )
    return table.sort_values("mean_rank", kind="stable", ignore_index=True)


def _chi_square(ranks: np.ndarray) -> float:
    if (ranks == ranks[:, :1]).all():
        return 0.0
    if ranks.shape[1] == 2:
        # SciPy wants three algorithms. With two, the statistic is the sign test's.
        signs = ranks[:, 0] - ranks[:, 1]
        return float(signs.sum() ** 2 / np.count_nonzero(signs))
    return float(scipy.stats.friedmanchisquare(*ranks.T).statistic)


def rank_sums(
    runs: pd.DataFrame, centre: Centre = "mean", method: Literal["dense", "average"] = "dense"
) -> pd.DataFrame:
    """Each algorithm's sum of ranks over the problems, and the dense rank of that sum.

    Dense ranks (1, 1, 2, ...) are what some papers print as a Friedman test. They test nothing.
    """
    sums = _ranks(runs, centre, method).sum()
    return pd.DataFrame(
        {
            "algorithm": sums.index,
            "rank_sum": sums.to_numpy(),
            "rank": sums.rank(method="dense").to_numpy(),
        }
    )
