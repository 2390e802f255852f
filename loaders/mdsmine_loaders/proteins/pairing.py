"""Which proteins of two networks are the same, whatever identifiers each network has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import NamedTuple

from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.index import KINDS, ProteinIndex
from mdsmine_loaders.proteins.organism import Organism

_ACROSS_NETWORKS = ("entrez", "uniprot", "systematic_name", "id", "name")


def is_next_to_none(shared: int, here: ProteinIndex, there: ProteinIndex) -> bool:
    """Whether two networks share no more proteins than unrelated ones can by chance."""
    return shared < max(1, 0.05 * min(len(here.proteins), len(there.proteins)))


def too_few_shared(names: str, shared: int, here: ProteinIndex, there: ProteinIndex) -> ReadError:
    ours, theirs = (", ".join(list(each.proteins)[:3]) for each in (here, there))
    return ReadError(
        f"{names} share only {shared:,} proteins. One has ids such as {ours}, and the other {theirs}.\n"
        "Check that both are of one organism. `mdsmine-db names FILE` gives a network more identifiers."
    )


class Counterpart(NamedTuple):
    id: str
    kind: str  # of the identifier that the two share
    is_exact: bool  # in its letter case


def counterparts(here: ProteinIndex, there: ProteinIndex) -> dict[str, Counterpart]:
    """For each protein that both networks have, its id `there` by its id `here`."""
    paired: dict[str, Counterpart] = {}
    taken: set[str] = set()
    doubted: set[str] = set()
    routes = [(kind, kind) for kind in _ACROSS_NETWORKS]
    routes += sorted(permutations(KINDS, 2), key=lambda route: "alias" in route)
    for is_exact, (ours, theirs) in product((True, False), routes):
        if len(paired) == min(len(here.proteins), len(there.proteins)):
            break
        is_weak = "alias" in (ours, theirs) or not is_exact
        for label, left, right in _alike(here, ours, there, theirs, is_exact=is_exact):
            if len(left) > 1 or len(right) > 1:
                # A symbol that fits two proteins does not mean a third that has it as an alias.
                doubted.add(label.upper())
                continue
            [a], [b] = left, right
            if a in paired or b in taken or (is_weak and label.upper() in doubted):
                continue
            if _may_be_one(here.proteins[a], there.proteins[b], label, ours, theirs):
                paired[a] = Counterpart(b, _kind_of(label, ours, theirs), is_exact)
                taken.add(b)
    if len(paired) < min(len(here.proteins), len(there.proteins)):
        paired |= {a: b for a, b in _by_gene(here, there) if a not in paired and b.id not in taken}
    return paired


def orthologous(ours: Organism, theirs: Organism) -> list[tuple[list[str], list[str]]]:
    """The proteins of two organisms' networks in groups that stand for one gene, as the ids on either side.

    Each protein is in the group of its best-supported orthologues, so paralogues can share a group.
    """
    links = defaultdict(set)
    for side, (own, other) in enumerate(((ours, theirs), (theirs, ours))):
        for protein, named in own.genes.items():
            for closest in other.closest_to(own.table, named.genes):
                links[side, protein].add((1 - side, closest))
                links[1 - side, closest].add((side, protein))
    groups = []
    while links:
        group, waiting = set(), [next(iter(links))]
        while waiting:
            group.add(reached := waiting.pop())
            waiting += links.pop(reached, ())
        here, there = (sorted(protein for own, protein in group if own == side) for side in (0, 1))
        groups.append((here, there))
    return groups


def without_orthologue(ours: Organism, theirs: Organism) -> set[str]:
    """The proteins of the first network for which no orthologue is known in the second's organism."""
    conserved = {
        protein for symbol in ours.orthologues.keys() & theirs.table.conserved for protein in ours.orthologues[symbol]
    }
    return {each.id for each in ours.proteins} - conserved


def _by_gene(here: ProteinIndex, there: ProteinIndex) -> Iterator[tuple[str, Counterpart]]:
    """The proteins that are one gene of the built-in table. A small network need not show its organism by itself."""
    ours, theirs = here.organism, there.organism
    if ours is None and theirs is not None:
        ours = theirs.lent_to(here.proteins.values())
    elif theirs is None and ours is not None:
        theirs = ours.lent_to(there.proteins.values())
    if ours is None or theirs is None or ours.taxon != theirs.taxon:
        return
    for protein, named in ours.genes.items():
        others = theirs.proteins_of(named.genes)
        if len(others) == 1 and ours.proteins_of(theirs.genes[min(others)].genes) == {protein}:
            yield protein, Counterpart(min(others), "gene", True)


def _kind_of(label: str, ours: str, theirs: str) -> str:
    """Any kind of identifier can serve as an id, and an id serves as the name until there is a symbol."""
    kind = max(ours, theirs, key=KINDS.index)
    if kind in ("id", "name"):
        return "id" if identifiers.is_identifier(label) else "name"
    return kind


def _alike(
    here: ProteinIndex, ours: str, there: ProteinIndex, theirs: str, *, is_exact: bool
) -> Iterator[tuple[str, Sequence[str], Sequence[str]]]:
    """Each label that both sides have, with the ids of its proteins on either."""
    left, right = here.labels(ours), there.labels(theirs)
    if is_exact:
        labels = [(label, label) for label in left.keys() & right.keys()]
    else:
        spelt, others = here.spellings(ours), there.spellings(theirs)
        shared = (key for key in spelt.keys() & others.keys() if spelt[key] != others[key])
        labels = [(min(spelt[key]), min(others[key])) for key in shared if len(spelt[key]) == len(others[key]) == 1]
    for one, other in sorted(labels):
        if ours == theirs == "id" and one in left[one] and other in right[other]:
            yield one, [one], [other]  # Its isoforms are found by this id too.
        else:
            yield one, left[one], right[other]


def _may_be_one(a: Protein, b: Protein, label: str, ours: str, theirs: str) -> bool:
    is_consistent = a.entrez == b.entrez or not (a.entrez and b.entrez)
    if label.isdecimal():  # Two databases give one number to different genes.
        return ours == theirs and (ours == "entrez" or (ours == "id" and is_consistent))
    is_same_locus = a.systematic_name == b.systematic_name or not (a.systematic_name and b.systematic_name)
    return "alias" not in (ours, theirs) or (is_consistent and (is_same_locus or identifiers.is_identifier(label)))
