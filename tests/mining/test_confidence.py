import math
import random
from itertools import combinations
from statistics import mean

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mdsmine
from mdsmine.mining import confidence, cosines, support
from mdsmine.mining.arrays import Sets
from mdsmine.mining.decoys import no_pairs, shuffled
from mdsmine.mining.graphs import from_pairs, to_pairs
from mdsmine.mining.overlap import heads_of
from mdsmine.model.tiers import TIERS, is_like_chance
from mdsmine.workers.threads import threads
from tests.mining.graphs import graphs, with_triangle
from tests.mining.test_mds import GO_ON, GROUPS, arrays
from tests.support import definitions
from tests.support.files import ROOT, members_of, sets
from tests.support.planted import planted, recovered


@settings(max_examples=150)
@given(graphs(most=10).filter(lambda graph: len(graph) > 2), st.data())
def test_the_measures_follow_their_definitions(graph, draws):
    graph.remove_edges_from([(a, b) for a, b, weight in graph.edges(data="weight") if not weight])
    matrix = nx.to_numpy_array(graph, nodelist=range(len(graph)))
    groups = draws.draw(st.lists(st.sets(st.sampled_from(list(graph)), min_size=2).map(sorted), min_size=1, max_size=4))
    with threads(1) as workers:
        measured = confidence.measured(arrays(graph), Sets.of(groups), workers)
    for members, values, is_connected in zip(groups, measured.values, measured.is_connected, strict=True):
        ties, size, inside = matrix[members].sum(axis=0), len(members), graph.subgraph(members)
        strength = max(ties[members].mean(), 0.001)
        loyalty = mean(ties[each] / (size - 1) / (matrix[each].max() or 1) for each in members)
        rivalry = min(np.delete(ties, members).max(initial=0) / size / (strength / (size - 1)), 3)
        cycle, cohesion = int(len(inside.edges) >= size), ties[members].sum() / (matrix[members].sum() or 1)
        assert list(values) == pytest.approx([math.log(strength), loyalty, rivalry, cycle, cohesion, math.log(size)])
        assert is_connected == nx.is_connected(inside)


@settings(max_examples=200)
@given(GROUPS, st.data())
def test_families_agree_with_comparing_all_pairs(groups, draws):
    values = sorted(
        draws.draw(st.lists(st.floats(0.14, 0.4), min_size=len(groups), max_size=len(groups))), reverse=True
    )
    apart = draws.draw(st.lists(st.booleans(), min_size=len(groups), max_size=len(groups)))
    expected, heads = [], []
    for at, (group, value) in enumerate(zip(groups, values, strict=True)):
        closest = max(heads, key=lambda head: definitions.overlap(group, groups[head]), default=at)
        covered = len(group & set().union(*(groups[head] for head in heads))) / len(group)
        joins = covered and (
            definitions.overlap(group, groups[closest]) > 0.3 + 1e-9 or value * (1 - covered**2 / 2) < 0.14
        )
        joins = joins or (not apart[at] and any(group <= groups[head] for head in heads))
        expected.append(closest if joins else at)
        heads += [at] * (not joins)
    assert heads_of(Sets.of(groups), np.array(values), np.array(apart), 20, 0.14, GO_ON).tolist() == expected


@pytest.mark.parametrize(
    "options", [{}, {"theta": 0.6}, {"theta": 0.6, "as_published": True}, {"theta": 0.6, "branching": 0.5}], ids=str
)
@given(graph=with_triangle(graphs()))
def test_every_method_gives_a_tier_a_core_and_decoys(graph, options):
    found = mdsmine.mine(graph, **options)
    assert found
    for each in found.with_variants():
        assert each.tier == next(tier for tier, least in TIERS.items() if least <= each.confidence <= 1)
        assert set() < each.core <= each.members
    assert list(found.decoys) == ["high", "medium", "low"]


