import itertools

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.multitest import multipletests

from skerry import stats
from skerry.base.sources import data_folder

tied_samples = st.lists(
    st.lists(st.integers(0, 4), min_size=2, max_size=14), min_size=2, max_size=4
)


def runs_of(samples, problem="p"):
    named = samples if isinstance(samples, dict) else dict(zip("abcd", samples, strict=False))
    return pd.DataFrame(
        [(problem, name, float(v)) for name, values in named.items() for v in values],
        columns=["problem", "algorithm", "value"],
    )


@given(tied_samples, st.sampled_from(["two-sided", "less", "greater"]))
def test_u_a12_and_the_correction(samples, alternative):
    table = stats.mann_whitney(runs_of(samples), alternative)
    for row, (a, b) in zip(table.itertuples(), itertools.combinations(samples, 2), strict=True):
        assert row.u == scipy.stats.mannwhitneyu(a, b).statistic
        assert row.a12 == pytest.approx(np.mean([(x > y) + (x == y) / 2 for x in a for y in b]))
    np.testing.assert_allclose(
        table["p_adjusted"],
        np.minimum(1, np.maximum.accumulate(np.sort(table["p"]) * np.arange(len(table), 0, -1)))[
            scipy.stats.rankdata(table["p"], "max").astype(int) - 1
        ],
    )


@pytest.mark.parametrize("method", ["holm", "bonferroni"])
def test_corrections_match_statsmodels(method):
    p = np.random.default_rng(0).random(12).round(2) ** 3
    np.testing.assert_allclose(stats.adjust(p, method), multipletests(p, method=method)[1])


@given(st.lists(st.lists(st.integers(0, 4), max_size=6), min_size=3, max_size=4))
def test_kruskal_and_dunn_on_larger_samples(extras):
    samples = [[*range(5), *range(k, 5), *extra] for k, extra in enumerate(extras)]
    runs = runs_of(samples)
    assert stats.kruskal(runs)["p"][0] == pytest.approx(
        scipy.stats.kruskal(*samples).pvalue, nan_ok=True
    )
    expected = scikit_posthocs.posthoc_dunn(runs, "value", "algorithm", p_adjust="bonferroni")
    for row in stats.dunn(runs).itertuples():
        assert row.p_adjusted == pytest.approx(expected.loc[row.a, row.b])


def test_friedman_and_nemenyi():
    values = np.random.default_rng(0).integers(0, 4, (14, 4)) + np.array([0, 0, 1, 2])
    table = stats.friedman(pd.concat(runs_of(row[:, None], str(k)) for k, row in enumerate(values)))
    chi, p = scipy.stats.friedmanchisquare(*values.T)
    assert table.loc[0, ["statistic", "p"]].tolist() == pytest.approx([chi, p])
    assert table["p_iman_davenport"][0] == pytest.approx(
        scipy.stats.f.sf(13 * chi / (42 - chi), 3, 39)
    )
    assert table["critical_difference"][0] == pytest.approx(
        2.569 * (20 / 84) ** 0.5, rel=1e-3
    )  # Demšar's q
    ranks = table.set_index("algorithm")["mean_rank"].sort_index().to_numpy()
    apart = np.abs(ranks[:, None] - ranks) > table["critical_difference"][0]
    assert apart.any() and (apart == (scikit_posthocs.posthoc_nemenyi_friedman(values) < 0.05)).all(
        axis=None
    )


def test_perfect_agreement_on_few_problems_is_not_certainty():
    runs = pd.concat(runs_of([[1], [2]], problem) for problem in "pqr")
    assert stats.friedman(runs)["p_iman_davenport"][0] == pytest.approx(0.25)


def test_all_equal_samples_show_no_difference():
    runs = pd.concat(runs_of([[1] * 10] * 3, problem) for problem in "pq")
    for test in (stats.mann_whitney, stats.kruskal, stats.dunn, stats.friedman):
        assert set(test(runs)["p"]) == {1.0}
    assert set(stats.z_normalise(runs)["z"]) == {0.0}
    assert stats.win_tie_loss(runs, "a")["ties"].tolist() == [2, 2]


