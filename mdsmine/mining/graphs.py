"""Build a graph from pairs, and cut pieces out of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph
from mdsmine.mining.compiling import kernel
from mdsmine.model.arrays import Floats, Ints, Longs


class Pairs(NamedTuple):
    first: Ints
    second: Ints
    weights: Floats

    @staticmethod
    def join(pieces: Sequence["Pairs"]) -> "Pairs":
        nothing = Pairs(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))
        return Pairs(*(np.concatenate(columns) for columns in zip(nothing, *pieces, strict=True)))


def from_pairs(order: int, first: Ints, second: Ints, weights: Floats) -> Graph:
    """The graph on `order` proteins with these pairs, in whatever order they come.

    Self-interactions are left out, and a repeated pair keeps its highest weight.
    """
    # Always the same types, or numba would compile the kernel again.
    ends = [np.require(end, np.int32, ["C", "W"]) for end in (first, second)]
    return _from_pairs(order, ends[0], ends[1], np.require(weights, np.float64, ["C", "W"]))


def to_pairs(graph: Graph) -> Pairs:
    """Each edge once, the lower end first."""
    first = graph.rows
    lower = first < graph.neighbours
    return Pairs(first[lower], graph.neighbours[lower], graph.weights[lower])


@kernel
def _from_pairs(order: int, first: Ints, second: Ints, weights: Floats) -> Graph:
    starts = np.zeros(order + 1, np.int64)
    for i in range(len(first)):
        if first[i] != second[i]:
            starts[first[i] + 1] += 1
            starts[second[i] + 1] += 1
    for protein in range(order):
        starts[protein + 1] += starts[protein]

    ends = starts.copy()
    loose, loose_weights = np.empty(starts[order], np.int32), np.empty(starts[order], np.float64)
    for i in range(len(first)):
        a, b = first[i], second[i]
        if a != b:
            loose[ends[a]], loose_weights[ends[a]] = b, weights[i]
            loose[ends[b]], loose_weights[ends[b]] = a, weights[i]
            ends[a] += 1
            ends[b] += 1

    # Transposing a symmetric matrix sorts its rows, and brings repeats together.
    ends = starts.copy()
    neighbours, kept = np.empty(starts[order], np.int32), np.empty(starts[order], np.float64)
    for protein in range(order):
        for edge in range(starts[protein], starts[protein + 1]):
            row = loose[edge]
            end = ends[row]
            if end > starts[row] and neighbours[end - 1] == protein:
                kept[end - 1] = max(kept[end - 1], loose_weights[edge])
            else:
                neighbours[end], kept[end] = protein, loose_weights[edge]
                ends[row] += 1

    used = 0
    for protein in range(order):
        start, starts[protein] = starts[protein], used
        for edge in range(start, ends[protein]):
            neighbours[used], kept[used] = neighbours[edge], kept[edge]
            used += 1
    starts[order] = used
    return Graph(starts, neighbours[:used], kept[:used])


@kernel
def induced(graph: Graph, proteins: Ints) -> Graph:
    """The graph among `proteins` (sorted), which are numbered from 0 in it."""
    place = np.zeros(len(graph.starts) - 1, np.int32)
    most = 0
    for i in range(len(proteins)):
        place[proteins[i]] = i + 1
        most += graph.starts[proteins[i] + 1] - graph.starts[proteins[i]]
    starts = np.zeros(len(proteins) + 1, np.int64)
    neighbours, weights = np.empty(most, np.int32), np.empty(most, np.float64)
    used = 0
    for i in range(len(proteins)):
        for edge in range(graph.starts[proteins[i]], graph.starts[proteins[i] + 1]):
            neighbours[used], weights[used] = place[graph.neighbours[edge]] - 1, graph.weights[edge]
            used += neighbours[used] >= 0
        starts[i + 1] = used
    return Graph(starts, neighbours[:used], weights[:used])


@kernel
def weighted_degrees(graph: Graph) -> Floats:
    degrees = np.zeros(len(graph.starts) - 1, np.float64)
    for protein in range(len(degrees)):
        for edge in range(graph.starts[protein], graph.starts[protein + 1]):
            degrees[protein] += graph.weights[edge]
    return degrees


@kernel
def strongest_weights(graph: Graph) -> Floats:
    strongest = np.zeros(len(graph.starts) - 1, np.float64)
    for protein in range(len(strongest)):
        for edge in range(graph.starts[protein], graph.starts[protein + 1]):
            strongest[protein] = max(strongest[protein], graph.weights[edge])
    return strongest


def typical(strongest: Floats) -> float:
    """The median over proteins of their strongest weight. Those that have none do not count."""
    return float(np.median(strongest[strongest > 0])) if strongest.any() else 1.0


def with_weights(graph: Graph, weights: Floats) -> Graph:
    """`graph` with new weights, and without the edges whose new weight is not above 0."""
    kept = np.flatnonzero(weights > 0)
    return Graph(np.searchsorted(kept, graph.starts), graph.neighbours[kept], weights[kept])


def by_degree(degrees: Floats) -> Ints:
    """Proteins by weighted degree, highest first, and among equals the later id first."""
    return np.argsort(degrees, kind="stable")[::-1].astype(np.int32)


def edges_between(graph: Graph, first: Ints, second: Ints) -> Longs:
    """For each pair of proteins, the place of its edge from `first` to `second` in `graph`, or -1 if it has none."""
    # The last code is above all others, so every search ends at some code.
    codes = np.append(graph.rows.astype(np.int64) * graph.order + graph.neighbours, graph.order**2)
    wanted = first.astype(np.int64) * graph.order + second
    places = codes.searchsorted(wanted)
    return np.where(codes[places] == wanted, places, -1)
