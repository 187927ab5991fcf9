"""Particle swarm optimization."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from skerry.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.jit import clip, kernel
from skerry.kernels.random import coarse_uniforms, fraction
from skerry.optimizers.selection import keep_improvements
from skerry.settings import NonNegative, Positive


@dataclass(eq=False)
class Swarm:
    box: Floats
    """The lower bound, the upper bound and the top speed on each axis."""
    elite: Floats
    """For each island, the best point that it has heard of from migration."""


@dataclass(frozen=True)
class ParticleSwarm(Optimizer[Swarm]):
    """Kennedy and Eberhart (IEEE ICNN 1995), with the falling inertia of Shi and Eberhart (1998).

    v ← w·v + c1·r1·(personal best - x) + c2·r2·(island's best - x), and then x ← x + v.

    The population holds the personal bests; positions and velocities are traits. Our choices: r
    is drawn for each coordinate, and all particles move before any is evaluated.
    """

    inertia: NonNegative = 0.9
    final_inertia: NonNegative = 0.4
    c1: NonNegative = 2.0
    c2: NonNegative = 2.0
    max_speed: Positive = 0.1
    """As a share of each axis."""
    initial_speed: NonNegative = 0.0
    boundary: Literal["clip", "cancel"] = "clip"
    """What becomes of a coordinate's move that would leave the box."""

    def elite_pull_and_min_speed(self) -> tuple[float, float]:
        return 0.0, 0.0

    def start(self, search: Search) -> Swarm:
        population, sides = search.population, search.upper - search.lower
        population.traits["position"] = population.x.copy()
        spread = search.stream.rng.uniform(-1, 1, population.x.shape)
        population.traits["velocity"] = self.initial_speed * sides * spread
        box = np.array([search.lower, search.upper, self.max_speed * sides])
        return Swarm(box, population.x[population.best_rows()])

    def step(self, search: Search, state: Swarm) -> None:
        population, position = search.population, search.population.traits["position"]
        inertia = self.inertia + (self.final_inertia - self.inertia) * search.clock.progress
        _fly(
            search.stream.state, position, population.traits["velocity"], population.x,
            population.island, population.best_rows(), state.elite, state.box, inertia,
            self.c1, self.c2, *self.elite_pull_and_min_speed(), self.boundary == "cancel",
        )  # fmt: skip
        keep_improvements(population.x, population.f, position, search.evaluate(position))

    def receive(
        self, search: Search, state: Swarm, rows: Ints, points: Floats, values: Floats
    ) -> None:
        super().receive(search, state, rows, points, values)
        search.population.traits["position"][rows] = points

    def whereabouts(self, search: Search, state: Swarm) -> Floats:
        return search.population.traits["position"]


@dataclass(frozen=True)
class EliteSwarm(ParticleSwarm):
    """PHIMA's PSO (Li and Gonsalves), with a third pull, c3·r3·(e - x).

    e is the best point of all islands at the latest migration. It is all that this swarm takes
    from migrants: they replace nobody. No coordinate moves slower than `min_speed`.

    Our choices: velocities start at zero, and positions are clipped.
    """

    inertia: NonNegative = 0.5
    final_inertia: NonNegative = 0.5
    c1: NonNegative = 1.5
    c2: NonNegative = 1.0
    c3: NonNegative = 1.0
    max_speed: Positive = 0.05
    min_speed: NonNegative = 0.01
    """In the problem's own units."""

    def elite_pull_and_min_speed(self) -> tuple[float, float]:
        return self.c3, self.min_speed

    def receive(
        self, search: Search, state: Swarm, rows: Ints, points: Floats, values: Floats
    ) -> None:
        population = search.population
        island, arrival = population.island[rows[0]], values.argmin()
        own = population.best_rows()[island]
        state.elite[island] = (
            points[arrival] if values[arrival] < population.f[own] else population.x[own]
        )


@kernel
def _fly(
    random: RandomState,
    x: Floats,
    velocity: Floats,
    personal: Floats,
    island: Ints,
    best_rows: Ints,
    elite: Floats,
    box: Floats,
    inertia: float,
    c1: float,
    c2: float,
    c3: float,
    min_speed: float,
    cancel: bool,
) -> None:
    size, dim = x.shape
    draws = coarse_uniforms(random, (3 if c3 else 2) * size, dim)
    for i in range(size):
        k = island[i]
        best, kept = best_rows[k], inertia
        if c3:
            kept = 1.0
            for d in range(dim):
                pull = c3 * fraction(draws[2 * size + i, d]) * (elite[k, d] - x[i, d])
                velocity[i, d] = inertia * velocity[i, d] + pull
        for d in range(dim):
            own = c1 * fraction(draws[i, d]) * (personal[i, d] - x[i, d])
            social = c2 * fraction(draws[size + i, d]) * (personal[best, d] - x[i, d])
            wanted = kept * velocity[i, d] + own + social
            velocity[i, d] = math.copysign(clip(abs(wanted), min_speed, box[2, d]), wanted)
    for i in range(size):
        for d in range(dim):
            moved = x[i, d] + velocity[i, d]
            inside = clip(moved, box[0, d], box[1, d])
            x[i, d] = x[i, d] if cancel and inside != moved else inside
