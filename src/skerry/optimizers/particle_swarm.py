"""Particle swarm optimization."""

import math
from dataclasses import dataclass
from typing import Literal

from skerry.base.arrays import Floats, Ints, RandomState, aligned
from skerry.components.settings import NonNegative, Positive
from skerry.engine.ledger import Gate, evaluate
from skerry.engine.optimizer import Search
from skerry.engine.population import best_rows_of
from skerry.kernels.jit import clip, index, kernel
from skerry.kernels.random import coarse_uniforms, scaled
from skerry.kernels.sides import Side, along, compact
from skerry.operators.roaming import RoamingOptimizer
from skerry.operators.selection import keep_improvements


@dataclass(eq=False)
class Swarm:
    lower: Side
    upper: Side
    top_speed: Side
    elite: Floats
    """For each island, the best point that it has heard of from migration."""


@dataclass(frozen=True)
class ParticleSwarm(RoamingOptimizer[Swarm]):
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

    def elite_pull_and_min_speed(self) -> tuple[float | None, float | None]:
        """None leaves a term out of the compiled loop."""
        return None, None

    def start(self, search: Search) -> Swarm:
        population, sides = search.population, search.upper - search.lower
        population.traits["position"] = aligned(population.x)
        spread = search.stream.rng.uniform(-1, 1, population.x.shape)
        population.traits["velocity"] = aligned(self.initial_speed * sides * spread)
        lower, upper, top_speed = map(compact, (search.lower, search.upper, self.max_speed * sides))
        return Swarm(lower, upper, top_speed, population.x[population.best_rows()])

    def step(self, search: Search, state: Swarm) -> None:
        population, traits = search.population, search.population.traits
        inertia = self.inertia + (self.final_inertia - self.inertia) * search.clock.progress
        search.iterate(
            _iterate, len(population.f), search.stream.state,
            traits["position"], traits["velocity"], population.x, population.f,
            population.members, population.starts, state.elite,
            state.lower, state.upper, state.top_speed, inertia, self.c1, self.c2,
            *self.elite_pull_and_min_speed(), self.boundary == "cancel",
        )  # fmt: skip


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

    def elite_pull_and_min_speed(self) -> tuple[float | None, float | None]:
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
def _iterate(
    gate: Gate, random: RandomState, x: Floats, velocity: Floats, personal: Floats, f: Floats,
    members: Ints, starts: Ints, elite: Floats, lower: Side, upper: Side, top_speed: Side,
    inertia: float, c1: float, c2: float, c3: float | None, min_speed: float | None, cancel: bool,
) -> None:  # fmt: skip
    _fly(
        random, x, velocity, personal, best_rows_of(f, members, starts), members, starts, elite,
        lower, upper, top_speed, inertia, c1, c2, c3, min_speed, cancel,
    )  # fmt: skip
    keep_improvements(personal, f, x, evaluate(gate, x))


@kernel
def _fly(
    random: RandomState, x: Floats, velocity: Floats, personal: Floats, best_rows: Ints,
    members: Ints, starts: Ints, elite: Floats, lower: Side, upper: Side, top_speed: Side,
    inertia: float, c1: float, c2: float, c3: float | None, min_speed: float | None, cancel: bool,
) -> None:  # fmt: skip
    size, dim = x.shape
    draws = coarse_uniforms(random, (2 if c3 is None else 3) * size, dim)
    own, social, third = draws[:size], draws[size:], draws[2 * size :]
    for k in range(len(best_rows)):
        best = index(best_rows[k])
        for member in members[starts[k] : starts[k + 1]]:
            i = index(member)
            for d in range(dim):
                here, top = x[i, d], along(top_speed, d)
                wanted = inertia * velocity[i, d] + scaled(own[i, d], c1) * (personal[i, d] - here)
                wanted += scaled(social[i, d], c2) * (personal[best, d] - here)
                if c3 is not None:
                    wanted += scaled(third[i, d], c3) * (elite[k, d] - here)
                if min_speed is None:
                    speed = clip(wanted, -top, top)
                else:
                    speed = math.copysign(clip(abs(wanted), min_speed, top), wanted)
                velocity[i, d] = speed
                inside = clip(here + speed, along(lower, d), along(upper, d))
                x[i, d] = here if cancel and inside != here + speed else inside
