"""Covariance matrix adaptation with a Cholesky factor."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf

from skerry.base.arrays import Floats, Ints, RandomState
from skerry.kernels.jit import kernel
from skerry.kernels.packing import Packed, pack
from skerry.kernels.random import normals

# How far beyond the unit cube the fold turns round.
_MARGIN = 0.05
_FLAT, _SMALLEST_STEP, _LARGEST_STEP, _LARGEST_AXIS_RATIO = 1e-11, 1e-14, 1e3, 1e7


class Rates(NamedTuple):
    mass: float
    """The effective number of parents."""
    sigma: float
    path: float
    one: float
    mu: float


class CholeskyStrategy:
    """Hansen, The CMA Evolution Strategy: A Tutorial (arXiv:1604.00772), equations 38 to 58.

    The weights and rates are those of its Table 1, negative ones only if `active`. Our departures:

    - A Cholesky factor takes the place of the square root of C, as in Krause, Arbonès and Igel
      (NeurIPS 2016). It costs a small part of an eigendecomposition.
    - Samples are folded into the unit cube, and the search itself has no bounds.
    - An injected step is shortened to a usual length (Hansen, arXiv:1110.4181), and σ grows at
      most e-fold in a generation.
    - It stops on flat values, on a tiny or huge step, and on an ill-conditioned factor.
    """

    def __init__(
        self, start: Floats, sigma: float, offspring: int, random: RandomState, active: bool = True
    ) -> None:
        n = len(start)
        self.offspring, self.mean, self.sigma = offspring, _unfolded(start), sigma
        self.covariance, self._factor = np.eye(n), np.eye(n)
        self._random, self._generation, self.broken = random, 0, False
        self._paths = np.zeros((2, n))
        self._z, self.steps = np.empty((2, offspring, n))
        self._newcomer: Floats | None = None
        self._bests: deque[float] = deque(maxlen=10 + math.ceil(30 * n / offspring))
        self._spread = math.inf

        self._weights, rates = _weights_and_rates(n, offspring)
        self._weights = self._weights if active else self._weights.clip(0)
        self._rates = pack(rates)
        self._factor_interval = max(1, int(1 / (10 * n * (rates.one + rates.mu))))

    @property
    def path(self) -> Floats:
        """The evolution path of C."""
        return self._paths[1]

    def ask(self) -> Floats:
        n = len(self.mean)
        self._z = normals(self._random, self.offspring, n)  # (38)
        if self._newcomer is not None:
            z = np.linalg.solve(self._factor, (self._newcomer - self.mean) / self.sigma)
            longest = math.sqrt(n) + 2 * n / (n + 2)
            self._z[0], self._newcomer = z * (longest / max(math.sqrt(z @ z), longest)), None
        self.steps = self._z @ self._factor.T  # (39)
        return _folded(self.mean, self.sigma, self.steps)  # (40)

    def inject(self, point: Floats) -> None:
        self._newcomer = _unfolded(point)

    def tell(self, values: Floats) -> None:
        order = values.argsort(kind="stable")
        self._generation += 1
        self._bests.append(float(values[order[0]]))
        self._spread = values[order[-1]] - values[order[0]]
        self.sigma, weighted = _adapt(
            self.mean, self.sigma, self._paths, self.covariance, (self._z, self.steps, order),
            self._weights, self._generation, self._rates,
        )  # fmt: skip
        self.covariance += weighted.T @ self.steps  # The last term of (47)
        if self._generation % self._factor_interval == 0:
            self._factor, failure = dpotrf(self.covariance, lower=True)
            self.broken = bool(failure)

    def stop(self) -> bool:
        bests, widest = self._bests, math.sqrt(self.covariance.diagonal().max())
        return (
            self.broken
            or not _SMALLEST_STEP < self.sigma * widest < _LARGEST_STEP
            or widest > _LARGEST_AXIS_RATIO * self._factor.diagonal().min()
            or (
                self._spread < _FLAT
                and len(bests) == bests.maxlen
                and max(bests) - min(bests) < _FLAT
            )
        )


def _weights_and_rates(n: int, offspring: int) -> tuple[Floats, Rates]:
    raw = np.log((offspring + 1) / 2 / np.arange(1, offspring + 1))  # (49)
    good, bad = raw[: offspring // 2], raw[offspring // 2 :]
    mass, bad_mass = (float(part.sum() ** 2 / (part @ part)) for part in (good, bad))
    sigma = (mass + 2) / (n + mass + 5)  # (55)
    path = (4 + mass / n) / (n + 4 + 2 * mass / n)  # (56)
    one = 2 / ((n + 1.3) ** 2 + mass)  # (57)
    mu = min(1 - one, 2 * (0.25 + mass - 2 + 1 / mass) / ((n + 2) ** 2 + mass))  # (58)
    penalty = min(1 + one / mu, 1 + 2 * bad_mass / (mass + 2), (1 - one - mu) / (n * mu))
    weights = np.concatenate([good / good.sum(), -penalty * bad / bad.sum()])  # (50) to (53)
    return weights, Rates(mass=mass, sigma=sigma, path=path, one=one, mu=mu)


@kernel
def _adapt(
    mean: Floats, sigma: float, paths: Floats, covariance: Floats,
    samples: tuple[Floats, Floats, Ints], weights: Floats, generation: int, rates: Packed[Rates],
) -> tuple[float, Floats]:  # fmt: skip
    """Update all but the last term of C. Returns σ, and the steps with that term's weights."""
    z, steps, order = samples
    mass, c_sigma, c_path, c_one, c_mu = Rates(*rates)
    n, kept = len(mean), 1.0 - c_one
    means, weighted = np.zeros((2, n)), np.empty(steps.shape)
    for rank in range(len(order)):
        i, weight, square = order[rank], weights[rank], 1e-300
        kept -= c_mu * weight
        for d in range(n):
            means[0, d] += max(weight, 0.0) * z[i, d]
            means[1, d] += max(weight, 0.0) * steps[i, d]  # (41)
            square += z[i, d] * z[i, d]
        share = c_mu * (weight if weight > 0.0 else weight * n / square)  # (46)
        for d in range(n):
            weighted[i, d] = share * steps[i, d]

    square, gain = 0.0, math.sqrt(c_sigma * (2.0 - c_sigma) * mass)
    for d in range(n):
        paths[0, d] = (1.0 - c_sigma) * paths[0, d] + gain * means[0, d]  # (43)
        square += paths[0, d] * paths[0, d]
    length = math.sqrt(square / n) / (1.0 - 1.0 / (4 * n) + 1.0 / (21 * n * n))
    gain = math.sqrt(c_path * (2.0 - c_path) * mass)
    if length / math.sqrt(1.0 - (1.0 - c_sigma) ** (2.0 * generation)) >= 1.4 + 2.0 / (n + 1):
        gain, kept = 0.0, kept + c_one * c_path * (2.0 - c_path)
    for d in range(n):
        mean[d] += sigma * means[1, d]  # (42)
        paths[1, d] = (1.0 - c_path) * paths[1, d] + gain * means[1, d]  # (45)
    for d in range(n):
        for e in range(n):
            covariance[d, e] = kept * covariance[d, e] + c_one * paths[1, d] * paths[1, e]  # (47)
    damping = 1.0 + 2.0 * max(0.0, math.sqrt((mass - 1.0) / (n + 1)) - 1.0) + c_sigma
    return sigma * math.exp(min(c_sigma / damping * (length - 1.0), 1.0)), weighted  # (44)


@kernel
def _folded(mean: Floats, sigma: float, steps: Floats) -> Floats:
    """Samples mirrored into the unit cube, with rounded turns so that a bound is no kink."""
    period, out = 2.0 + 4.0 * _MARGIN, np.empty(steps.shape)
    for i in range(len(steps)):
        for d in range(len(mean)):
            offset = mean[d] + sigma * steps[i, d] + _MARGIN
            x = abs(offset - period * np.rint(offset / period)) - _MARGIN
            low, high = max(_MARGIN - x, 0.0), max(x - (1.0 - _MARGIN), 0.0)
            out[i, d] = x + (low * low - high * high) / (4.0 * _MARGIN)
    return out


def _unfolded(point: Floats) -> Floats:
    """The nearest sample that folds to this point."""
    edge = np.minimum(point, 1 - point).clip(0, _MARGIN)
    return point + np.sign(0.5 - point) * (2 * np.sqrt(_MARGIN * edge) - _MARGIN - edge)
