"""Ma et al.'s diversified maximal dense subgraphs, in the paper's three forms. See docs/reference/methods.md."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from mdsmine.mining import branching, growth
from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.coverage import select_by_coverage, sieve
from mdsmine.mining.graphs import Pairs, from_pairs, induced, weighted_degrees
from mdsmine.mining.measures import Found, measure, member_weights, sums
from mdsmine.mining.options import BUDGET, EPSILON, MineOptions
from mdsmine.mining.overlap import distinct, drop_nested
from mdsmine.model.arrays import Flags, Ints
from mdsmine.workers.threads import Workers, batch_size, call

MERGE_SHARE = 0.8


class Partition(NamedTuple):
    proteins: Ints  # sorted
    edges: Pairs | Graph  # the pairs among them, by their places in `proteins`; or the whole network


class Search(NamedTuple):
    """What a branching search spent."""

    k: int
    steps: int
    budget_reached: bool


def cut_up(graph: Graph, partitions: list[Ints], workers: Workers) -> Iterator[Partition]:
    """The partitions of a network that is already here. Each worker cuts out its own."""
    shared = workers.share(graph)
    return (Partition(proteins, shared) for proteins in partitions)


def grow_partitions(partitions: Iterable[Partition], theta: float, workers: Workers) -> Sets:
    """Grow dense sets within each partition. A partition is started while the next is still on its way."""
    calls = ((partition.proteins, partition.edges, theta, workers.stop) for partition in partitions)
    return Sets.join(workers.map(_grow_partition, calls))


def _grow_partition(proteins: Ints, edges: Pairs | Graph, theta: float, stop: Flags) -> Sets:
    graph = from_pairs(len(proteins), *edges) if isinstance(edges, Pairs) else induced(edges, proteins)
    grown = growth.grow(graph, theta, stop)
    return Sets(grown.starts, proteins[grown.members])


def extended(graph: Graph, sets: Sets, theta: float, workers: Workers) -> Sets:
    """The distinct results of extending each set until no protein of `graph` can join."""
    shared = workers.share(graph), workers.share(weighted_degrees(graph))
    calls = ((*shared, batch, theta, workers.stop) for batch in sets.split(batch_size(sets.total)))
    return distinct(Sets.join(workers.map(growth.extend, calls)))


def merge_and_diversify(graph: Graph, sets: Sets, options: MineOptions, workers: Workers) -> Found:
    """Drop small and nested sets, then apply cov/k or top-k if the options ask for one."""
    sets = sets.take(np.flatnonzero(sets.sizes >= options.min_size))
    share = 1.0 if options.as_published else MERGE_SHARE
    inner, _ = call(workers, member_weights, workers.share(graph), sets, workers.stop)
    merged = call(workers, drop_nested, sets, sums(sets, inner).round(9), graph.order, share, workers.stop)
    found = measure(graph, merged, None, workers)
    if options.keep_all or (options.gamma is None and options.k is None):
        return found
    # Ranked as picked, so that the best few are different complexes and not variants of one.
    picks, gains = select_by_coverage(found.sets, graph.order, gamma=options.gamma or 0, k=options.k)
    return found.take(picks)._replace(scores=gains.astype(np.float64))


def find_published(graph: Graph, theta: float, options: MineOptions, workers: Workers) -> Found:
    """Growth alone, on the whole network."""
    return merge_and_diversify(graph, call(workers, growth.grow, graph, theta, workers.stop), options, workers)


def find_branching(graph: Graph, theta: float, options: MineOptions, workers: Workers) -> tuple[Found, Search]:
    """Backtrack, extend each leaf so that it is maximal, and pass the stream through SIEVE."""
    k = options.k
    if k is None:
        k = max(1, int((call(workers, growth.grow, graph, theta, workers.stop).sizes >= options.min_size).sum()))
    budget = BUDGET if options.budget is None else options.budget
    arguments = graph, theta, options.branching, k, options.min_size, budget, workers.stop
    leaves, steps, cut = call(workers, branching.search, *arguments)
    stream, search = extended(graph, leaves, theta, workers), Search(k, int(steps), bool(cut))
    if options.keep_all:
        return merge_and_diversify(graph, stream, options, workers), search
    stream = stream.take(np.flatnonzero(stream.sizes >= options.min_size))
    picks = call(workers, sieve, stream, graph.order, k, options.epsilon or EPSILON, workers.stop)
    return measure(graph, stream.take(picks), None, workers), search
