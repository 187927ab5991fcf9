import numpy as np
import pytest
from harness import box_problem, cell_of, outcome_of, records_of, sphere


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
    assert cell_of(plain).key != cell_of(recorded).key
