import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mdsmine
from benchmarks.common import network_file
from benchmarks.paper import PUBLISHED
from benchmarks.paper import THETAS as PAPER_THETAS
from mdsmine.inputs.networks import from_networkx
from mdsmine.mining import branching
from mdsmine.mining.arrays import Sets
from mdsmine.mining.coverage import select_by_coverage, sieve
from mdsmine.mining.overlap import drop_nested, drop_similar
from mdsmine.mining.partition import partition
from mdsmine.workers.threads import threads
from mdsmine_loaders.options import ReadOptions
from tests.mining.graphs import (
    THETAS,
    TRIANGLE,
    best_coverage,
    coverage,
    density,
    graphs,
    is_dense,
    is_maximal,
    with_triangle,
)
from tests.support import yardstick
from tests.support.definitions import grown_as_published
from tests.support.files import members_of, sets
from tests.support.planted import planted, recovered

GO_ON = np.zeros(1, np.bool_)
GROUPS = st.lists(st.frozensets(st.integers(0, 19), min_size=1, max_size=12), min_size=1, max_size=10, unique=True)


def arrays(graph):
    return from_networkx(graph, ReadOptions()).whole()


@settings(max_examples=200)
@given(
    with_triangle(graphs()), THETAS, st.sampled_from([2, 4, 1000]), st.sampled_from([{}, {"keep_all": True}, {"k": 2}])
)
def test_every_complex_is_dense_and_maximal(graph, theta, size, selection):
    found = mdsmine.mine(graph, theta=theta, partition_size=size, **selection)
    assert TRIANGLE in members_of(found) if "keep_all" in selection else found
    for each in found:
        assert is_dense(graph, each.members, theta)
        assert is_maximal(graph, each.members, theta)
        assert each.density == pytest.approx(density(graph, each.members))
        assert each.size >= 3
    assert len(members_of(found)) == len(found) <= selection.get("k", math.inf)
    assert selection or coverage(members_of(found)) >= 3 * len(found)


@settings(max_examples=200)
@given(
    with_triangle(graphs()),
    THETAS,
    st.sampled_from([0.05, 0.3, 1]),
    st.sampled_from([0, 5, 10_000]),
    st.integers(1, 6),
    st.booleans(),
)
def test_every_set_from_branching_is_dense_and_maximal(graph, theta, fraction, budget, k, keep_all):
    found = mdsmine.mine(graph, theta=theta, branching=fraction, budget=budget, k=k, keep_all=keep_all)
    assert TRIANGLE in members_of(found) if keep_all else found
    assert all(is_dense(graph, each.members, theta) and is_maximal(graph, each.members, theta) for each in found)
    assert keep_all or len(found) <= k


def test_backtracking_finds_what_the_leftmost_branch_misses():
    # Both triangles hang on 0, which is barred once it has been a seed.
    graph = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (0, 4), (3, 4)])
    for fraction, leaves in [(1, 1), (0.1, 2)]:
        found, steps, cut = branching.search(arrays(graph), 1.0, fraction, 5, 3, 100, GO_ON)
        assert (found.sizes >= 3).sum() == leaves
        assert (steps > 0) == (fraction < 1)
        assert cut is False


def test_the_budget_ends_the_search_repeatably_and_says_so(caplog):
    graph = nx.gnp_random_graph(60, 0.5, seed=1)
    first, second = (mdsmine.mine(graph, theta=0.8, branching=0.1, budget=50, workers=count) for count in (1, 3))
    assert first == second
    assert "budget of 50 steps" in caplog.text
    assert branching.search(arrays(graph), 0.8, 0.1, 10, 3, 50, GO_ON)[1] <= 50
    caplog.clear()
    mdsmine.mine(nx.complete_graph(4), theta=0.8, branching=0.1)
    assert not caplog.text


@settings(max_examples=300)
@given(GROUPS, st.integers(1, 4), st.sampled_from([0.01, 0.1, 0.3]))
def test_sieve_and_greedy_keep_their_bounds(groups, k, epsilon):
    best = best_coverage(groups, k)
    sieved, (greedy, _) = sieve(Sets.of(groups), 20, k, epsilon, GO_ON), select_by_coverage(Sets.of(groups), 20, k=k)
    assert max(len(sieved), len(greedy)) <= k
    assert coverage(groups[at] for at in sieved) >= (0.5 - epsilon) * best
    assert coverage(groups[at] for at in greedy) >= (1 - 1 / math.e) * best


