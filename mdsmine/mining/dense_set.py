"""A dense set under construction, and the paper's rule for the protein it takes next."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Flags, Floats, Graph, Ints, Longs
from mdsmine.mining.compiling import step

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
