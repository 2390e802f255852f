"""Sieve-Streaming for maximum coverage (Badanidiyuru et al., KDD 2014)."""

import math

import numpy as np

from mdsmine.mining.arrays import Flags, Longs, Sets
from mdsmine.mining.compiling import kernel


def sieve(stream: Sets, order: int, k: int, epsilon: float, stop: Flags) -> Longs:
    """The positions of at most `k` sets that reach (1/2 - `epsilon`) of the best coverage.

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
