import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, rosen

import skerry
from skerry.planning.plan import make_plan

BOX = [(-5, 5)] * 3
OWN = ["benchmark=own.py:cost", "algo=de", "budget.evaluations=3000", "runs=2", "jobs=1", "out=o"]


def test_minimize_follows_scipy_and_writes_nothing(folder):
    calls = []
    result = skerry.minimize(
        lambda x, a: calls.append(1) or rosen(x) + a, BOX, args=(2,), evaluations=2e4, seed=1
    )
    assert isinstance(result, OptimizeResult) and result.success
    assert result.nfev == len(calls) == 20_000
    assert result.fun == pytest.approx(2) and result.x == pytest.approx(np.ones(3), abs=1e-4)
    assert not list(folder.iterdir())


def test_vectorized_takes_points_as_columns():
    one, many = (
        skerry.minimize(rosen, Bounds([-5] * 3, [5] * 3), evaluations=500, seed=1, vectorized=flag)
        for flag in (False, True)
    )
    assert one.fun == many.fun


def test_x0_callback_and_overrides():
    result = skerry.minimize(
        rosen,
        BOX,
        algo="de",
        x0=[1, 1, 1],
        callback=lambda so_far: so_far.nit == 3,
        overrides=["island.N=2", "migration=ring"],
    )
    assert (result.fun, result.nit, result.nfev) == (0, 3, 800)


def test_an_objective_cannot_damage_the_population():
    def vandal(x):
        value = rosen(x)
        x[:] = 1e9
        return value

    assert (
        skerry.minimize(vandal, BOX, evaluations=900, seed=1).fun
        == skerry.minimize(rosen, BOX, evaluations=900, seed=1).fun
    )


def test_bad_arguments_and_results():
    for bounds in ([], [(1, 0)], [(0, None)], (-5, 5)):
        with pytest.raises(ValueError, match="bounds"):
            skerry.minimize(rosen, bounds)
    for returned in (None, "1", [1, 2], 1j):
        with pytest.raises(TypeError, match="one real number"):
            skerry.minimize(lambda x, returned=returned: returned, BOX)
    with pytest.raises(ZeroDivisionError):
        skerry.minimize(lambda x: 1 / 0, BOX)
    assert not skerry.minimize(lambda x: np.nan, BOX, evaluations=200).success


@pytest.mark.usefixtures("no_figures")
def test_an_own_objective_that_is_maximised_with_holes_and_uneven_bounds(cli, folder):
    (folder / "own.py").write_text(
        "def cost(x):\n    assert 0 <= x[0] <= 1 and 10 <= x[1] <= 20\n"
        "    return float('inf') if x[0] < 0.3 else x[1] - (x[0] - 0.5) ** 2\n"
    )
    done = cli(*OWN, "benchmark.lower=[0,10]", "benchmark.upper=[1,20]", "benchmark.maximize=true")
    assert (
        done.code == 0
        and "NaN or infinite in" in done.text
        and "x = [0.5" in done.text.replace("0.49999", "0.5")
    )
    saved = np.genfromtxt("o/tables/best_points.csv", delimiter=",", names=True)
    assert [saved[name] for name in ("best", "x1", "x2")] == pytest.approx([20, 0.5, 20], abs=1e-3)


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("def cost(x):\n    return (\n", "own.py, line 2"),
        ("import nowhere\n", "own.py, line 1: import nowhere"),
        ("def cots(x): return 0\n", "Did you mean cots?"),
        ("def cost(x, y): return 0\n", "function of one point"),
        ("def cost(x): return 0\n", "needs bounds"),
    ],
)
def test_a_bad_objective_is_refused_before_any_run(folder, source, says):
    (folder / "own.py").write_text(source)
    with pytest.raises(skerry.InputError, match=says):
        make_plan(OWN)
