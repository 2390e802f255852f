"""How alike the partners of two interacting proteins are. On a large network this is most of the miner's work."""

from itertools import pairwise

import numpy as np

from mdsmine.mining.arrays import Graph
from mdsmine.mining.compiling import kernel, prefetch, step
from mdsmine.mining.graphs import strongest_weights
from mdsmine.model.arrays import Flags, Floats, Longs, Singles
from mdsmine.workers.threads import Workers

_LEAST_EDGES_A_CALL = 25_000
# A block of rows should fit into the cache. But each row is set up anew for each block, which must be worth its while.
_EDGES_A_BLOCK, _LEAST_EDGES_A_ROW = 500_000, 40
# After each stretch of a row, we look whether the rest can still lift the cosine far enough.
_STRETCH = 64
_BANDS = 32
_AHEAD, _WEIGHTS_A_CACHE_LINE = 6, 8


def cosines_of(
    graph: Graph, workers: Workers, is_complete: Flags | None = None, least: Singles | None = None
) -> Floats:
    """For each edge, the cosine between the weighted closed neighbourhoods of its two proteins.

    A protein's weight to itself is that of its strongest interaction. A cosine that is below its edge's `least` may
    be given as 0.
    """
    own = strongest_weights(graph)
    lengths = _lengths(graph, own)
    if is_complete is not None:
        lengths[~is_complete] = np.inf
    if least is None:
        least = np.zeros(len(graph.weights), np.float32)
    blocks = _cuts(graph, max(_EDGES_A_BLOCK, _LEAST_EDGES_A_ROW * graph.order))[1:]
    shared = [workers.share(value) for value in (graph, own, lengths, least, blocks)]
    cuts = _cuts(graph, max(_LEAST_EDGES_A_CALL, len(graph.weights) // 32))
    calls = ((*shared, int(low), int(high), workers.stop) for low, high in pairwise(cuts))
    cosines = np.concatenate([np.zeros(0), *workers.map(_half_cosines, calls)])
    _mirror(graph, cosines, graph.starts.copy())
    return cosines


def _cuts(graph: Graph, edges: int) -> Longs:
    """The bounds of runs of proteins that have about so many edges each."""
    return np.unique([0, *np.searchsorted(graph.starts, range(0, len(graph.weights), edges)), graph.order])


@kernel
def _lengths(graph: Graph, own: Floats) -> Floats:
    lengths = np.zeros(len(own))
    for protein in range(len(own)):
        squares = own[protein] ** 2
        for edge in range(graph.starts[protein], graph.starts[protein + 1]):
            squares += graph.weights[edge] ** 2
        lengths[protein] = np.sqrt(squares)
    return lengths


@kernel
def _half_cosines(
    graph: Graph, own: Floats, lengths: Floats, least: Singles, blocks: Longs, low: int, high: int, stop: Flags
) -> Floats:
    """The rows `low` to `high`. Only the end with more partners computes an edge: it walks the shorter row.

    The rows that are walked are taken block by block, so that they stay in the processor's cache.
    """
    starts, neighbours, weights = graph
    cosines, row, cursors = np.zeros(starts[high] - starts[low]), np.zeros(len(own)), starts[low:high].copy()
    tails = _tails(graph, low, high)
    for block_end in blocks:
        for a in range(low, high):
            if stop[0]:
                break
            for edge in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
                row[np.uint32(neighbours[edge])] = weights[edge]
            for edge in range(cursors[a - low], starts[a + 1]):
                b, weight = neighbours[edge], weights[edge]
                if b >= block_end:
                    break
                cursors[a - low] += 1
                _ask_for_row(graph, neighbours[min(edge + _AHEAD, len(neighbours) - 1)], starts[a + 1] - starts[a])
                if least[edge] > 1 or weight * weight == 0:
                    continue
                if (starts[b + 1] - starts[b], b) < (starts[a + 1] - starts[a], a):
                    both, squares = lengths[a] * lengths[b], lengths[b] ** 2 - own[b] ** 2
                    product = weight * (own[a] + own[b])
                    product = _walk(graph, b, squares, row, tails, a - low, product, least[edge] * both)
                    cosines[edge - starts[low]] = product / both
            for edge in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
                row[np.uint32(neighbours[edge])] = 0.0
    return cosines


@kernel
def _tails(graph: Graph, low: int, high: int) -> Floats:
    """The proteins are cut into bands. For each long row and band, the sum of the squared weights from that band on."""
    tails, order = np.zeros((high - low, _BANDS)), len(graph.starts) - 1
    for a in range(low, high):
        if graph.starts[a + 1] - graph.starts[a] <= _STRETCH:
            continue
        for edge in range(graph.starts[a], graph.starts[a + 1]):
            tails[a - low, _band(graph.neighbours[edge], order)] += graph.weights[edge] ** 2
        for band in range(_BANDS - 1, 0, -1):
            tails[a - low, band - 1] += tails[a - low, band]
    return tails


@step
def _ask_for_row(graph: Graph, protein: int, longest: int) -> None:
    """Its first stretch, if it is short enough to be walked. The processor sees the rest coming by itself."""
    start, end = graph.starts[protein], graph.starts[protein + 1]
    if end - start <= longest:
        for edge in range(start, min(end, start + _STRETCH), _WEIGHTS_A_CACHE_LINE):
            prefetch(graph.neighbours, edge)
            prefetch(graph.weights, edge)


@step
def _band(protein: int, order: int) -> int:
    return protein * _BANDS // order


@step
def _walk(
    graph: Graph, b: int, squares: float, row: Floats, tails: Floats, at: int, product: float, least: float
) -> float:
    """Add b's weights times `row` to `product`, or give 0 as soon as that cannot reach `least`.

    `squares` is the sum of b's squared weights, and `tails[at]` has those of `row`. What is left of two rows can add
    no more than the product of its two lengths.
    """
    starts, neighbours, weights = graph
    for start in range(starts[b], starts[b + 1], _STRETCH):
        lacking = least - product
        if start > starts[b] and lacking > 0 and squares * tails[at, _band(neighbours[start], len(row))] < lacking**2:
            return 0.0
        for edge in range(np.uint64(start), np.uint64(min(start + _STRETCH, starts[b + 1]))):
            product += weights[edge] * row[np.uint32(neighbours[edge])]
            squares -= weights[edge] * weights[edge]
    return product


@kernel
def _mirror(graph: Graph, values: Floats, cursors: Longs) -> None:
    """Give both ends of each edge the value that one of them computed."""
    for a in range(len(cursors) - 1):
        # Rows are sorted, so the lower neighbours of a have moved its cursor past themselves.
        for edge in range(cursors[a], graph.starts[a + 1]):
            back = cursors[graph.neighbours[edge]]
            values[edge] = values[back] = values[edge] + values[back]
            cursors[graph.neighbours[edge]] += 1
