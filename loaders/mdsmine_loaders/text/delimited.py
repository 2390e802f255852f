"""From text to frames of named columns, a block at a time, with each row's line number."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from mdsmine_loaders.errors import ReadError, quoted
from mdsmine_loaders.tables import Header, IsHeader
from mdsmine_loaders.text import cells
from mdsmine_loaders.text.decoding import Block, Line, Text, lines_of

REPEATED_HEADER = "repeated header"
_HEADER_WITHIN = 200
_LINES_IN_A_CELL = 50


@dataclass(frozen=True)
class Layout:
    separator: str
    width: int
    start: int  # the number of the first line that can be a row
    header: Header = field(default_factory=Header)
    least: int | None = None  # a row may end after this many cells; None means `width`


@dataclass(frozen=True)
class TextTable:
    """Delimited text as a `Table`."""

    origin: Text
    layout: Layout

    @property
    def header(self) -> Header:
        return self.layout.header

    @property
    def width(self) -> int:
        return self.layout.width

    @property
    def first_line(self) -> int:
        return self.layout.start - bool(self.header)

    @property
    def separator(self) -> str:
        return self.layout.separator

    def sample(self) -> list[list[str]]:
        lines = (line.text for line in self.origin.head if line.number >= self.layout.start)
        rows = (cells.split(line, self.separator) for line in lines if not cells.is_comment(line))
        return [row for row in rows if len(row) == self.width]

    def frames(self, columns: Mapping[str, int], least: int | None = None) -> Iterator[pl.DataFrame]:
        # Between spaces an empty cell leaves no trace, so a short row may lack any of its cells.
        return frames(self.origin, replace(self.layout, least=None if self.separator == " " else least), columns)


def find_header(text: Text, accepts: IsHeader) -> Layout | None:
    """The layout below the first line whose column keys `accepts` takes for a header."""
    for place, line in enumerate(text.head[:_HEADER_WITHIN]):
        for separator in cells.SEPARATORS:
            header = cells.split(line.text.lstrip("# "), separator)
            if len(header) > 1 and accepts({cells.column_key(name) for name in header}):
                return under_header(text, place, header, separator)
    return None


def under_header(text: Text, place: int, header: list[str], separator: str) -> Layout:
    """The layout of the table whose `header` is `text.head[place]`."""
    below = [line.text for line in text.head[place + 1 : place + 20] if not cells.is_comment(line.text)]
    if below and len(cells.split(below[0], separator)) < 2:  # A header typed in by hand.
        separator = cells.guess_separator(below)
    rows = [cells.split(line, separator) for line in below]
    is_short = lacks_a_cell(header, rows, [text.head[place].text, *below], separator)
    if is_short and all("".join(row[:1]).isdecimal() for row in rows):
        numbers = [row[0] for row in rows]
        # Two columns of numbers could be two proteins, unless the first is quoted or counts the rows of a wide table.
        is_counting = numbers == [str(at) for at in range(1, len(rows) + 1)]
        is_plain = (is_counting and len(header) > 3) or below[0].startswith('"')
        is_plain = is_plain or not all("".join(row[1:2]).isdecimal() for row in rows)
        if len(set(numbers)) == len(numbers) and is_plain and (is_counting or overflow(header, rows)):
            header = ["", *header]  # R numbers the rows, and gives that column no name.

    # Sorting a file moves its header down among the rows. Those above it still count.
    start = text.head[place].number + 1
    pattern = [cells.is_number(cell) for cell in rows[0]] if rows else []
    for line in reversed(text.head[:place] if any(pattern) or len(pattern) > 3 else []):
        row = cells.split(line.text, separator)
        if not cells.is_comment(line.text) and len(row) == len(pattern):
            same = sum(cells.is_number(cell) == was for cell, was in zip(row, pattern, strict=True))
            if same > 0.8 * len(pattern) and any(character.isdigit() for character in row[0]):
                start = line.number
    return Layout(separator, len(header), start, Header(header))


def lacks_a_cell(header: Sequence[str], rows: Sequence[Sequence[str]], lines: Sequence[str], separator: str) -> bool:
    """Whether the rows have one cell more than the header, as where R has written their names.

    That cell may be blank, which only the `lines` show: that of the header, and then those of the rows.
    """
    if not rows or max(map(len, rows)) > len(header) + 1:
        return False
    if overflow(header, rows):
        return True
    heading, *below = lines
    # A spreadsheet pads the header too.
    has_room = cells.written(heading, separator) == len(header) or max(map(len, rows)) > len(header)
    return has_room and all(cells.written(line, separator) == len(header) + 1 for line in below)


def overflow(header: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether more rows than a stray few have something beyond the header's last cell."""
    return 5 * sum(len(row) > len(header) for row in rows) >= len(rows)


