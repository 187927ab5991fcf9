"""BIPOP: when a CMA-ES run ends, and how large the next one is.

Hansen, Benchmarking a BI-Population CMA-ES on the BBOB-2009 Function Testbed (GECCO 2009). The
rules are those of his program, cmaes.m 3.31; the paper was not consulted.
"""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

import numpy as np

from skerry.base.arrays import Floats
from skerry.operators.covariance import CholeskyStrategy

_MOST_DOUBLINGS = 9
_TOLERANCE, _LARGEST_CONDITION, _LARGEST_CREEP = 1e-12, 1e14, 1e20


class Launch(NamedTuple):
    offspring: int
    sigma: float
    evaluations: float = math.inf


class BipopSchedule:
    """Large runs double the offspring. Small ones, with small steps, fill an equal budget."""

    def __init__(self, offspring: int, sigma: float) -> None:
        self._first, self._large_runs = Launch(offspring, sigma), 0
        self._spent = {"small": 0, "large": 0}
        self._side = "first"

    def after(self, evaluations: int, rng: np.random.Generator) -> Launch:
        """The run that follows one of so many evaluations."""
        first, spent = self._first, self._spent
        if self._side == "first":
            spent["small"] += 2 * evaluations  # as the program does
        else:
            spent[self._side] += evaluations
        self._side = "small" if spent["small"] < spent["large"] else "large"
        if self._side == "large":
            self._large_runs = min(self._large_runs + 1, _MOST_DOUBLINGS)
            return Launch(first.offspring * 2**self._large_runs, first.sigma)
        size, step = rng.random(2)
        return Launch(
            offspring=int(first.offspring * 2 ** (self._large_runs * size**2)),
            sigma=first.sigma * 10 ** (-2 * step),
            evaluations=spent["large"] / 2,
        )


class BipopEnding:
    """The reasons to end one run.

    Our departure: those that need eigenvectors or medians are tried every D generations, on all
    principal axes at once.
    """

    def __init__(self, strategy: CholeskyStrategy, launch: Launch) -> None:
        self._strategy, self._launch = strategy, launch
        self._dim = dim = len(strategy.mean)
        self._window = math.ceil(30 * dim / launch.offspring)
        self._longest = 100 + 50 * (dim + 3) ** 2 / math.sqrt(launch.offspring)
        self._tie_rank = math.ceil(0.1 + launch.offspring / 4)
        self._ties: deque[bool] = deque(maxlen=3 * (dim + 10))
        self._bests: list[float] = []
        self._medians: list[float] = []
        self._worst = math.inf

    def note(self, values: Floats) -> None:
        ranked = sorted(values.tolist())
        self._bests.append(ranked[0])
        self._medians.append(median(ranked))
        self._ties.append(ranked[0] == ranked[self._tie_rank])
        self._worst = ranked[-1]

    def reached(self) -> bool:
        done, launch = len(self._bests), self._launch
        return (
            self._strategy.broken
            or done >= self._longest
            or done * launch.offspring >= launch.evaluations
            or self._is_flat(done)
            or (done % self._dim == 0 and (self._has_converged() or self._stagnates(done)))
        )

    def _is_flat(self, done: int) -> bool:
        early = done <= 3 * (self._dim + 10)
        if self._ties[-1] and (early or sum(self._ties) >= self._dim + 10):
            return True
        recent = self._bests[-10 - self._window :]
        if done < 10 + self._window:
            recent.append(self._worst)
        return done >= 3 and max(recent) - min(recent) <= _TOLERANCE

    def _has_converged(self) -> bool:
        strategy, first = self._strategy, self._launch.sigma
        mean, sigma = strategy.mean, strategy.sigma
        variances, axes = np.linalg.eigh(strategy.covariance)
        if not variances[-1] <= _LARGEST_CONDITION * variances[0]:
            return True
        deviations = np.sqrt(strategy.covariance.diagonal())
        along_axes = 0.1 * sigma * np.sqrt(variances)[:, np.newaxis] * axes.T
        return bool(
            sigma / first > _LARGEST_CREEP * math.sqrt(variances[-1])
            or sigma * max(abs(strategy.path).max(), deviations.max()) < _TOLERANCE * first
            or (mean + along_axes == mean).all(axis=1).any()
            or (mean + 0.2 * sigma * deviations == mean).any()
        )

    def _stagnates(self, done: int) -> bool:
        span = 120 + self._window + done // 5
        return done >= span and all(
            median(history[-20:]) >= median(history[done - span : done - span + 21])
            for history in (self._bests, self._medians)
        )
