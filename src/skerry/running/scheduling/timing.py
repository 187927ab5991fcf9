"""Times short runs, so that a dry run's estimate is true of this machine and the user's code."""

import contextlib
import itertools
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from skerry.components.user_code.files import ExplainedError
from skerry.running.jobs import Batch, Dispatch
from skerry.running.pools.local import LocalProcesses, ThisProcess, WorkerDied
from skerry.running.scheduling.schedule import Schedule
from skerry.running.worker import run_batch

_TRIAL_SECONDS = 0.03
_MOST_SECONDS = 20.0
_CELLS_OF_A_KIND = 4
# An objective that takes longer has been timed by itself, and is not called again.
_COSTLY_SECONDS = 2e-4
_STAND_IN = {
    "_target_": "skerry.problems.formula.Formula",
    "formula": "skerry.problems.classic.sphere",
    "bounds": (-5.0, 5.0),
}


class Pace(NamedTuple):
    start: float
    each: float
    """Seconds, as is `start`."""
    ends_at: float
    """The evaluations after which the run ended by itself, or else infinity."""


def pace_of(trial: Callable[[int], tuple[int, float]], first: int, most: int) -> Pace:
    """`trial` is given a budget, and says how many evaluations it made, in how many seconds."""
    budget = min(max(first, 100), most)
    trial(budget)  # loads and compiles
    before, (count, seconds) = (0, 0.0), trial(budget)
    while count == budget < most and (seconds - before[1] < _TRIAL_SECONDS or not before[0]):
        before, budget = (count, seconds), min(4 * budget, most)
        count, seconds = trial(budget)
    if count < budget or budget == most or seconds <= before[1]:
        return Pace(0.0, seconds / count, count if count < budget else float("inf"))
    each = min((seconds - before[1]) / (count - before[0]), seconds / count)
    return Pace(seconds - each * count, each, float("inf"))


def timed(work: Schedule) -> Schedule:
    """A few cells of each algorithm and dimension are timed, and stand for the others."""
    kinds: dict[str, list[Batch]] = defaultdict(list)
    kind_of = {}
    for key, batch in {batch.key: batch for batch in work.batches}.items():
        kind_of[key] = _kind_of(batch)
        # A decomposition would outlast a trial.
        if not (batch.recipe.driver or "seconds" in batch.recipe.budget):
            kinds[kind_of[key]].append(batch)
    spread = [cells[:: -(-len(cells) // _CELLS_OF_A_KIND)] for cells in kinds.values()]
    deadline = time.monotonic() + _MOST_SECONDS
    in_turn = filter(None, itertools.chain(*itertools.zip_longest(*spread)))
    in_time = itertools.takewhile(lambda _: time.monotonic() < deadline, in_turn)
    sums: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    failures = []
    with contextlib.suppress(WorkerDied), contextlib.closing(LocalProcesses(1)) as apart:
        pool = apart if work.has_users_code else ThisProcess()
        for result in pool.map(_time, in_time):
            if isinstance(result, str):
                failures.append(f"A trial run failed, so the time is a guess: {result}")
            else:
                kind, measured, estimated = result
                sums[kind] = [sums[kind][0] + measured, sums[kind][1] + estimated]
    factors = {kind: measured / estimated for kind, (measured, estimated) in sums.items()}
    usual = statistics.median(factors.values() or [1.0])

    def corrected(batch: Batch) -> Batch:
        by_clock = "seconds" in batch.recipe.budget
        factor = 1.0 if by_clock else factors.get(kind_of[batch.key], usual)
        return replace(batch, seconds_per_run=factor * batch.seconds_per_run)

    # An objective that fails has been remarked on already.
    remarks = [*work.remarks, *(failures[:1] if work.timed else ())]
    return replace(work, batches=list(map(corrected, work.batches)), remarks=remarks)


def _kind_of(batch: Batch) -> str:
    recipe = batch.recipe
    algorithms = [(each["_target_"], each.get("function")) for each in recipe.optimizers]
    own = recipe.users_code() and (recipe.optimizers, batch.has_own_objective and recipe.benchmark)
    stages = [each["_target_"] for each in recipe.stages]
    return repr((algorithms, own, stages, recipe.islands, recipe.dim, recipe.driver))


def _time(batch: Batch) -> tuple[str, float, float] | str:
    """Its kind, and the seconds of one of its runs: measured, and as estimated. Or a failure."""
    recipe, wanted = batch.recipe, int(batch.evaluations_per_run)
    each = batch.seconds_per_run / batch.evaluations_per_run
    costly = batch.has_own_objective and each > _COSTLY_SECONDS
    recipe = replace(recipe, benchmark=_STAND_IN, stages=()) if costly else recipe

    def trial(evaluations: int) -> tuple[int, float]:
        budget: Any = recipe.budget if evaluations == wanted else {"evaluations": evaluations}
        short = replace(
            batch, recipe=replace(recipe, budget=budget), runs=(0,), dispatch=Dispatch()
        )
        (record,) = run_batch(short)
        if record.failure:
            raise ExplainedError(record.failure)
        return record.evaluations, record.seconds

    try:
        pace = pace_of(trial, 4 * recipe.members, wanted)
    except ExplainedError as error:
        return str(error)
    count = wanted if costly else min(wanted, pace.ends_at)
    seconds = pace.start + count * (pace.each + costly * each)
    return _kind_of(batch), seconds, batch.seconds_per_run
