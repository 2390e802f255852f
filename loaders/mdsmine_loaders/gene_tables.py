"""A list or a table of genes, of which only the columns that are needed are kept."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders import guesses, meanings
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.files.opening import Entry, opened
from mdsmine_loaders.frames import FrameTable
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import Described, ProteinIndex
from mdsmine_loaders.members import only_table
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.tables import Header
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text, lines_of
from mdsmine_loaders.text.delimited import Layout

Index = ProteinIndex[Described]
_Rows = list[list[str]]
_CHOOSE = "Choose the column of genes with --column."
# MaxQuant and others mark the rows that are no finding in columns with these keys. Perseus puts "C: " before them.
_MARKS = re.compile(r"(c|is)?((potential)?contaminant|reverse|decoy|onlyidentifiedbysite)")
# Where those columns have been cut off, the ids still tell.
_MARKED_IDS = ("CON__", "REV__", "contam_", "Cont_")
# A table of genes and values has at most this many other columns that could tell its rows apart.
_LEADING = 12


class Rows(NamedTuple):
    columns: list[Column]
    lines: list[int]


@dataclass
class GeneTable:
    origin: Origin
    sample: list[Column]  # all columns, with their first values
    source: FrameTable | Layout

    @property
    def has_header(self) -> bool:
        return any(each.header for each in self.sample)

    def named(self, name: str) -> Column | None:
        """By its exact header, by its header without case and punctuation, or by its number from 1."""
        fitting = [
            *(each for each in self.sample if each.header == name),
            *(each for each in self.sample if each.header and cells.column_key(each.header) == cells.column_key(name)),
            *(each for each in self.sample if str(each.place + 1) == name),
        ]
        return fitting[0] if fitting else None

    def read(self, wanted: Collection[Column] = ()) -> Rows:
        """The `wanted` columns, and those that can say what a row is about. Marked contaminants are left out."""
        places = {each.place for each in wanted} | {
            each.place
            for each in self.sample
            if each.place < _LEADING or guesses.may_head_genes(each.header) or _is_mark(each) or _has_text(each)
        }
        lines, values = self._cells(sorted(places))
        columns = [self._column(at)._replace(values=own) for at, own in values.items()]
        marks = [each.values for each in columns if _is_mark(each)]
        marked = {row for own in marks for row, cell in enumerate(own) if cell.lower() in ("+", "true", "yes")}
        for ids in (each.values for each in columns if guesses.heads_genes(each.header)):
            marked.update(row for row, cell in enumerate(ids) if cell.startswith(_MARKED_IDS))
        if not marked:
            return Rows(columns, lines)
        self.origin.warn(
            lines[min(marked)], f"{len(marked):,} row(s) that are marked as a contaminant or a decoy were left out."
        )
        kept = [row for row in range(len(lines)) if row not in marked]
        return Rows(
            [each._replace(values=[each.values[row] for row in kept]) for each in columns], [lines[row] for row in kept]
        )

    def _column(self, place: int) -> Column:
        return self.sample[place] if place < len(self.sample) else Column(place, "", ())

    def _cells(self, places: Sequence[int]) -> tuple[list[int], dict[int, list[str]]]:
        wanted, source = {str(at): at for at in places}, self.source
        if isinstance(source, FrameTable):
            blocks = source.frames(wanted)
        elif self.has_header and source.width > 1 and source.separator != " ":
            blocks = delimited.frames(self._text, source, wanted)
        else:  # A list has lines of any length.
            numbered = list(delimited.records(self._text, source.separator, source.start))
            columns = guesses.columns_of([""] * source.width, [row for _, row in numbered])
            return [line for line, _ in numbered], {each.place: list(each.values) for each in columns}
        lines, values = list[int](), {at: list[str]() for at in places}
        for block in blocks:
            lines += block["line"].to_list()
            for name, at in wanted.items():
                values[at] += block[name].to_list()
        return lines, values

    @property
    def _text(self) -> Text:
        assert isinstance(self.origin, Text)
        return self.origin

    def has_genes_across(self, index: Index) -> bool:
        """Whether the genes are its columns, as in DepMap's tables."""
        across = index.count(each.header for each in self.sample if not cells.is_number(each.header))
        down = (index.count(each.values) for each in self.sample[:_LEADING] if not each.is_numeric)
        return across >= 3 and across > max(down, default=0)

    def rows_with(self, names: Collection[str]) -> Iterator[tuple[int, Sequence[str]]]:
        """Whole rows, with their lines: at least those that hold one of these names."""
        if isinstance(self.source, FrameTable):
            for frame in self.source.frames({str(each.place): each.place for each in self.sample}):
                yield from ((row[0], row[1:]) for row in frame.iter_rows())
            return
        for block in self._text.blocks:
            for number, line in lines_of(block):
                if number >= self.source.start and any(name in line for name in names):
                    yield number, cells.split(line, self.source.separator)

    def genes_among(self, columns: Sequence[Column], index: Index, name: str | None) -> Column:
        """The column of genes: the one that the user has named, or else the one that is borne out."""
        if name is not None:
            if (named := self.named(name)) and (read := [each for each in columns if each.place == named.place]):
                return read[0]
            titles = ", ".join(each.title for each in self.sample[:50])
            raise OptionError(f"{self.origin.label} has no column {name}. Its columns: {titles}.")
        if found := guesses.column_of_proteins(self.origin, columns, index, _CHOOSE):
            return found
        # The network has none of them, which the caller will say.
        if headed := [each for each in columns if guesses.heads_genes(each.header)]:
            return headed[0]
        cause = "no column is headed as one of genes, and the network bears none out"
        advice = "If the network lacks such identifiers, `mdsmine-db names FILE` gives it more."
        raise guesses.question(self.origin, None, cause, columns, f"{_CHOOSE} {advice}")


