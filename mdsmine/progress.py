"""How long steps tell a caller about themselves."""

import logging
from collections.abc import Callable

from mdsmine.keywords import with_keywords

# Hears what is going on, how much of it is done, and how much there is if that is known.
Progress = Callable[[str, int, int | None], None]


def silent(step: str, done: int, total: int | None) -> None:
    """The `Progress` of a caller that does not listen."""


def _name_keywords(record: logging.LogRecord) -> bool:
    """As in an `Error`, the message names keywords, and `with_flags` keeps the command line's wording."""
    record.with_flags = message = record.getMessage()
    record.msg, record.args = with_keywords(message), None
    return True


log = logging.getLogger("mdsmine")
log.addFilter(_name_keywords)
