"""How one line falls into cells, and what a cell holds."""

import csv
import re
import threading
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from mdsmine_loaders import limits

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", " ": "spaces", "|": "bars"}
PADDING = " \t\u200b\u202f\u3000"
SPREADSHEET_ERROR = r"#(?:N/A|NAME\?|REF!|VALUE!|NUM!|NULL!|DIV/0!)"
_COMMENT = re.compile(rf'\s*"?(?!{SPREADSHEET_ERROR})#')
# Word processors and journals write a true minus sign, or a dash.
MINUS = "[\u2212\u2013]"
_NUMBER = re.compile(rf"([-+]|{MINUS})?(\d+([.,]\d*)?|[.,]\d+)([eE]([-+]|{MINUS})?\d+)?")


# What stands for a missing value, unless the network has a protein that is spelt just so.
BLANKS = frozenset({"", "-", "NA", "N/A", "n/a", "#N/A", "nan", "NaN", "None", "NULL", "null"})
_csv_limit = threading.Lock()


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def number(cell: str) -> float:
    return float((cell if cell.isascii() else re.sub(MINUS, "-", cell)).replace(",", "."))


def column_key(name: str) -> str:
    """A column's name without its case and punctuation, or the "X." that R puts for "#"."""
    return re.sub(r"[\W_]", "", name.removeprefix("X.").lower())


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, trimmed and unquoted, without empty ones at the end.

    A quote counts only around a whole cell: elsewhere it is part of the text, as in MITAB.
    """
    if separator == " ":
        line = line.replace("\t", " ").strip()
    cells = None
    if '"' in line:
        cells = unquoted([line], separator)
    if cells is None:
        cells = [cell for cell in line.split(separator) if cell or separator != " "]
        if '"' in line:
            cells = [_without_quotes(cell.strip(PADDING)) for cell in cells]
    return trimmed(cells)


def written(line: str, separator: str) -> int:
    """The number of cells in a line, with the empty ones at its end."""
    blank_end = line[len(line.rstrip(f'{separator} "')) :]
    blanks = blank_end.count(separator) if separator != " " else 0
    return len(split(line, separator)) + blanks


def unquoted(lines: Sequence[str], separator: str) -> list[str] | None:
    """The cells of the record that `lines` make up, or None if its quotes are not CSV's."""
    # BioMart and R's write.table put a backslash before a quote within a cell, where CSV doubles it.
    escapes = (None, "\\") if any('\\"' in line for line in lines) else (None,)
    # The limit on a cell's length is a setting of the whole interpreter, so it is put back.
    with _csv_limit:
        earlier = csv.field_size_limit(limits.LINE_BYTES)
        try:
            for escape in escapes:
                reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True, escapechar=escape)
                with suppress(csv.Error):
                    return next(reader, [])
        finally:
            csv.field_size_limit(earlier)
    return None


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip(PADDING) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_quotes(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def usual_width(rows: Sequence[Sequence[str]]) -> int:
    """The commonest number of cells. Among equally common ones, the earliest above one."""
    widths = Counter(len(row) for row in rows)
    return max(widths, key=lambda width: (widths[width], width > 1), default=0)


def guess_separator(lines: Sequence[str]) -> str:
    """The separator that cuts the most lines into a regular table of clean cells."""

    def merit(separator: str) -> tuple[bool, float]:
        rows = [split(line, separator) for line in lines]
        width = usual_width(rows)
        if width < 2:
            return False, sum(len(row) > 1 for row in rows)
        regular = [row for row in rows if len(row) == width]
        if separator == "\t":
            return True, 2 * len(regular)
        # A wrong separator leaves the right one inside the cells.
        stray = r"^[,;|]|[,;|]$|;|\D,|,\D" if separator == " " else r"\s|;"
        # A header without any space shows the separator, even if the rows below it hold free text.
        if len(regular) == len(rows) > 1 and width > 2 and not re.search(r"\s", lines[0]):
            return True, 2 * len(regular)
        return True, len(regular) + sum(not any(re.search(stray, c) for c in row[:2]) for row in regular)

    return max(SEPARATORS, key=merit)
