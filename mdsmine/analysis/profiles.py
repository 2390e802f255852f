"""From proteins' profiles over fractions or samples to a sparse network. See docs/reference/experiments.md."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mdsmine.model.arrays import Floats, Longs, Singles

if TYPE_CHECKING:
    from mdsmine_loaders.samples.table import SampleTable

# The correlation of a protein that was seen in f fractions is damped by the root of f / (f + this).
_DAMPING = 7
# The singular values are raised to these powers, which tones down what moves all proteins.
_POWER_OF_FRACTIONS, _POWER_OF_A_PANEL = 0.6, 0.4
_HIGHEST_CORRELATION = 0.97
# A pair is kept if the geometric mean of its two ranks is at most this.
_WORST_RANK = 15
# The score of a protein's partner of this rank is its background.
_BACKGROUND_RANK = 100
_CELLS_A_BLOCK = 4_000_000
FEWEST_COLUMNS = 5


class Profiles(NamedTuple):
    """One experiment. The product of two rows is their proteins' correlation."""

    ids: list[str]
    rows: Singles
    is_fractionation: bool


class ScoredPairs(NamedTuple):
    ids: list[str]  # sorted
    first: Longs
    second: Longs
    weights: Floats


def profiles_of(table: "SampleTable") -> Profiles:
    """Of the proteins that were seen often enough."""
    counts, is_fractionation = np.isfinite(table.values).sum(axis=1), _is_fractionation(table)
    is_kept = counts >= (2 if is_fractionation else max(FEWEST_COLUMNS, 0.3 * table.values.shape[1]))
    if is_fractionation:
        rows = np.sqrt(table.amounts()[is_kept])
    else:
        rows = np.where(np.isfinite(table.values), table.logarithms(), np.nan)[is_kept]
        rows -= np.nanmean(rows, axis=1, keepdims=True)
        rows -= np.nanmedian(np.vstack([rows[:: len(rows) // 2000 + 1], np.zeros(rows.shape[1])]), axis=0)
    rows -= np.nanmean(rows, axis=1, keepdims=True)
    flat = _flattened(_of_length_one(np.nan_to_num(rows).astype(np.float32)), is_fractionation)
    if is_fractionation:
        flat *= np.sqrt(counts / (counts + _DAMPING))[is_kept, None]
    return Profiles([table.proteins[at].id for at in np.flatnonzero(is_kept)], flat, is_fractionation)


def _is_fractionation(table: "SampleTable") -> bool:
    """Most cells of a fractionation are empty, or else neighbouring columns are alike."""
    values = table.values[:: len(table.values) // 1000 + 1]
    if table.scale == "log ratios":
        return False
    if np.isnan(values).mean() > 0.5:
        return True
    rows = np.log(np.where(np.isfinite(values), values, np.nanmin(values)) - min(0, np.nanmin(values) - 1))
    rows -= rows.mean(axis=1, keepdims=True)
    return bool((rows[:, 1:] * rows[:, :-1]).sum() > 0.6 * (rows**2).sum())


def _of_length_one(rows: Singles) -> Singles:
    scaled: Singles = rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-12)
    return scaled


def _flattened(rows: Singles, is_fractionation: bool) -> Singles:
    squares, axes = np.linalg.eigh((rows.T @ rows).astype(np.float64))
    power = _POWER_OF_FRACTIONS if is_fractionation else _POWER_OF_A_PANEL
    factors = squares.clip(1e-4 * squares.max() + 1e-12) ** ((power - 1) / 2)
    return _of_length_one(rows @ (axes * factors).astype(np.float32))


def scored_pairs(experiments: Sequence[Profiles]) -> ScoredPairs:
    """The pairs that are among each other's best. A weight tells how far the score lies above the background."""
    ids = sorted({protein for each in experiments for protein in each.ids})
    count = len(ids)
    partners, scores = _best_partners(experiments, ids, min(_WORST_RANK**2, count - 1))
    background = scores[:, min(_BACKGROUND_RANK, (count - 1) // 2)]
    first, second = np.repeat(np.arange(count), partners.shape[1]), partners.ravel()
    ranks = np.tile(np.arange(1, partners.shape[1] + 1), count)

    # Sorted by pair, the two sides of a pair that is in both lists follow each other.
    codes = np.minimum(first, second) * count + np.maximum(first, second)
    order = np.argsort(codes, kind="stable")
    twice = np.flatnonzero(np.diff(codes[order]) == 0)
    kept = order[twice][ranks[order[twice]] * ranks[order[twice + 1]] <= _WORST_RANK**2]
    first, second = first[kept], second[kept]
    excess = scores.ravel()[kept] - np.sqrt(background[first] * background[second])
    weights = np.tanh(excess.astype(np.float64) / 2).round(4)
    return ScoredPairs(ids, first[weights > 0], second[weights > 0], weights[weights > 0])


def _best_partners(experiments: Sequence[Profiles], ids: Sequence[str], most: int) -> tuple[Longs, Singles]:
    """Each protein's `most` best partners, best first, and their scores. Only a block of all pairs is ever held."""
    count, place = len(ids), {protein: at for at, protein in enumerate(ids)}
    spread = []
    for each in experiments:
        rows = np.zeros((count, each.rows.shape[1]), np.float32)
        rows[[place[protein] for protein in each.ids]] = each.rows
        spread.append(rows)
    partners, scores = np.zeros((count, most), np.int64), np.zeros((count, most), np.float32)
    size = max(1, _CELLS_A_BLOCK // count)
    for start in range(0, count, size):
        own = np.arange(start, min(start + size, count))
        squares = np.zeros((len(own), count), np.float32)
        for rows in spread:
            present = np.flatnonzero(rows[own].any(axis=1))
            correlations = (rows[own[present]] @ rows.T).clip(0, _HIGHEST_CORRELATION)
            squares[present] += np.square(np.arctanh(correlations, out=correlations), out=correlations)
        squares[own - start, own] = -1
        best = np.sort(np.argpartition(squares, count - most, axis=1)[:, count - most :], axis=1)
        best = np.take_along_axis(best, np.argsort(-np.take_along_axis(squares, best, 1), axis=1, kind="stable"), 1)
        partners[own], scores[own] = best, np.sqrt(np.take_along_axis(squares, best, 1))
    return partners, scores
