"""Find the row of each protein of a network in a table of genes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.names import roles
from mdsmine_loaders.names.genes import Gene, GeneFile
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.columns import column_of_proteins
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.index import KINDS, ProteinIndex
from mdsmine_loaders.tables.columns import Column

_WORDS = {roles.KEY: "id", "other": "id", "aliases": "an old symbol or alias"}


class _Way(NamedTuple):
    """How a row can lead to a protein: by the column of this role, in the exact spelling or in another case."""

    role: str
    is_exact: bool = True


_BY_IDENTIFIER = [
    _Way(role, is_exact)
    for role in (roles.KEY, "entrez", "uniprot", "systematic_name", "other")
    for is_exact in (True, False)
]
_BY_SYMBOL = [_Way("name"), _Way("aliases"), _Way("name", False), _Way("aliases", False)]


def species_of(gene: Gene) -> int | None:
    taxon = gene.first("taxon")
    return organisms.taxon_of(taxon) if taxon else None


class GeneRows:
    """The rows of a table of genes that lead to a protein. No others are kept, so many organisms fit in memory."""

    def __init__(self, genes: GeneFile, index: ProteinIndex) -> None:
        self._index, self.rows = index, 0
        self._claims: dict[str, dict[_Way, list[Gene]]] = defaultdict(lambda: defaultdict(list))
        self._symbols: dict[int | None, set[str]] = defaultdict(set)
        # The kinds of our identifiers that the column of each role is looked up in.
        self._kinds = {
            "entrez": index.kinds_of_entrez,
            "uniprot": ("uniprot", "id"),
            "systematic_name": ("systematic_name", "id"),
            "other": ("id", "systematic_name", "alias"),
            "name": ("name",),
            "aliases": ("name", "systematic_name"),
        }
        taxa = {organisms.species(each.taxon) for each in index.proteins.values() if each.taxon}
        held = []
        for gene in genes.rows:
            self.rows += not gene.is_twin
            species = species_of(gene)
            if taxa and species and species not in taxa:
                continue
            self._symbols[species].add(gene.first("name") or "")
            self._add_claims(gene)
            if genes.sample:
                held.append(gene)
        if held:
            self._use_other_columns(genes.origin, genes.sample, held)

    def is_symbol(self, alias: str, gene: Gene) -> bool:
        """Whether an alias is today's symbol of a gene of the same organism."""
        return alias in self._symbols[species_of(gene)]

    def _add_claims(self, gene: Gene) -> None:
        for role, kinds in self._kinds.items():
            for value in gene.values.get(role, ()):
                if value.isdecimal() and role != "entrez":
                    continue
                if found := self._index.match(value, kinds):
                    for protein in found.ids:
                        self._claims[protein][_Way(role, found.is_exact)].append(gene)

    def _use_other_columns(self, origin: Origin, sample: Sequence[Column], genes: list[Gene]) -> None:
        """One column of unknown meaning may hold our ids. Any that holds identifiers gives aliases."""
        unknown = {each.place: f"column {each.place}" for each in sample}
        named = [gene for gene in genes if gene.first("name")] or genes
        columns = [
            each._replace(values=values)
            for each in sample
            if any(values := [gene.first(unknown[each.place]) or "" for gene in named])
        ]
        key = roles.KEY if any(gene.first(roles.KEY) for gene in genes) else None
        if key is None and (best := column_of_proteins(origin, columns, self._index, roles.how_to_choose())):
            by_header = Counter(way.role for ways in self._claims.values() for way in ways if way.role != "aliases")
            if self._index.count(best.values) > max(by_header.values(), default=0):
                key = unknown[best.place]
        if key is not None:
            matches = self._index.resolve((value for gene in genes for value in gene.values.get(key, ())), KINDS)
            for gene in genes:
                for found in filter(None, map(matches.get, gene.values.get(key, ()))):
                    for protein in found.ids:
                        self._claims[protein][_Way(roles.KEY, found.is_exact)].append(gene)
        for column in filter(_has_identifiers, columns):
            for gene in named:
                gene.values["other"] += gene.values.get(unknown[column.place], ())

    def match(self) -> tuple[dict[str, Gene], Counter[str]]:
        """The gene of each protein that has one, by the protein's id, and the counts of how they were found."""
        matches, ways = dict[str, Gene](), Counter[str]()
        for protein, claims in self._claims.items():
            for way in (*_BY_IDENTIFIER, *_BY_SYMBOL):
                listed = self._fitting(self._index.proteins[protein], way, claims[way]) if way in claims else []
                if gene := _agreed(self._index.proteins[protein], listed):
                    matches[protein] = gene
                    ways[_WORDS.get(way.role, way.role)] += 1
                # If several genes have the exact spelling, another letter case is no better.
                if gene or (listed and way in _BY_SYMBOL):
                    break
        return matches, ways

    def _fitting(self, protein: Protein, way: _Way, genes: list[Gene]) -> list[Gene]:
        species = protein.taxon and organisms.species(protein.taxon)
        listed = [gene for gene in genes if not species or species_of(gene) in (None, species)]
        if way in _BY_SYMBOL and protein.entrez:
            # A symbol must not overrule the number of the gene.
            listed = [gene for gene in listed if not gene.first("entrez") or protein.entrez in gene.values["entrez"]]
        return [gene for gene in listed if way.role != "aliases" or not self.is_symbol(protein.name, gene)]


def _has_identifiers(column: Column) -> bool:
    filled = list(filter(None, column.values))
    shaped = sum(identifiers.is_identifier(each) and not each.isdecimal() for each in filled)
    return min(shaped, len(set(filled))) > 0.8 * len(filled)


def _agreed(protein: Protein, genes: list[Gene]) -> Gene | None:
    """Several rows are one gene if they agree on its symbol, as UniProt's entries for one gene do."""
    if any(gene.is_twin for gene in genes):
        own = [gene for gene in genes if protein.name in (gene.first("name"), *gene.values["aliases"])]
        genes = own or [gene for gene in genes if not gene.is_twin] or genes
    if len(genes) < 2:
        return genes[0] if genes else None
    if len({(gene.first("name"), species_of(gene)) for gene in genes if gene.first("name")}) > 1:
        return None
    merged = Gene(is_twin=all(gene.is_twin for gene in genes))
    # Swiss-Prot's accessions usually start with O, P or Q, and are the ones that catalogues use.
    for gene in sorted(genes, key=lambda gene: (gene.first("uniprot") or "")[:1] not in ("O", "P", "Q")):
        for role, values in gene.values.items():
            merged.values[role] += values
    return merged
