"""A table as every reader sees it, whether it is text or a data frame, and the one lookup of its columns."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, islice, zip_longest
from typing import NamedTuple

import polars as pl

from mdsmine_loaders.errors import OptionError, Origin, ReadError, quoted
from mdsmine_loaders.tables import cells, words

# The cells of one line.
Cells = list[str]
_NUMBERS = re.compile(r"[-+\u2212\u2013\d.,;| ]+([eE][-+\u2212]?\d+)?|(?i:[-+]?inf(inity)?)")
# What a column of marks says of a marked row, and of any other, in lower case.
MARKED = ["+", "true", "t", "yes", "y", "1", "1.0", "decoy", "td", "dt", "dd"]
_UNMARKED = ["", "-", "false", "f", "no", "n", "0", "0.0", "target", "tt", "na", "nan"]
_MOST_SHOWN = 12
# A few numbers can all have three decimals by chance.
_FEWEST_WITH_POINTS = 10


class Column(NamedTuple):
    place: int
    header: str  # empty if it has none
    values: Sequence[str]

    @property
    def title(self) -> str:
        return self.header or str(self.place + 1)

    @property
    def is_numeric(self) -> bool:
        filled = list(islice(filter(re.compile(r"\w").search, self.values), 2000))
        numbers = sum(_NUMBERS.fullmatch(each) is not None for each in filled)
        return numbers > 0 and 2 * numbers >= len(filled) - sum(each.upper() in ("NA", "NAN") for each in filled)

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.values if cell not in cells.BLANKS]

    def is_mostly(self, test: Callable[[str], object]) -> bool:
        filled = self.filled
        return sum(bool(test(cell)) for cell in filled) > 0.8 * len(filled)

    def at(self, rows: Iterable[int]) -> "Column":
        return self._replace(values=[self.values[row] for row in rows])


def columns_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Column]:
    width = max(map(len, [header, *rows]))
    values = list(zip_longest(*rows, fillvalue=""))
    values += [("",) * len(rows)] * (width - len(values))
    return [Column(at, header[at] if at < len(header) else "", values[at]) for at in range(width)]


def _loosely(name: str) -> str:
    """A column's name without letter case and punctuation, but with the signs that tell CD4+ from CD4-."""
    name = re.sub(cells.MINUS, "-", name.removeprefix("X.").lower())
    name = re.sub(r"(?<=\d)[\W_]+(?=\d)(?<![-+])|(?<=\d)-(?=\d)", ":", name)  # T1_10 is not T11_0.
    return re.sub(r"(?<=\w)-(?=\w)| - |[^\w+<>%:-]|_|(?<!\d):|:(?!\d)", "", name)


