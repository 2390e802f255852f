"""The index of a network's proteins, and what it says to somebody who asks for one."""

import difflib
from collections.abc import Callable, Iterator, Sequence

from mdsmine.errors import Error
from mdsmine.model.network import Contents, Protein
from mdsmine_loaders import identifiers
from mdsmine_loaders.index import KINDS, ProteinIndex

Lookup = ProteinIndex[Protein]
_ACROSS_NETWORKS = ("entrez", "uniprot", "systematic_name", "id", "name")


def lookup_of(network: Contents) -> Lookup:
    return ProteinIndex(_with_plain_ids(network.describe()), network.aliases)


def _with_plain_ids(proteins: list[Protein]) -> list[Protein]:
    """A network of format version 1 does not record that its ids are Entrez numbers or accessions."""
    kind = identifiers.plain_kind([each.id for each in proteins]) if proteins else None
    if kind is None or any(getattr(each, kind) for each in proteins):
        return proteins
    if kind == "entrez":
        return [each._replace(entrez=identifiers.as_kind(each.id, kind)) for each in proteins]
    return [each._replace(uniprot=identifiers.as_kind(each.id, kind)) for each in proteins]


def only_protein(lookup: Lookup, name: str, network: str, everyone: Callable[[], Sequence[Protein]]) -> Protein:
    """The one protein that goes by `name`. If there is none, the error suggests some of `everyone`."""
    found = [lookup.proteins[each] for each in sorted(lookup.candidates(name.strip()))]
    if len(found) == 1:
        return found[0]
    if found:
        choices = "".join(
            f"\n  {each.id}  ({each.name}{f', taxon {each.taxon}' if each.taxon else ''})" for each in found
        )
        raise Error(f'"{name}" is ambiguous in "{network}". Give one of these ids:{choices}')
    proteins = everyone()
    known = {
        label.upper(): label for each in proteins for label in (each.name, each.systematic_name, each.uniprot) if label
    }
    hint = "Check the name, and --network."
    if all(identifiers.is_identifier(each.name) for each in proteins) and not identifiers.is_identifier(name):
        hint = "Its proteins have no symbols yet. `mdsmine-db names FILE` gives them some."
    elif near := [known[match] for match in difflib.get_close_matches(name.upper(), known, n=5)]:
        hint = f"Did you mean {', '.join(near)}?"
    raise Error(f'There is no protein "{name}" in the network "{network}". {hint}')


def counterparts(here: Lookup, there: Lookup) -> dict[str, str]:
    """For each protein that both networks have, its id `there` by its id `here`."""
    paired: dict[str, str] = {}
    taken: set[str] = set()
    routes = [(kind, kind) for kind in _ACROSS_NETWORKS]
    routes += [(ours, theirs) for ours in KINDS for theirs in KINDS if ours != theirs]
    for is_exact in (True, False):
        for ours, theirs in routes:
            for label, a, b in _alike(here, ours, there, theirs, is_exact=is_exact):
                if (
                    a not in paired
                    and b not in taken
                    and _may_be_one(here.proteins[a], there.proteins[b], label, ours, theirs)
                ):
                    paired[a] = b
                    taken.add(b)
    return paired


def _alike(here: Lookup, ours: str, there: Lookup, theirs: str, *, is_exact: bool) -> Iterator[tuple[str, str, str]]:
    """Each label that just one protein has on either side, with the two ids."""
    left, right = here.labels(ours), there.labels(theirs)
    if is_exact:
        labels = [(label, label) for label in left.keys() & right.keys()]
    else:
        spelt, others = here.spellings(ours), there.spellings(theirs)
        shared = (key for key in spelt.keys() & others.keys() if spelt[key] != others[key])
        labels = [(min(spelt[key]), min(others[key])) for key in shared if len(spelt[key]) == len(others[key]) == 1]
    for one, other in sorted(labels):
        if ours == theirs == "id" and one in left[one] and other in right[other]:
            yield one, one, other  # Its isoforms are found by this id too.
        elif len(left[one]) == len(right[other]) == 1:
            yield one, min(left[one]), min(right[other])


def _may_be_one(a: Protein, b: Protein, label: str, ours: str, theirs: str) -> bool:
    is_consistent = a.entrez == b.entrez or not (a.entrez and b.entrez)
    if label.isdecimal():  # Two databases give one number to different genes.
        return ours == theirs and (ours == "entrez" or (ours == "id" and is_consistent))
    return "alias" not in (ours, theirs) or is_consistent
