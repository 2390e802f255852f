"""The bounds of the statuses and of `compare`, each from both sides, and the order of `subunits`."""

from itertools import combinations

import networkx as nx
import pytest

import mdsmine
from tests.analysis.test_status import MANY, label
from tests.support.files import lines


def cliques(*groups, weight=1):
    graph = nx.Graph()
    for group in groups:
        graph.add_edges_from(combinations(group, 2), weight=weight)
    return graph


def outcome_of(member, first, second):
    [row] = [row for row in first.compare(second) if row["first_rank"] and member in row["members"]]
    return row["outcome"]


@pytest.mark.parametrize(
    ("known", "newcomers", "lacking", "status"),
    [
        # An overlap score of 0.8.
        (80, 20, 0, "known"),
        (79, 21, 0, "extends"),
        (80, 0, 20, "known"),
        (79, 0, 21, "part"),
        # It adds at least as many as it lacks.
        (10, 5, 5, "extends"),
        (10, 4, 5, "part"),
        # It holds more than half of the known complex.
        (11, 20, 10, "extends"),
        (10, 20, 10, "new"),
        # The known members are a quarter of it, or half if there are only two.
        (5, 15, 0, "extends"),
        (5, 16, 0, "new"),
        (2, 2, 0, "extends"),
        (2, 3, 0, "new"),
        # A part is more than half listed, or half with at least three.
        (3, 3, 20, "part"),
        (3, 4, 20, "new"),
        (2, 1, 20, "part"),
        (2, 2, 20, "new"),
        # A set of more than 200 is no complex.
        (5, 0, 195, "part"),
        (5, 0, 196, "new"),
    ],
)
def test_the_bounds_of_each_status(known, newcomers, lacking, status):
    members = [*MANY[:known], *(f"new{at}" for at in range(newcomers))]
    assert label(members, one=MANY[: known + lacking])[0] == status


@pytest.mark.parametrize(("newcomers", "name"), [(4, "one"), (5, None)])
def test_a_name_needs_more_than_half_of_the_members(newcomers, name):
    assert label(MANY[: 5 + newcomers], one=MANY[:5]) == ("extends", name)


@pytest.mark.parametrize(("weight", "outcome"), [(0.5, "kept"), (0.49, "lost")])
def test_an_interaction_below_half_the_usual_weight_counts_as_none(weight, outcome):
    others = [MANY[at : at + 5] for at in range(0, 100, 5)]
    weakened = nx.compose(cliques(*others), cliques("ABCDE", weight=weight))
    assert outcome_of("A", mdsmine.mine(cliques("ABCDE", *others)), mdsmine.mine(weakened)) == outcome


@pytest.mark.parametrize(("recurring", "outcome"), [(66, "lost"), (65, "not_measured")])
def test_a_complex_is_lost_only_if_noise_would_do_so_with_a_chance_of_one_in_twenty(recurring, outcome):
    """Of 103 interactions, 66 recur. All three of a trio then go with a chance of 0.046, but if 65 recur, of 0.0502."""
    couples = [MANY[at : at + 2] for at in range(0, 200, 2)]
    apart = [*"ABC", *MANY[2 * recurring : 200]]
    second = cliques("WXYZ", *couples[:recurring], *([each, f"partner of {each}"] for each in apart))
    assert outcome_of("A", mdsmine.mine(cliques("ABC", *couples)), mdsmine.mine(second)) == outcome


@pytest.mark.parametrize(
    ("size", "staying", "outcome"),
    [(11, 10, "kept"), (10, 9, "changed"), (11, 3, "changed"), (12, 3, "lost")],
)
def test_two_runs_differ_from_a_tenth_of_the_members_and_correspond_above_an_overlap_of_a_quarter(
    size, staying, outcome
):
    graph = nx.compose(cliques(MANY[:size], weight=0.6), cliques(MANY[:staying]))
    assert outcome_of("p0", mdsmine.mine(graph, theta=0.5), mdsmine.mine(graph, theta=1)) == outcome


def test_subunits_go_by_role_then_by_having_no_place_yet_and_then_by_their_tie(write):
    hosts = {name: [f"{name}{at}" for at in range(6)] for name in ("loose", "placed", "strong", "weak")}
    graph = nx.compose(cliques(*hosts.values()), nx.ring_of_cliques(30, 5))
    for name, partners, weight in (("loose", 4, 1), ("placed", 6, 1), ("strong", 6, 0.95), ("weak", 6, 0.9)):
        graph.add_edges_from(((name, member) for member in hosts[name][:partners]), weight=weight)
    nx.set_edge_attributes(graph, {edge: 1 for edge, said in graph.edges.items() if not said}, "weight")
    catalogue = [[f"{name} host", "", *members] for name, members in hosts.items()] + [
        ["other", "", "placed", "Q", "R"]
    ]
    rows = mdsmine.mine(nx.relabel_nodes(graph, str)).annotate(write(lines(catalogue), "known.gmt")).subunits()
    assert len({row["tier"] for row in rows}) == 1
    assert [(row["protein"], row["role"]) for row in rows] == [
        ("strong", "core"),
        ("weak", "core"),
        ("placed", "core"),
        ("loose", "attachment"),
    ]
