"""How much a set looks like a curated complex. See docs/reference/confidence.md."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Graph, Sets
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import strongest_weights, weighted_degrees
from mdsmine.model.arrays import Flags, Floats, Ints, Longs
from mdsmine.workers.threads import Workers, batch_size

# `python -m benchmarks.fit` works these out: a weight for each of the measures, and then a constant.
MEASURES = ("strength", "loyalty", "rivalry", "cycle", "cohesion", "size")
WEIGHTS = (0.66, 1.62, -1.65, 0.8, 0.0, 0.0, -2.01)
WEIGHTS_WITH_EVIDENCE = (0.69, 1.31, -1.43, 1.07, 0.85, -0.51, -1.88)
# For the sum that those give without their constant, and for the share of a set's support that is observed.
WEIGHTS_WITH_PURIFICATIONS = (1.1, 1.95, -4.04)
# For `measures_for_profiles`.
WEIGHTS_FOR_PROFILES = (1.7, 0.36, -0.27, -0.06)
# Measures are cut off at these limits, because the networks that the weights were fitted on never went beyond them.
_WEAKEST, _MOST_RIVALRY = 1e-3, 3.0


class Measured(NamedTuple):
    values: Floats  # a row for each set, and a column for each of MEASURES
    is_connected: Flags

    def column(self, measure: str) -> Floats:
        return self.values[:, MEASURES.index(measure)]


def measured(support: Graph, sets: Sets, workers: Workers) -> Measured:
    shared = [workers.share(value) for value in (support, strongest_weights(support), weighted_degrees(support))]
    batches = sets.split(batch_size(sets.total)) or [sets]
    pieces = workers.map(_measure, ((*shared, batch, workers.stop) for batch in batches))
    return Measured(*map(np.concatenate, zip(*pieces, strict=True)))


def confidences_of(values: Floats, weights: tuple[float, ...] = WEIGHTS) -> Floats:
    """Confidence is a logistic function of the measures."""
    logits = (values * weights[:-1]).sum(axis=1) + weights[-1]
    confidences: Floats = (1 / (1 + np.exp(-logits))).round(4)
    return confidences


def measures_for_profiles(confidences: Floats, densities: Floats, sizes: Longs) -> Floats:
    """Every protein has some partners with a like profile, so it matters too how far these stand out."""
    usual = confidences.clip(1e-4, 1 - 1e-4)
    return np.column_stack([np.log(usual / (1 - usual)), np.log(densities.clip(_WEAKEST)), np.log(sizes)])


@kernel
def _measure(support: Graph, strongest: Floats, volumes: Floats, sets: Sets, stop: Flags) -> Measured:
    order, total = len(strongest), len(sets.starts) - 1
    values, is_connected = np.zeros((total, 6)), np.zeros(total, np.bool_)
    weight_to, waiting = np.zeros(order), np.empty(order, np.int32)
    holder, reached = np.full(order, -1, np.int64), np.full(order, -1, np.int64)
    for index in range(total):
        if stop[0]:
            break
        start, size = sets.starts[index], sets.starts[index + 1] - sets.starts[index]
        members = sets.members[start : start + size]
        for protein in members:
            holder[protein] = index
        links, rival = _spread(support, members, holder, index, weight_to)
        twice = loyalty = volume = 0.0
        for i in range(size):
            twice += weight_to[members[i]]
            volume += volumes[members[i]]
            loyalty += weight_to[members[i]] / (size - 1) / max(strongest[members[i]], TOLERANCE)
        for protein in members:
            for edge in range(np.uint64(support.starts[protein]), np.uint64(support.starts[protein + 1])):
                weight_to[np.uint32(support.neighbours[edge])] = 0.0

        per_member = max(twice / size, _WEAKEST)
        values[index, 0] = np.log(per_member)
        values[index, 1] = loyalty / size
        values[index, 2] = min(rival / size / (per_member / (size - 1)), _MOST_RIVALRY)
        values[index, 3] = links >= 2 * size
        values[index, 4] = twice / max(volume, TOLERANCE)
        values[index, 5] = np.log(size)
        is_connected[index] = _reach(support, members, holder, index, reached, waiting) == size
    return Measured(values, is_connected)


@step
def _spread(support: Graph, members: Ints, holder: Longs, index: int, weight_to: Floats) -> tuple[int, float]:
    """Add up each protein's support to the set. Returns its links, counted from both ends, and the best outsider's."""
    links, rival = 0, 0.0
    for protein in members:
        for edge in range(np.uint64(support.starts[protein]), np.uint64(support.starts[protein + 1])):
            other = np.uint32(support.neighbours[edge])
            weight_to[other] += support.weights[edge]
            is_member = holder[other] == index
            links += is_member
            rival = max(rival, weight_to[other] * (not is_member))
    return links, rival


@step
def _reach(support: Graph, members: Ints, holder: Longs, index: int, reached: Longs, waiting: Ints) -> int:
    """How many members can be reached from the first without leaving the set."""
    waiting[0], reached[members[0]], count, done = members[0], index, 1, 0
    while done < count < len(members):
        for edge in range(support.starts[waiting[done]], support.starts[waiting[done] + 1]):
            other = support.neighbours[edge]
            if holder[other] == index and reached[other] != index:
                reached[other], waiting[count] = index, other
                count += 1
        done += 1
    return count
