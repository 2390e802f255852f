"""How long steps tell a caller about themselves."""

import logging
from collections.abc import Callable

# Hears what is going on, how much of it is done, and how much there is if that is known.
Progress = Callable[[str, int, int | None], None]


def silent(step: str, done: int, total: int | None) -> None:
    """The `Progress` of a caller that does not listen."""


log = logging.getLogger("mdsmine")
