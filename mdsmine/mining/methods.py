"""The table of methods. Each runs on a network in memory, or on one that arrives partition by partition."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from mdsmine.errors import UsageError
from mdsmine.mining import adaptive, around, co_purification, mds, outcomes
from mdsmine.mining.adaptive import secluded_cliques
from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.decoys import shuffled, with_preys_shuffled
from mdsmine.mining.dimers import dimers_of
from mdsmine.mining.graphs import from_pairs
from mdsmine.mining.options import MineOptions
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.partition import members_of, partition
from mdsmine.mining.purifications import Purifications
from mdsmine.mining.strength import Evidence
from mdsmine.mining.support import supported
from mdsmine.model.arrays import Floats
from mdsmine.model.tiers import TierCounts
from mdsmine.progress import log
from mdsmine.workers.threads import Workers, call, threads
from mdsmine_loaders.flags import flag, option_name

_FEW_PAIRS = 5000
# A network that is far ahead of its first shuffles needs no more of them.
_FEWEST_SHUFFLES, _MOST_SHUFFLES, _FAR_AHEAD = 3, 100, 5


class Minable(Protocol):
    def partitioned(self, size: int, workers: Workers) -> Iterator[mds.Partition]:
        """The network, in partitions of `size` proteins."""

    def whole(self) -> Graph:
        """All of it."""

    def attested(self) -> Evidence | None:
        """The evidence for the edges of `whole`, if it has any."""

    def is_of_profiles(self) -> bool:
        """Whether its pairs are those of proteins with alike profiles."""

    def purified(self) -> Purifications | None:
        """Its purifications, if it has any."""


@dataclass
class Uncut:
    """A `Minable` that is all here, and has no partitions yet."""

    graph: Graph
    evidence: Evidence | None = None
    purifications: Purifications | None = None
    has_profiles: bool = False

    @staticmethod
    def of(network: Minable, options: MineOptions) -> "Uncut":
        """As much of `network` as these options use."""
        return Uncut(
            network.whole(),
            network.attested() if options.uses_evidence else None,
            network.purified() if options.uses_purifications else None,
            network.is_of_profiles(),
        )

    def partitioned(self, size: int, workers: Workers) -> Iterator[mds.Partition]:
        return mds.cut_up(self.graph, members_of(partition(self.graph, size, workers)), workers)

    def whole(self) -> Graph:
        return self.graph

    def attested(self) -> Evidence | None:
        return self.evidence

    def purified(self) -> Purifications | None:
        return self.purifications

    def is_of_profiles(self) -> bool:
        return self.has_profiles


def find_adaptively(network: Minable, options: MineOptions, workers: Workers, centre: int | None = None) -> Outcome:
    """All complexes, or those of the protein `centre`."""
    used = Uncut.of(network, options)
    blend = used.purifications and co_purification.blended(used.graph, used.evidence, used.purifications, workers)
    graph, evidence = (blend.graph, blend.evidence) if blend else (used.graph, used.evidence)
    support = supported(graph, workers, evidence=evidence)
    is_seed = None if centre is None else around.with_partners(graph, [centre])
    outlines, confidences = adaptive.rated_outlines(graph, support, evidence, workers, is_seed)
    dimers = dimers_of(support, workers)
    if blend:
        confidences = co_purification.confidences_of(blend, support, outlines, confidences, workers)
        dimers = dimers.only(co_purification.are_interactions(blend, dimers.sets))
    is_wanted = outlines.sets.sizes >= options.min_size
    if centre is not None:
        is_wanted &= outlines.sets.are_holding(centre)
        dimers = dimers.only(dimers.sets.are_holding(centre))
    least = blend.least_confidence if blend else adaptive.LEAST_CONFIDENCE
    families = adaptive.families_of(outlines, confidences, is_wanted, workers, least)
    if options.min_size == 2:
        families = adaptive.with_dimers(families, dimers)
    outcome = outcomes.of_families(used.graph, support, families, options.keep_all, workers)
    inferred = None if used.purifications is None else len(blend.inferred.first) if blend else 0
    return outcome._replace(dimers=dimers.sets if centre is None else None, inferred=inferred, blend=blend)


def _partitioned(network: Minable, options: MineOptions, workers: Workers) -> Outcome:
    grown = mds.grow_partitions(network.partitioned(options.partition_size, workers), options.density, workers)
    graph = network.whole()
    found = mds.merge_and_diversify(graph, mds.extended(graph, grown, options.density, workers), options, workers)
    return outcomes.rated(found, graph, workers)


def _as_published(network: Minable, options: MineOptions, workers: Workers) -> Outcome:
    found = mds.find_published(network.whole(), options.density, options, workers)
    return outcomes.rated(found, network.whole(), workers)


def _branching(network: Minable, options: MineOptions, workers: Workers) -> Outcome:
    found, search = mds.find_branching(network.whole(), options.density, options, workers)
    return outcomes.rated(found, network.whole(), workers)._replace(search=search)


SearchAround = Callable[[around.Surroundings, MineOptions, Workers], Outcome]


class _Method(NamedTuple):
    whole: Callable[[Minable, MineOptions, Workers], Outcome]
    around: SearchAround | None = None


# By `MineOptions.form`.
_METHODS = {
    "adaptive": _Method(find_adaptively, around.adaptive_around),
    "partitioned": _Method(_partitioned, around.mds_around),
    "as published": _Method(_as_published),
    "branching": _Method(_branching),
}


def _mined(network: Minable, options: MineOptions, workers: Workers) -> Outcome:
    return rated_for(network, _METHODS[options.form].whole(network, options, workers), options)


def rated_for(network: Minable, outcome: Outcome, options: MineOptions) -> Outcome:
    if not network.is_of_profiles():
        return outcome
    return outcomes.rated_as_profiles(outcome, is_ranked_by_confidence=options.method == "adaptive")


def find(network: Minable, options: MineOptions, workers: Workers) -> Outcome:
    outcome = _mined(network, options, workers)
    if outcome.search and outcome.search.budget_reached:
        log.warning(
            f"The budget of %s steps ended the search early. {flag('budget')} raises it.", f"{options.budget:,}"
        )
    return outcome


def find_decoys(network: Minable, options: MineOptions, workers: Workers) -> TierCounts:
    """The number of complexes in each tier that the same options give on a shuffled copy of the network."""
    copy = _shuffled(Uncut.of(network, options), workers)
    return _mined(copy, options, workers).counts()


def is_like_chance(network: Minable, outcome: Outcome, options: MineOptions, workers: Workers) -> bool | None:
    """For a small network, where one shuffle says little and can give the high tier. None for a larger one.

    It stands out if its best complex, or all of them together, are better than in each of many shuffled copies.
    """
    graph = network.whole()
    if len(graph.weights) > 2 * _FEW_PAIRS:
        return None
    cliques, _ = secluded_cliques(graph)
    if cliques.total and np.isin(np.flatnonzero(np.diff(graph.starts) > 1), cliques.members).all():
        return False  # It is nothing but cliques, which a shuffle of so few proteins can put together again.
    own, highest, copy = _merits(outcome), np.zeros(2), Uncut.of(network, options)
    for count in range(1, _MOST_SHUFFLES + 1):
        copy = _shuffled(copy, workers)
        highest = np.maximum(highest, _merits(_mined(copy, options, workers)))
        if (own <= highest).all():
            return True
        if count >= _FEWEST_SHUFFLES and own[1] > max(2 * highest[1], highest[1] + _FAR_AHEAD):
            break
    return False


def _merits(outcome: Outcome) -> Floats:
    confidences, sizes = outcome.confidences[outcome.complexes], outcome.found.sets.sizes[outcome.complexes]
    confidences, sizes = confidences[sizes > 2], sizes[sizes > 2]
    return np.array([confidences.max(initial=0), (sizes * confidences**2).sum()])


def _shuffled(network: Uncut, workers: Workers) -> Uncut:
    graph, evidence, purifications = network.graph, network.evidence, network.purifications
    # Each edge carries its number through the shuffle, so that its weight and its evidence stay together.
    carried = graph if evidence is None else graph._replace(weights=np.arange(len(graph.weights), dtype=np.float64))
    if purifications is None:
        copy = call(workers, shuffled, workers.share(carried), workers.stop)
    else:
        copy, purifications = call(workers, with_preys_shuffled, workers.share(carried), purifications, workers.stop)
    if evidence is not None:
        origins = copy.weights.astype(np.int64)
        copy = copy._replace(weights=graph.weights[origins])
        evidence = evidence._replace(amounts=evidence.amounts[origins])
    return Uncut(
        copy, evidence, purifications if purifications and purifications.preys.total else None, network.has_profiles
    )


def warm_up(options: MineOptions) -> None:
    """Load or compile the kernels that `options` need, by mining a few proteins."""
    first, second = (ends.astype(np.int32) for ends in np.triu_indices(5, 1))
    with threads(1) as workers:
        purifications = Purifications(Sets.of([[3, 4], [3, 4]]), first[[1, 4]], np.zeros(2, np.int32))
        few = Uncut(from_pairs(6, first[1:], second[1:], np.ones(9)), None, purifications)
        find_decoys(few, replace(options, partition_size=3), workers)


def search_around(options: MineOptions) -> SearchAround:
    """The function that finds the complexes of one protein."""
    if (search := _METHODS[options.form].around) is None:
        raise UsageError(
            f"{option_name('around')} goes with neither {flag('as_published', True)} nor {flag('branching')}, which "
            "take the whole network."
        )
    return search