def test_too_little_data_gives_a_note():
    runs = runs_of([[1], [2]])
    assert "two or more problems" in stats.friedman(runs)["note"][0]
    assert (
        stats.mann_whitney(runs).empty
        and stats.dunn(runs).empty
        and stats.win_tie_loss(runs, "a").empty
    )


def test_failed_runs_stay_out_of_the_sample():
    runs = runs_of([[1, 2, 3, np.nan], [4, 5, 6]]).assign(status=["ok"] * 6 + ["failed"])
    assert (
        stats.mann_whitney(runs).loc[0, ["n_a", "n_b"]].tolist()
        == stats.summarise(runs)["n"].tolist()
        == [3, 2]
    )


@pytest.mark.parametrize("test", ["dunn", "mann_whitney"])
def test_a_win_beats_every_baseline_and_a_loss_loses_to_any(test):
    low, middle, high = (np.arange(20) + offset for offset in (0, 100, 200))
    cases = {"win": (low, middle, high), "tie": (low, low, high), "loss": (middle, low, high)}
    runs = pd.concat(runs_of(samples, name).assign(group=name) for name, samples in cases.items())
    counts = stats.win_tie_loss(runs, ["b", "c"], test).set_index("group")[
        ["wins", "ties", "losses"]
    ]
    assert counts.to_numpy().tolist() == [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]]


def test_defect_scores_worked_by_hand():
    usual = pd.concat([runs_of([[1, 3, 2, 2, 2]], "p"), runs_of([[0] * 5], "q")])
    altered = pd.concat([runs_of([[14, 15, 16, 17, 18]], "p"), runs_of([[2e-8] * 5], "q")])
    assert stats.centre_bias_score(usual, altered)["a"] == pytest.approx((8 * 2) ** 0.5)
    scores = stats.unevenness(usual, altered)
    assert scores["ud_score"].tolist() == [2 / 16, 0.5] and scores["worse"].all()
    assert not stats.unevenness(altered, usual)["worse"].any()


def test_descriptions_survive_huge_values():
    runs = runs_of([[1e200, 2e200, 6e200], [0, 1, 2]])
    assert stats.summarise(runs)["sd"].tolist() == pytest.approx([7**0.5 * 1e200, 1])
    np.testing.assert_allclose(stats.z_normalise(runs)["z"], scipy.stats.zscore([1, 2, 6, 0, 0, 0]))
    assert stats.best_configuration(runs)["algorithm"].tolist() == ["b"]


def test_bootstrap_intervals_cover_the_median():
    rng = np.random.default_rng(0)
    intervals = stats.median_interval(
        pd.concat(runs_of([rng.normal(size=25)], str(k)) for k in range(200)), resamples=400
    )
    assert 0.88 < ((intervals["low"] < 0) & (intervals["high"] > 0)).mean() < 0.99


def test_the_tso_papers_own_means():
    folder = data_folder("experiments") / "tso/published"
    means = pd.read_csv(folder / "tables1_3.csv", comment="#").rename(
        columns={"function": "problem", "mean": "value"}
    )
    number = means["problem"].str[1:].astype(int)
    groups = {
        "unimodal": number <= 7,
        "multimodal_high_dim": number.between(8, 13),
        "multimodal_fixed_dim": number >= 14,
        "all": number > 0,
    }
    ours = pd.concat(
        stats.rank_sums(means[rows]).assign(group=name) for name, rows in groups.items()
    )
    both = ours.merge(pd.read_csv(folder / "table4.csv", comment="#"), on=["group", "algorithm"])
    assert (len(both), (both["rank_sum_x"] == both["rank_sum_y"]).sum()) == (36, 32)
    assert stats.friedman(means)["statistic"][0] == pytest.approx(79.1, abs=0.05)


@pytest.mark.parametrize("size", [300, 301])
def test_a_large_cells_interval_is_that_of_scipys_bootstrap(size):
    values = np.random.default_rng(0).permutation(size).astype(float)
    runs = pd.DataFrame({"algorithm": "a", "value": values})
    ours = stats.median_interval(runs, resamples=20_000).iloc[0]
    theirs = scipy.stats.bootstrap((values,), np.median, method="percentile", rng=1)
    assert (ours["low"], ours["high"]) == pytest.approx(theirs.confidence_interval, abs=1)
