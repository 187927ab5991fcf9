"""CMA-ES with restarts: the `cma` package's, and a faster one of our own."""

import warnings
from dataclasses import dataclass
from typing import ClassVar, Literal, Protocol

import numpy as np

from skerry.base.arrays import Floats
from skerry.base.errors import InputError, require_extra
from skerry.components.settings import Positive
from skerry.engine.simple import IslandView, SimpleOptimizer
from skerry.engine.stream import Stream
from skerry.operators.bipop import BipopEnding, BipopSchedule, Launch
from skerry.operators.covariance import CholeskyStrategy

_LARGEST_GROWTH = 2**7
# The full covariance matrix takes D² memory and D³ time.
_LARGEST_FULL_DIM, _LARGEST_CHOLESKY_DIM = 500, 2000


class Strategy(Protocol):
    """One search of the unit cube, from a start to a restart."""

    offspring: int

    def ask(self) -> Floats: ...

    def tell(self, values: Floats) -> None: ...

    def inject(self, point: Floats) -> None:
        """Make this point one of the next offspring."""

    def stop(self) -> bool: ...


@dataclass(frozen=True)
class CmaEs(SimpleOptimizer):
    """Hansen's CMA-ES, restarted with twice the offspring when it stops (Auger and Hansen, 2005).

    Our choices: it works in the unit cube, and starts from the island's best member. The island
    holds the best points so far, and a better newcomer is injected. Above 500 variables the
    covariance is diagonal.
    """

    extras: ClassVar[tuple[str, ...]] = ("cma",)

    sigma: Positive = 0.25
    """The first step size, as a share of each axis."""

    def check(self, dim: int) -> None:
        require_extra("cma", "cma", "algo=cmaes")

    def strategy(self, island: IslandView, start: Floats, offspring: int) -> Strategy:
        return _PackageStrategy(start, self.sigma, offspring, island.rng)

    def successor(self, island: IslandView, ended: Strategy) -> Strategy:
        offspring = min(2 * ended.offspring, _LARGEST_GROWTH * len(island.f))
        return self.strategy(island, island.rng.random(len(island.lower)), offspring)

    def iterate(self, island: IslandView) -> None:
        memory, sides = island.memory, island.upper - island.lower
        if "strategy" not in memory:
            memory["strategy"] = self.strategy(island, _leader(island), max(len(island.f), 4))
        elif memory["strategy"].stop():
            memory["strategy"] = self.successor(island, memory["strategy"])
        elif island.f.min() < memory["best"]:
            memory["strategy"].inject(_leader(island))
        points = island.lower + sides * memory["strategy"].ask()
        values = island.evaluate(points)
        memory["strategy"].tell(np.minimum(values, 1e300))
        x, f = np.concatenate([island.x, points]), np.concatenate([island.f, values])
        kept = f.argsort(kind="stable")[: len(island.f)]
        island.x, island.f, memory["best"] = x[kept], f[kept], f[kept[0]]

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-4


@dataclass(frozen=True)
class CholeskyCmaEs(CmaEs):
    """`CmaEs` with no package behind it, and a full covariance at every size.

    `CholeskyStrategy` has the equations and our departures, and `operators/bipop.py` the rules of
    BIPOP. There, too, the first run starts from the island's best member, and the learning rates
    are the tutorial's and not those of 2009.
    """

    extras = ()

    restarts: Literal["ipop", "bipop"] = "ipop"
    active: bool = True
    """Whether the worse half of the offspring also shapes the covariance."""

    def check(self, dim: int) -> None:
        if dim > _LARGEST_CHOLESKY_DIM:
            raise InputError(
                f"dim={dim} is too large for algo=cholesky_cmaes, whose matrices take D² memory. "
                f"Give {_LARGEST_CHOLESKY_DIM} or less, or algo=cmaes, which turns diagonal."
            )

    def strategy(self, island: IslandView, start: Floats, offspring: int) -> Strategy:
        if self.restarts == "bipop":
            island.memory["schedule"] = BipopSchedule(offspring, self.sigma)
            return _BipopRun(start, Launch(offspring, self.sigma), island.rng, self.active)
        return CholeskyStrategy(start, self.sigma, offspring, Stream(island.rng).state, self.active)

    def successor(self, island: IslandView, ended: Strategy) -> Strategy:
        if not isinstance(ended, _BipopRun):
            return super().successor(island, ended)
        launch = island.memory["schedule"].after(ended.evaluations, island.rng)
        start = island.rng.uniform(0.1, 0.9, len(island.lower))
        return _BipopRun(start, launch, island.rng, self.active)

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-4 / members + 2e-10 * dim**2


class _BipopRun(CholeskyStrategy):
    def __init__(
        self, start: Floats, launch: Launch, rng: np.random.Generator, active: bool
    ) -> None:
        super().__init__(start, launch.sigma, launch.offspring, Stream(rng).state, active)
        self._ending, self.evaluations = BipopEnding(self, launch), 0

    def tell(self, values: Floats) -> None:
        super().tell(values)
        self._ending.note(values)
        self.evaluations += len(values)

    def stop(self) -> bool:
        return self._ending.reached()


def _leader(island: IslandView) -> Floats:
    """The best member, in the unit cube."""
    sides = island.upper - island.lower
    return (island.x[island.f.argmin()] - island.lower) / np.where(sides > 0, sides, 1.0)


class _PackageStrategy:
    """Silences `cma`, which remarks on flat and infinite values."""

    def __init__(
        self, start: Floats, sigma: float, offspring: int, rng: np.random.Generator
    ) -> None:
        self.offspring, self._dim = offspring, len(start)
        self._samples: list[Floats] = []
        options = {
            "bounds": [0, 1],
            "popsize": offspring,
            "CMA_diagonal": len(start) > _LARGEST_FULL_DIM,
            "randn": lambda *shape: rng.standard_normal(shape),
            "seed": np.nan,
            "verbose": -9,
            "signals_filename": "",
            "CMA_mirrors": 0,
            # The package caps every step size at this share of the range, the first included.
            "maxstd_boundrange": max(1 / 3, sigma),
        }
        with warnings.catch_warnings(action="ignore"):
            import cma

            self._search = cma.CMAEvolutionStrategy(self._padded(start), sigma, options)

    def _padded(self, point: Floats) -> Floats:
        """`cma` needs two variables, so a lone one gets a companion that changes nothing."""
        return np.resize(point, max(self._dim, 2))

    def ask(self) -> Floats:
        with warnings.catch_warnings(action="ignore"):
            self._samples = self._search.ask()
        return np.array(self._samples)[:, : self._dim]

    def tell(self, values: Floats) -> None:
        with warnings.catch_warnings(action="ignore"):
            self._search.tell(self._samples, values.tolist())

    def inject(self, point: Floats) -> None:
        with warnings.catch_warnings(action="ignore"):
            # It takes the point that its transform of the bounds would turn into ours.
            unbounded = self._search.boundary_handler.inverse(self._padded(point))
            self._search.inject([unbounded], force=True)

    def stop(self) -> bool:
        with warnings.catch_warnings(action="ignore"):
            return bool(self._search.stop())
