"""Runs a schedule on a pool, and writes each result to the store as it arrives."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from skerry.planning.plan import Plan
from skerry.running.batch import Batch
from skerry.running.pool import Pool, WorkerDied
from skerry.running.preparation import with_preparations
from skerry.running.pulse import Beat, listening
from skerry.running.schedule import Schedule
from skerry.running.worker import run_batch
from skerry.storage.journals import discard
from skerry.storage.records import RunRecord
from skerry.storage.store import Store

Listener = Callable[[Sequence[RunRecord]], None]
_DIED = "The worker process died in this run: it crashed, ran out of memory or was killed."


class Observer:
    """Hears how a command is going. This one says nothing."""

    def planned(self, plan: Plan, work: Schedule) -> None:
        pass

    def running(self, work: Schedule) -> contextlib.AbstractContextManager[None]:
        return contextlib.nullcontext()

    def advanced(self, beats: list[Beat]) -> None:
        """Called now and then, on another thread."""

    def finished(self, records: Sequence[RunRecord]) -> None:
        pass


def execute(
    batches: Sequence[Batch], pool: Pool, store: Store, observer: Observer, fresh: bool
) -> None:
    if not batches:
        return

    journals = {batch.key: Path(batch.journals) for batch in batches if batch.journals}
    for batch in batches if fresh else ():
        for run in batch.runs if batch.journals else ():
            discard(Path(batch.journals), batch.key, run)

    def finish(records: Sequence[RunRecord]) -> None:
        store.add_runs(records)
        for record in records:
            if record.key in journals and record.failure is None:
                discard(journals[record.key], record.key, record.run)
        observer.finished(records)

    with listening(observer.advanced) as pulse:
        batches = [replace(batch, pulse=pulse) for batch in batches]
        lost = _run_all(with_preparations(batches, pool, store, fresh), pool, finish)
        # A worker may have been killed from outside. Only a guilty run kills a second one.
        suspects = [replace(batch, runs=(run,)) for batch in lost for run in batch.runs]
        for guilty in _run_all(suspects, pool, finish):
            finish([RunRecord(guilty.key, guilty.runs[0], 0.0, _DIED)])
    for folder in set(journals.values()):
        with contextlib.suppress(OSError):  # it stays while it holds a journal
            folder.rmdir()


def _run_all(batches: Sequence[Batch], pool: Pool, finish: Listener) -> list[Batch]:
    """Returns the batches whose worker died."""
    unfinished = {(batch.key, batch.runs[0]): batch for batch in batches}
    with contextlib.suppress(WorkerDied), contextlib.closing(pool.map(run_batch, batches)) as done:
        for records in done:
            del unfinished[records[0].key, records[0].run]
            finish(records)
    return list(unfinished.values())
