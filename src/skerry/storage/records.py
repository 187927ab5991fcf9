"""What a worker hands to the store."""

import math
from dataclasses import dataclass, field

Key = tuple[str, str, int]
"""A cell's identity, fingerprint and base seed."""


@dataclass(frozen=True)
class RunRecord:
    """A finished or failed run, as the store keeps it."""

    key: Key
    run: int
    seconds: float
    failure: str | None = None
    best: float = math.nan
    error: float = math.nan
    evaluations: int = 0
    iterations: int = 0
    measures: dict[str, float] = field(default_factory=dict)
    best_x: bytes = b""
    """Little-endian float64, as is `trace`, whose rows are (evaluations, best)."""
    trace: bytes = b""
    records: bytes = b""
    """A NumPy .npz archive of plain arrays."""
    inputs: dict[str, str] = field(default_factory=dict)
    """The digest of each file that the user's code was seen to read."""
