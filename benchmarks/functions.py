"""The cost of the benchmark functions."""

import importlib.util
import warnings
from collections.abc import Callable

import minionpy
import numpy as np
import pygmo

import skerry
from benchmarks.timing import Ours, race
from skerry.planning.plan import make_plan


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


def _compare(name: str, dim: int, peer: Callable[[np.ndarray], object]) -> float:
    problem = skerry.benchmark(name, dim)
    points = np.random.default_rng(0).uniform(problem.lower, problem.upper, (100, problem.dim))
    ours, theirs = race(
        lambda _: problem(points)[0], lambda _: np.ravel(peer(points))[0], repeats=40
    )
    if abs(ours.result / theirs.result - 1) > 1e-9:
        raise AssertionError(f"{name} is {ours.result}, and the peer's is {theirs.result}")
    ratio = theirs.seconds / ours.seconds
    if not name.startswith("cec2014") or name.endswith(("/f1", "/f9", "/f17", "/f23")):
        print(
            f"{name:14}{ours.seconds * 1e4:8.2f}{theirs.seconds * 1e4:8.2f}{ratio:7.1f}", flush=True
        )
    return ratio


def cec_suites() -> None:
    """Microseconds per evaluation in batches of 100, against the C++ called from Python"""
    print(f"{'':14}{'ours':>8}{'C++':>8}{'ratio':>7}")
    ratios = [_compare(f"cec2014/f{n}", 50, _faster_cec2014(n)) for n in range(1, 31)]
    print(
        f"All 30 at D = 50: ratios from {min(ratios):.1f} to {max(ratios):.1f}, median "
        f"{np.median(ratios):.1f}"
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
        _compare(f"lsgo/f{number}", 1000, lambda points, f=function: [f(x) for x in points])


def _faster_cec2014(number: int) -> Callable[[np.ndarray], object]:
    """Whichever wrapper of the C++ is faster on this function."""
    batch, single = minionpy.CEC2014Functions(number, 50), pygmo.problem(pygmo.cec2014(number, 50))
    wrappers = [batch, lambda points: [single.fitness(x) for x in points]]
    points = np.random.default_rng(0).uniform(-100, 100, (100, 50))
    timings = race(*(lambda _, each=each: len(each(points)) for each in wrappers))
    return wrappers[int(timings[1].seconds < timings[0].seconds)]
