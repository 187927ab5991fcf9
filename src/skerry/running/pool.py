"""Where batches run: in this process, or on a joblib pool."""

import contextlib
import os
import signal
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib
from joblib.externals.loky.process_executor import BrokenProcessPool
from threadpoolctl import threadpool_limits

from skerry.running.worker import Batch, follow_parent

Results = Generator[Any, None, None]


class WorkerDied(Exception):
    """A worker was killed, and the tasks in flight were lost."""


class Pool(ABC):
    workers: int = 1

    @abstractmethod
    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        """The results as they finish. Tasks are taken only a few ahead of the workers."""


class ThisProcess(Pool):
    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        # BLAS sums in another order on more threads, and a worker has one.
        with threadpool_limits(1):
            yield from map(function, tasks)


@dataclass
class LocalProcesses(Pool):
    workers: int

    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        with joblib.parallel_config(
            "loky",
            inner_max_num_threads=1,
            initializer=follow_parent,
            initargs=(os.getpid(), str(Path.cwd())),
        ):
            try:
                yield from joblib_map(function, tasks, self.workers)
            except BrokenProcessPool:
                raise WorkerDied from None


def joblib_map(function: Callable[[Any], Any], tasks: Iterable[Any], jobs: int) -> Results:
    """Map on the back end that is active."""
    parallel = joblib.Parallel(jobs, return_as="generator_unordered", batch_size=1)
    with _interrupts_deferred():
        results = parallel(joblib.delayed(function)(task) for task in tasks)
    try:
        for result in results:  # noqa: UP028 - `yield from` would close it outside the filter
            yield result
    finally:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # joblib remarks on the tasks that it cancels
            results.close()


@contextlib.contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Workers inherit the blocked signal, so Ctrl-C cannot hit one that is still importing."""
    if os.name != "posix":
        yield
        return
    from multiprocessing import resource_tracker

    from joblib.externals.loky.backend import resource_tracker as loky_tracker

    # Starting a tracker unblocks the signal, so start them first.
    resource_tracker.ensure_running()
    loky_tracker.ensure_running()
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)
