"""Figures of how runs progress and where they end."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from skerry import stats
from skerry.analyses.study import Analysis, Study, evaluate
from skerry.base.arrays import Floats
from skerry.reporting import plots
from skerry.reporting.canvas import COLOURS, MOST_PANELS
from skerry.reporting.content import Figure, Section

_POINTS = 120


def readable(study: Study) -> tuple[pd.DataFrame, str]:
    """As many of the runs as one figure can show, and a sentence on what was left out."""
    runs, notes = study.runs, []
    if len(study.problems) > MOST_PANELS:
        runs = runs[runs["problem"].isin(study.problems[:MOST_PANELS])]
        notes.append(f"the first {MOST_PANELS} of {len(study.problems):,} problems")
    if len(study.algorithms) > len(COLOURS):
        leaders = stats.friedman(study.runs)["algorithm"].head(len(COLOURS))
        runs = runs[runs["algorithm"].isin(leaders)]
        notes.append(f"the {len(COLOURS)} best ranked of {len(study.algorithms):,} algorithms")
    return runs, f" Shown are {' and '.join(notes)}." if notes else ""


def traces(study: Study, runs: pd.DataFrame) -> list[Floats]:
    """For each run, rows of (evaluations, the error or else the best value)."""
    assert study.store is not None
    found = []
    for run in runs.itertuples():
        evaluations, best = study.store.trace(run.id).T
        if not np.isnan(run.error):
            best = run.error + np.abs(best - run.best)
        found.append(np.column_stack([evaluations, best]))
    return found


@dataclass(frozen=True, kw_only=True)
class Convergence(Analysis):
    """The median and the interquartile range of the best so far, against evaluations."""

    name: str = "convergence"

    def apply(self, study: Study) -> Section:
        runs, note = readable(study)

        def draw(canvas: Any) -> None:
            curves = {
                problem: {
                    name: _band(traces(study, cell), cell["evaluations"].max())
                    for name, cell in panel.groupby("algorithm", sort=False)
                }
                for problem, panel in runs.groupby("problem", sort=False)
            }
            plots.bands(canvas, curves, "evaluations", study.value_name)

        caption = (
            f"{self.title or 'Convergence'}: the median, in a band between the quartiles.{note}"
        )
        return Section(figures=[Figure(self.name, caption, draw)])


def _band(runs: list[Floats], last: int) -> plots.Band:
    """Starts at 1% of the budget, so that the first few points do not set the scale."""
    first = max(last / 100, *(trace[0, 0] for trace in runs))
    grid = np.linspace(first, last, _POINTS)
    values = [trace[np.searchsorted(trace[:, 0], grid, side="right") - 1, 1] for trace in runs]
    return grid, np.quantile(values, [0.25, 0.5, 0.75], axis=0)


@dataclass(frozen=True, kw_only=True)
class BoxPlots(Analysis):
    """The spread of the runs, with a panel for each value of `panel`."""

    name: str = "boxplots"
    of: str | None = None
    """A pandas expression over the runs. By default, the final value."""
    x: str = "algorithm"
    hue: str | None = None
    panel: str = "problem"
    normalise: bool = False
    """Shows z-scores within each problem, so that problems can share a panel."""

    def apply(self, study: Study) -> Section:
        runs, note, label = study.runs, "", self.of or study.value_name
        if (self.x, self.panel) == ("algorithm", "problem"):
            runs, note = readable(study)
        signed = runs["value"] * runs["problem"].map(study.signs())
        runs = runs.assign(value=evaluate(runs, self.of) if self.of else signed)
        if self.normalise:
            runs = stats.z_normalise(runs).assign(value=lambda table: table["z"])
            label, note = f"z-score of the {label}", " Outliers are not drawn."
        runs = runs.assign(problem=runs[self.panel].astype(str))
        if self.hue == "algorithm":
            runs["algorithm"] = study.as_tagged().runs["algorithm"]
        runs = runs[np.isfinite(runs["value"])]
        draw = partial(
            plots.boxes, runs=runs, x=self.x, y_label=label, hue=self.hue, fliers=not self.normalise
        )
        caption = f"{self.title or f'The final {label} of each run'}.{note}"
        return Section(figures=[Figure(self.name, caption, draw)] if len(runs) else [])


@dataclass(frozen=True, kw_only=True)
class Trend(Analysis):
    """The median and the interquartile range of the runs, against a swept number."""

    x: str
    of: str = "value"
    panel: str = "benchmark"
    label: str = "error"

    def apply(self, study: Study) -> Section:
        runs = study.runs.assign(value=evaluate(study.runs, self.of))
        curves: dict[str, dict[str, plots.Band]] = {}
        for (panel, name), part in runs.groupby([self.panel, "algorithm"], sort=False):
            quartiles = part.groupby(self.x)["value"].quantile([0.25, 0.5, 0.75]).unstack()
            band = quartiles.index.to_numpy(dtype=float), quartiles.to_numpy().T
            curves.setdefault(str(panel), {})[name] = band
        draw = partial(plots.bands, curves=curves, x_label=self.x, y_label=self.label)
        caption = f"{self.title or self.label}: the median, in a band between the quartiles."
        return Section(figures=[Figure(self.name, caption, draw)])
