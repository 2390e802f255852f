"""Choosing a column. A guess stands only if a header or the network bears it out, and otherwise the user is asked."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from mdsmine_loaders import identifiers
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.index import Described, ProteinIndex
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.text import cells

# These match column keys. The first says that a column holds genes, and the second that it may.
_OF_GENES = re.compile(
    r"(?!ids?$|names?$|list$)(my|top|pg|majority|leading|official|hgnc|approved|ncbi|prey|candidates?|hits?|genes?"
    r"|proteins?|symbols?|names?|ids?|list|orfs?|uniprot(kb)?|entrez|ensembl|accessions?|identifiers?|systematic|entry"
    r"|groups?)+|.*entrez.*"
)
_OF_ANYTHING = re.compile(r"|ids?|names?|list|x|v1|from|key|index|row(names?)?|unnamed0")
_NUMBERS = re.compile(r"[-+\u2212\u2013\d.,;| ]+([eE][-+\u2212]?\d+)?|(?i:[-+]?inf(inity)?)")
_MOST_SHOWN = 12


class Column(NamedTuple):
    place: int
    header: str  # empty if it has none
    values: Sequence[str]

    @property
    def title(self) -> str:
        return self.header or str(self.place + 1)

    @property
    def is_numeric(self) -> bool:
        filled = list(islice(filter(re.compile(r"\w").search, self.values), 2000))
        numbers = sum(_NUMBERS.fullmatch(each) is not None for each in filled)
        return numbers > 0 and 2 * numbers >= len(filled) - sum(each.upper() in ("NA", "NAN") for each in filled)


def columns_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Column]:
    width = max(map(len, [header, *rows]))
    values = list(zip_longest(*rows, fillvalue=""))
    values += [("",) * len(rows)] * (width - len(values))
    return [Column(at, header[at] if at < len(header) else "", values[at]) for at in range(width)]


def heads_genes(header: str) -> bool:
    return _OF_GENES.fullmatch(cells.column_key(header)) is not None


def may_head_genes(header: str) -> bool:
    return heads_genes(header) or _OF_ANYTHING.fullmatch(cells.column_key(header)) is not None


def question(origin: Origin, line: int | None, cause: str, columns: Iterable[Column], remedy: str) -> ReadError:
    """An error that shows the columns to choose from, with a few values of each."""
    listed = list(columns)
    lines = []
    for column in listed[:_MOST_SHOWN]:
        some = islice(dict.fromkeys(" ".join(each.split())[:30] for each in column.values[:200] if each), 3)
        name = f' "{column.header}"' if column.header else ""
        lines.append(f"  column {column.place + 1}{name}: {', '.join(some)}")
    if more := listed[_MOST_SHOWN:]:
        lines.append(f"  and {', '.join(each.title for each in more[:50])}")
    return origin.fault(line, cause, "\n".join([remedy, *lines]))


def column_of_proteins(
    origin: Origin, columns: Sequence[Column], index: ProteinIndex[Described], remedy: str
) -> Column | None:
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


def _proteins_in(column: Column, index: ProteinIndex[Described]) -> list[str | None]:
    """The protein of each row. Counts, lengths and row numbers pass for Entrez numbers, so numbers need more proof."""
    is_doubtful = column.is_numeric and not heads_genes(column.header)
    if is_doubtful and not may_head_genes(column.header):
        return []
    ids = index.find_all(column.values)
    if is_doubtful and _is_chance(column.values, len(set(ids.values())), index):
        return []
    return list(map(ids.get, column.values))


def names_proteins(numbers: Column, index: ProteinIndex[Described]) -> bool:
    """Whether the network has more of a column's numbers than chance would give."""
    known = index.count(numbers.values)
    return known > 0 and not _is_chance(numbers.values, known, index)


def _is_chance(values: Iterable[str], known: int, index: ProteinIndex[Described]) -> bool:
    """Whether the network would know about as many of these numbers if they were not its ids."""
    numbers = sorted(set(filter(str.isdecimal, map(identifiers.without_decimals, values))))
    may_be_entrez = index.labels("entrez") or (index.organism and index.proteins.keys().isdisjoint(numbers))
    if not numbers or (may_be_entrez and identifiers.plain_kind(numbers) != "entrez"):
        return True
    if known >= 0.9 * min(len(numbers), len(index.proteins)):
        return False
    return known <= 1.25 * index.count(str(int(number) + 1) for number in numbers if len(number) < 12) + 1
