"""Any other table of complexes: with a row for each member, or with a column that lists the members."""

import re
from collections.abc import Sequence

from mdsmine_loaders import guesses
from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.references.rows import rows_of
from mdsmine_loaders.references.sets import PLACEHOLDERS, Known, joined, unguarded, without_gaps
from mdsmine_loaders.tables import place_of
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout, TextTable

_GROUP = r"(?:(?:protein)?complex|cluster|module|community|geneset|set|group|term|pathway)"
# These match column keys, and the earlier ones are preferred.
_SETS = (rf"{_GROUP}(?:name|label|title)", rf"\w*{_GROUP}", rf"\w*{_GROUP}(?:id|no|number|num|idx|index|ac|accession)")
_MEMBERS = (
    r"(?:members?|subunits?|components?|participants?)(?:genes?|proteins?|uniprot|entrez|symbols?|names?|ids?|list)*",
    r"(?:genes?|proteins?|nodes?|orfs?|uniprot(?:kb)?|entrez|symbols?|official)(?:gene|symbols?|names?|ids?|accs?|accessions?|list){0,2}",
)
_NODE_NAMES = ("displayname", "name", "sharedname")
_OUR_EXPORT = {"rank", "density", "pvalue", "members"}


def _matching(keys: Sequence[str], patterns: Sequence[str]) -> list[int]:
    return [at for pattern in patterns for at, key in enumerate(keys) if re.fullmatch(pattern, key)]


def _member_places(keys: Sequence[str]) -> list[int]:
    found = _matching(keys, _MEMBERS)
    # In Cytoscape's node table the node itself is the member.
    return found or [keys.index(name) for name in _NODE_NAMES if name in keys and _matching(keys, _SETS)]


def read(text: Text) -> tuple[str, list[Known]] | None:
    def accepts(keys: set[str]) -> bool:
        return bool(_member_places(list(keys))) and bool(_matching(list(keys), _SETS) or keys & {"name", "id", "rank"})

    layout = delimited.find_header(text, accepts)
    if layout is None or not _is_table(text, layout):
        return None
    keys = layout.header.keys
    if _OUR_EXPORT.issubset(keys):
        columns = {"name": keys.index("name" if "name" in keys else "rank"), "member": keys.index("members")}
        return "mdsmine's table", [
            Known(unguarded(said["name"]), without_gaps({"member": _split(said["member"], "|")}))
            for _, said in rows_of(text, layout, columns, 1)
        ]
    members, sets = _member_places(keys), _matching(keys, _SETS)
    # MCODE's column "Nodes" counts the members that "Node IDs" lists.
    rows = TextTable(text, layout).sample()
    members = [at for at in members if not all(row[at].isdecimal() and len(row[at]) < 4 for row in rows)] or members
    if len({keys[at] for at in sets if keys[at].endswith("cluster")}) > 1:
        cause = f"it has several clusterings: {', '.join(layout.header[at] for at in dict.fromkeys(sets))}"
        raise guesses.question(
            text,
            layout.start - 1,
            cause,
            [each for each in guesses.columns_of(layout.header, rows) if each.place in (*sets, *members)],
            f"Choose one, as in --columns {layout.header[sets[0]]},{layout.header[members[0]]}.",
        )
    names = [at for at in sets or _matching(keys, ("name", "id", "rank")) if at not in members]
    ids = [at for at in _matching(keys, _SETS[2:]) if at != names[0]] if names else []
    return _table(text, layout, names[0], members, ids[0] if ids else None) if names else None


def _is_table(text: Text, layout: Layout) -> bool:
    """A title, or a set's description, can hold the words of a header by chance."""
    above = [line.text for line in text.head if line.number < layout.start]
    below = [cells.split(line.text, layout.separator) for line in text.head[len(above) : len(above) + 20]]
    if len(above) > 10 or (layout.separator == " " and any("\t" in line for line in above[-1:])):
        return False
    return 2 * sum(len(row) > layout.width for row in below) <= len(below)