class Header(list[str]):
    """The names of a table's columns."""

    @property
    def keys(self) -> list[str]:
        """The names without letter case and punctuation, by which the readers know the columns of their formats."""
        return [cells.column_key(name) for name in self]

    def find(self, *keys: str) -> int | None:
        """The position of the first of these columns that the header has."""
        present = self.keys
        return next((present.index(key) for key in keys if key in present), None)

    def locate(self, wanted: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
        """Where each wanted column lies, under any of its spellings, if it is there."""
        return {name: at for name, keys in wanted.items() if (at := self.find(*keys)) is not None}

    def called(self, name: str) -> list[int]:
        """The columns that the user may mean by a name: those spelt just so, or else those spelt most like it."""
        for spelling in (str, str.lower, _loosely):
            wanted = spelling(name)
            if places := [at for at, own in enumerate(self) if wanted and spelling(own) == wanted]:
                return places
        return []

    def rejoined(self, pieces: Sequence[str]) -> list[str]:
        """The names in a list that was cut at its commas, where a column's name may hold commas too."""
        with_commas = Header(name for name in self if "," in name)
        names, start = [], 0
        while start < len(pieces):
            longest_first = range(len(pieces), start + 1, -1)
            end = next((end for end in longest_first if with_commas.called(", ".join(pieces[start:end]))), start + 1)
            names.append(", ".join(pieces[start:end]))
            start = end
        return names

    def has_all(self, names: Sequence[str]) -> bool:
        """Whether it has a column for each of the user's names. Numbers alone say nothing of a header."""
        worded = [name for name in self.rejoined(names) if not name.isdecimal()]
        return bool(worded) and all(map(self.called, worded))


class Table(ABC):
    """Rows that a column marks as decoys or contaminants are left out, and counted in `origin.left_out`."""

    origin: Origin
    header: Header  # empty if the columns have no names
    width: int
    first_line: int | None  # of the header, or else of the first row
    separator: str | None  # None for a table that was never text

    @abstractmethod
    def first_rows(self) -> list[Cells]:
        """Some rows from the top. They may lack their last cells."""

    @abstractmethod
    def _blocks(self, columns: Mapping[str, int], least: int | None) -> Iterator[pl.DataFrame]:
        """As `frames`, but with the marked rows."""

    def sample(self) -> list[Cells]:
        """The first complete rows."""
        return [row for row in self.first_rows() if len(row) == self.width]

    @cached_property
    def columns(self) -> list[Column]:
        """Each column, with its first values."""
        return columns_of(self.header or [""] * self.width, [row[: self.width] for row in self.first_rows()])

    @cached_property
    def marks(self) -> dict[int, str]:
        """The columns that mark rows, by their places, each with what it marks them as."""
        found = {}
        for place, name in enumerate(self.header):
            if mark := words.mark_headed(name):
                values = {cell.lower() for cell in self.columns[place].values} - {name.lower()}
                # In a table of pairs, "reverse" may well say that the pair was also seen the other way round.
                is_of_pairs = any(words.are_two_sides(*pair) for pair in combinations(self.header[:20], 2))
                is_direction = is_of_pairs and name.lower() == "reverse" and not values <= {"", "+"}
                if values <= {*MARKED, *_UNMARKED} and not is_direction:
                    found[place] = mark
        return found

    def frames(self, columns: Mapping[str, int], least: int | None = None) -> Iterator[pl.DataFrame]:
        """All rows as text, a block at a time: `columns`, by name and position, and `line`.

        An empty cell is "". A row may end after `least` cells, where that is given.
        """
        marking = {f"mark {place}": place for place in self.marks}
        for frame in self._blocks({**columns, **marking}, least):
            for name, place in marking.items():
                kept = frame.filter(~pl.col(name).str.to_lowercase().is_in(MARKED)).drop(name)
                self.origin.left_out[self.marks[place]] += frame.height - kept.height
                frame = kept
            if frame.height:
                yield frame

    def rows(self, least: int = 1) -> Iterator[tuple[int, Sequence[str]]]:
        """The line and all the cells of each row."""
        for frame in self.frames({str(place): place for place in range(self.width)}, least):
            for line, *row in frame.iter_rows():
                yield line, row

    def rows_with(self, names: Collection[str]) -> Iterator[tuple[int, Sequence[str]]]:
        """At least those of the `rows` that hold one of these names."""
        return self.rows()

    def find(self, name: str) -> int | None:
        """The column that the user means by a name, or by a number from 1."""
        places = self.header.called(name)
        if len(places) > 1:
            cause = f"{quoted(name)} fits {len(places)} columns"
            raise self.question(cause, "Give the exact name, or the column's number:", places)
        if not places and name.isdecimal() and 1 <= int(name) <= self.width:
            return int(name) - 1
        return places[0] if places else None

    def place_of(self, name: str) -> int:
        """The same, for a column that must be there."""
        if (place := self.find(name)) is None:
            choices = ", ".join(self.header[:50]) or f"1 to {self.width}, since no line was taken for a header"
            raise OptionError(f"{self.origin.label} has no column {quoted(name)}. Its columns: {choices}.")
        return place

    def places_of(self, names: Sequence[str], fit: Callable[[list[Column]], bool] = bool) -> list[int]:
        """The columns of a list such as "bait,prey,3", which has been cut at its commas.

        pandas labels nameless columns from 0, so that a number can mean two of them. It means the label, with a
        warning, unless the columns `fit` their use only if they are counted from 1.
        """
        names = self.header.rejoined(names)
        is_numbered = self.header == [str(place) for place in range(self.width)]
        if not is_numbered or not all(name.isdecimal() and 1 <= int(name) <= self.width for name in names):
            return list(map(self.place_of, names))
        labelled, counted = [int(name) for name in names], [int(name) - 1 for name in names]
        if self.width in labelled:
            return counted
        fits_labelled, fits_counted = (fit([self.columns[at] for at in places]) for places in (labelled, counted))
        if fits_counted and not fits_labelled:
            return counted
        if fits_counted:
            numbers = ", ".join(names)
            self.origin.warn(None, f"its columns are labelled from 0, and {numbers} was taken for such labels.")
        return labelled

    def question(self, cause: str, remedy: str, places: Iterable[int] | None = None) -> ReadError:
        """An error that shows the columns to choose from: those at `places`, or else all."""
        shown = self.columns if places is None else [self.columns[place] for place in places]
        return question(self.origin, self.first_line, cause, shown, remedy)


def question(origin: Origin, line: int | None, cause: str, columns: Sequence[Column], remedy: str) -> ReadError:
    """An error that shows some columns, with a few values of each."""
    lines = []
    for column in columns[:_MOST_SHOWN]:
        values = dict.fromkeys(" ".join(each.split())[:30] for each in column.values[:200] if each)
        name = f' "{column.header}"' if column.header else ""
        lines.append(f"  column {column.place + 1}{name}: {', '.join(islice(values, 3))}")
    if more := columns[_MOST_SHOWN:]:
        lines.append(f"  and {', '.join(each.title for each in more[:50])}")
    return origin.fault(line, cause, "\n".join([remedy, *lines]))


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


def thousands_mark(origin: Origin, written: Sequence[tuple[int | None, str]]) -> str | None:
    """The comma or point that separates thousands in these cells, each given with its line.

    Read as a decimal, 83,164 would rank below 669. All the cells together tell which it is, or else the user must.
    """
    for mark, decimal_mark, fewest in ((",", ".", 1), (".", ",", _FEWEST_WITH_POINTS)):
        in_groups = re.compile(rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{decimal_mark}]\d+)?")
        marked = [(line, cell) for line, cell in written if mark in cell and cell[-1].isdecimal()]
        if not marked or not all(in_groups.fullmatch(cell) for _, cell in marked):
            continue
        if not all(cells.is_number(cell) for _, cell in marked):
            return mark
        has_hundreds = any(re.match(r"[-+]?[1-9]\d\d\b", cell) for _, cell in written if mark not in cell)
        if has_hundreds and len(marked) >= fewest:
            line, cell = marked[0]
            cause = f"{quoted(cell)} may have decimals or thousands"
            raise origin.fault(line, cause, "Save the numbers without a separator of thousands.")
    return None
