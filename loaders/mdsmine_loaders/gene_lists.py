"""A list of genes as people save it: one a line, all on one line, or a column of a table or sheet."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from mdsmine_loaders.errors import Origin, quoted
from mdsmine_loaders.files.decoding import Line, Text
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins.cells import mark_of, warn_of_dates, warn_of_marked
from mdsmine_loaders.proteins.columns import column_of_proteins, names_proteins
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Cells, Column, Table, columns_of
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.headers import TableKind, overflow
from mdsmine_loaders.tables.opening import opened_input

# A table of genes and values has at most this many other columns that could tell its rows apart.
LEADING = 12


class GeneList(NamedTuple):
    names: list[str]
    note: str  # what was understood
    warnings: list[str]


class GeneTable(TableKind):
    """A list or a table of genes, in which the network tells a row from a header."""

    def __init__(self, text: Text, index: ProteinIndex) -> None:
        super().__init__(text)
        self._index = index

    def separator_of(self, lines: Sequence[str]) -> str:
        """That of a table is told as for any table. In a list, it is the one that leaves the most known names."""
        if 2 * sum("\t" in line for line in lines) > len(lines):
            return "\t"
        guess = cells.guess_separator(lines)
        is_table = sum(len(cells.split(line, guess)) > 1 for line in lines) >= max(2, 0.8 * len(lines))
        if is_table and guess in ";,":
            return guess

        def merit(separator: str) -> tuple[int, bool]:
            names = (cell for line in lines for cell in cells.split(line, separator)[:200])
            return self._index.count(names), separator == guess

        return max(cells.SEPARATORS, key=merit)

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return any(cell and words.may_head_genes(cell) and not self._index.count([cell]) for cell in row[:200])

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """A row starts with a gene. A title may do so too, but goes on in words."""
        is_prose = sum(re.fullmatch("[a-z]+", cell) is not None and not self._index.count([cell]) for cell in row) > 2
        return self._index.count(row[:1]) > 0 and not (is_prose and len(row) != width)

    def has_row_names(self, line: Line, header: Cells, rows: Sequence[Cells]) -> bool:
        """R gives the first column, of the rows' names, no header. Any other program leaves the last one without."""
        if len({row[0] for row in rows}) < len(rows):
            return False
        as_it_is, if_shifted = (self._misfits(columns_of(each, rows)) for each in (header, ["", *header]))
        if as_it_is != if_shifted:
            return if_shifted < as_it_is
        if overflow(header, rows) and not words.may_head_genes(header[0]):
            return True
        cause = f"the header {quoted(' '.join(header))} has one cell less than the rows, and it is unclear which"
        raise self.text.fault(line.number, cause, "Give every column a header, also an empty one at the end.")

    def _misfits(self, columns: Sequence[Column]) -> int:
        """How many headers belie their columns: a word for genes over none, or one for numbers over genes."""
        count = 0
        for each in columns[:LEADING]:
            if not each.header or not any(each.values):
                continue
            if words.may_head_genes(each.header) or words.heads_features(each.header):
                count += each.is_numeric and not names_proteins(each, self._index)
            elif words.heads_numbers(each.header):
                count += not each.is_numeric and self._index.count(each.values) > 0
        return count


@contextmanager
def opened_genes(source: object, index: ProteinIndex, column: str | None, sheet: str | None) -> Iterator[Table]:
    """A file or a data frame. `column` is what the user calls the column of genes."""
    with opened_input(source, sheet, f"Choose one with {flag('member')}.") as given:
        table = given.table(partial(GeneTable, index=index), [column] if column else [])
        if isinstance(table, TextTable):
            table.widen()
        yield table


def read_columns(table: Table, wanted: Collection[int]) -> tuple[list[Column], list[int]]:
    """The columns at the places `wanted`, and those that can say what a row is about; and the line of each row."""
    if isinstance(table, TextTable) and (not table.header or table.width == 1 or table.separator == " "):
        numbered = list(table.records())  # A list has lines of any length.
        return columns_of(table.header or [""], [row for _, row in numbered]), [line for line, _ in numbered]
    taken = [each for each in table.columns if each.place in wanted or _may_describe_rows(each)]
    lines, values = list[int](), {each.place: list[str]() for each in taken}
    for frame in table.frames({str(place): place for place in values}, 1):
        lines += frame["line"].to_list()
        for place, own in values.items():
            own += frame[str(place)].to_list()
    return [each._replace(values=values[each.place]) for each in taken], lines


