"""The catalogues' own tables: CORUM, Complex Portal, hu.MAP, CYC2008, STRING's terms, and ClusterONE's CSV."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.references.sets import PLACEHOLDERS, Known, SetFile, joined, without_gaps
from mdsmine_loaders.tables.columns import Table
from mdsmine_loaders.tables.opening import Input

_MEMBER_COLUMNS = ("ORF", "UniProt", "Entrez", "gene name", "member")
_COMPONENTS = "Cellular Component (Gene Ontology)"
_NESTED = re.compile(r"\bCPX-\d+")
# The evidence codes of Complex Portal's predicted complexes.
_PREDICTED = re.compile(r"ECO:(0007653|0008004)")


def _corum_members(column: str, cell: str) -> list[str]:
    parts = [part.strip() for part in cell.removesuffix(";").split(";")]
    if column == "UniProt":
        return [accession for part in parts for accession in identifiers.accessions_in(part) or [""]]
    return ["" if part in PLACEHOLDERS else part for part in parts]


def _with_nested_members(sets: list[Known]) -> list[Known]:
    """Complex Portal lists a complex within another by its accession, where the file has no expanded list."""
    listed = {known.accession: known.members["UniProt"] for known in sets}
    brackets = {known.accession: known.either for known in sets}
    for known in sets:
        met = list(dict.fromkeys(known.members["UniProt"]))
        for member in met:  # The list grows as nested complexes are opened, each of them once.
            met += [each for each in dict.fromkeys(listed.get(member, ())) if each not in met]
        known.either = [*known.either, *(group for member in met for group in brackets.get(member, ()))]
        known.members = {"UniProt": [member for member in met if not _NESTED.fullmatch(member)]}
    return sets


def _with_orfs_for_names(rows: list[Known]) -> list[Known]:
    """CYC2008 has a row for each member, and leaves the name empty where the ORF has none."""
    for row in rows:
        row.members = {kind: names or row.members.get("ORF", []) for kind, names in row.members.items()}
    return joined(rows)


class _Provider(NamedTuple):
    columns: dict[str, tuple[str, ...]]
    members: Callable[[str, str], list[str]]  # from a column's role and a cell
    finish: Callable[[list[Known]], list[Known]] = list
    required: str = "name"


def _one(column: str, cell: str) -> list[str]:
    return [cell] if cell else []


_PROVIDERS = {
    "corum": _Provider(
        {
            "name": ("complexname",),
            "accession": ("complexid",),
            "organism": ("organism",),
            "UniProt": ("subunitsuniprotids", "subunitsuniprotid"),
            "Entrez": ("subunitsentrezids", "subunitsentrezid"),
            "gene name": ("subunitsgenename",),
        },
        _corum_members,
    ),
    "complex-portal": _Provider(
        {
            "name": ("recommendedname",),
            "accession": ("complexac",),
            "organism": ("taxonomyidentifier",),
            "evidence": ("evidencecode",),
            "brackets": ("identifiersandstoichiometryofmoleculesincomplex", "expandedparticipantlist"),
            "UniProt": ("expandedparticipantlist", "identifiersandstoichiometryofmoleculesincomplex"),
        },
        lambda _, cell: identifiers.accessions_in(cell) + _NESTED.findall(cell),
        _with_nested_members,
    ),
    "hu.MAP": _Provider(
        {"name": ("humap2id", "humap3id", "humapid"), "UniProt": ("uniprotaccs",), "gene name": ("genenames",)},
        lambda _, cell: cell.split(),
    ),
    "string-terms": _Provider(
        {"name": ("description",), "accession": ("term",), "category": ("category",), "member": ("stringproteinid",)},
        _one,
        joined,
        required="category",
    ),
    "clusterone": _Provider(
        {"name": ("cluster",), "size": ("size",), "member": ("members",)}, lambda _, cell: cell.split(), required="size"
    ),
    "cyc2008": _Provider(
        {"name": ("complex",), "ORF": ("orf",), "gene name": ("name",)}, _one, _with_orfs_for_names, required="ORF"
    ),
}


def read(given: Input) -> SetFile | None:
    for kind, provider in _PROVIDERS.items():
        if table := given.table_under(partial(_has_columns_of, provider)):
            return SetFile(kind, provider.finish(list(_rows(table, provider))), table.origin)
    return None


def _has_columns_of(provider: _Provider, keys: set[str]) -> bool:
    has = {name for name, spellings in provider.columns.items() if keys.intersection(spellings)}
    return {"name", provider.required} <= has and not has.isdisjoint(_MEMBER_COLUMNS)


def release_of(text: Text, kind: str) -> str | None:
    """What a file's header or name says of the release, where that decides which paper to cite."""
    opening = " ".join(line.text for line in text.head[:3])
    if kind == "hu.MAP" and (stated := re.search(r"(?i)humap([23])_", opening)):
        return f"{stated[1]}.0"
    if kind == "corum" and "complex_name" in opening:  # Release 5 renamed the columns.
        return "5"
    return "2022" if kind == "corum" and "2022" in text.name else None


def _rows(table: Table, provider: _Provider) -> Iterator[Known]:
    columns, unknown, others = table.header.locate(provider.columns), set(), 0
    needed = max(place for name, place in columns.items() if name not in ("gene name", "evidence")) + 1
    for said in (row for frame in table.frames(columns, needed) for row in frame.iter_rows(named=True)):
        if said.get("category", _COMPONENTS) != _COMPONENTS:
            others += 1
            continue
        if said.get("accession") and (said["name"] in PLACEHOLDERS or _PREDICTED.search(said.get("evidence", ""))):
            said["name"] = said["accession"]
        if not said["name"]:
            raise table.origin.fault(said["line"], "the complex's name is missing", "Complete or remove the row.")
        listed = {kind: provider.members(kind, said[kind]) for kind in _MEMBER_COLUMNS if kind in said}
        either = [
            frozenset(identifiers.accessions_in(each)) for each in re.findall(r"\[.*?\]", said.get("brackets", ""))
        ]
        taxon = organisms.taxon_of(organism := said.get("organism", ""))
        if taxon is None and organism not in PLACEHOLDERS:
            unknown.update([organism])
        yield Known(said["name"], without_gaps(listed), said.get("accession"), taxon, either)
    if unknown:
        names = ", ".join(sorted(unknown)[:8])
        table.origin.warn(None, f"these organisms are not known by name, so their complexes may be left out: {names}.")
    if others:
        table.origin.warn(
            None, f"only the category {_COMPONENTS} was taken, and {others:,} rows of others were left out."
        )
