"""Compile the miner in a second process while a command waits for Neo4j, so that the first `mine` need not."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mdsmine.progress import Progress

# The default method comes first. A compiled kernel is kept on disk, and costs a later start a few milliseconds.
_PROGRAM = """
from mdsmine.mining.methods import warm_up
from mdsmine.mining.options import MineOptions
for theta in (None, 0.8):
    warm_up(MineOptions(theta=theta))
"""


@contextmanager
def compiling_meanwhile(progress: Progress, *, is_wanted: bool) -> Iterator[None]:
    """If the process fails, nothing is lost: `mine` compiles what it does not find."""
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
