"""A list of genes as people save it: one a line, all on one line, or a column of a table or sheet."""

from collections.abc import Sequence
from typing import NamedTuple

from mdsmine_loaders import name_checks
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.gene_tables import Index, opened_table
from mdsmine_loaders.guesses import Column


class GeneList(NamedTuple):
    names: list[str]
    note: str  # what was understood
    warnings: list[str]


def read_genes(source: object, index: Index, column: str | None = None, sheet: str | None = None) -> GeneList:
    """From a file or a data frame. Unless `column` says otherwise, the genes are those that the network knows best."""
    with opened_table(source, index, column, sheet) as table:
        columns, _ = table.read([named] if column and (named := table.named(column)) else [])
    origin = table.origin
    if column is None and (len(columns) < 2 or (not table.has_header and _is_running_text(columns, index))):
        names, where = (
            [cell for row in zip(*(each.values for each in columns), strict=True) for cell in row],
            "the list",
        )
    else:
        chosen = table.genes_among(columns, index, column)
        names, where = list(chosen.values), f"the column {quoted(chosen.header) if chosen.header else chosen.title}"
    names = [name for name in dict.fromkeys(names) if not index.is_blank(name)]
    if not names:
        raise origin.fault(origin.first_line, "it lists no gene", "Give one gene a line, or a table with genes.")
    if dates := name_checks.dates_among(names):
        origin.warn(None, f"a spreadsheet may have turned genes such as SEPT2 into dates: {', '.join(dates[:8])}.")
    note = f"{origin.label}: {where} has {len(names):,} names, such as {', '.join(names[:3])}."
    return GeneList(names, note, origin.warnings)


def _is_running_text(columns: Sequence[Column], index: Index) -> bool:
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
