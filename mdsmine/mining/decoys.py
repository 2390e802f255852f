"""A shuffled copy of a network, in which every protein has as many partners as before but no complex is left."""

from typing import Any, NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.compiling import kernel, prefetch, step
from mdsmine.mining.graphs import Pairs, edges_between, from_pairs, to_pairs
from mdsmine.mining.purifications import Purifications
from mdsmine.model.arrays import Flags, Floats, Ints, Longs

# A bucket lies within one line of the processor's cache. Its first number counts the codes that found it full and lie
# in a later bucket. The others are its slots, in which 0 means free.
_BUCKET = 8
# Among so many proteins a pair's code fits into 32 bits, and twice as much of the table into the cache.
_FEW_PROTEINS = 2**16 - 1
# Each try moves two pairs. If most tries succeed, this many leave only about one pair in 400 where it was.
_TRIES_A_PAIR = 3
_AHEAD = 64
# A try takes two pairs, and reads the other one backwards if its turn is 1.
_ONE, _OTHER, _TURN = 0, 1, 2
_SEED = 0x2545F4914F6CDD1D


class PairSet(NamedTuple):
    """Pairs of proteins in a hash table, or as a bit for each possible pair if that takes less memory."""

    table: Ints | Longs
    is_bits: bool


def no_pairs(order: int, room: int) -> PairSet:
    """An empty set with `room` for so many pairs among `order` proteins."""
    slots, words = max(_BUCKET, 1 << (3 * room).bit_length()), order * (order + 1) // 64 + 1
    kind: type[Any] = np.int32 if order <= _FEW_PROTEINS else np.int64
    if words <= slots:
        return PairSet(np.zeros(words, kind), True)
    table = np.zeros(slots + _BUCKET, kind)
    line_start = -(table.ctypes.data // table.itemsize) % _BUCKET
    return PairSet(table[line_start : line_start + slots], False)


@step
def holds(pairs: PairSet, a: int, b: int) -> bool:
    code, bucket = _code(a, b), place_of(pairs, a, b)
    if pairs.is_bits:
        return bool(pairs.table[bucket] >> (code & 31) & 1)
    for _ in range(len(pairs.table) // _BUCKET):
        if _slot(pairs.table, bucket, code):
            return True
        if not pairs.table[bucket]:
            break
        bucket = _next(pairs.table, bucket)
    return False


@step
def insert(pairs: PairSet, a: int, b: int) -> None:
    """The set must not hold the pair yet."""
    if pairs.is_bits:
        pairs.table[place_of(pairs, a, b)] |= 1 << (_code(a, b) & 31)
    else:
        _replace(pairs.table, place_of(pairs, a, b), 0, _code(a, b))


@step
def remove(pairs: PairSet, a: int, b: int) -> None:
    """The set must hold the pair."""
    if pairs.is_bits:
        pairs.table[place_of(pairs, a, b)] &= ~(1 << (_code(a, b) & 31))
    else:
        _replace(pairs.table, place_of(pairs, a, b), _code(a, b), 0)


@step
def place_of(pairs: PairSet, a: int, b: int) -> int:
    """Where in the table the search for a pair begins."""
    if pairs.is_bits:
        return _code(a, b) >> 5
    mixed = (np.uint64(_code(a, b)) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(30)
    return int(np.int64(mixed)) & (len(pairs.table) - _BUCKET)


@step
def _code(a: int, b: int) -> int:
    """The pair's place in the lower triangle of a matrix. For two different proteins it is above 0."""
    high = np.int64(max(a, b))
    return int((high * (high + 1) >> 1) + min(a, b))


@step
def _slot(table: Ints | Longs, bucket: int, value: int) -> int:
    """A slot of the bucket that has `value`, or 0. Reading them all is quicker than stopping at the first."""
    found = 0
    for slot in range(1, _BUCKET):
        found = slot if table[np.uint64(bucket + slot)] == value else found
    return found


@step
def _next(table: Ints | Longs, bucket: int) -> int:
    return (bucket + _BUCKET) & (len(table) - 1)


@step
def _replace(table: Ints | Longs, bucket: int, old: int, new: int) -> None:
    """One of `old` and `new` is a code, and the other is 0."""
    slot = _slot(table, bucket, old)
    while not slot:
        table[bucket] += 1 if new else -1
        bucket = _next(table, bucket)
        slot = _slot(table, bucket, old)
    table[bucket + slot] = new


def shuffled(graph: Graph, stop: Flags) -> Graph:
    """Again and again, two pairs A-B and C-D become A-D and C-B. The same graph always gives the same copy.

    A weight stays with its pair. If both new pairs exist already, as they do when every pair has a score, the two old
    pairs exchange their weights instead.
    """
    first, second, weights = to_pairs(graph)
    ends = np.stack([first, second], axis=1)
    if len(ends) > 1:
        _swap(ends, weights, no_pairs(graph.order, len(ends)), 1, stop)
    return from_pairs(graph.order, ends[:, 0], ends[:, 1], weights)


def with_preys_shuffled(graph: Graph, purifications: Purifications, stop: Flags) -> tuple[Graph, Purifications]:
    """Purifications exchange preys, and each interaction follows its prey. Other interactions are `shuffled`."""
    preys, order = purifications.preys, graph.order
    holders = np.repeat(np.arange(preys.total, dtype=np.int32), preys.sizes)
    ends = np.stack([holders + np.int32(order), preys.members], axis=1)
    if len(ends) > 1:
        _swap(ends, np.zeros(len(ends)), no_pairs(order + preys.total, len(ends)), 0, stop)
    baits, moved = purifications.baits[holders], ends[:, 1]

    # An interaction that several purifications have follows the first of them.
    edges = edges_between(graph, np.minimum(baits, preys.members), np.maximum(baits, preys.members))
    edges, entries = np.unique(edges, return_index=True)
    edges, entries = edges[edges >= 0], entries[edges >= 0]
    pairs = to_pairs(graph)
    is_other = ~np.isin(edges_between(graph, pairs.first, pairs.second), edges)
    others = shuffled(from_pairs(order, pairs.first[is_other], pairs.second[is_other], pairs.weights[is_other]), stop)
    joined = Pairs.join([Pairs(baits[entries], moved[entries], graph.weights[edges]), to_pairs(others)])
    copy = purifications._replace(preys=Sets(preys.starts, moved)).only(moved != baits)
    return from_pairs(order, *joined), copy


@kernel
def _swap(ends: Ints, weights: Floats, pairs: PairSet, may_turn: int, stop: Flags) -> None:
    """If `may_turn` is 0, each first end stays where it is."""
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
            tries[at, _TURN] = np.int64(state >> np.uint64(31)) & may_turn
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
