"""Give the proteins of a network the names that tables of genes have for them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from mdsmine_loaders import guesses, identifiers, name_checks
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.index import BLANKS, ProteinIndex
from mdsmine_loaders.members import only_table
from mdsmine_loaders.names import genes, roles
from mdsmine_loaders.names.genes import Gene
from mdsmine_loaders.names.matching import Ours, Table, species_of
from mdsmine_loaders.text.decoding import Text

_Protein = dict[str, Any]
# As a share of the proteins or of the rows, whichever are fewer. Unrelated organisms share a few symbols by chance.
_REFUSE_BELOW = 0.05
_EXAMPLES = 3


@dataclass
class Naming:
    proteins: pl.DataFrame  # PROTEIN_SCHEMA
    found: set[str]  # the ids of those that a table lists
    changed: int  # how many of them gained or changed anything
    renamed: int  # and how many have another symbol
    examples: list[str]
    notes: list[str]  # what was understood
    warnings: list[str]
    sha256: str


def with_names(proteins: pl.DataFrame, paths: Iterable[str | Path], columns: Sequence[str] = ()) -> Naming:
    """`proteins` with what each table says of them, one table after the other."""
    ours = {row["id"]: row for row in identifiers.with_plain_ids(proteins).to_dicts()}
    before = {key: dict(protein) for key, protein in ours.items()}
    found, notes, warnings, digests = set[str](), list[str](), list[str](), list[str]()
    for path in paths:
        with opened(path) as source:
            text, index = Text(only_table(str(path), source.entries)), _index_of(list(ours.values()))
            listed = genes.read(text, index, columns)
            table = Table(text, listed, index)
            digests.append(source.sha256)
        matches, ways = table.match()
        if len(matches) < max(1, _REFUSE_BELOW * min(len(ours), table.rows)):
            some = ", ".join(list(ours)[:3])
            cause = (
                f"read as {listed.format}, it lists only {len(matches):,} of the {len(ours):,} proteins, such as {some}"
            )
            remedy = "Check the organism, and that one of its columns has such ids."
            raise guesses.question(
                text, None, cause, listed.sample, f"{remedy} {roles.CHOOSE}" if listed.sample else remedy
            )
        for key, gene in matches.items():
            _update(ours[key], gene, table)
        found |= matches.keys()
        how = ", ".join(f"{count:,} by {way}" for way, count in ways.most_common())
        notes.append(
            f"{text.label}: read as {listed.format}, {table.rows:,} genes. It lists {len(matches):,} of ours ({how})."
        )
        if dates := name_checks.dates_among([ours[key]["name"] for key in matches]):
            text.warn(None, f"a spreadsheet may have turned symbols such as SEPT2 into dates: {', '.join(dates[:8])}.")
        warnings += text.warnings
    changed = [key for key in ours if ours[key] != before[key]]
    renamed = [key for key in changed if ours[key]["name"] != before[key]["name"]]
    shown = list(dict.fromkeys([*renamed[:_EXAMPLES], *changed[:_EXAMPLES]]))[:_EXAMPLES]
    return Naming(
        proteins=pl.DataFrame(list(ours.values()), schema=PROTEIN_SCHEMA),
        found=found,
        changed=len(changed),
        renamed=len(renamed),
        examples=[_example(before[key], ours[key]) for key in shown],
        notes=notes,
        warnings=warnings,
        sha256=" ".join(digests),
    )


def _index_of(proteins: Sequence[_Protein]) -> ProteinIndex[Ours]:
    aliases = [(alias, each["id"]) for each in proteins for alias in each["aliases"] or ()]
    return ProteinIndex((Ours(*map(each.__getitem__, Ours._fields)) for each in proteins), lambda: aliases)


def _update(protein: _Protein, gene: Gene, table: Table) -> None:
    """The table's symbol and description replace ours. Identifiers that the protein has already are kept."""
    former, symbol = protein["name"], gene.first("name")
    aliases = {former, *(protein["aliases"] or ()), *gene.values["aliases"]}
    aliases = {each for each in aliases if not table.is_symbol(each, gene)}
    aliases.update(each for each in (*gene.values["uniprot"], *gene.values["other"]) if not each.isdecimal())
    if symbol is not None and symbol not in BLANKS:
        if identifiers.is_identifier(former) or not identifiers.is_identifier(symbol):
            protein["name"] = symbol
        elif not symbol.isdecimal():
            aliases.add(symbol)
    protein["description"] = gene.first("description") or protein["description"]
    # A row of twins lists the numbers of them all, in no order.
    for kind in ("systematic_name", "uniprot") if gene.is_twin else ("systematic_name", "uniprot", "entrez"):
        protein[kind] = protein[kind] or gene.first(kind)
    if not protein["taxon"] and species_of(gene):
        protein["taxon"] = int(str(gene.first("taxon")))
    own = {protein[kind] for kind in ("id", "name", "systematic_name", "uniprot", "entrez")}
    if aliases - own != set(protein["aliases"] or ()):
        protein["aliases"] = sorted(aliases - own) or None


def _example(before: _Protein, after: _Protein) -> str:
    """Such as "7157 is now TP53, and gains uniprot P04637"."""
    gains = [
        f"{kind} {after[kind]}"
        for kind in ("systematic_name", "uniprot", "entrez", "taxon")
        if after[kind] != before[kind]
    ]
    if added := [each for each in after["aliases"] or () if each not in (before["aliases"] or ())]:
        gains.append(f"aliases {', '.join(added[:3])}")
    if after["description"] != before["description"]:
        gains.append("a description")
    name = before["id"] if before["name"] == before["id"] else f"{before['id']} ({before['name']})"
    verb = "keeps its name" if after["name"] == before["name"] else f"is now {after['name']}"
    return f"{name} {verb}" + (f", and gains {'; '.join(gains)}" if gains else "")
