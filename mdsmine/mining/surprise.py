"""Surprise: how much more often two proteins come down together than chance explains.

docs/reference/methods.md defines it.
"""

import math
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph, Sets, reserve
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import Pairs
from mdsmine.mining.purifications import Purifications, purifications_holding
from mdsmine.model.arrays import Flags, Floats, Ints
from mdsmine.workers.threads import Workers, batch_size

# Surprises are kept as whole numbers of these parts.
_PARTS = 1000
# A lower surprise does not count, or many studies that show nothing would add up to something.
_LEAST_OF_A_STUDY = 0.3
CLEAR_SURPRISE = 3.0
# A protein's bar is raised until it has no more inferred partners than this, which keeps memory in step with the input.
MOST_INFERRED = 150


class _Tables(NamedTuple):
    members: Sets  # of each purification
    counts: Ints  # for each entry of those, the purifications of that study that hold its protein
    holding: Sets  # for each protein, its purifications
    studies: Ints  # for each purification
    volumes: Floats  # for each study, the total size of its purifications
    log_factorials: Floats


class _Row(NamedTuple):
    """What one protein shares with each other protein in one study."""

    shared: Ints  # the number of purifications
    volume: Ints  # their total size
    counts: Ints  # the number of the other protein's purifications
    met: Ints  # the proteins that have any, one after the other


def least_surprise(proteins: int) -> float:
    """The surprise from which a pair is inferred. More proteins have more pairs that could meet by chance."""
    return max(CLEAR_SURPRISE, 2 * math.log10(proteins) - 2.5)


def surprises_of(purifications: Purifications, observed: Graph, workers: Workers) -> tuple[Pairs, Pairs]:
    """The `observed` pairs that have a surprise, and the pairs that are inferred, each with its surprise."""
    tables = _tables_of(purifications, observed.order)
    least = least_surprise(int(np.count_nonzero(tables.holding.sizes)))
    proteins = np.flatnonzero(tables.holding.sizes > 1).astype(np.int32)
    shared, size = [workers.share(tables), workers.share(observed)], batch_size(len(proteins))
    calls = ((*shared, proteins[at : at + size], least, workers.stop) for at in range(0, len(proteins), size))
    first, second, values, is_observed = (
        np.concatenate([np.zeros(0, np.int32), *workers.map(_rows, calls)]).reshape(-1, 4).T
    )
    # An inferred pair must have passed the bars of both its proteins, and then comes twice.
    new = np.flatnonzero(is_observed == 0)
    codes = np.minimum(first[new], second[new]).astype(np.int64) * observed.order + np.maximum(first[new], second[new])
    _, places, counts = np.unique(codes, return_index=True, return_counts=True)
    seen, inferred = np.flatnonzero(is_observed), new[places[counts == 2]]
    return (
        Pairs(first[seen], second[seen], values[seen] / _PARTS),
        Pairs(first[inferred], second[inferred], values[inferred] / _PARTS),
    )


def _tables_of(purifications: Purifications, order: int) -> _Tables:
    members, studies = purifications.with_baits(), purifications.studies
    codes = np.repeat(studies.astype(np.int64), members.sizes) * order + members.members
    _, places, counts = np.unique(codes, return_inverse=True, return_counts=True)
    volumes = np.bincount(studies, members.sizes).astype(np.float64)
    log_factorials = np.r_[0.0, np.cumsum(np.log(np.arange(1, volumes.max() + 2)))]
    holding = purifications_holding(members, order)
    return _Tables(members, counts[places].astype(np.int32), holding, studies, volumes, log_factorials)


