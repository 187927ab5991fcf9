"""The gate that every objective call passes."""

from collections.abc import Callable

import numpy as np

from skerry.base.arrays import Floats
from skerry.engine import ledger
from skerry.engine.problem import Problem
from skerry.kernels.pointers import address_of
from skerry.kernels.sides import clip_rows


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
        self.limit = ledger.MAX_EVALUATIONS if limit is None else limit
        self.count = 0
        self.uncharged_count = 0
        self._confine = confine
        self._objective = problem.objective
        self._sign = -1.0 if problem.maximize else 1.0
        self._address = 0 if confine else address_of(problem.objective)
        self._ledger = ledger.open_ledger(problem, self.limit, self._address)
        self._best_x = self._ledger[ledger.POINT : ledger.POINT + problem.dim]

    def __call__(self, points: Floats, rows: object = None) -> Floats:
        """The values of a C-contiguous float64 batch. `rows` matters only under co-evolution."""
        count = self.count
        if count + len(points) > self.limit:
            if count < self.limit:
                self(points[: self.limit - count])
            raise BudgetSpent
        if self._address:
            return ledger.evaluate_compiled(self._spend(len(points)), points)
        if self._confine:
            clip_rows(points, self.problem.lower, self.problem.upper)
        values = self._objective(points)
        ledger.enter(self._spend(len(values)), points, values)
        return values

    def reserve(self, evaluations: int) -> Floats | None:
        """Spend some budget, and give the ledger with which a kernel must use exactly that much.

        None, with nothing spent, if the objective is not compiled or the budget is too short.
        """
        fits = self._address and self.count + evaluations <= self.limit
        return self._spend(evaluations) if fits else None

    def _spend(self, evaluations: int) -> Floats:
        self._ledger[ledger.COUNT] = self.count
        self.count += evaluations
        return self._ledger

    def admit(self, values: Floats, point_of: Callable[[int], Floats]) -> Floats:
        """Count values that were computed a cheaper way. They must fit `remaining`."""
        winner = ledger.enter_values(self._spend(len(values)), values)
        if winner >= 0:
            self._best_x[:] = point_of(winner)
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
        return float(self._ledger[ledger.BEST])

    @property
    def best(self) -> float:
        """The best value so far, with the problem's own sign."""
        return self._sign * self.best_f

    @property
    def best_x(self) -> Floats:
        """A copy of the best point so far."""
        return self._best_x.copy()

    @property
    def nonfinite_count(self) -> int:
        return int(self._ledger[ledger.NONFINITE])

    def trace(self) -> Floats:
        """Rows of (evaluations, best): the last improvement in each step of a log scale.

        A problem with checkpoints also gets the last before each, and the first that solves it.
        """
        steps = self._ledger[ledger.TRACE : ledger.POINT].reshape(-1, 2)
        steps = steps[steps[:, 0] > 0]
        return np.unique(steps, axis=0) if self.problem.checkpoints else steps
