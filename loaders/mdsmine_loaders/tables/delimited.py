"""From text to frames of named columns, a block at a time, with each row's line number."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from mdsmine_loaders.errors import ReadError, quoted
from mdsmine_loaders.files.decoding import Block, Line, Text, lines_of
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import MARKED, Cells, Header, Table

REPEATED_HEADER = "repeated header"
_LINES_IN_A_CELL = 50
_HIDDEN_ROW = "skipped as a comment. If a protein's name starts with #, put it in the second column."


@dataclass
class TextTable(Table):
    """Delimited text as a `Table`. A header that is repeated among the rows is left out."""

    origin: Text
    separator: str
    width: int
    start: int  # the number of the first line that can be a row
    header: Header = field(default_factory=Header)

    def __post_init__(self) -> None:
        self.first_line = self.start - bool(self.header)

    def first_rows(self) -> list[Cells]:
        lines = (line.text for line in self.origin.head if line.number >= self.start)
        rows = (cells.split(line, self.separator) for line in lines if not cells.is_comment(line))
        return [row for row in rows if not self._is_header(row)]

    def widen(self) -> None:
        """Make room for the longest of the first rows, in a table whose rows may go on beyond its header."""
        self.width = max([self.width, *map(len, self.first_rows())])
        if self.header:
            self.header = Header([*self.header, *[""] * (self.width - len(self.header))])

    def _is_header(self, row: Cells) -> bool:
        """Files that were joined end to end repeat their header, perhaps with a # in front or in another case."""
        names = self.header[1:] if self.header[:1] == [""] and row[:1] != [""] else self.header
        names = cells.trimmed(names) if names[-1:] == [""] else names
        if not row or len(row) != len(names) or row[-1].lower() != names[-1].lower():
            return False
        return list(map(cells.column_key, row)) == list(map(cells.column_key, names))

    def _blocks(self, columns: Mapping[str, int], least: int | None) -> Iterator[pl.DataFrame]:
        # Between spaces an empty cell leaves no trace, so a short row may lack any of its cells.
        least = self.width if least is None or self.separator == " " else least
        for block in _from_line(self.origin, self.start, self.separator):
            frame = _split_regular(block, self, columns, least)
            yield self._split_irregular(block, columns, least) if frame is None else frame

    def _split_irregular(self, block: Block, columns: Mapping[str, int], least: int) -> pl.DataFrame:
        numbers: list[int] = []
        values: dict[str, list[str]] = {name: [] for name in columns}
        for number, row in _records(self.origin, block, self.separator, least, self._is_header):
            if not least <= len(row) <= self.width:
                raise self._wrong_width(number, row)
            numbers.append(number)
            for name, place in columns.items():
                values[name].append(row[place] if place < len(row) else "")
        frame = pl.DataFrame(values, schema=dict.fromkeys(columns, pl.String))
        return frame.insert_column(0, pl.Series("line", numbers, pl.UInt32))

    def _wrong_width(self, number: int, row: Cells) -> ReadError:
        kind, written = cells.SEPARATORS[self.separator], quoted(" ".join(row))
        found = "1 column" if len(row) == 1 else f"{len(row)} columns"
        found += f" where the table has {self.width}, separated by {kind}"
        if len(row) < self.width:
            remedy = "Complete or remove the row. If it is the last one, the file may be cut off."
            return self.origin.fault(number, f"the row {written} is short: {found}", remedy)
        remedy = f"If a name or number holds {kind}, put it in double quotes, or save the file with tabs."
        return self.origin.fault(number, f"the row {written} is too long: {found}", remedy)

    def rows_with(self, names: Collection[str]) -> Iterator[tuple[int, Sequence[str]]]:
        """Only their lines are split, which in a table of many thousand columns saves most of the time."""
        for number, line in self.origin.lines():
            if number >= self.start and any(name in line for name in names):
                row = cells.split(line, self.separator)
                yield number, row + [""] * (self.width - len(row))

    def records(self, least: int = 0) -> Iterator[tuple[int, Cells]]:
        """The line and cells of each row, for a format whose rows have any length.

        Empty cells at the end of a row are cut off, but not to fewer than `least`.
        """
        for block in _from_line(self.origin, self.start, self.separator):
            for line, row in _records(self.origin, block, self.separator, least, self._is_header):
                marks = [mark for at, mark in self.marks.items() if "".join(row[at : at + 1]).lower() in MARKED]
                if marks:
                    self.origin.left_out[marks[0]] += 1
                else:
                    yield line, row


def records(text: Text, separator: str, start: int = 1, least: int = 0) -> Iterator[tuple[int, Cells]]:
    """The same for text that has no header."""
    return TextTable(text, separator, least, start).records(least)


