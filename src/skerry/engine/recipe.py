"""A cell's settings as plain values, which can be hashed, stored and sent to a worker."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from skerry.components.nodes import Node, code_in, instantiate, surroundings
from skerry.engine.model import Budget, Model


@dataclass(frozen=True)
class Recipe:
    """Everything that changes a run's result, and nothing else. Nodes are normalised."""

    optimizers: tuple[Node, ...]
    """One for all islands, or one for each."""
    islands: int
    members: int
    initializer: Node
    budget: dict[str, float]
    dim: int
    benchmark: Node | None = None
    stages: tuple[Node, ...] = ()
    smallest_island: int = 1
    driver: Node | None = None

    def foreign_code(self) -> list[str]:
        """The names of the code in it that is not skerry's, the benchmark's first."""
        names = code_in([self.benchmark, vars(self)])
        return [name for name in names if not name.startswith("skerry.")]

    @contextlib.contextmanager
    def surroundings(self) -> Iterator[None]:
        """What must be in force while the user's files in it are running."""
        with contextlib.ExitStack() as stack:
            for name in self.foreign_code():
                stack.enter_context(surroundings(name))
            yield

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
