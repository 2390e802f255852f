"""Complexes of two, the roles of members, and the repeats of the paper's method."""

from itertools import combinations, permutations, product
from statistics import mean

import networkx as nx
import pytest

import mdsmine
from benchmarks import fit, pairs
from benchmarks.scoring import network, together
from mdsmine.mining import dimers
from tests.support.files import members_of, sets
from tests.support.planted import planted


def test_pairs_are_added_and_leave_the_larger_complexes_as_they_are():
    graph = planted().graph()
    graph.add_weighted_edges_from([("KU70", "KU80", 1), ("KU70", "P1", 0.2), ("KU80", "P2", 0.3)])
    usual, found = mdsmine.mine(graph), mdsmine.mine(graph, min_size=2)
    assert [(each.members, each.confidence, len(each.variants)) for each in found if each.size > 2] == [
        (each.members, each.confidence, len(each.variants)) for each in usual
    ]
    assert [each.rank for each in found] == list(range(1, len(found) + 1))
    assert [each.confidence for each in found] == sorted((each.confidence for each in found), reverse=True)
    [pair] = found.select(protein="KU70")
    assert (pair.members, pair.core, pair.tier) == ({"KU70", "KU80"}, {"KU70", "KU80"}, "high")
    assert "complexes of two proteins" in found.cite()["text"]
    with pytest.raises(mdsmine.Error, match="KU70 likely forms a pair with KU80"):
        usual.show("KU70")


@pytest.mark.parametrize(("weight", "is_pair"), [(0.75, True), (0.95, False)])
def test_a_pair_has_no_close_runner_up(weight, is_pair):
    graph = nx.Graph([("A", "B", {"weight": 1}), ("B", "C", {"weight": weight}), ("X", "Y", {"weight": 1})])
    assert (frozenset("AB") in members_of(mdsmine.mine(graph, min_size=2))) == is_pair


def test_no_pair_is_cut_out_of_an_even_clique():
    assert members_of(mdsmine.mine(nx.complete_graph("ABC"), min_size=2)) == sets("ABC")


@pytest.mark.slow
def test_pairs_are_mostly_known_dimers(all_data):
    yeast = [pairs.figures(name, mdsmine.mine(network(name), min_size=2)) for name in pairs.YEAST]
    assert mean(each.dimers_found.value for each in yeast) >= 0.45
    assert mean(together([each.exact_if_high, each.exact_if_medium]).value for each in yeast) >= 0.72
    assert mean(each.together.value for each in yeast) >= 0.95
    assert mean(each.exact_if_high.value for each in yeast) > mean(each.exact_if_medium.value for each in yeast)
    human = mdsmine.mine(network(pairs.HUMAN), min_size=2)
    assert pairs.figures(pairs.HUMAN, human).together.value >= 0.85
    assert members_of(human) >= sets(["XRCC5", "XRCC6"], ["SUPT16H", "SSRP1"], ["SAE1", "UBA2"])
    assert fit.fitted_for_pairs() == pytest.approx(dimers.WEIGHTS, abs=0.02)


def test_a_prey_of_every_bait_is_core_although_preys_are_never_tested_against_each_other():
    baits, preys = [f"B{at}" for at in range(6)], [f"P{at}" for at in range(5)]
    graph = nx.Graph([*combinations(baits, 2), *product(baits, preys), *product(baits[:4], ["SOME"])])
    found = max(mdsmine.mine(graph).with_variants(), key=lambda each: each.size)
    assert found.members - found.core == {"SOME"}


def test_of_two_equal_sets_the_denser_is_kept():
    for weak, strong in permutations("XY"):
        graph = nx.complete_graph("ABCD")
        nx.set_edge_attributes(graph, 1, "weight")
        graph.add_weighted_edges_from([*product("ABCD", weak, [0.95]), *product("ABCD", strong, [1])])
        # With these, both are seeds before any other protein is, and the weaker one first.
        graph.add_weighted_edges_from(
            (each, f"{each}{at}", 0.5) for each in "XY" for at in range(9 + 2 * (each == weak))
        )
        assert members_of(mdsmine.mine(graph, theta=0.94, keep_all=True)) == sets(f"ABCD{strong}")
        assert members_of(mdsmine.mine(graph, theta=0.94, as_published=True)) == sets("ABCDX", "ABCDY")


def test_the_main_command_lists_no_set_twice(all_data):
    found = mdsmine.mine(mdsmine.read(all_data / "formats" / "biogrid.tab"), theta=0.8)
    assert len(found) > 50
    for one, other in permutations(found, 2):
        assert other.size < one.size or 5 * len(one.members & other.members) < 4 * one.size
