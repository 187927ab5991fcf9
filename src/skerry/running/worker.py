"""What a worker does: turn a batch of run numbers into records. It imports only the engine."""

import contextlib
import io
import math
import time
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from skerry.components.nodes import Node, code_in, instantiate
from skerry.components.user_code import explain
from skerry.engine.loop import Outcome, solve
from skerry.engine.recipe import Recipe
from skerry.running import foreign
from skerry.running.pulse import Heart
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
    """An estimate, as is `evaluations_per_run`."""
    evaluations_per_run: float = 1.0
    user_files: tuple[str, ...] = ()
    user_digest: str = ""
    data_files: tuple[str, ...] = ()
    """Further files that the user's code is known to read."""
    prepared: dict[str, Any] | None = None
    pulse: str = ""
    """The folder in which this command hears of progress. No other command has the same."""

    @property
    def has_own_objective(self) -> bool:
        return not all(name.startswith("skerry.") for name in code_in(self.recipe.benchmark))


_heart = Heart()


def run_batch(batch: Batch) -> list[RunRecord]:
    plain = not batch.recipe.foreign_code()
    return [_run(batch, run, plain) for run in batch.runs]


def prepare(batch: Batch) -> tuple[Key, dict[str, Any] | None]:
    """The outcome of the work that a batch's driver needs done once, or None if that fails."""
    recipe = batch.recipe
    try:
        with _accommodated(batch, np.zeros(1, np.uint32)):
            problem = instantiate(recipe.benchmark).build(recipe.dim, np.random.default_rng(0))
            outcome = instantiate(recipe.driver).preparation().compute(problem)
        return batch.key, outcome | {"inputs": foreign.inputs_of(recipe)}
    except (Exception, SystemExit):
        return batch.key, None


def _accommodated(batch: Batch, seed: np.ndarray) -> contextlib.AbstractContextManager[None]:
    foreign.hold_to(batch.user_files, batch.user_digest, batch.pulse)
    return foreign.accommodated(batch.recipe, seed)


def _run(batch: Batch, run: int, plain: bool) -> RunRecord:
    identity, _, seed = batch.key
    recipe, started = batch.recipe, time.perf_counter()
    watch = partial(_heart.follow, batch.pulse, batch.key, run) if batch.pulse else None
    try:
        stream = stream_of(seed, identity, run)
        with (
            contextlib.nullcontext()
            if plain
            else _accommodated(batch, stream.state[:4].view(np.uint32))
        ):
            problem = instantiate(recipe.benchmark).build(recipe.dim, stream.rng)
            model = recipe.model(batch.recorders)
            outcome = solve(model, problem, stream, batch.prepared, None if plain else True, watch)
            seconds = time.perf_counter() - started
            if not plain and batch.has_own_objective and math.isfinite(outcome.best):
                outcome.measures.update(foreign.noise_in(problem, outcome))
    except (Exception, SystemExit) as error:
        return RunRecord(batch.key, run, time.perf_counter() - started, explain(error))
    finally:
        _heart.rest()
    record = _record(batch.key, run, seconds, outcome)
    return record if plain else replace(record, inputs=foreign.inputs_of(recipe))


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
