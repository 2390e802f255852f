"""A list of genes as people save it: one a line, all on one line, or a column of a table or sheet."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders import name_checks
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.members import only_table
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text

_HEADING = re.compile(
    r"(my|top|pg|majority|leading|official|hgnc|approved|ncbi|prey|candidates?|hits?|genes?|proteins?|symbols?|names?"
    r"|ids?|list|orfs?|uniprot(kb)?|entrez|ensembl|accessions?|identifiers?|systematic|entry|groups?)+|x|v1"
)
_MISSING = {"", "-", "NA", "N/A", "#N/A", "nan", "NaN"}
_Rows = list[list[str]]
# Counts how many of some names the network has.
Count = Callable[[Sequence[str]], int]


class GeneList(NamedTuple):
    names: list[str]
    note: str  # what was understood
    warnings: list[str]


def read_genes(path: str | Path, count: Count, column: str | None = None, sheet: str | None = None) -> GeneList:
    """Unless `column` says otherwise, the genes are the column of which the network knows the most."""
    with opened(path) as source:
        if len(source.entries) > 1 and sheet is None:
            sheets = ", ".join(entry.name for entry in source.entries)
            raise OptionError(f"{path} holds several sheets or files. Choose one with --member: {sheets}.")
        text = Text(only_table(str(path), source.entries, sheet))
        separator = _separator([line.text for line in text.head if not cells.is_comment(line.text)], count)
        rows = [row for _, row in delimited.records(text, separator)]
    width = max(map(len, rows), default=0)
    columns = [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]
    headed = next((place for place, row in enumerate(rows[:10]) if _is_header(row, count)), None)
    header = [] if headed is None else rows[headed]
    columns = [each[0 if headed is None else headed + 1 :] for each in columns]
    if column is not None:
        place = _place_of(column, rows, text)
        has_name = not column.isdecimal()
        names = columns[place][has_name and headed is None :]
        where = f"the column {column}"
    elif width < 2 or (not header and _is_running_text(rows, columns, count)):
        names, where = [cell for each in zip(*columns, strict=True) for cell in each], "the list"
    else:
        place = _best_column(text, header, columns, count)
        names, where = columns[place], f"the column {quoted(header[place]) if place < len(header) else place + 1}"
    names = list(dict.fromkeys(name for name in names if name not in _MISSING))
    if not names:
        raise text.fault(text.head[0].number, "it lists no gene", "Give one gene a line, or a table with genes.")
    if dates := name_checks.dates_among(names):
        text.warn(None, f"a spreadsheet may have turned genes such as SEPT2 into dates: {', '.join(dates[:8])}.")
    return GeneList(
        names, f"{text.label}: {where} has {len(names):,} names, such as {', '.join(names[:3])}.", text.warnings
    )


def _separator(lines: Sequence[str], count: Count) -> str:
    """The one that leaves the most names that the network knows. Among equals, one that every line has, or the tab."""

    def merit(separator: str) -> tuple[int, bool]:
        rows = [cells.split(line, separator) for line in lines[:500]]
        return count([cell for row in rows for cell in row]), all(len(row) > 1 for row in rows)

    return "\t" if 2 * sum("\t" in line for line in lines) > len(lines) else max(cells.SEPARATORS, key=merit)


def _is_header(row: list[str], count: Count) -> bool:
    return any(_HEADING.fullmatch(cells.column_key(cell)) and not count([cell]) for cell in row)


def _is_running_text(rows: _Rows, columns: _Rows, count: Count) -> bool:
    """Whether the genes simply follow each other along the lines, and form no table."""
    filled = [cell for row in rows for cell in row if cell]
    if len(rows) == 1:
        return True
    has_genes = sum(2 * count(each) >= sum(map(bool, each)) for each in columns)
    # In a table with a symbol and an accession in each row, both columns name the same proteins.
    is_repeated = count(filled) < 1.5 * max(map(count, columns))
    return 2 * has_genes > len(columns) and not is_repeated and not _has_counts(columns)


def _has_counts(columns: _Rows) -> bool:
    numeric = [all(cells.is_number(cell) for cell in each if cell) for each in columns]
    return any(numeric) and not all(numeric)


def _best_column(text: Text, header: list[str], columns: _Rows, count: Count) -> int:
    def merit(at: int) -> float:
        values = [cell for cell in columns[at] if cell not in _MISSING]
        is_headed = at < len(header) and _HEADING.fullmatch(cells.column_key(header[at])) is not None
        if all(map(cells.is_number, values)):
            # Row numbers and counts of peptides would pass for Entrez numbers.
            first = values[0] if values else ""
            is_numbering = (
                values == [str(int(first) + step) for step in range(len(values))] if first in ("0", "1") else False
            )
            if is_numbering or (header and not is_headed):
                return 0
            return count(values) * (1 if is_headed else 0.5)
        return count(values)

    merits = list(map(merit, range(len(columns))))
    best = merits.index(max(merits))
    for at, value in enumerate(merits):
        together = count([*columns[best], *columns[at]])
        if at != best and value > 0.6 * merits[best] and together > merits[best] + value / 2:
            places = " and ".join(header[each] if each < len(header) else str(each + 1) for each in sorted((best, at)))
            raise text.fault(None, f"the columns {places} list different genes", "Choose one with --column.")
    return best


def _place_of(column: str, rows: _Rows, text: Text) -> int:
    if column.isdecimal() and 0 < int(column) <= max(map(len, rows), default=0):
        return int(column) - 1
    for row in rows[:10]:
        if cells.column_key(column) in (keys := list(map(cells.column_key, row))):
            return keys.index(cells.column_key(column))
    raise OptionError(f"{text.label} has no column {column}. Its first line is {quoted(text.head[0].text)}.")
