"""subunits, hits and compare, in memory, on networks whose answers are known."""

import io
import random
from itertools import combinations

import networkx as nx
import pytest
import xlsxwriter
from scipy import stats

import mdsmine
from benchmarks import questions
from benchmarks.common import network_file
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import lines
from tests.support.planted import planted


@pytest.fixture(scope="module")
def simulated():
    return mdsmine.mine(planted().graph())


@pytest.fixture(scope="module")
def ring():
    """Twenty complexes of five. Protein 7 is GEN7, OLD7, P00007 and 907. LONE is in none."""
    graph = nx.ring_of_cliques(20, 5)
    graph.add_weighted_edges_from([(100, 1, 0.3), (100, 52, 0.2)])
    for at, node in graph.nodes.items():
        node.update(name=f"GEN{at}", uniprot=f"P{at:05}", entrez=str(900 + at), aliases=[f"OLD{at}", "SHARED"])
    graph.nodes[100]["name"] = "LONE"
    return mdsmine.mine(nx.relabel_nodes(graph, "id{}".format))


def test_subunits_finds_members_that_were_hidden(simulated):
    known = {f"planted {at}": sorted(each) for at, each in enumerate(planted().complexes)}
    hidden, found, proposed = questions.hide_members(simulated, known, 1)
    assert hidden > 50
    assert found > 0.8 * hidden
    assert proposed < 1.5 * found


@pytest.mark.slow
def test_subunits_finds_members_hidden_in_cyc2008(data):
    collins = mdsmine.mine(mdsmine.read(network_file("collins")))
    known = {each.name: each.members["ORF"] for each in read_reference(questions.CYC2008).sets}
    hidden, found, proposed = map(
        sum, zip(*(questions.hide_members(collins, known, at) for at in range(5)), strict=True)
    )
    assert found >= 0.6 * hidden  # One in twenty is passed over because a sister complex lists it.
    assert proposed <= 3 * found


def test_a_subunit_that_another_catalogue_lists_is_no_news(write):
    found = mdsmine.mine(nx.complete_graph("ABCDEXY"))
    with pytest.raises(mdsmine.Error, match="Nothing is annotated"):
        found.subunits()
    found = found.annotate(write("ring\t\tA\tB\tC\tD\tE\nother\t\tY\tQ\tR\n", "old.gmt"))
    assert [(row["protein"], row["partners"], row["also_in"]) for row in found.subunits()] == [
        ("X", 5, []),
        ("Y", 5, ["other"]),
    ]
    later = found.annotate(write("loop\t\tA\tB\tC\tX\tK\tL\n", "later.gmt"))
    assert [row["protein"] for row in later.subunits()] == ["Y"]


def test_hits_agrees_with_scipy(ring):
    genes = ["gen5", "OLD6", "P00007-2", "908", "GEN8", "id10", "GEN11", "GEN12", "GEN20", "LONE", "SHARED", "typo"]
    found = ring.hits(genes, max_fdr=1)
    p_values = [stats.hypergeom.sf(count - 1, 101, 5, 9) for count in (4, 3, 1, *[0] * 17)]
    assert [(row["hits"], row["p_value"], row["fdr"]) for row in found["complexes"]] == [
        (hits, pytest.approx(p_value), pytest.approx(fdr))
        for hits, p_value, fdr in zip(
            (["GEN5", "GEN6", "GEN7", "GEN8"], ["GEN10", "GEN11", "GEN12"]),
            p_values,
            stats.false_discovery_control(p_values),
            strict=False,
        )
    ]
    assert (found["genes"], found["unknown"], found["unplaced"]) == (9, ["SHARED", "typo"], ["LONE"])
    narrow = ring.hits(genes[:4], background=[f"GEN{at}" for at in range(6, 40)])
    assert narrow["complexes"][0]["p_value"] == pytest.approx(stats.hypergeom.sf(3, 35, 5, 4))


def test_random_lists_are_enriched_in_nothing(simulated):
    assert questions.false_alarms(simulated, 60, 60) <= 3


def test_a_protein_in_no_complex_is_shown_with_its_partners(ring):
    assert [(row["name"], row["weight"], len(row["ranks"])) for row in ring.hits(["lone"])["partners"]] == [
        ("GEN1", 0.3, 1),
        ("GEN52", 0.2, 1),
    ]
    with pytest.raises(mdsmine.Error, match=r"(?s)LONE is in no complex.*GEN1 \(weight 0.30, in complex"):
        ring.show("lone")


