"""What a worker does around a run that has code of the user's in it."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from skerry.base.errors import InputError
from skerry.components.inputs import digest_of_files
from skerry.components.user_code import is_file_target, split_target
from skerry.components.workspace import forget_all, workspace_of
from skerry.engine.outcome import Outcome
from skerry.engine.problem import Problem
from skerry.engine.recipe import Recipe
from skerry.problems.user_function import UserFunction
from skerry.running.generators import seeded

# Threads and batches of another size may sum in another order.
_ROUNDING = 1e-9
_confirmed: dict[str, set[str]] = {}


def hold_to(files: tuple[str, ...], digest: str, command: str) -> None:
    """Make sure that the code about to run is what its command planned with."""
    if command not in _confirmed:
        forget_all()  # a cluster's worker outlives commands, and edits of data between them
        _confirmed.clear()
    if digest not in _confirmed.setdefault(command, set()):
        if digest_of_files(map(Path, files)) != digest:
            raise InputError("Your file was edited after this command started. Repeat the command.")
        _confirmed[command].add(digest)


@contextlib.contextmanager
def accommodated(recipe: Recipe, seed: np.ndarray) -> Iterator[None]:
    """With the user's files in force, and every global generator seeded."""
    with recipe.surroundings(), seeded(seed):
        yield


def inputs_of(recipe: Recipe) -> dict[str, str]:
    """The digest of each file that the user's code has read in this process."""
    files = [split_target(name)[0] for name in recipe.foreign_code() if is_file_target(name)]
    return {name: digest for file in files for name, digest in workspace_of(file).data().items()}


def noise_in(problem: Problem, outcome: Outcome) -> dict[str, float]:
    """Evaluate the best point again. If its value differs, a measure says how."""
    point, seed = outcome.best_x[np.newaxis], np.ones(1, np.uint32)
    with seeded(seed):
        again = float(problem.objective(point)[0])
    if math.isclose(again, outcome.best, rel_tol=_ROUNDING):
        return {}
    with seeded(seed):
        repeats = math.isclose(problem.objective(point)[0], again, rel_tol=_ROUNDING)
    if repeats:
        with seeded(seed + 1):
            if math.isclose(problem.objective(point)[0], again, rel_tol=_ROUNDING):
                return {}
    return {"best_again": again} | ({} if repeats else {"unrepeatable": 1})


def raise_what_was_forgiven(benchmark: UserFunction, problem: Problem) -> None:
    """After a run in which the objective never gave a value, its exception says more than that."""
    if benchmark.on_error == "worst" or problem.constrained:
        strict = replace(benchmark.shielded(), constraints=(), forgiving=False)
        strict(problem.sample(1, np.random.default_rng(0)))
