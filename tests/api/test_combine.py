"""Several networks as one, in memory."""

import random
from itertools import combinations, permutations

import networkx as nx
import polars as pl
import pytest

import mdsmine
from benchmarks import combining
from benchmarks.scoring import STRING_DETAILED
from tests.support.files import cliques, lines, tab2, tab2_row
from tests.support.planted import ARP23, planted, pull_down


def table(*rows, columns=("bait", "prey")):
    return pl.DataFrame([tuple(row) for row in rows], schema=columns, orient="row")


def biogrid(write, *pairs, name="biogrid.txt", **facts):
    return mdsmine.read(write(tab2(*(tab2_row(a, b, **facts) for a, b in pairs)), name))


def strengths(network):
    return {frozenset((a, b)): value for a, b, value in network.to_networkx().edges(data="strength")}


def screens(scales=(1, 1, 1)):
    """Three simulated screens of one network, of which each sees half."""
    chance = random.Random(1)
    halves = [[row for row in planted(500, 2200).rows if chance.random() < 0.5] for _ in scales]
    return {
        name: table(*((a, b, weight * scale) for a, b, weight in rows), columns=("a", "b", "weight"))
        for name, rows, scale in zip("xyz", halves, scales, strict=True)
    }


def test_neither_the_order_nor_the_scale_of_the_sources_matters():
    def answer(sources):
        return [(each.members, each.confidence, each.core) for each in mdsmine.mine(mdsmine.combine(sources))]

    expected = answer(screens())
    assert len(expected) > 20
    for order in list(permutations("xyz"))[1::2]:
        assert answer({name: screens()[name] for name in order}) == expected
    assert answer(screens((0.03, 1, 0.5))) == expected


def test_a_pair_has_its_highest_weight_and_its_sources_and_agreement_adds_strength():
    weighted = ("a", "b", "weight")
    one = table(("A", "B", 0.2), ("C", "D", 0.2), columns=weighted)
    both = mdsmine.combine({"two": table(("B", "A", 0.9), ("E", "F", 0.9), columns=weighted), "one": one})
    assert [
        (data["weight"], data["sources"], data.get("basis")) for *_, data in both.to_networkx().edges(data=True)
    ] == [
        (0.9, ["one", "two"], "replicated"),
        (0.2, ["one"], None),
        (0.9, ["two"], None),
    ]
    assert list(strengths(both).values()) == pytest.approx([2**0.5, 1, 1], abs=1e-4)


@pytest.mark.parametrize(
    ("paper", "basis", "count", "strength"), [(1, "experiment", 1, 1), (2, "replicated", 2, 2**0.5)]
)
def test_a_publication_that_two_sources_hold_counts_once(write, paper, basis, count, strength):
    triangle = list(combinations((1, 2, 3), 2))
    other = table(*((f"GEN{a}", f"GEN{b}", f"pubmed:{paper}") for a, b in triangle), columns=("bait", "prey", "pubmed"))
    both = mdsmine.combine({"biogrid": biogrid(write, *triangle, pubmed=1), "other": other})
    [found] = mdsmine.mine(both)
    assert (found.basis, found.publications, found.seen_in) == (basis, count, ("biogrid", "other"))
    assert list(strengths(both).values()) == pytest.approx([strength] * 3, abs=1e-4)


def test_the_basis_is_absent_where_it_hangs_on_a_source_that_does_not_say(write):
    scores = [("ABC", 900), ("DEF", 0)]
    links = [(f"4932.{a}", f"4932.{b}", seen, 900) for group, seen in scores for a, b in combinations(group, 2)]
    string = write(lines([("protein1", "protein2", "experimental", "combined_score"), *links], " "), "physical.txt")
    found = mdsmine.mine(mdsmine.combine({"string": string, "ours": table(*combinations("XYZ", 2), "AD")}))
    assert {"".join(each.names): each.basis for each in found} == {"ABC": "experiment", "DEF": "inferred", "XYZ": None}
    assert [each.names for each in found.select(basis="experiment")] == [tuple("ABC")]
    assert "XYZ" in ["".join(each.names) for each in found.select(seen_in="ours")]


