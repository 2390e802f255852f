"""Find each protein of a network in a table of genes, and take its names from there."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from mdsmine_loaders import identifiers, name_checks, organisms
from mdsmine_loaders.errors import fault
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.members import only_table
from mdsmine_loaders.names import genes
from mdsmine_loaders.names.genes import Gene
from mdsmine_loaders.text.decoding import Text

_Protein = dict[str, Any]
# One of our properties, and the role of the table's column that it is looked up in.
_Route = tuple[str, str]
# The surest come first. An old symbol is the last resort.
_ROUTES = [
    *(("entrez", "entrez"), ("uniprot", "uniprot"), ("systematic_name", "systematic_name")),
    *(
        ("systematic_name", "other"),
        ("id", "systematic_name"),
        ("id", "other"),
        ("STRING id", "other"),
        ("name", "name"),
        ("name", "aliases"),
    ),
]
# As a share of the proteins or of the rows, whichever are fewer. Unrelated organisms share a few symbols by chance.
_REFUSE_BELOW = 0.05


@dataclass
class Naming:
    proteins: pl.DataFrame  # PROTEIN_SCHEMA
    found: set[str]  # the ids of those that a table lists
    notes: list[str]  # what was understood
    warnings: list[str]
    sha256: str


def with_names(proteins: pl.DataFrame, paths: Iterable[str | Path]) -> Naming:
    """`proteins` with what each table says of them, one table after the other."""
    ours = identifiers.with_plain_ids(proteins).to_dicts()
    found, notes, warnings, digests = set[str](), list[str](), list[str](), list[str]()
    for path in paths:
        with opened(path) as source:
            text = Text(only_table(str(path), source.entries))
            kind, rows = genes.read(text)
            table = _Table(ours, rows)
            digests.append(source.sha256)
        matches, routes = table.match()
        if len(matches) < max(1, _REFUSE_BELOW * min(len(ours), table.rows)):
            some = ", ".join(protein["id"] for protein in ours[:3])
            cause = f"read as {kind}, it lists only {len(matches):,} of the {len(ours):,} proteins, such as {some}"
            raise fault(text.label, None, cause, "Check the organism, and that one of its columns has such ids.")
        for at, gene in matches.items():
            _update(ours[at], gene, table)
            found.add(ours[at]["id"])
        how = ", ".join(f"{count:,} by {way}" for way, count in routes.most_common())
        notes.append(f"{text.label}: read as {kind}, {table.rows:,} genes. It lists {len(matches):,} of ours ({how}).")
        if dates := name_checks.dates_among([ours[at]["name"] for at in matches]):
            text.warn(None, f"a spreadsheet may have turned symbols such as SEPT2 into dates: {', '.join(dates[:8])}.")
        warnings += text.warnings
    return Naming(pl.DataFrame(ours, schema=PROTEIN_SCHEMA), found, notes, warnings, " ".join(digests))


def _label(protein: _Protein, kind: str) -> str:
    if kind == "STRING id":  # STRING's aliases file leaves it among the aliases, and its info file has no other key.
        return next((each.upper() for each in protein["aliases"] or () if re.match(r"\d+\.[A-Za-z]", each)), "")
    return identifiers.lookup_key(protein[kind] or "")


def _species(gene: Gene) -> int | None:
    taxon = gene.first("taxon")
    return organisms.taxon_of(taxon) if taxon else None


class _Table:
    """Only the rows that share an identifier with the network are kept, so a table of many organisms fits in memory."""

    def __init__(self, ours: Sequence[_Protein], rows: Iterable[Gene]) -> None:
        self._ours, self.rows = ours, 0
        self._index: dict[str, dict[str, list[Gene]]] = defaultdict(lambda: defaultdict(list))
        self._symbols: dict[int | None, set[str]] = defaultdict(set)
        self._counts_rows: dict[str, bool] = {}
        kinds = {kind for kind, _ in _ROUTES}
        wanted = {_label(each, kind) for each in ours for kind in kinds} - {""}
        taxa = {organisms.species(each["taxon"]) for each in ours if each["taxon"]}
        for place, gene in enumerate(rows):
            self.rows += 1
            species = _species(gene)
            if taxa and species and species not in taxa:
                continue
            self._symbols[species].add((gene.first("name") or "").upper())
            for role, values in gene.values.items():
                if role.startswith("column") and self._counts_rows.get(role, True):
                    self._counts_rows[role] = values in ([str(place)], [str(place + 1)])
                if role not in ("description", "taxon"):
                    for key in wanted.intersection(map(identifiers.lookup_key, values)):
                        self._index[role][key].append(gene)

    def is_symbol(self, alias: str, gene: Gene) -> bool:
        """Whether an alias is today's symbol of a gene of the same organism."""
        return alias.upper() in self._symbols[_species(gene)]

    def match(self) -> tuple[dict[int, Gene], Counter[str]]:
        """The gene of each protein that has one, by the protein's place, and the counts of how they were found."""
        matches, ways = dict[int, Gene](), Counter[str]()
        for kind, role in [*self._route_for_ids(), *_ROUTES]:
            for at, protein in enumerate(self._ours):
                if at not in matches and (gene := self._find(protein, kind, role)):
                    matches[at] = gene
                    ways["an old symbol or alias" if role == "aliases" else kind] += 1
        return matches, ways

    def _route_for_ids(self) -> list[_Route]:
        """The column of unknown meaning that holds most of our ids, or of our other identifiers."""
        # BioGRID's own ids are numbers too, and a table is far more likely to have Entrez numbers.
        has_own_numbers = any(each["entrez"] and each["entrez"] != each["id"] for each in self._ours)
        are_entrez = any(each["entrez"] for each in self._ours)
        routes = [
            (kind, role)
            for role, index in sorted(self._index.items())
            for kind in ("id", "entrez", "uniprot", "systematic_name", "name")
            if role.startswith("column") or (kind == "id" and role == "entrez" and not has_own_numbers)
            # Row numbers, lengths and counts would match some Entrez numbers by chance.
            if not (are_entrez and self._counts_rows.get(role)) and sum(map(len, index.values())) < 2 * len(index)
        ]
        counts = {
            route: sum(_label(each, route[0]) in self._index[route[1]] for each in self._ours) for route in routes
        }
        best = sorted(routes, key=lambda route: -counts[route])[:1]
        rivals = (sum(_label(each, kind) in self._index[role] for each in self._ours) for kind, role in _ROUTES[:-1])
        return best if best and counts[best[0]] > max(rivals) else []

    def _find(self, protein: _Protein, kind: str, role: str) -> Gene | None:
        key = _label(protein, kind)
        species = protein["taxon"] and organisms.species(protein["taxon"])
        listed = [gene for gene in self._index[role].get(key, ()) if not species or _species(gene) in (None, species)]
        if kind == "name":
            # A symbol must not overrule the number of the gene.
            own = protein["entrez"]
            listed = [gene for gene in listed if not (own and gene.first("entrez")) or own in gene.values["entrez"]]
        if not listed or not key or (key.isdecimal() and (kind == "name" or role == "other")):
            return None
        if role == "aliases" and self.is_symbol(key, listed[0]):
            return None
        # Several rows are one gene if they agree on its symbol, as UniProt's entries for one gene do.
        different = {(gene.first("name"), _species(gene)) for gene in listed if gene.first("name")}
        return _merged(listed) if len(different) < 2 else None


