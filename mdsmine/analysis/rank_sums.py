"""The two-sided Mann-Whitney test of many groups, each against all other values, for any sizes and any ties.

A p-value is twice the chance that a random group of the same size has a sum of ranks at least as far out, on the side
where that chance is smaller. docs/reference/methods.md says when it is exact.
"""

import math
from collections.abc import Sequence

import numpy as np

from mdsmine.analysis.statistics import log_choose
from mdsmine.model.arrays import Floats, Longs

# Groups up to this size are always counted exactly, and larger ones if that takes no more than this many steps.
_ALWAYS_EXACT, _EXACT_STEPS = 10, 5e7
# Below this chance, the errors of rounding in a Fourier transform would show.
_SMALLEST_EXACT = 1e-12
# A value that has this share of all rows makes the sums lumpy, so its rows are counted apart.
_LARGE_TIE, _MOST_CASES = 0.15, 10_000


def doubled_ranks(values: Sequence[float]) -> Longs:
    """Equal values share the mean of their ranks. Twice that is a whole number."""
    _, places, ties = np.unique(values, return_inverse=True, return_counts=True)
    ranks: Longs = (2 * ties.cumsum() - ties + 1)[places]
    return ranks


def p_values_of(ranks: Longs, sizes: Longs, sums: Longs) -> Floats:
    """The p-value of each group, from its size and the sum of its `doubled_ranks`."""
    # A group of more than half of the rows is tested by the rest, which gives the same.
    sizes, sums = np.where(2 * sizes > len(ranks), [len(ranks) - sizes, ranks.sum() - sums], [sizes, sums])
    below, above = _at_most(np.sort(ranks), sizes, sums), _at_most(np.sort(-ranks), sizes, -sums)
    return np.array(np.clip(2 * np.minimum(below, above), np.finfo(float).tiny, 1))


def _at_most(ranks: Longs, sizes: Longs, sums: Longs) -> Floats:
    """For each case, the chance that `size` of the sorted `ranks`, drawn at random, add up to `sum` or less."""
    total, step = len(ranks), max(1, int(np.gcd.reduce(ranks - ranks[0])))
    ranks, sums = (ranks - ranks[0]) // step, (sums - sizes * ranks[0]) // step
    running = np.append(0, ranks.cumsum())
    least, most = running[sizes], running[-1] - running[total - sizes]
    chances: Floats = (sums >= most).astype(float)
    is_open = (least <= sums) & (sums < most)

    # The least sum leaves a choice only among the rows that tie with the group's last.
    if (cases := np.flatnonzero(is_open & (sums == least))).size:
        first, end = (np.searchsorted(ranks, ranks[sizes[cases] - 1], side) for side in ("left", "right"))
        chances[cases] = np.exp(log_choose(end - first, sizes[cases] - first) - log_choose(total, sizes[cases]))
        is_open[cases] = False

    affordable = max(_ALWAYS_EXACT, (_EXACT_STEPS / (ranks[-1] + 1)) ** (1 / 3))
    if (cases := np.flatnonzero(is_open & (sizes <= affordable) & (sizes**2 <= 12 * total))).size:
        chances[cases] = _counted(ranks, sizes[cases], sums[cases])
        # Newton's identities subtract, which magnifies the errors of rounding by up to this factor.
        magnified = np.exp(log_choose(total + sizes[cases] - 1, sizes[cases]) - log_choose(total, sizes[cases]))
        is_open[cases] = chances[cases] < _SMALLEST_EXACT * magnified

    if (cases := np.flatnonzero(is_open)).size:
        tied = np.bincount(ranks).max() / total
        is_lumpy = tied > 0.5 or (tied > _LARGE_TIE and sizes[cases].sum() < _MOST_CASES)
        chances[cases] = (_by_largest_tie if is_lumpy else _by_saddlepoint)(ranks, sizes[cases], sums[cases])
    return chances


