"""The one kind of error that the API raises for what a user can mend."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from mdsmine_loaders.errors import OptionError, ReadError
from mdsmine_loaders.flags import flag, option_name
from mdsmine_procedures.errors import StoreError

_LONGEST_NAME = 200


class Error(Exception):
    """Something that the user can mend, such as a damaged file or an option out of range.

    The message says what is wrong, where, and what to do. It names options by their keywords.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> try:
    ...     mdsmine.mine(networkx.complete_graph(3), min_size=1)
    ... except mdsmine.Error as error:
    ...     print(error)
    min_size must be a whole number, 2 or more, not 1.
    """


class UsageError(Error):
    """A wrong call: an option out of range, or options that contradict each other."""


@contextmanager
def as_errors() -> Iterator[None]:
    """Raise the other two packages' errors, and the file system's, as `Error`."""
    try:
        yield
    except OptionError as error:
        raise UsageError(str(error)) from None
    except (ReadError, StoreError) as error:
        raise Error(str(error)) from None
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise Error(f"{place}{error.strerror or error}.") from error
    except MemoryError:
        raise Error(f"Out of memory. Keep fewer interactions, for example with {flag('min_score')}.") from None


def checked_name(name: str, what: str) -> str:
    """The name that the user gives to a network, a run or a source. Any printable text will do."""
    if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
        raise UsageError(f"The name of a {what} must be 1 to {_LONGEST_NAME} printable characters, not {name[:60]!r}.")
    return name


def one_of(option: str, given: object, choices: Collection[str]) -> str:
    """The choice that the user gave for an option, in lower case."""
    if (choice := str(given).lower()) not in choices:
        raise UsageError(f"{option_name(option)} must be one of {', '.join(choices)}, not {given}.")
    return choice
