"""A network's purifications: each is one bait in one study, with the preys that came down with it."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph, Sets, starts_of
from mdsmine.mining.graphs import edges_between
from mdsmine.model.arrays import Flags, Ints
from mdsmine.model.network import NetworkFacts

# The methods in which many preys come down with a bait, by their names and their ids in PSI-MI.
_AFFINITY = re.compile(
    r"(?i)MI:(0004|0006|0007|0019|0096|0400|0676|0858|0963|1313|1314|2437)\b"
    r"|affinity|purif|immuno.?precip|pull.?down|proximity|bio.?id|turbo.?id|apex|mass spec"
    r"|\b(ap|ip|tap|co.?ip)(\b|.?ms)"
)
# These have such words in their names, but test one pair at a time.
_PAIRWISE = re.compile(r"(?i)luminescen|lumier|ligation|scintillation|rna")
# Where a study's scores reach up to near 1, they are taken for probabilities, and a prey needs a fair one to count.
_NEAR_ONE, _SHARE_NEAR_ONE, FAIR_SCORE = 0.9, 0.05, 0.6


class Purifications(NamedTuple):
    """Those of one study follow each other."""

    preys: Sets
    baits: Ints
    studies: Ints  # numbered from 0

    def with_baits(self) -> Sets:
        """The proteins of each, with the bait first."""
        members = np.insert(self.preys.members, self.preys.starts[:-1], self.baits)
        return Sets(starts_of(self.preys.sizes + 1), members)

    def only(self, is_kept: Flags) -> "Purifications":
        """Without some entries of `preys.members`, and without the purifications that this leaves empty."""
        sizes = np.diff(np.r_[0, np.cumsum(is_kept)][self.preys.starts])
        preys = Sets(starts_of(sizes[sizes > 0]), self.preys.members[is_kept])
        return Purifications(preys, self.baits[sizes > 0], self.studies[sizes > 0])


class PreyGroup(NamedTuple):
    """The preys of one bait whose interactions have the same evidence."""

    bait: int
    preys: Sequence[int]
    is_only_bait: bool  # False if each of these preys has also been the bait for it
    publications: Sequence[str]
    systems: Sequence[str]
    sources: Sequence[str]


@cache
def _is_affinity(system: str) -> bool:
    return bool(_AFFINITY.search(system)) and not _PAIRWISE.search(system)


def purifications_of(groups: Sequence[PreyGroup], graph: Graph, facts: NetworkFacts) -> Purifications | None:
    """None if there are fewer than two, so that no proteins can come down together twice."""
    preys = _preys_by_study_and_bait(groups, facts)
    if len(preys) < 2:
        return None
    keys = sorted(preys)
    _, studies = np.unique([study for study, _ in keys], return_inverse=True)
    baits = np.array([bait for _, bait in keys], np.int32)
    found = Purifications(Sets.of(map(preys.__getitem__, keys)), baits, studies.astype(np.int32))
    found = found.only(_is_accepted(found, graph))
    return found if found.preys.total > 1 else None


def _preys_by_study_and_bait(groups: Sequence[PreyGroup], facts: NetworkFacts) -> dict[tuple[str, int], set[int]]:
    """An interaction lists its baits, publications and methods, but not which of them go together.

    Where that is open, it is counted for the purifications that other interactions make certain.
    """
    screens = _sources_that_are_studies(groups, facts)
    certain: dict[tuple[str, int], set[int]] = defaultdict(set)
    doubtful = []
    for group in groups:
        studies = _studies_of(group, screens)
        is_certain = len(studies) == 1 and len(group.publications) < 2
        is_certain |= group.is_only_bait and all(map(_is_affinity, group.systems))
        for study in studies:
            if is_certain:
                certain[study, group.bait].update(group.preys)
            else:
                doubtful.append(((study, group.bait), group.preys))
    for key, preys in doubtful:
        if key in certain:
            certain[key].update(preys)
    return certain


def _sources_that_are_studies(groups: Sequence[PreyGroup], facts: NetworkFacts) -> set[str]:
    """The sources of a combined network that have baits, and name no publications."""
    # Networks of release 0.4 do not record whether they have baits.
    alone = {group.sources[0] for group in groups if len(group.sources) == 1}
    return {
        source["name"]
        for source in facts.get("sources", ())
        if source.get("evidence") != "publications" and source.get("baits", source["name"] in alone)
    }


def _studies_of(group: PreyGroup, screens: Collection[str]) -> list[str]:
    has_affinity = not group.systems or any(map(_is_affinity, group.systems))
    if not group.publications and not group.sources:
        return [""] * has_affinity
    own = [f"source {source}" for source in group.sources if source in screens]
    if has_affinity:
        return [*group.publications, *own]
    return own if group.publications else []  # The methods are then those of the publications.


def _is_accepted(found: Purifications, graph: Graph) -> Flags:
    """For each prey, whether its weight is high enough. A table from SAINT can still hold the preys it has rejected."""
    sizes = found.preys.sizes
    edges = edges_between(graph, np.repeat(found.baits, sizes), found.preys.members)
    weights, studies = np.r_[graph.weights, 0][edges], np.repeat(found.studies, sizes)
    are_probabilities = np.bincount(studies, weights >= _NEAR_ONE) > _SHARE_NEAR_ONE * np.bincount(studies, weights > 0)
    is_accepted: Flags = weights > FAIR_SCORE * are_probabilities[studies]
    return is_accepted


def purifications_holding(members: Sets, order: int) -> Sets:
    """For each protein, the positions of the sets among `members` that hold it."""
    holders = np.repeat(np.arange(members.total, dtype=np.int32), members.sizes)
    by_protein = np.argsort(members.members, kind="stable")
    return Sets(starts_of(np.bincount(members.members, minlength=order)), holders[by_protein])
