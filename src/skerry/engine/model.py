"""An island model: the parts that a config selects, as objects."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from skerry.engine.archipelago import Journal
from skerry.engine.clock import Clock
from skerry.engine.evaluator import Evaluator
from skerry.engine.optimizer import Optimizer
from skerry.engine.problem import Problem
from skerry.engine.stage import Initializer, Stage
from skerry.engine.stream import Stream


@dataclass(frozen=True)
class Budget:
    """Either iterations, or evaluations of all islands together."""

    iterations: int | None = None
    evaluations: int | None = None
    per_island: bool = False
    """Whether `evaluations` was given for each island, and then multiplied by their number."""
    seconds: float | None = None
    """Ends the run sooner, if the others have not."""


@dataclass(frozen=True)
class Model:
    optimizers: tuple[Optimizer[Any], ...]
    """One for each island. Equal optimizers share a population and are stepped in one call."""
    members: int
    initializer: Initializer
    budget: Budget
    stages: tuple[Stage[Any], ...] = ()
    smallest_island: int = 1
    driver: "Driver | None" = None

    @property
    def sizes(self) -> list[int]:
        """The members of each island, shared out as evenly as they can be."""
        share, extra = divmod(self.members, len(self.optimizers))
        return [share + (island < extra) for island in range(len(self.optimizers))]


@dataclass(eq=False)
class Run:
    """One run in progress."""

    model: Model
    evaluator: Evaluator
    stream: Stream
    clock: Clock
    journal: Journal


class Preparation(ABC):
    """Work that depends on the problem alone, so that the runner does it once and stores it."""

    @abstractmethod
    def compute(self, problem: Problem) -> dict[str, Any]:
        """The outcome, as values that JSON can hold."""


class Driver(ABC):
    """Wraps the island loop, as co-evolution does, in place of running it on whole points."""

    @abstractmethod
    def preparation(self) -> Preparation:
        """What must be known of the problem first. Its repr must show all of its settings."""

    @abstractmethod
    def drive(self, run: Run, prepared: dict[str, Any]) -> None:
        """Spend the run's budget, given the outcome of `preparation`."""

    def check(self, model: Model, dim: int) -> None:  # noqa: B027
        """Raise InputError for a model that this cannot drive."""
