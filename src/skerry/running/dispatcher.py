"""Sends a run's points to the user's functions: here, to other processes, or from the journal."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from skerry.base.arrays import Floats
from skerry.components.nodes import instantiate
from skerry.components.user_code import ExplainedError, explain
from skerry.engine.stopwatch import working_time
from skerry.kernels.pointers import WithData
from skerry.kernels.wrappers import pointwise
from skerry.problems.shield import Shielded
from skerry.running import foreign, generators
from skerry.running.batch import Batch, Piece
from skerry.running.pool import Pool, WorkerDied
from skerry.storage.journals import RunJournal

# Keeping an evaluation takes some tens of microseconds.
COSTLY_SECONDS = 1e-3
# Sending a piece to another process takes about a millisecond.
_PIECE_SECONDS = 0.02
# The first calls show whether the functions draw random numbers.
_WATCHED_CALLS = 16
_DIED = "A process died while it evaluated a point: it crashed, ran out of memory or was killed."


@dataclass(frozen=True, eq=False)
class Answer:
    numbers: list[int]
    results: Floats
    seconds: float
    noisy: bool
    inputs: dict[str, str]


class Dispatcher:
    """An objective whose results do not depend on where or when each point is evaluated.

    Noise from a global generator would, so such a function has them seeded for each evaluation.
    One that is cheap and has no noise is simply called.
    """

    def __init__(
        self, shielded: Shielded, batch: Batch, seed: int, journal: RunJournal | None,
        pool: Pool | None,
    ) -> None:  # fmt: skip
        self._shielded, self._batch, self._seed = shielded, batch, seed
        self._journal, self._pool = journal, pool
        self.workers = pool.workers if pool else 1
        self.inputs: dict[str, str] = {}
        self._asked = self._answered = self._calls = self._computed = 0
        self._seconds, self._noisy, self.simple = 0.0, False, False

    @property
    def calls(self) -> int:
        return self._answered + self._shielded.calls

    def compiled(self, lower: Floats, upper: Floats) -> WithData | None:
        """What the evaluator may call in our place, once we are `simple`."""
        shielded = self._shielded
        fits = not (shielded.batch or shielded.forgiving or self._pool)
        return pointwise(shielded.function, lower, upper) if fits else None

    def __call__(self, points: Floats) -> Floats:
        first, self._asked = self._asked, self._asked + len(points)
        if self.simple:
            started = working_time()
            results = self._shielded(points)
            self._seconds += working_time() - started
            self._computed += len(points)
            self.simple = self._seconds < COSTLY_SECONDS * self._computed
            return results
        results, missing = self._shielded.blank(len(points)), []
        for row, point in enumerate(points):
            kept = self._journal.recall(first + row, point) if self._journal else None
            if kept is None:
                missing.append(row)
            else:
                results[row], self._answered = kept, self._answered + 1
        for answer in self._answers(first, points, np.array(missing)) if missing else ():
            rows = np.subtract(answer.numbers, first)
            results[rows] = answer.results
            self._note(answer, points[rows])
        special = self._noisy or self._pool or self._journal or self._is_costly()
        self.simple = self._calls >= _WATCHED_CALLS and not special
        return results

    def _is_costly(self) -> bool:
        return self._seconds >= COSTLY_SECONDS * self._computed

    def _note(self, answer: Answer, points: Floats) -> None:
        self._calls, self._computed = self._calls + 1, self._computed + len(points)
        self._answered += len(points) if self._pool else 0
        self._seconds += answer.seconds
        self._noisy |= answer.noisy
        self.inputs |= answer.inputs
        if self._journal is not None and self._is_costly():
            inputs = answer.inputs if self._pool else foreign.inputs_of(self._batch.recipe)
            seconds = answer.seconds / self.workers
            self._journal.keep(answer.numbers, points, answer.results, seconds, inputs)

    def _answers(self, first: int, points: Floats, rows: np.ndarray) -> Iterator[Answer]:
        pieces = [
            Piece((first + part).tolist(), points[part], self._seed)
            for part in np.array_split(rows, self._piece_count(len(rows)))
        ]
        if self._pool is None:
            with self._shielded.surroundings(), generators.seeded(0):
                for piece in pieces:
                    watch = not self._noisy and self._calls < _WATCHED_CALLS
                    yield _answer(self._shielded, piece, watch)
            return
        tasks = [replace(self._batch, piece=piece) for piece in pieces]
        try:
            with contextlib.closing(self._pool.map(answer_piece, tasks)) as answers:
                for answer in answers:
                    # A batch function's noise depends on the size of its batch.
                    if answer.noisy and self._shielded.batch and len(pieces) > 1:
                        self._noisy = True
                        break
                    yield answer
                else:
                    return
        except WorkerDied:
            raise ExplainedError(_DIED) from None
        yield from self._answers(first, points, rows)

    def _piece_count(self, count: int) -> int:
        if self._shielded.batch:
            return 1 if self._noisy else min(count, self.workers)
        if self._pool is None or self._is_costly():
            return count
        wanted = math.ceil(count * self._seconds / self._computed / _PIECE_SECONDS)
        return min(count, max(wanted, self.workers))


def _answer(shielded: Shielded, piece: Piece, watch: bool) -> Answer:
    size = len(piece.points) if shielded.batch else 1
    results, seconds, noisy = shielded.blank(len(piece.points)), 0.0, False
    for at in range(0, len(piece.points), size or 1):
        # Fibonacci hashing, so that neighbouring evaluations get distant seeds.
        seed = ((piece.seed + piece.numbers[at]) * 0x9E3779B97F4A7C15 % 2**64) >> 32
        generators.reseed(seed)
        started = working_time()
        results[at : at + size] = shielded(piece.points[at : at + size])
        seconds += working_time() - started
        noisy = noisy or (watch and generators.drawn_from_since(seed))
    return Answer(piece.numbers, results, seconds, noisy, {})


def answer_piece(batch: Batch) -> Answer:
    """In one of the processes that share a run's evaluations."""
    assert batch.piece is not None
    try:
        foreign.hold_to(batch.user_files, batch.user_digest, batch.pulse)
        benchmark: Any = instantiate(batch.recipe.benchmark)
        shielded = benchmark.shielded()
        with shielded.surroundings():
            answer = _answer(shielded, batch.piece, watch=True)
        return replace(answer, inputs=foreign.inputs_of(batch.recipe))
    except (Exception, SystemExit) as error:
        raise ExplainedError(explain(error)) from None
