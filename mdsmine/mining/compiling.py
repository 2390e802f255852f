"""Mark functions for numba. It is imported when the first of them is called, so a command can do other work first."""

import threading
from collections.abc import Callable
from functools import update_wrapper
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_lock = threading.RLock()


class _Deferred:
    """Stands for a compiled function, in Python and in other kernels."""

    def __init__(self, function: Callable[..., Any], *, is_step: bool) -> None:
        update_wrapper(self, function)
        self._function, self._is_step, self._dispatcher = function, is_step, None

    def _compiled(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                from mdsmine.mining.numba_setup import compiled

                self._dispatcher = compiled(self._function, is_step=self._is_step)
            return self._dispatcher

    def __call__(self, *arguments: object) -> object:
        return self._compiled()(*arguments)

    @property
    def _numba_type_(self) -> object:
        return self._compiled()._numba_type_

    def __reduce__(self) -> str:
        """It travels to a Dask worker by name."""
        return self._function.__qualname__


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, keep the result on disk, and run it without the GIL."""
    return cast(_Function, _Deferred(function, is_step=False))


def step(function: _Function) -> _Function:
    """A kernel that only other kernels call, and that neither makes an array nor returns one.

    It is compiled without reference counting, which for a step this small would cost more than its work.
    """
    return cast(_Function, _Deferred(function, is_step=True))
