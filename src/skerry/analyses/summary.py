"""The summary of each cell."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from skerry import stats
from skerry.analyses.headings import headed
from skerry.analyses.study import Analysis, Study
from skerry.base.arrays import Floats
from skerry.base.text import counted
from skerry.reporting.content import Marked, Section, Table, number
from skerry.stats.samples import CELL

_MOST_COORDINATES_SHOWN = 12
_MOST_POINTS_SHOWN = 5


@dataclass(frozen=True, kw_only=True)
class Summary(Analysis):
    """n, median, IQR, mean, SD, best and evaluations."""

    name: str = "summary"
    in_terminal: bool = True

    def apply(self, study: Study) -> Section:
        table = stats.summarise(study.runs).drop(columns="max").rename(columns={"min": "best"})
        order = {problem: position for position, problem in enumerate(study.problems)}
        table = table.sort_values("problem", key=lambda names: names.map(order), kind="stable")
        lowest = table["median"] == table.groupby("problem")["median"].transform("min")
        for column in ("median", "mean", "best"):
            table[column] *= table["problem"].map(study.signs())
        if "evaluations" in study.runs:
            table = table.join(study.runs.groupby(CELL)["evaluations"].mean().round(), on=CELL)
        if study.summarised:
            return Section(tables=[self._reported(study, table)])
        several = len(study.algorithms) > 1
        medians = [
            Marked(m, several and bold) for m, bold in zip(table["median"], lowest, strict=True)
        ]
        layout = headed(table.assign(median=medians))
        labels = [key for key in study.keys if key not in CELL]
        data = table.join(study.runs.drop_duplicates(CELL).set_index(CELL)[labels], on=CELL)
        title = self.title or f"Final {study.value_name}"
        section = Section(tables=[Table(self.name, title, data, 2, layout, "", self.in_terminal)])
        if len(table) == 1:
            row = table.iloc[0]
            section.findings.append(
                f"{row['algorithm']} on {row['problem']}: the median {study.value_name} of "
                f"{counted(row['n'], 'run')} is {number(row['median'])}, and the best is "
                f"{number(row['best'])}."
            )
        return section

    def _reported(self, study: Study, table: pd.DataFrame) -> Table:
        """Of a reported mean nothing else is known, and `n` counts the values that were read."""
        spreads = study.runs.groupby(CELL)["reported_std"].first()
        data = table.assign(median=np.nan, iqr=np.nan, best=np.nan)
        data["sd"] = table.join(spreads, on=CELL)["reported_std"]
        layout, title = headed(data[[*CELL, "mean", "sd"]]), self.title or "Reported values"
        return Table(self.name, title, data, 2, layout, "", self.in_terminal)


@dataclass(frozen=True, kw_only=True)
class BestPoints(Analysis):
    """The best point that any run found on each problem. For a user's own, it is a finding."""

    name: str = "best_points"

    def apply(self, study: Study) -> Section:
        assert study.store is not None
        winners = study.runs.loc[study.runs.groupby("problem", sort=False)["value"].idxmin()]
        points = [study.store.best_x(run_id) for run_id in winners["id"]]
        layout = winners[[*CELL, "run", "best"]].reset_index(drop=True)
        coordinates = pd.DataFrame(list(map(pd.Series, points))).rename(
            columns=lambda d: f"x{d + 1}"
        )
        table = Table(
            self.name,
            self.title or "The best point on each problem",
            pd.concat([layout, coordinates], axis="columns"),
            keys=2,
            layout=headed(layout.assign(x=list(map(_spelled, points)))),
            in_terminal=False,
        )
        findings = [
            f"The best point on {row.problem} has value {row.best:.10g}: x = {_spelled(point)}. "
            f"It is saved in tables/{self.name}.csv."
            for row, point in zip(winners.itertuples(), points, strict=True)
            if row.own and len(points) <= _MOST_POINTS_SHOWN
        ]
        return Section(findings=findings, tables=[table])


def _spelled(point: Floats) -> str:
    more = ", ..." if len(point) > _MOST_COORDINATES_SHOWN else ""
    return f"[{', '.join(f'{x:.6g}' for x in point[:_MOST_COORDINATES_SHOWN])}{more}]"
