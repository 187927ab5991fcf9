"""What a worker does: turn a batch of run numbers into records. It imports only the engine."""

import io
import math
import os
import signal
import threading
import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.components import user_code
from skerry.components.nodes import Node, instantiate
from skerry.engine.loop import Outcome, solve
from skerry.engine.recipe import Recipe
from skerry.running.seeding import stream_of
from skerry.storage.records import Key, RunRecord


@dataclass(frozen=True, eq=False)
class Batch:
    """Some runs of one cell."""

    key: Key
    runs: tuple[int, ...]
    recipe: Recipe
    recorders: tuple[Node, ...] = ()
    seconds_per_run: float = 0.0
    """The estimate."""
    user_files: tuple[str, ...] = ()
    user_digest: str = ""
    prepared: dict[str, Any] | None = None


def run_batch(batch: Batch) -> list[RunRecord]:
    return [_run(batch, run) for run in batch.runs]


def prepare(batch: Batch) -> tuple[Key, dict[str, Any] | None]:
    """The outcome of the work that a batch's driver needs done once, or None if that fails."""
    recipe = batch.recipe
    try:
        _use_planned_code(batch)
        problem = instantiate(recipe.benchmark).build(recipe.dim, np.random.default_rng(0))
        return batch.key, instantiate(recipe.driver).preparation().compute(problem)
    except (Exception, SystemExit):
        return batch.key, None


def _use_planned_code(batch: Batch) -> None:
    if batch.user_files:
        user_code.hold_to(batch.user_files, batch.user_digest)


def _run(batch: Batch, run: int) -> RunRecord:
    identity, _, seed = batch.key
    recipe, started = batch.recipe, time.perf_counter()
    try:
        _use_planned_code(batch)
        stream = stream_of(seed, identity, run)
        problem = instantiate(recipe.benchmark).build(recipe.dim, stream.rng)
        if batch.user_files:
            # Users' code that draws from NumPy's global generator then repeats too.
            np.random.seed(stream.state[:4].view(np.uint32))
        model = recipe.model(batch.recorders)
        outcome = solve(model, problem, stream, batch.prepared, True if batch.user_files else None)
    except (Exception, SystemExit) as error:
        return RunRecord(batch.key, run, time.perf_counter() - started, user_code.explain(error))
    return _record(batch.key, run, time.perf_counter() - started, outcome)


def _record(key: Key, run: int, seconds: float, outcome: Outcome) -> RunRecord:
    if not math.isfinite(outcome.best):
        failure = "The objective gave no finite value: all were NaN or infinite."
        return RunRecord(key, run, seconds, failure, evaluations=outcome.evaluations)
    archive = io.BytesIO()
    if outcome.records:
        np.savez_compressed(archive, allow_pickle=False, **outcome.records)
    return RunRecord(
        key=key,
        run=run,
        seconds=seconds,
        best=outcome.best,
        error=outcome.error,
        evaluations=outcome.evaluations,
        iterations=outcome.iterations,
        measures=outcome.measures,
        best_x=outcome.best_x.astype("<f8").tobytes(),
        trace=outcome.trace.astype("<f8").tobytes(),
        records=archive.getvalue(),
    )


def follow_parent(parent: int, folder: str) -> None:
    """Work in the parent process's folder, leave Ctrl-C to it, and exit if it is killed."""
    os.chdir(folder)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
