"""Mine with the pairs that come down together beside the interactions. See docs/reference/methods.md."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining import adaptive, confidence
from mdsmine.mining.adaptive import Outlines
from mdsmine.mining.arrays import TOLERANCE, Graph, Sets
from mdsmine.mining.graphs import Pairs, edges_between, from_pairs, strongest_weights, to_pairs, typical, with_weights
from mdsmine.mining.measures import member_weights, sums
from mdsmine.mining.purifications import FAIR_SCORE, Purifications, purifications_holding
from mdsmine.mining.strength import Evidence, floor_of, shapes_strengths, strengths_of
from mdsmine.mining.surprise import CLEAR_SURPRISE, surprises_of
from mdsmine.model.arrays import Flags, Floats
from mdsmine.model.inferred import Inferred
from mdsmine.model.tiers import TIERS
from mdsmine.workers.threads import Workers, batch_size

# This surprise is as strong as a typical interaction.
_SURPRISE_OF_A_UNIT = 3.2
# So few inferred pairs for each prey are put down to chance.
_INFERRED_BY_CHANCE = 1e-4
# The confidence for purifications is harder on weak sets, so a complex needs less of it to be listed.
LEAST_CONFIDENCE = 0.11
# If a smaller share of a network's pairs has a clear surprise, it is rated as a network without purifications.
_LEAST_TOUCHED = 0.05
# What is carried over from run to run comes down together too, but its proteins do not pull each other down. A set
# of whose support the interactions give less than this share stays in the low tier.
LEAST_OBSERVED = 0.25


class Blend(NamedTuple):
    """A network with its inferred pairs, as the miner sees it."""

    graph: Graph
    evidence: Evidence  # its amounts are the strengths
    observed: Graph  # the interactions alone
    inferred: Pairs
    purifications: Purifications
    is_mostly_purified: bool

    @property
    def least_confidence(self) -> float:
        return LEAST_CONFIDENCE if self.is_mostly_purified else adaptive.LEAST_CONFIDENCE


def blended(graph: Graph, evidence: Evidence | None, purifications: Purifications, workers: Workers) -> Blend | None:
    """None if no more pairs would be inferred than by chance."""
    strengths = strengths_of(graph, evidence, floor_of(graph, evidence))
    observed = with_weights(strengths, strengths.weights)
    seen, inferred = surprises_of(purifications, observed, workers)
    if len(inferred.first) <= _INFERRED_BY_CHANCE * len(purifications.preys.members):
        return None
    leading = evidence if evidence and evidence.unit else Evidence("sources", np.zeros(0))
    unit = leading.unit or typical(strongest_weights(observed))

    # Co-purification makes up for pairs that pull-downs do not test. Where other methods have, it adds less.
    shares = _purified_shares(graph, purifications)

    def with_surprises(pairs: Pairs, own: Floats | float) -> Pairs:
        surprises = pairs.weights * (shares[pairs.first] * shares[pairs.second]) ** 2
        return pairs._replace(weights=np.hypot(own, unit * np.sqrt(surprises / _SURPRISE_OF_A_UNIT)))

    raised = with_surprises(seen, observed.weights[edges_between(observed, seen.first, seen.second)])
    added = with_surprises(inferred, 0.0)
    # A repeated pair keeps its highest strength.
    mixed = from_pairs(graph.order, *Pairs.join([to_pairs(observed), raised, added]))
    amounts = leading._replace(amounts=mixed.weights, is_plain=not shapes_strengths(evidence))
    if leading.unit:  # Its cliques are told by the weights.
        mixed = mixed._replace(weights=np.r_[graph.weights, 1.0][edges_between(graph, mixed.rows, mixed.neighbours)])
    touched = int((seen.weights >= CLEAR_SURPRISE).sum()) + len(inferred.first)
    return Blend(mixed, amounts, observed, inferred, purifications, 2 * touched >= _LEAST_TOUCHED * len(mixed.weights))


def _purified_shares(graph: Graph, purifications: Purifications) -> Floats:
    """For each protein, the share of its interactions that come from purifications. Other weak ones do not count."""
    baits, preys = np.repeat(purifications.baits, purifications.preys.sizes), purifications.preys.members
    edges = edges_between(graph, np.r_[baits, preys], np.r_[preys, baits])
    is_purified = np.bincount(edges[edges >= 0], minlength=len(graph.weights)) > 0
    is_counted = is_purified | (graph.weights > FAIR_SCORE)
    part, whole = (np.bincount(graph.rows, each, graph.order) for each in (is_purified, is_counted))
    shares: Floats = part / whole.clip(1)
    return shares


def confidences_of(blend: Blend, support: Graph, outlines: Outlines, usual: Floats, workers: Workers) -> Floats:
    """`usual` are the confidences that the outlines would have if all pairs were interactions."""
    shares = observed_shares(blend, support, outlines.sets, workers)
    if not blend.is_mostly_purified:
        return discounted(usual, shares)
    measures = measures_of(outlines, shares)
    return discounted(confidence.confidences_of(measures, confidence.WEIGHTS_WITH_PURIFICATIONS), shares)


def are_interactions(blend: Blend, dimers: Sets) -> Flags:
    return edges_between(blend.observed, dimers.members[::2], dimers.members[1::2]) >= 0


def observed_shares(blend: Blend, support: Graph, sets: Sets, workers: Workers) -> Floats:
    """For each set, the share of its inner support that comes from interactions."""
    is_observed = edges_between(blend.observed, support.rows, support.neighbours) >= 0
    shared = [workers.share(each) for each in (with_weights(support, support.weights * is_observed), support)]
    batches = sets.split(batch_size(sets.total))
    return np.concatenate([np.zeros(0), *workers.map(_shares, ((*shared, each, workers.stop) for each in batches))])


def _shares(observed: Graph, support: Graph, sets: Sets, stop: Flags) -> Floats:
    part, whole = (sums(sets, member_weights(graph, sets, stop)[0]) for graph in (observed, support))
    return np.where(whole > 0, part / np.maximum(whole, TOLERANCE), 1.0)


def measures_of(outlines: Outlines, shares: Floats) -> Floats:
    """The columns that `confidence.WEIGHTS_WITH_PURIFICATIONS` belong to."""
    return np.column_stack([(outlines.measures.values * confidence.WEIGHTS_WITH_EVIDENCE[:-1]).sum(axis=1), shares])


def discounted(confidences: Floats, shares: Floats) -> Floats:
    """The low tier for a set that rests mostly on inferred pairs, and nothing for one that has no interaction."""
    in_low_tier = np.minimum(confidences, LEAST_CONFIDENCE + (TIERS["medium"] - LEAST_CONFIDENCE - 0.01) * confidences)
    return np.select([shares >= LEAST_OBSERVED, shares > 0], [confidences, in_low_tier.round(4)], 0.0)


def inferred_within(blend: Blend, sets: Sets, ids: Sequence[str]) -> Iterator[Inferred | None]:
    """For each set, its inferred pairs with the purifications that they share, if it has any."""
    order, baits = blend.graph.order, blend.purifications.baits.tolist()
    partners = defaultdict(set)
    for first, second in zip(blend.inferred.first.tolist(), blend.inferred.second.tolist(), strict=True):
        partners[first].add(second)
    holding = purifications_holding(blend.purifications.with_baits(), order).lists()
    for members in sets.lists():
        pairs = [(a, b) for a in members if a in partners for b in sorted(partners[a].intersection(members))]
        if not pairs:
            yield None
            continue
        seen_in = {ids[member]: holding[member] for pair in pairs for member in pair}
        yield Inferred.of([(ids[a], ids[b]) for a, b in pairs], seen_in, lambda number: ids[baits[number]])
