"""A list of genes as people save it: one a line, all on one line, or a column of a table or sheet."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from mdsmine_loaders import guesses, name_checks
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import BLANKS, Described, ProteinIndex
from mdsmine_loaders.members import only_table
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text

_Rows = list[list[str]]
_Index = ProteinIndex[Described]
_CHOOSE = "Choose the column of genes with --column."
_OF_P_VALUES = r"(?i)[pq][\W_]?val|padj|fdr|adj[\W_]?p|^[pq]$"


class GeneList(NamedTuple):
    names: list[str]
    note: str  # what was understood
    warnings: list[str]


class GeneValues(NamedTuple):
    title: str  # of their column
    rows: list[tuple[str, float]]
    missing: int  # the rows without a gene or a value
    note: str
    warnings: list[str]


def read_genes(source: object, index: _Index, column: str | None = None, sheet: str | None = None) -> GeneList:
    """From a file or a data frame. Unless `column` says otherwise, the genes are those that the network knows best."""
    text, header, rows, _ = _table_of(source, index, column, sheet)
    columns = guesses.columns_of(header, rows)
    if column is None and (len(columns) < 2 or (not header and _is_running_text(rows, columns, index))):
        names, where = [cell for row in rows for cell in row], "the list"
    else:
        chosen = _chosen(text, columns, index, column)
        names, where = list(chosen.values), f"the column {quoted(chosen.header) if chosen.header else chosen.title}"
    names = [name for name in dict.fromkeys(names) if not index.is_blank(name)]
    if not names:
        raise text.fault(text.first_line, "it lists no gene", "Give one gene a line, or a table with genes.")
    if dates := name_checks.dates_among(names):
        text.warn(None, f"a spreadsheet may have turned genes such as SEPT2 into dates: {', '.join(dates[:8])}.")
    return GeneList(
        names, f"{text.label}: {where} has {len(names):,} names, such as {', '.join(names[:3])}.", text.warnings
    )


def read_values(source: object, index: _Index, value: str, column: str | None, sheet: str | None) -> GeneValues:
    """The numbers in the column `value`, each with the gene of its row."""
    text, header, rows, lines = _table_of(source, index, column, sheet)
    columns = guesses.columns_of(header, rows)
    measured = _named(columns, value)
    if measured is None:
        numeric = [each for each in columns if each.is_numeric]
        raise guesses.question(text, None, f"it has no column {quoted(value)}", numeric, "Give --value one of these:")
    genes = _chosen(text, [each for each in columns if each is not measured], index, column)
    found = []
    for line, name, cell in zip(lines, genes.values, measured.values, strict=True):
        if cell in BLANKS or index.is_blank(name):
            continue
        if not cells.is_number(cell) and cell.lower().lstrip("+-") not in ("inf", "infinity"):
            raise text.fault(line, f"the value {quoted(cell)} is not a number", "Correct it, or leave the cell blank.")
        found.append((name, cells.number(cell)))
    if not found:
        raise text.fault(None, f"the column {measured.title} has no value", "Give --value a column of numbers.")
    if re.search(_OF_P_VALUES, measured.header) and all(0 <= number <= 1 for _, number in found):
        text.warn(None, f"{quoted(measured.header)} looks like p-values, which have no direction. Use a fold change.")
    note = f"{text.label}: genes from the column {genes.title}, and {len(found):,} values from {measured.title}."
    return GeneValues(measured.header or "value", found, len(rows) - len(found), note, text.warnings)


class _Table(NamedTuple):
    origin: Origin
    header: list[str]  # empty if it has none
    rows: _Rows
    lines: Sequence[int]  # of the rows


def _table_of(source: object, index: _Index, column: str | None, sheet: str | None) -> _Table:
    if isinstance(source, str | Path):
        text, numbered = _read(source, index, sheet)
        header, rows = _split_header([row for _, row in numbered], index, column)
        return _Table(text, header, rows, [line for line, _ in numbered[len(numbered) - len(rows) :]])
    from mdsmine_loaders.frames import FrameTable

    if sheet is not None:
        raise OptionError("--member is for archives and workbooks. Leave it out.")
    frame = FrameTable(source, keeps_index=True)
    blocks = frame.frames({str(place): place for place in range(frame.width)})
    rows = [list(row[1:]) for block in blocks for row in block.iter_rows()]
    return _Table(frame.origin, frame.header, rows, range(len(rows)))


def _read(path: str | Path, index: _Index, sheet: str | None) -> tuple[Text, list[tuple[int, list[str]]]]:
    with opened(path) as source:
        if len(source.entries) > 1 and sheet is None:
            sheets = ", ".join(entry.name for entry in source.entries)
            raise OptionError(f"{path} holds several sheets or files. Choose one with --member: {sheets}.")
        text = Text(only_table(str(path), source.entries, sheet))
        separator = _separator([line.text for line in text.head if not cells.is_comment(line.text)], index)
        return text, list(delimited.records(text, separator))


def _separator(lines: Sequence[str], index: _Index) -> str:
    """The one that leaves the most names that the network knows. Among equals, one that every line has, or the tab."""

    def merit(separator: str) -> tuple[int, bool]:
        rows = [cells.split(line, separator) for line in lines[:500]]
        return index.count(cell for row in rows for cell in row), all(len(row) > 1 for row in rows)

    return "\t" if 2 * sum("\t" in line for line in lines) > len(lines) else max(cells.SEPARATORS, key=merit)


def _split_header(rows: _Rows, index: _Index, column: str | None) -> tuple[list[str], _Rows]:
    """The header, if there is one among the first rows, and the rows below it."""
    wanted = None if column is None or column.isdecimal() else cells.column_key(column)
    for place, row in enumerate(rows[:10]):
        below = rows[place + 1 :]
        if wanted is not None:
            is_header = wanted in map(cells.column_key, row)
        else:
            is_header = any(cell and guesses.may_head_genes(cell) and not index.count([cell]) for cell in row)
            is_header = is_header or (place == 0 and _is_over_numbers(row, below, index))
        if is_header:
            # R gives the column of its row names no header.
            is_short = len(below) > 1 and all(len(each) == len(row) + 1 for each in below[:20])
            return ([""] if is_short else []) + row, below
        if wanted is None and len(row) == 1 and index.count(row):
            break  # The list has begun. Further down, a word such as "key" is a gene that the network lacks.
    return [], rows


def _is_over_numbers(row: list[str], below: _Rows, index: _Index) -> bool:
    if len(row) < 2 or len(below) < 2 or index.count(row) or any(map(cells.is_number, row)):
        return False
    return any(each.is_numeric and not index.is_blank(each.header) for each in guesses.columns_of(row, below[:50]))


def _is_running_text(rows: _Rows, columns: Sequence[Column], index: _Index) -> bool:
    """Whether the genes simply follow each other along the lines, and form no table."""
    if len(rows) == 1:
        return True
    if len({each.is_numeric for each in columns}) > 1:
        return False
    counts = [index.count(each.values) for each in columns]
    has_genes = sum(2 * count >= sum(map(bool, each.values)) for count, each in zip(counts, columns, strict=True))
    # In a table with a symbol and an accession in each row, both columns name the same proteins.
    is_repeated = index.count(cell for row in rows for cell in row) < 1.5 * max(counts)
    return 2 * has_genes > len(columns) and not is_repeated


def _chosen(text: Origin, columns: Sequence[Column], index: _Index, name: str | None) -> Column:
    """The column of genes: the one that the user has named, or else the one that is borne out."""
    if name is not None:
        if named := _named(columns, name):
            return named
        titles = ", ".join(each.title for each in columns[:50])
        raise OptionError(f"{text.label} has no column {name}. Its columns: {titles}.")
    if found := guesses.column_of_proteins(text, columns, index, _CHOOSE):
        return found
    # The network has none of them, which the caller will say.
    if headed := [each for each in columns if guesses.heads_genes(each.header)]:
        return headed[0]
    cause = "no column is headed as one of genes, and the network bears none out"
    advice = "If the network lacks such identifiers, `mdsmine-db names FILE` gives it more."
    raise guesses.question(text, None, cause, columns, f"{_CHOOSE} {advice}")


def _named(columns: Sequence[Column], name: str) -> Column | None:
    """By its exact header, by its header without case and punctuation, or by its number from 1."""
    fitting = [
        *(each for each in columns if each.header == name),
        *(each for each in columns if each.header and cells.column_key(each.header) == cells.column_key(name)),
        *(each for each in columns if str(each.place + 1) == name),
    ]
    return fitting[0] if fitting else None
