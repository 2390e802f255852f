"""Which proteins of one network stand for those of another: the same ones, or across species their orthologues."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from mdsmine.progress import log
from mdsmine_loaders import organisms
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.proteins.pairing import counterparts, is_next_to_none, orthologous, too_few_shared


@dataclass(frozen=True)
class Shared:
    """Each shared protein of either network has a key, which is the id of a protein of the first.

    Within a species, a key has one protein on each side. Across species, several paralogues can have one key.
    """

    first: dict[str, str]
    second: dict[str, str]
    is_across_species: bool = False

    @cached_property
    def _second_by_key(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for protein, key in self.second.items():
            found[key].append(protein)
        return found

    def in_second(self, protein: str) -> list[str]:
        """The ids in the second network that stand for a protein of the first."""
        return self._second_by_key[self.first[protein]] if protein in self.first else []


def shared_between(here: ProteinIndex, there: ProteinIndex, networks: tuple[str, str]) -> Shared:
    """It is an error if two networks share no more proteins than unrelated ones do."""
    ours, theirs, names = here.organism, there.organism, '"{}" and "{}"'.format(*networks)
    if here is there:
        groups = [([each], [each]) for each in here.proteins]
    elif ours and theirs and ours.taxon != theirs.taxon:
        groups = orthologous(ours, theirs)
    else:
        groups = [([own], [other.id]) for own, other in counterparts(here, there).items()]
    shared = Shared(
        {protein: own[0] for own, _ in groups for protein in own},
        {protein: own[0] for own, other in groups for protein in other},
        bool(ours and theirs and ours.taxon != theirs.taxon),
    )
    if is_next_to_none(len(groups), here, there):
        raise too_few_shared(names, len(groups), here, there)
    counts = [f"{len(each):,}" for each in (groups, here.proteins, there.proteins)]
    if ours and theirs and shared.is_across_species:
        species = " and ".join(organisms.common_name(each.taxon) for each in (ours, theirs))
        log.info(
            "%s are of %s. Through HCOP's orthologues they share %s genes, of their %s and %s.", names, species, *counts
        )
        return shared
    if here.species and there.species and here.species.isdisjoint(there.species):
        log.warning("%s are of different organisms. Proteins of the same name were taken for the same.", names)
    log.info("%s share %s proteins, of their %s and %s.", names, *counts)
    return shared