def _may_describe_rows(column: Column) -> bool:
    if column.place < LEADING or words.may_head_genes(column.header):
        return True
    return not column.is_numeric and any(len(cell) > 2 and cell[0] != "#" and cell != "NaN" for cell in column.values)


def place_of_genes(table: Table, index: ProteinIndex, column: str) -> int:
    return table.places_of([column], lambda found: index.count(found[0].values) > 0)[0]


def genes_among(table: Table, columns: Sequence[Column], index: ProteinIndex) -> Column:
    """The column of genes: the one that the network bears out, or else the first that is headed as such."""
    choose = f"Choose the column of genes with {flag('column')}."
    if found := column_of_proteins(table.origin, columns, index, choose):
        return found
    # The network has none of them, which the caller will say.
    if headed := [each for each in columns if words.heads_genes(each.header)]:
        return headed[0]
    cause = "no column is headed as one of genes, and the network bears none out"
    advice = "If the network lacks such identifiers, `mdsmine-db names FILE` gives it more."
    raise table.question(cause, f"{choose} {advice}", (each.place for each in columns if each.place < table.width))


def unmarked_rows(origin: Origin, genes: Column, others: Iterable[Column] = ()) -> list[int]:
    """The rows that no identifier marks as a decoy or a contaminant. The others are counted, and the user is told."""
    ids = [genes.values, *(each.values for each in others if words.may_head_genes(each.header))]
    kept = []
    for row, labels in enumerate(zip(*ids, strict=True)):
        if mark := next(filter(None, map(mark_of, labels)), None):
            origin.left_out[mark] += 1
        else:
            kept.append(row)
    warn_of_marked(origin)
    warn_of_dates(origin, genes.values)
    return kept


def read_genes(source: object, index: ProteinIndex, column: str | None = None, sheet: str | None = None) -> GeneList:
    """From a file or a data frame. Unless `column` says otherwise, the genes are those that the network knows best."""
    with opened_genes(source, index, column, sheet) as table:
        named = None if column is None else place_of_genes(table, index, column)
        columns, _ = read_columns(table, [] if named is None else [named])
    if named is None and (len(columns) < 2 or (not table.header and _is_running_text(columns, index))):
        names = [cell for row in zip(*(each.values for each in columns), strict=True) for cell in row]
        return gene_list(table.origin, Column(0, "", names), [], index, "the list")
    genes = next((each for each in columns if each.place == named), None) or genes_among(table, columns, index)
    title = quoted(genes.header) if genes.header else genes.title
    return gene_list(table.origin, genes, columns, index, f"the column {title}")


def gene_list(origin: Origin, genes: Column, others: Sequence[Column], index: ProteinIndex, where: str) -> GeneList:
    """Each name once, without blanks, decoys and contaminants."""
    listed = genes.at(unmarked_rows(origin, genes, others)).values
    names = [name for name in dict.fromkeys(listed) if not index.is_blank(name)]
    if not names:
        raise origin.fault(origin.first_line, "it lists no gene", "Give one gene a line, or a table with genes.")
    note = f"{origin.label}: {where} has {len(names):,} names, such as {', '.join(names[:3])}."
    return GeneList(names, note, origin.warnings)


def _is_running_text(columns: Sequence[Column], index: ProteinIndex) -> bool:
    """Whether the genes simply follow each other along the lines, and form no table."""
    if len(columns[0].values) == 1:
        return True
    if len({each.is_numeric for each in columns}) > 1:
        return False
    counts = [index.count(each.values) for each in columns]
    has_genes = sum(2 * count >= sum(map(bool, each.values)) for count, each in zip(counts, columns, strict=True))
    # In a table with a symbol and an accession in each row, both columns name the same proteins.
    is_repeated = index.count(cell for each in columns for cell in each.values) < 1.5 * max(counts)
    return 2 * has_genes > len(columns) and not is_repeated
