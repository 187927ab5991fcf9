"""Splits a table of runs into samples."""

import pandas as pd

from skerry.base.arrays import Floats
from skerry.base.errors import InputError

CELL = ["problem", "algorithm"]


def usable(runs: pd.DataFrame) -> pd.DataFrame:
    """The rows that count."""
    for column in ("algorithm", "value"):
        if column not in runs:
            raise InputError(
                f"The runs have no column {column}. Rename yours to problem, algorithm and value."
            )
    keep = runs["value"].notna()
    if "status" in runs:
        keep &= runs["status"] == "ok"
    return runs[keep] if "problem" in runs else runs[keep].assign(problem="")


def samples(runs: pd.DataFrame, at_least: int = 1) -> dict[str, dict[str, Floats]]:
    """The values of each algorithm on each problem, in order of first appearance."""
    runs = usable(runs)
    values = runs["value"].to_numpy(dtype=float)
    rows_of = runs.groupby(CELL, sort=False, observed=True).indices
    algorithms = runs["algorithm"].unique()
    return {
        problem: {
            algorithm: values[rows]
            for algorithm in algorithms
            if len(rows := rows_of.get((problem, algorithm), ())) >= at_least
        }
        for problem in runs["problem"].unique()
    }
