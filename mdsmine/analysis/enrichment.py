"""Which known sets a complex shares more members with than chance would give."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from mdsmine.analysis.incidence import shared_members, sizes_of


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

    Each pair of a found and a known set is one hypergeometric test among `proteins`, and no other members count.
    Benjamini-Hochberg counts them all, also those that share nothing and so have p = 1.
    """
    found, known = [proteins.intersection(each) for each in found], [proteins.intersection(each) for each in known]
    shared, universe = shared_members(found, known), len(proteins)
    if not len(shared.counts):
        return []
    cases = np.c_[shared.counts.astype(np.int64), sizes_of(found)[shared.rows], sizes_of(known)[shared.columns]]
    different, which = np.unique(cases, axis=0, return_inverse=True)
    p_values = np.array([_tail(common, drawn, marked, universe) for common, drawn, marked in different.tolist()])[
        which.ravel()
    ]
    order = np.argsort(p_values, kind="stable")
    adjusted = p_values[order] * len(found) * len(known) / np.arange(1, len(order) + 1)
    fdr = np.empty(len(order))
    fdr[order] = np.minimum(np.minimum.accumulate(adjusted[::-1])[::-1], 1)
    columns = (shared.rows, shared.columns, cases[:, 0], shared.overlap, p_values, fdr)
    kept = (fdr <= max_fdr) & (shared.counts >= 2)
    return [Enriched(*row) for row in zip(*(column[kept].tolist() for column in columns), strict=True)]


def _tail(common: int, drawn: int, marked: int, universe: int) -> float:
    """The chance that `common` or more of `drawn` proteins are among the `marked`.

    scipy.stats.hypergeom gives the same, but importing it would add a second to every `mine`.
    """

    def log_choose(n: int, k: NDArray[np.int64] | int) -> NDArray[np.float64]:
        return np.asarray(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1))

    hits = np.arange(common, min(drawn, marked) + 1)
    terms = log_choose(marked, hits) + log_choose(universe - marked, drawn - hits) - log_choose(universe, drawn)
    return min(1.0, float(np.exp(terms).sum()))
