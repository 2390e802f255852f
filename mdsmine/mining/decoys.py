"""A shuffled copy of a network, in which every protein has as many partners as before but no complex is left."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints, Longs
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import from_pairs, to_pairs
from mdsmine.mining.pair_set import PairSet, holds, insert, no_pairs, place_of, remove

# Each try moves two pairs. If most tries succeed, this many leave only about one pair in 400 where it was.
_TRIES_A_PAIR = 3
_AHEAD = 256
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
def _swap(ends: Ints, weights: Floats, pairs: PairSet, stop: Flags) -> int:
    """What it returns means nothing. It keeps the compiler from dropping the reads that fill the cache."""
    total, state, one, fetched = len(ends), np.uint64(_SEED), 0, 0
    tries, places = np.empty((_AHEAD, 3), np.int64), np.empty(4 * _AHEAD, np.int64)
    for at in range(total):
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
        fetched += _fetch(ends, pairs, tries, count, places)
        for at in range(count):
            _try(ends, weights, pairs, tries[at, _ONE], tries[at, _OTHER], tries[at, _TURN])
    return fetched


@step
def _fetch(ends: Ints, pairs: PairSet, tries: Longs, count: int, places: Longs) -> int:
    """A try waits mostly for memory. The reads are made ahead, in loops so short that many waits overlap."""
    fetched = 0
    for at in range(count):
        fetched += ends[tries[at, _OTHER], 0]
    for at in range(count):
        one, other, turn = tries[at, _ONE], tries[at, _OTHER], tries[at, _TURN]
        a, b, c, d = ends[one, 0], ends[one, 1], ends[other, turn], ends[other, 1 - turn]
        places[4 * at], places[4 * at + 1] = place_of(pairs, a, b), place_of(pairs, c, d)
        places[4 * at + 2], places[4 * at + 3] = place_of(pairs, a, d), place_of(pairs, c, b)
    for at in range(4 * count):
        fetched += pairs.table[places[at]]
    return fetched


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
