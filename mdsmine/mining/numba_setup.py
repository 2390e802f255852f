"""The one place that imports numba: how a function is compiled, kept on disk, and loaded again."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
from numba.core import caching, runtime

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
