"""A pool on a Dask cluster, through joblib's Dask back end."""

import contextlib
import functools
import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

import joblib
from distributed import Client, KilledWorker, LocalCluster
from joblib._dask import DaskDistributedBackend

from skerry.base.errors import InputError
from skerry.planning.plan import Backend
from skerry.running.pool import Pool, Results, WorkerDied, joblib_map
from skerry.running.shipping import Shipment, deliver, installation
from skerry.running.worker import Batch

_CONNECT_SECONDS = 4


class _AlwaysRemote(DaskDistributedBackend):
    """With a single worker, joblib would otherwise run the tasks in this process."""

    def effective_n_jobs(self, n_jobs: int) -> int:
        return max(2, super().effective_n_jobs(n_jobs))


class Cluster(Pool):
    """joblib keeps two tasks in flight for each worker thread, and Dask redoes a dead worker's."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self.workers = sum(client.nthreads().values())

    def map(self, function: Callable[[Batch], Any], tasks: Iterable[Batch]) -> Results:
        read = functools.cache(lambda name: Path(name).read_bytes())
        shipments = (
            Shipment(
                function, batch, {name: read(name) for name in batch.user_files}, installation()
            )
            for batch in tasks
        )
        try:
            with joblib.parallel_config(_AlwaysRemote(client=self._client)):
                yield from joblib_map(deliver, shipments, -1)
        except KilledWorker:
            raise WorkerDied from None
        except (CancelledError, OSError, TimeoutError) as error:
            raise InputError(
                f"The Dask cluster was lost ({type(error).__name__}). Finished runs are kept: "
                "start it again, and repeat the command."
            ) from None


@contextlib.contextmanager
def connect(backend: Backend, workers: int) -> Iterator[Pool]:
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    with contextlib.ExitStack() as stack:
        target: Any = backend.address
        if target is None:
            local = LocalCluster(
                n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                silence_logs=logging.CRITICAL,
            )  # fmt: skip
            target = stack.enter_context(local)
        try:
            client = stack.enter_context(Client(target, timeout=_CONNECT_SECONDS))
        except (OSError, ValueError, TypeError, RuntimeError):
            raise InputError(
                f"backend.address={backend.address} does not answer as a Dask scheduler. Start "
                "one with `dask scheduler`, and give the tcp://HOST:PORT that it prints."
            ) from None
        try:
            client.wait_for_workers(1, timeout=backend.wait)
        except TimeoutError:
            raise InputError(
                f"backend.address={backend.address} had no worker within {backend.wait:g} s. "
                "Start one with `dask worker ADDRESS`, or raise backend.wait."
            ) from None
        yield Cluster(client)
