"""Complexes of two: proteins that are each other's best partner by far. See docs/reference/confidence.md."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining import confidence
from mdsmine.mining.arrays import Graph, Sets, starts_of
from mdsmine.mining.compiling import kernel
from mdsmine.mining.graphs import strongest_weights, to_pairs
from mdsmine.model.arrays import Flags, Floats
from mdsmine.model.tiers import TIERS
from mdsmine.workers.threads import Workers

# `python -m benchmarks.fit` works these out: a weight for each of the measures, and then a constant.
MEASURES = ("strength", "rivalry")
WEIGHTS = (0.61, -3.9, 0.5)
# Neither protein may have another partner with more than this share of the pair's support.
RUNNER_UP = 0.6
# Below the medium tier, most pairs are a part of something larger.
LEAST_CONFIDENCE = TIERS["medium"]


class Dimers(NamedTuple):
    sets: Sets
    confidences: Floats

    def only(self, is_kept: Flags) -> "Dimers":
        return Dimers(self.sets.take(np.flatnonzero(is_kept)), self.confidences[is_kept])


def candidates(support: Graph, workers: Workers, runner_up: float = RUNNER_UP) -> tuple[Sets, Floats]:
    """The pairs of best partners without a closer runner-up than this, and their MEASURES."""
    first, second, values = to_pairs(support)
    strongest, runners_up = strongest_weights(support), _runners_up(support)
    is_best = (values == strongest[first]) & (values == strongest[second])
    is_clear = is_best & (np.maximum(runners_up[first], runners_up[second]) <= runner_up * values)
    members = np.c_[first[is_clear], second[is_clear]].ravel()
    sets = Sets(starts_of(np.full(len(members) // 2, 2)), members)
    measures = confidence.measured(support, sets, workers)
    return sets, np.column_stack([measures.column(name) for name in MEASURES])


def dimers_of(support: Graph, workers: Workers) -> Dimers:
    sets, values = candidates(support, workers)
    confidences = confidence.confidences_of(values, WEIGHTS)
    return Dimers(sets, confidences).only(confidences >= LEAST_CONFIDENCE)


@kernel
def _runners_up(support: Graph) -> Floats:
    """Each protein's second strongest support."""
    runners_up = np.zeros(len(support.starts) - 1)
    for protein in range(len(runners_up)):
        best = 0.0
        for edge in range(support.starts[protein], support.starts[protein + 1]):
            runners_up[protein] = max(runners_up[protein], min(best, support.weights[edge]))
            best = max(best, support.weights[edge])
    return runners_up
