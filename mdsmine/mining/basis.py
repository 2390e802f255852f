"""What each set rests on: its basis, the number of its publications, and its sources."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.measures import member_weights, sums
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.strength import Evidence
from mdsmine.model.arrays import Flags
from mdsmine.model.evidence import listed_in
from mdsmine.model.network import Interaction

# Gives the interactions within some groups of ids, as `Contents.evidence` does.
Fetch = Callable[[Sequence[Collection[str]]], Iterable[Interaction]]


class Grounds(NamedTuple):
    basis: str | None = None
    publications: int | None = None
    seen_in: tuple[str, ...] | None = None


def grounds_of(
    outcome: Outcome, graph: Graph, evidence: Evidence | None, ids: Sequence[str], fetch: Fetch
) -> list[Grounds]:
    """For each of the outcome's sets. Publications and sources are fetched only for the pairs within them."""
    sets = outcome.found.sets
    if evidence is None or evidence.kind == "scores":
        return [Grounds()] * sets.total
    if evidence.kind in ("publications", "sources"):
        return _by_reports(outcome, ids, fetch, is_combined=evidence.kind == "sources")
    bases = np.where(_mostly_tied(graph, sets, evidence.amounts > 0), "experiment", "inferred")
    if evidence.kind == "counts":
        bases = np.where(_mostly_tied(graph, sets, evidence.amounts >= 2), "replicated", bases)
    return [Grounds(basis) for basis in bases.tolist()]


def _mostly_tied(graph: Graph, sets: Sets, is_tie: Flags) -> Flags:
    """Whether more than half of a set's members have one of these edges to another member."""
    ties, _ = member_weights(graph._replace(weights=is_tie.astype(np.float64)), sets, np.zeros(1, np.bool_))
    return 2 * sums(sets, (ties > 0).astype(np.float64)) > sets.sizes


class _Reported(NamedTuple):
    """What is said of one pair."""

    basis: object
    publications: set[str]
    sources: set[str]


def _by_reports(outcome: Outcome, ids: Sequence[str], fetch: Fetch, *, is_combined: bool) -> list[Grounds]:
    groups = [{ids[member] for member in members} for members in outcome.found.sets.lists()]
    families: dict[int, set[str]] = defaultdict(set)
    for head, members in zip(outcome.heads.tolist(), groups, strict=True):
        families[head] |= members
    reported: dict[str, dict[str, _Reported]] = defaultdict(dict)
    for first, second, _, evidence in fetch(list(families.values())):
        publications, sources = listed_in(evidence, "publications"), listed_in(evidence, "sources")
        if earlier := reported[first].get(second):
            publications, sources = publications | earlier.publications, sources | earlier.sources
        basis = "replicated" if len(publications) > 1 else evidence.get("basis")
        if not is_combined and basis is None:
            basis = "inferred" if evidence.get("evidence") == 0 else "experiment"
        reported[first][second] = _Reported(basis, publications, sources)
    return [_of_group(members, reported, is_combined=is_combined) for members in groups]


def _of_group(members: set[str], reported: Mapping[str, Mapping[str, _Reported]], *, is_combined: bool) -> Grounds:
    publications: set[str] = set()
    sources: set[str] = set()
    tied: dict[str | None, set[str]] = defaultdict(set)  # the members that have an interaction of each basis
    for first in members:
        partners = reported[first]
        for second in members & partners.keys():
            pair = partners[second]
            publications |= pair.publications
            sources |= pair.sources
            tied[pair.basis if isinstance(pair.basis, str) else None].update((first, second))

    basis: str | None
    if 2 * len(tied["replicated"]) > len(members):
        basis = "replicated"
    elif not (is_combined or tied["inferred"]) or 2 * len(tied["replicated"] | tied["experiment"]) > len(members):
        basis = "experiment"
    elif 2 * len(tied["replicated"] | tied["experiment"] | tied[None]) > len(members):
        basis = None  # It hangs on a source that does not say what its interactions rest on.
    else:
        basis = "inferred"
    if is_combined:
        return Grounds(basis, len(publications) or None, tuple(sorted(sources)))
    return Grounds(basis, len(publications))
