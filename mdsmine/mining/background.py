"""Take the floor of weak scores out of a network in which most pairs have a score, such as co-fractionation data."""

import numpy as np

from mdsmine.mining.arrays import Graph

# Measured interactomes have scores for a few percent of their pairs at most.
_DENSE = 0.2
# The weaker half of the pairs is taken for background if its scores are below this share of the highest.
_WEAK = 0.6
_FEW_PARTNERS = 30


def background_of(graph: Graph) -> float:
    """The level to lower the weights by: 0, unless the graph is dense and mostly weak.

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
