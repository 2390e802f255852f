"""What each set rests on: its basis, and the number of its publications."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Flags, Graph, Sets
from mdsmine.mining.measures import member_weights, sums
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.strength import Evidence
from mdsmine.model.network import Interaction

# Gives the interactions within some groups of ids, as `Contents.evidence` does.
Fetch = Callable[[Sequence[Collection[str]]], Iterable[Interaction]]


class Grounds(NamedTuple):
    basis: str | None = None
    publications: int | None = None


def grounds_of(
    outcome: Outcome, graph: Graph, evidence: Evidence | None, ids: Sequence[str], fetch: Fetch
) -> list[Grounds]:
    """For each of the outcome's sets. Publications are fetched only for the pairs within them."""
    sets = outcome.found.sets
    if evidence is None or evidence.kind == "scores":
        return [Grounds()] * sets.total
    if evidence.kind == "publications":
        return _by_publications(outcome, ids, fetch)
    bases = np.where(_mostly_tied(graph, sets, evidence.amounts > 0), "experiment", "inferred")
    if evidence.kind == "counts":
        bases = np.where(_mostly_tied(graph, sets, evidence.amounts >= 2), "replicated", bases)
    return [Grounds(basis) for basis in bases.tolist()]


def _mostly_tied(graph: Graph, sets: Sets, is_tie: Flags) -> Flags:
    """Whether more than half of a set's members have one of these edges to another member."""
    ties, _ = member_weights(graph._replace(weights=is_tie.astype(np.float64)), sets, np.zeros(1, np.bool_))
    return 2 * sums(sets, (ties > 0).astype(np.float64)) > sets.sizes


def _by_publications(outcome: Outcome, ids: Sequence[str], fetch: Fetch) -> list[Grounds]:
    groups = [{ids[member] for member in members} for members in outcome.found.sets.lists()]
    families: dict[int, set[str]] = defaultdict(set)
    for head, members in zip(outcome.heads.tolist(), groups, strict=True):
        families[head] |= members
    listed: dict[str, dict[str, set[str]]] = defaultdict(dict)
    for first, second, _, evidence in fetch(list(families.values())):
        if isinstance(publications := evidence.get("publications"), list):
            listed[first].setdefault(second, set()).update(map(str, publications))
    grounds = []
    for members in groups:
        distinct: set[str] = set()
        replicated: set[str] = set()
        for first in members:
            partners = listed[first]
            for second in members & partners.keys():
                distinct |= partners[second]
                if len(partners[second]) > 1:
                    replicated.update((first, second))
        grounds.append(Grounds("replicated" if 2 * len(replicated) > len(members) else "experiment", len(distinct)))
    return grounds
