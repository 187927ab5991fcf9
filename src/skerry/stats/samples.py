"""Splits a table of runs into samples."""

from typing import Literal

import numpy as np
import pandas as pd

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.components.settings import coerce

Centre = Literal["mean", "median"]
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


def centres(runs: pd.DataFrame, centre: Centre = "mean") -> pd.DataFrame:
    """Each cell's mean or median, with problems down and algorithms across. NaN if it has no run.

    Cells with the same values get the very same number, so that rounding never breaks a tie.
    """
    runs = usable(runs)
    row, problems = pd.factorize(runs["problem"])
    column, algorithms = pd.factorize(runs["algorithm"])
    values = runs["value"].to_numpy(dtype=float)
    order = np.argsort(values)
    cells = pd.Series(values[order]).groupby((row * len(algorithms) + column)[order])
    found = cells.agg(coerce(centre, Centre, "centre")).clip(cells.min(), cells.max())
    table = found.reindex(range(len(problems) * len(algorithms))).to_numpy()
    return pd.DataFrame(
        table.reshape(len(problems), len(algorithms)),
        pd.Index(list(problems), name="problem"),
        pd.Index(list(algorithms), name="algorithm"),
    )
