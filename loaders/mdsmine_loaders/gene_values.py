"""Numbers by gene, such as fold changes."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from mdsmine_loaders.errors import OptionError, Origin, ReadError, quoted
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.gene_lists import LEADING, genes_among, opened_genes, place_of_genes, read_columns, unmarked_rows
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.cells import BLANKS
from mdsmine_loaders.tables.columns import Column, Table, thousands_mark

# "log2FC@drug" is the column log2FC in the rows of the contrast drug.
_OF, _ALL = "@", "all"
_MOST_CONTRASTS, _GENES_A_CONTRAST = 200, 10
# Isoforms and protein groups repeat this share of the genes in any table.
_FEW_REPEATED = 0.1
# A mass spectrometer's intensities are far above this, and fold changes, scores and most counts are below it.
_LEAST_INTENSITY = 10_000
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
_Written = list[tuple[int, str, str]]


def read_values(
    source: object, index: ProteinIndex, values: Sequence[str], column: str | None, sheet: str | None
) -> ValueTable:
    """The numbers in each of the columns `values`, with the genes of their rows."""
    with opened_genes(source, index, column, sheet) as table:
        is_across = column is None and _has_genes_across(table, index, values)
        where, found = _across(table, values) if is_across else _down(table, index, values, column)
    read = [_numbers(table.origin, title, written, index) for title, written in found]
    for each in read if not is_across else ():
        _warn_of_direction(table.origin, each, table.header)
    counts = " and ".join(f"{len(each.rows):,} values from {each.title}" for each in read)
    return ValueTable(read, f"{table.origin.label}: genes from {where}, and {counts}.", table.origin.warnings)


def values_by_name(title: str, pairs: Sequence[tuple[str, str]], index: ProteinIndex) -> ValueTable:
    """The same from pairs of a gene and its number, as a dict has them."""
    origin = Origin("The table", "row")
    rows = unmarked_rows(origin, Column(0, "", [name for name, _ in pairs]))
    read = _numbers(origin, title, [(row, *pairs[row]) for row in rows], index)
    _warn_of_direction(origin, read, [])
    return ValueTable([read], f"{origin.label}: {len(read.rows):,} values of {title}.", origin.warnings)


def _has_genes_across(table: Table, index: ProteinIndex, values: Sequence[str]) -> bool:
    """Whether the genes are its columns, as in DepMap's tables. Samples such as S1 or F2 pass for genes too."""
    texts = [each for each in table.columns[:LEADING] if not each.is_numeric]
    down = max((index.count(each.values) for each in texts), default=0)
    names_columns = bool(values) and all(table.header.called(value) for value in values)
    if down and (names_columns or any(words.heads_genes(each.header) for each in texts)):
        return False
    return index.count(name for name in table.header if not cells.is_number(name)) > max(2, down)


def _across(table: Table, values: Sequence[str]) -> tuple[str, list[tuple[str, _Written]]]:
    labels = [each.place for each in table.columns if not each.is_numeric and any(each.values)] or [0]
    genes = [each for each in table.columns if each.place not in labels]
    genes = [genes[at] for at in unmarked_rows(table.origin, Column(0, "", [each.header for each in genes]))]
    found: dict[str, _Written] = {}
    for line, row in table.rows_with(values):
        for value in {row[place] for place in labels}.intersection(values):
            if value in found:
                cause = f"{quoted(value)} names several rows"
                raise table.origin.fault(line, cause, f"Give {flag('value')} a name that one row has.")
            found[value] = [(line, each.header, row[each.place]) for each in genes]
    if lacking := [value for value in values or [""] if value not in found]:
        cause = "its genes are the columns" + (f", and it has no row {quoted(lacking[0])}" if values else "")
        raise table.question(cause, f"Give {flag('value')} the name of a row, as in:", labels)
    return "the header", [(value, found[value]) for value in values]


def _down(
    table: Table, index: ProteinIndex, values: Sequence[str], column: str | None
) -> tuple[str, list[tuple[str, _Written]]]:
    asked = [_column_and_contrasts(table, value) for value in values or [""]]
    measured = [place for place, _ in asked]
    named = None if column is None else place_of_genes(table, index, column)
    if named in measured:
        raise OptionError(f"{option_name('column')} and {flag('value')} name the same column.")
    columns, lines = read_columns(table, measured if named is None else [named, *measured])
    others = [each for each in columns if each.place not in measured]
    genes = next((each for each in others if each.place == named), None) or genes_among(table, others, index)
    kept = unmarked_rows(table.origin, genes, others)
    by_place, found = {each.place: each for each in columns}, []
    others = [each.at(kept) for each in others if each is not genes]
    for place, contrasts in asked:
        title, numbers = by_place[place].header or "value", by_place[place].values
        rows = [kept[at] for at in _chosen(table.origin, title, contrasts, genes.at(kept), others)]
        title = _OF.join([title, *(each for each in contrasts if each != _ALL)])
        found.append((title, [(lines[row], genes.values[row], numbers[row]) for row in rows]))
    return f"the column {genes.title}", found