@given(GROUPS, st.sampled_from([0, 3, 4.5]))
def test_cov_k_is_plain_greedy_until_the_average_would_fall_below_gamma(groups, gamma):
    expected, covered = [], set()
    while gain := len((best := max(groups, key=lambda group: len(group - covered))) - covered):
        if (len(covered) + gain) / (len(expected) + 1) < gamma:
            break
        expected.append(groups.index(best))
        covered |= best
    assert select_by_coverage(Sets.of(groups), 20, gamma=gamma)[0].tolist() == expected


@settings(max_examples=200)
@given(GROUPS, st.data())
def test_overlap_filters_agree_with_comparing_all_pairs(groups, draws):
    near = (group ^ {draws.draw(st.integers(0, 19))} for group in groups)
    groups = [group for group in dict.fromkeys([*groups, *near]) if group]
    similar, nested = [], []
    for group in groups:
        if all(5 * len(group & other) ** 2 <= 4 * len(group) * len(other) for other in similar):
            similar.append(group)
    for group in sorted(groups, key=lambda each: (len(each), sum(each)), reverse=True):
        if not any(len(other) >= len(group) and 5 * len(group & other) >= 4 * len(group) for other in nested):
            nested.append(group)
    assert [groups[at] for at in drop_similar(Sets.of(groups), np.arange(len(groups)), 20, 0.8, GO_ON)] == similar
    assert sets(*drop_nested(Sets.of(groups), np.array(list(map(sum, groups))), 20, 0.8, GO_ON).lists()) == set(nested)


def test_parts_keep_cliques_together_under_the_size_limit():
    graph = nx.relabel_nodes(nx.ring_of_cliques(6, 10), "{:02}".format)
    with threads(1) as workers:
        parts = partition(arrays(graph), 10, workers)
    assert np.bincount(parts).tolist() == [10] * 6
    assert sum(parts[int(a)] != parts[int(b)] for a, b in graph.edges) < graph.number_of_edges() / 4


def test_a_density_of_exactly_theta_counts():
    graph = nx.complete_graph(7)
    nx.set_edge_attributes(graph, 0.8, "weight")
    assert members_of(mdsmine.mine(graph, theta=0.8)) == sets(range(7))
    assert mdsmine.mine(graph, theta=0.80001) == []


@pytest.mark.parametrize("theta", [0.9, 0.8, 0.7, 0.5])
def test_as_published_is_the_papers_growth_rule(theta):
    # In 64ths, sums of weights are exact, so both sides see the same ties.
    graph = nx.Graph((a, b, {"weight": round(64 * weight) / 64}) for a, b, weight in planted(300, 1200).rows)
    expected = grown_as_published(graph, theta)
    assert len(expected) > 10
    assert members_of(mdsmine.mine(graph, theta=theta, as_published=True)) == expected


@pytest.mark.parametrize(("theta", "size"), [(0.6, 1000), (0.7, 1000), (0.7, 100)])
def test_planted_complexes_are_found(theta, size):
    found = members_of(mdsmine.mine(planted().graph(), theta=theta, partition_size=size))
    assert recovered([each for each in planted().complexes if len(each) >= 5], found) > 0.9


@pytest.mark.parametrize("name", ["gavin", "collins", "krogan_core", "krogan_extended"])
def test_as_published_is_within_four_percent_of_the_paper(data, name):
    network = mdsmine.read(network_file(name))
    for theta, expected in zip(PAPER_THETAS, PUBLISHED[name, "MDS"], strict=True):
        found = mdsmine.mine(network, theta=theta, as_published=True)
        assert (len(found), coverage(members_of(found))) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize(
    ("name", "theta", "least"), [("collins", 0.6, 1.62), ("gavin", 0.4, 1.60), ("biogrid", 0.8, 1.20)]
)
def test_composite_score(data, name, theta, least):
    network = mdsmine.read(network_file(name))
    assert yardstick.score(network, ["mips", "sgd"], mdsmine.mine(network, theta=theta))["composite"] >= least
