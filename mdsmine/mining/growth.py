"""Greedy growth of dense sets by the paper's rule: the leftmost branch of its search, and its extension step."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Graph, Sets, append_sorted, wide
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import by_degree, weighted_degrees
from mdsmine.model.arrays import Flags, Floats, Ints, Longs

SIZE, TOUCHED = 0, 1


class DenseSet(NamedTuple):
    """The set S, and how every protein near it is tied to it."""

    members: Ints  # in the order they joined
    inner: Floats  # inner[n]: the weight among the first n members
    inside: Flags
    weight_to: Floats  # each protein's weight to S
    links_to: Ints  # each protein's number of neighbours in S
    touched: Ints  # the proteins with a neighbour in S, in the order they gained the first
    counts: Longs  # the number of members and of touched proteins
    candidates: Ints  # scratch for `best_candidate`
    is_candidate: Flags


def empty_set(order: int) -> DenseSet:
    return DenseSet(
        members=np.empty(order, np.int32),
        inner=np.zeros(order + 1, np.float64),
        inside=np.zeros(order, np.bool_),
        weight_to=np.zeros(order, np.float64),
        links_to=np.zeros(order, np.int32),
        touched=np.empty(order + 1, np.int32),
        counts=np.zeros(2, np.int64),
        candidates=np.empty(order, np.int32),
        is_candidate=np.zeros(order, np.bool_),
    )


@step
def add(graph: Graph, dense: DenseSet, protein: int) -> None:
    size, touched = dense.counts[SIZE], dense.counts[TOUCHED]
    dense.members[size] = protein
    dense.inner[size + 1] = dense.inner[size] + dense.weight_to[protein]
    dense.inside[protein] = True
    for edge in range(graph.starts[protein], graph.starts[protein + 1]):
        other = graph.neighbours[edge]
        dense.touched[touched] = other
        touched += dense.links_to[other] == 0
        dense.links_to[other] += 1
        dense.weight_to[other] += graph.weights[edge]
    dense.counts[SIZE], dense.counts[TOUCHED] = size + 1, touched


@step
def remove_last(graph: Graph, dense: DenseSet) -> int:
    """Undo the latest `add`, and return its protein."""
    dense.counts[SIZE] -= 1
    protein: int = dense.members[dense.counts[SIZE]]
    dense.inside[protein] = False
    for edge in range(graph.starts[protein], graph.starts[protein + 1]):
        other = graph.neighbours[edge]
        dense.links_to[other] -= 1
        dense.weight_to[other] -= graph.weights[edge]
        if dense.links_to[other] == 0:
            dense.weight_to[other] = 0.0
            dense.counts[TOUCHED] -= 1
    return protein


@step
def clear(dense: DenseSet) -> None:
    for i in range(dense.counts[TOUCHED]):
        dense.weight_to[dense.touched[i]], dense.links_to[dense.touched[i]] = 0.0, 0
    for i in range(dense.counts[SIZE]):
        dense.inside[dense.members[i]] = False
    dense.counts[SIZE] = dense.counts[TOUCHED] = 0


@step
def best_candidate(graph: Graph, dense: DenseSet, degrees: Floats, barred: Flags, theta: float) -> int:
    """The neighbour of S of highest potential that keeps S dense, or -1.

    Potential is (neighbours among the candidates) + (candidates) x (neighbours in S). The
    first term is always below the number of candidates, so it only breaks ties in the second.
    """
    size = dense.counts[SIZE]
    needed = (theta - TOLERANCE) * size * (size + 1) / 2 - dense.inner[size]
    count = most_links = 0
    for i in range(dense.counts[TOUCHED]):
        protein = dense.touched[i]
        if dense.weight_to[protein] >= needed and not dense.inside[protein] and not barred[protein]:
            dense.candidates[count], dense.is_candidate[protein] = protein, True
            most_links = max(most_links, dense.links_to[protein])
            count += 1

    best, most_peers = -1, -1
    for i in range(count):
        protein = dense.candidates[i]
        start, end = graph.starts[protein], graph.starts[protein + 1]
        if dense.links_to[protein] < most_links or end - start < most_peers:
            continue
        peers = 0
        for edge in range(start, end):
            peers += dense.is_candidate[graph.neighbours[edge]]
        if peers > most_peers or (peers == most_peers and (degrees[protein], protein) > (degrees[best], best)):
            best, most_peers = protein, peers
    for i in range(count):
        dense.is_candidate[dense.candidates[i]] = False
    return best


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
