"""The command `mdsmine-db`: a thin skin on the API. Importing it must stay cheap."""

import signal
import sys
import threading
from collections.abc import Sequence
from types import FrameType
from typing import NoReturn

from mdsmine.cli import quick_start, terminal
from mdsmine.errors import Error, UsageError, as_errors
from mdsmine_loaders.flags import on_command_line

_INTERRUPTED = 130
_GRACE_SECONDS = 2


def main() -> NoReturn:
    signal.signal(signal.SIGINT, _on_interrupt)
    quick_start.collect_seldom()
    quick_start.switch_often()
    terminal.set_up()
    _leave(run())


def run(words: Sequence[str] | None = None) -> int:
    """Carry out one command, by default that of this process, and return its exit status."""
    status = 0
    try:
        with on_command_line(), as_errors(), terminal.showing_notes():
            try:
                from mdsmine.cli.app import app_for

                app_for(sys.argv[1:] if words is None else words)(words, prog_name="mdsmine-db")
            except SystemExit as end:
                status = end.code if isinstance(end.code, int) else 0
            sys.stdout.flush()
    except BaseException as error:
        # An interrupt during an import, or within numba, comes out as some other error.
        if not _interrupted.is_set():
            if not isinstance(error, Error):
                raise
            terminal.tell(f"Error: {error}")
            status = 2 if isinstance(error, UsageError) else 1
    return status


_interrupted = threading.Event()


def _on_interrupt(number: int, frame: FrameType | None) -> None:
    """Unwind, but do not wait long for a busy server or compiler: no step needs its clean-up to be safe."""
    if _interrupted.is_set():
        _leave(_INTERRUPTED)
    _interrupted.set()
    sys.unraisablehook = lambda _: None
    threading.Timer(_GRACE_SECONDS, _leave, [_INTERRUPTED]).start()
    raise KeyboardInterrupt


def _leave(status: int) -> NoReturn:
    """Everything is written and closed by now."""
    try:
        terminal.progress.close()
        if _interrupted.is_set():
            terminal.tell("Interrupted. Every network and run in the database is whole.")
    finally:
        quick_start.exit_at_once(_INTERRUPTED if _interrupted.is_set() else status)
