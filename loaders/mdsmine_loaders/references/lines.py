"""One set a line: GMT, or the members alone. This comes last, so it must refuse a table of any other kind."""

import re
from collections import Counter
from collections.abc import Sequence

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.flags import flag
from mdsmine_loaders.references.member_tables import SetTable
from mdsmine_loaders.references.sets import Known, SetFile, unguarded
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Cells, Table, columns_of, question
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.headers import TableKind, is_wordlike

_Lines = list[tuple[int, list[str]]]


class SetLines(TableKind):
    """One set a line. Its lines have any length, and the name or description of a set may hold any word."""

    def separator_of(self, lines: Sequence[str]) -> str:
        # ADE5,7 holds a comma, so a separator must show in most lines.
        common = (each for each in "\t;," if sum(len(cells.split(line, each)) > 1 for line in lines) > 0.6 * len(lines))
        return next(common, " ")

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """A title has words where the lines below have none, or stands in one cell."""
        members = [cell for other in below[-20:] for cell in other]
        if len(row) == 1:
            return not any(map(is_wordlike, row[0].split()))
        return not any(map(is_wordlike, row)) or 5 * sum(map(is_wordlike, members)) > len(members)

    def heads_data(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return False


def read(table: Table) -> SetFile:
    if not isinstance(table, TextTable):
        raise table.question("the columns of this table are not known", _how_to_name_columns())
    return SetFile(*_sets_in(table.origin, list(table.records()), table.separator), table.origin)


def _sets_in(text: Text, rows: _Lines, separator: str) -> tuple[str, list[Known]]:
    for number, row in rows:
        if any("\n" in cell for cell in row):
            _refuse_tables(text, rows)
            raise text.fault(number, "a name holds a line break", "Look for a stray double quote.")
    if _is_gmt(text, [row for _, row in rows], separator):
        if ".gmt" not in text.name.lower() and _lacks_descriptions([row for _, row in rows]):
            return "named lines", [Known(row[0], {"member": list(filter(None, row[1:]))}) for _, row in rows]
        for number, row in rows:
            if len(row) < 3:
                text.warn(number, f"{quoted(' '.join(row))} lists no members, and was skipped.")
        return "gmt", [_gene_set(list(map(unguarded, row))) for _, row in rows if len(row) > 2]

    _refuse_tables(text, rows)
    if rows and all(len(row) == 2 for _, row in rows) and 2 * sum(" " in row[1] for _, row in rows) > len(rows):
        return "lines", [Known(name, {"member": members.split()}) for _, (name, members) in rows]
    # Between tabs a name may hold spaces. A line without any is a list that was typed with spaces.
    rows = [(number, [name for name in (row if len(row) > 1 else row[0].split()) if name]) for number, row in rows]
    skipped = _is_numbered(text, rows)
    return "lines", [Known(f"line {number}", {"member": row[skipped:]}) for number, row in rows]


def _is_numbered(text: Text, rows: _Lines) -> bool:
    """EWCA and others number their lines. Among members that are numbers too, such a number may well be a member."""
    firsts = [row[0].rstrip(".:") for _, row in rows if row]
    if len(firsts) < 2 or firsts not in ([str(start + at) for at in range(len(firsts))] for start in (0, 1)):
        return False
    if not all(cell.isdecimal() for _, row in rows for cell in row):
        return True
    is_long = len(rows) > 20
    meaning = "row numbers" if is_long else "proteins"
    text.warn(rows[0][0], f"the lines start with {', '.join(firsts[:3])} and so on, which were taken for {meaning}.")
    return is_long


def _has_header(text: Text, rows: Sequence[Cells]) -> bool:
    kind, (first, *below) = SetTable(text), rows
    return kind.is_header(first, below, len(first)) or kind.heads_data(first, below, len(first))


def _refuse_tables(text: Text, rows: _Lines) -> None:
    if not rows:
        return
    table = [row for _, row in rows]
    if _has_header(text, table):
        headed = columns_of(table[0], table[1:50])
        raise question(text, rows[0][0], "the columns of this table are not known", headed, _how_to_name_columns())
    sample = columns_of([], table[:50])
    for number, row in rows:
        # A gene can be called 1.2 in a phage, but not 0.95.
        no_name = r"-?0?\.\d+|-?\d+\.\d+[eE][-+]\d+|[01]\.0+|0,\d+|true|false|TRUE|FALSE|True|False"
        if cell := next((each for each in row if re.fullmatch(no_name, each)), None):
            cause = f"{quoted(cell)} is no protein, so this is not one complex a line"
            raise question(text, number, cause, sample, _how_to_name_columns())
    [(width, count)] = Counter(map(len, table)).most_common(1)
    if count < max(4, 0.95 * len(table)):
        return
    # In a list of complexes of one size, a protein can stand in any place. In a table, each column has its own values.
    columns = [{row[at] for row in table if len(row) == width} for at in range(width)]
    for at, values in enumerate(columns):
        others = set[str]().union(*columns[:at], *columns[at + 1 :])
        if (width == 2 and len(values) < count) or (
            count > 7 and 2 * len(values) <= count and values.isdisjoint(others)
        ):
            cause = (
                f"every line has {width} cells and column {at + 1} repeats itself, so this is not one complex a line"
            )
            raise question(text, rows[0][0], cause, sample, _how_to_name_columns())


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def _is_gmt(text: Text, rows: list[list[str]], separator: str) -> bool:
    """GMT's first two cells, a name and a description, are never members of another line."""
    rows = [row for row in rows if len(row) > 2]
    if ".gmt" in text.name.lower() or (rows and all(re.fullmatch(r"complex_[\d.]+", row[0]) for row in rows)):
        return True
    members = {cell for row in rows for cell in row[2:]}
    if not rows or separator == " " or sum(row[0] in members or row[1] in members for row in rows) > len(rows) / 20:
        return False
    if sum(" " in cell for cell in members) > len(members) / 2 or _has_header(text, rows):
        return False
    if len({row[0] for row in rows}) < 0.9 * len(rows):  # A set's name comes once.
        return False
    # In a table with a row for each member, the rows have one width, and the second cell may be the set's name.
    if len(set(map(len, rows))) == 1 and 1 < len({row[1] for row in rows}) <= len(rows) / 2:
        return False
    shapes = set(map(_shape, members))
    repeated = len(rows) > 1 and len({row[1] for row in rows}) == 1
    prose = sum(
        bool(re.search(r"^$|^na$|://|[a-z]{2} | [a-z]{2}", row[1]) or re.search(r"[a-z]{2} | [a-z]{2}", row[0]))
        or any(re.match(r"[A-Z]+:\d", cell) and _shape(cell) not in shapes for cell in row[:2])
        for row in rows
    )
    return prose > len(rows) / 2 or (repeated and rows[0][1].islower())


def _lacks_descriptions(rows: list[list[str]]) -> bool:
    """Whether the second cells, where GMT has a description, are names of genes like the cells after them."""
    genes = {row[1] for row in rows if len(row) > 1 and re.fullmatch(r"[A-Z][A-Za-z]*\d[A-Za-z\d]*|[A-Z]{3,}", row[1])}
    is_repeated = len(rows) > 1 and len(genes) == 1
    return 2 * len(genes) > len(rows) and not is_repeated and not rows[0][0].startswith("complex_")


def _gene_set(row: list[str]) -> Known:
    members = {"member": [cell for cell in row[2:] if cell]}
    # Where the first cell is an accession such as GO:0005885, the description is the name people know.
    if re.fullmatch(r"[A-Z]+[:-][\w-]*\d+", row[0]) and row[1].lower() not in ("", "na") and "://" not in row[1]:
        return Known(row[1], members, row[0])
    return Known(row[0], members)


def _how_to_name_columns() -> str:
    return (
        "If it is a table of complexes, name the columns of the set and of its members, as in "
        f"{flag('columns', '1,2')}."
    )
