import numpy as np
import pandas as pd
import pytest
import scipy

from skerry import stats


def runs_of(**cells):
    rows = [(p, name, *run) for name, runs in cells.items() for p in "pq" for run in runs]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "value", "violation"])


def test_infeasible_runs_rank_last_and_by_their_violation():
    a = [(9, 0), (8, 0), (-5, 0.1), (-9, 0.2), (7, 0)]
    b = [(-1, 5.0), (-2, 0.15), (0, np.inf), (10, 0), (np.nan, 7)]
    test = stats.mann_whitney(runs_of(a=a, b=b)).iloc[0]
    by_hand = scipy.stats.mannwhitneyu([3, 2, 5, 7, 1], [8, 6, 10, 4, 9])
    assert (test["u"], test["p"]) == pytest.approx(tuple(by_hand))


def test_cells_rank_by_their_share_of_feasible_runs_and_then_by_violation():
    runs = runs_of(
        far=[(0, 9), (0, 9)],
        near=[(5, 1), (5, 1)],
        half=[(9, 0), (9, 99)],
        sound=[(99, 0), (99, 0)],
    )
    assert list(stats.friedman(runs)["algorithm"]) == ["sound", "half", "near", "far"]
    assert list(stats.summarise(runs)["mean"][::2]) == [np.inf, np.inf, np.inf, 99]