@pytest.mark.parametrize(
    ("label", "kind"), [("GEN{}", "name"), ("Y{}W", "systematic name"), ("OLD{}", "alias"), ("Gen{}", "name")]
)
def test_proteins_are_matched_by_any_identifier(write, caplog, label, kind):
    caplog.set_level("INFO", "mdsmine")
    ours = table(*((label.format(at), "NEW") for at in (1, 2, 3)))
    both = mdsmine.combine({"ours": ours, "public": biogrid(write, *combinations(range(1, 6), 2))})
    assert both.proteins == ("1", "2", "3", "4", "5", "NEW")
    assert f'"ours": 3 of its 4 proteins are in another source too (3 by {kind})' in caplog.text
    assert ("letter case" in caplog.text) == (label == "Gen{}")


def test_one_protein_under_two_names_in_a_table_is_one_protein(write):
    both = mdsmine.combine(
        {"ours": table(("GEN1", "Y2W"), ("GEN2", "Y1W")), "public": biogrid(write, (1, 3), (2, 3), (4, 5))}
    )
    assert (len(both.proteins), both.interactions) == (5, 4)


def test_an_ambiguous_match_is_left_apart_and_counted(write, caplog):
    rows = [tab2_row(1, 2, names=("TWIN", "TWIN")), tab2_row(3, 4), tab2_row(5, 6, names=("GEN5", "GEN6"))]
    rows[2][9] = "TWIN"  # It is also an alias of a third protein, which must not take the match.
    ours = table(("GEN3", "TWIN"), ("GEN3", "SHARED"), ("GEN3", "OLD3"))
    both = mdsmine.combine({"public": mdsmine.read(write(tab2(*rows))), "ours": ours})
    assert both.proteins == (*"123456", "OLD3", "SHARED", "TWIN")
    assert (
        "3 protein(s) have no plain match, only a doubtful one, and were left apart: OLD3, SHARED, TWIN." in caplog.text
    )


def test_a_number_of_one_database_is_not_that_of_another(write):
    public = biogrid(write, (5001, 5002), (5901, 7000), (8000, 9000))  # The Entrez numbers are 900 higher.
    both = mdsmine.combine({"public": public, "ours": table(("5901", "7000"), ("5901", "5902"))}).to_networkx()
    assert set(both["5001"]) == {"5002", "ours:7000"}
    assert set(both["5901"]) == {"7000"}


def test_a_source_is_matched_through_the_identifiers_that_another_brings(write):
    symbols = table(*((f"GEN{at}", f"GEN{at + 1}") for at in range(1, 9)))
    orfs = table(*((f"Y{at}W", f"Y{at + 2}W") for at in range(1, 5)))
    both = mdsmine.combine({"symbols": symbols, "orfs": orfs, "key": biogrid(write, (1, 2), (3, 4))})
    assert set(both.proteins) == {*(f"GEN{at}" for at in range(1, 10)), "Y5W", "Y6W"}


def test_sources_that_do_not_belong_together_are_refused(write):
    yeast, human = (biogrid(write, (1, 2), name=f"{taxon}.txt", taxa=(taxon, taxon)) for taxon in (559292, 9606))
    with pytest.raises(mdsmine.Error, match=r"different organisms: 4932 \(Saccharomyces cerevisiae\), and 9606"):
        mdsmine.combine([yeast, human])
    with pytest.raises(mdsmine.Error, match=r"(?s)share only 0 proteins.* P1, P2.* 1, 2.*mdsmine-db names"):
        mdsmine.combine({"a": table(("P1", "P2")), "b": yeast})
    for wrong in ({"a": yeast}, [table("AB"), table("AB")], "ab"):
        with pytest.raises(mdsmine.Error, match=r"two or more|one name|takes a dict"):
            mdsmine.combine(wrong)


@pytest.mark.parametrize(("size", "shared", "is_refused"), [(3000, 19, True), (3000, 20, False), (2999, 19, False)])
def test_a_large_network_must_know_a_fifth_of_the_symbols(size, shared, is_refused):
    large = nx.path_graph([f"G{at}X" for at in range(size)])
    ours = nx.path_graph([f"G{at}{'X' if at < shared else 'Y'}" for at in range(100)])
    if is_refused:
        with pytest.raises(mdsmine.Error, match="share only 19 proteins"):
            mdsmine.combine({"large": large, "ours": ours})
    else:
        assert len(mdsmine.combine({"large": large, "ours": ours}).proteins) == size + 100 - shared


