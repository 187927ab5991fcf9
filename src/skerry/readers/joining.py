"""Joins the runs of several files or sheets, whose names say what their contents do not."""

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from skerry.base.errors import InputError
from skerry.readers.entries import CELL, categories, groups, joined
from skerry.readers.reading import Reading
from skerry.readers.sources import Source
from skerry.readers.vocabulary import is_outcome, statistic_of


def _constant(text: str, length: int) -> pd.Categorical:
    return categories([text]).repeat(length)


def labelled(runs: pd.DataFrame, source: Source, reading: Reading) -> pd.DataFrame:
    """The runs, with the algorithm, problem and dimension that their source's name gives."""
    files = reading.settings.files
    wanted = ["dim", "run", "suite"] if files in (None, "algorithms") else []
    if "problem" not in runs and (files != "problems" or "algorithm" not in runs):
        wanted.append("problem")
    found = source.labels(wanted)
    rest = found.pop("rest")
    if "algorithm" not in runs or files == "algorithms":
        if statistic_of(rest) in ("std", "other") or is_outcome(rest):
            raise InputError(
                f"{source.grid.name} would count as an algorithm called {rest}. Name the files to "
                f"read, choose a sheet with sheet=NAME, or add ignore={rest}."
            )
        found["algorithm"] = rest or source.name
        reading.understand("algorithms named by their files or sheets")
    elif files == "problems" or (
        not files and "problem" not in runs and runs["algorithm"].nunique() > 1
    ):
        found["problem"] = " ".join(filter(None, [found.get("problem"), rest]))
    if found.get("problem"):
        reading.understand("problems named by their files or sheets")
    for role, text in found.items():
        if text and not (role == "dim" and role in runs):
            column = _constant(text, len(runs))
            runs = runs.assign(
                **{role: joined(column, runs[role].array) if role in runs else column}
            )
    return runs


def concatenated(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """With `source`, the position of each row's frame. A label that a frame lacks is empty."""
    sizes = [len(frame) for frame in frames]
    columns = {"source": np.repeat(np.arange(len(frames), dtype=np.int32), sizes)}
    for name in dict.fromkeys(name for frame in frames for name in frame):
        if name in (*CELL, "run", "suite"):
            columns[name] = union_categoricals(
                [f[name].array if name in f else _constant("", len(f)) for f in frames]
            )
        else:
            columns[name] = np.concatenate(
                [f[name].to_numpy() if name in f else np.full(len(f), np.nan) for f in frames]
            )
    return pd.DataFrame(columns, copy=False)


def refuse_overlap(runs: pd.DataFrame, names: list[str], reading: Reading) -> None:
    """Two sources share a cell only if their runs have different numbers, or the user says so."""
    if len(names) == 1 or reading.settings.files == "runs":
        return
    numbered = "run" in runs and (runs["run"] != "").all()
    keys = groups(runs, [*CELL, "run"] if numbered else CELL)
    first = runs["source"].groupby(keys).transform("first")
    if (clash := (runs["source"] != first).to_numpy()).any():
        row = runs.iloc[int(clash.argmax())]
        raise InputError(
            f"{names[first.iloc[int(clash.argmax())]]} and {names[row['source']]} both have "
            f"results of {row['algorithm']} on {row['problem']}. Say what tells them apart, with "
            "files=problems, files=algorithms or files=runs, or name the one file or sheet=NAME "
            "to read."
        )
