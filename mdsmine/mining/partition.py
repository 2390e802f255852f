"""Cut a network into cohesive parts."""

import numpy as np

from mdsmine.mining.arrays import Graph, Sets, starts_of
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import by_degree, weighted_degrees
from mdsmine.model.arrays import Flags, Floats, Ints, Longs
from mdsmine.workers.threads import Workers, call


def partition(graph: Graph, size: int, workers: Workers) -> Ints:
    """Each protein's part, numbered from 0. All parts but the last hold `size` proteins.

    A part starts at the free protein of highest weighted degree, and takes next the
    free protein with the largest share of its weight already inside.
    """
    if graph.order <= size:
        return np.zeros(graph.order, np.int32)
    degrees = weighted_degrees(graph)
    return call(workers, _grow_parts, graph, degrees, by_degree(degrees), size, workers.stop)


def members_of(parts: Ints | Longs) -> list[Ints]:
    """The sorted proteins of each part that has any."""
    sizes = np.unique(parts, return_counts=True)[1]
    grouped = Sets(starts_of(sizes), np.argsort(parts, kind="stable").astype(np.int32))
    return [part.members for part in grouped.split(1)]


@kernel
def _grow_parts(graph: Graph, degrees: Floats, seeds: Ints, size: int, stop: Flags) -> Ints:
    order = len(degrees)
    parts = np.full(order, -1, np.int32)
    # A max-heap of the part's free neighbours by share; `slot` is 1 + a protein's place in it.
    heap, shares, slot = np.empty(order, np.int32), np.empty(order, np.float64), np.zeros(order, np.int32)
    waiting = next_seed = 0
    for placed in range(order):
        if placed % size == 0:
            if stop[0]:
                break
            for i in range(waiting):
                slot[heap[i]] = 0
            waiting = 0
        if waiting:
            protein = heap[0]
            waiting -= 1
            _sink(heap, shares, slot, waiting)
        else:
            while parts[seeds[next_seed]] >= 0:
                next_seed += 1
            protein = seeds[next_seed]
        parts[protein], slot[protein] = placed // size, -1

        for edge in range(graph.starts[protein], graph.starts[protein + 1]):
            other = graph.neighbours[edge]
            at = slot[other] - 1
            if at < -1 or graph.weights[edge] == 0:
                continue
            share = graph.weights[edge] / degrees[other]
            if at < 0:
                at = waiting
                waiting += 1
            else:
                share += shares[at]
            while at and shares[(at - 1) >> 1] < share:
                above = (at - 1) >> 1
                heap[at], shares[at], slot[heap[above]] = heap[above], shares[above], at + 1
                at = above
            heap[at], shares[at], slot[other] = other, share, at + 1
    return parts


@step
def _sink(heap: Ints, shares: Floats, slot: Ints, size: int) -> None:
    """Fill the heap's empty top, with the item that lies just past its `size`."""
    protein, share, at = heap[size], shares[size], 0
    while 2 * at + 1 < size:
        below = 2 * at + 1
        if below + 1 < size and shares[below + 1] > shares[below]:
            below += 1
        if shares[below] <= share:
            break
        heap[at], shares[at], slot[heap[below]] = heap[below], shares[below], at + 1
        at = below
    heap[at], shares[at], slot[protein] = protein, share, at + 1