def read_columns(text: Text, columns: Sequence[str]) -> tuple[str, list[Known]]:
    """`columns` are those of the set and of its members, or that of the members alone."""
    wanted = {cells.column_key(name) for name in columns if not name.isdecimal()}
    layout = delimited.find_header(text, wanted.issubset) if wanted else None
    if layout is None:
        lines = [line for line in text.head if not cells.is_comment(line.text)] or text.head
        separator = cells.guess_separator([line.text for line in lines[:300]])
        rows = [cells.split(line.text, separator) for line in lines]
        layout = Layout(separator, max(map(len, rows)), lines[0].number)
        if wanted or is_header(rows):
            layout = delimited.under_header(text, text.head.index(lines[0]), rows[0], separator)
    *name, members = (place_of(TextTable(text, layout), each) for each in columns)
    if name == [members]:
        raise OptionError("--columns names one column twice.")
    return _table(text, layout, name[0] if name else None, [members], None)


def is_header(rows: Sequence[Sequence[str]]) -> bool:
    """Whether the first of these rows names columns."""
    keys = [cells.column_key(cell) for cell in rows[0]]
    below = {cell for row in rows[1:] for cell in row}
    # A set's own name often ends in "complex", so the looser patterns of `_SETS` will not do here.
    words = (_GROUP, _SETS[0], _SETS[2], r"\w*cluster", *_MEMBERS, "name|id|size|score|description|rank")
    worded = set(_matching(keys, words))
    # SET, RANK and ID are genes too, so one such word alone says little.
    worded = {at for at in worded if not rows[0][at].isupper() or len(keys[at]) > 4}
    over_numbers = (
        len(rows) > 2
        and any(
            cell and not cells.is_number(cell) and all(len(row) > at and cells.is_number(row[at]) for row in rows[1:])
            for at, cell in enumerate(rows[0])
        )
        and len({len(row) for row in rows[1:]}) == 1
    )
    return over_numbers or any(rows[0][at] not in below for at in worded)


def _table(
    text: Text, layout: Layout, name: int | None, members: list[int], accession: int | None
) -> tuple[str, list[Known]]:
    kinds = {layout.header[at] if layout.header else "member": at for at in members}
    labels = {role: at for role, at in (("\tname", name), ("\taccession", accession)) if at is not None}
    rows = list(rows_of(text, layout, kinds | labels, 1))
    separators = {kind: _separator([said[kind] for _, said in rows]) for kind in kinds}
    # clusterMaker leaves the cluster empty for a protein that is in none.
    kept = [
        (number, said) for number, said in rows if said.get("\tname", "line") not in (*PLACEHOLDERS, "NA", "nan", "NaN")
    ]
    if len(kept) < len(rows):
        text.warn(None, f"{len(rows) - len(kept):,} rows name no complex, and were left out.")
    sets = [
        Known(
            said.get("\tname", f"line {number}"),
            without_gaps({kind: _split(said[kind], separators[kind]) for kind in kinds}),
            said.get("\taccession") or None,
        )
        for number, said in kept
    ]
    used = f" ({', '.join(layout.header[at] for at in (*labels.values(), *members))})" if layout.header else ""
    if any(separators.values()):
        return f"a row for each set{used}", sets
    return f"a row for each member{used}", joined(sets)


def _separator(listed: Sequence[str]) -> str | None:
    """What parts the members in these cells, or None if each holds one. A few names do hold a comma or a space."""
    filled = list(filter(None, listed))
    return next((each for each in ";|,/ " if 3 * sum(each in cell for cell in filled) > len(filled)), None)


def _split(cell: str, separator: str | None) -> list[str]:
    cell = unguarded(cell)
    if re.fullmatch(r"[\[{(]\s*['\"].*['\"],?\s*[\]})]", cell):  # A Python list that pandas has saved.
        return [one or other for one, other in re.findall(r"'([^']*)'|\"([^\"]*)\"", cell)]
    parts = re.split(rf"(?<!\\){re.escape(separator)}", cell) if separator else [cell]
    names = (part.replace("\\|", "|").strip() for part in parts)
    return ["" if name in PLACEHOLDERS else name for name in names]
