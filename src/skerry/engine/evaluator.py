"""The gate that every objective call passes."""

import math
from collections.abc import Callable

import numpy as np

from skerry.arrays import Floats
from skerry.engine.problem import Problem
from skerry.kernels.jit import clip, kernel

MAX_EVALUATIONS = 10**13
TRACE_POINTS_PER_DECADE = 32
_BEST, _NONFINITE = 0, 1


class BudgetSpent(BaseException):
    """Ends a run in mid-step. Not an Exception, so that no optimizer swallows it by accident."""


class Evaluator:
    """Owns the budget, the bounds, non-finite values, the best point and the trace.

    Optimizers always minimise: the values of a maximised problem are negated. NaN and both
    infinities come back as +inf. A batch that does not fit the budget is evaluated as far as it
    fits, and then `BudgetSpent` is raised.
    """

    def __init__(self, problem: Problem, limit: int | None = None, confine: bool = True) -> None:
        """With `confine`, points are clipped to the box in place before they are evaluated."""
        self.problem = problem
        self.limit = MAX_EVALUATIONS if limit is None else limit
        self.count = 0
        self.uncharged_count = 0
        self.best_x = np.full(problem.dim, np.nan)
        self._confine = confine
        self._objective = problem.objective
        self._sign = -1.0 if problem.maximize else 1.0
        self._ledger = np.array([np.inf, 0.0])
        self._trace = np.zeros(
            (round(math.log10(MAX_EVALUATIONS)) * TRACE_POINTS_PER_DECADE + 1, 2)
        )

    def __call__(self, points: Floats, rows: object = None) -> Floats:
        """The values of a C-contiguous float64 batch. `rows` matters only under co-evolution."""
        count = self.count
        if count + len(points) > self.limit:
            if count < self.limit:
                self(points[: self.limit - count])
            raise BudgetSpent
        if self._confine:
            _clip_rows(points, self.problem.lower, self.problem.upper)
        # As `admit`, written out to save a Python call on every batch.
        values = self._objective(points)
        winner = _track(values, self._sign, count, self._ledger, self._trace)
        self.count = count + len(values)
        if winner >= 0:
            self.best_x = points[winner].copy()
        return values

    def admit(self, values: Floats, point_of: Callable[[int], Floats]) -> Floats:
        """Count values that were computed a cheaper way. They must fit `remaining`."""
        winner = _track(values, self._sign, self.count, self._ledger, self._trace)
        self.count += len(values)
        if winner >= 0:
            self.best_x = point_of(winner).copy()
        return values

    def charge(self, evaluations: int) -> None:
        """Spend budget on work that was done ahead of the run, such as a decomposition."""
        self.count += min(evaluations, self.remaining)

    def uncharged(self, points: Floats) -> Floats:
        """Values inside the box that a protocol leaves out of its budget. They are only tallied."""
        self.uncharged_count += len(points)
        return self._sign * self._objective(points)

    @property
    def remaining(self) -> int:
        return self.limit - self.count

    @property
    def best_f(self) -> float:
        """The best value so far, as optimizers see it."""
        return float(self._ledger[_BEST])

    @property
    def best(self) -> float:
        """The best value so far, with the problem's own sign."""
        return self._sign * self.best_f

    @property
    def nonfinite_count(self) -> int:
        return int(self._ledger[_NONFINITE])

    def trace(self) -> Floats:
        """Rows of (evaluations, best): the last improvement in each step of a log scale."""
        return self._trace[self._trace[:, 0] > 0]


@kernel
def _track(values: Floats, sign: float, count: int, ledger: Floats, trace: Floats) -> int:
    """Clean `values` in place, update the records, and return the new best row or -1."""
    winner, best = -1, ledger[_BEST]
    for i in range(len(values)):
        value = sign * values[i]
        if not abs(value) < np.inf:
            value = np.inf
            ledger[_NONFINITE] += 1
        values[i] = value
        if value < best:
            winner, best = i, value
            step = int(math.log10(count + i + 1) * TRACE_POINTS_PER_DECADE)
            trace[step, 0] = count + i + 1
            trace[step, 1] = sign * value
    ledger[_BEST] = best
    return winner


@kernel
def _clip_rows(points: Floats, lower: Floats, upper: Floats) -> None:
    for i in range(points.shape[0]):
        for d in range(points.shape[1]):
            points[i, d] = clip(points[i, d], lower[d], upper[d])
