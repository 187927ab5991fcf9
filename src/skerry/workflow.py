"""The path from a plan to a report, which the command line and `skerry.run` share."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from skerry.analyses.compilation import declared, report_on
from skerry.files import write_csv
from skerry.planning.plan import Plan
from skerry.reporting.content import Report
from skerry.reporting.writer import write_report
from skerry.running.backends import open_pool
from skerry.running.manifest import Manifest, claim_folder
from skerry.running.results import read_runs, runs_table
from skerry.running.runner import Observer, execute
from skerry.running.schedule import schedule
from skerry.running.store import Store


@dataclass(frozen=True, eq=False)
class Results:
    runs: pd.DataFrame
    """As in runs.csv."""
    report: Report

    @property
    def failed(self) -> int:
        return int((self.runs["status"] == "failed").sum())


def run_plan(plan: Plan, observer: Observer) -> Results | None:
    """Do the runs that the store lacks, and report on them all. A dry run writes nothing."""
    declared(plan.experiment.analyses, plan.experiment.claims)
    options = plan.options
    with Store(Path(options.store).expanduser(), writable=not options.dry_run) as store:
        work = schedule(plan, store)
        if options.dry_run:
            observer.planned(plan, work)
            return None
        with open_pool(options, work) as pool:
            manifest = claim_folder(plan)
            observer.planned(plan, replace(work, workers=pool.workers))
            with observer.running(work):
                execute(work.batches, pool, store, observer.finished, options.fresh)
        return _report(manifest, store, plan.out)


def rebuild(out: Path) -> Results:
    """Write a folder's tables and figures again, from the store alone."""
    manifest = Manifest.read(out)
    with manifest.open_store(out) as store:
        return _report(manifest, store, out)


def _report(manifest: Manifest, store: Store, out: Path) -> Results:
    runs = read_runs(manifest, store)
    table = runs_table(manifest, runs)
    write_csv(table, out / "runs.csv")
    report = report_on(manifest, runs, store)
    write_report(report, out)
    return Results(table, report)
