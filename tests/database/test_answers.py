import csv
import io
import json
import re
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from scipy import stats

import mdsmine
from benchmarks.common import network_file
from mdsmine_procedures.ready_queries import ready_queries
from tests.mining.graphs import density, is_dense, is_maximal
from tests.support import definitions, yardstick
from tests.support.commands import run, run_json
from tests.support.files import HOSTILE, cliques, lines, members_of, tab2, tab2_row
from tests.support.planted import planted

GROUPS = [range(1, 7), range(6, 11), range(11, 15)]


@pytest.fixture
def mined(db, write):
    """Complexes of six, five and four among 54 proteins. The first two share GEN6."""
    links = [pair for group in GROUPS for pair in combinations(group, 2)] + [(a, a + 1) for a in range(100, 140, 2)]
    db.load(write(tab2(*(tab2_row(a, b) for a, b in links)), "net.txt"))
    db.mine(theta=1)
    return db


@pytest.fixture
def known(write):
    return write("big\t\tGEN1\tGEN2\tGEN3\tGEN4\tGEN5\tGEN100\tABSENT\nsmall\t\tgen7\tgen8\tgen9\n", "known.gmt")


def test_a_protein_is_found_by_any_name(mined):
    for name in ("GEN6", "gen6", "y6w", "906", "6", "old6"):
        assert [each.rank for each in mined.complexes(protein=name)] == [1, 2]
    with pytest.raises(mdsmine.Error, match=r"(?s)ambiguous.*GEN1,.*GEN9,"):
        mined.complexes(protein="shared")
    with pytest.raises(mdsmine.Error, match="Did you mean GEN14"):
        mined.complexes(protein="GNE14")


def test_show(mined, tmp_path):
    shown = run_json("show", 2, "--plot", tmp_path / "two.png")
    assert (shown["members"], len(shown["interactions"])) == (["GEN10", "GEN6", "GEN7", "GEN8", "GEN9"], 10)
    assert shown["interactions"][0]["evidence"]["systems"] == ["Two-hybrid"]
    assert [(other["rank"], other["shared"]) for other in shown["overlaps"]] == [(1, ["GEN6"])]
    assert (tmp_path / "two.png").read_bytes().startswith(b"\x89PNG")
    assert "Two-hybrid" in run("show", 2).stdout
    with pytest.raises(mdsmine.Error, match="ranks are 1 to 3"):
        mined.show(4)


def test_annotation_agrees_with_scipy_and_reaches_later_runs(mined, cypher, known):
    summary = run_json("annotate", known)
    assert (summary["identifier"], summary["matched"], summary["runs"]["default"]["matched"]) == ("name", 9, 2)
    mined.annotate(known)
    mined.mine(run="later")
    p_values = [stats.hypergeom.sf(4, 54, 6, 6), stats.hypergeom.sf(2, 54, 3, 5)]
    fdr = stats.false_discovery_control([*p_values, 1, 1, 1, 1])
    query = "MATCH (c:Complex {run: $run})-[m:MATCHES]->(a:Annotation {source: 'known'}) "
    query += "RETURN a.name, m.overlap, m.p_value, m.fdr"
    for name in ("default", "later"):
        assert sorted(cypher(query, run=name)) == [
            ("big", 5, pytest.approx(p_values[0]), pytest.approx(fdr[0])),
            ("small", 3, pytest.approx(p_values[1]), pytest.approx(fdr[1])),
        ]
    assert cypher.value("RETURN COUNT { (:Protein)-[:LISTED_IN]->(:Annotation) }") == 9
    assert [each["rank"] for each in run_json("complexes", "--novel")] == [3]
    assert [[each.rank for each in mined.complexes(limit=1, novel=novel)] for novel in (False, True)] == [[1], [3]]
    assert re.search(r"best match.*\n.* big ", run("complexes").stdout)


