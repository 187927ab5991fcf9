"""Lifts an optimizer written for one population onto islands."""

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from skerry.base.arrays import Floats, Ints
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.sides import clip_rows


class IslandView:
    """One island, for one iteration. Change `x`, `f` and `traits` in place, or assign new arrays.

    Under soft migration the number of members differs from one iteration to the next.
    """

    def __init__(self, search: Search, rows: Ints, memory: dict[str, Any]) -> None:
        population = search.population
        self.x: Floats = population.x[rows]
        """The members' points, of shape (members, dim)."""
        self.f: Floats = population.f[rows]
        """Their values. Lower is better, and a NaN has become infinity."""
        self.traits: dict[str, NDArray[Any]] = {
            name: each[rows] for name, each in population.traits.items()
        }
        """Your arrays with a row per member, such as velocities. They move with it."""
        self.memory = memory
        """Anything else that this island should remember between iterations."""
        self.lower, self.upper = search.lower.copy(), search.upper.copy()
        self.rng = search.stream.rng
        self.iteration = search.clock.iteration
        self.progress = search.clock.progress
        """From 0 at the start of the budget to 1 at its end."""
        self._search, self._rows = search, rows

    def evaluate(self, points: ArrayLike) -> Any:
        """The values of points of shape (n, dim), or the value of one point.

        The points are clipped to the box, in place. The run ends here when the budget does.
        """
        batch = np.array(points, dtype=np.float64, order="C", ndmin=2)
        if batch.shape[1:] != self.lower.shape:
            raise ValueError(f"evaluate needs shape (n, {len(self.lower)}), and got {batch.shape}.")
        clip_rows(batch, self._search.lower, self._search.upper)
        if isinstance(points, np.ndarray) and points.flags.writeable and points.dtype.kind == "f":
            points[...] = batch.reshape(points.shape)
        rows = self._rows if len(batch) == len(self._rows) else np.resize(self._rows, len(batch))
        values = self._search.evaluate(batch, rows) if len(batch) else np.empty(0)
        return values[0] if np.ndim(points) == 1 else values


class SimpleOptimizer(Optimizer[list[dict[str, Any]]]):
    """Write `iterate` for one population, and get islands, migration and exact budgets."""

    @abstractmethod
    def iterate(self, island: IslandView) -> None:
        """Advance one island by one iteration, and leave `island.f` the values of `island.x`."""

    def start(self, search: Search) -> list[dict[str, Any]]:
        return [{} for _ in range(search.population.island_count)]

    def step(self, search: Search, state: list[dict[str, Any]]) -> None:
        population = search.population
        # All views are taken first, so that no island sees a trait that another has just created.
        views = [
            IslandView(search, population.rows_of(k), memory) for k, memory in enumerate(state)
        ]
        for k, island in enumerate(views):
            rows = population.rows_of(k)
            self.iterate(island)
            if (
                np.shape(island.x) != (len(rows), len(search.lower))
                or np.shape(island.f) != rows.shape
            ):
                raise ValueError(
                    f"{type(self).__name__}.iterate left x with shape {np.shape(island.x)} and f "
                    f"with {np.shape(island.f)}. Keep the island's {len(rows)} members."
                )
            x = np.array(island.x, dtype=np.float64, order="C")
            clip_rows(x, search.lower, search.upper)
            population.x[rows], population.f[rows] = x, island.f
            for name, values in island.traits.items():
                if name not in population.traits:
                    population.traits[name] = np.zeros(
                        (len(population), *values.shape[1:]), values.dtype
                    )
                population.traits[name][rows] = values

    def seconds_per_evaluation(self, dim: int, members: int) -> float:
        return 2e-8 * dim + 1e-4 / members
