"""Excel and OpenDocument workbooks, turned into tab-separated text with a line for each row."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from mdsmine_loaders import limits
from mdsmine_loaders.errors import fault

XLS = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_AS_TEXT = "Save the sheet as CSV or as tab-separated text, and load that."


def check_size(label: str, parts: Iterable[Iterator[bytes]]) -> None:
    """Refuse a workbook too large to hold: the reader makes room for every cell up to the farthest."""
    total = 0
    for chunks in parts:
        rows, columns, tail = 0, 0, b""
        for chunk in chunks:
            total += len(chunk)
            if cells := re.findall(rb'c r="([A-Z]{1,3})(\d{1,9})"', tail + chunk):
                rows = max(rows, int(cells[-1][1]))
                columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
            tail = chunk[-24:]
            if total > limits.WORKBOOK_BYTES or rows * columns > limits.SHEET_CELLS:
                limit = f"{limits.WORKBOOK_BYTES // 2**20:,} MiB unpacked or {limits.SHEET_CELLS:,} cells a sheet"
                raise fault(label, None, f"the workbook is past the limit of {limit}", _AS_TEXT)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def sheets(label: str, stream: IO[bytes]) -> list[tuple[str, bytes]]:
    """The name and text of each sheet that holds anything."""
    from python_calamine import CalamineWorkbook

    found = []
    try:
        book = CalamineWorkbook.from_filelike(stream)
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            text = "\n".join("\t".join(map(_cell, row)) for row in rows)
            if text.strip():
                found.append((name, text.encode()))
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # A panic in the reader is no Exception.
        raise fault(label, None, f"the workbook cannot be read ({error})", _AS_TEXT) from None
    return found


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))  # Excel holds the gene id 7157 as 7157.0.
    text = re.sub(r"[\t\r\n]", " ", str(value))
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text
