"""Drop sets that repeat others, and sort the rest into families. Only sets that share a protein are compared."""

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Sets
from mdsmine.mining.compiling import kernel
from mdsmine.model.arrays import Flags, Floats, Longs

# Two sets with a higher overlap score than this are outlines of one complex.
SAME_COMPLEX = 0.3
# If all of a set's members are in better complexes already, its confidence is discounted by this share.
COVERED_DISCOUNT = 0.5


def distinct(sets: Sets) -> Sets:
    """Each set once, in order of first appearance."""
    return sets.take(np.flatnonzero(first_appearances(sets) == np.arange(sets.total)))


def drop_nested(sets: Sets, merits: Floats, order: int, share: float, stop: Flags) -> Sets:
    """Drop each of the distinct `sets` that has `share` of its members in a kept one that is no smaller.

    Of two sets of one size, that of the higher merit is kept.
    """
    by_size = np.lexsort((-merits, -sets.sizes))
    kept = _keep(sets, by_size, order, share, np.inf, stop)
    return sets.take(np.flatnonzero(kept))


def drop_similar(sets: Sets, ranking: Longs, order: int, limit: float, stop: Flags) -> Longs:
    """`ranking` without the sets whose overlap score with a better kept one is above `limit`."""
    return ranking[_keep(sets, ranking, order, np.inf, limit, stop)[ranking]]


@kernel
def first_appearances(sets: Sets) -> Longs:
    """For each set, the position of the first one equal to it."""
    total = len(sets.starts) - 1
    slots = 2 * total + 1
    table, firsts = np.full(slots, -1, np.int64), np.zeros(total, np.int64)
    for index in range(total):
        start, size = sets.starts[index], sets.starts[index + 1] - sets.starts[index]
        code = 0
        for i in range(size):
            code = (code * 1000003 + sets.members[start + i] + 1) & 0xFFFFFFFFFF
        slot = code % slots
        while table[slot] >= 0:
            other = sets.starts[table[slot]]
            same = sets.starts[table[slot] + 1] - other == size
            for i in range(size):
                same = same and sets.members[other + i] == sets.members[start + i]
            if same:
                break
            slot = (slot + 1) % slots
        if table[slot] < 0:
            table[slot] = index
        firsts[index] = table[slot]
    return firsts


@kernel
def _keep(sets: Sets, ranking: Longs, order: int, share: float, limit: float, stop: Flags) -> Flags:
    total = len(sets.starts) - 1
    # For each protein, the kept sets that hold it lie in holders[first[protein] : last[protein]].
    first = np.zeros(order + 1, np.int64)
    for protein in sets.members:
        first[protein + 1] += 1
    for protein in range(order):
        first[protein + 1] += first[protein]
    last, holders = first.copy(), np.empty(len(sets.members), np.int32)
    kept, compared_with = np.zeros(total, np.bool_), np.full(total, -1, np.int64)
    held_by, probed_by = np.full(order, -1, np.int64), np.full(order, -1, np.int64)

    for index in ranking:
        if stop[0]:
            break
        members = sets.members[sets.starts[index] : sets.starts[index + 1]]
        size, keep = len(members), True
        for protein in members:
            held_by[protein] = index
        # A set that rules this one out lacks at most k of its members, and so holds at least one of any k + 1.
        # Only the sets that hold those k + 1 need to be compared, and the members with the fewest holders are taken.
        for _ in range(min(size, int(size * (1 - min(share, limit)) + 1e-6) + 1)):
            probe, fewest = -1, total + 1
            for protein in members:
                if probed_by[protein] != index and last[protein] - first[protein] < fewest:
                    probe, fewest = protein, last[protein] - first[protein]
            probed_by[probe] = index
            for other in holders[first[probe] : last[probe]]:
                other_size = sets.starts[other + 1] - sets.starts[other]
                needed = np.sqrt((limit + TOLERANCE) * size * other_size)
                if other_size >= size:
                    needed = min(needed, share * size - TOLERANCE)
                if compared_with[other] != index and needed <= min(size, other_size):
                    compared_with[other], common = index, 0
                    for i in range(sets.starts[other], sets.starts[other + 1]):
                        common += held_by[sets.members[i]] == index
                    if common >= needed:
                        keep = False
                        break
            if not keep:
                break
        if keep:
            kept[index] = True
            for protein in members:
                holders[last[protein]] = index
                last[protein] += 1
    return kept


@kernel
def heads_of(sets: Sets, confidences: Floats, stands_apart: Flags, order: int, least: float, stop: Flags) -> Longs:
    """For each of `sets`, which come best first, the position of the head of its family.

    A set joins the earlier head that it overlaps most if that overlap is above SAME_COMPLEX, if it lies within an
    earlier head and does not stand apart from its surroundings, or if its confidence is below `least` once the
    members that earlier heads hold are discounted. Any other set heads a family of its own.
    """
    total = len(sets.starts) - 1
    heads, shared = np.arange(total), np.zeros(total, np.int64)
    # For each protein, a linked list gives the heads that hold it. The links are entries of `sets.members`, and the
    # list starts at the protein's `latest` entry.
    latest, previous = np.full(order, -1, np.int64), np.empty(len(sets.members), np.int64)
    owner, met = np.empty(len(sets.members), np.int64), np.empty(total, np.int64)
    for index in range(total):
        if stop[0]:
            break
        start, end = sets.starts[index], sets.starts[index + 1]
        count = covered = most_shared = 0
        for i in range(start, end):
            entry = latest[sets.members[i]]
            covered += entry >= 0
            while entry >= 0:
                met[count] = owner[entry]
                count += shared[owner[entry]] == 0
                shared[owner[entry]] += 1
                entry = previous[entry]
        closest, overlap = index, 0.0
        for head in met[:count]:
            score = shared[head] ** 2 / ((end - start) * (sets.starts[head + 1] - sets.starts[head]))
            if score > overlap or (score == overlap and head < closest):
                closest, overlap = head, score
            most_shared, shared[head] = max(most_shared, shared[head]), 0
        worth = confidences[index] * (1 - COVERED_DISCOUNT * (covered / (end - start)) ** 2)
        is_fragment = most_shared == end - start and not stands_apart[index]
        if overlap > SAME_COMPLEX + TOLERANCE or is_fragment or (covered > 0 and worth < least):
            heads[index] = closest
        else:
            for i in range(start, end):
                owner[i], previous[i], latest[sets.members[i]] = index, latest[sets.members[i]], i
    return heads
