"""Find where the rows of delimited text begin, what separates their cells, and which line is their header."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Line, Text
from mdsmine_loaders.proteins.identifiers import is_identifier
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Cells, Header, columns_of
from mdsmine_loaders.tables.delimited import TextTable

# A header whose words are known for sure is looked for further down than one that has to be guessed.
_HEADER_WITHIN, LOOK_DOWN = 200, 30
_SENTENCE = re.compile(r"(?=.* )(?=.*([a-z]{2}|[:=]))([^\t,;|]|[,;] |(?<=\d),(?=\d{3}))+")


class TableKind:
    """What one reader knows of its tables, by which it tells a header from a row, given the rows `below` it."""

    # Whether the user is told when a line in unknown words is taken for the header.
    is_header_doubtful = False
    # Whether a header is looked for below a sure row too, where sorting a whole file may have put it.
    may_be_sorted = False

    def __init__(self, text: Text) -> None:
        self.text = text
        self.lines = [line for line in text.head if not cells.is_comment(line.text)]

    def remedy(self) -> str:
        """What the user can do if a row was taken for a title or a header."""
        return "If it is a row, put a header above it."

    def separator_of(self, lines: Sequence[str]) -> str:
        return cells.guess_separator(lines)

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """Whether `row` is made of the words that head such a table."""
        return False

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """Whether `row` is surely neither a title nor a header."""
        return False

    def first_row(self, rows: Sequence[Cells], titles: int, width: int) -> int:
        """The place of the first row, if no line is a header in known words. So many lines read like `titles`."""
        start = next((at for at in range(titles) if self.is_row(rows[at], rows[titles:], width)), titles)
        return start + self.heads_data(rows[start], rows[start + 1 :], width)

    def heads_data(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """Whether `row` is a header in words that we do not know: it has a word above numbers or identifiers."""
        if not below or width < 2 or len(row) < width - 1 or any(map(cells.is_number, row)):
            return False
        count = 0
        for column in columns_of(["", *row] if len(row) < width else row, below[:50]):
            name = column.header
            if name not in cells.BLANKS and name[0] != "#":
                is_word = not re.search(r"\d\d", name) and not is_identifier(name)
                count += column.is_numeric or (is_word and column.is_mostly(is_identifier))
        return count > (2 if len(row) == width and self.is_row(row, below, width) else 0)

    def has_row_names(self, line: Line, header: Cells, rows: Sequence[Cells]) -> bool:
        """Whether a header that lacks a cell lacks the first, as it does where R has numbered the rows."""
        numbers = [row[0] if row else "" for row in rows]
        if not all(map(str.isdecimal, numbers)) or len(set(numbers)) < len(numbers):
            return False
        # Two columns of numbers could be two proteins, unless the first is quoted or counts the rows of a wide table.
        is_counting = numbers == [str(at) for at in range(1, len(rows) + 1)]
        is_quoted = self.lines[bisect_right(self.lines, line)].text.startswith('"')
        is_beside_text = not all("".join(row[1:2]).isdecimal() for row in rows)
        is_plain = (is_counting and len(header) > 3) or is_quoted or is_beside_text
        return is_plain and (is_counting or overflow(header, rows))


def table_with(text: Text, accepts: Callable[[Header], bool], kind: TableKind | None = None) -> TextTable | None:
    """The table below a line that `accepts` takes for its header, with any separator."""

    def separator_in(line: Line) -> str | None:
        headers = ((each, Header(_cells_of(line, each))) for each in cells.SEPARATORS)
        return next((separator for separator, header in headers if len(header) > 1 and accepts(header)), None)

    line = _header_among(text.head[:_HEADER_WITHIN], separator_in)
    return None if line is None else _under(kind or TableKind(text), line, str(separator_in(line)))


def find_table(kind: TableKind, named: Sequence[str] = (), has_header: bool | None = None) -> TextTable:
    """The table in a text. `named` are the columns that the user has named, and `has_header` overrules any guess."""
    text, lines = kind.text, kind.lines
    if named and (table := table_with(text, lambda header: header.has_all(named), kind)):
        return table
    if not lines:
        raise text.fault(text.head[-1].number, "there is nothing but comments", "Check that the file is complete.")
    titles = _count_titles(lines)
    separator = kind.separator_of([line.text for line in lines[titles : titles + 300]])
    rows = [cells.split(line.text, separator) for line in lines]
    width = cells.usual_width(rows[1:] if len(rows) == 2 and len(rows[0]) < 2 else rows[titles:])
    if has_header is False:
        return TextTable(text, separator, width, lines[0].number)
    if has_header:
        place = next(at for at, row in enumerate(rows) if len(row) >= width - (at >= titles and width > 2))
        return _under(kind, lines[place], separator)

    def is_header(line: Line) -> bool:
        row, below = _cells_of(line, separator), rows[bisect_right(lines, line) :]
        return Header(row).has_all(named) or kind.is_header(row, below, width)

    end = min(len(rows), titles + LOOK_DOWN)
    if not kind.may_be_sorted:
        end = next((at + 1 for at in range(end) if kind.is_row(rows[at], rows[at + 1 :], width)), end)
    if header := _header_among(lines[:end], is_header):
        return _under(kind, header, separator)

    first = kind.first_row(rows, titles, width)
    # The line just above the first row may be a header that starts with #, or one in words that we do not know.
    for above in text.head[: text.head.index(lines[first])][-1:]:
        names = _cells_of(above, separator)
        is_title = len(names) != width and _SENTENCE.fullmatch(above.text) is not None
        is_unlike = not is_title and kind.heads_data(names, rows[first:], width)
        if not cells.is_comment(above.text) and (is_unlike or (len(names) == width and kind.is_header_doubtful)):
            if kind.is_header_doubtful:
                text.warn(above.number, f"{quoted(above.text)} was taken for the header. {kind.remedy()}")
            return _under(kind, above, separator)
        if len(names) == width and (is_header(above) or (is_unlike and not kind.is_header_doubtful)):
            return _under(kind, above, separator)
    for title in lines[:first][-1:]:
        text.warn(title.number, f"{quoted(title.text)} was taken for a title. {kind.remedy()}")
    return TextTable(text, separator, width, lines[first].number)


def _header_among(lines: Sequence[Line], is_header: Callable[[Line], object]) -> Line | None:
    """The first line that passes for a header. If it is one of the titles, a later one that ends them is better."""
    place = next((at for at, line in enumerate(lines) if is_header(line)), None)
    if place is None:
        return None
    later = (line for line in reversed(lines[place + 1 : _count_titles(lines) + 1]) if line.text != lines[place].text)
    return next(filter(is_header, later), lines[place])


def _cells_of(line: Line, separator: str) -> Cells:
    """The cells of a line that may be a header, which may start with #."""
    row = cells.split(line.text if separator != " " else line.text.lstrip("# "), separator)
    return [row[0].lstrip("# "), *row[1:]] if row else row