def test_a_combined_network_combines_again_and_survives_networkx():
    sources = screens()
    two = mdsmine.combine({name: sources[name] for name in "xy"})
    three = mdsmine.combine({"two": two, "z": sources["z"]})
    found = mdsmine.mine(three)
    assert {name for each in found for name in each.seen_in} == set("xyz")
    assert found.cite()["text"].count("[add its reference]") == 3
    again = mdsmine.mine(three.to_networkx()).select(seen_in="z")
    assert [(each.members, each.basis) for each in again] == [(e.members, e.basis) for e in found.select(seen_in="z")]
    with pytest.raises(mdsmine.Error, match='"x" would count twice'):
        mdsmine.combine({"two": two, "x": sources["x"]})


def test_the_picture_marks_one_source_and_its_members(write, tmp_path):
    sources = {"public": write(cliques("ABCD", "EFG")), "ours": table("AX", "BX", "CX", "DX", "AB")}
    found = mdsmine.mine(mdsmine.combine(sources))
    shown = found.show("X", plot=tmp_path / "ours.svg")
    assert {each["name"]: each["sources"] for each in shown["proteins"]}["X"] == ["ours"]
    assert shown["evidence"]["sources"] == [{"name": "public", "interactions": 6}, {"name": "ours", "interactions": 5}]
    found.show("X", plot=tmp_path / "public.svg", seen_in="public")
    ours, public = ((tmp_path / f"{name}.svg").read_text() for name in ("ours", "public"))
    assert "seen in ours" in ours
    assert "by that source alone" in ours
    assert "seen in public" in public
    assert "by that source alone" not in public
    with pytest.raises(mdsmine.Error, match=r'no source "theirs"\. Its sources: ours, public'):
        found.select(seen_in="theirs")


@pytest.mark.parametrize("only_the_new_one", [False, True])
def test_a_new_subunit_joins_a_famous_complex(data, write, only_the_new_one):
    string = mdsmine.read(STRING_DETAILED)
    rows = [
        row for row in pull_down().splitlines(keepends=True) if not only_the_new_one or "NEW" in row or "Prey" in row
    ]
    both = mdsmine.combine({"string": string, "ours": mdsmine.read(write("".join(rows)), min_score=0.8)})
    assert set(both.proteins) - set(string.proteins) == {"NEWP1"}
    assert [each.names for each in mdsmine.mine(both).select(seen_in="ours")] == [(*ARP23, "NEWP1")]


@pytest.mark.parametrize(
    ("case", "composite", "exact"),
    [
        (0, 1.93, 40),
        pytest.param(1, 0.69, 14, marks=pytest.mark.slow),
        pytest.param(2, 0.88, 50, marks=pytest.mark.slow),
    ],
)
def test_real_screens_gain_from_each_other(all_data, case, composite, exact):
    names = list(combining.CASES)[case]
    both = mdsmine.combine({name: combining.source(name) for name in names})
    figures = combining.figures(names, both, mdsmine.mine(both))
    assert figures.composite >= composite
    assert figures.exact >= exact


@pytest.mark.parametrize(
    ("ours", "theirs", "is_one"),
    [
        ({"entrez": "5001"}, {}, True),
        ({"entrez": "5001"}, {"entrez": "6001"}, False),
        ({"taxon": 9606}, {"taxon": 9606}, True),
        ({"taxon": 9606}, {"taxon": 10090}, False),
    ],
)
def test_a_symbol_does_not_join_proteins_of_different_numbers_or_species(ours, theirs, is_one):
    sources = {"ours": nx.complete_graph(["A", "B", "C", "one"]), "theirs": nx.complete_graph(["A", "B", "other"])}
    for graph, node, facts in zip(sources.values(), ("one", "other"), (ours, theirs), strict=True):
        nx.set_node_attributes(graph, 9606, "taxon")
        graph.nodes[node].update(facts, name="GEN1")
    assert ("other" not in mdsmine.combine(sources).proteins) == is_one


@pytest.mark.parametrize(("ours", "theirs", "name"), [("YQL701W", "NEW1", "NEW1"), ("OLD1", "NEW1", "OLD1")])
def test_a_protein_takes_a_symbol_from_a_smaller_source_only_if_it_has_none(ours, theirs, name):
    sources = {"large": nx.path_graph(["YQL701W", "B", "C"]), "small": nx.path_graph(["YQL701W", "B"])}
    for graph, symbol in zip(sources.values(), (ours, theirs), strict=True):
        graph.nodes["YQL701W"]["name"] = symbol
    assert mdsmine.combine(sources).to_networkx().nodes["YQL701W"]["name"] == name
