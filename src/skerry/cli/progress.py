"""The plan and the progress of a command, on the terminal."""

import contextlib
import textwrap
import time
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from skerry.base.text import counted, listed
from skerry.components.settings import spell
from skerry.planning.plan import Plan
from skerry.running.runner import Observer
from skerry.running.schedule import Schedule
from skerry.running.worker import Batch
from skerry.storage.records import RunRecord

_SECONDS_BETWEEN_LINES = 10


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def _say(text: str, indent: str = "") -> None:
    print(textwrap.fill(text, 80, subsequent_indent=indent, break_on_hyphens=False), flush=True)


class TerminalObserver(Observer):
    """A progress bar on a terminal, and a plain line now and then anywhere else."""

    def __init__(self) -> None:
        self._bar: Progress | None = None
        self._total = self._done = self._failed = 0
        self._work = self._work_done = self._started = self._last_line = 0.0

    def planned(self, plan: Plan, work: Schedule) -> None:
        if plan.protocol:
            _say(f"{plan.protocol}.")
        if plan.options.dry_run:
            for key in plan.cells[0].labels:
                values = dict.fromkeys(spell(cell.labels[key]) for cell in plan.cells)
                _say(f"{key}: {listed(values, 12)}", indent="  ")
        _say(
            f"{counted(len(plan.cells), 'cell')} × {counted(plan.options.runs, 'run')}: "
            f"{work.runs:,} to run, {work.stored:,} already stored."
        )
        if work.outdated:
            print(
                f"Recomputing {counted(work.outdated, 'stored run')}: {work.choice.changes} "
                "changed. reuse=any keeps them."
            )
        if work.runs:
            workers = min(work.workers, len(work.batches)) if work.needs_pool else 1
            _say(
                f"About {work.evaluations:.2g} evaluations: roughly "
                f"{duration(work.seconds / workers)} on {counted(workers, 'worker')}."
            )

    @contextlib.contextmanager
    def running(self, work: Schedule) -> Iterator[None]:
        self._total, self._work = work.runs, work.seconds
        self._started = self._last_line = time.monotonic()
        console = Console(stderr=True)
        with contextlib.ExitStack() as stack:
            if console.is_terminal and work.runs:
                columns = BarColumn(bar_width=28), TextColumn("{task.description}")
                self._bar = stack.enter_context(Progress(*columns, console=console, transient=True))
                self._bar.add_task(self._status(), total=work.seconds)
            yield
        if work.runs:
            _say(
                f"Ran {counted(self._done, 'run')} in {duration(time.monotonic() - self._started)}."
            )

    def finished(self, batch: Batch, records: Sequence[RunRecord]) -> None:
        self._done += len(records)
        self._failed += sum(record.failure is not None for record in records)
        self._work_done += len(records) * batch.seconds_per_run
        if self._bar:
            self._bar.update(
                self._bar.task_ids[0], completed=self._work_done, description=self._status()
            )
        elif time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            _say(self._status())

    def _status(self) -> str:
        """The time left is judged by work done, not by runs, since the long runs come first."""
        status = f"{self._done:,}/{self._total:,} runs"
        if self._failed:
            status += f", {self._failed:,} failed"
        if self._work_done:
            elapsed = time.monotonic() - self._started
            status += f", about {duration(elapsed * (self._work / self._work_done - 1))} left"
        return status
