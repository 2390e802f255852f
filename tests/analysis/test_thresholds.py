"""The bounds and orders that the reference states for the analysis, from both sides."""

import math
from contextlib import nullcontext
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest

import mdsmine
from mdsmine.analysis import evaluation
from mdsmine.analysis.hits import hits, shifts
from mdsmine.analysis.lookup import best_rank_of, lookup_of
from mdsmine.analysis.statistics import enriched
from mdsmine.analysis.status import labels_of
from mdsmine.analysis.subunits import subunits
from mdsmine.model.complex import best_first
from mdsmine.model.known import KnownSet
from mdsmine_loaders.gene_values import GeneValues
from tests.analysis.test_parts import gmt
from tests.analysis.test_status import MANY, label
from tests.mining.graphs import of_cliques
from tests.support.files import lines


def strangers(count):
    return [f"new{at}" for at in range(count)]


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
    members = [*MANY[:known], *strangers(newcomers)]
    assert label(members, one=MANY[: known + lacking])[0] == status


@pytest.mark.parametrize(("newcomers", "name"), [(4, "one"), (5, None)])
def test_a_name_needs_more_than_half_of_the_members(newcomers, name):
    assert label(MANY[: 5 + newcomers], one=MANY[:5]) == ("extends", name)


@pytest.mark.parametrize(
    ("first", "second", "lacking", "newcomers", "status"),
    [
        # It holds at least half of each.
        (6, 4, 4, 0, "joins"),
        (6, 4, 5, 0, "extends"),
        # They make up more than half of it.
        (3, 3, 0, 5, "joins"),
        (3, 3, 0, 6, "extends"),
        # Together they fit a tenth better than the larger one does.
        (49, 5, 0, 20, "joins"),
        (51, 5, 0, 20, "extends"),
        # The second adds two members at least.
        (4, 2, 0, 0, "joins"),
        (3, 1, 0, 0, "extends"),
    ],
)
def test_the_bounds_of_a_fusion(first, second, lacking, newcomers, status):
    members = [*MANY[: first + second], *strangers(newcomers)]
    assert label(members, one=MANY[:first], two=MANY[first : first + second + lacking])[0] == status


@pytest.mark.parametrize(
    ("other", "status"), [("DEFXYZ", "joins"), ("CDEFXYZ", "extends"), ("DEFXY", "extends"), ("EFXY", "joins")]
)
def test_each_half_of_a_fusion_has_half_of_its_members_to_itself(other, status):
    assert label([*{*"ABCDEF", *other}, *strangers(3)], one="ABCDEF", other=other)[0] == status


@pytest.mark.parametrize(("halves", "name"), [(3, "a + b + c"), (5, "a + b + c + 2 more")])
def test_a_fusion_is_named_after_three_of_its_parts(halves, name):
    parts = {each: MANY[4 * at : 4 * at + 4] for at, each in enumerate("abcde"[:halves])}
    assert label(MANY[: 4 * halves], **parts) == ("joins", name)


@pytest.mark.parametrize(
    ("source", "name", "common", "size", "is_one"),
    [
        # It lists most of the same members, and is at most three times as large.
        ("other", "loop", 11, 30, True),
        ("other", "loop", 10, 30, False),
        ("other", "loop", 21, 63, True),
        ("other", "loop", 21, 64, False),
        # Within a source it has the same name, or an overlap score of 0.7.
        ("same", "Ring, variant 2", 21, 31, True),
        ("same", "loop", 21, 30, True),
        ("same", "loop", 21, 31, False),
    ],
)
def test_the_bounds_of_another_entry_for_one_complex(source, name, common, size, is_one):
    other = [*MANY[:common], "X", *MANY[100 : 99 + size - common]]
    known = [KnownSet("same", "ring", None, 21, MANY[:21]), KnownSet(source, name, None, size, other)]
    [found] = labels_of([[*MANY[:21], "X", *strangers(10)]], known)
    assert [(each["name"], each["also"]) for _, each in found.resembled] == [("ring", ["X"] * is_one)]


