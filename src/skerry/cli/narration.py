"""What `run-exp stats` says before its tables: how it read the input, and that it is at work."""

import sys
import textwrap
import threading
import time

from skerry.cli.display import printable

_SECONDS_BETWEEN_LINES = 4.0


class Narrator:
    """A thread names the current stage, since one call into pandas may last many seconds."""

    def __init__(self) -> None:
        self._stage = "Starting"
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> "Narrator":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def working(self, stage: str) -> None:
        self._stage = stage

    def understood(self, title: str, account: dict[str, str]) -> None:
        width = max(map(len, account)) + 4
        lines = [
            textwrap.fill(
                printable(text),
                80,
                initial_indent=f"  {item}".ljust(width),
                subsequent_indent=" " * width,
                break_on_hyphens=False,
            )
            for item, text in account.items()
        ]
        print("\n".join([title, *lines]), flush=True)

    def _tick(self) -> None:
        started = time.monotonic()
        while not self._done.wait(_SECONDS_BETWEEN_LINES):
            elapsed = time.monotonic() - started
            print(f"{printable(self._stage)} ({elapsed:.0f} s)", file=sys.stderr, flush=True)
