from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from skerry.problems.shield import Shielded

POINTS = np.arange(8.0).reshape(4, 2)


class Tensor:
    """Like PyTorch's, when it tracks gradients."""

    def __init__(self, data):
        self._data = np.array(data, dtype=float)
        self.item, self.tolist = self._data.item, self._data.tolist

    def __array__(self, *_, **__):
        raise RuntimeError("detach first")


class Convertible:
    def __float__(self):
        return 2.5


def one_by_one(*returned):
    values = iter(returned)
    return Shielded(lambda x: next(values), batch=False)(np.zeros((len(returned), 2)))


def test_every_form_of_one_number_may_be_mixed():
    forms = [2.5, np.float32(2.5), np.array([[2.5]]), (2.5,), [np.array(2.5)], Tensor([2.5])]
    forms += [Convertible(), Decimal("2.5"), Fraction(5, 2), pd.Series([2.5]), np.ma.array([2.5])]
    assert one_by_one(*forms).tolist() == [2.5] * len(forms)


def test_a_masked_or_missing_value_is_no_number():
    assert np.isnan(one_by_one(np.ma.masked, np.ma.array([-9.0], mask=True), pd.NA)).all()


@pytest.mark.parametrize(
    "returned",
    [
        np.ma.array([1, -99, 3, 4], mask=[0, 1, 0, 0]),
        [1, np.ma.masked, np.array([3.0]), Tensor(4)],
        pd.Series([1, None, 3, 4], dtype="Float64"),
        pd.DataFrame({"cost": [1, np.nan, 3, 4]}),
        Tensor([[1], [np.nan], [3], [4]]),
        Tensor([[1, np.nan, 3, 4]]),
    ],
)
def test_forms_of_a_batch(returned):
    np.testing.assert_equal(Shielded(lambda x: returned, batch=True)(POINTS), [1, np.nan, 3, 4])


@pytest.mark.parametrize("returned", [1.0, np.ones((2, 2)), np.ones(4) * 1j, None, "1234", POINTS])
def test_a_batch_of_another_shape_or_kind_is_refused(returned):
    with pytest.raises(TypeError, match="one real number"):
        Shielded(lambda x: returned, batch=True)(POINTS)