def test_every_export_format(mined, tmp_path):
    assert mined.export(ids="entrez").splitlines()[2] == "911\t912\t913\t914"
    assert mined.export(format="gmt", ids="systematic_name").splitlines()[2].split("\t")[2:] == [
        "Y11W",
        "Y12W",
        "Y13W",
        "Y14W",
    ]
    assert [row["size"] for row in csv.DictReader(io.StringIO(mined.export(format="tsv")), delimiter="\t")] == [
        "6",
        "5",
        "4",
    ]
    assert json.loads(mined.export(format="json")) == run_json("complexes")
    run("export", "--output", tmp_path / "out.graphml")
    graph = nx.read_graphml(tmp_path / "out.graphml")
    kinds = [kind for *_, kind in graph.edges(data="type")]
    assert (len(graph), kinds.count("INTERACTS_WITH"), kinds.count("MEMBER_OF")) == (17, 31, 15)
    assert {graph.nodes[member]["name"] for member in graph["complex:3"]} == {"GEN11", "GEN12", "GEN13", "GEN14"}
    done = run("export", "--ids", "uniprot")
    assert "14 of 14 proteins have no uniprot" in done.stderr
    assert done.stdout.splitlines()[2] == "11\t12\t13\t14"


def test_a_file_is_written_whole_or_not_at_all(mined, tmp_path):
    resource = pytest.importorskip("resource")
    (folder := tmp_path / "out").mkdir()
    (folder / "report.html").write_text("earlier")
    done = run(
        *("report", "--output", folder / "report.html"),
        status=1,
        own_process=True,
        env={"PYTHONDONTWRITEBYTECODE": "1"},  # Or the limit would also cut Python's own cache files short.
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert "Cannot write" in done.stderr
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("report.html", "earlier")]


def test_every_ready_query(mined, known):
    mined.annotate(known)
    mined.mine(theta=1, k=2, run="two")
    expected = {
        "common-to-runs": ({"other": "two"}, "rank", [1, 2]),
        "complex": ({"rank": 3}, "protein", ["GEN11"] * 3 + ["GEN12"] * 2 + ["GEN13"]),
        "complexes-of-protein": ({"protein": "old6"}, "rank", [1, 2]),
        "confident-complexes": ({}, "rank", [1, 2, 3]),
        "complexes-of-genes": ({"genes": "gen7, GEN8,1"}, "hits", [["GEN7", "GEN8"], ["GEN1"]]),
        "evidence-elsewhere": ({"second": "net"}, "interactions", [15, 10, 6]),
        "new-complexes": ({}, "rank", [3]),
        "new-subunits": ({}, "protein", ["GEN6", "GEN10", "GEN6"]),
        "variants": ({}, "relation", []),
        "known-complexes": ({}, "annotation", ["big", "small"]),
        "novel-complexes": ({}, "rank", [3]),
        "overlapping-complexes": ({}, "proteins", [["GEN6"]]),
        "partners": ({"protein": 11}, "partner", ["GEN12", "GEN13", "GEN14"]),
        "shared-proteins": ({}, "protein", ["GEN6"]),
        "weakest-members": ({"limit": 2}, "mean_weight", [1, 1]),
    }
    listed = {each["name"]: each["parameters"] for each in run_json("queries")}
    assert (list(listed), listed["partners"], listed["complex"]) == (
        sorted(expected, key="{}.".format),
        {"protein": None},
        {"rank": 1},
    )
    for query in ready_queries():
        parameters, column, values = expected[query.name]
        assert [row[column] for row in mined.query(name=query.name, param=parameters)] == values
    assert "--param protein=" in run("query", "--name", "partners", status=2).stderr


@pytest.mark.parametrize("options", [{}, {"theta": 0.6}], ids=str)
def test_around_finds_a_proteins_complexes_and_leaves_the_default_run(weighted_file, db, options):
    db.load(weighted_file)
    db.mine(**options)
    before, graph = db.complexes(), mdsmine.read(weighted_file).to_networkx()
    simulated = [min(each) for each in planted().complexes if len(each) > 5][:3]
    for protein in simulated if weighted_file.stem == "simulated" else ("YLR370C", "YDL140C", "YNL139C"):
        assert db.mine(around=protein.lower(), **options)["run"] == f"around-{protein}"
        found = db.complexes(run=f"around-{protein}")
        assert any(len(a.members & b.members) > b.size / 2 for a in found for b in db.complexes(protein=protein))
        for each in found:
            assert protein in each.members
            assert each.density == pytest.approx(density(graph, each.members))
            assert not options or (is_dense(graph, each.members, 0.6) and is_maximal(graph, each.members, 0.6))
    assert db.complexes() == before


