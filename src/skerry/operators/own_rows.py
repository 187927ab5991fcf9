"""Evaluation inside `Search.iterate`, for batches that are not one point for each member."""

from typing import Any, cast

from numba.extending import overload

from skerry.base.arrays import Floats, Ints
from skerry.engine.ledger import Gate, evaluate
from skerry.engine.optimizer import Evaluate


def evaluate_for(gate: Gate, points: Floats, rows: Ints) -> Floats:
    """As `ledger.evaluate`. Co-evolution completes each point as it would its member in `rows`."""
    return cast(Evaluate, gate)(points, rows)


@overload(evaluate_for, strict=False)
def _evaluate_for_in_kernel(gate: Any, points: Any, rows: Any) -> Any:
    return lambda gate, points, rows: evaluate(gate, points)