def _counted(ranks: Longs, sizes: Longs, sums: Longs) -> Floats:
    """`_at_most` exactly.

    The number of groups with each sum has an elementary symmetric polynomial for its generating function, which
    Newton's identities give from the power sums.
    """
    largest = int(sizes.max())
    least = largest * int(ranks[-1]) + 1
    length = min(odd * 2 ** max(0, math.ceil(math.log2(least / odd))) for odd in (1, 3, 5, 9, 15))
    first, at = np.fft.fft(np.bincount(ranks, minlength=length)), np.arange(length // 2 + 1)
    signed_powers = [(-1) ** (power - 1) * first[power * at % length] for power in range(1, largest + 1)]
    symmetric, chances = [np.ones(len(at), complex)], np.zeros(len(sizes))
    for size in range(1, largest + 1):
        symmetric.append(sum(map(np.multiply, reversed(symmetric), signed_powers), np.zeros(len(at), complex)) / size)
        if size in sizes:
            groups = np.fft.irfft(symmetric[size], length).cumsum()[sums[sizes == size]]
            chances[sizes == size] = groups / float(math.comb(len(ranks), size))
    return chances.round(15)


def _by_largest_tie(ranks: Longs, sizes: Longs, sums: Longs) -> Floats:
    """`_at_most`, added up over how many of a group's members have the commonest value."""
    tie = np.bincount(ranks).argmax()
    rest = ranks[ranks != tie]
    case = np.repeat(np.arange(len(sizes)), np.minimum(sizes, len(rest)) + 1)
    others = np.arange(len(case)) - np.searchsorted(case, case)
    tied = sizes[case] - others
    ways = log_choose(len(rest), others) + log_choose(len(ranks) - len(rest), tied)
    distinct, places = np.unique([others, sums[case] - tied * tie], axis=1, return_inverse=True)
    chances = np.exp(ways - log_choose(len(ranks), sizes[case])) * _at_most(rest, *distinct)[places.ravel()]
    return np.array(np.bincount(case, chances), float)


def _by_saddlepoint(ranks: Longs, sizes: Longs, sums: Longs) -> Floats:
    """`_at_most` by Skovgaard's approximation (J. Appl. Probab. 24, 1987), which holds far out in the tail too."""
    # Ranks within 3% of each other are pooled, so that the work does not grow with the table.
    total = len(ranks)
    starts = np.unique(np.searchsorted(ranks, ranks[np.geomspace(1, total, int(33 * math.log(total))).astype(int) - 1]))
    counts = np.diff(starts, append=total)
    means = np.add.reduceat(ranks, starts) / counts
    exact, pooled = (np.append(0, each.cumsum()) for each in (ranks, np.repeat(means, counts)))
    aims = np.minimum(sums + pooled[sizes] - exact[sizes], pooled[-1] - pooled[total - sizes] - 1) + 0.5

    # Each row joins the group by itself, with log odds that are linear in its rank. They are fitted to size and sum.
    design, observed = np.stack([np.ones(len(means)), means]), np.stack([sizes, aims], axis=1)
    fit = np.stack([np.log(sizes / (total - sizes)), np.zeros(len(sizes))], axis=1)

    def likelihood(fit: Floats) -> Floats:
        return np.array((fit * observed).sum(axis=1) - np.logaddexp(0, fit @ design) @ counts)

    at_random = best = likelihood(fit)
    stride = np.ones(len(sizes))
    for _ in range(200):
        joins = (1 + np.tanh(fit @ design / 2)) / 2
        slope = observed - (joins * counts) @ design.T
        curvature = ((joins * (1 - joins) * counts)[:, None] * design) @ design.T
        step = np.linalg.solve(curvature + 1e-12 * np.eye(2), slope[..., None])[..., 0]
        if (step * slope).sum(axis=1).max() < 1e-9:
            break
        trial = fit + stride[:, None] * step
        reached = likelihood(trial)
        is_better = reached > best - 1e-9
        fit[is_better], best = trial[is_better], np.where(is_better, reached, best)
        stride = np.where(is_better, np.minimum(2 * stride, 1), stride / 4)

    root = np.sign(fit[:, 1]) * np.sqrt(2 * np.maximum(best - at_random, 0))
    score = 2 * np.sinh(fit[:, 1] / 2) * np.sqrt(np.abs(np.linalg.det(curvature)) / (sizes * (1 - sizes / total)))
    off_centre = np.abs(root) > 0.05
    root[off_centre] += np.log(score[off_centre] / root[off_centre]) / root[off_centre]
    return np.array([math.erfc(-each / math.sqrt(2)) / 2 for each in root.tolist()])
