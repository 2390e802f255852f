"""Removing the user's own relationships needs their word."""

from collections.abc import Callable
from typing import TypeVar

from mdsmine_procedures.errors import AttachedError

T = TypeVar("T")

# Hears what would be removed, and says whether it may be.
Consent = Callable[[str], bool]


def with_consent(attempt: Callable[[bool], T], consent: Consent) -> tuple[T, bool]:
    """Try `attempt(detach=False)`, and again with True if that is needed and allowed."""
    try:
        return attempt(False), False
    except AttachedError as error:
        if not consent(error.situation):
            raise
    return attempt(True), True
