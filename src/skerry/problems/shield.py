"""Stands between the engine and a user's functions: copies go in, and checked numbers come out."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.base.arrays import Floats
from skerry.problems.returned import ConstraintError, constraints_in, number_in, numbers_in

_PLAIN = (float, int, np.float64)


@dataclass(eq=False)
class Constraint:
    name: str
    function: Callable[[Floats], Any]
    violation: Callable[[Floats], Floats]
    """Sums over the last axis of what `function` returns."""
    count: int | None = None

    def violation_in(self, returned: Any, points: int | None) -> Floats:
        values = constraints_in(returned, self.name, points)
        if self.count not in (None, values.shape[-1]):
            raise ConstraintError(
                f"{self.name} returned {self.count} values for one point and {values.shape[-1]} "
                "for another. Return every constraint at every point, whether it is met or not."
            )
        self.count = values.shape[-1]
        return self.violation(values)


@dataclass(eq=False)
class Shielded:
    """Gives a value for each point; or, with constraints, a row of (value, violation)."""

    function: Callable[[Floats], Any]
    batch: bool
    surroundings: Callable[[], contextlib.AbstractContextManager[Any]] = contextlib.nullcontext
    constraints: Sequence[Constraint] = ()
    forgiving: bool = False
    """Whether an exception counts as NaN."""
    calls: int = 0
    """The points evaluated so far, also in the middle of a batch."""

    def __call__(self, points: Floats) -> Floats:
        # Values that are not finite are counted, so warnings add nothing.
        with self.surroundings(), np.errstate(all="ignore"):
            if self.batch:
                results = self._together(points)
                self.calls += len(points)
                return results
            results = self.blank(len(points))
            if self.constraints or self.forgiving:
                for row, point in enumerate(points):
                    results[row] = self._one(point)
                    self.calls += 1
                return results
            function = self.function
            for row, point in enumerate(points.copy()):
                returned = function(point)
                results[row] = returned if type(returned) in _PLAIN else number_in(returned)
                self.calls += 1
            return results

    def blank(self, count: int) -> Floats:
        """The results of points at which everything fails."""
        return np.tile([np.nan, np.inf], (count, 1)) if self.constraints else np.full(count, np.nan)

    def _one(self, point: Floats) -> Any:
        """All functions see a point one after another, so that they can share a simulation."""
        failure = None
        try:
            returned = self.function(point.copy())
        except (Exception, SystemExit) as error:
            returned, failure = np.nan, error
        violation = self._violation(point, None)
        # A constraint often guards the objective's domain.
        if failure and not violation and not self.forgiving:
            raise failure
        value = np.nan if violation and isinstance(returned, complex) else number_in(returned)
        return (value, violation) if self.constraints else value

    def _together(self, points: Floats) -> Floats:
        try:
            returned = self.function(points.copy())
        except (Exception, SystemExit):
            if not self.forgiving:
                raise
            return self._apart(points)
        values = numbers_in(returned, len(points))
        if not self.constraints:
            return values
        violations = self._violation(points, len(points))
        if np.ndim(violations) == 0:
            return self._apart(points)
        return np.column_stack([values, violations])

    def _apart(self, points: Floats) -> Floats:
        """Finds the points that made a batch fail."""
        if len(points) == 1:
            return self.blank(1)
        return np.concatenate([self._together(point[np.newaxis]) for point in points])

    def _violation(self, points: Floats, count: int | None) -> Any:
        total: Any = 0.0
        for constraint in self.constraints:
            try:
                returned = constraint.function(points.copy())
            except (Exception, SystemExit):
                if not self.forgiving:
                    raise
                return np.inf
            total = total + constraint.violation_in(returned, count)
        return total
