"""Numbers by gene, such as fold changes."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mdsmine_loaders import guesses, meanings
from mdsmine_loaders.errors import ReadError, quoted
from mdsmine_loaders.gene_tables import GeneTable, Index, opened_table
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import BLANKS
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.text import cells

# "log2FC@drug" is the column log2FC in the rows of the contrast drug.
_OF, _ALL = "@", "all"
_MOST_CONTRASTS, _GENES_A_CONTRAST = 200, 10
# Isoforms and protein groups repeat this share of the genes in any table.
_FEW_REPEATED = 0.1
# A few numbers can all have three decimals by chance.
_FEWEST_WITH_POINTS = 10
# A spreadsheet's errors are words in the user's language, or LibreOffice's numbers.
_NO_VALUE = re.compile(r"(?i)#.*|Err:\d+|n\.?[ad]\.?|nan|filtered|\.")


class GeneValues(NamedTuple):
    title: str  # of their column
    rows: list[tuple[str, float]]
    missing: int  # the rows without a gene or a value


class ValueTable(NamedTuple):
    columns: list[GeneValues]
    note: str  # what was understood
    warnings: list[str]


# The line, the gene and the cell of each row.
_Cells = list[tuple[int, str, str]]


def read_values(
    source: object, index: Index, values: Sequence[str], column: str | None, sheet: str | None
) -> ValueTable:
    """The numbers in each of the columns `values`, with the genes of their rows."""
    with opened_table(source, index, column, sheet) as table:
        is_across = column is None and table.has_genes_across(index)
        where, found = _across(table, values) if is_across else _down(table, index, values, column)
    read = [_numbers(table.origin, title, listed, index) for title, listed in found]
    for each in read if not is_across else ():
        title, numbers = each.title.partition(_OF)[0], [number for _, number in each.rows]
        meanings.warn_of_direction(table.origin, title, numbers, [other.header for other in table.sample])
    counts = " and ".join(f"{len(each.rows):,} values from {each.title}" for each in read)
    return ValueTable(read, f"{table.origin.label}: genes from {where}, and {counts}.", table.origin.warnings)


def _across(table: GeneTable, values: Sequence[str]) -> tuple[str, list[tuple[str, _Cells]]]:
    labels = [each for each in table.sample if not each.is_numeric and any(each.values)] or table.sample[:1]
    genes, found = [each for each in table.sample if each not in labels], dict[str, _Cells]()
    for line, row in table.rows_with(values):
        for value in {row[each.place] for each in labels if each.place < len(row)}.intersection(values):
            if value in found:
                raise table.origin.fault(
                    line, f"{quoted(value)} names several rows", "Give --value a name that one row has."
                )
            found[value] = [(line, each.header, row[each.place] if each.place < len(row) else "") for each in genes]
    if lacking := [value for value in values or [""] if value not in found]:
        cause = "its genes are the columns" + (f", and it has no row {quoted(lacking[0])}" if values else "")
        raise guesses.question(table.origin, None, cause, labels, "Give --value the name of a row, as in:")
    return "the header", [(value, found[value]) for value in values]


def _down(
    table: GeneTable, index: Index, values: Sequence[str], column: str | None
) -> tuple[str, list[tuple[str, _Cells]]]:
    asked = [_column_and_contrasts(table, value) for value in values or [""]]
    named = [each] if column and (each := table.named(column)) else []
    columns, lines = table.read([*named, *(measured for measured, _ in asked)])
    by_place, taken = {each.place: each for each in columns}, {measured.place for measured, _ in asked}
    others = [each for each in columns if each.place not in taken]
    genes = table.genes_among(others, index, column)
    others, found = [each for each in others if each is not genes], []
    for measured, contrasts in asked:
        title, numbers = measured.header or "value", by_place[measured.place].values
        rows = _chosen(table.origin, title, contrasts, genes, others)
        title = _OF.join([title, *(each for each in contrasts if each != _ALL)])
        found.append((title, [(lines[row], genes.values[row], numbers[row]) for row in rows]))
    return f"the column {genes.title}", found


def _column_and_contrasts(table: GeneTable, value: str) -> tuple[Column, list[str]]:
    if value:
        name, *contrasts = value.split(_OF)
        if (whole := table.named(value)) and (_OF not in value or _OF in whole.header):
            return whole, []
        if contrasts and (found := table.named(name)):
            return found, contrasts
    cause = f"it has no column {quoted(value)}" if value else "it is not said which column holds the numbers"
    numeric = [each for each in table.sample if each.is_numeric]
    raise guesses.question(table.origin, None, cause, numeric, "Give --value one of these:")


def _chosen(origin: Origin, title: str, asked: Sequence[str], genes: Column, others: Sequence[Column]) -> list[int]:
    """The rows of the contrasts `asked`, which must leave no other choice of contrasts open."""
    rows = list(range(len(genes.values)))
    for step, contrast in enumerate([*asked, None]):
        if contrast == _ALL and not any(_ALL in each.values for each in others):
            break
        within = [each._replace(values=[each.values[row] for row in rows]) for each in others] if step else others
        contrasts = _contrasts_among(within, [genes.values[row] for row in rows])
        holding = [each for each in (contrasts, *within) if each and contrast in each.values]
        so_far = _OF.join([title, *asked[:step]])
        if holding:
            rows = [row for row, label in zip(rows, holding[0].values, strict=True) if label == contrast]
        elif contrasts:
            raise _asking(origin, so_far, contrasts)
        elif contrast is not None:
            cause = f"no row has the contrast {quoted(contrast)}"
            raise origin.fault(None, cause, f"Give --value {quoted(so_far)} alone.")
    return rows


def _contrasts_among(columns: Sequence[Column], genes: Sequence[str]) -> Column | None:
    """The column by which a long table lists genes several times, once for each of its values."""
    counts = Counter(each for each in genes if each not in BLANKS)
    repeated = sum(count > 1 for count in counts.values())
    if repeated <= _FEW_REPEATED * len(counts):
        return None
    fitting = []
    for each in columns:
        labels = set(each.values)
        if len(labels) > _MOST_CONTRASTS or labels & BLANKS:
            continue
        pairs = len({pair for pair in zip(genes, each.values, strict=True) if pair[0] in counts})
        is_crossed = 2 * repeated > len(counts) and pairs >= max(1.5, len(labels) / 2) * len(counts)
        # Lists of markers, and contrasts in which few genes were measured, repeat only some genes.
        explains_all = pairs == counts.total() and pairs >= _GENES_A_CONTRAST * len(labels)
        if is_crossed or explains_all:
            fitting.append(((each.is_numeric, -pairs, len(labels)), each))
    return min(fitting)[1] if fitting else None


def _asking(origin: Origin, title: str, contrasts: Column) -> ReadError:
    labels = list(dict.fromkeys(contrasts.values))
    cause = (
        f"it lists genes for {len(labels)} contrasts, in the column {quoted(contrasts.title)}: {', '.join(labels[:30])}"
    )
    remedy = (
        f'Choose one, as in --value "{title}{_OF}{labels[0]}". With "{title}{_OF}{_ALL}", each gene gets the median '
        "of all."
    )
    return origin.fault(None, cause, remedy)


def _numbers(origin: Origin, title: str, listed: _Cells, index: Index) -> GeneValues:
    found = []
    for line, name, cell in _without_thousands(origin, listed):
        if cell in BLANKS or index.is_blank(name):
            continue
        if cells.is_number(cell) or re.fullmatch(rf"(?i)([-+]|{cells.MINUS})?inf(inity)?", cell):
            found.append((name, cells.number(cell)))
        elif not _NO_VALUE.fullmatch(cell):
            raise origin.fault(
                line, f"the value {quoted(cell)} is not a number", "Correct it, or leave the cell blank."
            )
    if meanings.are_zeros_missing(origin, title, [number for _, number in found]):
        found = [(name, number) for name, number in found if number]
    if not found:
        raise origin.fault(None, f"the column {title} has no value", "Give --value a column of numbers.")
    return GeneValues(title, found, len(listed) - len(found))


def _without_thousands(origin: Origin, listed: _Cells) -> _Cells:
    """Read as a decimal, 83,164 would rank below 669. The whole column tells which it is, or else the user must."""
    for mark, decimal_mark, fewest in ((",", ".", 1), (".", ",", _FEWEST_WITH_POINTS)):
        in_groups = re.compile(rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{decimal_mark}]\d+)?")
        marked = [(line, cell) for line, _, cell in listed if mark in cell and cell[-1].isdecimal()]
        if not marked or not all(in_groups.fullmatch(cell) for _, cell in marked):
            continue
        if not all(cells.is_number(cell) for _, cell in marked):
            return [(line, name, cell.replace(mark, "")) for line, name, cell in listed]
        has_hundreds = any(re.match(r"[-+]?[1-9]\d\d\b", cell) for _, _, cell in listed if mark not in cell)
        if has_hundreds and len(marked) >= fewest:
            line, cell = marked[0]
            cause = f"{quoted(cell)} may have decimals or thousands"
            raise origin.fault(line, cause, "Save the numbers without a separator of thousands.")
    return listed
