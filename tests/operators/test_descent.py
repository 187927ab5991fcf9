import numpy as np
import pytest
from harness import sphere
from scipy.optimize import rosen

from skerry.operators.descent import CoordinateSearch, quasi_newton


@pytest.mark.parametrize("central", [False, True])
def test_quasi_newton_finds_minima_inside_and_on_the_bounds(central):
    box = np.full(4, -2.0), np.full(4, 2.0)
    x, _ = quasi_newton(lambda p: rosen(p.T), np.zeros(4), *box, 500, central=central)
    assert x == pytest.approx(np.ones(4), abs=1e-3)
    x, _ = quasi_newton(lambda p: sphere(p - 3), np.zeros(4), *box, 500, central=central)
    assert x == pytest.approx(box[1])


def test_coordinate_search_tries_a_step_back_and_then_half_a_step_forward():
    tried = []
    search = CoordinateSearch(np.array([0.0]), np.array([10.0]))
    x, f = search.improve(lambda p: tried.append(p[0, 0]) or sphere(p - 6), np.array([5.0]), 1.0, 2)
    assert (tried, x[0], f) == ([3.0, 6.0], 6.0, 0.0)


def test_quasi_newton_backs_away_from_an_infinite_region():
    def walled(points):
        return np.where(points[:, 0] > 2, np.inf, 1e4 * ((points - 1.9) ** 2).sum(axis=1))

    box = np.full(3, -5.0), np.full(3, 5.0)
    starts = np.random.default_rng(0).uniform(-5, 2, (50, 3))
    assert max(quasi_newton(walled, start, *box, 200)[1] for start in starts) < 1e-8


@pytest.mark.parametrize("most", [1, 5, 10])
def test_quasi_newton_keeps_to_its_number_of_values(most):
    seen = []

    def probes(points):
        return rosen(points.T)

    box = np.full(4, -5.0), np.full(4, 5.0)
    quasi_newton(lambda x: seen.append(x) or probes(x), np.full(4, -3.0), *box, most, probes)
    assert len(seen) == most


def test_descents_know_no_units():
    lower, upper = np.array([1e-12, 0, 5e6, 3]), np.array([4e-12, 1, 7e10, 3])

    def bowl(points):
        assert ((lower <= points) & (points <= upper)).all()
        return (((points - lower)[:, :3] / (upper - lower)[:3] - 0.6) ** 2).sum(axis=1)

    point, value = quasi_newton(bowl, lower, lower, upper, 100)
    assert value == bowl(point[np.newaxis])[0] < 1e-14
    assert CoordinateSearch(lower, upper).improve(bowl, upper, 9.0, 2000)[1] < 1e-20
