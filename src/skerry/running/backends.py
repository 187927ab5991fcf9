"""Chooses the pool that a command runs on."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from skerry.planning.plan import Options
from skerry.running.batch import Batch
from skerry.running.pool import LocalProcesses, Pool, Results, ThisProcess, WorkerDied
from skerry.running.schedule import Schedule

if TYPE_CHECKING:
    from skerry.running.cluster import Cluster


@contextlib.contextmanager
def open_pool(options: Options, work: Schedule) -> Iterator[Pool]:
    if work.on_cluster and work.batches:
        from skerry.running.cluster import connect

        size = max(work.workers, *(batch.workers for batch in work.batches))
        with connect(options.backend.address, options.backend.wait, size) as cluster:
            yield _Conductor(cluster)
    elif work.needs_pool:
        with contextlib.closing(LocalProcesses(work.workers)) as pool:
            yield pool
    else:
        yield ThisProcess()


class _Conductor(Pool):
    """Whole runs go to the cluster. One with `workers` stays here, and sends it points."""

    def __init__(self, cluster: "Cluster") -> None:
        self._cluster, self.workers = cluster, cluster.workers

    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        batches, died = list(tasks), False
        whole = [batch for batch in batches if batch.workers == 1]
        shared = [replace(b, scheduler=self._cluster.scheduler) for b in batches if b.workers > 1]
        with contextlib.closing(LocalProcesses(1)) as here:
            for pool, share in ((self._cluster, whole), (here, shared)):
                try:
                    yield from pool.map(function, share)
                except WorkerDied:
                    died = True
        if died:
            raise WorkerDied
