import numpy as np
import pytest
from harness import box_problem, outcome_of, sphere

from skerry.engine.stream import Stream
from skerry.operators.bipop import BipopEnding, BipopSchedule, Launch
from skerry.operators.covariance import CholeskyStrategy


class Halves:
    def random(self, count):
        return np.full(count, 0.5)


def test_the_schedule_worked_by_hand():
    schedule = BipopSchedule(10, 2.0)
    launches = [schedule.after(spent, Halves()) for spent in (1000, 1500, 4500, 3000, 1000)]
    # The first run counts twice as small, so 1,500 large evaluations do not yet earn a small run.
    small = (int(10 * 4**0.25), pytest.approx(0.2), 3000)
    assert launches == [Launch(20, 2), Launch(40, 2), small, small, Launch(80, 2)]


def generations_until_the_end(function, evaluations=np.inf):
    strategy = CholeskyStrategy(np.full(4, 0.5), 0.2, 8, Stream(0).state, active=False)
    ending = BipopEnding(strategy, Launch(8, 0.2, evaluations))
    generations = 0
    while not generations or not ending.reached():
        strategy.tell(values := function(strategy.ask()))
        ending.note(values)
        generations += 1
    return generations, values.min()


def test_a_run_ends_on_a_tie_its_allowance_convergence_or_stagnation():
    rng = np.random.default_rng(0)
    assert generations_until_the_end(lambda x: np.ones(len(x)))[0] == 1
    assert generations_until_the_end(sphere, evaluations=80)[0] == 10
    assert 0 < generations_until_the_end(lambda x: sphere(x - 0.3))[1] < 1e-12
    # 120 + 30·4/8 generations, and a fifth of the run, against a limit of 100 + 50·7²/√8.
    assert 168 <= generations_until_the_end(lambda x: rng.random(len(x)))[0] < 966


def test_it_solves_a_rugged_function_that_its_first_run_does_not():
    problem = box_problem(lambda x: sphere(x - 1) + 10 * (1 - np.cos(2 * np.pi * x)).sum(axis=1), 5)
    short, long = (
        outcome_of(f"algo=bipop_cmaes budget.evaluations={budget}", problem).best
        for budget in (1500, 150_000)
    )
    assert short > 0.9 and long < 1e-8
