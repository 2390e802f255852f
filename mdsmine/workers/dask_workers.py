"""The workers of a Dask cluster. They get arrays, and never a connection or a password."""

import logging
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from mdsmine.errors import Error
from mdsmine.version import VERSION
from mdsmine.workers.threads import Workers
from mdsmine_loaders.flags import option_name

T = TypeVar("T")
_WAIT_SECONDS, _HALT_SECONDS = 60, 5


class _Boxed:
    """Dask would look inside a tuple for tasks. It leaves this alone."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _hold(box: _Boxed) -> _Boxed:
    return box


class _Flag(NamedTuple):
    """Stands for one command's stop flag. An array would travel as a copy, which nothing could set any more."""

    command: str


# On a worker: the flag that each command's kernels poll there.
_flags: dict[str, NDArray[np.bool_]] = {}


def _flag_of(command: str) -> NDArray[np.bool_]:
    return _flags.setdefault(command, np.zeros(1, np.bool_))


def _halt(command: str) -> None:
    _flag_of(command)[0] = True


def _run(function: Callable[..., T], *boxes: _Boxed) -> _Boxed:
    values = (_flag_of(box.value.command) if isinstance(box.value, _Flag) else box.value for box in boxes)
    return _Boxed(function(*values))


def _installed_version() -> str:
    return VERSION


class _DaskWorkers:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._shared: dict[int, tuple[Any, Any]] = {}
        self.stop = np.zeros(1, np.bool_)
        self._flag = _Flag(uuid.uuid4().hex)

    def halt(self) -> None:
        """End whatever still runs. Dask itself can only forget a task that has begun."""
        self.stop[0] = True
        with suppress(OSError, RuntimeError):  # The cluster may be what has failed.
            self._client.run(_halt, self._flag.command, on_error="ignore", callback_timeout=_HALT_SECONDS)

    def share(self, value: T) -> T:
        # A task and not `scatter`: the scheduler keeps a task, so the value survives its worker's death.
        if id(value) not in self._shared:
            self._shared[id(value)] = value, self._client.submit(_hold, _Boxed(value), pure=False)
        return cast(T, self._shared[id(value)][1])

    def map(self, function: Callable[..., T], calls: Iterable[tuple[Any, ...]]) -> list[T]:
        from distributed import Future, wait

        def boxed(argument: Any) -> Any:
            return (
                argument if isinstance(argument, Future) else _Boxed(self._flag if argument is self.stop else argument)
            )

        futures = [self._client.submit(_run, function, *map(boxed, arguments), pure=False) for arguments in calls]
        while True:
            try:
                wait(futures, timeout=5)
            except TimeoutError:
                self._client.wait_for_workers(1, timeout=_WAIT_SECONDS)
            else:
                if self.stop[0]:  # Another thread has left the block, so the results are cut short.
                    raise CancelledError
                return [box.value for box in self._client.gather(futures)]


@contextmanager
def on_dask(address: str) -> Iterator[Workers]:
    """The workers of the Dask scheduler at `address`."""
    try:
        import dask
        from distributed import Client, KilledWorker
        from distributed.client import FutureCancelledError
    except ImportError:
        raise Error(
            f'{option_name("scheduler")} needs Dask. Install mdsmine with its extra: pip install ".[dask]"'
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise Error(f"Cannot reach a Dask scheduler at {address}. Check the address, and that it runs.") from None
    try:
        with client, client.as_current(), dask.config.set({"distributed.admin.large-graph-warning-threshold": "100GB"}):
            client.wait_for_workers(1, timeout=_WAIT_SECONDS)
            _check_versions(client)
            workers = _DaskWorkers(client)
            try:
                yield workers
            except BaseException:
                workers.halt()
                raise
    except (KilledWorker, FutureCancelledError, TimeoutError) as error:
        raise Error(
            f"The Dask cluster at {address} has no workers, or lost them ({type(error).__name__}). "
            "Nothing was stored.\nCheck its workers and their memory, then run the command again."
        ) from None


def _check_versions(client: Any) -> None:
    try:
        versions = set(client.run(_installed_version).values())
    except ImportError:
        versions = {"none"}
    if versions != {VERSION}:
        raise Error(f"Install mdsmine {VERSION} on every Dask worker. They have: {', '.join(sorted(versions))}.")
