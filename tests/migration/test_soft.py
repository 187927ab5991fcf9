from dataclasses import dataclass

import numpy as np
import pytest
from harness import archipelago_of, box_problem, outcome_of

from skerry.engine.population import group_by_island
from skerry.migration.soft import SoftMigration
from skerry.optimizers.random_search import RandomSearch


@dataclass(frozen=True)
class Achieving(RandomSearch):
    achievements: tuple = ()

    def achievement(self, state):
        return np.array(self.achievements, dtype=float)


def frequencies(migration, achievements, smallest=0, rounds=300):
    home = np.arange(300) % 3
    archipelago, population = archipelago_of(np.zeros((300, 1)), home, Achieving(achievements))
    archipelago.colonies[0].search.smallest_island = smallest
    state, counts = migration.start(archipelago), np.zeros((3, 3))
    for _ in range(rounds):
        population.island[:] = home
        group_by_island(population.island, population.members, population.starts)
        migration.apply(archipelago, state)
        np.add.at(counts, (home, population.island), 1)
    return counts / (100 * rounds)


@pytest.mark.parametrize("stay", [0.0, 0.2, 0.8])
@pytest.mark.parametrize("smallest", [0, 10])
def test_frequencies_follow_equation_13(stay, smallest):
    free = stay * np.eye(3) + (1 - stay) * np.array([0.25, 0.0, 0.75])
    expected = smallest / 100 * np.eye(3) + (1 - smallest / 100) * free
    np.testing.assert_allclose(
        frequencies(SoftMigration(stay), (1, 0, 3), smallest), expected, atol=0.012
    )


def test_the_original_model_moves_to_any_other_island():
    expected = 0.4 * np.eye(3) + 0.3 * (1 - np.eye(3))
    np.testing.assert_allclose(
        frequencies(SoftMigration(0.4, "uniform"), (1, 0, 3)), expected, atol=0.012
    )


def test_nobody_moves_without_an_achievement():
    assert (frequencies(SoftMigration(0.0), (0, 0, 0), rounds=3) == np.eye(3)).all()


def test_achievement_adds_up_over_an_interval():
    archipelago, population = archipelago_of(np.zeros((30, 1)), np.arange(30) % 3)
    migration = SoftMigration(0.0, interval=2)
    state = migration.start(archipelago)
    population.f[1] = -1.0  # only island 1 gains, and only in the first iteration
    for iteration, sizes in enumerate(([10, 10, 10], [1, 28, 1])):
        archipelago.clock.iteration = iteration
        migration.apply(archipelago, state)
        assert np.bincount(population.island).tolist() == sizes


@pytest.mark.parametrize(
    ("words", "smallest"),
    [
        ("algo=sim_etfss", 3),
        ("algo=sim_etfss island.L=9", 9),
        ("algo=de island.N=5 island.M=60 migration=soft", 4),
    ],
)
def test_no_island_falls_below_its_minimum(words, smallest):
    outcome = outcome_of(
        f"{words} island.P=0 budget.iterations=200 record.islands=true", box_problem()
    )
    sizes = [(outcome.records["islands"] == k).sum(axis=1).min() for k in range(5)]
    assert min(sizes) == smallest == outcome.measures["smallest_island"]
