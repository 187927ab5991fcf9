"""The cost of the benchmark functions."""

import importlib.util
import multiprocessing
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import minionpy
import numpy as np
import pygmo

import skerry
from benchmarks.timing import Ours, race
from skerry.planning.plan import make_plan
from skerry.problems.cec.cec2014 import Cec2014
from skerry.problems.cec.cec2017 import Cec2017
from skerry.problems.cec.cec2022 import Cec2022
from skerry.problems.cec.suite import CecSuite

BATCH = 100
Peer = Callable[[np.ndarray], Sequence[Any]]


def classic_suite() -> None:
    """A SIM-ETFSS run at D = 100 on each function, relative to the sphere"""
    names = [cell.function.name for cell in make_plan(["benchmark=classic"]).cells]
    timings = race(*(Ours(f"benchmark={name} dim=100") for name in names))
    for position, (name, timing) in enumerate(zip(names, timings, strict=True), 1):
        print(
            f"{name:>15} {timing.seconds / timings[0].seconds:3.1f}",
            end="" if position % 4 else "\n",
        )
    print(f"The sphere takes {timings[0].seconds * 1e3:.0f} ms.")


def _compare(name: str, dim: int, peer: Peer, batch: int = BATCH) -> tuple[float, float]:
    """Our nanoseconds per evaluation, and the ratio of the peer's to them."""
    problem = skerry.benchmark(name, dim)
    points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (BATCH, problem.dim))
    batches = np.split(points, BATCH // batch)

    def contestant(function: Peer) -> Callable[[int], float]:
        return lambda _: float(np.ravel([function(each) for each in batches][-1][0])[0])

    ours, theirs = race(contestant(problem), contestant(peer), repeats=15)
    if abs(ours.result / theirs.result - 1) > 1e-9:
        raise AssertionError(f"{name} is {ours.result}, and the peer's is {theirs.result}")
    return ours.seconds * 1e9 / BATCH, theirs.seconds / ours.seconds


def _compare_suite(suite: type[CecSuite]) -> None:
    official = getattr(minionpy, f"CEC{suite.year}Functions")
    for dim in suite.dimensions:
        for batch in (BATCH, 4, 1):
            costs, ratios = np.transpose(
                [
                    _compare(f"cec{suite.year}/f{n}", dim, official(n, dim), batch)
                    for n in suite.functions
                ]
            )
            print(
                f"cec{suite.year}{dim:8}{batch:7}{np.median(costs):8.0f}"
                f"{ratios.min():8.1f}{np.median(ratios):8.1f}{ratios.max():8.1f}",
                flush=True,
            )


def cec_suites() -> None:
    """Median ns per evaluation from Python, and ratios to minionpy's or cec2013lsgo's C++"""
    print(f"{'D':>15}{'batch':>7}{'ns':>8}{'least':>8}{'median':>8}{'most':>8}", flush=True)
    for suite in (Cec2014, Cec2017, Cec2022):
        # In one process, minionpy's suites would read each other's cached data.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            process.submit(_compare_suite, suite).result()
    ratios = [_compare(f"cec2014/f{n}", 50, _pygmo_cec2014(n))[1] for n in range(1, 31)]
    print(
        f"cec2014 at D = 50 against pygmo: ratios from {min(ratios):.1f} to {max(ratios):.1f}, "
        f"median {np.median(ratios):.1f}"
    )
    if importlib.util.find_spec("cec2013lsgo") is None:
        print("LSGO is skipped: cec2013lsgo, which needs a C++ compiler, is not installed.")
        return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from cec2013lsgo.cec2013 import Benchmark

    official = Benchmark()
    for number in (1, 4, 8, 15):
        function = official.get_function(number)
        cost, ratio = _compare(f"lsgo/f{number}", 1000, lambda xs, f=function: [f(x) for x in xs])
        print(f"{f'lsgo/f{number}':11}{1000:4}{BATCH:7}{cost:8.0f}{ratio:16.1f}", flush=True)


def _pygmo_cec2014(number: int) -> Peer:
    problem = pygmo.problem(pygmo.cec2014(number, 50))
    return lambda points: [problem.fitness(x) for x in points]