@kernel
def _rows(tables: _Tables, observed: Graph, proteins: Ints, least: float, stop: Flags) -> Ints:
    """Four numbers for each pair: one of `proteins`, its partner, their surprise, and whether they interact."""
    order = len(observed.starts) - 1
    row = _Row(
        np.zeros(order, np.int32), np.zeros(order, np.int32), np.empty(order, np.int32), np.empty(order, np.int32)
    )
    totals, partners = np.zeros(order), np.empty(order, np.int32)
    found, used = np.empty(1024, np.int32), 0
    for protein in proteins:
        if stop[0]:
            break
        count = _add_up(tables, protein, row, totals, partners)
        found = reserve(found, used + 4 * count)
        for other in observed.neighbours[observed.starts[protein] : observed.starts[protein + 1]]:
            if totals[other] > 0 and protein < other:
                used = _note(found, used, protein, other, totals[other], 1)
            totals[other] = 0
        bar = least
        while _count_from(bar, totals, partners[:count]) > MOST_INFERRED:
            bar *= 1.05
        for other in partners[:count]:
            if totals[other] >= bar:
                used = _note(found, used, protein, other, totals[other], 0)
            totals[other] = 0
    return found[:used]


@step
def _note(found: Ints, used: int, protein: int, other: int, surprise: float, is_observed: int) -> int:
    found[used], found[used + 1] = protein, other
    found[used + 2], found[used + 3] = round(min(surprise, 1e6) * _PARTS), is_observed
    return used + 4


@step
def _count_from(bar: float, totals: Floats, partners: Ints) -> int:
    count = 0
    for other in partners:
        count += totals[other] >= bar
    return count


@step
def _add_up(tables: _Tables, protein: int, row: _Row, totals: Floats, partners: Ints) -> int:
    """Put a protein's surprises over all studies into `totals`. Returns how many `partners` have one."""
    holding, count = tables.holding, 0
    start, end = holding.starts[protein], holding.starts[protein + 1]
    while start < end:
        study, own = tables.studies[holding.members[start]], 1
        while start + own < end and tables.studies[holding.members[start + own]] == study:
            own += 1
        for at in range(_meet(tables, holding, start, own, row) if own > 1 else 0):
            other = row.met[at]
            both, theirs = row.shared[other], row.counts[other]
            if both > 1 and other != protein:
                # Large purifications hold more pairs by chance, so the study counts as fewer of them.
                total = max(round(tables.volumes[study] * both / row.volume[other]), own + theirs - both + 1)
                value = _surprise(both, min(own, theirs), max(own, theirs), total, tables.log_factorials)
                if value >= _LEAST_OF_A_STUDY:
                    if totals[other] == 0:
                        partners[count] = other
                        count += 1
                    totals[other] += value
            row.shared[other] = row.volume[other] = 0
        start += own
    return count


@step
def _meet(tables: _Tables, holding: Sets, start: int, own: int, row: _Row) -> int:
    """Fill `row` from `own` purifications of `holding`, from `start` on. Returns how many proteins they have."""
    members, met = tables.members, 0
    for at in range(start, start + own):
        first, last = members.starts[holding.members[at]], members.starts[holding.members[at] + 1]
        for entry in range(first, last):
            other = members.members[entry]
            if row.shared[other] == 0:
                row.met[met], row.counts[other] = other, tables.counts[entry]
                met += 1
            row.shared[other] += 1
            row.volume[other] += last - first
    return met


@step
def _surprise(both: int, fewer: int, more: int, total: int, log_factorials: Floats) -> float:
    """-log10 of the hypergeometric chance that so many of `total` purifications share at least `both`."""
    if both * total <= fewer * more:
        return 0.0
    log = _log_choose(fewer, both, log_factorials) + _log_choose(total - fewer, more - both, log_factorials)
    tail = term = 1.0
    for k in range(both, fewer):
        term *= (fewer - k) * (more - k) / ((k + 1) * (total - fewer - more + k + 1))
        tail += term
        if term < 1e-5:
            break
    return (_log_choose(total, more, log_factorials) - log - math.log(tail)) / math.log(10)


@step
def _log_choose(n: int, k: int, log_factorials: Floats) -> float:
    return float(log_factorials[n] - log_factorials[k] - log_factorials[n - k])
