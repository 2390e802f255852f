"""A transaction log that Neo4j cannot read: keep a copy, let Neo4j cut it, and tell the user what may be lost.

A full disk damages only the end of the log, which holds the transaction that failed. A bad disk can damage the middle,
and then all that was committed after that point is cut off too. The two cannot be told apart from outside.
"""

import re
import shutil
from contextlib import closing
from datetime import datetime
from pathlib import Path

from mdsmine.errors import Error
from mdsmine.files import write_whole
from mdsmine.progress import log
from mdsmine_loaders.flags import flag
from mdsmine_procedures import networks
from mdsmine_procedures.connection import Address, Connection
from mdsmine_procedures.errors import StoreError

# This file names the copy. It is there from before the log is cut until the user has been warned.
_UNSEEN = "unseen-damage"
_COPIES = "damaged-logs"


def failure_since(when: datetime, debug_log: Path) -> str:
    """What Neo4j has logged since then about a database that it could not start, with the line breaks restored."""
    text = debug_log.read_bytes()[-(2**21) :].decode(errors="replace") if debug_log.exists() else ""
    # An entry starts with its time. It is one line of JSON, or in Neo4j 5 several lines of text.
    pieces = re.split(r'(?m)^(?:\{"time":")?(\d{4}-\d\d-\d\d [\d:.]+\+0000)', text)
    entries = zip(pieces[1::2], pieces[2::2], strict=True)
    failures = (
        entry for time, entry in entries if "Failed to start Database" in entry and datetime.fromisoformat(time) >= when
    )
    return next(failures, "").replace("\\n", "\n")


def is_cause(output: str) -> bool:
    """Whether a start that wrote this `output` failed over a damaged log."""
    return re.search(r"fail_on_corrupted_log_files|Error reading transaction logs", output) is not None


def keep_log(home: Path, transactions: Path) -> None:
    """After a repair that did not come to an end, the copy from before that repair is the one to keep."""
    if is_unseen(home) and copies(home):
        return
    copy = home / _COPIES / f"{datetime.now():%Y-%m-%d-%H%M%S}"
    try:
        shutil.copytree(transactions, copy, dirs_exist_ok=True)
    except OSError:
        shutil.rmtree(copy, ignore_errors=True)
        raise Error(
            f"Neo4j's transaction log is damaged, and there is no room to keep a copy of it in {copy.parent}. "
            "Nothing was changed.\nMake room on that disk, and run the command again."
        ) from None
    write_whole(home / _UNSEEN, copy.name)


def copies(home: Path) -> list[Path]:
    return sorted((home / _COPIES).glob("*"))


def is_unseen(home: Path) -> bool:
    return (home / _UNSEEN).exists()


def report(home: Path, address: Address) -> None:
    """Warn, with what the counts show. A command that is interrupted before that leaves it to the next one."""
    try:
        copy = home / _COPIES / (home / _UNSEEN).read_text(encoding="utf-8")
    except FileNotFoundError:  # Another command has just told the user.
        return
    log.warning(
        "Neo4j's transaction log was damaged, and was cut off where it could not be read. What you stored last may be "
        "lost. A full disk loses only the command that failed, but a faulty one can lose more.\n%s\n"
        "Check that your latest networks, runs and annotations are there. The log as it was is kept in %s.",
        _counts(address),
        copy,
    )
    (home / _UNSEEN).unlink(missing_ok=True)


def _counts(address: Address) -> str:
    try:
        with closing(Connection(address)) as connection, connection.reading() as transaction:
            found = {each.name: networks.shortfalls(transaction, each) for each in networks.listed(transaction)}
    except StoreError as error:
        return f"The networks could not be counted, so restore a backup or load them again. {error}"
    lines = [
        (
            f'The network "{name}" has {" and ".join(wrong)}. Unless you edited it, load it again with '
            f"{flag('replace', True)}."
        )
        if wrong
        else f'The network "{name}" has the counts that were recorded for it.'
        for name, wrong in found.items()
    ]
    return "\n".join(lines) or "There is no network in the database now."
