"""Numbers by gene, such as fold changes, and what their column says of their meaning."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mdsmine_loaders import guesses
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.gene_tables import GeneTable, Index, opened_table
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import BLANKS
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.text import cells

# "log2FC@drug" is the column log2FC in the rows of the contrast drug.
_OF, _ALL = "@", "all"
_MOST_CONTRASTS = 200
_OF_P_VALUES = r"(?i)(?<![a-z])[pq][\W_]?val|[pq]value|padj|fdr|adj[\W_]?p|^[pq]$|^(-|neg)?[\W_]?log\d*[\W_]*[pq]\W*$"
_OF_RANKS = r"(?i)(?<![a-z])rank(ing)?(?![a-z])"
_OF_RRA_SCORES = r"(?i)^(pos|neg)[\W_]?score$|(?<![a-z])rra(?![a-z])"
_OF_CHANGES = r"(?i)lfc|log\w*[\W_]*(fc|fold|ratio)|fold[\W_]?change|(?<![a-z])(beta|difference|effect)$"
_OF_INTENSITIES = r"(?i)intensit|ibaq|lfq|abundance|(?<![a-z])(area|quantity)"
# A spreadsheet's errors are words in the user's language, or LibreOffice's numbers.
_NO_VALUE = re.compile(r"(?i)#.*|Err:\d+|n\.?[ad]\.?|nan|filtered")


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
        _warn_of_meaning(table, each)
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
    asked = [_column_and_contrast(table, value) for value in values or [""]]
    named = [each] if column and (each := table.named(column)) else []
    columns, lines = table.read([*named, *(measured for measured, _ in asked)])
    by_place, taken = {each.place: each for each in columns}, {measured.place for measured, _ in asked}
    others = [each for each in columns if each.place not in taken]
    genes = table.genes_among(others, index, column)
    contrasts, found = _contrasts_among([each for each in others if each is not genes], genes), []
    for measured, contrast in asked:
        listed = list(zip(lines, genes.values, by_place[measured.place].values, strict=True))
        title = measured.header or "value"
        if (kept := _rows_of(table.origin, title, contrast, contrasts, others)) is not None:
            listed, title = [listed[row] for row in kept], f"{title}{_OF}{contrast}"
        found.append((title, listed))
    return f"the column {genes.title}", found


def _column_and_contrast(table: GeneTable, value: str) -> tuple[Column, str | None]:
    if value:
        name, _, contrast = value.partition(_OF)
        if (whole := table.named(value)) and (_OF not in value or _OF in whole.header):
            return whole, None
        if contrast and (found := table.named(name)):
            return found, contrast
    cause = f"it has no column {quoted(value)}" if value else "it is not said which column holds the numbers"
    numeric = [each for each in table.sample if each.is_numeric]
    raise guesses.question(table.origin, None, cause, numeric, "Give --value one of these:")


def _contrasts_among(columns: Sequence[Column], genes: Column) -> Column | None:
    """The column by which a long table lists most genes several times, once for each of its values."""
    counts = Counter(each for each in genes.values if each not in BLANKS)
    if 2 * sum(count > 1 for count in counts.values()) <= len(counts):
        return None
    fitting = []
    for each in columns:
        labels, pairs = set(each.values), set(zip(genes.values, each.values, strict=True))
        is_crossed = len(pairs) >= max(1.5, len(labels) / 2) * len(counts)
        if len(labels) <= _MOST_CONTRASTS and is_crossed and not labels & BLANKS:
            fitting.append(((each.is_numeric, -len(pairs), len(labels)), each))
    return min(fitting)[1] if fitting else None


def _rows_of(
    origin: Origin, title: str, contrast: str | None, contrasts: Column | None, others: Sequence[Column]
) -> list[int] | None:
    """Those of one contrast, or None for all."""
    for each in ([contrasts] if contrasts else others) if contrast else ():
        if contrast in each.values:
            return [row for row, label in enumerate(each.values) if label == contrast]
    if contrast == _ALL or (contrast is None and contrasts is None):
        return None
    if contrasts is None:
        raise origin.fault(
            None, f"no row has the contrast {quoted(contrast or '')}", f"Give --value {quoted(title)} alone."
        )
    labels = list(dict.fromkeys(contrasts.values))
    cause = (
        f"it lists each gene for {len(labels)} contrasts, in the column {quoted(contrasts.title)}: "
        f"{', '.join(labels[:30])}"
    )
    remedy = (
        f'Choose one, as in --value "{title}{_OF}{labels[0]}". With "{title}{_OF}{_ALL}", each gene gets the median '
        "of all."
    )
    raise origin.fault(None, cause, remedy)


def _numbers(origin: Origin, title: str, listed: _Cells, index: Index) -> GeneValues:
    found = []
    for line, name, cell in listed:
        if cell in BLANKS or index.is_blank(name):
            continue
        if cells.is_number(cell) or re.fullmatch(rf"(?i)([-+]|{cells.MINUS})?inf(inity)?", cell):
            found.append((name, cells.number(cell)))
        elif not _NO_VALUE.fullmatch(cell):
            raise origin.fault(
                line, f"the value {quoted(cell)} is not a number", "Correct it, or leave the cell blank."
            )
    zeros = sum(number == 0 for _, number in found)
    is_intensity = re.search(_OF_INTENSITIES, title) and not re.search(_OF_CHANGES, title)
    if zeros and is_intensity and all(number >= 0 for _, number in found):
        origin.warn(
            None,
            f"{zeros:,} of the {len(found):,} values of {quoted(title)} are 0, which for an intensity means not "
            "detected. They were taken as missing.",
        )
        found = [(name, number) for name, number in found if number]
    if not found:
        raise origin.fault(None, f"the column {title} has no value", "Give --value a column of numbers.")
    return GeneValues(title, found, len(listed) - len(found))


def _warn_of_meaning(table: GeneTable, values: GeneValues) -> None:
    """If a high number is not a gene that goes up."""
    title, numbers = values.title.partition(_OF)[0], [number for _, number in values.rows]
    is_counting = len(numbers) > 20 and sorted(numbers) == list(range(1, len(numbers) + 1))
    if min(numbers) < 0:
        return
    if re.search(_OF_RRA_SCORES, title) or re.search(_OF_RANKS, title) or is_counting:
        kind = "scores" if re.search(_OF_RRA_SCORES, title) else "ranks"
        best = {"pos": "enriched", "neg": "depleted"}.get(title[:3].lower(), "the best")
        cause = f'holds {kind} of which small values mean {best}, so such complexes are called "down"'
    elif re.search(_OF_P_VALUES, title):
        cause = "looks like p-values, which have no direction"
    else:
        return
    changes = [
        each.header
        for each in table.sample
        if re.search(_OF_CHANGES, each.header) and not re.search("SE$", each.header)
    ]
    better = max(changes, key=lambda header: header[:3] == title[:3], default=None)
    advice = "Use a fold change." if better is None else f"The column {quoted(better)} is a better choice."
    table.origin.warn(None, f"{quoted(title)} {cause}. {advice}")
