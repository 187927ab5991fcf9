"""`skerry.minimize`: one run on a Python function, in SciPy's manner."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.engine.archipelago import Archipelago
from skerry.engine.loop import solve
from skerry.engine.problem import Problem
from skerry.engine.stage import Initializer, Stage
from skerry.engine.stream import Stream
from skerry.engine.whole_run import WholeRun
from skerry.planning.arguments import parse_arguments
from skerry.planning.plan import make_plan
from skerry.problems.shield import Shielded


def minimize(
    fun: Callable[..., Any],
    bounds: Sequence[tuple[float, float]] | Bounds,
    args: Any = (),
    *,
    algo: str = "lshade",
    evaluations: float | None = None,
    seed: int | np.random.Generator | None = None,
    x0: ArrayLike | None = None,
    vectorized: bool = False,
    callback: Callable[[OptimizeResult], Any] | None = None,
    overrides: Sequence[str] = (),
) -> OptimizeResult:
    """Minimise `fun(x, *args)` in a box. Nothing is stored, and exceptions pass through.

    >>> minimize(lambda x: (x**2).sum(), [(-5, 5)] * 3, evaluations=5000, seed=1).fun < 1e-8
    True

    `bounds` is a (low, high) pair for each variable, or a `scipy.optimize.Bounds`.
    `evaluations` is exact; by default the preset's budget applies, 10,000·D for L-SHADE.
    `x0` becomes one of the first members.
    With `vectorized`, `fun` takes shape (dim, n) and returns n values, as in SciPy.
    `callback` gets the result so far after each iteration, and stops the run by returning True
    or raising StopIteration.
    `overrides` are further arguments of `run-exp`, such as `island.N=4`.

    The result has `x`, `fun`, `nfev`, `nit`, `success` and `message`.
    """
    lower, upper = _box(bounds)
    extra = args if isinstance(args, tuple) else (args,)
    budget = [] if evaluations is None else [f"budget.evaluations={evaluations}"]
    arguments = parse_arguments([f"algo={algo}", *budget, *overrides, f"dim={len(lower)}"])
    recipe = make_plan(arguments.words, arguments.config_dirs, multirun=False).cells[0].recipe
    model = recipe.model()
    if isinstance(model.optimizers[0], WholeRun) and (x0 is not None or callback is not None):
        raise InputError(f"algo={algo} does a whole run by itself, so it takes no x0 or callback.")
    if x0 is not None:
        model = replace(model, initializer=_Seeded(model.initializer, _start(x0, lower, upper)))
    if callback is not None:
        model = replace(model, stages=(*model.stages, _Callback(callback)))
    problem = Problem(Shielded(lambda x: fun(x.T, *extra), vectorized), lower, upper)
    for stage in model.stages:
        stage.check_problem(problem)
    with recipe.surroundings():
        outcome = solve(model, problem, Stream(seed), confine=True)
    success = bool(np.isfinite(outcome.best))
    return OptimizeResult(
        x=outcome.best_x,
        fun=outcome.best,
        nfev=outcome.evaluations,
        nit=outcome.iterations,
        success=success,
        status=0 if success else 1,
        message="The run ended normally." if success else "Every value was NaN or infinite.",
    )


def _box(bounds: Any) -> tuple[Floats, Floats]:
    pairs = np.column_stack([bounds.lb, bounds.ub]) if isinstance(bounds, Bounds) else bounds
    try:
        box = np.array(pairs, dtype=float)
    except (TypeError, ValueError):
        box = np.empty(0)
    if box.ndim != 2 or box.shape[1] != 2 or not len(box):
        raise InputError(
            f"bounds={bounds!r:.60} is not valid. Give a (low, high) pair for each variable."
        )
    for d, (low, high) in enumerate(box):
        if not -np.inf < low <= high < np.inf:
            raise InputError(
                f"bounds[{d}] is ({low:g}, {high:g}). Give finite numbers, the lower first."
            )
    return box[:, 0].copy(), box[:, 1].copy()


def _start(x0: ArrayLike, lower: Floats, upper: Floats) -> Floats:
    point = np.array(x0, dtype=float, ndmin=1)
    if point.shape != lower.shape or not ((lower <= point) & (point <= upper)).all():
        raise InputError(
            f"x0={x0!r:.60} is not valid. Give {len(lower)} numbers within the bounds."
        )
    return point


@dataclass(frozen=True, eq=False)
class _Seeded(Initializer):
    initializer: Initializer
    x0: Floats

    def sample(self, count: int, lower: Floats, upper: Floats, rng: np.random.Generator) -> Floats:
        return self.initializer.sample(count, lower, upper, rng)

    def populate(
        self, sizes: Sequence[int], lower: Floats, upper: Floats, rng: np.random.Generator
    ) -> list[Floats]:
        islands = self.initializer.populate(sizes, lower, upper, rng)
        islands[0][0] = self.x0
        return islands


@dataclass(frozen=True, eq=False)
class _Callback(Stage[None]):
    callback: Callable[[OptimizeResult], Any]

    def apply(self, archipelago: Archipelago, state: None) -> None:
        evaluator, clock = archipelago.evaluator, archipelago.clock
        so_far = OptimizeResult(
            x=evaluator.best_x.copy(),
            fun=evaluator.best,
            nfev=evaluator.count,
            nit=clock.iteration + 1,
        )
        try:
            clock.stopped |= bool(self.callback(so_far))
        except StopIteration:
            clock.stopped = True