def _merged(rows: Sequence[Gene]) -> Gene:
    merged = Gene()
    # Swiss-Prot's accessions usually start with O, P or Q, and are the ones that catalogues use.
    for gene in sorted(rows, key=lambda gene: (gene.first("uniprot") or "")[:1] not in ("O", "P", "Q")):
        for role, values in gene.values.items():
            merged.values[role] += values
    return merged


def _update(protein: _Protein, gene: Gene, table: _Table) -> None:
    """The table's symbol and description replace ours. Identifiers that the protein has already are kept."""
    former = protein["name"]
    for kind in ("name", "description"):
        protein[kind] = gene.first(kind) or protein[kind]
    for kind in ("systematic_name", "uniprot", "entrez"):
        protein[kind] = protein[kind] or gene.first(kind)
    if not protein["taxon"] and _species(gene):
        protein["taxon"] = int(str(gene.first("taxon")))
    aliases = {former, *(protein["aliases"] or ()), *gene.values["aliases"]}
    aliases = {each for each in aliases if not table.is_symbol(each, gene)}
    aliases.update(each for each in (*gene.values["uniprot"], *gene.values["other"]) if not each.isdecimal())
    own = {protein[kind] for kind in ("id", "name", "systematic_name", "uniprot", "entrez")}
    protein["aliases"] = sorted(aliases - own) or None
