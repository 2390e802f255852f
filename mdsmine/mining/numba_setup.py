"""The one place that imports numba: how a function is compiled, kept on disk, and loaded again."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba.core import caching, cgutils, runtime
from numba.extending import lower_builtin, type_callable

from mdsmine.progress import log


class _QuickCache(caching.FunctionCache):  # type: ignore[misc]
    """Before numba loads compiled code, it imports all that it would need to compile any code, scipy's BLAS included.

    That takes longer than mining a network does. Our kernels need only numba's allocator, so this sets up no more.
    """

    def load_overload(self, signature: object, context: object) -> object:
        with suppress(Exception):  # These are numba's internals. If they change, its own way still works.
            runtime.rtsys.initialize(context)
            if (loaded := self._load_overload(signature, context)) is not None:
                return loaded
        if (loaded := super().load_overload(signature, context)) is None:
            _announce_compiling()
        return loaded


@cache
def _announce_compiling() -> None:
    log.info("Compiling a part of the miner for this machine. That is done only once.")


def compiled(function: Callable[..., Any], *, is_step: bool) -> Any:
    if is_step:
        return numba.njit(error_model="numpy", _nrt=False, no_cpython_wrapper=True)(function)
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # Neither the install folder nor the user's cache can be written.
        dispatcher._cache = _QuickCache(function)
    return dispatcher


def _lower_prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    at = context.cast(builder, arguments[1], signature.args[1], numba.intp)
    address, word = builder.bitcast(builder.gep(data, [at]), cgutils.voidptr_t), cgutils.int32_t
    kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
    # For reading, into every level of the cache, as data.
    builder.call(
        builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind), [address, *map(word, (0, 3, 1))]
    )
    return context.get_dummy_value()


@cache
def implement(prefetch: Callable[..., None]) -> None:
    """Teach numba the one instruction that it lacks."""

    type_callable(prefetch)(lambda context: lambda array, at: numba.void)
    lower_builtin(prefetch, numba.types.Array, numba.types.Integer)(_lower_prefetch)
