"""What is sent to a worker."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from skerry.base.arrays import Floats
from skerry.components.nodes import Node, code_in
from skerry.engine.recipe import Recipe
from skerry.storage.records import Key


class Piece(NamedTuple):
    """Some of the points of one run."""

    numbers: list[int]
    """Each one's place among the run's evaluations."""
    points: Floats
    seed: int
    """The run's, for noise."""


@dataclass(frozen=True, eq=False)
class Batch:
    """Some runs of one cell."""

    key: Key
    runs: tuple[int, ...]
    recipe: Recipe
    recorders: tuple[Node, ...] = ()
    seconds_per_run: float = 0.0
    """An estimate, as is `evaluations_per_run`."""
    evaluations_per_run: float = 1.0
    user_files: tuple[str, ...] = ()
    user_digest: str = ""
    data_files: tuple[str, ...] = ()
    """Further files that the user's code is known to read."""
    prepared: dict[str, Any] | None = None
    pulse: str = ""
    """The folder in which this command hears of progress. No other command has the same."""
    journals: str = ""
    """The folder that keeps the costly evaluations of unfinished runs."""
    workers: int = 1
    """The processes that share the evaluations of one run."""
    scheduler: tuple[str, float] | None = None
    """If those are Dask's: its address, and how long to wait for a worker."""
    piece: Piece | None = None
    """What one of those processes is to evaluate, in place of doing the runs."""

    @property
    def has_own_objective(self) -> bool:
        return not all(name.startswith("skerry.") for name in code_in(self.recipe.benchmark))
