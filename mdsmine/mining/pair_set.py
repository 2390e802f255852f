"""A set of pairs of proteins for kernels: a hash table, or a bit for each possible pair if that takes less memory."""

from typing import Any, NamedTuple

import numpy as np

from mdsmine.mining.arrays import Ints, Longs
from mdsmine.mining.compiling import step

# A bucket lies within one line of the processor's cache. Its first number counts the codes that found it full and lie
# in a later bucket. The others are its slots, in which 0 means free.
_BUCKET = 8
# Among so many proteins a pair's code fits into 32 bits, and twice as much of the table into the cache.
_FEW_PROTEINS = 2**16 - 1


class PairSet(NamedTuple):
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
