import random
from itertools import combinations, combinations_with_replacement
from statistics import mean

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import mdsmine
from mdsmine.mining.cohesion import grow_cohesive
from mdsmine.mining.graphs import strongest_weights, to_pairs
from mdsmine.mining.peaks import LEVELS, climb
from mdsmine.mining.support import supported
from mdsmine.simulate import simulate
from mdsmine.workers.threads import threads
from tests.mining.graphs import TRIANGLE, density, graphs, with_triangle
from tests.mining.test_mds import GO_ON, arrays
from tests.support import definitions
from tests.support.files import members_of, sets
from tests.support.planted import planted


def of_cliques(groups, weight=lambda index: 1):
    graph = nx.Graph()
    for index, group in enumerate(groups):
        graph.add_edges_from((a, b, {"weight": weight(index)}) for a, b in combinations(group, 2))
    return graph


@pytest.mark.parametrize("weight", [lambda _: 1, lambda index: 0.1 + index / 10, lambda _: random.uniform(0.3, 1)])
@pytest.mark.parametrize("sizes", [[3] * 10, [6] * 10, range(3, 43, 4)])
def test_ten_separate_cliques_give_exactly_those(sizes, weight):
    random.seed(1)
    groups = [range(100 * index, 100 * index + size) for index, size in enumerate(sizes)]
    assert members_of(mdsmine.mine(of_cliques(groups, weight))) == sets(*groups)


@pytest.mark.parametrize(("a", "b"), list(combinations_with_replacement([3, 4, 5, 8, 30], 2)))
def test_two_cliques_that_share_a_protein_give_both(a, b):
    groups = range(a), range(a - 1, a + b - 1)
    assert members_of(mdsmine.mine(of_cliques(groups))) == sets(*groups)


def test_planted_complexes_are_found_among_noise():
    network = simulate(2000, 12_000)
    found = members_of(mdsmine.mine(nx.Graph(zip(network.first.tolist(), network.second.tolist(), strict=True))))
    large = [set(members) for members in network.complexes if len(members) >= 5]
    assert mean(any(len(one & other) ** 2 > 0.6 * len(one) * len(other) for other in found) for one in large) > 0.95


@given(graphs(most=10))
def test_support_is_a_power_of_the_weight_times_a_power_of_the_cosine(graph):
    graph = nx.compose(graph, nx.path_graph([f"z{at:02}" for at in range(40)]))  # Too sparse to have a background.
    matrix = nx.to_numpy_array(graph, nodelist=sorted(graph, key=str))
    strongest = matrix.max(axis=1)
    closed, expected = matrix + np.diag(strongest), {}
    for a, b in zip(*np.nonzero(np.triu(matrix)), strict=True):
        cosine = closed[a] @ closed[b] / (np.linalg.norm(closed[a]) * np.linalg.norm(closed[b]))
        unit = max(np.median(strongest[strongest > 0]), np.sqrt(strongest[a] * strongest[b]) / 1.5)
        if (value := (matrix[a, b] / unit) ** 1.5 * cosine**1.25) >= 0.04:
            expected[a, b] = value
    with threads(2) as workers:
        first, second, values = to_pairs(supported(arrays(graph), workers))
    assert dict(zip(zip(first, second, strict=True), values, strict=True)) == pytest.approx(expected)


def test_a_bait_with_thousands_of_preys_supports_none_of_them():
    with threads(1) as workers:
        assert [len(supported(arrays(nx.star_graph(preys)), workers).weights) for preys in (100, 3000)] == [200, 0]


@settings(max_examples=150)
@given(graphs(most=10))
def test_no_single_move_makes_a_grown_set_more_cohesive(graph):
    support, matrix = arrays(graph), nx.to_numpy_array(graph, nodelist=range(len(graph)))
    volumes = matrix.sum(axis=0) + 0.25

    def cohesiveness(members):
        return matrix[np.ix_(members, members)].sum() / volumes[members].sum()

    seeds = np.arange(len(graph), dtype=np.int32)
    for members in grow_cohesive(support, volumes, seeds, np.full(len(graph), 10, np.int32), GO_ON).lists():
        assert cohesiveness(members) + 1e-6 >= max(cohesiveness(list({*members} ^ {other})) for other in graph)


@settings(max_examples=150)
@given(graphs(most=10))
def test_no_single_move_raises_the_potential_at_a_peak(graph):
    support, matrix = arrays(graph), nx.to_numpy_array(graph, nodelist=range(len(graph)))
    scales = strongest_weights(support)
    for seed in graph:
        peaks = climb(support, scales, np.array([seed], np.int32), np.full(len(graph), 10, np.int32), GO_ON)
        for members in peaks.lists():
            ties, size = matrix[members].sum(axis=0), len(members)
            assert any(
                all(ties[other] <= t * size + 1e-6 for other in set(graph) - set(members))
                and all(ties[member] >= t * (size - 1) - 1e-6 for member in set(members) - {seed})
                for t in np.multiply(LEVELS, scales[seed])
            )


@settings(max_examples=150)
@given(with_triangle(graphs()))
def test_results_are_connected_ranked_and_free_of_near_copies(graph):
    found = mdsmine.mine(graph)
    assert TRIANGLE in members_of(found)
    assert [each.rank for each in found] == list(range(1, len(found) + 1))
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    for each in found:
        assert nx.is_connected(graph.subgraph(each.members))
        assert each.density == pytest.approx(density(graph, each.members))
    assert all(5 * len(a.members & b.members) ** 2 <= 4 * a.size * b.size for a, b in combinations(found, 2))


def test_the_scores_on_a_simulated_weighted_network():
    scores = definitions.scores(planted().complexes, [each.members for each in mdsmine.mine(planted().graph())])
    assert scores["composite"] > 2.7
    assert scores["f"] > 0.9
    assert scores["near_copies"] == 0
