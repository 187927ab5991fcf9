"""Decides which runs are still to do, and groups them into batches."""

import functools
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import joblib

from skerry.base.text import counted
from skerry.components.inputs import digest_of_files
from skerry.planning.limits import MAX_JOBS
from skerry.planning.plan import Options, Plan
from skerry.running.batch import Batch
from skerry.running.editions import Data
from skerry.running.reuse import Archive, changes_in
from skerry.storage.journals import journal_file, journals_of
from skerry.storage.manifest import Choice
from skerry.storage.store import Store

# Long enough to hide a task's overhead, and short enough that an interruption loses little.
_BATCH_SECONDS = 0.3
# Less work than this is done before a pool could start.
_POOL_SECONDS = 1.5


@dataclass(frozen=True)
class Schedule:
    batches: list[Batch]
    """The longest runs come first, so that the workers finish together."""
    stored: int
    """The runs that the store already has."""
    evaluations: float
    workers: int
    on_cluster: bool
    outdated: int
    """The runs to do that the store has from other code or data."""
    choice: Choice
    """Its `changes` also explain the `outdated` runs."""
    foreign: bool
    """Whether any batch has code of the user's."""
    timed: bool
    """False while the cost of a user's objective is a mere assumption."""
    remarks: Sequence[str] = ()

    @property
    def runs(self) -> int:
        return sum(len(batch.runs) for batch in self.batches)

    @property
    def seconds(self) -> float:
        """The estimated time, with one run at a time."""
        return sum(len(b.runs) * b.seconds_per_run / b.workers for b in self.batches)

    @property
    def needs_pool(self) -> bool:
        """A user's code may crash the process that runs it."""
        return (
            self.on_cluster or self.foreign or (self.workers > 1 and self.seconds > _POOL_SECONDS)
        )


def schedule(plan: Plan, store: Store, data: Data) -> Schedule:
    wanted = plan.options.runs
    batches, stored, evaluations = [], 0, 0.0
    digest = functools.cache(digest_of_files)
    archive, earlier, borrowed = Archive(store, data, wanted), [], {}
    journals, sharing = str(journals_of(store.path)), _sharing(plan.options)
    distinct = {cell.key: cell for cell in plan.cells}.values()
    for cell in sorted(distinct, key=lambda cell: -cell.cost.seconds):
        kept = [] if plan.options.fresh else store.runs(cell.key, wanted)
        missing = sorted(set(range(wanted)) - {run.run for run in kept if run.failure is None})
        found = archive.earlier(cell, missing) if missing and not plan.options.fresh else []
        earlier += found
        if found and plan.options.reuse == "any":
            borrowed[cell.key] = {each.fingerprint: each.runs for each in found}
            missing = sorted(set(missing).difference(*(each.runs for each in found)))
        stored += wanted - len(missing)
        evaluations += len(missing) * cell.cost.evaluations
        size = 1 if cell.recipe.foreign_code() else max(1, int(_BATCH_SECONDS / cell.cost.seconds))
        files, own = tuple(map(str, cell.fingerprint.user_files)), cell.function.is_users
        batches += [
            Batch(
                cell.key,
                runs,
                cell.recipe,
                cell.recorders,
                cell.cost.seconds,
                cell.cost.evaluations,
                files,
                digest(cell.fingerprint.user_files),
                # A run that the clock ends would not ask for the same points again.
                journals=journals if own and "seconds" not in cell.recipe.budget else "",
                workers=sharing if own else 1,
            )
            for runs in (tuple(missing[at : at + size]) for at in range(0, len(missing), size))
        ]
    examples = {batch.key[1]: batch for batch in batches}.values()
    return Schedule(
        batches,
        stored,
        evaluations,
        _workers(plan, max((batch.workers for batch in examples), default=1)),
        plan.options.backend.name == "dask",
        outdated=0 if borrowed else sum(len(each.runs) for each in earlier),
        foreign=any(batch.recipe.foreign_code() for batch in examples),
        timed=not any(batch.has_own_objective for batch in examples),
        choice=Choice(borrowed, changes_in(earlier)),
        remarks=_remarks(plan.options, batches),
    )


def _remarks(options: Options, batches: list[Batch]) -> list[str]:
    remarks = []
    if options.workers != 1 and batches and all(batch.workers == 1 for batch in batches):
        remarks.append(
            f"workers={options.workers} has no effect here: it shares out the evaluations of your "
            "own objective. jobs=N does several runs at once."
        )
    unfinished = sum(
        journal_file(Path(batch.journals), batch.key, run).exists()
        for batch in batches
        for run in batch.runs
        if batch.journals and not options.fresh
    )
    if unfinished:
        remarks.append(f"Resuming {counted(unfinished, 'unfinished run')} from kept evaluations.")
    return remarks


def _sharing(options: Options) -> int:
    """The processes for one run's evaluations."""
    if options.workers != -1:
        return options.workers
    return MAX_JOBS if options.backend.address else joblib.cpu_count()


def _workers(plan: Plan, sharing: int) -> int:
    """As many as were asked for, or else as the cores and the memory allow."""
    if plan.options.jobs not in (None, -1):
        return plan.options.jobs or 1
    cores = max(1, joblib.cpu_count() // sharing)
    if sys.platform == "win32":
        return cores
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return max(1, min(cores, int(0.8 * memory / max(cell.cost.bytes for cell in plan.cells))))