def test_each_complex_comes_once_and_keep_all_lists_its_variants_too():
    graph = planted().graph()
    found, everything = mdsmine.mine(graph), mdsmine.mine(graph, keep_all=True)
    assert all(definitions.overlap(a.members, b.members) <= 0.3 + 1e-9 for a, b in combinations(found, 2))
    assert members_of(everything) == members_of(found.with_variants())
    assert len(everything) > len(found) + 20
    assert not any(each.variants for each in everything)
    for each in found:
        for number, variant in enumerate(each.variants, 1):
            relation = (
                "subset"
                if variant.members < each.members
                else "superset"
                if variant.members > each.members
                else "overlap"
            )
            assert (variant.rank, variant.number, variant.relation) == (each.rank, number, relation)
            assert variant.members & each.members
            assert variant.confidence <= each.confidence


def test_a_member_with_half_the_links_is_an_attachment():
    graph = nx.complete_graph("ABCDEFGH")
    graph.add_edges_from(("X", member) for member in "ABCDE")
    [whole] = mdsmine.mine(graph, theta=0.9)
    assert (whole.members - whole.core, whole.tier) == ({"X"}, "high")
    assert "A, B, C, D, E, F, G, H (X)" in repr(mdsmine.mine(graph, theta=0.9))


def test_the_unit_of_the_weights_makes_no_difference():
    graph = planted().graph()
    scaled = nx.Graph((a, b, {"weight": weight / 64}) for a, b, weight in planted().rows)
    assert [(each.members, each.confidence) for each in mdsmine.mine(scaled)] == [
        (each.members, each.confidence) for each in mdsmine.mine(graph)
    ]


def test_planted_complexes_are_in_the_high_tier_and_noise_is_not(caplog):
    found = mdsmine.mine(planted().graph())
    high = [each.members for each in found if each.tier == "high"]
    assert recovered([each for each in planted().complexes if len(each) >= 5], high) > 0.9
    assert recovered(high, planted().complexes, above=0.25) > 0.98
    assert found.decoys["high"] == 0
    assert found.decoys["medium"] < len(high) / 10
    assert caplog.text == ""


@pytest.mark.parametrize("options", [{}, {"theta": 0.6}], ids=str)
def test_a_rewired_network_is_said_to_be_like_chance(caplog, options):
    graph = nx.double_edge_swap(nx.Graph(row[:2] for row in planted().rows), 30_000, 10**6, seed=1)
    assert "high" not in {each.tier for each in mdsmine.mine(graph, **options)}
    assert "no more structure than chance" in caplog.text


@pytest.mark.parametrize(
    ("real", "decoys", "alike"),
    [
        ((30, 50, 800), (0, 2, 750), False),
        ((1, 3, 100), (0, 1, 95), True),
        ((2, 0, 0), (0, 1, 1), False),
        ((0, 2, 5), (0, 0, 3), True),
    ],
)
def test_what_counts_as_alike(real, decoys, alike):
    assert is_like_chance(dict(zip(TIERS, real, strict=True)), dict(zip(TIERS, decoys, strict=True))) == alike


@given(graphs())
def test_a_shuffle_keeps_every_degree_and_all_the_weights(graph):
    before = arrays(graph)
    after = shuffled(before, GO_ON)
    assert (after.starts.tolist(), sorted(after.weights)) == (before.starts.tolist(), sorted(before.weights))


def test_a_shuffle_moves_nearly_every_pair_and_is_repeatable():
    before = arrays(planted().graph())
    pairs = [
        set(zip(*to_pairs(each)[:2], strict=True))
        for each in (before, shuffled(before, GO_ON), shuffled(before, GO_ON))
    ]
    assert len(pairs[0]) == len(pairs[1]) > 30 * len(pairs[0] & pairs[1])
    assert pairs[1] == pairs[2]


