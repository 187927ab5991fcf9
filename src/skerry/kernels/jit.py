"""The decorators that compile functions with Numba."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.compiler import Compiler

from skerry.base.sources import digest_of_modules, is_builtin

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba's own annotations lack some of its options.
_njit: Any = numba.njit


class _KernelCache(FunctionCache):
    """Numba's disk cache, which also notices a change in the kernels that a kernel calls."""

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        module = self._py_func.__module__
        callees = digest_of_modules([module]) if is_builtin(module) else ""
        return (*super()._index_key(sig, codegen), callees)

    def save_overload(self, sig: Any, data: Any) -> None:
        # A full disk should cost a recompilation, not the run.
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


class _DisjointArguments(Compiler):
    """Spares every inner loop a check for overlap, which is costly on short rows."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def kernel(function: Function) -> Function:
    """Compile a loop and cache it on disk. Sums may be reordered; NaN and infinity survive.

    An array that the kernel writes to must not overlap another of its arguments.
    """
    compiled = _njit(
        fastmath={"reassoc", "contract", "nsz", "arcp"},
        error_model="numpy",
        no_cfunc_wrapper=True,
        pipeline_class=_DisjointArguments,
    )(function)
    # With no writable folder at all, each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        compiled._cache = _KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a scalar helper into the kernels that call it, with its order of sums kept."""
    compiled = _njit(
        fastmath={"contract"}, error_model="numpy", forceinline=True, no_cfunc_wrapper=True
    )(function)
    return cast(Function, compiled)


@inlined
def clip(value: float, low: float, high: float) -> float:
    """`value` within [low, high], in a form that vectorises. NaN becomes `low`."""
    raised = value if value > low else low
    return raised if raised < high else high


@inlined
def index(position: int) -> Any:
    """A position that is not negative, so that indexing need not check whether it wraps around."""
    return np.uint64(position)
