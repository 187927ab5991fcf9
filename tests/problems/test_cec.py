"""The reference values come from the official code, through pygmo and cec2013lsgo."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from harness import needs_lsgo

import skerry

DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize(
    "suite", ["cec2014", "cec2017", "cec2022", pytest.param("lsgo", marks=needs_lsgo)]
)
def test_functions_match_the_official_values(suite):
    reference = pd.read_csv(DATA / f"{suite}_reference.csv")
    assert (
        reference["function"].nunique()
        == {"cec2014": 30, "cec2017": 29, "cec2022": 12, "lsgo": 15}[suite]
    )
    for (number, dim), rows in reference.groupby(["function", "dim"]):
        problem = skerry.benchmark(f"{suite}/f{number}", dim)
        unit = np.array([np.random.default_rng(k).random(dim) for k in rows["point"]])
        values = problem(problem.lower + (problem.upper - problem.lower) * unit)
        np.testing.assert_allclose(values, rows["value"], rtol=1e-9, err_msg=f"f{number} D={dim}")


@pytest.mark.parametrize("number", range(1, 31))
def test_cec2014_matches_pygmo_far_from_and_near_the_optimum(number):
    pygmo = pytest.importorskip("pygmo")
    ours, theirs = (
        skerry.benchmark(f"cec2014/f{number}", 30),
        pygmo.problem(pygmo.cec2014(number, 30)),
    )
    points = np.random.default_rng(number).uniform(-100, 100, (24, 30))
    points = ours.optimum_x + (points - ours.optimum_x) * np.repeat([1, 1, 1e-2, 1e-6], 6)[:, None]
    np.testing.assert_allclose(ours(points), [theirs.fitness(x)[0] for x in points], rtol=1e-9)


def test_lsgo_without_its_data_says_how_to_get_them(cli, folder, monkeypatch):
    monkeypatch.setenv("SKERRY_CACHE", str(folder / "cache"))
    assert "run-exp data lsgo" in cli("benchmark=lsgo/f1").err
    (folder / "other.tar.gz").write_bytes(b"something else")
    refused = cli("data", "lsgo", "archive=other.tar.gz")
    assert refused.code == 2 and "SHA-256" in refused.err and not (folder / "cache").exists()
