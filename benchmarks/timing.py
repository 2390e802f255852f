"""Time commands and calls, against a Neo4j that the benchmark owns."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from mdsmine.server.local import LocalServer

# A small parent for the command: a child's peak memory starts from its parent's.
_METER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - began, peak)
"""


class Timed(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    @property
    def json(self) -> Any:
        return json.loads(self.output)


def command(*words: object, repeats: int = 1) -> Timed:
    """The run of median wall time."""
    runs = []
    for _ in range(repeats):
        done = subprocess.run(
            [sys.executable, "-c", _METER, *map(str, words)], capture_output=True, text=True, check=False
        )
        if done.returncode:
            raise SystemExit(f"{words} failed:\n{done.stderr}")
        output, _, last = done.stdout.rstrip().rpartition("\n")
        seconds, peak = map(float, last.split())
        runs.append(Timed(seconds, peak / 1e6, output))
    return sorted(runs)[len(runs) // 2]


def mdsmine_db(*words: object, repeats: int = 1, json: bool = True) -> Timed:
    return command(sys.executable, "-m", "mdsmine", *words, *["--json"] * json, repeats=repeats)


def medians_of(*commands: Callable[[], Timed], repeats: int = 5) -> list[Timed]:
    """Each command's run of median time, after one to warm up. They take turns, as in `seconds_of`."""
    turns = [[each() for each in commands] for _ in range(repeats + 1)]
    return [sorted(runs[1:])[repeats // 2] for runs in zip(*turns, strict=True)]


def seconds_of(*calls: Callable[[], object], repeats: int = 5) -> list[float]:
    """Each call's median time. They take turns, so that a slow spell of the machine hits all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(repeats + 1):
        for call, taken in zip(calls, times, strict=True):
            began = time.perf_counter()
            call()
            taken.append(time.perf_counter() - began)
    return [statistics.median(taken[1:]) for taken in times]


def peak_allocation(call: Callable[[], object]) -> float:
    """In MB."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


@contextmanager
def own_server() -> Iterator[Path]:
    """A scratch folder, with a server in it that every command then uses."""
    with tempfile.TemporaryDirectory(prefix="mdsmine-benchmark-") as name:
        for variable in [each for each in os.environ if each.startswith("NEO4J_")]:
            del os.environ[variable]
        os.environ["MDSMINE_HOME"] = str(Path(name) / "home")
        server = LocalServer()
        try:
            server.start()
            yield Path(name)
        finally:
            server.stop()
