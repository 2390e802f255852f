"""A set of pairs of proteins for kernels: a hash table, or a bit for each possible pair if that takes less memory."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Longs
from mdsmine.mining.compiling import step


class PairSet(NamedTuple):
    table: Longs
    is_bits: bool


def no_pairs(order: int, room: int) -> PairSet:
    """An empty set with `room` for so many pairs among `order` proteins."""
    slots, words = 1 << (3 * room).bit_length(), order * (order + 1) // 128 + 1
    return PairSet(np.zeros(words, np.int64), True) if words <= slots else PairSet(np.full(slots, -1, np.int64), False)


@step
def holds(pairs: PairSet, a: int, b: int) -> bool:
    code = _code(a, b)
    if pairs.is_bits:
        return bool(pairs.table[code >> 6] >> (code & 63) & 1)
    return bool(pairs.table[_slot(pairs.table, code)] >= 0)


@step
def insert(pairs: PairSet, a: int, b: int) -> None:
    code = _code(a, b)
    if pairs.is_bits:
        pairs.table[code >> 6] |= 1 << (code & 63)
    else:
        pairs.table[_slot(pairs.table, code)] = code


@step
def remove(pairs: PairSet, a: int, b: int) -> None:
    code = _code(a, b)
    if pairs.is_bits:
        pairs.table[code >> 6] &= ~(1 << (code & 63))
    else:
        _free(pairs.table, _slot(pairs.table, code))


@step
def _code(a: int, b: int) -> int:
    """The pair's place in the lower triangle of a matrix."""
    high = np.int64(max(a, b))
    return int((high * (high + 1) >> 1) + min(a, b))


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
def _free(table: Longs, free: int) -> None:
    """A search stops at a free slot, so any later code that had to pass this one is moved back into it."""
    mask = len(table) - 1
    slot = (free + 1) & mask
    while table[slot] >= 0:
        if (slot - _home(table, table[slot])) & mask >= (slot - free) & mask:
            table[free], free = table[slot], slot
        slot = (slot + 1) & mask
    table[free] = -1
