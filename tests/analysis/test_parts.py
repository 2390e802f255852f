"""Named parts, entries for one complex, the complex that a protein is shown in, and two runs of one network."""

from itertools import combinations, product

import networkx as nx
import pytest

import mdsmine
from benchmarks import questions
from benchmarks.scoring import STRING_DETAILED
from tests.support.files import lines
from tests.support.planted import planted


def gmt(write, name="known.gmt", **entries):
    return write(lines([title.rstrip("_").replace("_", " "), "", *members] for title, members in entries.items()), name)


def two_halves():
    graph = nx.Graph()
    graph.add_edges_from([*combinations("ABCDEF", 2), *combinations("UVWXYZ", 2)], weight=1)
    graph.add_edges_from(product("ABCDEF", "UVWXYZ"), weight=0.6)
    graph.add_edges_from(((member, f"own{member}") for member in "ABCDEFUVWXYZ"), weight=0.9)
    return graph


def test_a_large_complex_has_named_parts(write):
    named = mdsmine.mine(two_halves()).annotate(gmt(write, whole="ABCDEFUVWXYZ", lid="ABCDEF", barrel="UVWXYZ"))
    assert sorted(each.known_as for each in named[0].variants if each.size == 6) == ["barrel", "lid"]
    parts = named.show(1)["parts"]
    assert {part["name"]: "".join(part["members"]) for part in parts} == {"lid": "ABCDEF", "barrel": "UVWXYZ"}
    only_whole = named.annotate(gmt(write, whole="ABCDEFUVWXYZ"))
    assert [each.known_as for each in only_whole[0].variants if each.size == 6] == ["part of whole"] * 2
    assert only_whole.show(1)["parts"] == []


def test_the_halves_of_the_proteasome_are_named(data):
    named = mdsmine.mine(mdsmine.read(STRING_DETAILED)).annotate(questions.CYC2008)
    assert {"20S proteasome", "19/22S regulator"} <= {each.known_as for each in named.select(variants=True)}


@pytest.mark.parametrize(
    ("other", "source", "is_one"),
    [
        ({"ring_": "ABCX12345"}, "known", True),
        ({"ring_(second)": "ABCX12345"}, "known", True),
        ({"loop": "ABCX12345"}, "known", False),
        ({"loop": "ABCX12345"}, "second", True),
        ({"loop": "ABX12345"}, "second", False),
    ],
)
def test_entries_for_one_complex_count_together(write, tmp_path, other, source, is_one):
    found, entries = mdsmine.mine(nx.complete_graph("ABCDXY")), {"ring": "ABCD"}
    if source == "known":
        named = found.annotate(gmt(write, **entries, **other))
    else:
        named = found.annotate(gmt(write, **entries)).annotate(gmt(write, "second.gmt", **other))
    assert {row["protein"] for row in named.subunits()} == set("Y" if is_one else "XY")
    assert named[0].status == ("known" if is_one else "extends")
    shown = named.show(1, plot=tmp_path / "one.svg")
    assert {each["name"] for each in shown["proteins"] if not each["listed_in"]} == set("Y" if is_one else "XY")
    assert ("in another entry for it" in (tmp_path / "one.svg").read_text()) == is_one


def test_a_complex_says_which_it_extends(write):
    named = mdsmine.mine(nx.complete_graph("ABCDUVWXYZ")).annotate(gmt(write, ring="ABCD"))
    assert (named[0].status, named[0].known_as) == ("extends", None)
    assert " ring " in repr(named)
    assert "extends ring" in named.export(format="gmt")


def test_a_protein_is_shown_where_it_is_best_supported():
    graph = nx.Graph([*combinations("ABCDEFGH", 2), *product("ABCDE", "X"), *combinations("XUVW", 2)])
    found = mdsmine.mine(graph, theta=0.9)
    assert [each.names for each in found] == [tuple("ABCDEFGHX"), tuple("UVWX")]
    assert found.show("X")["members"] == list("UVWX")
    assert found.show("X")["protein"] == "X"


def test_two_runs_of_a_weighted_network_are_compared_by_their_lists():
    network = mdsmine.read(planted().graph())
    rows = mdsmine.mine(network, theta=0.3).compare(mdsmine.mine(network, theta=0.85))
    assert {row["found"] for row in rows} == {None}
    assert all(
        row["first_rank"] and row["second_rank"] for row in rows if row["outcome"] == "kept" and row["first_rank"]
    )
    assert "lost" in {row["outcome"] for row in rows}


def test_expected_counts_what_the_other_network_usually_has():
    whole = nx.ring_of_cliques(8, 8)
    half = nx.Graph([(a, b) for a, b in whole.edges if (a + b) % 4])
    rows = mdsmine.mine(half).compare(mdsmine.mine(whole))
    assert [row["found"] / row["expected"] for row in rows] == pytest.approx([1] * 8, abs=0.1)


@pytest.mark.slow
def test_expected_fits_two_cell_lines(all_data):
    rows = questions.cell_line("293T").compare(questions.cell_line("HCT116"))
    assert 0.75 <= questions.found_over_expected(rows) <= 1.33
