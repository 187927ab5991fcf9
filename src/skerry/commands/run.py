"""`run-exp` and `skerry.run`: from a plan to a report."""

import json
import shlex
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from skerry.analyses.compilation import declared
from skerry.analyses.contest import Comparing
from skerry.analyses.reference import named
from skerry.commands.report import Results, write_results
from skerry.planning.arguments import parse_arguments
from skerry.planning.fingerprint import package_versions
from skerry.planning.identity import settings_in
from skerry.planning.plan import Plan, make_plan
from skerry.running.backends import open_pool
from skerry.running.editions import Data
from skerry.running.runner import Observer, execute
from skerry.running.schedule import Schedule, schedule
from skerry.running.trial import has_own_constraints, tried
from skerry.storage.manifest import claim_folder
from skerry.storage.naming import algorithm_names
from skerry.storage.store import Store


def run(overrides: Sequence[str] | str = ()) -> pd.DataFrame:
    """Do what `run-exp -m` does with these arguments, quietly, and return runs.csv.

    Failed runs have the status `failed`, and raise a warning. With `dry_run=true` the result
    has one row for each cell.

    >>> run(["algo=de", "dim=5,10"])  # doctest: +SKIP
    """
    words = shlex.split(overrides) if isinstance(overrides, str) else [*map(str, overrides)]
    arguments = parse_arguments(words)
    plan = make_plan(arguments.words, arguments.config_dirs)
    results = run_plan(plan, Observer())
    if results is None:
        return pd.DataFrame(cell.labels for cell in plan.cells)
    if results.failed:
        warnings.warn("\n".join(results.report.content.warnings), RuntimeWarning, stacklevel=2)
    return results.runs


def run_plan(plan: Plan, observer: Observer) -> Results | None:
    """Do the runs that the store lacks, and report on them all. A dry run writes nothing."""
    plan = _checked(plan)
    options = plan.options
    with Store(Path(options.store).expanduser(), writable=not options.dry_run) as store:
        data = Data(store)
        plan = data.applied_to(plan)
        work = schedule(plan, store, data)
        if work.foreign and (options.dry_run or work.on_cluster or has_own_constraints(work)):
            work = tried(work, with_care=options.dry_run)
        if options.dry_run:
            observer.planned(plan, work)
            return None
        with open_pool(options, work) as pool:
            manifest = claim_folder(plan, work.choice)
            work = replace(work, workers=pool.workers)
            observer.planned(plan, work)
            _register(plan, work, store)
            with observer.running(work):
                execute(work.batches, pool, store, observer, options.fresh)
        store.settle()
        return write_results(manifest, store, plan.out)


def _checked(plan: Plan) -> Plan:
    """The plan with its reference spelled as in the report, if its analyses can be made."""
    analyses, _ = declared(plan.experiment.analyses, plan.experiment.claims)
    # A changed protocol may leave out an algorithm that the file names. The report says so.
    whole = not plan.changes and not plan.experiment.open
    own = {
        f"analyses.{position}.reference": analysis.reference
        for position, analysis in enumerate(analyses)
        if whole and isinstance(analysis, Comparing) and analysis.reference
    }
    if plan.options.reference is None and not own:
        return plan
    algorithms = algorithm_names([cell.labels for cell in plan.cells])
    for key, name in own.items():
        named(name, algorithms, key)
    if plan.options.reference is None:
        return plan
    reference = named(plan.options.reference, algorithms)
    return replace(plan, options=replace(plan.options, reference=reference))


def _register(plan: Plan, work: Schedule, store: Store) -> None:
    """Tell the store about the cells whose runs are coming."""
    keys = {batch.key for batch in work.batches}
    if cells := [cell for cell in plan.cells if cell.key in keys]:
        store.add_cells(
            [(cell.key, json.dumps(settings_in(cell.recipe))) for cell in cells],
            {cell.fingerprint.digest: cell.fingerprint.parts for cell in cells},
            package_versions(),
        )
