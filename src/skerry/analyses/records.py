"""Figures from the optional records of a run."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.analyses.study import Analysis, Study
from skerry.arrays import Floats
from skerry.reporting.canvas import colour, legend, panels
from skerry.reporting.content import Figure, Section


def typical_records(study: Study, record: str, most: int) -> dict[str, Floats]:
    """The record of the median run of each cell that has one, up to `most` cells."""
    assert study.store is not None
    found = {}
    for (problem, algorithm), cell in study.runs.groupby(["problem", "algorithm"], sort=False):
        median_run = cell.sort_values("value")["id"].iloc[len(cell) // 2]
        if (rows := study.store.records(median_run).get(record)) is not None:
            found[f"{algorithm} on {problem}"] = rows
        if len(found) == most:
            break
    return found


@dataclass(frozen=True, kw_only=True)
class MigrationMap(Analysis):
    """Each member's island in each iteration, and the islands' sizes. Needs `record.islands`."""

    name: str = "migration_map"

    def apply(self, study: Study) -> Section:
        records = typical_records(study, "islands", most=6)
        if not records:
            return Section()
        islands = range(int(max(labels.max() for labels in records.values())) + 1)
        names = [f"island {k + 1}" for k in islands][:10]

        def draw_map(canvas: Any) -> None:
            from matplotlib.colors import ListedColormap

            shades = ListedColormap(["white", *map(colour, islands)])
            for axes, labels in zip(
                panels(canvas, list(records), 1), records.values(), strict=True
            ):
                limits = {"vmin": -1.5, "vmax": len(islands) - 0.5, "interpolation": "nearest"}
                axes.imshow(labels.T, shades, aspect="auto", origin="lower", **limits)
                axes.set(xlabel="iteration", ylabel="member")
            legend(canvas, names)

        def draw_sizes(canvas: Any) -> None:
            for axes, labels in zip(
                panels(canvas, list(records), 1), records.values(), strict=True
            ):
                for k in islands:
                    axes.plot(np.sum(labels == k, axis=1), color=colour(k), linewidth=1.2)
                axes.set(xlabel="iteration", ylabel="members", ylim=(0, None))
            legend(canvas, names)

        title = self.title or "The island of each member"
        sizes = "island_sizes" if self.name == MigrationMap.name else f"{self.name}_sizes"
        return Section(
            figures=[
                Figure(self.name, f"{title}, in the run with the median result.", draw_map),
                Figure(sizes, "The islands' sizes in the same run.", draw_sizes),
            ]
        )
