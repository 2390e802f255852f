"""Sort the outlines of complexes into families, so that each complex is reported once."""

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Flags, Floats, Longs, Sets
from mdsmine.mining.compiling import kernel

# Two sets with a higher overlap score than this are outlines of one complex.
SAME_COMPLEX = 0.3
# If all of a set's members are in better complexes already, its confidence is discounted by this share.
COVERED_DISCOUNT = 0.5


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
