"""The paper's backtracking search, pruned by density and by diversity."""

import numpy as np

from mdsmine.mining.arrays import Graph, Sets, append_sorted, reserve, starts_of, wide
from mdsmine.mining.compiling import kernel, step
from mdsmine.mining.graphs import by_degree, weighted_degrees
from mdsmine.mining.growth import SIZE, DenseSet, add, best_candidate, empty_set, remove_last
from mdsmine.model.arrays import Flags, Floats, Ints


def search(
    graph: Graph, theta: float, fraction: float, k: int, min_size: int, budget: int, stop: Flags
) -> tuple[Sets, int, bool]:
    """The leaves of each seed's search tree, the steps taken, and whether the budget cut any tree.

    The leftmost branch is always followed. Any other branch is a step against the budget, and
    is entered only if it may reach the gain that SIEVE asks for at v = `fraction` x `k` x m.
    A seed may spend its share of the steps that are left, so late seeds are not starved.
    """
    degrees = weighted_degrees(graph)
    allowed = budget if fraction < 1 else -1  # A fraction of 1 means that only the leftmost branch is followed.
    sizes, members, steps, cut = _search(
        graph,
        empty_set(graph.order),
        degrees,
        by_degree(degrees),
        theta,
        fraction,
        k,
        min_size,
        allowed,
        stop,
    )
    return Sets(starts_of(sizes.astype(np.int64)), members), steps, cut


@step
def _needed_gain(fraction: float, k: int, largest: int, picked: int, coverage: int) -> float:
    """The new proteins that a set must cover to be worth keeping. In the paper, that is (v/2 - cov(D)) / (k - |D|)."""
    if picked >= k:
        return np.inf
    return max(1.0, (fraction * k * largest / 2 - coverage) / (k - picked))


@step
def _unmarked(dense: DenseSet, marked: Flags) -> int:
    count = 0
    for i in range(dense.counts[SIZE]):
        count += not marked[dense.members[i]]
    return count


@step
def _mark(dense: DenseSet, marked: Flags) -> int:
    """Mark the members, and count those that were not marked yet."""
    count = _unmarked(dense, marked)
    for i in range(dense.counts[SIZE]):
        marked[dense.members[i]] = True
    return count


@kernel
def _search(
    graph: Graph,
    dense: DenseSet,
    degrees: Floats,
    seeds: Ints,
    theta: float,
    fraction: float,
    k: int,
    min_size: int,
    budget: int,
    stop: Flags,
) -> tuple[Ints, Ints, int, bool]:
    order = len(seeds)
    covered, in_solution = np.zeros(order, np.bool_), np.zeros(order, np.bool_)
    # Once a protein's branch has been searched, the later branches may not use it. So no set is built twice.
    barred, done, depth_of = np.zeros(order, np.bool_), np.empty(order, np.int32), np.empty(order, np.int64)
    sizes, members = np.empty(1024, np.int32), np.empty(1024, np.int32)
    leaves = used = steps = largest = picked = coverage = waiting = wide(0)
    open_seeds, cut = order, False

    for seed in seeds:
        if covered[seed]:
            continue
        limit = steps + (budget - steps + open_seeds - 1) // open_seeds
        barred[seed] = True
        add(graph, dense, wide(seed))
        leftmost = fresh = True
        while dense.counts[SIZE] and not stop[0]:
            size = dense.counts[SIZE]
            protein = best_candidate(graph, dense, degrees, barred, theta) if leftmost or budget >= 0 else -1
            needed = _needed_gain(fraction, k, max(largest, size), picked, coverage)
            if protein >= 0 and not leftmost:
                bound = _unmarked(dense, in_solution) + (not in_solution[protein]) + largest - size - 1
                if max(bound, _unmarked(dense, in_solution)) < needed:
                    if (
                        bound + in_solution[protein] >= needed
                    ):  # The set cannot reach the gain unless a protein joins that is not covered yet.
                        barred[protein], done[waiting], depth_of[waiting] = True, protein, size
                        waiting += 1
                        continue
                    protein, fresh = -1, False
                elif steps >= limit:
                    protein, cut = -1, True
                else:
                    steps += 1
            if protein >= 0:
                add(graph, dense, protein)
                fresh = True
                continue

            if fresh:
                largest = max(largest, size)
                if leftmost:
                    open_seeds -= _mark(dense, covered)
                if size >= min_size and _unmarked(dense, in_solution) >= needed:
                    picked += 1
                    coverage += _mark(dense, in_solution)
                if size > 1:
                    members = append_sorted(members, used, dense.members, size)
                    sizes = reserve(sizes, leaves + 1)
                    sizes[leaves] = size
                    leaves += 1
                    used += size
            leftmost = fresh = False
            while waiting and depth_of[waiting - 1] >= size:
                waiting -= 1
                barred[done[waiting]] = False
            protein = remove_last(graph, dense)
            if size > 1:
                barred[protein], done[waiting], depth_of[waiting] = True, protein, size - 1
                waiting += 1
        if stop[0]:
            break
    return sizes[:leaves], members[:used], steps, cut