def _with_whole_cells(blocks: Iterator[Block], separator: str) -> Iterator[Block]:
    """The blocks, with the lines that end a quoted cell moved into the block where that cell began."""
    opens = re.compile(rf'(?:^|{re.escape(separator)}) *"(?:[^"]|"")*$'.encode())
    block = next(blocks, None)
    while block is not None:
        tail = block.data[-(2**20) :].rsplit(b"\n", _LINES_IN_A_CELL)[1:] if b'"' in block.data else []
        last = next((line for line in reversed(tail) if line.count(b'"') % 2), b"")
        if not opens.search(last):
            yield block
            block = next(blocks, None)
        elif (coming := next(blocks, None)) is None:
            yield block
            return
        else:
            *lines, _ = coming.data.split(b"\n", _LINES_IN_A_CELL)
            ends = (at for at, line in enumerate(lines, 1) if line.count(b'"') % 2)
            moved = b"".join(line + b"\n" for line in lines[: next(ends, 0)])
            yield Block(block.line, block.data + moved)
            block = Block(coming.line + moved.count(b"\n"), coming.data[len(moved) :])


def _from_line(text: Text, start: int, separator: str) -> Iterator[Block]:
    for block in _with_whole_cells(text.blocks, separator):
        if block.line < start:
            block = Block(start, block.data.split(b"\n", start - block.line)[-1])
        if block.data and not block.data.isspace():
            yield block


def _records(
    text: Text, block: Block, separator: str, least: int, is_header: Callable[[Cells], bool]
) -> Iterator[tuple[int, Cells]]:
    lines = list(lines_of(block))
    place = 0
    while place < len(lines):
        number, line = lines[place]
        place += 1
        if cells.is_comment(line):
            if re.match(rf"#\w+{re.escape(separator)}\w", line) and not is_header(cells.split(line, separator)):
                text.warn_once(number, _HIDDEN_ROW)
            continue
        row = None
        if line.count('"') % 2:
            row, more = _broken_cell(lines[place - 1 : place + _LINES_IN_A_CELL], separator)
            place += more
        row = row or cells.split(line, separator)
        if is_header(row):
            text.left_out[REPEATED_HEADER] += 1
        elif row:
            written = line.count(separator) + 1 if separator != " " else 0
            yield number, row + [""] * (least - len(row) if written >= least else 0)


def _broken_cell(lines: list[Line], separator: str) -> tuple[list[str] | None, int]:
    """The row whose quoted cell runs over several lines, and how many more lines it takes."""
    for more, line in enumerate(lines[1:], 1):
        if line.text.count('"') % 2:
            row = cells.unquoted(
                [part.text.replace("\t", " " if separator == " " else "\t") + "\n" for part in lines[: more + 1]],
                separator,
            )
            if row and any("\n" in cell for cell in row):
                return cells.trimmed(row), more
            break
    return None, 0


def _split_regular(block: Block, table: TextTable, columns: Mapping[str, int], least: int) -> pl.DataFrame | None:
    """Let polars split a block in which every line is a full row. None for any other block."""
    data, separator = block.data, table.separator
    if separator == " " and b"\t" in data:
        return None
    names = [str(place) for place in range(table.width)]
    try:
        frame = pl.read_csv(
            # The made-up header keeps polars from taking the data's first bytes for a file signature.
            separator.join(names).encode() + b"\n" + data,
            separator=separator,
            quote_char=None,
            infer_schema=False,
            truncate_ragged_lines=False,
        )
    except pl.exceptions.PolarsError:
        return None
    # Short rows, blank lines and runs of spaces all leave an empty cell in a place that matters.
    full = names if separator == " " else names[least - 1 : least]
    if any(frame[name].has_nulls() for name in full) and not _has_all_separators(data, separator, frame):
        return None
    if b"#" in data and frame["0"].str.contains(r'^\s*"?#').any():
        return None
    if table.header and table.header[-1]:
        last = table.header[-1]
        spellings = [quote + name + quote for name in (last, last.lower(), last.upper()) for quote in ("", '"')]
        if frame[names[len(table.header) - 1]].str.strip_chars().is_in(spellings).any():  # A repeated header, perhaps.
            return None
    picked = [pl.col(str(place)).fill_null("").alias(name) for name, place in columns.items()]
    if not data.isascii() or any(blank in data for blank in {b" ", b"\t"} - {separator.encode()}):
        picked = [column.str.strip_chars(cells.PADDING) for column in picked]
    if b'"' in data:
        opened = pl.all().str.contains(r'^\s*"') & ~pl.all().str.contains(r'^\s*"([^"]|"")*"\s*$')
        if frame.select(pl.any_horizontal(opened.any())).item():
            return None
        picked = [_unquoted(column).alias(name) for column, name in zip(picked, columns, strict=True)]
    frame = frame.select(picked)
    if frame.select(pl.all_horizontal(pl.all() == "").any()).item():
        return None
    return frame.with_row_index("line", block.line)


def _has_all_separators(data: bytes, separator: str, frame: pl.DataFrame) -> bool:
    """Whether empty cells at the end of a row were written as such. No row is too long, so the count tells."""
    return separator != " " and data.count(separator.encode()) == frame.height * (frame.width - 1)


def _unquoted(column: pl.Expr) -> pl.Expr:
    inner = column.str.strip_prefix('"').str.strip_suffix('"').str.replace_all('""', '"', literal=True)
    return pl.when(column.str.starts_with('"')).then(inner.str.strip_chars(cells.PADDING)).otherwise(column)
