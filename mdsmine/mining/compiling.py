"""Compile kernels with numba: when one is first called, or ahead of that in a second process."""

import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, TypeVar, cast

from mdsmine.progress import Progress

_Function = TypeVar("_Function", bound=Callable[..., Any])
_lock = threading.RLock()
# The default method comes first. A compiled kernel is kept on disk, and costs a later start a few milliseconds.
_PROGRAM = """
from mdsmine.mining.methods import warm_up
from mdsmine.mining.options import MineOptions
for theta in (None, 0.8):
    warm_up(MineOptions(theta=theta))
"""


class _Deferred:
    """Stands for a compiled function, in Python and in other kernels. numba is imported only at its first call."""

    def __init__(self, function: Callable[..., Any], *, is_step: bool) -> None:
        update_wrapper(self, function)
        self._function, self._is_step, self._dispatcher = function, is_step, None

    def _compiled(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                from mdsmine.mining.numba_setup import compiled, implement

                implement(prefetch)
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


def prefetch(array: object, at: int) -> None:
    """Tell the processor that `array.flat[at]` will soon be read. numba_setup.py makes this one instruction.

    In a large network, a kernel spends most of its time waiting for memory unless it asks ahead.
    """


@contextmanager
def compiling_meanwhile(progress: Progress, *, is_wanted: bool) -> Iterator[None]:
    """Compile the miner in a second process while a command waits for Neo4j, so that the first `mine` need not.

    If the process fails, nothing is lost: `mine` compiles what it does not find.
    """
    if not is_wanted or not sys.executable:
        yield
        return
    quiet = subprocess.DEVNULL
    # -P keeps the user's own files in the current folder from being imported.
    with subprocess.Popen([sys.executable, "-P", "-c", _PROGRAM], stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            yield
            progress("Compiling the miner (first use only)", 0, None)
            process.wait()
        finally:
            process.kill()
