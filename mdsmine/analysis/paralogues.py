"""Which proteins are paralogues of each other, by the built-in tables."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from mdsmine.model.network import Protein
from mdsmine.model.result import Result
from mdsmine_loaders.proteins.identifiers import with_plain_ids
from mdsmine_loaders.proteins.organism import organism_of, recognised

# Fewer proteins than this may not show the organism that the whole network shows.
_ENOUGH = 50


class Kinship(NamedTuple):
    # By the id of each protein whose gene is known. Two that have a group in common are paralogues.
    groups: dict[str, frozenset[str]]

    def paralogues_of(self, protein: str, among: Collection[str]) -> list[str]:
        own = self.groups.get(protein, frozenset())
        return [each for each in among if each != protein and not own.isdisjoint(self.groups.get(each, ()))]

    def is_one_family(self, ids: Sequence[str]) -> bool | None:
        """Whether more than half of them are linked as paralogues. None if the genes of most are not known."""
        known = [self.groups[each] for each in ids if each in self.groups]
        if 2 * len(known) <= len(ids):
            return None
        # It takes a link for each further member of a family, and most complexes have too few.
        if sum(map(len, known)) - len(frozenset.union(*known)) < max(1, len(ids) // 2):
            return False
        families: list[tuple[frozenset[str], int]] = []
        for groups in filter(None, known):
            joined = [each for each in families if not groups.isdisjoint(each[0])]
            families = [each for each in families if each not in joined]
            families.append((groups.union(*(each for each, _ in joined)), 1 + sum(count for _, count in joined)))
        return any(2 * count > len(ids) for _, count in families)


def kinship_among(proteins: Collection[Protein], result: Result) -> Kinship:
    """Which of these proteins are paralogues. Nothing is known for a run that was mined without knowledge."""
    if not proteins or result.run["parameters"].get("knowledge") is False:
        return Kinship({})
    listed = with_plain_ids(list(proteins))
    if result.knowledge:
        taxon = result.knowledge["taxon"]
    elif told := recognised(listed if len(listed) >= _ENOUGH else with_plain_ids(result.network.describe())).organism:
        taxon = told.taxon
    else:
        return Kinship({})
    organism = organism_of(taxon, listed)
    table = organism.table
    return Kinship(
        {
            protein: frozenset(group for gene in named.genes for group in table.items(gene, "paralogues"))
            for protein, named in organism.genes.items()
        }
    )