def frames(text: Text, layout: Layout, columns: Mapping[str, int]) -> Iterator[pl.DataFrame]:
    """The rows as text: `columns`, by name and position, and `line`. An empty cell is ""."""
    for block in _from_line(text, layout.start, layout.separator):
        frame = _split_regular(block, layout, columns)
        if frame is None:
            frame = _split_irregular(text, block, layout, columns)
        if layout.header and frame.height:
            rows, frame = frame.height, _without_header(frame, layout, columns)
            text.left_out[REPEATED_HEADER] += rows - frame.height
        if frame.height:
            yield frame


def records(text: Text, separator: str, start: int = 1, least: int = 0) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row. Empty cells at its end are cut off, but not to fewer than `least`."""
    for block in _from_line(text, start, separator):
        yield from _records(text, block, separator, least)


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


def _records(text: Text, block: Block, separator: str, least: int) -> Iterator[tuple[int, list[str]]]:
    lines = list(lines_of(block))
    place = 0
    while place < len(lines):
        number, line = lines[place]
        place += 1
        if cells.is_comment(line):
            _warn_of_hidden_row(text, number, line, separator)
            continue
        row = None
        if line.count('"') % 2:
            row, more = _broken_cell(lines[place - 1 : place + _LINES_IN_A_CELL], separator)
            place += more
        if row := row or cells.split(line, separator):
            written = line.count(separator) + 1 if separator != " " else 0
            yield number, row + [""] * (least - len(row) if written >= least else 0)


def _warn_of_hidden_row(text: Text, number: int, line: str, separator: str) -> None:
    message = "skipped as a comment. If a protein's name starts with #, put it in the second column."
    if re.match(rf"#\w+{re.escape(separator)}\w", line) and not any(message in w for w in text.warnings):
        text.warn(number, message)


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


def _split_regular(block: Block, layout: Layout, columns: Mapping[str, int]) -> pl.DataFrame | None:
    """Let polars split a block in which every line is a full row. None for any other block."""
    data, separator = block.data, layout.separator
    if separator == " " and b"\t" in data:
        return None
    names = [str(place) for place in range(layout.width)]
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
    full = names if separator == " " else names[(layout.least or layout.width) - 1 :][:1]
    if any(frame[name].has_nulls() for name in full):
        return None
    if b"#" in data and frame["0"].str.contains(r'^\s*"?#').any():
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


def _unquoted(column: pl.Expr) -> pl.Expr:
    inner = column.str.strip_prefix('"').str.strip_suffix('"').str.replace_all('""', '"', literal=True)
    return pl.when(column.str.starts_with('"')).then(inner.str.strip_chars(cells.PADDING)).otherwise(column)


def _split_irregular(text: Text, block: Block, layout: Layout, columns: Mapping[str, int]) -> pl.DataFrame:
    numbers: list[int] = []
    values: dict[str, list[str]] = {name: [] for name in columns}
    for number, row in _records(text, block, layout.separator, layout.least or layout.width):
        if not (layout.least or layout.width) <= len(row) <= layout.width:
            raise _wrong_width(text, number, row, layout)
        numbers.append(number)
        for name, place in columns.items():
            values[name].append(row[place] if place < len(row) else "")
    frame = pl.DataFrame(values, schema=dict.fromkeys(columns, pl.String))
    return frame.insert_column(0, pl.Series("line", numbers, pl.UInt32))


def _wrong_width(text: Text, number: int, row: list[str], layout: Layout) -> ReadError:
    kind = cells.SEPARATORS[layout.separator]
    found = f"{len(row)} column{'s' * (len(row) != 1)} where the table has {layout.width}, separated by {kind}"
    if len(row) < layout.width:
        remedy = "Complete or remove the row. If it is the last one, the file may be cut off."
        return text.fault(number, f"the row {quoted(' '.join(row))} is short: {found}", remedy)
    remedy = f"If a name or number holds {kind}, put it in double quotes, or save the file with tabs."
    return text.fault(number, f"the row {quoted(' '.join(row))} is too long: {found}", remedy)


def _without_header(frame: pl.DataFrame, layout: Layout, columns: Mapping[str, int]) -> pl.DataFrame:
    """Files that were joined end to end repeat their header."""
    same = [pl.col(name) == layout.header[place].lstrip("# ") for name, place in columns.items()]
    if not frame.select(same[-1].any()).item():
        return frame
    return frame.filter(~pl.all_horizontal(same))
