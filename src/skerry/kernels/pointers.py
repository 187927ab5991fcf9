"""Calls a compiled objective by its address, so that one cached kernel serves every function."""

import functools
from typing import Any, cast

from numba import types
from numba.extending import intrinsic, is_jitted

from skerry.base.arrays import Floats
from skerry.base.sources import is_builtin
from skerry.kernels.jit import kernel

_POINTS, _VALUES = types.float64[:, ::1], types.float64[::1]


def address_of(objective: Any) -> int:
    """Where the machine code of one of skerry's own kernels starts, or 0 for any other function."""
    own = is_jitted(objective) and is_builtin(objective.__module__)
    return _compile(objective) if own else 0


@functools.cache
def _compile(objective: Any) -> int:
    try:
        cast(Any, _trial_call).compile((types.uint64, _POINTS))
        objective.compile((_POINTS,))
        compiled = objective.overloads[(_POINTS,)]
        if compiled.signature.return_type != _VALUES:
            return 0
        return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))
    except Exception:
        # Numba's private parts have changed. Calls through Python give the same numbers, and
        # raise again whatever is wrong with the objective itself.
        return 0


def _typed_call(typing_context: Any, address: Any, points: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        convention = context.call_conv
        pointer = convention.get_function_type(_VALUES, [_POINTS]).as_pointer()
        function = builder.inttoptr(arguments[0], pointer)
        status, values = convention.call_function(
            builder, function, _VALUES, [_POINTS], arguments[1:]
        )
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return values

    return _VALUES(types.uint64, _POINTS), generate


call_objective: Any = intrinsic(_typed_call)


@kernel
def _trial_call(address: int, points: Floats) -> Floats:
    """Never run. That it compiles shows that this Numba can call by address."""
    return call_objective(address, points)
