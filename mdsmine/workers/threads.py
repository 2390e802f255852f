"""Run kernels on threads of this process. They release the GIL."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any, TypeVar

import numpy as np

from mdsmine.workers.interface import Workers

T = TypeVar("T")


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
