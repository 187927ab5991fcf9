import numpy as np
import pytest

from skerry.engine.stream import Stream
from skerry.migration.teda import CloudMean, CloudPool


def pool_of(**settings):
    return CloudPool(CloudMean(**settings), np.full(2, -100.0), np.full(2, 100.0), Stream(0).state)


def send(pool, *point):
    return pool.exchange(0, np.array(point, dtype=float), sum(point))[0][0].tolist()


def test_distant_points_form_clouds_and_get_another_clouds_mean():
    pool = pool_of()
    assert send(pool, 1, 1) == [1, 1]
    assert send(pool, 50, 50) == [1, 1]
    assert send(pool, 50.01, 50) == [1, 1]
    assert send(pool, 1, 1.01) == pytest.approx([50.005, 50])
    assert pool.samples[:3].tolist() == [2, 2, 0]


def test_a_cloud_follows_equation_5_9():
    pool, rng = pool_of(m=100, window=3), np.random.default_rng(0)
    points = 1e-3 * rng.normal(size=(8, 2))
    variance = 0.0
    for s, x in enumerate(points, 1):
        send(pool, *x)
        mean = points[:s].mean(axis=0)
        if s > 1:
            variance = variance * (s - 1) / s + (2 * np.linalg.norm(x - mean) / 2) ** 2 / (s - 1)
        assert pool.variance[0] == pytest.approx(variance, rel=1e-9)
        np.testing.assert_allclose(pool.mean[0], mean)
    assert pool.samples[0] == 8
    assert sorted(pool.window[0].tolist()) == sorted(points[-3:].tolist())


def test_a_full_pool_puts_an_outlier_in_some_cloud():
    pool = pool_of(max_clouds=3)
    for k in range(4):
        send(pool, 20 * k, 0)
    assert sorted(pool.samples) == [1, 1, 2]


@pytest.mark.parametrize("restart", [True, False])
def test_clouds_restart_when_none_rejects_the_newcomer(restart):
    pool = pool_of(restart=restart)
    send(pool, 10.0, 10)
    send(pool, 10.1, 10)
    reply = send(pool, 10.05, 10)
    assert pool.samples[:3].tolist() == [2, 2, 0]
    assert (abs(reply[1] - 10) > 1e-9) == restart
    np.testing.assert_allclose(pool.mean[0], pool.window[0, :2].mean(axis=0))
