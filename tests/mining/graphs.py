"""Small random graphs, and the definitions by brute force. Nothing here comes from the miner."""

from itertools import combinations

import networkx as nx
from hypothesis import strategies as st

THETAS = st.sampled_from([0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1])


@st.composite
def graphs(draw, most=12):
    graph = nx.empty_graph(draw(st.integers(0, most)))
    weights = st.sampled_from(draw(st.sampled_from([[None, 1], [None, None, 1], [None, 0, 0.4, 0.7, 0.8, 0.9, 1]])))
    for a, b in combinations(list(graph), 2):
        if (weight := draw(weights)) is not None:
            graph.add_edge(a, b, weight=weight)
    return graph


TRIANGLE = frozenset({100, 101, 102})


def with_triangle(strategy):
    """Each graph also has a triangle that stands apart, so no method may come back with nothing."""
    return strategy.map(lambda graph: nx.compose(graph, nx.complete_graph(TRIANGLE)))


def density(graph, members):
    inner = sum(graph.edges[pair].get("weight", 1) for pair in combinations(members, 2) if graph.has_edge(*pair))
    return inner / (len(members) * (len(members) - 1) / 2)


def is_dense(graph, members, theta):
    return nx.is_connected(graph.subgraph(members)) and density(graph, members) >= theta - 1e-9


def is_maximal(graph, members, theta):
    return not any(is_dense(graph, {*members, other}, theta) for other in set(graph) - set(members))


def coverage(groups):
    return len(set().union(*groups))


def best_coverage(groups, k):
    return max(map(coverage, combinations(groups, min(k, len(groups)))))


def of_cliques(*groups, weight=1):
    graph = nx.Graph()
    for group in groups:
        graph.add_edges_from(combinations(group, 2), weight=weight)
    return graph
