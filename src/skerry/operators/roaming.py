"""Optimizers whose members move on from the points that the population holds for them."""

from skerry.base.arrays import Floats, Ints
from skerry.engine.optimizer import Optimizer, Search, State


class RoamingOptimizer(Optimizer[State]):
    """Its `start` must create the trait `position`. A newcomer starts from its own point."""

    def receive(
        self, search: Search, state: State, rows: Ints, points: Floats, values: Floats
    ) -> None:
        super().receive(search, state, rows, points, values)
        search.population.traits["position"][rows] = points

    def whereabouts(self, search: Search, state: State) -> Floats:
        return search.population.traits["position"]
