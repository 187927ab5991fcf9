"""CMA-ES, from the `cma` package."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.errors import require_extra
from skerry.optimizers.simple import IslandView, SimpleOptimizer
from skerry.settings import Positive

_LARGEST_GROWTH = 2**7
# The full covariance matrix takes D² memory and D³ time.
_LARGEST_FULL_DIM = 500


@dataclass(frozen=True)
class CmaEs(SimpleOptimizer):
    """Hansen's CMA-ES, restarted with twice the offspring when it stops (Auger and Hansen, 2005).

    Our choices: it works in the unit cube, and starts from the island's best member. The island
    holds the best points so far, and a better newcomer is injected. Above 500 variables the
    covariance is diagonal.
    """

    sigma: Positive = 0.25
    """The first step size, as a share of each axis."""

    def check(self, dim: int) -> None:
        require_extra("cma", "cma", "algo=cmaes")

    def iterate(self, island: IslandView) -> None:
        memory, best = island.memory, island.f.argmin()
        sides = island.upper - island.lower
        leader = (island.x[best] - island.lower) / np.where(sides > 0, sides, 1.0)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # cma remarks on flat and infinite values
            if "strategy" not in memory:
                memory["strategy"] = self._strategy(island, leader, max(len(island.f), 4))
            elif memory["strategy"].stop():
                offspring = min(2 * memory["strategy"].popsize, _LARGEST_GROWTH * len(island.f))
                memory["strategy"] = self._strategy(
                    island, island.rng.random(len(sides)), offspring
                )
            elif island.f[best] < memory["best"]:
                memory["strategy"].inject([np.resize(leader, max(len(sides), 2))], force=True)
            samples = memory["strategy"].ask()
            points = island.lower + sides * np.array(samples)[:, : len(sides)]
            values = island.evaluate(points)
            memory["strategy"].tell(samples, np.minimum(values, 1e300).tolist())
        x, f = np.concatenate([island.x, points]), np.concatenate([island.f, values])
        kept = f.argsort(kind="stable")[: len(island.f)]
        island.x, island.f, memory["best"] = x[kept], f[kept], f[kept[0]]

    def _strategy(self, island: IslandView, start: Any, offspring: int) -> Any:
        import cma

        rng = island.rng
        options = {
            "bounds": [0, 1],
            "popsize": offspring,
            "CMA_diagonal": len(start) > _LARGEST_FULL_DIM,
            "randn": lambda *shape: rng.standard_normal(shape),
            "seed": np.nan,
            "verbose": -9,
            "signals_filename": "",
            "CMA_mirrors": 0,
        }
        # cma needs two variables, so a lone one gets a companion that changes nothing.
        return cma.CMAEvolutionStrategy(np.resize(start, max(len(start), 2)), self.sigma, options)

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 1e-4
