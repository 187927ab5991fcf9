"""The evaluator's records, and the compiled code that keeps them.

They are one flat array, because each further argument makes a kernel dearer to call.
"""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba.extending import overload

from skerry.base.arrays import Floats
from skerry.kernels.bits import as_bits
from skerry.kernels.jit import kernel
from skerry.kernels.pointers import call_objective

MAX_EVALUATIONS = 10**13
TRACE_POINTS_PER_DECADE = 32
# Five single entries, then the trace in pairs of (evaluations, best), and then the best point.
BEST, NONFINITE, COUNT, _SIGN, _ADDRESS, TRACE = range(6)
POINT = TRACE + 2 * (round(math.log10(MAX_EVALUATIONS)) * TRACE_POINTS_PER_DECADE + 1)

Gate = Floats | Callable[[Floats], Floats]
"""A ledger in compiled code, and the evaluator in Python."""


def open_ledger(dim: int, sign: float, address: int) -> Floats:
    ledger = np.zeros(POINT + dim)
    ledger[BEST], ledger[_SIGN], ledger[POINT:] = np.inf, sign, np.nan
    ledger.view(np.uint64)[_ADDRESS] = address
    return ledger


@kernel
def enter_values(ledger: Floats, values: Floats) -> int:
    """Clean `values` in place, update the records, and return the new best row or -1."""
    winner, best, sign = -1, ledger[BEST], ledger[_SIGN]
    nonfinite = better = 0
    for i in range(len(values)):
        finite = abs(values[i]) < np.inf
        values[i] = sign * values[i] if finite else np.inf
        nonfinite += not finite
        better += values[i] < best
    for i in range(len(values) if better else 0):
        if values[i] < best:
            winner, best, spent = i, values[i], ledger[COUNT] + i + 1
            step = TRACE + 2 * int(math.log10(spent) * TRACE_POINTS_PER_DECADE)
            ledger[step], ledger[step + 1] = spent, sign * best
    ledger[BEST] = best
    ledger[NONFINITE] += nonfinite
    ledger[COUNT] += len(values)
    return winner


@kernel
def enter(ledger: Floats, points: Floats, values: Floats) -> None:
    """As `enter_values`, and keep the best point too."""
    winner = enter_values(ledger, values)
    if winner >= 0:
        for d in range(points.shape[1]):
            ledger[POINT + d] = points[winner, d]


@kernel
def evaluate_compiled(ledger: Floats, points: Floats) -> Floats:
    """Evaluate and enter a batch that fits the budget. The ledger must have an address."""
    values = call_objective(as_bits(ledger[_ADDRESS]), points)
    enter(ledger, points, values)
    return values


def evaluate(gate: Gate, points: Floats) -> Floats:
    """The values of a batch, inside a kernel that `Search.iterate` runs."""
    # As Python, the gate is always the evaluator. Compiled code takes the overload below.
    return cast("Callable[[Floats], Floats]", gate)(points)


@overload(evaluate, strict=False)
def _evaluate_in_kernel(gate: Any, points: Any) -> Any:
    return lambda gate, points: evaluate_compiled(gate, points)
