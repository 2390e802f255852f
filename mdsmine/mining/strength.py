"""Strength: an interaction's weight above the background, times a boost from its evidence.

docs/reference/methods.md defines it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph
from mdsmine.mining.graphs import with_weights
from mdsmine.model.arrays import Floats
from mdsmine.model.network import NetworkFacts

# A pair that no experiment bears out keeps this share of the strength that one would give it.
WITHOUT_EXPERIMENT = 0.25
# STRING's scores end here. A weight of 1, set by hand, counts the same.
_HIGHEST_SCORE = 0.999
# Measured interactomes have scores for a few percent of their pairs at most.
_DENSE = 0.2
# The weaker half of the pairs is taken for background if its scores are below this share of the highest.
_WEAK = 0.6
_FEW_PARTNERS = 30


class Evidence(NamedTuple):
    """`amounts` has a number for each edge of a graph.

    For the kinds "publications" and "counts" that is its pieces of evidence, each at its worth. For "channels" it is
    its score from experiments. For "scores" it is 1. For "sources" it is the strength itself.
    """

    kind: str
    amounts: Floats
    is_plain: bool = False  # whether nearly all strengths are only weights, and are to be rated as such
    added: Sequence[int] = ()  # the proteins that small sources have added to a large one, sorted
    unit: float | None = None  # the typical strength in that one by itself

    def of_network(self, facts: NetworkFacts) -> "Evidence":
        """With what it takes to mine a large source as if by itself, if only small ones have been combined with it."""
        for source in facts.get("sources", ()):
            if "added" in source:
                return self._replace(is_plain="evidence" not in source, added=source["added"], unit=source["unit"])
        return self


def shapes_strengths(evidence: Evidence | None) -> bool:
    return evidence is not None and not evidence.is_plain


def own_weights(graph: Graph, evidence: Evidence | None) -> Graph:
    """`graph` with the weights that `adaptive` may look at.

    Those of a combined network are on the scales of several sources, so its strengths stand in for them.
    """
    if evidence is None or evidence.kind != "sources":
        return graph
    return graph._replace(weights=np.nan_to_num(evidence.amounts, nan=1.0, posinf=1.0).clip(0))


def floor_of(graph: Graph, evidence: Evidence | None) -> float:
    """The background is judged by the weights: a pair that was seen once is no noise for lying among famous ones."""
    return 0.0 if evidence and evidence.unit else background_of(own_weights(graph, evidence))


def strengths_of(graph: Graph, evidence: Evidence | None, floor: float) -> Graph:
    """`floor` is the level of the background among the `own_weights`."""
    if evidence is None:
        return with_weights(graph, graph.weights - floor) if floor else graph
    if evidence.kind == "sources":
        return with_weights(graph, own_weights(graph, evidence).weights - floor)
    return with_weights(graph, (graph.weights - floor) * _boosts(graph, evidence))


def _boosts(graph: Graph, evidence: Evidence) -> Floats:
    amounts = np.nan_to_num(evidence.amounts, nan=1.0, posinf=1.0)
    if evidence.kind in ("publications", "counts"):
        # The tenth paper on a pair adds less than the second did.
        return np.where(amounts > 0, np.sqrt(np.abs(amounts)), WITHOUT_EXPERIMENT)
    # STRING multiplies the doubts that its sources leave, so the logarithm of the doubt adds the sources up.
    added_up = -np.log1p(-np.minimum(graph.weights, _HIGHEST_SCORE))
    share = WITHOUT_EXPERIMENT + (1 - WITHOUT_EXPERIMENT) * amounts.clip(0, 1)
    boosts: Floats = share * added_up / np.maximum(graph.weights, 1e-12)
    return boosts


def background_of(graph: Graph) -> float:
    """The level to lower the weights by: 0, unless the graph is dense and mostly weak, as co-fractionation data are.

    The weaker half of the pairs is taken off again and again, until what is left is strong or sparse.
    """
    proteins = np.count_nonzero(np.diff(graph.starts))
    if len(graph.weights) <= _DENSE * proteins * (proteins - 1):
        return 0.0
    left, floor = graph.weights, 0.0
    while len(left) > proteins * min(_FEW_PARTNERS, _DENSE * (proteins - 1) / 2):
        median = float(np.quantile(left, 0.5, method="lower"))
        if median - floor >= _WEAK * (left.max() - floor):
            break
        left, floor = left[left > median], median
    return floor
