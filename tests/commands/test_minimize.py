import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, rosen
from scipy.stats import kstest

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


@pytest.mark.parametrize("init", ["random", "sobol"])
@pytest.mark.parametrize(
    "make", [np.random.RandomState, lambda seed: np.random.Generator(np.random.MT19937(seed))]
)
def test_any_of_numpys_generators_gives_uniform_points(make, init):
    seen = []
    skerry.minimize(
        lambda x: seen.append(x) or 0, [(0, 1)] * 2, algo="random_search", evaluations=600,
        rng=make(1), overrides=[f"init={init}"],
    )  # fmt: skip
    assert np.min(seen) > 1e-6 and kstest(np.ravel(seen), "uniform").pvalue > 1e-3


def test_args_as_a_list_fit_the_function():
    def value(fun, args):
        return skerry.minimize(fun, BOX, args, evaluations=9).fun

    assert value(lambda x, a, b: a - b, [5, 2]) == value(lambda x, both: sum(both), [1, 2]) == 3


def test_each_of_scipys_callbacks_and_its_verdict_on_a_stop():
    seen = []
    for callback in (
        lambda xk: seen.append(np.sum(xk**2)) or True,
        lambda x: seen.append(x.fun) or True,
        lambda x, convergence: seen.append(x @ x) or 0 < convergence < 1,
        lambda *, intermediate_result: seen.append(intermediate_result.fun) or True,
    ):
        result = skerry.minimize(lambda x: x @ x, BOX, seed=1, callback=callback)
        assert (result.success, result.nit) == (False, 1) and "callback" in result.message
    assert seen == pytest.approx([result.fun] * 4)


def test_x0_gives_scalar_bounds_their_size_and_may_be_a_rounding_error_outside():
    result = skerry.minimize(lambda x: -x.sum(), Bounds(0, 0.3), x0=[0.1 + 0.2] * 3, evaluations=9)
    assert result.x.tolist() == [0.3] * 3
    with pytest.raises(ValueError, match=r"x0\[1\] is 5.001, outside its bounds"):
        skerry.minimize(rosen, BOX, x0=[0, 5.001, 0])
