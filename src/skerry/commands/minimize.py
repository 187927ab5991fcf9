"""`skerry.minimize`: one run on a Python function, in SciPy's manner."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, OptimizeResult

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.commands.scipy_forms import box_of, callback_of, extra_arguments, start_in
from skerry.engine.archipelago import Archipelago
from skerry.engine.loop import solve
from skerry.engine.problem import Problem
from skerry.engine.stage import Initializer, Stage
from skerry.engine.stream import Seed, Stream
from skerry.engine.whole_run import WholeRun
from skerry.planning.arguments import parse_arguments
from skerry.planning.plan import make_plan
from skerry.problems.shield import Shielded

_STOPPED = "stopped"
_EPSILON = np.finfo(float).eps


def minimize(
    fun: Callable[..., Any],
    bounds: Sequence[tuple[float, float]] | Bounds,
    args: Any = (),
    *,
    algo: str = "lshade",
    evaluations: float | None = None,
    seed: Seed = None,
    rng: Seed = None,
    x0: ArrayLike | None = None,
    vectorized: bool = False,
    callback: Callable[..., Any] | None = None,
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
    or raising StopIteration. SciPy's `callback(xk)` and `callback(xk, convergence)` work too.
    `rng` is another name for `seed`.
    `overrides` are further arguments of `run-exp`, such as `island.N=4`.

    The result has `x`, `fun`, `nfev`, `nit`, `success` and `message`.
    """
    if seed is not None and rng is not None:
        raise InputError("seed and rng are two names for one thing. Give only one.")
    lower, upper = box_of(bounds, x0)
    extra = extra_arguments(fun, args)
    budget = [] if evaluations is None else [f"budget.evaluations={evaluations}"]
    arguments = parse_arguments([f"algo={algo}", *budget, *overrides, f"dim={len(lower)}"])
    recipe = make_plan(arguments.words, arguments.config_dirs, multirun=False).cells[0].recipe
    model = recipe.model()
    if isinstance(model.optimizers[0], WholeRun) and (x0 is not None or callback is not None):
        raise InputError(f"algo={algo} does a whole run by itself, so it takes no x0 or callback.")
    if x0 is not None:
        model = replace(model, initializer=_Seeded(model.initializer, start_in(x0, lower, upper)))
    if callback is not None:
        model = replace(model, stages=(*model.stages, _Callback(callback_of(callback))))
    problem = Problem(Shielded(lambda x: fun(x.T, *extra), vectorized), lower, upper)
    for stage in model.stages:
        stage.check_problem(problem)
    with recipe.surroundings():
        outcome = solve(model, problem, Stream(rng if seed is None else seed), confine=True)
    if not np.isfinite(outcome.best):
        status, message = 1, "Every value was NaN or infinite."
    elif _STOPPED in outcome.measures:
        status, message = 2, "The callback stopped the run."
    else:
        status, message = 0, "The run ended normally."
    return OptimizeResult(
        x=outcome.best_x,
        fun=outcome.best,
        nfev=outcome.evaluations,
        nit=outcome.iterations,
        success=not status,
        status=status,
        message=message,
    )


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
        values = np.concatenate([colony.search.population.f for colony in archipelago.colonies])
        with np.errstate(all="ignore"):
            spread = values.std() / (abs(values.mean()) + _EPSILON)
        # As in SciPy: above 1, differential_evolution would stop at its default tolerance.
        so_far.convergence = 0.01 / (spread + _EPSILON) if np.isfinite(spread) else 0.0
        try:
            stop = self.callback(so_far)
        except StopIteration:
            stop = True
        if stop:
            clock.stopped, archipelago.journal.measures[_STOPPED] = True, 1
