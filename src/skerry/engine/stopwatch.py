"""The time that a run has had, for `budget.seconds`."""

import functools
import time
from typing import Any

from numba.core import event


class _Compiling(event.Listener):
    """Adds up the time for which Numba has compiled, or loaded what it compiled before."""

    def __init__(self) -> None:
        self.seconds, self._depth, self._since = 0.0, 0, 0.0

    def on_start(self, _: Any) -> None:
        self._since = self._since if self._depth else time.monotonic()
        self._depth += 1

    def on_end(self, _: Any) -> None:
        self._depth = max(self._depth - 1, 0)
        self.seconds += 0.0 if self._depth else time.monotonic() - self._since


@functools.cache
def _compiling() -> _Compiling:
    event.register("numba:compiler_lock", listener := _Compiling())
    return listener


class Stopwatch:
    """Compilation does not count, or a process's first run would have less time than the rest."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._compiling = seconds, _compiling()
        self._start = time.monotonic() - self._compiling.seconds

    @property
    def share(self) -> float:
        """Of the time, that which is spent."""
        return (time.monotonic() - self._compiling.seconds - self._start) / self._seconds

    def evaluations_left(self, done: int) -> float:
        """At the pace so far."""
        share = max(self.share, 1e-9)
        return max(done * (1 - share) / share, 0.0)
