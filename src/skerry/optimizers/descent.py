"""Local searches from one point. They see the objective only through the function passed in."""

import math

import numpy as np
import scipy

from skerry.arrays import Floats
from skerry.engine.optimizer import Evaluate
from skerry.engine.problem import Objective

_FORWARD_STEP = math.sqrt(np.finfo(float).eps)
_CENTRAL_STEP = np.finfo(float).eps ** (1 / 3)
# L-BFGS-B backs away from a large value, but gives up on an infinite one.
_INFEASIBLE = 1e100
# A gradient's points are evaluated this many coordinates at a time, to bound memory.
_PROBE_COORDINATES = 10**6


def evaluated_as(evaluate: Evaluate, row: int) -> Objective:
    """`evaluate`, for points that all derive from one member."""
    single = np.array([row])
    return lambda points: evaluate(
        points, single if len(points) == 1 else single.repeat(len(points))
    )


def quasi_newton(
    evaluate: Objective,
    start: Floats,
    lower: Floats,
    upper: Floats,
    most_values: int,
    evaluate_probes: Objective | None = None,
    central: bool = False,
) -> tuple[Floats, float]:
    """SciPy's L-BFGS-B, with finite differences in batches. Returns the best point and its value.

    `evaluate_probes` evaluates the points of the differences, if `evaluate` should not.
    """
    best_x, best_f = np.clip(start, lower, upper), math.inf

    def value_and_gradient(x: Floats) -> tuple[float, Floats]:
        nonlocal best_x, best_f
        x = np.fmin(np.fmax(x, lower), upper)
        value = float(evaluate(x[np.newaxis])[0])
        if value < best_f:
            best_x, best_f = x, value
        if value == math.inf:
            return _INFEASIBLE, np.zeros_like(x)
        return value, _gradient(evaluate_probes or evaluate, x, value, lower, upper, central)

    scipy.optimize.fmin_l_bfgs_b(
        value_and_gradient,
        best_x.copy(),
        bounds=np.column_stack([lower, upper]),
        maxfun=most_values,
        maxiter=most_values,
    )
    return best_x, best_f


def _gradient(
    evaluate: Objective, x: Floats, value: float, lower: Floats, upper: Floats, central: bool
) -> Floats:
    step = (_CENTRAL_STEP if central else _FORWARD_STEP) * np.maximum(np.abs(x), 1.0)
    ahead, behind = np.minimum(x + step, upper), np.maximum(x - step, lower)
    with np.errstate(all="ignore"):
        if central:
            slope = (_probe(evaluate, x, ahead) - _probe(evaluate, x, behind)) / (ahead - behind)
        else:
            moved = np.where(ahead - x >= 0.5 * (x - behind), ahead, behind)
            slope = (_probe(evaluate, x, moved) - value) / (moved - x)
    return np.where(np.isfinite(slope), slope, 0.0)


def _probe(evaluate: Objective, x: Floats, moved: Floats) -> Floats:
    """The values of x with each coordinate moved in turn."""
    dim, values = len(x), []
    batch = max(1, _PROBE_COORDINATES // dim)
    for first in range(0, dim, batch):
        coordinates = moved[first : first + batch]
        points = np.repeat(x[np.newaxis], len(coordinates), axis=0)
        points.reshape(-1)[first :: dim + 1] = coordinates
        values.append(evaluate(points))
    return np.concatenate(values)


class CoordinateSearch:
    """MTS-LS1 (Tseng and Chen, IEEE CEC 2008), with the most rewarding coordinate first.

    A coordinate tries -step, then +step/2. Steps start at a fifth of the range, halve on
    failure, and start again once they have vanished.
    """

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self._lower, self._upper = lower.tolist(), upper.tolist()
        self._first_steps = (0.2 * (upper - lower)).tolist()
        self._steps = list(self._first_steps)

    def improve(
        self, evaluate: Objective, start: Floats, value: float, evaluations: int
    ) -> tuple[Floats, float]:
        point = start[np.newaxis].copy()
        x, steps, gains = point[0], self._steps, [0.0] * len(start)

        def try_coordinate(d: int) -> bool:
            nonlocal value, evaluations
            old, gains[d] = float(x[d]), 0.0
            for move in (-steps[d], 0.5 * steps[d]):
                x[d] = min(max(old + move, self._lower[d]), self._upper[d])
                evaluations -= 1
                if (tried := float(evaluate(point)[0])) < value:
                    gains[d], value = value - tried, tried
                    return True
            x[d] = old
            steps[d] = steps[d] / 2 if steps[d] > 1e-15 else self._first_steps[d]
            return False

        for d in range(len(x)):
            if evaluations > 0:
                try_coordinate(d)
        while evaluations > 0:
            for d in sorted(range(len(x)), key=gains.__getitem__, reverse=True):
                improving = True
                while improving and evaluations > 0:
                    improving = try_coordinate(d)
        return x, value
