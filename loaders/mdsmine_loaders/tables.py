"""A table as the readers see it, whether it is delimited text or a data frame."""

from collections.abc import Callable, Iterator, Mapping
from typing import Protocol

import polars as pl

from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.text import cells

# Takes the keys of a line's cells, and says whether that line is the header of its format.
IsHeader = Callable[[set[str]], bool]


class Header(list[str]):
    """The names of a table's columns. They are looked up by key: without letter case and punctuation."""

    @property
    def keys(self) -> list[str]:
        return [cells.column_key(name) for name in self]

    def find(self, *keys: str) -> int | None:
        """The position of the first of these columns that the header has."""
        present = self.keys
        return next((present.index(key) for key in keys if key in present), None)

    def locate(self, wanted: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
        """Where each wanted column lies, under any of its spellings, if it is there."""
        return {name: at for name, keys in wanted.items() if (at := self.find(*keys)) is not None}


class Table(Protocol):
    @property
    def origin(self) -> Origin: ...

    @property
    def header(self) -> Header:
        """Empty if the columns have no names."""

    @property
    def width(self) -> int: ...

    @property
    def first_line(self) -> int | None:
        """The line of the header, or else of the first row."""

    @property
    def separator(self) -> str | None:
        """None for a table that was never text."""

    def sample(self) -> list[list[str]]:
        """The first complete rows."""

    def frames(self, columns: Mapping[str, int], least: int | None = None) -> Iterator[pl.DataFrame]:
        """All rows as text, a block at a time: `columns`, by name and position, and `line`.

        An empty cell is "". A row may end after `least` cells, where that is given.
        """


def place_of(table: Table, name: str) -> int:
    """The column that the user means by a name, or by a number from 1."""
    header = table.header
    place = header.index(name) if name in header else header.find(cells.column_key(name))
    if place is None and name.isdecimal() and 1 <= int(name) <= table.width:
        place = int(name) - 1
    if place is None:
        choices = ", ".join(header) or f"1 to {table.width}; give --header if the first line names them"
        raise OptionError(f"{table.origin.label} has no column {quoted(name)}. Its columns: {choices}.")
    return place


def refuse(origin: Origin, frame: pl.DataFrame, where: pl.Expr, column: str, cause: str, remedy: str) -> None:
    """Stop at the first row `where` holds. "{}" in `cause` stands for its value in `column`."""
    if frame.select(where.any()).item():
        line, value = frame.filter(where).select("line", column).row(0)
        raise origin.fault(line, cause.replace("{}", quoted(str(value))), remedy)


def numbers(origin: Origin, frame: pl.DataFrame, column: str, what: str, remedy: str) -> pl.Series:
    """A column of finite numbers, written with a decimal point or a decimal comma."""
    values = frame[column].cast(pl.Float64, strict=False)
    if values.has_nulls():
        values = (
            frame[column]
            .str.replace(",", ".", literal=True)
            .str.replace_all(cells.MINUS, "-")
            .cast(pl.Float64, strict=False)
        )
    bad = ~values.is_finite().fill_null(False)
    refuse(origin, frame, pl.lit(bad), column, f"the {what} {{}} is not a number", remedy)
    return values
