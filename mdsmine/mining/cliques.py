"""Cliques that the data leave no doubt about."""

import numpy as np

from mdsmine.mining.arrays import Graph, Sets, append_sorted
from mdsmine.mining.compiling import kernel
from mdsmine.model.arrays import Flags

# A clique whose weakest interaction is below this share of its strongest may be several complexes.
_EVEN = 0.25


@kernel
def secluded_cliques(graph: Graph) -> tuple[Sets, Flags]:
    """The cliques of three or more in which most members have no partner outside, and those members.

    A clique counts only if its weights are fairly even.
    """
    starts, neighbours, weights = graph
    order = len(starts) - 1
    secluded, seen_by = np.zeros(order, np.bool_), np.full(order, -1, np.int64)
    ends, found, total = np.zeros(order + 1, np.int64), np.empty(1024, np.int32), 0
    members = np.empty(order, np.int32)
    for protein in range(order):
        degree = starts[protein + 1] - starts[protein]
        members[0], seen_by[protein], size, alike = protein, protein, 1, 1
        for edge in range(starts[protein], starts[protein + 1]):
            other = neighbours[edge]
            other_degree = starts[other + 1] - starts[other]
            # Each secluded member finds the same clique, so only the first of them reports it.
            if (other_degree, other) < (degree, protein) or weights[edge] == 0:
                break
            members[size], seen_by[other] = other, protein
            size += 1
            alike += other_degree == degree
        if size <= max(degree, 2) or 2 * alike <= size:
            continue
        links, weakest, strongest = 0, np.inf, 0.0
        for i in range(size):
            for edge in range(starts[members[i]], starts[members[i] + 1]):
                if seen_by[neighbours[edge]] == protein:
                    links, weakest, strongest = links + 1, min(weakest, weights[edge]), max(strongest, weights[edge])
        if links == size * degree and weakest >= _EVEN * strongest:
            for i in range(size):
                secluded[members[i]] |= starts[members[i] + 1] - starts[members[i]] == degree
            found = append_sorted(found, ends[total], members, size)
            ends[total + 1] = ends[total] + size
            total += 1
    return Sets(ends[: total + 1], found[: ends[total]]), secluded
