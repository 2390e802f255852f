"""What the command does to its own process in order to start and end quickly. The library does none of this.

Each trick saves at least 5% of a `mine`. `make speed ARGS=tricks` measures that.
The one trick that the library shares is the quick loading of kernels, in mining/numba_setup.py.
"""

import gc
import os
import sys
from typing import NoReturn


def collect_seldom() -> None:
    """Imports make a million long-lived objects, among which Python would look for cycles again and again."""
    gc.set_threshold(1_000_000)


def switch_often() -> None:
    """While numba is imported on another thread, each answer from Neo4j would wait 5 ms for its turn."""
    sys.setswitchinterval(0.0005)


def import_driver_alone() -> None:
    """Neo4j's driver imports pandas and pyarrow if they are installed, and no command needs them.

    They are hidden only for this one import, so call it before any other thread is started.
    """
    hidden = [name for name in ("pandas", "pyarrow") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import mdsmine_procedures.connection  # noqa: F401
    finally:
        for name in hidden:
            del sys.modules[name]


def exit_at_once(status: int) -> NoReturn:
    """Python would take numba's objects apart first. This also ends a command whose threads are still busy."""
    os._exit(status)
