"""What goes wrong with a file, and where, in words for the person who holds it."""

from collections import Counter
from collections.abc import Sequence


class ReadError(Exception):
    """A file cannot be read as it is."""


class OptionError(ReadError):
    """An option has an impossible value, or does not apply to the file."""


def place_in(source: str, line: int | None, unit: str) -> str:
    return source if line is None else f"{source}, {unit} {line}"


def fault(source: str, line: int | None, cause: str, remedy: str, unit: str = "line") -> ReadError:
    """An error that says where, what and what to do."""
    return ReadError(f"{place_in(source, line, unit)}: {cause}. Nothing was loaded.\n{remedy}")


def quoted(text: str) -> str:
    """A value from a file, cut to a length that fits a message."""
    text = text.replace("\n", "\\n")
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def some(items: Sequence[str], most: int = 10) -> str:
    """The first few items, and how many more there are."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


class Origin:
    """A file, a sheet, or a table in memory. `unit` is what its rows are counted in."""

    def __init__(self, label: str, unit: str = "line") -> None:
        self.label, self._unit = label, unit
        self.warnings: list[str] = []
        # Rows that were left out before any reader saw them, by reason.
        self.left_out: Counter[str] = Counter()
        # The first and the last line that were looked at to tell the format.
        self.first_line: int | None = None
        self.last_line: int | None = None

    def fault(self, line: int | None, cause: str, remedy: str) -> ReadError:
        return fault(self.label, line, cause, remedy, self._unit)

    def warn(self, line: int | None, message: str) -> None:
        self.warnings.append(f"{place_in(self.label, line, self._unit)}: {message}")

    def warn_once(self, line: int | None, message: str) -> None:
        if not any(warning.endswith(message) for warning in self.warnings):
            self.warn(line, message)
