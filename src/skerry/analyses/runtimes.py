"""How many evaluations it takes to reach a target error, as the COCO platform reports it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from skerry.analyses.curves import readable, traces
from skerry.analyses.study import Analysis, Study
from skerry.base.arrays import Floats
from skerry.reporting import plots
from skerry.reporting.content import Figure, Section, Table

TARGETS = np.logspace(2, -8, 51)
Curves = dict[str, dict[str, tuple[Floats, Floats]]]


def hitting_times(trace: Floats, targets: Floats = TARGETS) -> Floats:
    """The evaluations at which a trace of errors first shows each target; infinite if never."""
    return np.append(trace[:, 0], np.inf)[np.searchsorted(-trace[:, 1], -targets)]


def expected_running_time(hits: Floats, budgets: Floats) -> Floats:
    """For hitting times by run and target: the evaluations of all runs, per successful run."""
    with np.errstate(divide="ignore"):
        return np.minimum(hits, budgets[:, np.newaxis]).sum(axis=0) / np.isfinite(hits).sum(axis=0)


@dataclass(frozen=True, kw_only=True)
class Runtimes(Analysis):
    """The ECDF of hitting times, and the expected running time, for 51 targets from 100 to 1e-8.

    Traces are thinned, so a hitting time may be up to 7.5% late.
    """

    name: str = "ecdf"

    def apply(self, study: Study) -> Section:
        runs, note = readable(study.where("error == error"))
        if not (runs["error"] <= TARGETS[0]).any():
            return Section()
        hits = np.array([hitting_times(trace) for trace in traces(study, runs)])
        runs, spent = runs.reset_index(drop=True), runs["evaluations"].to_numpy()

        shares: Curves = {}
        for (dim, name), part in runs.groupby(["dim", "algorithm"], sort=False):
            grid = np.geomspace(1, part["evaluations"].max(), 150)
            reached = np.searchsorted(np.sort(hits[part.index], axis=None), grid + 0.5)
            shares.setdefault(f"D={dim}", {})[name] = (
                np.log10(grid),
                reached / hits[part.index].size,
            )

        times: Curves = {}
        rows = []
        for (problem, name), cell in runs.groupby(["problem", "algorithm"], sort=False):
            ert = expected_running_time(hits[cell.index], spent[cell.index])
            times.setdefault(problem, {})[name] = np.log10(TARGETS), np.log10(ert)
            successes = np.isfinite(hits[cell.index]).sum(axis=0)
            rows += [
                (problem, name, TARGETS[k], ert[k], successes[k], len(cell))
                for k in range(0, len(TARGETS), 5)
            ]

        def draw_shares(canvas: Any) -> None:
            for axes in plots.lines(
                canvas, shares, "log10 evaluations", "share of targets reached"
            ):
                axes.set_ylim(0, 1.02)

        def draw_times(canvas: Any) -> None:
            for axes in plots.lines(canvas, times, "log10 target error", "log10 evaluations"):
                axes.set_xlim(2, -8)

        ert_name = "ert" if self.name == Runtimes.name else f"{self.name}_ert"
        table = pd.DataFrame(
            rows, columns=["problem", "algorithm", "target", "ert", "successes", "n"]
        )
        return Section(
            tables=[
                Table(
                    ert_name, "Expected running time, in evaluations", table, 3, in_terminal=False
                )
            ],
            figures=[
                Figure(
                    self.name,
                    "ECDF: the share of 51 target errors, from 100 to 1e-8, that "
                    f"runs reach.{note}",
                    draw_shares,
                ),
                Figure(
                    ert_name,
                    f"Expected running time. A line ends where no run reached the target.{note}",
                    draw_times,
                ),
            ],
        )
