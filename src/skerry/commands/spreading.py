"""`workers` for `skerry.minimize`. joblib carries lambdas and notebooks' functions by value."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import joblib
import numpy as np

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.engine.problem import Objective
from skerry.problems.shield import Shielded

Map = Callable[[Any, Any], Iterable[Any]]
Workers = int | Map
# Enough to even out unequal costs, and few enough to hide the cost of sending.
_PIECES_PER_WORKER = 16


@dataclass(frozen=True)
class _Spread:
    shielded: Shielded
    workers: int
    map: Map

    def __call__(self, points: Floats) -> Floats:
        most = self.workers * (1 if self.shielded.batch else _PIECES_PER_WORKER)
        pieces = np.array_split(points, max(1, min(len(points), most)))
        return np.concatenate(list(self.map(self.shielded, pieces)))


@contextlib.contextmanager
def spread(shielded: Shielded, workers: Workers) -> Iterator[Objective]:
    if callable(workers):
        yield _Spread(shielded, joblib.cpu_count(), workers)
    elif not isinstance(workers, Integral) or workers == 0 or workers < -1:
        raise InputError(f"workers={workers!r} is not valid. Give 1 or more, or -1 for every core.")
    elif workers == 1:
        yield shielded
    else:
        # Mapped arrays would be read-only in the workers.
        with joblib.Parallel(int(workers), batch_size=1, max_nbytes=None) as parallel:
            yield _Spread(
                shielded,
                joblib.effective_n_jobs(int(workers)),
                lambda function, pieces: parallel(map(joblib.delayed(function), pieces)),
            )
