"""Runs a schedule on a pool, and writes each result to the store as it arrives."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from skerry.planning.plan import Plan
from skerry.running.pool import Pool, WorkerDied
from skerry.running.preparation import with_preparations
from skerry.running.schedule import Schedule
from skerry.running.worker import Batch, run_batch
from skerry.storage.records import Key, RunRecord
from skerry.storage.store import Store

Listener = Callable[[Batch, Sequence[RunRecord]], None]
_DIED = "The worker process died in this run: it crashed, ran out of memory or was killed."


class Observer:
    """Hears how a command is going. This one says nothing."""

    def planned(self, plan: Plan, work: Schedule) -> None:
        pass

    def running(self, work: Schedule) -> contextlib.AbstractContextManager[None]:
        return contextlib.nullcontext()

    def finished(self, batch: Batch, records: Sequence[RunRecord]) -> None:
        pass


def execute(
    batches: Sequence[Batch], pool: Pool, store: Store, listener: Listener, fresh: bool
) -> None:
    if not batches:
        return

    def finish(batch: Batch, records: Sequence[RunRecord]) -> None:
        store.add_runs(records)
        listener(batch, records)

    waiting = deque(with_preparations(batches, pool, store, fresh))
    while waiting:
        # When a worker dies, nobody knows which run did it. Alone, only the guilty one dies again.
        lost = _run_until_a_death(waiting, pool, finish)
        suspects = [replace(batch, runs=(run,)) for batch in lost for run in batch.runs]
        for trial in [suspects] if pool.isolates_deaths else [[each] for each in suspects]:
            for guilty in _run_until_a_death(deque(trial), pool, finish):
                finish(guilty, [RunRecord(guilty.key, guilty.runs[0], 0.0, _DIED)])


def _run_until_a_death(waiting: deque[Batch], pool: Pool, finish: Listener) -> list[Batch]:
    """Take batches from `waiting`. Returns those that were in flight if a worker died."""
    in_flight: dict[tuple[Key, int], Batch] = {}

    def tasks() -> Iterator[Batch]:
        while waiting:
            batch = waiting.popleft()
            in_flight[batch.key, batch.runs[0]] = batch
            yield batch

    with contextlib.suppress(WorkerDied), contextlib.closing(pool.map(run_batch, tasks())) as done:
        for records in done:
            finish(in_flight.pop((records[0].key, records[0].run)), records)
    return list(in_flight.values())
