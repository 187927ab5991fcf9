"""Whole commands, timed from outside."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HEADLINE = "algo=sim_etfss island.N=5 island.P=0.2"


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    """The peak memory of the largest process."""


def command(words: str, **environment: str) -> Usage:
    """Run `run-exp` in an empty folder."""
    program = Path(sys.executable).with_name("run-exp")
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        process = subprocess.Popen(
            [program, *words.split()],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            env=os.environ | environment,
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        if status:
            raise RuntimeError(f"run-exp {words} failed")
        return Usage(
            time.perf_counter() - started,
            usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
        )


def start_up() -> None:
    """Seconds for a whole command, report included (the best of 5, but for the first run)"""
    with tempfile.TemporaryDirectory() as cache:
        first = command(HEADLINE, NUMBA_CACHE_DIR=cache, MPLCONFIGDIR=cache)
    print(f"{'first run, with compilation':34}{first.seconds:6.2f}")
    for label, words in (
        ("warm run", HEADLINE),
        ("--help", "--help"),
        ("planning Table 4's 3,920 cells", "experiment=sim_etfss/table4 dry_run=true"),
    ):
        print(f"{label:34}{min(command(words).seconds for _ in range(5)):6.2f}", flush=True)


def two_workers() -> None:
    """One worker against two, on 600 runs at D = 100"""
    words = "benchmark=rastrigin dim=100 runs=600"
    one, two = (command(f"{words} jobs={jobs}").seconds for jobs in (1, 2))
    print(
        f"One {one:.1f} s, two {two:.1f} s: {one / two:.2f} times as fast, start-up and "
        "report included."
    )
