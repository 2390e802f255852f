"""Known complexes and gene sets: CYC2008, Complex Portal, CORUM, GMT, or one complex a line."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import fault, quoted
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout

_Columns = dict[str, tuple[str, ...]]
_CYC2008: _Columns = {"name": ("complex",), "ORF": ("orf",), "gene name": ("name",)}
_CORUM = {
    "name": ("complexname",),
    "accession": ("complexid",),
    "organism": ("organism",),
    "UniProt": ("subunitsuniprotids", "subunitsuniprotid"),
    "Entrez": ("subunitsentrezids", "subunitsentrezid"),
    "gene name": ("subunitsgenename",),
}
_PORTAL = {
    "name": ("recommendedname",),
    "accession": ("complexac",),
    "organism": ("taxonomyidentifier",),
    "UniProt": ("expandedparticipantlist", "identifiersandstoichiometryofmoleculesincomplex"),
}
_CLUSTERONE: _Columns = {"name": ("cluster",), "member": ("members",)}
_MEMBER_COLUMNS = ("ORF", "UniProt", "Entrez", "gene name", "member")
_ACCESSION = re.compile(r"\b([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})\b")


@dataclass
class Known:
    """One complex or gene set."""

    name: str
    members: dict[str, list[str]]  # for each kind of identifier that the file lists
    accession: str | None = None
    taxon: int | None = None


@dataclass
class Reference:
    label: str
    format: str
    sets: list[Known]
    warnings: list[str] = field(default_factory=list)


def read_reference(path: str | Path) -> Reference:
    with opened(path) as source:
        if len(source.entries) != 1:
            raise fault(str(path), None, f"it holds {len(source.entries)} files", "Unpack the one you need.")
        text = Text(source.entries[0])
        kind, sets = _read(text)
    if not any(len(members) > 1 for known in sets for members in known.members.values()):
        remedy = "Give CYC2008, Complex Portal, CORUM, GMT, or a file with one complex a line."
        raise text.fault(text.head[0].number, "it holds no set of two or more proteins", remedy)
    return Reference(text.label, kind, sets, text.warnings)


def _read(text: Text) -> tuple[str, list[Known]]:
    formats: list[tuple[str, _Columns, Callable[[str, str], list[str]]]] = [
        ("corum", _CORUM, _corum_members),
        ("complex-portal", _PORTAL, lambda _, cell: _ACCESSION.findall(cell)),
        ("clusterone", _CLUSTERONE, lambda _, cell: cell.split()),
        ("cyc2008", _CYC2008, lambda _, cell: [cell] if cell else []),
    ]
    for kind, wanted, members in formats:

        def accepts(keys: set[str], wanted: _Columns = wanted) -> bool:
            has = {name for name, spellings in wanted.items() if keys.intersection(spellings)}
            return "name" in has and not has.isdisjoint(_MEMBER_COLUMNS)

        if layout := delimited.find_header(text, accepts):
            sets = list(_from_table(text, layout, layout.header.locate(wanted), members))
            return kind, _joined(sets) if kind == "cyc2008" else sets
    return _from_lines(text)


def _corum_members(column: str, cell: str) -> list[str]:
    if column == "UniProt":  # Isoforms such as P12345-2 count as their protein.
        return _ACCESSION.findall(cell)
    return [name for part in cell.split(";") if (name := part.strip()) not in ("", "None", "NONE", "N/A")]


def _from_table(
    text: Text, layout: Layout, columns: dict[str, int], members: Callable[[str, str], list[str]]
) -> Iterator[Known]:
    needed = max(place for name, place in columns.items() if name != "gene name") + 1
    for number, row in delimited.records(text, layout.separator, layout.start):
        if not needed <= len(row) <= layout.width:
            cause = f"the row {quoted(' '.join(row))} has {len(row)} columns where the table has {layout.width}"
            raise text.fault(number, cause, "Correct the row, or use the original download.")
        if [cells.column_key(cell) for cell in row] != layout.header.keys:
            said = {name: row[place] if place < len(row) else "" for name, place in columns.items()}
            if not said["name"]:
                raise text.fault(number, "the complex's name is missing", "Complete or remove the row.")
            listed = {kind: members(kind, said[kind]) for kind in _MEMBER_COLUMNS if kind in said}
            yield Known(said["name"], listed, said.get("accession"), organisms.taxon_of(said.get("organism", "")))


def _joined(rows: list[Known]) -> list[Known]:
    """CYC2008 has a row for each member, and leaves the name empty where the ORF has none."""
    sets: dict[str, Known] = {}
    for row in rows:
        known = sets.setdefault(row.name, Known(row.name, {kind: [] for kind in row.members}))
        for kind, names in row.members.items():
            known.members[kind] += names or row.members.get("ORF", [])
    return list(sets.values())


def _from_lines(text: Text) -> tuple[str, list[Known]]:
    lines = [line.text for line in text.head if not cells.is_comment(line.text)]
    # ADE5,7 holds a comma, so a separator must show in most lines.
    common = (s for s in "\t;," if sum(len(cells.split(line, s)) > 1 for line in lines) > 0.6 * len(lines))
    separator = next(common, " ")
    rows = list(delimited.records(text, separator))
    if _is_gmt(text, [row for _, row in rows], separator):
        for number, row in rows:
            if len(row) < 3:
                text.warn(number, f"{quoted(' '.join(row))} lists no members, and was skipped.")
        return "gmt", [_gene_set(row) for _, row in rows if len(row) > 2]

    rows = [(number, [name for cell in row for name in cell.split()]) for number, row in rows]
    firsts = [row[0].rstrip(".:") for _, row in rows if row]
    # EWCA and others number their lines.
    numbered = len(firsts) > 1 and firsts in ([str(n + i) for i in range(len(firsts))] for n in (0, 1))
    sets = [Known(f"line {number}", {"member": row[numbered:]}) for number, row in rows]
    return "lines", sets


def _is_gmt(text: Text, rows: list[list[str]], separator: str) -> bool:
    """GMT's first two cells, a name and a description, are never members of another line."""
    rows = [row for row in rows if len(row) > 2]
    if ".gmt" in text.name.lower():
        return True
    members = {cell for row in rows for cell in row[2:]}
    if not rows or separator == " " or sum(row[0] in members or row[1] in members for row in rows) > len(rows) / 20:
        return False
    if sum(" " in cell for cell in members) > len(members) / 2:
        return False
    repeated = len(rows) > 1 and len({row[1] for row in rows}) == 1 and len({row[0] for row in rows}) == len(rows)
    prose = sum(bool(re.search(r"^$|^na$| |://|^[A-Z]+:\d", row[1]) or " " in row[0]) for row in rows)
    return prose > len(rows) / 2 or (repeated and rows[0][1].islower())


def _gene_set(row: list[str]) -> Known:
    members = {"member": [cell for cell in row[2:] if cell]}
    # Where the first cell is an accession such as GO:0005885, the description is the name people know.
    if re.fullmatch(r"[A-Z]+[:-][\w-]*\d+", row[0]) and row[1].lower() not in ("", "na") and "://" not in row[1]:
        return Known(row[1], members, row[0])
    return Known(row[0], members)