@pytest.mark.parametrize(
    ("newcomers", "tie", "proposed"), [("VWXYZ", 0.6, "VWXYZ"), ("VWXYZ", 0.59, ""), ("WXYZ", 0.59, "WXYZ")]
)
def test_where_under_half_are_known_a_subunit_needs_three_quarters_of_their_tie(write, newcomers, tie, proposed):
    graph = nx.compose(of_cliques("ABCD" + newcomers, weight=tie), of_cliques("ABCD", weight=0.8))
    rows = mdsmine.mine(graph, theta=0.5).annotate(gmt(write, ring="ABCD")).subunits()
    assert [(row["protein"], row["tie"]) for row in rows] == [(each, tie) for each in proposed]


@pytest.mark.parametrize(("tie", "proposed"), [(0.8, [("A", "two", ["one"])]), (0.79, [])])
def test_a_member_of_one_half_of_a_fusion_must_be_tied_to_the_other_like_its_own(write, tie, proposed):
    graph = nx.compose(of_cliques("ABCDWXYZ", weight=0.4), of_cliques("ABCD", "WXYZ", weight=0.8))
    graph.add_edges_from(product("A", "WXYZ"), weight=tie)
    rows = mdsmine.mine(graph, theta=0.5).annotate(gmt(write, one="ABCD", two="WXYZ")).subunits()
    assert [(row["protein"], row["known"], row["also_in"]) for row in rows] == proposed


@pytest.mark.parametrize(("closer", "known"), [("ABCD", "one"), ("KLMN", "two")])
def test_a_newcomer_to_a_fusion_goes_to_the_half_that_it_is_tied_to_most(write, closer, known):
    graph = nx.compose(of_cliques("ABCDKLMNX", weight=0.4), of_cliques("ABCD", "KLMN"))
    graph.add_edges_from(product("X", closer[:3]), weight=0.8)
    graph.remove_edge("X", closer[3])
    [row] = mdsmine.mine(graph, theta=0.5).annotate(gmt(write, one="ABCD", two="KLMN")).subunits()
    assert (row["protein"], row["known"], row["tie"], row["partners"]) == ("X", known, 0.6, 3)


@pytest.mark.parametrize(("size", "also_in"), [(200, ["place"]), (201, [])])
def test_a_set_of_more_than_two_hundred_is_no_other_home_of_a_subunit(write, size, also_in):
    named = mdsmine.mine(of_cliques("ABCDX", MANY[:9])).annotate(gmt(write, ring="ABCD", place=["X", *MANY[1:size]]))
    assert [row["also_in"] for row in named.subunits() if row["protein"] == "X"] == [also_in]


@pytest.mark.parametrize(("tiers", "order"), [(["high", "medium"], "XY"), (["low", "medium"], "YX")])
def test_subunits_go_by_tier_first(write, tiers, order):
    graph = nx.compose(of_cliques("ABCDEX", weight=0.9), of_cliques("KLMNY"))
    result = mdsmine.mine(graph, theta=0.5).annotate(gmt(write, one="ABCDE", two="KLMN"))._result()
    complexes = [replace(each, tier=tier) for each, tier in zip(result.complexes, tiers, strict=True)]
    assert "".join(row["protein"] for row in subunits(replace(result, complexes=complexes))) == order


def test_subunits_go_by_role_then_by_having_no_place_yet_and_then_by_their_tie(write):
    hosts = {name: [f"{name}{at}" for at in range(6)] for name in ("loose", "placed", "strong", "weak")}
    graph = nx.compose(of_cliques(*hosts.values()), nx.ring_of_cliques(30, 5))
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


@pytest.mark.parametrize(("complexes", "listed"), [(17, 1), (16, 0)])
def test_hits_and_matches_need_a_false_discovery_rate_of_one_in_twenty(write, complexes, listed):
    """Two proteins that share one of 17 complexes of five have a rate of 0.048, and among 16, of 0.051."""
    found = mdsmine.mine(of_cliques(*(MANY[5 * at : 5 * at + 5] for at in range(complexes))))
    assert len(found.hits(MANY[:2])["complexes"]) == listed
    assert sum(len(each.matches) for each in found.annotate(gmt(write, pair=MANY[:2]))) == listed


@pytest.mark.parametrize(
    "genes", [MANY[:2], {each: at for at, each in enumerate(MANY[1:20])}], ids=["a list", "values"]
)
def test_a_false_discovery_rate_at_the_limit_is_listed(genes):
    found = mdsmine.mine(of_cliques(MANY[:5], MANY[5:20]))
    best = min(row["fdr"] for row in found.hits(genes, max_fdr=1)["complexes"])
    assert found.hits(genes, max_fdr=best)["complexes"]
    assert not found.hits(genes, max_fdr=0.999 * best)["complexes"]


