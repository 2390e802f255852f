"""What the user sees. Results go to stdout; progress, notes and warnings to stderr."""

import io
import json
import logging
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from mdsmine.output.text import aligned, safe
from mdsmine.progress import log

if TYPE_CHECKING:
    import rich.progress


class _Bar:
    """A progress bar on a terminal. In a log file, a line for each step that takes a while."""

    def __init__(self) -> None:
        self._live: rich.progress.Progress | None = None
        self._step, self._since, self._told = "", 0.0, False

    def __call__(self, step: str, done: int, total: int | None) -> None:
        if step != self._step:
            self.close()
            self._step, self._since, self._told = step, time.monotonic(), False
        if sys.stderr.isatty():
            self._live = self._live or self._open(step)
            count = f"{done:,} of {total:,}" if total else f"{done:,}" if done else ""
            self._live.update(self._live.task_ids[0], completed=done, total=total, count=count)
        elif not self._told and time.monotonic() - self._since > 2:
            self._told = True
            tell(f"{step}...")

    def _open(self, step: str) -> "rich.progress.Progress":
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), "{task.fields[count]}"
        live = Progress(
            *columns, TimeElapsedColumn(), console=Console(stderr=True), transient=True, redirect_stdout=False
        )
        live.add_task(safe(step), total=None, count="")
        live.start()
        return live

    def end(self) -> None:
        self.close()
        self._step = ""

    def close(self) -> None:
        if self._live is not None:
            live, self._live = self._live, None
            live.stop()


progress = _Bar()


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell("Warning: " * (record.levelno >= logging.WARNING) + getattr(record, "with_flags", record.getMessage()))


def set_up() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def showing_notes() -> Iterator[None]:
    handler, level = _Notes(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        progress.end()
        log.removeHandler(handler)
        log.setLevel(level)


def tell(message: str) -> None:
    progress.close()
    print(safe(message), file=sys.stderr, flush=True)


def say(text: str = "") -> None:
    write(safe(text) + "\n")


def write(text: str) -> None:
    """Put `text` on stdout as it is. A reader that has had enough, like `head`, ends the command quietly."""
    progress.close()
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        sys.exit(0)


def say_json(value: Any) -> None:
    write(json.dumps(value, indent=2) + "\n")


def wants_table(data: Any, json: bool, output: str | None) -> bool:
    """Print JSON if that was asked for, and say where a file went. True if the caller is to print its table."""
    if json:
        say_json(data)
    if output is not None:
        tell(f"Wrote {output}.")
    return not json and output is None


def agrees(question: str) -> bool:
    """Ask on stderr. With nobody there to answer, the answer is no."""
    progress.close()
    print(f"{safe(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not (answer and sys.stdin.isatty()):
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, clip: bool = True, width: int | None = None
) -> None:
    """On a terminal, `clip` lets the last column be cut to fit. Elsewhere it is cut only if a `width` is given."""
    width = shutil.get_terminal_size().columns if clip and sys.stdout.isatty() else width
    write(aligned(header, rows, width=width) + "\n")
