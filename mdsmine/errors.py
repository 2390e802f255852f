"""The one kind of error that the API raises for what a user can mend."""

from collections.abc import Iterator
from contextlib import contextmanager

from mdsmine.keywords import with_keywords
from mdsmine_loaders.errors import OptionError, ReadError
from mdsmine_procedures.errors import StoreError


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

    def __init__(self, *args: object) -> None:
        super().__init__(*(with_keywords(each) if isinstance(each, str) else each for each in args))
        self._as_written = args


def with_flags(error: Error) -> str:
    """The message for the command line."""
    return " ".join(map(str, error._as_written))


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
    except BrokenPipeError:
        raise
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise Error(f"{place}{error.strerror or error}.") from error
    except MemoryError:
        raise Error("Out of memory. Keep fewer interactions, for example with --min-score.") from None
