"""Chooses the pool that a command runs on."""

import contextlib

from skerry.planning.plan import Options
from skerry.running.pool import LocalProcesses, Pool, ThisProcess
from skerry.running.schedule import Schedule


def open_pool(options: Options, work: Schedule) -> contextlib.AbstractContextManager[Pool]:
    if work.on_cluster and work.batches:
        from skerry.running.cluster import connect

        return connect(options.backend, work.workers)
    if work.needs_pool:
        return contextlib.closing(LocalProcesses(work.workers))
    return contextlib.nullcontext(ThisProcess())