def test_a_shuffle_is_the_same_with_a_hash_table_and_with_bits(monkeypatch):
    graph, copies = arrays(planted().graph()), []
    assert no_pairs(graph.order, len(graph.weights)).is_bits
    assert not no_pairs(10**6, len(graph.weights)).is_bits
    pairs = len(graph.weights) // 2
    # The last table has numbers of 32 bits, and is so crowded that many of its buckets overflow.
    for empty in (no_pairs(graph.order, pairs), no_pairs(10**6, pairs), no_pairs(2**16 - 1, pairs * 2 // 5)):
        monkeypatch.setattr("mdsmine.mining.decoys.no_pairs", lambda *_, empty=empty: empty)
        copies.append([each.tolist() for each in shuffled(graph, GO_ON)])
    assert empty.table[::8].any()
    assert copies[0] == copies[1] == copies[2]


def test_support_is_the_same_in_blocks_and_for_some_proteins_alone(monkeypatch):
    graph = arrays(planted().graph())
    wanted = np.arange(0, graph.order, 7, dtype=np.int32)
    with threads(2) as workers:
        whole = list(zip(*to_pairs(support.supported(graph, workers)), strict=True))
        for name in ("_EDGES_A_BLOCK", "_LEAST_EDGES_A_CALL"):
            monkeypatch.setattr(cosines, name, 100)
        monkeypatch.setattr(cosines, "_LEAST_EDGES_A_ROW", 0)
        some = list(zip(*to_pairs(support.supported(graph, workers, wanted=wanted)), strict=True))
    assert 100 < len(some) < len(whole)
    assert some == [(a, b, value) for a, b, value in whole if a in wanted or b in wanted]


@pytest.mark.parametrize("seed", range(3))
def test_a_cosine_is_given_up_only_below_its_least(seed):
    chance, order = np.random.default_rng(seed), 400
    likely = chance.random(order)
    matrix = np.triu((chance.random((order, order)) < np.outer(likely, likely)) * chance.random((order, order)), 1)
    graph = from_pairs(order, *matrix.nonzero(), matrix[matrix.nonzero()])
    matrix += matrix.T
    rows = matrix + np.diag(matrix.max(axis=1))
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-9)
    true, least = (rows @ rows.T)[matrix > 0], np.triu(chance.uniform(0, 1.1, matrix.shape))
    least = (least + least.T)[matrix > 0].astype(np.float32)
    with threads(2) as workers:
        found = cosines.cosines_of(graph, workers, least=least)
    is_given_up = found == 0
    assert found[~is_given_up] == pytest.approx(true[~is_given_up])
    assert (true < least)[is_given_up].all()
    assert (least[is_given_up] < 1).sum() > 1000


def test_a_shuffle_is_that_of_earlier_releases():
    first, second, _ = to_pairs(shuffled(arrays(nx.path_graph(8)), GO_ON))
    assert np.c_[first, second].tolist() == [[0, 6], [1, 2], [1, 3], [2, 5], [3, 4], [4, 5], [6, 7]]


def test_two_groups_among_weak_links_are_two_complexes(caplog):
    found = mdsmine.mine(mdsmine.read(ROOT / "tests" / "fixtures" / "faults" / "two_groups_weak_links.tsv"))
    assert members_of(found) == sets(*([f"KW{at + start}" for at in range(4)] for start in (1, 5)))


@pytest.mark.parametrize("scored", [1, 0.3, 0.1], ids="{:.0%} of pairs".format)
@pytest.mark.parametrize(
    "background",
    [
        lambda _: 0.05,
        lambda r: r.uniform(0, 0.4),
        lambda r: min(1, r.expovariate(12)),
        lambda r: min(1, abs(r.gauss(0.3, 0.1))),
    ],
    ids=["flat", "uniform", "exponential", "normal"],
)
def test_planted_complexes_are_found_when_most_pairs_have_a_score(background, scored, caplog):
    chance = random.Random(1)
    groups = [frozenset(range(20 * at, 20 * at + 4 + at % 8)) for at in range(12)]
    graph = nx.Graph(
        (a, b, {"weight": background(chance)}) for a, b in combinations(range(300), 2) if chance.random() < scored
    )
    graph.add_edges_from(
        (a, b, {"weight": chance.uniform(0.65, 1)}) for each in groups for a, b in combinations(each, 2)
    )
    found = mdsmine.mine(graph)
    assert recovered(groups, [each.members for each in found[:12]], above=0.74) == 1
    # The strongest three of a large complex can pass for a part of it. And among thousands of triangles of noise, one
    # can be high by chance, as one of the decoys can.
    noise = [each for each in found if each.tier == "high" and all(len(each.members & group) < 3 for group in groups)]
    assert [each.size for each in noise] in ([], [3])
    assert max(each.size for each in found) < 20
    assert found.decoys["high"] <= 1
    assert not caplog.text
