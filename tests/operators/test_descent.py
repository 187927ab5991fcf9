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
