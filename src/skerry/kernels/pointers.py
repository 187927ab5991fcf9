"""Calls a compiled objective by its address, so that one cached kernel serves every function."""

import functools
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.dispatcher import Dispatcher
from numba.extending import intrinsic

from skerry.base.sources import is_builtin

_POINTS, _VALUES = types.float64[:, ::1], types.float64[::1]


def address_of(objective: Any) -> int:
    """Where the machine code of one of skerry's own kernels starts, or 0 for any other function."""
    own = isinstance(objective, Dispatcher) and is_builtin(objective.__module__)
    return _compile(objective) if own else 0


@functools.cache
def _compile(objective: Any) -> int:
    objective.compile((_POINTS,))
    compiled = objective.overloads[(_POINTS,)]
    if compiled.signature.return_type != _VALUES:
        return 0
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def _typed_call(typing_context: Any, address: Any, points: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        convention = context.call_conv
        pointer = convention.get_function_type(_VALUES, [_POINTS]).as_pointer()
        function = builder.inttoptr(arguments[0], pointer)
        status, values = convention.call_function(
            builder, function, _VALUES, [_POINTS], arguments[1:]
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return values

    return _VALUES(types.uint64, _POINTS), generate


call_objective: Any = intrinsic(_typed_call)
