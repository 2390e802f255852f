"""Which column holds the proteins. A guess stands only if a header or the network bears it out."""

from collections.abc import Iterable, Sequence

from mdsmine_loaders.errors import Origin
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables.columns import Column, question
from mdsmine_loaders.tables.words import heads_genes, may_head_genes


def column_of_proteins(origin: Origin, columns: Sequence[Column], index: ProteinIndex, remedy: str) -> Column | None:
    """The column that names most of the network's proteins, if one is borne out. Two that disagree are a question."""
    found = {column.place: _proteins_in(column, index) for column in columns}
    counts = {place: len(set(proteins) - {None}) for place, proteins in found.items()}
    best = max(columns, key=lambda column: (counts[column.place], heads_genes(column.header)), default=None)
    if best is None or not counts[best.place]:
        return None
    for other in (column for column in columns if counts[column.place] > 0.6 * counts[best.place]):
        both = [(a, b) for a, b in zip(found[best.place], found[other.place], strict=True) if a and b]
        if 2 * sum(a != b for a, b in both) > len(both):
            rivals = sorted([best, other])
            cause = f"the columns {' and '.join(each.title for each in rivals)} list different genes"
            raise question(origin, None, cause, rivals, remedy)
    return best


def _proteins_in(column: Column, index: ProteinIndex) -> list[str | None]:
    """The protein of each row. Counts, lengths and row numbers pass for Entrez numbers, so numbers need more proof."""
    is_doubtful = column.is_numeric and not heads_genes(column.header)
    if is_doubtful and not may_head_genes(column.header):
        return []
    ids = index.find_all(column.values)
    if is_doubtful and _is_chance(column.values, len(set(ids.values())), index):
        return []
    return list(map(ids.get, column.values))


def names_proteins(numbers: Column, index: ProteinIndex) -> bool:
    """Whether the network has more of a column's numbers than chance would give."""
    known = index.count(numbers.values)
    return known > 0 and not _is_chance(numbers.values, known, index)


def _is_chance(values: Iterable[str], known: int, index: ProteinIndex) -> bool:
    """Whether the network would know about as many of these numbers if they were not its ids."""
    numbers = sorted(set(filter(str.isdecimal, map(identifiers.without_decimals, values))))
    may_be_entrez = index.labels("entrez") or (index.organism and index.proteins.keys().isdisjoint(numbers))
    if not numbers or (may_be_entrez and identifiers.plain_kind(numbers) != "entrez"):
        return True
    if known >= 0.9 * min(len(numbers), len(index.proteins)):
        return False
    return known <= 1.25 * index.count(str(int(number) + 1) for number in numbers if len(number) < 12) + 1
