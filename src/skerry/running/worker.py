"""What a worker does: turn a batch of run numbers into records. It imports only the engine."""

import contextlib
import functools
import io
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from skerry.components.nodes import instantiate
from skerry.components.user_code import explain
from skerry.engine.loop import solve
from skerry.engine.outcome import Outcome
from skerry.engine.problem import Problem
from skerry.engine.stopwatch import working_time
from skerry.engine.stream import Stream
from skerry.problems.user_function import UserFunction
from skerry.running import foreign
from skerry.running.batch import Batch, Piece
from skerry.running.dispatcher import Dispatcher, answer_piece
from skerry.running.pool import LocalProcesses, Pool
from skerry.running.pulse import Heart
from skerry.running.seeding import stream_of
from skerry.storage.journals import RunJournal, journal_file
from skerry.storage.records import Key, RunRecord

_heart = Heart()
_local_processes = functools.cache(LocalProcesses)


def run_batch(batch: Batch) -> list[RunRecord]:
    perform = _foreign_run if batch.recipe.foreign_code() else _plain_run
    records = []
    for run in batch.runs:
        identity, _, seed = batch.key
        started = working_time()
        try:
            records.append(perform(batch, run, stream_of(seed, identity, run)))
        except (Exception, SystemExit) as error:
            records.append(RunRecord(batch.key, run, working_time() - started, explain(error)))
        finally:
            _heart.rest()
    return records


def prepare(batch: Batch) -> tuple[Key, dict[str, Any] | None]:
    """The outcome of the work that a batch's driver needs done once, or None if that fails."""
    recipe = batch.recipe
    try:
        foreign.hold_to(batch.user_files, batch.user_digest, batch.pulse)
        with foreign.accommodated(recipe, np.zeros(1, np.uint32)):
            problem = instantiate(recipe.benchmark).build(recipe.dim, np.random.default_rng(0))
            outcome = instantiate(recipe.driver).preparation().compute(problem)
        return batch.key, outcome | {"inputs": foreign.inputs_of(recipe)}
    except (Exception, SystemExit):
        return batch.key, None


def _plain_run(batch: Batch, run: int, stream: Stream) -> RunRecord:
    started = working_time()
    problem = instantiate(batch.recipe.benchmark).build(batch.recipe.dim, stream.rng)
    outcome = _solve(batch, run, problem, stream, confine=None)
    return _record(batch.key, run, working_time() - started, outcome)


def _foreign_run(batch: Batch, run: int, stream: Stream) -> RunRecord:
    recipe, seed = batch.recipe, stream.state[:4].view(np.uint32).copy()
    foreign.hold_to(batch.user_files, batch.user_digest, batch.pulse)
    journal = (
        RunJournal(journal_file(Path(batch.journals), batch.key, run)) if batch.journals else None
    )
    with _evaluators(batch) as pool, foreign.accommodated(recipe, seed):
        started, benchmark = working_time(), instantiate(recipe.benchmark)
        problem = direct = benchmark.build(recipe.dim, stream.rng)
        dispatcher = None
        if isinstance(benchmark, UserFunction):
            dispatcher = Dispatcher(benchmark.shielded(), batch, int(seed[1]), journal, pool)
            problem = direct.computed_by(dispatcher)
        outcome = _solve(batch, run, problem, stream, confine=None if dispatcher else True)
        seconds = working_time() - started
        if batch.has_own_objective and math.isfinite(outcome.best) and not outcome.violation:
            outcome.measures.update(foreign.noise_in(direct, outcome))
        if dispatcher and outcome.measures.get("nonfinite") == outcome.evaluations:
            foreign.raise_what_was_forgiven(benchmark, direct)
    inputs = foreign.inputs_of(recipe) | (dispatcher.inputs if dispatcher else {})
    if journal is not None:
        seconds, inputs = seconds + journal.replayed_seconds, journal.inputs | inputs
        counts = {"replayed": journal.replayed, "diverged": journal.diverged}
        outcome.measures.update({name: count for name, count in counts.items() if count})
    return replace(_record(batch.key, run, seconds, outcome), inputs=inputs)


def _solve(
    batch: Batch, run: int, problem: Problem, stream: Stream, confine: bool | None
) -> Outcome:
    watch = functools.partial(_heart.follow, batch.pulse, batch.key, run) if batch.pulse else None
    model = batch.recipe.model(batch.recorders)
    return solve(model, problem, stream, batch.prepared, confine, watch)


@contextlib.contextmanager
def _evaluators(batch: Batch) -> Iterator[Pool | None]:
    """The processes that share a run's evaluations, with the user's files loaded."""
    if batch.workers == 1:
        yield None
        return
    with contextlib.ExitStack() as stack:
        pool: Pool = _local_processes(batch.workers)
        if batch.scheduler:
            from skerry.running.cluster import connect

            pool = stack.enter_context(connect(*batch.scheduler, most=batch.workers))
        nothing = replace(batch, piece=Piece([], np.empty((0, batch.recipe.dim)), 0))
        list(pool.map(answer_piece, [nothing] * pool.workers))
        yield pool


def _record(key: Key, run: int, seconds: float, outcome: Outcome) -> RunRecord:
    if not math.isfinite(outcome.best) and not outcome.violation:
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
