"""What the user sees. Results go to stdout; progress, notes and warnings to stderr."""

import io
import json
import logging
import shutil
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO, cast

from mdsmine.output.text import aligned, safe
from mdsmine.progress import log

if TYPE_CHECKING:
    import rich.progress

_BAR_AFTER = 0.3


class _Bar:
    """A progress bar, which is shown only on a terminal.

    A timer brings it up, so a step that reports nothing while it waits is shown too.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._live: rich.progress.Progress | None = None
        self._timer: threading.Timer | None = None
        self._step, self._counts = "", (0, cast(int | None, None))

    def __call__(self, step: str, done: int, total: int | None) -> None:
        with self._lock:
            if step != self._step:
                self.close()
                self._step = step
            self._counts = done, total
            self.resume()

    def resume(self) -> None:
        with self._lock:
            if self._live is not None:
                done, total = self._counts
                count = f"{done:,} of {total:,}" if total else f"{done:,}" if done else ""
                self._live.update(self._live.task_ids[0], completed=done, total=total, count=count)
            elif self._step and self._timer is None and sys.stderr.isatty():
                self._timer = threading.Timer(_BAR_AFTER, self._show)
                self._timer.daemon = True
                self._timer.start()

    def _show(self) -> None:
        with self._lock:
            if threading.current_thread() is not self._timer:  # The step has ended meanwhile.
                return
            self._live = self._open(self._step)
            self.resume()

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
        with self._lock:
            self.close()
            self._step = ""

    def close(self) -> None:
        with self._lock:
            if self._timer is not None:
                self._timer.cancel()
            live, self._live, self._timer = self._live, None, None
            if live is not None:
                live.stop()


progress = _Bar()


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        tell(prefix + record.getMessage())
        progress.resume()


class _Pipe(io.FileIO):
    """An output whose reader may leave, as `head` does. The command then goes on to its end, unheard."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def set_up() -> None:
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def _prepared(stream: TextIO) -> TextIO:
    """A terminal keeps its encoding. A file or a pipe gets UTF-8."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="backslashreplace")
        return stream
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, "utf-8", "backslashreplace", line_buffering=True)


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
    """Put `text` on stdout as it is."""
    progress.close()
    print(text, end="", flush=True)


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
