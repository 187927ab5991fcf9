"""L-SHADE with an ensemble of sinusoidal scale factors."""

import math
from dataclasses import dataclass

import numpy as np

from skerry.base.arrays import Ints
from skerry.engine.optimizer import Search
from skerry.operators.success_history import (
    FREQUENCY,
    SCALE,
    ArchiveRate,
    History,
    draw_from_memory,
)
from skerry.optimizers.differential.shade import LShade, MemorySize

_WALK_AT_SIZE, _WALKERS, _WALK_STEPS = 20, 10, 250


@dataclass(eq=False)
class SinusoidalHistory(History):
    generations: float = 1.0
    """G, the expected number of generations."""
    walked: bool = False


@dataclass(frozen=True)
class LShadeEpSin(LShade):
    """Awad, Ali, Suganthan and Reynolds, IEEE CEC 2016.

    For the first half of the budget, each generation g picks evenly between
    F = ½(1 + sin(πg + π)(G - g)/G), which is ½, and F_i = ½(1 + sin(2πφ_i·g)·g/G). When islands
    first shrink to 20 members, ten random points take 250 Gaussian steps.

    Our departures: G is computed from the budget, which gives the authors' 3022 at D = 50 and
    3401 at D = 100. Walkers that leave the box are redrawn, and replace worse members at the end.
    """

    H: MemorySize = 5
    archive_rate: ArchiveRate = 1.4

    def start(self, search: Search) -> SinusoidalHistory:
        first, last = len(search.population), self.final_size * search.population.island_count
        harmonic_size = (first - last) / math.log(first / last) if first > last else first
        generations = (
            search.clock.iterations or (search.clock.evaluations_left + first) / harmonic_size
        )
        return SinusoidalHistory(**vars(super().start(search)), generations=generations)

    def draw_parameters(self, search: Search, state: History) -> None:
        assert isinstance(state, SinusoidalHistory)
        early = search.clock.progress <= 0.5
        adaptive = early and search.stream.rng.random() < 0.5
        draw_from_memory(
            search.stream.state, search.population.island, state.memory, state.drawn, adaptive
        )
        if early:
            g, size = state.generation, len(search.population)
            waves = np.sin(2 * math.pi * g * state.drawn[FREQUENCY, :size]) if adaptive else 0.0
            state.drawn[SCALE, :size] = 0.5 * (1 + waves * min(g / state.generations, 1.0))

    def step(self, search: Search, state: History) -> None:
        assert isinstance(state, SinusoidalHistory)
        super().step(search, state)
        population = search.population
        if not state.walked and len(population) <= _WALK_AT_SIZE * population.island_count:
            state.walked = True
            for island in range(population.island_count):
                _walk(search, population.rows_of(island), state.generation)


def _walk(search: Search, rows: Ints, generation: int) -> None:
    population, rng, lower, upper = search.population, search.stream.rng, search.lower, search.upper
    owners, shape = np.resize(rows, _WALKERS), (_WALKERS, len(lower))
    x = rng.uniform(lower, upper, shape)
    f = search.evaluate(x, owners)
    for _ in range(_WALK_STEPS):
        best, (n1, n2) = x[f.argmin()], rng.standard_normal((2, _WALKERS, 1))
        spread = np.abs(x - best) * math.log(generation) / generation
        moved = best + spread * rng.standard_normal(shape) + n1 * best - n2 * x
        redrawn = lower + (upper - lower) * rng.random(shape)
        moved = np.where((moved < lower) | (moved > upper), redrawn, moved)
        moved_f = search.evaluate(moved, owners)
        better = moved_f < f
        x[better], f[better] = moved[better], moved_f[better]
    for point, value in zip(x, f, strict=True):
        worst = rows[population.f[rows].argmax()]
        if value < population.f[worst]:
            population.x[worst], population.f[worst] = point, value
