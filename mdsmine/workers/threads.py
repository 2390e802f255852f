"""What the methods need of the place where their kernels run, and the threads of this process as such a place."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


class Workers(Protocol):
    """Runs functions on arrays and returns their results in order."""

    @property
    def stop(self) -> NDArray[np.bool_]:
        """One flag that long kernels poll. Once it is set, their results are not read."""

    def share(self, value: T) -> T:
        """Stands for `value` as an argument of many calls, so that it travels once."""

    def map(self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]) -> list[T]:
        """Start each call as soon as `calls` yields its arguments."""


def call(workers: Workers, function: Callable[..., T], *arguments: Any) -> T:
    """Run one kernel on a worker, which leaves this thread free to hear Ctrl-C."""
    return workers.map(function, [arguments])[0]


def batch_size(items: int) -> int:
    """How many of `items` go into one call: enough calls to even out the load, none of them tiny."""
    return max(256, items // 32)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Threads:
    def __init__(self, pool: ThreadPoolExecutor) -> None:
        self._pool = pool
        self.stop = np.zeros(1, np.bool_)

    def share(self, value: T) -> T:
        return value

    def map(self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]) -> list[T]:
        futures: list[Future[T]] = [self._pool.submit(function, *arguments) for arguments in calls]
        # On Windows a wait without a time limit cannot be interrupted.
        while wait(futures, timeout=0.2).not_done and not self.stop[0]:
            pass
        if self.stop[0]:  # Another thread has left the block, so the results are cut short.
            raise CancelledError
        return [future.result() for future in futures]


@contextmanager
def threads(count: int | None) -> Iterator[Workers]:
    """`count` threads, or one for each core. Leaving the block ends whatever still runs."""
    pool = ThreadPoolExecutor(count or available_cores(), thread_name_prefix="mdsmine")
    workers = _Threads(pool)
    try:
        yield workers
    finally:
        workers.stop[0] = True
        pool.shutdown(wait=False, cancel_futures=True)


def in_background(function: Callable[[], T]) -> Callable[[], T]:
    """Start `function` on a thread that nothing waits for at exit. What is returned waits for its result."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    def result() -> T:
        while wait([future], timeout=0.2).not_done:
            pass
        return future.result()

    threading.Thread(target=copy_context().run, args=[run], daemon=True).start()
    return result


@contextmanager
def meanwhile(function: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Run `function` beside the block, which does not end before it. What is yielded gives its result."""
    result = in_background(function)
    try:
        yield result
    finally:
        result()
