import numpy as np
import pytest

from skerry.initializers.kmeans import KMeans, _lloyd
from skerry.initializers.quasi_random import LatinHypercube, Sobol
from skerry.initializers.uniform import Cluster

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
