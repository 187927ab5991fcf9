"""The ranking of algorithms across problems."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from skerry import stats
from skerry.analyses.published import Reproduction, side_by_side
from skerry.analyses.study import Analysis, Study
from skerry.base.text import counted, listed
from skerry.components.settings import NonNegative, Probability
from skerry.reporting import plots
from skerry.reporting.content import Figure, Section, Table, number
from skerry.stats.defects import ERROR_FLOOR
from skerry.stats.ranking import Centre

_MOST_IN_DIAGRAM = 20


@dataclass(frozen=True, kw_only=True)
class Friedman(Analysis):
    """Mean ranks, Friedman's test, and Nemenyi's critical-difference diagram."""

    name: str = "friedman"
    centre: Centre = "mean"
    alpha: Probability = 0.05
    floor: NonNegative = ERROR_FLOOR

    def apply(self, study: Study) -> Section:
        data = stats.friedman(study.floored(self.floor), self.centre, self.alpha)
        first, title = data.iloc[0], self.title or "Mean ranks"
        layout, used = data[["algorithm", "mean_rank"]], first["problems"]
        section = Section()
        if left_out := len(study.problems) - used:
            section.warnings.append(
                f"The ranking leaves out {counted(left_out, 'problem')} that some algorithm lacks."
            )
        if first["note"]:
            section.tables.append(Table(self.name, title, data, 1, layout, first["note"], False))
            return section
        test = (
            f"Friedman χ² = {number(first['statistic'])}, p = {number(first['p'])}; "
            f"Iman–Davenport p = {number(first['p_iman_davenport'])}"
        )
        difference = first["critical_difference"]
        note = (
            f"Ranks of the {self.centre}s on n = {used} problems. {test}. "
            f"Nemenyi's critical difference is {difference:.2f} at α = {self.alpha:g}."
        )
        section.tables.append(Table(self.name, title, data.drop(columns="note"), 1, layout, note))
        section.findings.append(self._finding(data, test))
        if len(data) <= _MOST_IN_DIAGRAM:
            draw = partial(
                plots.critical_difference,
                names=list(data["algorithm"]),
                ranks=list(data["mean_rank"]),
                difference=difference,
            )
            name = "critical_difference" if self.name == Friedman.name else self.name
            caption = f"{title}. A bar joins algorithms that Nemenyi's test cannot tell apart."
            section.figures.append(Figure(name, caption, draw))
        return section

    def _finding(self, data: pd.DataFrame, test: str) -> str:
        first = data.iloc[0]
        start = f"{self.title}: across" if self.title else "Across"
        start += f" {first['problems']} problems"
        if first["p"] >= self.alpha:
            return f"{start}, the ranks show no difference that is significant ({test})."
        gap = data["mean_rank"] - first["mean_rank"]
        close = data.loc[(gap > 0) & (gap < first["critical_difference"]), "algorithm"]
        leaders = listed(data.loc[gap == 0, "algorithm"])
        rest = (
            f"not significantly ahead of {listed(close, 4)}" if len(close) else "ahead of the rest"
        )
        return (
            f"{start}, the best mean rank is {first['mean_rank']:.2f}, for {leaders}: "
            f"{rest} ({test})."
        )


@dataclass(frozen=True, kw_only=True)
class RankSums(Reproduction):
    """Sums of the dense ranks of the means, for each group of functions and for `all`."""

    floor: NonNegative = 0.0

    def apply(self, study: Study) -> Section:
        runs = study.floored(self.floor)
        groups = dict(list(runs[runs["group"] != ""].groupby("group", sort=False))) | {"all": runs}
        data = pd.concat(stats.rank_sums(part).assign(group=name) for name, part in groups.items())
        keys = ["group", "algorithm"]
        data = data.rename(columns={"rank_sum": "ours"})[[*keys, "ours", "rank"]]
        columns = {"rank_sum": "published", "rank": "published_rank"}
        data, missing = self.beside(study, data, keys, columns)
        layout, labels = side_by_side(data, keys, "algorithm", "lowest")
        note = f"Tied means share a rank, and no rank is skipped. This is no test. {missing}"
        title = self.title or "Sums of dense ranks"
        return Section(tables=[Table(self.name, title, data, labels, layout, note.strip())])
