"""A shuffled copy of a network, in which every protein has as many partners as before but no complex is left."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import from_pairs, to_pairs
from mdsmine.mining.pair_set import PairSet, holds, insert, no_pairs, place_of, remove
from mdsmine.mining.prefetching import prefetch

# Each try moves two pairs. If most tries succeed, this many leave only about one pair in 400 where it was.
_TRIES_A_PAIR = 3
_AHEAD = 64
# A try takes two pairs, and reads the other one backwards if its turn is 1.
_ONE, _OTHER, _TURN = 0, 1, 2
_SEED = 0x2545F4914F6CDD1D


def shuffled(graph: Graph, stop: Flags) -> Graph:
    """Again and again, two pairs A-B and C-D become A-D and C-B. The same graph always gives the same copy.

    A weight stays with its pair. If both new pairs exist already, as they do when every pair has a score, the two old
    pairs exchange their weights instead.
    """
    first, second, weights = to_pairs(graph)
    ends = np.stack([first, second], axis=1)
    if len(ends) > 1:
        _swap(ends, weights, no_pairs(graph.order, len(ends)), stop)
    return from_pairs(graph.order, ends[:, 0], ends[:, 1], weights)


@kernel
def _swap(ends: Ints, weights: Floats, pairs: PairSet, stop: Flags) -> None:
    total, state, one, tries = len(ends), np.uint64(_SEED), 0, np.empty((_AHEAD, 3), np.int64)
    for at in range(total):
        later = min(at + _AHEAD, total - 1)
        prefetch(pairs.table, place_of(pairs, ends[later, 0], ends[later, 1]))
        insert(pairs, ends[at, 0], ends[at, 1])
    for start in range(0, _TRIES_A_PAIR * total, _AHEAD):
        if stop[0]:
            break
        count = min(_AHEAD, _TRIES_A_PAIR * total - start)
        for at in range(count):
            # The generator is written out, since a stored count must not change with the version of numpy or numba.
            state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
            tries[at, _ONE] = one
            tries[at, _OTHER] = np.int64(((state >> np.uint64(32)) * np.uint64(total)) >> np.uint64(32))
            tries[at, _TURN] = np.int64(state >> np.uint64(31)) & 1
            one = one + 1 if one + 1 < total else 0
            prefetch(ends, 2 * tries[at, _OTHER])
        for at in range(count):
            _ask_ahead(ends, pairs, tries[at, _ONE], tries[at, _OTHER], tries[at, _TURN])
        for at in range(count):
            _try(ends, weights, pairs, tries[at, _ONE], tries[at, _OTHER], tries[at, _TURN])


@step
def _ask_ahead(ends: Ints, pairs: PairSet, one: int, other: int, turn: int) -> None:
    """For the four pairs that a try looks up."""
    a, b, c, d = ends[one, 0], ends[one, 1], ends[other, turn], ends[other, 1 - turn]
    for first, second in ((a, b), (c, d), (a, d), (c, b)):
        prefetch(pairs.table, place_of(pairs, first, second))


@step
def _try(ends: Ints, weights: Floats, pairs: PairSet, one: int, other: int, turn: int) -> None:
    a, b, c, d = ends[one, 0], ends[one, 1], ends[other, turn], ends[other, 1 - turn]
    if a in (c, d) or b in (c, d):
        return
    taken = holds(pairs, a, d) + holds(pairs, c, b)
    if taken == 2:
        weights[one], weights[other] = weights[other], weights[one]
    elif taken == 0:
        remove(pairs, a, b)
        remove(pairs, c, d)
        insert(pairs, a, d)
        insert(pairs, c, b)
        ends[one, 1], ends[other, 0], ends[other, 1] = d, c, b
