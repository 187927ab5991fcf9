"""Keeps what was compiled earlier, here or in another process, out of a kernel's machine code.

Both corrections reach into Numba and hold for the whole process: its own overloads, which our
kernels call, are compiled outside any pipeline of ours. Users' compiled functions gain as well.
"""

import contextlib
import functools
import os
from typing import Any


def isolate_compilations() -> None:
    """Correct Numba, as far as it still has the private parts in question."""
    for correct in (_keep_subroutines_apart, _name_symbols_uniquely):
        with contextlib.suppress(ImportError, AttributeError):
            correct()


def _keep_subroutines_apart() -> None:
    """Give each set of fast-math flags its own copy of routines such as the whole power.

    Numba compiles them once, with the flags of the first caller, and links that into all others.
    """
    from numba.core.cpu import CPUContext

    compile_subroutine = CPUContext.compile_subroutine
    tables: dict[object, dict[Any, Any]] = {}

    @functools.wraps(compile_subroutine)
    def compile_apart(context: Any, *arguments: Any, **options: Any) -> Any:
        with contextlib.suppress(AttributeError):
            flags = frozenset(context.fastmath.flags if context.fastmath else ())
            context.cached_internal_func = tables.setdefault((context.codegen(), flags), {})
        return compile_subroutine(context, *arguments, **options)

    CPUContext.compile_subroutine = compile_apart  # type: ignore[assignment]


def _name_symbols_uniquely() -> None:
    """Number compiled functions at random, so that no two processes give out the same name.

    Numba counts from 1 in each. A cached kernel can then bring along a routine named like one with
    other flags or constants, and the linker keeps whichever came first.
    """
    from numba.core.bytecode import FunctionIdentity

    identity: Any = FunctionIdentity
    identity._unique_ids = iter(lambda: int.from_bytes(os.urandom(7), "big"), None)
