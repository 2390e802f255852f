"""What any method gives back: its sets, measured and rated."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining import confidence
from mdsmine.mining.adaptive import Families
from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.co_purification import Blend
from mdsmine.mining.mds import Search
from mdsmine.mining.measures import Found, core_of, measure
from mdsmine.mining.support import supported
from mdsmine.model.arrays import Flags, Floats, Longs
from mdsmine.model.tiers import TierCounts, counts_of
from mdsmine.workers.threads import Workers


class Outcome(NamedTuple):
    found: Found  # complexes and variants together
    confidences: Floats
    is_core: Flags  # for each entry of `found.sets.members`
    heads: Longs  # as in `Families`
    search: Search | None = None
    dimers: Sets | None = None  # the likely pairs, whether or not they are among the complexes
    inferred: int | None = None  # the number of inferred pairs, if the network has purifications
    blend: Blend | None = None  # if there are any

    @property
    def complexes(self) -> Longs:
        """The positions of the sets that are not variants."""
        return np.flatnonzero(self.heads == np.arange(len(self.heads)))

    def counts(self) -> TierCounts:
        """The complexes of each tier, and the pairs among them."""
        confidences, sizes = self.confidences[self.complexes], self.found.sets.sizes[self.complexes]
        return TierCounts(counts_of(confidences.tolist()), counts_of(confidences[sizes == 2].tolist()))


def rated(found: Found, graph: Graph, workers: Workers, is_complete: Flags | None = None) -> Outcome:
    """Each of the paper's sets is a complex, and keeps its place."""
    support = supported(graph, workers, is_complete, wanted=found.sets.members)
    confidences = confidence.confidences_of(confidence.measured(support, found.sets, workers).values)
    return Outcome(found, confidences, core_of(support, found.sets, workers), np.arange(found.sets.total))


def of_families(graph: Graph, support: Graph, families: Families, keep_all: bool, workers: Workers) -> Outcome:
    found = measure(graph, families.sets, families.confidences, workers)
    heads = np.arange(families.sets.total) if keep_all else families.heads
    return Outcome(found, families.confidences, core_of(support, found.sets, workers), heads)


def rated_as_profiles(outcome: Outcome, *, is_ranked_by_confidence: bool) -> Outcome:
    """The same sets, with the confidences that they deserve in a network of profiles."""
    found = outcome.found
    measures = confidence.measures_for_profiles(outcome.confidences, found.densities, found.sets.sizes)
    confidences = confidence.confidences_of(measures, confidence.WEIGHTS_FOR_PROFILES)
    if not is_ranked_by_confidence:
        return outcome._replace(confidences=confidences)
    order = np.argsort(-confidences, kind="stable")
    return outcome._replace(
        found=found._replace(scores=confidences).take(order),
        confidences=confidences[order],
        is_core=outcome.is_core[found.sets.entries(order)],
        heads=np.argsort(order)[outcome.heads[order]],
    )
