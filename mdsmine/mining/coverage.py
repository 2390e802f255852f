"""Choose sets by the new proteins that they cover: greedily, as in the paper, or in one pass through a sieve."""

import math

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Sets
from mdsmine.mining.compiling import kernel
from mdsmine.model.arrays import Flags, Longs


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


def sieve(stream: Sets, order: int, k: int, epsilon: float, stop: Flags) -> Longs:
    """The positions of at most `k` sets that reach (1/2 - `epsilon`) of the best coverage.

    This is Sieve-Streaming (Badanidiyuru et al., KDD 2014).
    Each guess v = (1 + epsilon)^i of the best coverage has a sieve that reads the stream once.
    A sieve opens when v <= 2km for the largest size m so far. (Opening at km, as Ma et al. put
    it, would miss earlier sets that the bound needs.) A guess below the final m cannot be right.
    """
    best, most = np.zeros(0, np.int64), 0
    if not stream.total:
        return best
    largest = np.maximum.accumulate(stream.sizes)
    base = 1 + epsilon
    highest = min(2 * k * largest[-1], base * order)
    for power in range(int(math.log(largest[-1], base)), int(math.log(highest, base)) + 1):
        if stop[0]:
            break
        guess = base**power
        opens = int(np.searchsorted(largest, guess / (2 * k)))
        picks, coverage = _one_sieve(stream, order, k, guess, opens)
        if coverage > most:
            best, most = picks, coverage
    return best


@kernel
def _one_sieve(stream: Sets, order: int, k: int, guess: float, opens: int) -> tuple[Longs, int]:
    covered, picks = np.zeros(order, np.bool_), np.empty(min(k, order), np.int64)
    picked = coverage = 0
    for index in range(opens, len(stream.starts) - 1):
        if picked == k:
            break
        gain = 0
        for i in range(stream.starts[index], stream.starts[index + 1]):
            gain += not covered[stream.members[i]]
        if gain > 0 and gain >= (guess / 2 - coverage) / (k - picked):
            for i in range(stream.starts[index], stream.starts[index + 1]):
                covered[stream.members[i]] = True
            picks[picked] = index
            picked += 1
            coverage += gain
    return picks[:picked], coverage
