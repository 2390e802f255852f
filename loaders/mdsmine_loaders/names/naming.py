"""Give the proteins of a network the names that tables of genes have for them."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.knowledge.tables import BUILTIN, BuiltinGenes, is_builtin
from mdsmine_loaders.names import genes, roles
from mdsmine_loaders.names.genes import Gene
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.cells import warn_of_dates, warn_of_marked
from mdsmine_loaders.proteins.gene_rows import GeneRows, species_of
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables.cells import BLANKS
from mdsmine_loaders.tables.columns import question
from mdsmine_loaders.tables.opening import opened_input

_Properties = dict[str, Any]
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


class _Applied(NamedTuple):
    """What one table has done."""

    found: Collection[str]
    note: str
    warnings: list[str]
    sha256: str


def with_names(proteins: pl.DataFrame, paths: Iterable[str | Path], columns: Sequence[str] = ()) -> Naming:
    """`proteins` with what each table says of them, one table after the other."""
    ours = {row["id"]: row for row in identifiers.table_with_plain_ids(proteins).to_dicts()}
    before = {key: dict(protein) for key, protein in ours.items()}
    found, notes, warnings, digests = set[str](), list[str](), list[str](), list[str]()
    for path in paths:
        said = _from_builtin(ours) if is_builtin(path) else _from_file(ours, path, columns)
        found.update(said.found)
        notes.append(said.note)
        warnings += said.warnings
        digests.append(said.sha256)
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


def _from_file(ours: dict[str, _Properties], path: str | Path, columns: Sequence[str]) -> _Applied:
    with opened_input(path) as given:
        index = _index_of(list(ours.values()), knowledge=False)
        listed = genes.read(given, index, columns)
        origin, table = listed.origin, GeneRows(listed, index)
    matches, ways = table.match()
    if len(matches) < max(1, _REFUSE_BELOW * min(len(ours), table.rows)):
        some = ", ".join(list(ours)[:3])
        cause = f"read as {listed.format}, it lists only {len(matches):,} of the {len(ours):,} proteins, such as {some}"
        remedy = "Check the organism, and that one of its columns has such ids."
        raise question(
            origin, None, cause, listed.sample, f"{remedy} {roles.how_to_choose()}" if listed.sample else remedy
        )
    for key, gene in matches.items():
        _update(ours[key], gene, table.is_symbol)
    warn_of_dates(origin, (ours[key]["name"] for key in matches))
    warn_of_marked(origin)
    how = ", ".join(f"{count:,} by {way}" for way, count in ways.most_common())
    note = f"{origin.label}: read as {listed.format}, {table.rows:,} genes. "
    note += f"It lists {len(matches):,} proteins of the network ({how})."
    return _Applied(matches, note, origin.warnings, given.sha256)


def _from_builtin(ours: dict[str, _Properties]) -> _Applied:
    organism, doubt = _index_of(list(ours.values()), knowledge=True).recognised
    if organism is None:
        raise OptionError(f"There are no built-in names for this network. {doubt}")
    table = organism.table
    for key, named in organism.genes.items():
        # Identical proteins share an accession. Such a protein keeps its symbol if that is one of theirs.
        own = next((gene for gene in named.genes if table.symbols((gene,)) == [ours[key]["name"]]), named.genes[0])
        gene = _builtin_gene(table, own, is_twin=len(named.genes) > 1)
        _update(ours[key], gene, lambda alias, _: bool(table.having("symbol", alias)))
    species = organisms.common_name(table.taxon)
    note = f"The built-in table for {species} lists {len(organism.genes):,} proteins of the network."
    return _Applied(organism.genes, note, [], BUILTIN)


def _builtin_gene(table: BuiltinGenes, line: int, *, is_twin: bool) -> Gene:
    """Without the names that another gene has had too, which would then lead to this one alone."""
    gene = Gene(is_twin=is_twin)
    gene.values |= {role: table.items(line, role) for role in ("systematic_name", "entrez", "uniprot")}
    former = (*table.items(line, "earlier"), *table.items(line, "aliases"))
    gene.values |= {
        "name": table.symbols((line,)),
        "description": table.items(line, "description") and [table.column("description")[line]],
        "aliases": [each for each in former if (named := table.by_symbol(each)) and named.genes == (line,)],
        "other": table.items(line, "ids"),
        "taxon": [str(table.taxon)],
    }
    return gene


def _index_of(proteins: Sequence[_Properties], *, knowledge: bool) -> ProteinIndex:
    aliases = [(alias, each["id"]) for each in proteins for alias in each["aliases"] or ()]
    ours = (Protein(*map(each.__getitem__, Protein._fields)) for each in proteins)
    return ProteinIndex(ours, lambda: aliases, knowledge=knowledge)


def _update(protein: _Properties, gene: Gene, is_symbol: Callable[[str, Gene], bool]) -> None:
    """The table's symbol and description replace ours. Identifiers that the protein has already are kept."""
    former, symbol = protein["name"], gene.first("name")
    aliases = {former, *(protein["aliases"] or ()), *gene.values["aliases"]}
    aliases = {each for each in aliases if not is_symbol(each, gene)}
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


def _example(before: _Properties, after: _Properties) -> str:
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