def figures_of(scores, names):
    return {name: scores[name] for name in names}


@pytest.mark.slow
def test_evaluate_equals_the_yardstick(data, db, tmp_path):
    network, references = network_file("gavin"), data / "benchmark" / "references"
    theirs, ours = data / "benchmark" / "clusterone" / "gavin.txt", tmp_path / "ours.txt"
    db.load(network)
    db.mine()
    db.export(output=ours)
    for name in ("mips", "sgd", "compleat", "cyc2008"):
        expected = yardstick.score_files(network, references / f"{name}.txt", ours)
        assert figures_of(db.evaluate(references / f"{name}.txt"), expected) == pytest.approx(expected, abs=1e-4)
    assert figures_of(db.evaluate(data / "references" / "CYC2008_complex.tab"), expected) == pytest.approx(
        expected, abs=1e-4
    )
    expected = yardstick.score_files(network, references / "mips.txt", theirs)
    assert figures_of(run_json("evaluate", references / "mips.txt", "--complexes", theirs), expected) == pytest.approx(
        expected, abs=1e-4
    )
    with pytest.raises(mdsmine.Error, match=r"Only 0 of .* identifiers such as [OPQ]\d"):
        db.evaluate(data / "references" / "complexportal_559292.tsv")


def test_evaluate_on_simulated_files(db, write, tmp_path):
    network = planted()
    db.load(write(lines(network.rows)))
    db.mine(theta=0.8)
    known = write(lines([*map(sorted, network.complexes), ["P1", "P2", "P3", "W", "X", "Y", "Z"]]), "known.txt")
    expected = definitions.scores(network.complexes, [each.members for each in db.complexes()])
    assert 0.3 < expected["mmr"] < 0.99
    db.export(output=tmp_path / "theirs.txt")
    for scores in (db.evaluate(known), run_json("evaluate", known, "--complexes", tmp_path / "theirs.txt")):
        assert {name: scores[name] for name in expected} == pytest.approx(expected, abs=0.51e-4)
    with pytest.raises(mdsmine.Error, match=r"Only 0 of .* identifiers such as Q1"):
        db.evaluate(write("Q1 Q2 Q3\n"))


def test_a_simulated_reference_of_another_organism_is_refused(mined, write):
    with pytest.raises(mdsmine.Error, match="Homo sapiens"):
        mined.annotate(write("ComplexName\tOrganism\tsubunits(Gene name)\nsame symbols\tHuman\tGEN1;GEN2;GEN3\n"))


@pytest.mark.slow
def test_a_reference_of_another_organism_is_refused(all_data, db):
    db.load(all_data / "formats" / "biogrid.tab", organism="yeast")
    with pytest.raises(mdsmine.Error, match="Homo sapiens"):
        db.annotate(all_data / "references" / "corum_humanComplexes_2022.txt")


def test_names_stay_text(db, cypher, write, tmp_path):
    odd = " ".join(HOSTILE)
    db.load(write("from\tto\n" + cliques(HOSTILE)), network=odd)
    db.mine(run=odd)
    db.annotate(write(lines([["=cmd|" + odd + "\x1b[2J", "", *HOSTILE]]), "odd.gmt"), source=odd, max_fdr=1)
    assert members_of(db.complexes(network=odd, run=odd, protein=HOSTILE[0])) == {frozenset(HOSTILE)}
    assert cypher.value("MATCH (c:Complex {network: $odd, run: $odd}) RETURN c.size", odd=odd) == len(HOSTILE)
    shown = run("show", 1, "--run", odd, "--plot", tmp_path / "odd.svg")
    assert all(name in shown.stdout for name in HOSTILE)
    assert "\x1b" not in shown.stdout
    assert {text.text for text in ElementTree.parse(tmp_path / "odd.svg").iterfind(".//{*}text")} >= set(HOSTILE)
    assert set(nx.parse_graphml(db.export(format="graphml", run=odd))) == {*HOSTILE, "complex:1"}
    [_, row] = csv.reader(io.StringIO(db.export(format="tsv", run=odd)), delimiter="\t")
    assert not any(cell.startswith(tuple("=+-@")) for cell in row)
    assert row[7].startswith("'=cmd")
    db.drop(network=odd)
    assert cypher.value("RETURN COUNT { () }") == 0
