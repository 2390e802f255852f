"""Where rows come from, so that errors and warnings can name the place."""

from collections import Counter

from mdsmine_loaders.errors import ReadError, fault, place_in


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
