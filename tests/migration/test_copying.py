import numpy as np
import pytest
from harness import archipelago_of, box_problem, model_of, outcome_of

from skerry.migration.choices import ReplaceRandom
from skerry.migration.ddms import DiversityDriven, Watch
from skerry.migration.topologies import Full, Ring, Star, Torus

FIGURE_4_2 = [
    [2.511, 4.222, 3.163, 2.130, 0.241],
    [2.701, 4.012, 3.510, 5.427, 0.242],
    [1.321, 4.312, 3.273, 1.142, 0.241],
    [4.532, 4.221, 3.413, 1.741, 0.240],
    [4.531, 4.212, 3.493, 1.784, 0.240],
]


def migration_of(words):
    return model_of(f"algo=de island.N=3 {words}").stages[0]


def test_topologies():
    assert [Ring().sources(k, 3) for k in range(3)] == [[2], [0], [1]]
    assert Full().sources(1, 4) == [0, 2, 3]
    assert [Star().sources(k, 3) for k in range(3)] == [[1, 2], [0], [0]]
    assert Torus().sources(0, 9) == [1, 2, 3, 6]
    assert Torus().sources(0, 5) == [1, 4]


def test_each_islands_best_replaces_the_next_ones_worst():
    archipelago, population = archipelago_of([[1], [7], [2], [8], [3], [9]], [0, 0, 1, 1, 2, 2])
    migration = migration_of("migration=ring migration.when.interval=1")
    migration.apply(archipelago, migration.start(archipelago))
    assert population.x.ravel().tolist() == [1, 3, 2, 1, 3, 2]
    assert population.f.tolist() == [1, 9, 4, 1, 9, 4]
    assert archipelago.evaluator.count == 6


@pytest.mark.parametrize("count", [1, 3])
def test_random_replacement_spares_only_the_best(count):
    rng, f = np.random.default_rng(0), np.array([3.0, 2, 0, 5, 1])
    assert {int(k) for _ in range(100) for k in ReplaceRandom().choose(f, count, rng)} == {
        0,
        1,
        3,
        4,
    }


def test_the_worked_example_of_figure_4_2():
    _, population = archipelago_of(FIGURE_4_2, [0] * 5)
    watch = Watch.of(population)
    np.testing.assert_allclose(watch.mean[0], [3.119, 4.196, 3.370, 2.445, 0.241], atol=6e-4)
    np.testing.assert_allclose(watch.deviation[0], [1.246, 0.099, 0.133, 1.525, 0.0007], atol=6e-4)
    watch.anchor[0] = [2.151, 4.196, 3.301, 2.445, 1.821]
    watch.unchanged[0] = [1, 4, 9, 4, 9]
    watch.mean[0, [2, 4]] += 0.1  # these two have just moved
    assert watch.update(population, 1e-3).tolist() == [3]
    assert watch.unchanged[0].tolist() == [2, 5, 0, 5, 0]
    assert watch.flagged[0].tolist() == [False, True, False, True, True]


@pytest.mark.parametrize(
    ("iteration", "probability", "asks"), [(79, 0, False), (81, 0, True), (0, 1, True)]
)
def test_one_variable_in_five_asks_by_rule_2_or_late_by_rule_3(iteration, probability, asks):
    archipelago, _ = archipelago_of(FIGURE_4_2, [0] * 5)
    trigger = DiversityDriven(probability=probability)
    state = trigger.start(archipelago)
    state[0].anchor[0, 4], archipelago.clock.iteration = 1.821, iteration
    assert bool(trigger.requests(archipelago, state)) == asks
    # Converging to the same place again is no reason to ask.
    assert not asks or not trigger.requests(archipelago, state)


def test_ddms_teda_inserts_only_the_flagged_variables():
    x = [[1, 5], [2, 5], [3, 5], [4, 9], [6, 8], [7, 7], [-4, 1], [-6, 2], [-7, 3]]
    archipelago, population = archipelago_of(x, np.repeat(range(3), 3))
    migration = migration_of("migration=ddms_teda")
    state = migration.start(archipelago)
    state.pool.exchange(1, np.array([-30.0, -40.0]), 2500.0)
    archipelago.clock.iteration = 60
    migration.apply(archipelago, state)
    inserted = [row for row in population.x.tolist() if row not in x]
    assert inserted == [[1, -40]] and 1601 in population.f[:3]
    assert archipelago.evaluator.count == 10


@pytest.mark.parametrize(
    ("name", "low", "high"), [("fixed", 12, 12), ("proba", 35, 85), ("ddms", 4, 1200)]
)
@pytest.mark.parametrize("emigrant", ["best", "teda"])
def test_every_strategy_really_migrates(name, emigrant, low, high):
    words = (
        f"algo=de island.N=4 island.M=80 migration={name}_{emigrant} budget.iterations=300 "
        "record.migrations=true"
    )
    outcome = outcome_of(words, box_problem())
    assert low <= len(outcome.records["migrations"]) <= high
    assert outcome.evaluations == 80 * 301 + outcome.measures["migrants"]
