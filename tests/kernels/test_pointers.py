import numba
import numpy as np
import pytest
from harness import records_of

from skerry.kernels import pointers
from skerry.problems.classic import sphere


@pytest.fixture
def forgetful():
    pointers._compile.cache_clear()
    yield
    pointers._compile.cache_clear()


def test_only_our_own_kernels_have_an_address():
    assert pointers.address_of(sphere) > 0
    assert pointers.address_of(numba.njit(lambda x: x[:, 0].copy())) == 0
    assert pointers.address_of(np.sum) == 0


def test_a_run_is_the_same_where_numba_cannot_call_by_address(forgetful, monkeypatch):
    words = "algo=de benchmark=sphere dim=5 budget.evaluations=2000"
    (by_address,) = records_of(words)

    # Compiled anew, against a calling convention that has lost a method.
    pointers._compile.cache_clear()
    monkeypatch.setattr(pointers, "_trial_call", numba.njit(pointers._trial_call.py_func))
    with monkeypatch.context() as changed:
        changed.delattr("numba.core.callconv.CPUCallConv.return_status_propagate")
        assert pointers.address_of(sphere) == 0

    (through_python,) = records_of(words)
    assert (through_python.best_x, through_python.trace) == (by_address.best_x, by_address.trace)
