"""Any other table of complexes: with a row for each member, or with a column that lists the members."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from mdsmine_loaders.errors import OptionError, quoted, some
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.references.sets import PLACEHOLDERS, Known, SetFile, joined, unguarded, without_gaps
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Cells, Table, columns_of
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.headers import LOOK_DOWN, TableKind, is_wordlike
from mdsmine_loaders.tables.opening import Input

_GROUP = r"(?:(?:protein)?complex|cluster|module|community|geneset|set|group|term|pathway)"
# These match column keys, and the earlier ones are preferred.
_SETS = (rf"{_GROUP}(?:name|label|title)", rf"\w*{_GROUP}", rf"\w*{_GROUP}(?:id|no|number|num|idx|index|ac|accession)")
_MEMBERS = (
    r"(?:members?|subunits?|components?|participants?)(?:genes?|proteins?|uniprot|entrez|symbols?|names?|ids?|list)*",
    r"(?:genes?|proteins?|nodes?|orfs?|uniprot(?:kb)?|entrez|symbols?|official)(?:gene|symbols?|names?|ids?|accs?|accessions?|list){0,2}",
)
# The bars of sp|P04637|P53_HUMAN part no members.
_FASTA_BARS = re.compile(r"(?<![A-Za-z\d])(?:sp|tr)\|[\w-]+\|")
_NODE_NAMES = ("displayname", "name", "sharedname")
_OUR_EXPORT = {"rank", "density", "pvalue", "members"}


def _matching(keys: Sequence[str], patterns: Sequence[str]) -> list[int]:
    return [at for pattern in patterns for at, key in enumerate(keys) if re.fullmatch(pattern, key)]


def _member_places(keys: Sequence[str]) -> list[int]:
    found = _matching(keys, _MEMBERS)
    # In Cytoscape's node table the node itself is the member.
    return found or [keys.index(name) for name in _NODE_NAMES if name in keys and _matching(keys, _SETS)]


def _has_sets_and_members(keys: set[str]) -> bool:
    return bool(_member_places(list(keys))) and bool(_matching(list(keys), _SETS) or keys & {"name", "id", "rank"})


def read(given: Input) -> SetFile | None:
    """The sets in a table whose header names a column of sets and one of members."""
    table = given.table_under(_has_sets_and_members)
    if table is None or not _is_table(table):
        return None
    keys = table.header.keys
    if _OUR_EXPORT.issubset(keys):
        name, members = keys.index("name" if "name" in keys else "rank"), keys.index("members")
        sets = [
            Known(unguarded(row[name]), without_gaps({"member": _split(row[members], "|")})) for _, row in table.rows()
        ]
        return SetFile("mdsmine's table", sets, table.origin)
    of_members, of_sets, rows = _member_places(keys), _matching(keys, _SETS), table.sample()
    # MCODE's column "Nodes" counts the members that "Node IDs" lists.
    listing = [at for at in of_members if not all(row[at].isdecimal() and len(row[at]) < 4 for row in rows)]
    of_members = listing or of_members
    if len({keys[at] for at in of_sets if keys[at].endswith("cluster")}) > 1:
        cause = f"it has several clusterings: {', '.join(table.header[at] for at in dict.fromkeys(of_sets))}"
        remedy = f"Choose one, as in {flag('columns')} {table.header[of_sets[0]]},{table.header[of_members[0]]}."
        raise table.question(cause, remedy, sorted({*of_sets, *of_members}))
    names = [at for at in of_sets or _matching(keys, ("name", "id", "rank")) if at not in of_members]
    if not names:
        return None
    accession = next((at for at in _matching(keys, _SETS[2:]) if at != names[0]), None)
    return _sets_in(table, names[0], of_members, accession)


def _is_table(table: Table) -> bool:
    """A title, or a set's description, can hold the words of a header by chance."""
    if not isinstance(table, TextTable):
        return True
    above = [line.text for line in table.origin.head if line.number < table.start]
    # Titles have no tabs, unlike the sets of a GMT file.
    if sum("\t" in line.strip() for line in above) > (0 if table.separator == " " else 10) or len(above) > LOOK_DOWN:
        return False
    below = table.first_rows()[:20]
    return 2 * sum(len(row) > table.width for row in below) <= len(below)


