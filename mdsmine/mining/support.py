"""Support: how far two proteins' other partners bear out their interaction."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints, Longs
from mdsmine.mining.background import background_of
from mdsmine.mining.compiling import kernel
from mdsmine.mining.graphs import strongest_weights, typical, with_weights
from mdsmine.mining.strength import Evidence, own_weights, strengths_of
from mdsmine.workers.interface import Workers

# Less support than this counts as none. That keeps a bait with thousands of preys from being walked for each of them.
LEAST_SUPPORT = 0.04
# Where most proteins have nothing but weak noise, a real weight is many times the typical one. It counts as this many.
_MOST_UNITS = 1.5
# With evidence, the typical protein can be a famous one. A protein's strongest interaction counts as at least this many
# units, so that a complex which only one screen has seen does not vanish beside those.
_FEWEST_UNITS = 0.5
_LEAST_EDGES_A_CALL = 25_000
# A block of rows should fit into the cache. But each row is set up anew for each block, which must be worth its while.
_EDGES_A_BLOCK, _LEAST_EDGES_A_ROW = 500_000, 40


class Sample(NamedTuple):
    """The interactions of some `proteins` from all over a network."""

    graph: Graph
    evidence: Evidence | None
    proteins: Ints


def supported(
    graph: Graph,
    workers: Workers,
    is_complete: Flags | None = None,
    evidence: Evidence | None = None,
    sample: Sample | None = None,
    wanted: Ints | None = None,
) -> Graph:
    """`graph` with each weight w replaced by (w / unit)^1.5 x cosine^1.25. With `evidence`, w is the strength.

    The unit is the typical weight, or more between two proteins whose strongest weights are far above that.

    In a piece of a network, `is_complete` marks the proteins that have all their interactions here. The support of any
    other protein cannot be known, and is left out. The typical weight is that of the `sample`, or else of the piece.
    With `wanted`, only the interactions of those proteins are worked out.
    """
    # The background is judged by the weights: a pair that was seen once is no noise for lying among famous ones.
    floor = background_of(own_weights(graph, evidence))
    graph = strengths_of(graph, evidence, floor)
    own = strongest_weights(graph)
    if sample is not None:
        unit = typical(strongest_weights(strengths_of(sample.graph, sample.evidence, floor))[sample.proteins])
    else:
        unit = typical(own if is_complete is None else own[is_complete])
    support = cosines_of(graph, workers, is_complete, wanted)
    _weigh(graph, support, own, unit, 0.0 if evidence is None else _FEWEST_UNITS)
    return with_weights(graph, support)


def cosines_of(graph: Graph, workers: Workers, is_complete: Flags | None = None, wanted: Ints | None = None) -> Floats:
    """For each edge, the cosine between the weighted closed neighbourhoods of its two proteins.

    A protein's weight to itself is that of its strongest interaction.
    """
    own = strongest_weights(graph)
    lengths = _lengths(graph, own)
    if is_complete is not None:
        lengths[~is_complete] = np.inf
    blocks = _cuts(graph, max(_EDGES_A_BLOCK, _LEAST_EDGES_A_ROW * graph.order))[1:]
    is_wanted = np.ones(graph.order, np.bool_) if wanted is None else np.isin(np.arange(graph.order), wanted)
    shared = [workers.share(value) for value in (graph, own, lengths, is_wanted, blocks)]
    cuts = _cuts(graph, max(_LEAST_EDGES_A_CALL, len(graph.weights) // 32))
    calls = ((*shared, int(low), int(high), workers.stop) for low, high in pairwise(cuts))
    cosines = np.concatenate([np.zeros(0), *workers.map(_half_cosines, calls)])
    _mirror(graph, cosines, graph.starts.copy())
    return cosines


def _cuts(graph: Graph, edges: int) -> Longs:
    """The bounds of runs of proteins that have about so many edges each."""
    return np.unique([0, *np.searchsorted(graph.starts, range(0, len(graph.weights), edges)), graph.order])


@kernel
def _weigh(graph: Graph, values: Floats, own: Floats, unit: float, fewest: float) -> None:
    """Turn the cosines in `values` into support."""
    for a in range(len(own)):
        for edge in range(graph.starts[a], graph.starts[a + 1]):
            weight, cosine = graph.weights[edge], values[edge]
            if cosine > 0:
                local = np.sqrt(own[a] * own[graph.neighbours[edge]])
                share = max(weight / max(unit, local / _MOST_UNITS), fewest * weight / local)
                value = share * np.sqrt(share) * cosine * np.sqrt(np.sqrt(cosine))
                values[edge] = value * (value >= LEAST_SUPPORT)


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
    graph: Graph, own: Floats, lengths: Floats, is_wanted: Flags, blocks: Longs, low: int, high: int, stop: Flags
) -> Floats:
    """The rows `low` to `high`. Only the end with more partners computes an edge: it walks the shorter row.

    The rows that are walked are taken block by block, so that they stay in the processor's cache.
    """
    starts, neighbours, weights = graph
    cosines, row, cursors = np.zeros(starts[high] - starts[low]), np.zeros(len(own)), starts[low:high].copy()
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
                is_shorter = (starts[b + 1] - starts[b], b) < (starts[a + 1] - starts[a], a)
                if is_shorter and weight * weight > 0 and (is_wanted[a] or is_wanted[b]):
                    product = weight * (own[a] + own[b])
                    for other in range(np.uint64(starts[b]), np.uint64(starts[b + 1])):
                        product += weights[other] * row[np.uint32(neighbours[other])]
                    cosines[edge - starts[low]] = product / (lengths[a] * lengths[b])
            for edge in range(np.uint64(starts[a]), np.uint64(starts[a + 1])):
                row[np.uint32(neighbours[edge])] = 0.0
    return cosines


@kernel
def _mirror(graph: Graph, values: Floats, cursors: Longs) -> None:
    """Give both ends of each edge the value that one of them computed."""
    for a in range(len(cursors) - 1):
        # Rows are sorted, so the lower neighbours of a have moved its cursor past themselves.
        for edge in range(cursors[a], graph.starts[a + 1]):
            back = cursors[graph.neighbours[edge]]
            values[edge] = values[back] = values[edge] + values[back]
            cursors[graph.neighbours[edge]] += 1
