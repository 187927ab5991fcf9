"""Which algorithm is better on each problem, and how often."""

import math
from dataclasses import dataclass

import pandas as pd

from skerry import stats
from skerry.analyses.study import Analysis, Study
from skerry.base.text import counted
from skerry.components.settings import NonNegative, Probability
from skerry.reporting.content import Marked, Section, Table
from skerry.stats.defects import ERROR_FLOOR
from skerry.stats.samples import CELL

MOST_COLUMNS = 12
_MOST_PAIRS = 100_000
_MOST_INTERVALS = 1000
_MARKS = {1: "+", 0: "=", -1: "−"}


@dataclass(frozen=True, kw_only=True)
class Comparison(Analysis):
    """Medians with significance marks against a baseline, and the tests of every pair."""

    name: str = "comparison"
    baseline: str | None = None
    """By default, the first algorithm."""
    alpha: Probability = 0.05
    floor: NonNegative = ERROR_FLOOR

    def apply(self, study: Study) -> Section:
        runs, count = study.floored(self.floor), len(study.algorithms)
        if len(study.problems) * count * (count - 1) / 2 > _MOST_PAIRS:
            return Section(
                warnings=[
                    f"Pairs were not tested: there are over {_MOST_PAIRS:,}. Narrow the sweep."
                ]
            )
        outcomes = stats.outcomes(runs, "mann_whitney", self.alpha)
        section = Section(findings=self._winners(runs, outcomes))
        fewest, needed = runs.groupby(CELL).size().min(), _runs_needed(count, self.alpha)
        if fewest < needed:
            section.warnings.append(
                f"Some cells have only {counted(fewest, 'run')}. Among {count} algorithms, "
                f"Mann–Whitney with Holm's correction needs {needed} to find even the clearest "
                "difference, so a tie here means little."
            )
        if count <= MOST_COLUMNS:
            section.tables.append(self._medians(study, runs, outcomes))
        section.tables += self._tests(study, runs)
        return section

    def _winners(self, runs: pd.DataFrame, outcomes: pd.DataFrame) -> list[str]:
        if outcomes.empty:
            return []
        test = f"Mann–Whitney with Holm's correction, α = {self.alpha:g}"
        problems = outcomes["problem"].nunique()
        where = outcomes["problem"].iloc[0] if problems == 1 else f"any of the {problems} problems"
        if not outcomes["outcome"].any():
            return [f"There is no difference that is significant on {where} ({test})."]
        worst = outcomes.groupby(["problem", "a"], sort=False)["outcome"].min().reset_index()
        wins = worst.loc[worst["outcome"] == 1, "a"].value_counts()
        if wins.empty:
            return [f"Some algorithms differ, but none beats all the others on {where} ({test})."]
        names = runs["algorithm"].unique()
        findings: list[str] = []
        for winner, won in wins.head(3).items():
            rivals = [name for name in names if name != winner]
            findings.append(
                f"{winner} is significantly better than "
                f"{rivals[0] if len(rivals) == 1 else 'every other algorithm'} on "
                f"{where if problems == 1 else f'{won} of {problems} problems'}"
                f"{'' if findings else f' ({test})'}."
            )
        return findings

    def _medians(self, study: Study, runs: pd.DataFrame, outcomes: pd.DataFrame) -> Table:
        baseline = self.baseline or study.algorithms[0]
        marks = outcomes[outcomes["b"] == baseline].rename(columns={"a": "algorithm"})
        data = stats.summarise(runs)[[*CELL, "n", "median"]].merge(marks, on=CELL, how="left")
        best = data["median"] == data.groupby("problem")["median"].transform("min")
        data["median"] *= data["problem"].map(study.signs())
        data["mark"] = data["outcome"].map(_MARKS).fillna("")
        entries = list(map(Marked, data["median"], best, data["mark"]))
        wide = data.assign(entry=entries).pivot(
            index="problem", columns="algorithm", values="entry"
        )
        layout = wide.reindex(index=study.problems, columns=study.algorithms)
        sizes = data.groupby("problem")["n"].agg(
            lambda n: "–".join(map(str, sorted({min(n), max(n)})))
        )
        layout.insert(0, "n", sizes, allow_duplicates=True)
        if len(layout) > 1 and len(marks):
            layout.loc["+/=/−"] = ["", *(_tally(data, name) for name in study.algorithms)]
        floored = not runs["value"].equals(study.runs["value"])
        return Table(
            self.name,
            self.title or f"Median {study.value_name}",
            data[[*CELL, "n", "median", "mark"]],
            layout=layout.reset_index(allow_duplicates=True),
            note=f"The best is in bold. + is significantly better than {baseline}, − is worse, "
            f"and = is no difference (α = {self.alpha:g})."
            + (f" Errors below {self.floor:g} count as {self.floor:g}." if floored else ""),
        )

    def _tests(self, study: Study, runs: pd.DataFrame) -> list[Table]:
        prefix = "" if self.name == Comparison.name else f"{self.name}_"
        tests = [
            (
                "mann_whitney",
                "Mann–Whitney U, two-sided, with Holm's correction",
                3,
                stats.mann_whitney,
            ),
            ("kruskal", "Kruskal–Wallis", 1, stats.kruskal),
            ("dunn", "Dunn's test, with Bonferroni's correction", 3, stats.dunn),
        ]
        tables = [
            Table(prefix + name, title, test(runs), keys, in_terminal=False)
            for name, title, keys, test in tests
        ]
        if len(study.problems) * len(study.algorithms) <= _MOST_INTERVALS:
            unsigned = runs.assign(value=runs["value"] * runs["problem"].map(study.signs()))
            title = "Medians, with 95% bootstrap intervals"
            intervals = stats.median_interval(unsigned)
            tables.append(
                Table(f"{prefix}median_intervals", title, intervals, 2, in_terminal=False)
            )
        return tables


def _runs_needed(algorithms: int, alpha: float) -> int:
    """The fewest runs at which two samples that do not overlap differ, after the correction."""
    pairs = math.comb(algorithms, 2)
    return next((n for n in range(2, 99) if 2 * pairs / math.comb(2 * n, n) < alpha), 99)


def _tally(data: pd.DataFrame, algorithm: str) -> str:
    marks = data.loc[data["algorithm"] == algorithm, "mark"].tolist()
    return "/".join(str(marks.count(mark)) for mark in _MARKS.values()) if any(marks) else ""