def workbook(rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    return content.getvalue()


LISTS = {
    "one a line": "GEN5\nGEN6\n\ngen7\ntypo\n",
    "a header, in UTF-16": "Gene symbol\r\nGEN5\r\nGEN6\r\nGEN7\r\ntypo".encode("utf-16"),
    "one line with commas": "GEN5, GEN6, GEN7, typo",
    "lines with spaces": "GEN5 GEN6\nGEN7 typo\n",
    "from R": '"","x"\n"1","GEN5"\n"2","GEN6"\n"3","GEN7"\n"4","typo"\n',
    "counts that are Entrez numbers too": "peptides\tGene\n910\tGEN5\n911\tGEN6\n912\tGEN7\n913\ttypo\n",
    "scores and no header": "GEN5;0,5\nGEN6;1,5\nGEN7;2\ntypo;3\n",
    "two identifiers": "GEN5\tP00005\nGEN6\tP00006\nGEN7\tP00007\ntypo\tnone\n",
    "protein groups": "Majority protein IDs\tlog2\nP00005;Q99999\t1\nQ99998;P00006\t2\nP00007\t3\ntypo\t4\n",
    "numbers from pandas": "entrez\n905.0\n906.0\n907.0\ntypo\n",
    "a sheet with a title": workbook(
        [["My screen"], [], ["p", "Entrez"], [0.1, 905], [0.2, 906], [0.3, 907], [0.4, "typo"]]
    ),
}


@pytest.mark.parametrize("form", LISTS)
def test_a_list_as_people_save_it(ring, write, form):
    found = ring.hits(write(LISTS[form]))
    assert (list(found["placed"]), found["unknown"]) == (["GEN5", "GEN6", "GEN7"], ["typo"])


def test_a_list_that_is_not_plain_is_refused(ring, write):
    table = write("bait,prey\nGEN1,GEN5\nGEN2,GEN6\nGEN3,GEN7\n".replace("bait", "gene"))
    for given, cause in ((table, "gene and prey list different genes"), (["A", "B"], "None of the 2 names")):
        with pytest.raises(mdsmine.Error, match=cause):
            ring.hits(given)
    assert list(ring.hits(table, column="prey")["placed"]) == ["GEN5", "GEN6", "GEN7"]


@pytest.mark.parametrize("network", ["simulated", pytest.param("biogrid", marks=pytest.mark.slow)])
def test_compare_tells_lost_from_not_measured_and_noise_from_change(request, network):
    if network == "biogrid":
        request.getfixturevalue("data")
    graph = planted().graph() if network == "simulated" else mdsmine.read(network_file(network)).to_networkx()
    counts = questions.damage(graph, 1)
    for group, outcome, least in (
        ("emptied", "lost", 0.8),
        ("removed", "not_measured", 0.9),
        ("untouched", "kept", 0.95),
    ):
        assert counts[group][outcome] >= least * counts[group].total() > 0, counts


def test_members_that_come_and_go_and_identifiers_of_another_kind():
    before = nx.Graph(planted().graph().subgraph(f"P{at}" for at in range(1500)))
    groups = [[f"{letter}{at}" for at in range(7)] for letter in "AB"]
    chance = random.Random(1)
    before.add_edges_from(
        (member, f"P{chance.randrange(500)}") for group in groups for member in group for _ in range(4)
    )
    nx.set_edge_attributes(before, {edge: 0.7 for edge, said in before.edges.items() if not said}, "weight")
    after = before.copy()
    before.add_edges_from(combinations(groups[0][:6], 2), weight=1)
    after.add_edges_from([*combinations(groups[0][1:], 2), *combinations(groups[1], 2)], weight=1)
    nx.set_node_attributes(after, {node: node.lower() for node in after}, "name")
    rows = mdsmine.mine(before).compare(
        mdsmine.mine(nx.relabel_nodes(after, "other-{}".format)), outcome="changed,gained,lost"
    )
    assert [(row["outcome"], row["gained"], row["lost"], len(row["members"])) for row in rows] == [
        ("changed", ["a6"], ["a0"], 6),
        ("gained", [], [], 7),
    ]


def test_two_runs_of_one_network_differ_by_their_lists(write):
    graph = nx.Graph()
    for group, weight in (("ABCD", 1), ("KLMN", 0.6), ("UVWX", 1)):
        graph.add_edges_from(combinations(group, 2), weight=weight)
    graph.add_edges_from(["YU", "YV", "YW"], weight=0.6)
    loose, strict = (mdsmine.mine(graph, theta=theta) for theta in (0.5, 0.9))
    assert sorted((row["outcome"], row["lost"]) for row in loose.compare(strict)) == [
        ("changed", ["Y"]),
        ("kept", []),
        ("lost", []),
    ]
    assert [row["members"] for row in strict.compare(loose, outcome="gained")] == [list("KLMN")]
    with pytest.raises(mdsmine.Error, match="share only 0 proteins"):
        loose.compare(mdsmine.mine(mdsmine.read(write(lines(combinations("pqr", 2))))))
