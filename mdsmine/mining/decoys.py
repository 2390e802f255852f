"""A shuffled copy of a network, in which every protein has as many partners as before but no complex is left."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import from_pairs, to_pairs
from mdsmine.mining.pair_set import PairSet, holds, insert, no_pairs, remove

# Each try moves two pairs. If most tries succeed, this many leave only about one pair in 400 where it was.
_TRIES_A_PAIR = 3
_AHEAD = 256
_SEED = 0x2545F4914F6CDD1D


def shuffled(graph: Graph, stop: Flags) -> Graph:
    """Again and again, two pairs A-B and C-D become A-D and C-B. The same graph always gives the same copy.

    A weight stays with its pair. If both new pairs exist already, as they do when every pair has a score, the two old
    pairs exchange their weights instead.
    """
    first, second, weights = to_pairs(graph)
    if len(first) > 1:
        _swap(first, second, weights, no_pairs(graph.order, len(first)), stop)
    return from_pairs(graph.order, first, second, weights)


@kernel
def _swap(first: Ints, second: Ints, weights: Floats, pairs: PairSet, stop: Flags) -> int:
    """What it returns means nothing. It keeps the compiler from dropping the reads that fill the cache."""
    total, state, fetched = len(first), np.uint64(_SEED), 0
    others, are_turned = np.empty(_AHEAD, np.int64), np.empty(_AHEAD, np.bool_)
    for one in range(total):
        insert(pairs, first[one], second[one])
    for start in range(0, _TRIES_A_PAIR * total, _AHEAD):
        if stop[0]:
            break
        count = min(_AHEAD, _TRIES_A_PAIR * total - start)
        for at in range(count):
            # The generator is written out, since a stored count must not change with the version of numpy or numba.
            state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
            others[at] = np.int64(((state >> np.uint64(32)) * np.uint64(total)) >> np.uint64(32))
            are_turned[at] = (state >> np.uint64(31)) & np.uint64(1)
            fetched += first[others[at]] + second[others[at]]
        # A try waits mostly for memory. These reads do not depend on each other, so their waits overlap.
        for at in range(count):
            one, other = (start + at) % total, others[at]
            c, d = (second[other], first[other]) if are_turned[at] else (first[other], second[other])
            fetched += holds(pairs, first[one], d) + holds(pairs, c, second[one]) + holds(pairs, c, d)
        for at in range(count):
            _try(first, second, weights, pairs, (start + at) % total, others[at], are_turned[at])
    return fetched


@step
def _try(first: Ints, second: Ints, weights: Floats, pairs: PairSet, one: int, other: int, is_turned: bool) -> None:
    a, b = first[one], second[one]
    c, d = (second[other], first[other]) if is_turned else (first[other], second[other])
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
        second[one], first[other], second[other] = d, c, b
