"""Scores for two hidden defects, from Demidova and Zhuravlev, Stats 8(1), 10, 2025.

Each compares errors in the usual box with errors in an altered one.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from skerry.base.arrays import Floats
from skerry.stats.samples import CELL, samples
from skerry.stats.significance import u_tests

ERROR_FLOOR = 1e-8


def _paired(
    usual: pd.DataFrame, altered: pd.DataFrame, floor: float
) -> Iterator[tuple[str, str, Floats, Floats]]:
    after = samples(altered)
    for problem, sample in samples(usual).items():
        for algorithm, before in sample.items():
            if algorithm in after.get(problem, {}):
                floored = np.maximum(before, floor), np.maximum(after[problem][algorithm], floor)
                yield problem, algorithm, *floored


def centre_bias(
    centred: pd.DataFrame, shifted: pd.DataFrame, floor: float = ERROR_FLOOR
) -> pd.DataFrame:
    """The factors of equation 15: the mean error in the shifted box over that in the usual one."""
    rows = [
        (problem, algorithm, after.mean() / before.mean(), min(len(before), len(after)))
        for problem, algorithm, before, after in _paired(centred, shifted, floor)
    ]
    return pd.DataFrame(rows, columns=[*CELL, "ratio", "n"]).astype({"ratio": float})


def centre_bias_score(
    centred: pd.DataFrame, shifted: pd.DataFrame, floor: float = ERROR_FLOOR
) -> pd.Series:
    """The CBO score of each algorithm (15), the ratios' geometric mean. Above 10 is a bias."""
    ratios = centre_bias(centred, shifted, floor)
    return np.exp(np.log(ratios["ratio"]).groupby(ratios["algorithm"], sort=False).mean())


def unevenness(
    usual: pd.DataFrame, narrowed: pd.DataFrame, floor: float = ERROR_FLOOR, alpha: float = 0.05
) -> pd.DataFrame:
    """The UD score (16), and the one-sided test of whether narrowing the box made errors worse."""
    pairs = list(_paired(usual, narrowed, floor))
    rows = [
        (problem, algorithm, np.median(before) / np.median(after), min(len(before), len(after)))
        for problem, algorithm, before, after in pairs
    ]
    _, p = u_tests([(after, before) for _, _, before, after in pairs], "greater")
    return pd.DataFrame(rows, columns=[*CELL, "ud_score", "n"]).assign(p=p, worse=p < alpha)
