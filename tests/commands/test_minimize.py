import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, rosen

import skerry

BOX = [(-5, 5)] * 3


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
