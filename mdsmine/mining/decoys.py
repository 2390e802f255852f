"""A shuffled copy of a network, in which every protein has as many partners as before but no complex is left."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints, Longs
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import from_pairs, to_pairs

# Each try moves two pairs. If most tries succeed, this many leave only about one pair in 400 where it was.
_TRIES_A_PAIR = 3
_SEED = 0x2545F4914F6CDD1D


def shuffled(graph: Graph, stop: Flags) -> Graph:
    """Again and again, two pairs A-B and C-D become A-D and C-B. The same graph always gives the same copy.

    A weight stays with its pair. If both new pairs exist already, as they do when every pair has a score, the two old
    pairs exchange their weights instead.
    """
    first, second, weights = to_pairs(graph)
    if len(first) > 1:
        table = np.full(1 << (3 * len(first)).bit_length(), -1, np.int64)
        _swap(first, second, weights, table, stop)
    return from_pairs(graph.order, first, second, weights)


@kernel
def _swap(first: Ints, second: Ints, weights: Floats, table: Longs, stop: Flags) -> None:
    """`table` is a hash set of the pairs that exist."""
    total, state = len(first), np.uint64(_SEED)
    for one in range(total):
        _insert(table, _code(first[one], second[one]))
    for attempt in range(_TRIES_A_PAIR * total):
        if stop[0]:
            break
        # The generator is written out, since a stored count must not change with the version of numpy or numba.
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        one, other = attempt % total, np.int64(((state >> np.uint64(32)) * np.uint64(total)) >> np.uint64(32))
        a, b, c, d = first[one], second[one], first[other], second[other]
        if (state >> np.uint64(31)) & np.uint64(1):
            c, d = d, c
        if a in (c, d) or b in (c, d):
            continue
        taken = (table[_slot(table, _code(a, d))] >= 0) + (table[_slot(table, _code(c, b))] >= 0)
        if taken == 2:
            weights[one], weights[other] = weights[other], weights[one]
        elif taken == 0:
            _remove(table, _code(a, b))
            _remove(table, _code(c, d))
            _insert(table, _code(a, d))
            _insert(table, _code(c, b))
            second[one], first[other], second[other] = d, c, b


@step
def _code(a: int, b: int) -> int:
    return int(np.int64(min(a, b)) << 32 | np.int64(max(a, b)))


@step
def _home(table: Longs, code: int) -> int:
    return int(np.int64((np.uint64(code) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(33))) & (len(table) - 1)


@step
def _slot(table: Longs, code: int) -> int:
    """Where `code` lies, or else the free slot where it would go."""
    slot = _home(table, code)
    while table[slot] >= 0 and table[slot] != code:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@step
def _insert(table: Longs, code: int) -> None:
    table[_slot(table, code)] = code


@step
def _remove(table: Longs, code: int) -> None:
    """Free a slot. A search stops at a free slot, so any later code that had to pass this one is moved back into it."""
    mask, free = len(table) - 1, _slot(table, code)
    slot = (free + 1) & mask
    while table[slot] >= 0:
        if (slot - _home(table, table[slot])) & mask >= (slot - free) & mask:
            table[free], free = table[slot], slot
        slot = (slot + 1) & mask
    table[free] = -1
