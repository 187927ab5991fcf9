import numpy as np
import pytest
from harness import archipelago_of, errors_of, sphere

from benchmarks import numpy_sim_etfss as plain
from skerry.engine.population import group_by_island
from skerry.optimizers.fish_school import FishSchool


def draws_from(orbits, members=30):
    """Members take turns at the rows of orbits, and each turn advances its row."""
    orbits, draws = orbits.copy(), []
    for row in np.arange(members) % len(orbits):
        draws.append(orbits[row].copy())
        orbits[row] = 1.9999 * np.minimum(orbits[row], 1 - orbits[row])
    return np.array(draws)


@pytest.mark.parametrize(
    "function", [sphere, plain.rastrigin, lambda x: -x[:, 0], lambda x: np.floor(sphere(x) / 50)]
)
def test_the_compiled_step_matches_numpy_on_the_same_random_numbers(function):
    rng = np.random.default_rng(0)
    optimizer = FishSchool(individual_step=0.1, volitive_step=0.05)
    archipelago, population = archipelago_of(
        rng.uniform(-5, 5, (30, 7)), np.arange(30) % 3, optimizer, function, 5.0
    )
    colony = archipelago.colonies[0]
    total = np.full(3, 25000.0)
    for t in range(25):
        school = plain.School(
            population.x.copy(),
            population.f.copy(),
            population.traits["weight"].copy(),
            population.island,
            total,
        )
        reach, draws = 10 * np.exp(-5 * t / 100), tuple(map(draws_from, colony.state.noise))
        rise = plain.step(school, function, 5.0, (0.1 * reach, 0.05 * reach), draws)
        archipelago.clock.iteration, total = t, school.total
        optimizer.step(colony.search, colony.state)
        np.testing.assert_allclose(population.x, school.x, atol=1e-11)
        np.testing.assert_allclose(population.traits["weight"], school.weight, rtol=1e-12)
        np.testing.assert_allclose(optimizer.achievement(colony.state), rise, atol=1e-8)
        population.island[:] = np.r_[0, 1, 2, rng.integers(3, size=27)]
        group_by_island(population.island, population.members, population.starts)


@pytest.mark.parametrize(("algo", "expected"), [("etfss", 4.0e4), ("sim_etfss", 2.1e4)])
def test_the_spheres_median_error_at_30_dimensions(algo, expected):
    assert np.median(errors_of(f"algo={algo} dim=30", 20)) == pytest.approx(expected, rel=0.15)