def _is_mark(column: Column) -> bool:
    return _MARKS.fullmatch(cells.column_key(column.header)) is not None


def _has_text(column: Column) -> bool:
    return not column.is_numeric and any(len(cell) > 2 and cell[0] != "#" and cell != "NaN" for cell in column.values)


@contextmanager
def opened_table(source: object, index: Index, column: str | None, sheet: str | None) -> Iterator[GeneTable]:
    """A file or a data frame. `column` is what the user calls the column of genes."""
    if isinstance(source, str | Path):
        with opened(source) as file:
            yield _of_file(source, file.entries, index, column, sheet)
    elif sheet is not None:
        raise OptionError("--member is for archives and workbooks. Leave it out.")
    else:
        table = FrameTable(source, keeps_index=True)
        yield GeneTable(table.origin, guesses.columns_of(table.header, table.sample(200)), table)


def _of_file(path: str | Path, entries: list[Entry], index: Index, column: str | None, sheet: str | None) -> GeneTable:
    if len(entries) > 1 and sheet is None:
        sheets = ", ".join(entry.name for entry in entries)
        raise OptionError(f"{path} holds several sheets or files. Choose one with --member: {sheets}.")
    text = Text(only_table(str(path), entries, sheet))
    lines = [line for line in text.head if not cells.is_comment(line.text)]
    separator = _separator([line.text for line in lines[:300]], index)
    filled = [(line, row) for line in lines if (row := cells.split(line.text, separator))]
    rows = [row for _, row in filled]
    if (place := _place_of_header(rows, index, column)) is None:
        header, start = [], 1
    else:
        heading, _ = filled[place]
        header, start, rows = rows[place], heading.number + 1, rows[place + 1 :]
        if delimited.lacks_a_cell(header, rows, [line.text for line, _ in filled[place:]], separator):
            header = _completed(text, heading.number, header, rows, index)
    sample = guesses.columns_of(header, rows)
    return GeneTable(text, sample, Layout(separator, len(sample), start, Header(each.header for each in sample), 1))


def _completed(text: Text, line: int, header: list[str], rows: _Rows, index: Index) -> list[str]:
    """R gives the first column, of the rows' names, no header. Any other program leaves the last one without."""
    if len({row[0] for row in rows}) < len(rows):
        return header
    shifted = ["", *header]
    as_it_is, if_shifted = (_misfits(guesses.columns_of(each, rows), index) for each in (header, shifted))
    if as_it_is != if_shifted:
        return header if as_it_is < if_shifted else shifted
    if delimited.overflow(header, rows) and not guesses.may_head_genes(header[0]):
        return shifted
    cause = f"the header {quoted(' '.join(header))} has one cell less than the rows, and it is unclear which"
    raise text.fault(line, cause, "Give every column a header, also an empty one at the end.")


def _misfits(columns: Sequence[Column], index: Index) -> int:
    """How many of the first headers belie their columns: a word for genes over none, or one for numbers over text."""
    count = 0
    for each in columns[:_LEADING]:
        if not each.header or not any(each.values):
            continue
        if guesses.may_head_genes(each.header) or meanings.heads_names(each.header):
            count += each.is_numeric and not guesses.names_proteins(each, index)
        else:
            has_genes = not each.is_numeric and index.count(each.values) > 0
            count += has_genes and meanings.heads_numbers(each.header)
    return count


def _separator(lines: Sequence[str], index: Index) -> str:
    """That of a table is told as for any table. In a list, it is the one that leaves the most names that are known."""
    if 2 * sum("\t" in line for line in lines) > len(lines):
        return "\t"
    guess = cells.guess_separator(lines)
    is_table = sum(len(cells.split(line, guess)) > 1 for line in lines) >= max(2, 0.8 * len(lines))
    if is_table and guess in ";,":
        return guess

    def merit(separator: str) -> tuple[int, bool]:
        return index.count(cell for line in lines for cell in cells.split(line, separator)[:200]), separator == guess

    return max(cells.SEPARATORS, key=merit)


def _place_of_header(rows: _Rows, index: Index, column: str | None) -> int | None:
    wanted = None if column is None or column.isdecimal() else cells.column_key(column)
    for place, row in enumerate(rows[:10]):
        if wanted is not None:
            is_header = wanted in map(cells.column_key, row)
        else:
            is_header = any(cell and guesses.may_head_genes(cell) and not index.count([cell]) for cell in row[:200])
            is_header = is_header or (place < 3 and _is_over_numbers(row, rows[place + 1 :], index))
        if is_header:
            return place
        if wanted is None and index.count(row[:1]):
            break  # The list has begun. Further down, a word such as "key" is a gene that the network lacks.
    return None


def _is_over_numbers(row: list[str], below: _Rows, index: Index) -> bool:
    """Any word can head a column of numbers, also one that is a gene's name. No gene's row is text throughout."""
    if len(row) < max(map(len, below[:50]), default=0) - 1 or not below or any(map(cells.is_number, row)):
        return False
    columns = guesses.columns_of(row, below[:50])
    if len(row) < len(columns):
        columns = guesses.columns_of(["", *row], below[:50])
    numeric = [
        each for each in columns if each.is_numeric and not index.is_blank(each.header) and each.header[0] != "#"
    ]
    is_a_row = len(row) == len(columns) and not columns[0].is_numeric and index.count(row[:1]) and len(numeric) < 3
    return (
        len(columns) > 1 and any(cells.is_number(each.values[0]) or len(row) > 1 for each in numeric) and not is_a_row
    )
