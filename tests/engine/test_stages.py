import numpy as np
import pytest
from harness import box_problem, cell_of, outcome_of, records_of, sphere
from scipy.optimize import rosen

from skerry.initializers.kmeans import KMeans, _lloyd
from skerry.initializers.quasi_random import LatinHypercube, Sobol
from skerry.initializers.uniform import Cluster
from skerry.optimizers.descent import CoordinateSearch, quasi_newton

UNIT = np.zeros(2), np.ones(2)


def test_clusters_have_a_share_of_the_volume():
    islands = Cluster().populate([4000] * 4, *UNIT, np.random.default_rng(0))
    for points in islands:
        assert np.ptp(points, axis=0) == pytest.approx([0.5, 0.5], abs=0.01)
        assert points.min() >= 0 and points.max() <= 1


@pytest.mark.parametrize("design", [Sobol(), LatinHypercube()])
def test_designs_fill_every_slice(design):
    points = design.sample(32, *UNIT, np.random.default_rng(0))
    assert (np.sort((points * 32).astype(int), axis=0) == np.arange(32)[:, None]).all()


def test_kmeans_ends_at_a_fixed_point_and_loses_members():
    rng = np.random.default_rng(0)
    points, labels = rng.random((1000, 2)), rng.integers(200, size=1000)
    centres, sizes = _lloyd(points, labels, 200)
    centres = centres[sizes > 0]
    nearest = ((points[:, None] - centres) ** 2).sum(axis=2).argmin(axis=1)
    np.testing.assert_allclose(
        [points[nearest == k].mean(axis=0) for k in range(len(centres))], centres
    )
    kept, control = (
        KMeans(centres=flag).sample(200, *UNIT, np.random.default_rng(1)) for flag in (True, False)
    )
    assert 100 < len(kept) == len(control) < 200


def test_stall_stops_after_five_unchanged_iterations():
    assert outcome_of("algo=de stop=stall", box_problem(lambda x: np.ones(len(x)))).iterations == 5


def test_target_stops_in_the_iteration_that_reaches_it():
    outcome = outcome_of("algo=de stop=target stop.error=1e-3", box_problem(optimum=0.0))
    reached = outcome.trace[outcome.trace[:, 1] <= 1e-3][0, 0]
    assert outcome.error <= 1e-3 and outcome.evaluations - reached < 100


@pytest.mark.parametrize("free", [False, True])
def test_finite_differences_count_unless_they_are_free(free):
    calls = []
    problem = box_problem(lambda x: calls.append(len(x)) or sphere(x))
    words = (
        "algo=random_search budget.iterations=2 local_search=lbfgsb "
        f"local_search.free_gradients={free}"
    )
    outcome = outcome_of(words, problem)
    assert outcome.best < 1e-10
    assert outcome.evaluations + outcome.measures.get("uncharged", 0) == sum(calls)
    assert ("uncharged" in outcome.measures) == free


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


def test_diversity_is_the_mean_deviation():
    # Nothing improves on a flat function, so the members stay uniform in a box of side 10.
    outcome = outcome_of(
        "algo=de island.M=4000 budget.iterations=3 record.diversity=true",
        box_problem(lambda x: np.ones(len(x))),
    )
    assert outcome.measures["diversity"] == pytest.approx(10 / 12**0.5, rel=0.02)


def test_records_change_no_result():
    plain = "algo=de island.N=4 migration=proba_teda budget.iterations=50"
    recorded = f"{plain} record.islands=true record.migrations=true record.diversity=true"
    assert records_of(plain)[0].best == records_of(recorded)[0].best
    assert cell_of(plain).fingerprint != cell_of(recorded).fingerprint