def test_a_list_colours_each_complex_by_the_share_of_its_members_that_are_listed():
    result = mdsmine.mine(of_cliques("ABCDE", "WXYZ"), theta=1)._result()
    _, [overlay] = hits(result, lookup_of(result.network), list("ABW"), None, 1)
    assert overlay.complexes == {1: 0.4, 2: 0.25}
    assert overlay.summary == "share of members in your list"


@pytest.mark.parametrize(("listed", "background"), [(99, 100), (101, 101)])
def test_the_background_of_a_source_has_at_least_a_hundred_proteins(listed, background):
    [match] = enriched([MANY[:3]], [MANY[:3], MANY[3:listed]], set(MANY), 0.05)
    assert match.p_value == pytest.approx(1 / math.comb(background, 3))


@pytest.mark.parametrize(("score", "best"), [(0.4, "ring"), (0.39, "line 113")])
def test_a_curated_match_leads_if_it_fits_half_as_well(score, best):
    numbered = {"name": "line 113", "source": "a", "p_value": 1e-9, "score": 0.8, "size": 5}
    curated = {"name": "ring", "source": "b", "p_value": 1e-3, "score": score, "size": 5}
    assert best_first([curated, numbered])[0]["name"] == best


@pytest.mark.parametrize(
    ("size", "measured", "is_coloured", "is_tested"), [(8, 3, True, True), (4, 2, False, False), (3, 2, True, False)]
)
def test_a_complex_is_tested_from_three_values_and_coloured_also_if_most_members_have_one(
    size, measured, is_coloured, is_tested
):
    result = mdsmine.mine(of_cliques(MANY[:size], "XY"))._result()
    table = GeneValues("change", [*((each, 1) for each in MANY[:measured]), ("X", 0)], 0)
    found, [overlay] = shifts(result, lookup_of(result.network), [table], 1)
    assert len(found["complexes"]) == is_tested
    assert len(overlay.complexes) == is_coloured


@pytest.mark.parametrize(("shared", "is_refused"), [(5, False), (4, True)])
def test_a_catalogue_and_a_second_network_must_share_a_twentieth_of_the_proteins(write, shared, is_refused):
    ours, theirs = MANY[:100], [*MANY[:shared], *strangers(100 - shared)]
    found, other = (mdsmine.mine(nx.path_graph(each)) for each in (ours, theirs))
    for call in (
        lambda: found.annotate(gmt(write, theirs=theirs)),
        lambda: found.compare(other),
        lambda: mdsmine.combine({"ours": nx.path_graph(ours), "theirs": nx.path_graph(theirs)}),
    ):
        with pytest.raises(mdsmine.Error, match=r"(?i)only 4 ") if is_refused else nullcontext():
            call()


@pytest.mark.parametrize(("confidence", "shown"), [(0.61, 2), (0.59, 1)])
def test_a_complex_counts_a_third_less_for_its_attachment(confidence, shown):
    result = mdsmine.mine(of_cliques("ABCDX", "UVWX"), theta=1)._result()
    larger, smaller = result.complexes
    complexes = [replace(larger, confidence=0.9, core=frozenset("ABCD")), replace(smaller, confidence=confidence)]
    assert best_rank_of(replace(result, complexes=complexes), result.proteins["X"]) == shown


@pytest.mark.parametrize(
    ("size", "present", "counts"),
    [(3, 3, True), (3, 2, False), (8, 4, True), (9, 4, False), (100, 100, True), (101, 101, False)],
)
def test_a_reference_complex_counts_if_half_of_it_and_three_to_a_hundred_members_remain(size, present, counts):
    assert evaluation.restrict([frozenset(MANY[:size])], set(MANY[:present])) == [frozenset(MANY[:present])] * counts


@pytest.mark.parametrize(
    ("shared", "score", "counts"),
    [
        (26, "frac", True),
        (25, "frac", False),
        (21, "mmr", True),
        (20, "mmr", False),
        (81, "near_copies", True),
        (80, "near_copies", False),
    ],
)
def test_the_overlaps_from_which_the_scores_count(shared, score, counts):
    whole, part = frozenset(MANY[:100]), frozenset(MANY[:shared])
    assert bool(evaluation.scores_of([whole], [part, whole] if score == "near_copies" else [part])[score]) == counts
