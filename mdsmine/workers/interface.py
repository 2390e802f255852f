"""What the methods see of the place where their kernels run. So threads and Dask share all their code."""

from collections.abc import Callable, Iterable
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