def read_columns(given: Input, columns: Sequence[str]) -> SetFile:
    """`columns` are those of the set and of its members, or that of the members alone."""
    table = given.table(SetTable, columns)
    if isinstance(table, TextTable) and not table.header:
        table.widen()
    *name, members = table.places_of(columns)
    if len(name) > 1:
        raise OptionError(
            f"{option_name('columns')} takes the columns of the set and of its members, or that of the members alone."
        )
    if name == [members]:
        raise OptionError(f"{option_name('columns')} names one column twice.")
    return _sets_in(table, name[0] if name else None, [members], None)


class SetTable(TableKind):
    """A table of known complexes whose columns are not known by name."""

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        keys = list(map(cells.column_key, row))
        # A set's own name often ends in "complex", so the looser patterns of `_SETS` will not do here.
        words = (_GROUP, _SETS[0], _SETS[2], r"\w*cluster", *_MEMBERS, "name|id|size|score|description|rank")
        # SET, RANK and ID are genes too, so one such word alone says little.
        worded = {row[at] for at in _matching(keys, words) if not row[at].isupper() or len(keys[at]) > 4}
        return bool(worded) and not worded <= {cell for other in below for cell in other}

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return len(row) > 1 and not any(map(is_wordlike, row))

    def heads_data(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """Sets may mix symbols and identifiers, so only a word above numbers counts, in a table of one width."""
        if len(below) < 2 or len(set(map(len, below))) > 1:
            return False
        return any(
            each.header and not cells.is_number(each.header) and all(map(cells.is_number, each.values))
            for each in columns_of(row, below)
        )


def _sets_in(table: Table, name: int | None, members: list[int], accession: int | None) -> SetFile:
    """The sets in the columns at these places."""
    kinds = {table.header[at] if table.header else "member": at for at in members}
    rows = list(table.rows())
    separators = {kind: _separator([row[at] for _, row in rows]) for kind, at in kinds.items()}
    if name is not None and 3 * len({row[name] for _, row in rows}) <= len(rows):
        # Where each set has many rows, a short list in a cell is one group of proteins.
        for kind, at in kinds.items():
            if sum(len(_split(row[at], separators[kind])) for _, row in rows) < 3 * len(rows):
                separators[kind] = None
    sets = []
    for line, row in rows:
        title = f"line {line}" if name is None else row[name]
        # clusterMaker leaves the cluster empty for a protein that is in none.
        if title not in (*PLACEHOLDERS, "NA", "nan", "NaN"):
            listed = without_gaps({kind: _split(row[at], separators[kind]) for kind, at in kinds.items()})
            sets.append(Known(title, listed, None if accession is None else row[accession] or None))
    if len(sets) < len(rows):
        table.origin.warn(None, f"{len(rows) - len(sets):,} rows name no complex, and were left out.")
    taken = [table.header[at] for at in (name, accession, *members) if at is not None and table.header]
    used = f" ({', '.join(taken)})" if taken else ""
    if any(separators.values()):
        return SetFile(f"a row for each set{used}", sets, table.origin)
    _warn_of_spellings(table, [each.name for each in sets])
    return SetFile(f"a row for each member{used}", joined(sets), table.origin)


def _warn_of_spellings(table: Table, names: Sequence[str]) -> None:
    """A slip in one row's name would take that member out of its set."""
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[unicodedata.normalize("NFKC", name).casefold().strip(" .")].append(quoted(name))
    if alike := [" and ".join(each) for each in spellings.values() if len(each) > 1]:
        table.origin.warn(
            None, f"these names differ only in spelling, and were kept as separate sets: {some(alike, 5)}."
        )


def _separator(listed: Sequence[str]) -> str | None:
    """What parts the members in these cells, or None if each holds one. A few names do hold a comma or a space."""
    filled = [_FASTA_BARS.sub("", cell) for cell in listed if cell]
    return next((each for each in ";|,/ " if 3 * sum(each in cell for cell in filled) > len(filled)), None)


def _split(cell: str, separator: str | None) -> list[str]:
    cell = unguarded(cell)
    if re.fullmatch(r"[\[{(]\s*['\"].*['\"],?\s*[\]})]", cell):  # A Python list that pandas has saved.
        return [one or other for one, other in re.findall(r"'([^']*)'|\"([^\"]*)\"", cell)]
    parts = re.split(rf"(?<!\\){re.escape(separator)}", cell) if separator else [cell]
    names = (part.replace("\\|", "|").strip() for part in parts)
    return ["" if name in PLACEHOLDERS else name for name in names]
