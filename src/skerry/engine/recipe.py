"""A cell's settings as plain values, which can be hashed, stored and sent to a worker."""

from dataclasses import dataclass

from skerry.components.nodes import Node, instantiate
from skerry.engine.model import Budget, Model


@dataclass(frozen=True)
class Recipe:
    """Everything that changes a run's result, and nothing else. Nodes are normalised."""

    optimizers: tuple[Node, ...]
    """One for all islands, or one for each."""
    islands: int
    members: int
    initializer: Node
    budget: dict[str, int | bool]
    dim: int
    benchmark: Node | None = None
    stages: tuple[Node, ...] = ()
    smallest_island: int = 1
    driver: Node | None = None

    def model(self, recorders: tuple[Node, ...] = ()) -> Model:
        optimizers = instantiate(self.optimizers)
        return Model(
            optimizers=optimizers * (self.islands // len(optimizers)),
            members=self.members,
            initializer=instantiate(self.initializer),
            budget=Budget(**self.budget),  # type: ignore[arg-type]
            stages=instantiate(self.stages + recorders),
            smallest_island=self.smallest_island,
            driver=instantiate(self.driver),
        )
