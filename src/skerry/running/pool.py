"""Where batches run: in this process, or on a joblib pool."""

import contextlib
import faulthandler
import importlib
import os
import signal
import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib
from threadpoolctl import threadpool_limits

from skerry.running.worker import Batch, follow_parent

Results = Generator[Any, None, None]


class WorkerDied(Exception):
    """A worker was killed, and the tasks that were taken and gave no result are lost."""


class Pool(ABC):
    workers: int = 1
    isolates_deaths = False
    """Whether a worker's death loses only the task that it was doing, while the others go on."""

    @abstractmethod
    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        """The results as they finish. Tasks that a death keeps from starting stay untaken."""


class ThisProcess(Pool):
    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        # BLAS sums in another order on more threads, and a worker has one.
        with threadpool_limits(1):
            yield from map(function, tasks)


@dataclass
class LocalProcesses(Pool):
    workers: int

    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        config = joblib.parallel_config(
            "loky",
            inner_max_num_threads=1,
            initializer=follow_parent,
            initargs=(os.getpid(), str(Path.cwd())),
        )
        with config, warnings.catch_warnings():
            # joblib remarks on the tasks that it cancels, and on workers that it replaces.
            warnings.filterwarnings("ignore", module=r"joblib|loky|skerry\.running\.pool")
            parallel = joblib.Parallel(self.workers, return_as="generator_unordered", batch_size=1)
            try:
                with interrupts_deferred():
                    results = parallel(joblib.delayed(_quietly)(function, task) for task in tasks)
                yield from results
            except BrokenExecutor:
                raise WorkerDied from None


def _quietly(function: Callable[[Batch], Any], task: Batch) -> Any:
    """loky has its workers print their stack when they crash, once they are initialised."""
    if not os.environ.get("PYTHONFAULTHANDLER"):
        faulthandler.disable()
    return function(task)


@contextlib.contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Workers inherit the blocked signal, so Ctrl-C cannot hit one that is still importing."""
    if sys.platform == "win32":
        yield
    else:
        # Starting a tracker unblocks the signal, so start them first. Neither is a public
        # interface; without them, only a Ctrl-C in the first second is noisy.
        for package in ("multiprocessing", "joblib.externals.loky.backend"):
            with contextlib.suppress(Exception):
                importlib.import_module(f"{package}.resource_tracker").ensure_running()
        previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)
