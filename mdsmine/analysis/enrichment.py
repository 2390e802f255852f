"""Which known sets a complex shares more members with than chance would give."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from mdsmine.analysis.incidence import shared_members, sizes_of

# Among its own proteins alone, a source of one or two sets could never match anything.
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
    all `proteins`. The other is among those that any known set lists: in a source that covers few proteins, two of
    them share a set far more often than two proteins of the network would. Benjamini-Hochberg counts all pairs, also
    those that share nothing and so have p = 1.
    """
    found, known = [proteins.intersection(each) for each in found], [proteins.intersection(each) for each in known]
    shared, covered = shared_members(found, known), set[str]().union(*known)
    if not len(shared.counts):
        return []
    counts, marked = shared.counts.astype(np.int64), sizes_of(known)[shared.columns]
    drawn, drawn_covered = sizes_of(found)[shared.rows], sizes_of([each & covered for each in found])[shared.rows]
    background = min(len(proteins), max(len(covered), _LEAST_BACKGROUND))
    p_values = np.maximum(tails(counts, drawn, marked, len(proteins)), tails(counts, drawn_covered, marked, background))
    fdr = false_discovery_rates(p_values, len(found) * len(known))
    columns = (shared.rows, shared.columns, counts, shared.overlap, p_values, fdr)
    kept = (fdr <= max_fdr) & (counts >= 2)
    return [Enriched(*row) for row in zip(*(column[kept].tolist() for column in columns), strict=True)]


def tails(
    common: NDArray[np.int64], drawn: NDArray[np.int64], marked: NDArray[np.int64], universe: int
) -> NDArray[np.float64]:
    """The p-value of each case. Most cases repeat, and are worked out once."""
    different, which = np.unique(np.c_[common, drawn, marked], axis=0, return_inverse=True)
    return np.array([_tail(a, b, c, universe) for a, b, c in different.tolist()])[which.ravel()]


def false_discovery_rates(p_values: NDArray[np.float64], tests: int) -> NDArray[np.float64]:
    """By Benjamini and Hochberg. Any of the `tests` that is not among the `p_values` has p = 1."""
    order = np.argsort(p_values, kind="stable")
    adjusted = p_values[order] * tests / np.arange(1, len(order) + 1)
    fdr = np.empty(len(order))
    fdr[order] = np.minimum(np.minimum.accumulate(adjusted[::-1])[::-1], 1)
    return fdr


def _tail(common: int, drawn: int, marked: int, universe: int) -> float:
    """The chance that `common` or more of `drawn` proteins are among the `marked`.

    scipy.stats.hypergeom gives the same, but importing it would add a second to every `mine`.
    """

    def log_choose(n: int, k: NDArray[np.int64] | int) -> NDArray[np.float64]:
        return np.asarray(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1))

    hits = np.arange(common, min(drawn, marked) + 1)
    terms = log_choose(marked, hits) + log_choose(universe - marked, drawn - hits) - log_choose(universe, drawn)
    return min(1.0, float(np.exp(terms).sum()))
