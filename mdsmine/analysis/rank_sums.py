"""The two-sided Mann-Whitney test of many small groups, each against all other values."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Longs = NDArray[np.int64]
# Up to this size the test is exact. For a larger group the normal approximation can still give a tiny p-value.
_LARGEST_EXACT = 10
# Below this chance, the errors of rounding in a Fourier transform would show.
_SMALLEST_EXACT = 1e-13


def doubled_ranks(values: Sequence[float]) -> _Longs:
    """Equal values share the mean of their ranks. Twice that is a whole number."""
    _, places, ties = np.unique(values, return_inverse=True, return_counts=True)
    ranks: _Longs = (2 * ties.cumsum() - ties + 1)[places]
    return ranks


def p_values_of(ranks: _Longs, sizes: _Longs, sums: _Longs) -> _Floats:
    """For groups of these sizes with these sums of their `doubled_ranks`."""
    total = len(ranks)
    spread = np.sqrt(sizes * (total - sizes) / (total - 1) * ranks.var())
    scores = np.maximum(np.abs(sums - sizes * (total + 1)) - 1, 0) / spread
    p_values = np.array([math.erfc(score / math.sqrt(2)) for score in scores.tolist()])
    # Without ties all of them are even, and half the length of transform will do.
    step, small = int(np.gcd.reduce(ranks)), set(sizes[sizes <= _LARGEST_EXACT].tolist())
    for size, chances in _chances_of_sums(ranks // step, small).items():
        own = sums[sizes == size]
        tails = np.minimum(chances.cumsum()[own // step], chances[::-1].cumsum()[::-1][own // step])
        # Far out, at most s^k / k!^2 groups of k have a sum of s or less.
        nearest = np.minimum(own, 2 * size * (total + 1) - own) / 2
        far = np.clip(nearest**size / math.factorial(size) ** 2, 1, None) / float(math.comb(total, size))
        p_values[sizes == size] = 2 * np.where(
            tails > _SMALLEST_EXACT, tails.round(14), np.minimum(far, _SMALLEST_EXACT)
        )
    return np.array(np.minimum(p_values, 1))


def _chances_of_sums(ranks: _Longs, sizes: set[int]) -> dict[int, _Floats]:
    """For each size, the chance of each sum of that many ranks, drawn without replacement.

    Its generating function is an elementary symmetric polynomial, which Newton's identities give from power sums.
    """
    if not sizes:
        return {}
    least = max(sizes) * int(ranks.max()) + 1
    length = min(odd * 2 ** max(0, math.ceil(math.log2(least / odd))) for odd in (1, 3, 5, 9, 15))
    first, at = np.fft.fft(np.bincount(ranks, minlength=length)), np.arange(length // 2 + 1)
    signed_powers = [(-1) ** (power - 1) * first[power * at % length] for power in range(1, max(sizes) + 1)]
    symmetric = [np.ones(len(at), complex)]
    for size in range(1, max(sizes) + 1):
        symmetric.append(sum(map(np.multiply, reversed(symmetric), signed_powers), np.zeros(len(at), complex)) / size)
    return {size: np.fft.irfft(symmetric[size], length) / float(math.comb(len(ranks), size)) for size in sizes}
