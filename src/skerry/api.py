"""The command line's work, from Python."""

import shlex
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from skerry.components import instantiate
from skerry.engine.problem import Problem
from skerry.errors import InputError
from skerry.planning.arguments import parse_arguments
from skerry.planning.plan import make_plan
from skerry.running.runner import Observer
from skerry.settings import spell
from skerry.workflow import run_plan


def run(overrides: Sequence[str] | str = ()) -> pd.DataFrame:
    """Do what `run-exp -m` does with these arguments, quietly, and return runs.csv.

    Failed runs have the status `failed`, and raise a warning. With `dry_run=true` the result
    has one row for each cell.

    >>> run(["algo=de", "dim=5,10"])  # doctest: +SKIP
    """
    words = shlex.split(overrides) if isinstance(overrides, str) else [*map(str, overrides)]
    arguments = parse_arguments(words)
    plan = make_plan(arguments.words, arguments.config_dirs)
    results = run_plan(plan, Observer())
    if results is None:
        return pd.DataFrame(cell.labels for cell in plan.cells)
    if results.failed:
        warnings.warn("\n".join(results.report.content.warnings), RuntimeWarning, stacklevel=2)
    return results.runs


def benchmark(name: str, dim: int = 10, *, seed: int = 0, **settings: Any) -> Problem:
    """One benchmark function, such as `cec2014/f9`. One of fixed dimension ignores `dim`.

    `settings` are the `benchmark.*` keys, such as `shift=0.1`. `seed` seeds any noise.
    """
    words = [
        f"benchmark.{key}={spell(np.asarray(value).tolist())}" for key, value in settings.items()
    ]
    cells = make_plan([f"benchmark={name}", f"dim={dim}", "algo=random_search", *words]).cells
    if len(cells) > 1:
        raise InputError(
            f"{name} is several functions. Name one, such as {cells[0].function.name}."
        )
    recipe = cells[0].recipe
    return instantiate(recipe.benchmark).build(recipe.dim, np.random.default_rng(seed))
