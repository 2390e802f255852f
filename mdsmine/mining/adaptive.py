"""The method that needs no theta. docs/reference/methods.md describes it.

It finds many possible outlines of each complex, rates them all, and reports the best outline of each family.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining import confidence
from mdsmine.mining.arrays import Graph, Sets, append_sorted
from mdsmine.mining.cohesion import grow_cohesive
from mdsmine.mining.compiling import kernel
from mdsmine.mining.confidence import Measured
from mdsmine.mining.dimers import Dimers
from mdsmine.mining.graphs import strongest_weights, typical, weighted_degrees
from mdsmine.mining.measures import sums
from mdsmine.mining.overlap import distinct, drop_similar, heads_of
from mdsmine.mining.peaks import climb
from mdsmine.mining.strength import Evidence, own_weights, shapes_strengths
from mdsmine.model.arrays import Flags, Floats, Ints, Longs
from mdsmine.workers.threads import Workers, batch_size, call

# A clique whose weakest interaction is below this share of its strongest may be several complexes.
_EVEN = 0.25

LEAST_CONFIDENCE = 0.14
# A variant needs a higher confidence than a complex does, since it adds less to the answer.
LEAST_OF_A_VARIANT = 0.25
# A large, loose region of a network can be cohesive and well apart from the rest, and still be no complex.
LEAST_LOYALTY = 0.2
NEAR_COPY = 0.8
# Take the outsider that is tied to a set most strongly. The set stands apart if that protein would need at least this
# much of one more interaction to be tied as well as the members are.
LEAST_GAP = 0.5
# A seed's scale is its strongest support, but at least this share of the typical one.
LEAST_SCALE = 0.4
# In cohesiveness, each member counts as if it had this share of its scale in partners that were never measured.
UNSEEN_PARTNERS = 0.25
# About this many of a large complex's members grow to its full size. The others would only find the same.
SEEDS_A_COMPLEX = 16


class Outlines(NamedTuple):
    """Every set that may be reported. The first `certain` of them are the secluded cliques."""

    sets: Sets
    measures: Measured
    certain: int


class Families(NamedTuple):
    """Complexes and their variants, best first."""

    sets: Sets
    confidences: Floats
    heads: Longs  # for each set, the position of the complex that it is an outline of; for a complex, its own


def outlines_of(
    graph: Graph, support: Graph, workers: Workers, is_seed: Flags | None = None, added: Sequence[int] = ()
) -> Outlines:
    cliques, secluded = secluded_cliques(graph)
    strongest = strongest_weights(support)
    # A seed with next to no support would set t so low that half the network became one peak.
    scales = np.maximum(strongest, LEAST_SCALE * typical(strongest))
    volumes = weighted_degrees(support) + UNSEEN_PARTNERS * scales
    seeds = np.flatnonzero((strongest > 0) & ~secluded & (True if is_seed is None else is_seed)).astype(np.int32)
    shared = [workers.share(value) for value in (support, scales, volumes, _size_limits(graph.order, added))]
    step = batch_size(len(seeds))
    grown = Sets.join(
        workers.map(_from_seeds, ((*shared, seeds[at : at + step], workers.stop) for at in range(0, len(seeds), step)))
    )
    grown = grown.take(np.flatnonzero(sums(grown, secluded[grown.members].astype(np.float64)) == 0))
    sets = distinct(Sets.join([cliques, grown]))
    return Outlines(sets, confidence.measured(support, sets, workers), cliques.total)


def _size_limits(order: int, added: Sequence[int]) -> Ints:
    """How large a set each protein may grow as a seed.

    The limits are spread so that among any n proteins, about SEEDS_A_COMPLEX are allowed to grow a set of n.
    Proteins that were `added` to a network do not shift the limits of its own.
    """
    # Multiples of the golden ratio spread evenly over 0 to 1, whichever proteins a complex happens to have.
    spread = (np.arange(order) - np.searchsorted(added, np.arange(order))) * 0.6180339887498949 % 1
    return np.array(np.minimum(SEEDS_A_COMPLEX / np.maximum(spread, 1e-9), order), np.int32)


def _from_seeds(support: Graph, scales: Floats, volumes: Floats, limits: Ints, seeds: Ints, stop: Flags) -> Sets:
    return Sets.join(
        [climb(support, scales, seeds, limits, stop), grow_cohesive(support, volumes, seeds, limits, stop)]
    )


def families_of(
    outlines: Outlines, confidences: Floats, is_wanted: Flags, workers: Workers, least: float = LEAST_CONFIDENCE
) -> Families:
    """Rank the wanted outlines that have the `least` confidence, drop near copies, and give each family its head."""
    sets, order = outlines.sets, int(outlines.sets.members.max(initial=0)) + 1
    is_certain = np.arange(sets.total) < outlines.certain
    is_good = outlines.measures.is_connected & (confidences >= least)
    is_good &= outlines.measures.column("loyalty") >= LEAST_LOYALTY
    chosen = np.flatnonzero(is_wanted & (is_certain | is_good))
    # The secluded cliques go first, so that nothing can displace them.
    chosen = chosen[np.lexsort((-confidences[chosen], ~is_certain[chosen]))]
    chosen = call(workers, drop_similar, sets, chosen, order, NEAR_COPY, workers.stop)
    worth = np.where(is_certain[chosen], np.inf, confidences[chosen])
    rivalry = outlines.measures.column("rivalry")[chosen]
    stands_apart = (sets.sizes[chosen] * (1 - rivalry) >= LEAST_GAP) | is_certain[chosen]
    heads = call(workers, heads_of, sets.take(chosen), worth, stands_apart, order, least, workers.stop)

    is_kept = (heads == np.arange(len(chosen))) | (confidences[chosen] >= LEAST_OF_A_VARIANT)
    return _ranked(Families(sets.take(chosen), confidences[chosen], heads), np.flatnonzero(is_kept))


def with_dimers(families: Families, dimers: Dimers) -> Families:
    """A pair is a complex of its own, and displaces no larger one."""
    sets = Sets.join([families.sets, dimers.sets])
    heads = np.r_[families.heads, np.arange(families.sets.total, sets.total)]
    return _ranked(Families(sets, np.r_[families.confidences, dimers.confidences], heads), np.arange(sets.total))


def _ranked(families: Families, kept: Longs) -> Families:
    """Those at the positions `kept`, best first."""
    ranking = kept[np.argsort(-families.confidences[kept], kind="stable")]
    places = np.zeros(families.sets.total, np.int64)
    places[ranking] = np.arange(len(ranking))
    return Families(families.sets.take(ranking), families.confidences[ranking], places[families.heads[ranking]])


def rated_outlines(
    graph: Graph, support: Graph, evidence: Evidence | None, workers: Workers, is_seed: Flags | None = None
) -> tuple[Outlines, Floats]:
    # A source that leads a combined network has the cliques that it has by itself.
    weighed = graph if evidence and evidence.unit else own_weights(graph, evidence)
    outlines = outlines_of(weighed, support, workers, is_seed, evidence.added if evidence else ())
    weights = confidence.WEIGHTS_WITH_EVIDENCE if shapes_strengths(evidence) else confidence.WEIGHTS
    return outlines, confidence.confidences_of(outlines.measures.values, weights)


@kernel
def secluded_cliques(graph: Graph) -> tuple[Sets, Flags]:
    """The cliques of three or more in which most members have no partner outside, and those members.

    A clique counts only if its weights are fairly even.
    """
    starts, neighbours, weights = graph
    order = len(starts) - 1
    secluded, seen_by = np.zeros(order, np.bool_), np.full(order, -1, np.int64)
    ends, found, total = np.zeros(order + 1, np.int64), np.empty(1024, np.int32), 0
    members = np.empty(order, np.int32)
    for protein in range(order):
        degree = starts[protein + 1] - starts[protein]
        members[0], seen_by[protein], size, alike = protein, protein, 1, 1
        for edge in range(starts[protein], starts[protein + 1]):
            other = neighbours[edge]
            other_degree = starts[other + 1] - starts[other]
            # Each secluded member finds the same clique, so only the first of them reports it.
            if (other_degree, other) < (degree, protein) or weights[edge] == 0:
                break
            members[size], seen_by[other] = other, protein
            size += 1
            alike += other_degree == degree
        if size <= max(degree, 2) or 2 * alike <= size:
            continue
        links, weakest, strongest = 0, np.inf, 0.0
        for i in range(size):
            for edge in range(starts[members[i]], starts[members[i] + 1]):
                if seen_by[neighbours[edge]] == protein:
                    links, weakest, strongest = links + 1, min(weakest, weights[edge]), max(strongest, weights[edge])
        if links == size * degree and weakest >= _EVEN * strongest:
            for i in range(size):
                secluded[members[i]] |= starts[members[i] + 1] - starts[members[i]] == degree
            found = append_sorted(found, ends[total], members, size)
            ends[total + 1] = ends[total] + size
            total += 1
    return Sets(ends[: total + 1], found[: ends[total]]), secluded
