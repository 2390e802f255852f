"""Greedy growth of dense sets: the leftmost branch of the paper's search, and its extension step."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Ints, Sets, append_sorted, wide
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.dense_set import SIZE, DenseSet, add, best_candidate, clear, empty_set
from mdsmine.mining.graphs import by_degree, weighted_degrees


def grow(graph: Graph, theta: float, stop: Flags) -> Sets:
    """One dense set of two or more from each seed that no earlier set covers.

    Seeds come by falling weighted degree, and a protein once used as a seed joins no
    later set, so a set may fall short of maximal.
    """
    degrees = weighted_degrees(graph)
    return _grow(graph, empty_set(graph.order), degrees, by_degree(degrees), theta, stop)


def grow_from(graph: Graph, seed: int, theta: float, stop: Flags) -> Sets:
    """Dense sets that hold `seed`: one from each of its partners that no earlier set covers."""
    degrees = weighted_degrees(graph)
    row = slice(graph.starts[seed], graph.starts[seed + 1])
    partners = graph.neighbours[row][graph.weights[row] >= theta]
    covered: set[int] = set()
    found = []
    for partner in partners[by_degree(degrees[partners])].tolist():
        if partner not in covered and not stop[0]:
            found.append(extend(graph, degrees, Sets.of([(seed, partner)]), theta, stop))
            covered.update(found[-1].members.tolist())
    return Sets.join(found)


def extend(graph: Graph, degrees: Floats, sets: Sets, theta: float, stop: Flags) -> Sets:
    """Grow each of `sets` until no single protein can join it."""
    return _extend(graph, empty_set(graph.order), degrees, sets, theta, stop)


@step
def _fill(graph: Graph, dense: DenseSet, degrees: Floats, barred: Flags, theta: float, stop: Flags) -> None:
    while not stop[0]:
        protein = best_candidate(graph, dense, degrees, barred, theta)
        if protein < 0:
            break
        add(graph, dense, protein)


@kernel
def _grow(graph: Graph, dense: DenseSet, degrees: Floats, seeds: Ints, theta: float, stop: Flags) -> Sets:
    covered, used = np.zeros(len(seeds), np.bool_), np.zeros(len(seeds), np.bool_)
    starts, members, total = np.zeros(len(seeds) + 1, np.int64), np.empty(1024, np.int32), 0
    for seed in seeds:
        if covered[seed] or stop[0]:
            continue
        used[seed] = True
        add(graph, dense, wide(seed))
        _fill(graph, dense, degrees, used, theta, stop)
        size = dense.counts[SIZE]
        if size > 1:
            for i in range(size):
                covered[dense.members[i]] = True
            members = append_sorted(members, starts[total], dense.members, size)
            starts[total + 1] = starts[total] + size
            total += 1
        clear(dense)
    return Sets(starts[: total + 1], members[: starts[total]])


@kernel
def _extend(graph: Graph, dense: DenseSet, degrees: Floats, sets: Sets, theta: float, stop: Flags) -> Sets:
    nobody = np.zeros(len(degrees), np.bool_)
    starts, members = np.zeros(len(sets.starts), np.int64), np.empty(1024, np.int32)
    for index in range(len(sets.starts) - 1):
        if not stop[0]:
            for i in range(sets.starts[index], sets.starts[index + 1]):
                add(graph, dense, wide(sets.members[i]))
            _fill(graph, dense, degrees, nobody, theta, stop)
        members = append_sorted(members, starts[index], dense.members, dense.counts[SIZE])
        starts[index + 1] = starts[index] + dense.counts[SIZE]
        clear(dense)
    return Sets(starts, members[: starts[-1]])