def _column_and_contrasts(table: Table, value: str) -> tuple[int, list[str]]:
    """The place of the column that a value such as "log2FC@drug" names, and its contrasts."""
    is_whole = any(_OF in table.header[place] for place in table.header.called(value))
    name, *contrasts = [value] if is_whole else value.split(_OF)
    if table.find(name) is not None:
        return table.places_of([name], lambda found: found[0].is_numeric)[0], contrasts
    cause = f"it has no column {quoted(value)}" if value else "it is not said which column holds the numbers"
    raise table.question(
        cause, f"Give {flag('value')} one of these:", (each.place for each in table.columns if each.is_numeric)
    )


def _chosen(origin: Origin, title: str, asked: Sequence[str], genes: Column, others: Sequence[Column]) -> list[int]:
    """The rows of the contrasts `asked`, which must leave no other choice of contrasts open."""
    rows = list(range(len(genes.values)))
    for step, contrast in enumerate([*asked, None]):
        if contrast == _ALL and not any(_ALL in each.values for each in others):
            break
        within = [each.at(rows) for each in others] if step else others
        contrasts = _contrasts_among(within, [genes.values[row] for row in rows])
        holding = [each for each in (contrasts, *within) if each and contrast in each.values]
        so_far = _OF.join([title, *asked[:step]])
        if holding:
            rows = [row for row, label in zip(rows, holding[0].values, strict=True) if label == contrast]
        elif contrasts:
            raise _asking(origin, so_far, contrasts)
        elif contrast is not None:
            cause = f"no row has the contrast {quoted(contrast)}"
            raise origin.fault(None, cause, f"Give {flag('value')} {quoted(so_far)} alone.")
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
        f'Choose one, as in {flag("value")} "{title}{_OF}{labels[0]}". With "{title}{_OF}{_ALL}", each gene gets the '
        "median "
        "of all."
    )
    return origin.fault(None, cause, remedy)


def _numbers(origin: Origin, title: str, listed: _Written, index: ProteinIndex) -> GeneValues:
    found = []
    mark = thousands_mark(origin, [(line, cell) for line, _, cell in listed])
    for line, name, cell in [(line, name, cell.replace(mark, "")) for line, name, cell in listed] if mark else listed:
        if cell in BLANKS or index.is_blank(name):
            continue
        if cells.is_number(cell) or re.fullmatch(rf"(?i)([-+]|{cells.MINUS})?inf(inity)?", cell):
            found.append((name, cells.number(cell)))
        elif not _NO_VALUE.fullmatch(cell):
            raise origin.fault(
                line, f"the value {quoted(cell)} is not a number", "Correct it, or leave the cell blank."
            )
    if _are_zeros_missing(origin, title, [number for _, number in found]):
        found = [(name, number) for name, number in found if number]
    if not found:
        raise origin.fault(None, f"the column {title} has no value", f"Give {flag('value')} a column of numbers.")
    return GeneValues(title, found, len(listed) - len(found))


def _are_zeros_missing(origin: Origin, title: str, numbers: Sequence[float]) -> bool:
    """Whether 0 means "not detected", as it does under a header of intensities. In doubt, the user is told."""
    detected = [number for number in numbers if number]
    if len(detected) == len(numbers) or min(numbers) < 0:
        return False
    zeros = f"{len(numbers) - len(detected):,} of the {len(numbers):,} values of {quoted(title)} are 0"
    if re.search(words.OF_INTENSITIES, title) and not re.search(words.OF_CHANGES, title):
        origin.warn(None, f"{zeros}, which for an intensity means not detected. They were taken as missing.")
        return True
    if detected and median(detected) >= _LEAST_INTENSITY:
        origin.warn(None, f"{zeros}, and count as measured. If they mean not detected, leave those cells blank.")
    return False


def _warn_of_direction(origin: Origin, values: GeneValues, headers: Sequence[str]) -> None:
    """Warn if a high number is not a gene that goes up. One of the table's `headers` may be a better choice."""
    title, numbers = values.title.partition(_OF)[0], [number for _, number in values.rows]
    if min(numbers) < 0:
        return
    is_counting = len(numbers) > 20 and sorted(numbers) == list(range(1, len(numbers) + 1))
    if re.search(words.OF_RRA_SCORES, title) or re.search(words.OF_RANKS, title) or is_counting:
        kind = "scores" if re.search(words.OF_RRA_SCORES, title) else "ranks"
        best = {"pos": "enriched", "neg": "depleted"}.get(title[:3].lower(), "the best")
        cause = f'holds {kind} of which small values mean {best}, so such complexes are called "down"'
    elif re.search(words.OF_P_VALUES, title):
        cause = "looks like p-values, which have no direction"
    else:
        return
    changes = [each for each in headers if re.search(words.OF_CHANGES, each) and not each.endswith("SE")]
    better = max(changes, key=lambda header: header[:3] == title[:3], default=None)
    advice = "Use a fold change." if better is None else f"The column {quoted(better)} is a better choice."
    origin.warn(None, f"{quoted(title)} {cause}. {advice}")
