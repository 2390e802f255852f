"""The statistical tests on counts: enrichment, false discovery rates, and sums of independent events."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from mdsmine.model.arrays import Floats, Longs

# Among its own proteins alone, a catalogue of one or two sets could never match anything.
_LEAST_BACKGROUND = 100


class Enriched(NamedTuple):
    found: int
    known: int
    overlap: int
    score: float
    p_value: float
    fdr: float


def enriched(
    found: Sequence[Collection[str]], known: Sequence[Collection[str]], proteins: set[str], max_fdr: float
) -> list[Enriched]:
    """The pairs that share two or more proteins, at a false discovery rate of at most `max_fdr`.

    Each pair of a found and a known set gets two hypergeometric tests, and the higher p-value counts. One is among
    all `proteins`. The other is among those that any known set lists: in a catalogue that covers few proteins, two of
    them share a set far more often than two proteins of the network would. Benjamini-Hochberg counts all pairs, also
    those that share nothing and so have p = 1.
    """
    found, known = [proteins.intersection(each) for each in found], [proteins.intersection(each) for each in known]
    holding = defaultdict(list)
    for place, members in enumerate(known):
        for member in members:
            holding[member].append(place)
    shared = [
        (row, column, count)
        for row, members in enumerate(found)
        for column, count in Counter(chain.from_iterable(holding.get(member, ()) for member in members)).items()
    ]
    if not shared:
        return []
    rows, places, counts = np.array(shared, np.int64).T
    drawn, marked = _sizes(found)[rows], _sizes(known)[places]
    drawn_covered = _sizes([holding.keys() & members for members in found])[rows]
    background = min(len(proteins), max(len(holding), _LEAST_BACKGROUND))
    p_values = np.maximum(tails(counts, drawn, marked, len(proteins)), tails(counts, drawn_covered, marked, background))
    fdr = false_discovery_rates(p_values, len(found) * len(known))
    columns = (rows, places, counts, counts**2 / (drawn * marked), p_values, fdr)
    kept = (fdr <= max_fdr) & (counts >= 2)
    return [Enriched(*row) for row in zip(*(column[kept].tolist() for column in columns), strict=True)]


def _sizes(groups: Sequence[Collection[str]]) -> Longs:
    return np.array(list(map(len, groups)), np.int64)


def tails(common: Longs, drawn: Longs, marked: Longs, universe: int) -> Floats:
    """For each case, the chance that `common` or more of `drawn` proteins are among the `marked`.

    scipy gives the same, but importing it would add a tenth to every `mine`.
    """
    lengths, chances = np.minimum(drawn, marked) - common + 1, np.zeros(len(common))
    for length in np.unique(lengths[lengths > 0]).tolist():
        cases = np.flatnonzero(lengths == length)
        hits, ours, theirs = common[cases, None] + np.arange(length), drawn[cases, None], marked[cases, None]
        terms = log_choose(theirs, hits) + log_choose(universe - theirs, ours - hits) - log_choose(universe, ours)
        chances[cases] = np.exp(terms).sum(axis=1)
    return np.minimum(chances, 1)


def log_choose(n: Longs | int, k: Longs) -> Floats:
    """The logarithm of the number of ways to choose k of n. It is minus infinity where k is larger."""
    # Rounding the table's length up lets many calls share it.
    table = _log_factorials(1 << int(max(np.max(n), k.max())).bit_length())
    return np.where(k <= n, table[n] - table[k] - table[np.abs(n - k)], -np.inf)


@lru_cache(maxsize=16)
def _log_factorials(count: int) -> Floats:
    return np.array([math.lgamma(n + 1) for n in range(count)])


def false_discovery_rates(p_values: Floats, tests: int) -> Floats:
    """By Benjamini and Hochberg. Any of the `tests` that is not among the `p_values` has p = 1."""
    order = np.argsort(p_values, kind="stable")
    adjusted = p_values[order] * tests / np.arange(1, len(order) + 1)
    fdr = np.empty(len(order))
    fdr[order] = np.minimum(np.minimum.accumulate(adjusted[::-1])[::-1], 1)
    return fdr


def at_most(count: int, chances: Sequence[float]) -> float:
    """The chance that at most `count` of some independent events happen, each with its own chance."""
    exactly = [1.0] + [0.0] * count
    for chance in chances:
        exactly = [now * (1 - chance) + fewer * chance for now, fewer in zip(exactly, [0.0, *exactly], strict=False)]
    return sum(exactly)


def at_least(count: int, chances: Sequence[float]) -> float:
    """The chance that at least `count` happen. Counting the misses keeps the digits of a tiny chance."""
    return at_most(len(chances) - count, [1 - chance for chance in chances])
