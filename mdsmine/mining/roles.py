"""Which members of a set are its core. See docs/reference/confidence.md."""

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Flags, Floats, Graph, Sets
from mdsmine.mining.compiling import kernel
from mdsmine.mining.measures import member_weights, sums
from mdsmine.workers.interface import Workers, call

CORE_SHARE = 0.7


def core_of(support: Graph, sets: Sets, workers: Workers) -> Flags:
    """For each entry of `sets.members`, whether that protein is in the core of its set.

    The centre is the members that have CORE_SHARE of the support of the best one. In a pull-down these are the baits,
    since two preys are never tested against each other. So the others are judged by their support to the centre alone.
    """
    if not sets.total:
        return np.zeros(0, np.bool_)
    return call(workers, _core_of, workers.share(support), sets, workers.stop)


def _core_of(support: Graph, sets: Sets, stop: Flags) -> Flags:
    inner, _ = member_weights(support, sets, stop)
    best = np.repeat(np.maximum.reduceat(inner, sets.starts[:-1]), sets.sizes)
    is_central = inner >= (CORE_SHARE - TOLERANCE) * best
    central = np.repeat(sums(sets, is_central.astype(np.float64)), sets.sizes)
    ties = _support_to(support, sets, is_central) / np.maximum(central - is_central, 1)
    usual = np.repeat(sums(sets, ties * is_central), sets.sizes) / central
    is_core: Flags = is_central | ((usual > 0) & (ties >= (CORE_SHARE - TOLERANCE) * usual))
    return is_core


@kernel
def _support_to(support: Graph, sets: Sets, is_chosen: Flags) -> Floats:
    """For each entry of `sets.members`, its support to the chosen members of its set."""
    holder, totals = np.full(len(support.starts) - 1, -1, np.int64), np.zeros(len(sets.members))
    for index in range(len(sets.starts) - 1):
        for i in range(sets.starts[index], sets.starts[index + 1]):
            if is_chosen[i]:
                holder[sets.members[i]] = index
        for i in range(sets.starts[index], sets.starts[index + 1]):
            for edge in range(support.starts[sets.members[i]], support.starts[sets.members[i] + 1]):
                totals[i] += support.weights[edge] * (holder[support.neighbours[edge]] == index)
    return totals