def _count_titles(lines: Sequence[Line]) -> int:
    """How many lines lie above the table, if the last of them reads like a sentence and the table's lines do not."""
    are_sentences = [_SENTENCE.fullmatch(line.text.strip(' \t,;"')) is not None for line in lines[: 2 * LOOK_DOWN]]
    sentences = [place for place, is_sentence in enumerate(are_sentences[:LOOK_DOWN]) if is_sentence]
    if not sentences or 2 * len(sentences) <= sentences[-1] or any(are_sentences[LOOK_DOWN:]):
        return 0
    return sentences[-1] + 1 if sentences[-1] + 1 < len(lines) else 0


def _under(kind: TableKind, line: Line, separator: str) -> TextTable:
    """The table whose header is `line`."""
    text = kind.text
    header, place = _cells_of(line, separator), text.head.index(line)
    below = [each.text for each in text.head[place + 1 : place + 200] if not cells.is_comment(each.text)]
    if len(header) > 1 and below and len(cells.split(below[0], separator)) < 2:  # A header typed in by hand.
        separator = cells.guess_separator(below[:20])
    rows = [row for each in below if (row := cells.split(each, separator)) != header]
    if _lacks_a_cell(header, rows, [line.text, *below], separator) and kind.has_row_names(line, header, rows):
        header = ["", *header]

    # Sorting a file moves its header down among the rows. Those above it still count.
    if not rows and kind.may_be_sorted:
        rows = [cells.split(each.text, separator) for each in text.head[:place][-1:]]
    numeric = [cells.is_number(cell) for cell in rows[0]] if rows else []
    for above in text.head[:place]:
        row = cells.split(above.text, separator)
        if cells.is_comment(above.text) or len(row) != len(numeric) or len(row) < 2:
            continue
        alike = sum(cells.is_number(cell) == was for cell, was in zip(row, numeric, strict=True))
        has_their_shape = (any(numeric) or len(row) > 3) and alike > 0.8 * len(row) and re.search(r"\d", row[0])
        if has_their_shape or kind.is_row(row, rows, len(row)):
            return TextTable(text, separator, len(header), above.number, Header(header))
        if alike == len(row) and not _SENTENCE.fullmatch(above.text):
            text.warn(above.number, f"{quoted(above.text)} was taken for a title. If it is a row, move it down.")
    return TextTable(text, separator, len(header), line.number + 1, Header(header))


def _lacks_a_cell(header: Cells, rows: Sequence[Cells], lines: Sequence[str], separator: str) -> bool:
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


def is_wordlike(cell: str) -> bool:
    """Whether a cell looks more like a word of a title or a header than like the name of a protein."""
    return re.search(r"[a-zà-ÿ]{4}|^[A-Z_]{8,}$", cell) is not None
