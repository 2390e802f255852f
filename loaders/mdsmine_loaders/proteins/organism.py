"""Tell which organism a network is of, and which gene of the built-in tables each of its proteins is."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mdsmine_loaders import organisms
from mdsmine_loaders.flags import flag
from mdsmine_loaders.knowledge.tables import (
    ARCHIVES,
    BORROWING,
    CURATED,
    RODENTS,
    BuiltinGenes,
    GeneLines,
    Named,
    table_of,
)
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.identifiers import Protein

# The share of the proteins that must be of one organism. The complexes of any other would all be called new.
_MOST = 0.8
# A borrowed table lacks the genes that have no human relative, which in worm and fly are about half.
_KNOWN_IF_BORROWED = 0.25
# An organism is told by this many proteins, spread over the network.
_SAMPLE = 500
# Below this, so many numbers are those of human genes that any list of numbers has some.
_SMALL_NUMBER = 100_000


@dataclass(frozen=True)
class Organism:
    """A network's proteins as genes of a table."""

    taxon: int
    table: BuiltinGenes
    proteins: Collection[Protein]

    @property
    def is_borrowed(self) -> bool:
        return self.taxon in BORROWING

    @cached_property
    def genes(self) -> dict[str, Named]:
        """By the id of each protein that the table has.

        Of the genes that have had a protein's name, those that the network has under other names do not count.
        """
        ours = (each for each in self.proteins if not each.taxon or organisms.species(each.taxon) == self.taxon)
        found = {each.id: named for each in ours if (named := _genes_of(each, self.table))}
        doubted = {protein: named for protein, named in found.items() if named.is_former}
        if doubted:
            taken = {gene for named in found.values() if not named.is_doubtful for gene in named.genes}
            for protein, named in doubted.items():
                if named.is_doubtful or named.column == "aliases":
                    found[protein] = named._replace(genes=tuple(gene for gene in named.genes if gene not in taken))
                if len(found[protein].genes) != 1:
                    del found[protein]
        return found

    @cached_property
    def _by_gene(self) -> dict[int, tuple[str, ...]]:
        proteins: dict[int, tuple[str, ...]] = {}
        for protein, named in self.genes.items():
            for gene in named.genes:
                proteins[gene] = (*proteins.get(gene, ()), protein)
        return proteins

    def lent_to(self, proteins: Collection[Protein]) -> "Organism | None":
        """The same for the proteins of another network, if most of them are its genes."""
        is_ours = 2 * sum(_owns(self.table, each) for each in proteins) > len(proteins)
        return replace(self, proteins=proteins) if is_ours else None

    @cached_property
    def orthologues(self) -> dict[str, dict[str, int]]:
        """By human symbol, the proteins that are its orthologues, each with the number of sources that agree."""
        found: dict[str, dict[str, int]] = defaultdict(dict)
        for protein, named in self.genes.items():
            for symbol, sources in self.table.orthologues(named.genes).items():
                found[symbol][protein] = sources
        return dict(found)

    def closest_to(self, table: BuiltinGenes, genes: GeneLines) -> list[str]:
        """The proteins that are the best-supported orthologues of another organism's genes, sorted."""
        merits = [
            (min(sources, own), protein)
            for symbol, sources in table.orthologues(genes).items()
            for protein, own in self.orthologues.get(symbol, {}).items()
        ]
        return sorted({protein for merit, protein in merits if merit == max(merits)[0]})

    def proteins_of(self, genes: GeneLines) -> frozenset[str]:
        if len(genes) == 1:
            return frozenset(self._by_gene.get(genes[0], ()))
        return frozenset(protein for gene in genes for protein in self._by_gene.get(gene, ()))


def organism_of(taxon: int, proteins: Collection[Protein]) -> Organism:
    """For an organism that has a table."""
    return Organism(taxon, table_of(taxon), proteins)


class Recognised(NamedTuple):
    organism: Organism | None
    doubt: str = ""  # why there is none, as a sentence


