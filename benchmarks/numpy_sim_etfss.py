"""SIM-ETFSS in vectorised NumPy: all islands in one array, and no loop but that over iterations.

It is the peer for speed, and the tests hold the compiled step equal to `step`.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

Array = np.ndarray
ISLANDS, MEMBERS, STAY, SMALLEST = 5, 120, 0.2, 3


@dataclass
class School:
    x: Array
    f: Array
    weight: Array
    island: Array
    total: Array
    """Each island's weight after the previous feeding."""


def step(
    school: School,
    objective: Callable[[Array], Array],
    bound: float,
    steps: tuple[float, float],
    draws: tuple[Array, Array],
) -> Array:
    """One ETFSS iteration, in place. Returns each island's ΔW."""
    x, island = school.x, school.island
    lives_on = island == np.arange(len(school.total))[:, None]
    trial = (x + steps[0] * (2 * draws[0] - 1)).clip(-bound, bound)
    gain = school.f - objective(trial)
    largest = np.where(lives_on, gain, -np.inf).max(axis=1)
    share = gain / np.where(largest != 0, largest, np.inf)[island]
    school.weight = (school.weight + share).clip(1, 5000)

    pull = lives_on * np.maximum(gain, 0)
    pulled = pull.sum(axis=1, keepdims=True)
    drift = pull @ (trial - x) / np.where(pulled > 0, pulled, np.inf)
    x = (np.where(gain[:, None] > 0, trial, x) + drift[island]).clip(-bound, bound)

    mass = lives_on * school.weight
    total = mass.sum(axis=1)
    rise, school.total = np.maximum(total - school.total, 0), total
    outwards = x - (mass @ x / total[:, None])[island]
    distance = np.sqrt(np.einsum("ij,ij->i", outwards, outwards))
    scale = np.where(rise > 0, -steps[1], steps[1])[island] / np.where(
        distance > 0, distance, np.inf
    )
    school.x = (x + scale[:, None] * draws[1] * outwards).clip(-bound, bound)
    school.f = objective(school.x)
    return rise


def sim_etfss(objective: Callable[[Array], Array], bound: float, dim: int, seed: int) -> float:
    """The best value of a run with the settings of `algo=sim_etfss`."""
    rng, iterations, best = np.random.default_rng(seed), 20 * dim, np.inf

    def tracked(points: Array) -> Array:
        nonlocal best
        values = objective(points)
        best = min(best, values.min())
        return values

    side = 2 * bound / ISLANDS ** (1 / dim)
    island = np.arange(MEMBERS) % ISLANDS
    x = rng.uniform(-bound, bound - side, (ISLANDS, dim))[island] + side * rng.random(
        (MEMBERS, dim)
    )
    weight = np.full(MEMBERS, 2500.0)
    school = School(x, tracked(x), weight, island, np.bincount(island, weight))
    for t in range(iterations):
        reach = 2 * bound * np.exp(-5 * t / iterations)
        draws = rng.random(x.shape), rng.random(x.shape)
        rise = step(school, tracked, bound, (0.01 * reach, 0.005 * reach), draws)
        if rise.sum() > 0:
            school.island = _migrate(school.island, rise / rise.sum(), rng)
    return best


def _migrate(island: Array, chances: Array, rng: np.random.Generator) -> Array:
    moves = rng.random(MEMBERS) >= STAY
    shuffled = np.argsort(island + rng.random(MEMBERS))
    firsts = np.searchsorted(island[shuffled], np.arange(ISLANDS))
    moves[shuffled[firsts[:, None] + np.arange(SMALLEST)]] = False
    return np.where(moves, np.searchsorted(chances.cumsum()[:-1], rng.random(MEMBERS)), island)


def sphere(x: Array) -> Array:
    return np.sum(x * x, axis=-1)


def rastrigin(x: Array) -> Array:
    return np.sum(x * x - 10 * np.cos(2 * np.pi * x) + 10, axis=-1)
