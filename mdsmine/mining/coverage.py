"""Greedy choice of sets by the new proteins they cover: the paper's cov/k and top-k problems."""

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Longs, Sets
from mdsmine.mining.compiling import kernel


def select_by_coverage(sets: Sets, order: int, *, gamma: float = 0, k: int | None = None) -> tuple[Longs, Longs]:
    """Pick at most `k` sets by most new proteins, while they average `gamma` proteins each.

    Returns their positions and the proteins that each added. Among equal gains
    the earlier set wins. A set that adds no protein is never picked.
    """
    return _greedy(sets, order, float(gamma), sets.total if k is None else min(k, sets.total))


@kernel
def _greedy(sets: Sets, order: int, gamma: float, k: int) -> tuple[Longs, Longs]:
    # A set's gain can only fall as others are picked, so its last known gain is an upper bound. We go down the possible
    # gains, and score again only the sets whose bound is at the present level.
    total = len(sets.starts) - 1
    bounds, highest = np.empty(total, np.int64), 0
    for index in range(total):
        bounds[index] = sets.starts[index + 1] - sets.starts[index]
        highest = max(highest, bounds[index])
    covered, picks, gains = np.zeros(order, np.bool_), np.empty(k, np.int64), np.empty(k, np.int64)
    picked = coverage = 0
    for level in range(highest, 0, -1):
        for index in range(total):
            if bounds[index] < level:
                continue
            members = sets.members[sets.starts[index] : sets.starts[index + 1]]
            bounds[index] = 0
            for protein in members:
                bounds[index] += not covered[protein]
            if bounds[index] < level:
                continue
            if picked == k or (coverage + level) / (picked + 1) < gamma - TOLERANCE:
                return picks[:picked], gains[:picked]
            for protein in members:
                covered[protein] = True
            picks[picked], gains[picked], bounds[index] = index, level, 0
            picked += 1
            coverage += level
    return picks[:picked], gains[:picked]
