"""`run-exp report DIR`, and the last step of every run: from the store to a report."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from skerry.analyses.compilation import report_on
from skerry.base.files import write_csv
from skerry.reporting.content import Report
from skerry.reporting.writer import write_report
from skerry.storage.manifest import Manifest
from skerry.storage.results import read_runs, runs_table
from skerry.storage.store import Store


@dataclass(frozen=True, eq=False)
class Results:
    runs: pd.DataFrame
    """As in runs.csv."""
    report: Report

    @property
    def failed(self) -> int:
        return int((self.runs["status"] == "failed").sum())


def rebuild(out: Path) -> Results:
    """Write a folder's tables and figures again, from the store alone."""
    manifest = Manifest.read(out)
    with manifest.open_store(out) as store:
        return write_results(manifest, store, out)


def write_results(manifest: Manifest, store: Store, out: Path) -> Results:
    runs = read_runs(manifest, store)
    table = runs_table(manifest, runs)
    write_csv(table, out / "runs.csv")
    report = report_on(manifest, runs, store)
    write_report(report, out)
    return Results(table, report)