def recognised(proteins: Collection[Protein]) -> Recognised:
    """By what the proteins state, or else by the organism that clearly owns most of their ids."""
    sample = _spread(sorted(proteins, key=lambda each: each.id))
    stated = Counter(organisms.species(each.taxon) for each in proteins if each.taxon)
    if not stated:
        if taxon := _owner(sample, CURATED, 0.5) or _owner(sample, BORROWING, _KNOWN_IF_BORROWED):
            return Recognised(organism_of(taxon, proteins))
        if 2 * sum(is_symbol(each.name, table_of(RODENTS[0])) for each in sample) > len(sample):
            doubt = f"Its symbols look like those of mouse or rat. If they are, give {flag('organism')} mouse or rat."
            return Recognised(None, doubt)
        *first, last = map(organisms.common_name, ARCHIVES)
        return Recognised(
            None,
            f"It names no organism, and its ids are not clearly those of {', '.join(first)} or {last}. If it is of "
            f"one of these, load it with {flag('organism')}.",
        )
    [(taxon, count)] = stated.most_common(1)
    if count < _MOST * stated.total():
        return Recognised(None, f"Its proteins are of several organisms. Load those of one with {flag('organism')}.")
    if taxon not in ARCHIVES:
        return Recognised(None, f"It is of the organism {organisms.describe(taxon)}, which has no built-in table.")
    organism = organism_of(taxon, proteins)
    known = sum(bool(_genes_of(each, organism.table)) for each in sample)
    if known > (_KNOWN_IF_BORROWED if organism.is_borrowed else 0.5) * len(sample):
        return Recognised(organism)
    labels = "symbols or gene ids" if organism.is_borrowed else "ids"
    return Recognised(
        None,
        f"It is said to be of {organisms.describe(taxon)}, but most of its proteins have no {labels} that are known. "
        "Check the organism, or give it symbols with `mdsmine-db names FILE`.",
    )


def _spread(proteins: Sequence[Protein]) -> Sequence[Protein]:
    return proteins[:: max(1, len(proteins) // _SAMPLE)]


def _by_identifiers(protein: Protein, table: BuiltinGenes) -> Named | None:
    if protein.entrez and (found := table.by_number(protein.entrez)):
        return found
    for label in (protein.systematic_name, protein.id, protein.uniprot, protein.name):
        if label and (found := table.by_identifier(label)):
            return found
    return None


def _genes_of(protein: Protein, table: BuiltinGenes) -> Named | None:
    if found := _by_identifiers(protein, table):
        return found
    found = table.by_symbol(protein.name) or _by_other_spelling(protein.name, table)
    # The gene of a number that has been withdrawn may still have its symbol. Aliases are shared too freely.
    return None if found and found.column == "aliases" and protein.entrez else found


def _by_other_spelling(name: str, table: BuiltinGenes) -> Named | None:
    """For a name that R has changed, or for a UniProt entry name of this organism."""
    if entry := identifiers.entry_name_in(name):
        return table.by_any_name(entry.protein) if entry.taxon == table.taxon else None
    return next(filter(None, map(table.by_symbol, identifiers.before_r(name))), None)


def is_symbol(label: str, table: BuiltinGenes) -> bool:
    """In its exact letter case, since that is all that tells Tp53 of the rat from TP53."""
    if genes := table.having("symbol", label):
        return label in table.symbols(genes)
    return any(label in table.items(gene, "earlier") for gene in table.having("earlier", label))


def _owns(table: BuiltinGenes, protein: Protein) -> bool:
    if entry := identifiers.entry_name_in(protein.id):
        return entry.taxon == table.taxon
    found = _by_identifiers(protein, table)
    if found is None or (found.column == "entrez" and not identifiers.is_identifier(protein.name)):
        return is_symbol(protein.name, table)
    return True


def _owner(sample: Sequence[Protein], taxa: Sequence[int], share: float) -> int | None:
    """The table that has over this share of them. Many must be its own, since organisms share symbols such as RPL3."""
    for taxon in reversed(taxa):  # No two organisms share an accession or a locus, and small tables are soon read.
        if sum(bool(table_of(taxon).by_identifier(each.id)) for each in sample) > share * len(sample):
            return taxon
    owned = {taxon: {each.id for each in sample if _owns(table_of(taxon), each)} for taxon in taxa}
    best, second, *_ = sorted(owned, key=lambda taxon: -len(owned[taxon]))
    if len(owned[best]) <= share * len(sample) or not _is_far_more(owned[best], owned[second]):
        return None
    numbers = [int(each.id) for each in sample if each.name == each.id == each.entrez]
    # Each of the other organisms has a range of numbers that its genes fill densely.
    numbers = [each for each in numbers if each < _SMALL_NUMBER or best in BORROWING]
    if 2 * len(numbers) > len(sample):
        known, by_chance = ({each for each in numbers if table_of(best).by_number(str(each + step))} for step in (0, 1))
        is_most = len(known) >= (0.5 if best in BORROWING else 0.9) * len(numbers)
        return best if is_most and _is_far_more(known, by_chance) else None
    return best


def _is_far_more(ours: set[str] | set[int], theirs: set[str] | set[int]) -> bool:
    return len(ours - theirs) >= max(3, 4 * len(theirs - ours))
