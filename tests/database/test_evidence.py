"""Evidence in the database: as in memory, in what earlier releases stored, and after edits in Cypher."""

import csv
import io
import json

import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from tests.mining.test_evidence import SOURCES
from tests.support.attested import LEFT, RIGHT, SCREENED, attested_biogrid, attested_string, names, pieces
from tests.support.commands import run, run_json
from tests.support.files import ROOT, cliques, tab2, tab2_row


def as_before_evidence(cypher):
    """Take away what releases before 0.3 did not store."""
    cypher("MATCH (n:Network) REMOVE n.evidence")
    cypher("MATCH ()-[r:INTERACTS_WITH]->() REMOVE r.worth")


@pytest.mark.parametrize("kind", SOURCES)
def test_the_database_finds_what_memory_finds(db, write, kind):
    text, options, used, *_ = SOURCES[kind]
    path = write(text)
    found = mdsmine.mine(mdsmine.read(path, **options))
    db.load(path, **options)
    assert db.mine()["evidence"] == used
    assert db.complexes().to_dicts() == found.to_dicts()
    assert db.complexes().decoys == found.decoys
    assert db.show(1) == found.show(1)
    assert mdsmine.mine(db.complexes().network).to_dicts() == found.to_dicts()
    [near] = db.mine(around="GEN1")["best"]
    assert (tuple(near["members"]), near["basis"]) == (names(LEFT), found[0].basis)

    alone = run_json("mine", "--no-evidence")
    assert alone["evidence"] is None
    assert alone["parameters"]["evidence"] is False
    assert db.complexes() == mdsmine.mine(mdsmine.read(path, **options), evidence=False)
    assert db.mine(theta=0.7)["evidence"] is None
    assert db.complexes()[0].basis == found[0].basis


def test_around_holds_a_corners_evidence_against_the_whole_network(db, write):
    counts = {"FAMOUS": 9, "USUAL": 4, "COMMON": 4, "OBSCURE": 2}
    rows = [f"{name}{a}\t{name}{b}\t{count}\n" for name, count in counts.items() for a in range(4) for b in range(a)]
    db.load(write("".join(["a\tb\texperiments\n", *rows])), evidence="experiments")
    db.mine()
    whole = {each.id: each.confidence for each in db.complexes()}
    near = [each for name in counts for each in db.mine(around=f"{name}0")["best"]]
    assert {each["id"]: each["confidence"] for each in near} == whole
    assert near[0]["confidence"] > near[1]["confidence"] > near[3]["confidence"]


SCREEN = tab2(
    *(tab2_row(a, b, pubmed=paper) for a, b, paper in pieces()), *(tab2_row(1, b, pubmed=8) for b in range(200, 260))
)


@pytest.mark.parametrize("text", [SCREEN, attested_string()], ids=["biogrid", "string"])
def test_what_an_earlier_release_stored_needs_no_new_load(db, cypher, write, text):
    def answers():
        used = db.mine()["evidence"]
        again = mdsmine.mine(db.complexes().network)
        return used, db.complexes().to_dicts(), again.to_dicts(), db.mine(around="GEN1")["best"]

    db.load(write(text))
    expected = answers()
    as_before_evidence(cypher)
    assert answers() == expected
    assert db.load(write(text))["status"] == "unchanged"


def test_a_run_of_an_earlier_release_has_no_basis_until_it_is_mined_again(db, cypher):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-1.json").read_text()))
    assert "mine it again" in run("complexes", "--basis", "experiment", status=1).stderr
    assert db.mine()["evidence"] == "publications and methods"
    assert [each.basis for each in db.complexes(basis="experiment")] == ["experiment"] * 2


@pytest.mark.parametrize("text", [attested_biogrid(), attested_string()], ids=["biogrid", "string"])
def test_edits_in_cypher_count(db, cypher, write, text):
    db.load(write(text))
    cypher("MATCH ({name: 'GEN1'})-[r:INTERACTS_WITH]-() SET r.weight = 0.0")
    cypher("MATCH ({name: 'GEN6'})-[r:INTERACTS_WITH]-({name: 'GEN7'}) SET r.evidence = 'many', r.publications = 3")
    cypher(
        "CREATE (new:Protein:Mdsmine {network: 'input', id: 'NEW'}) WITH new "
        "MATCH (p:Protein) WHERE p.name IN $names CREATE (p)-[:INTERACTS_WITH {weight: 0.5}]->(new)",
        names=names(SCREENED),
    )
    db.mine()
    found = {each.names for each in db.complexes(variants=True)}
    assert {names(LEFT[1:]), names(RIGHT), (*names(SCREENED), "NEW")} <= found
    assert db.show("GEN6")["evidence"]["methods"]


def test_the_basis_is_shown_and_selects(db, cypher, write, tmp_path):
    db.load(write(attested_biogrid()))
    printed = run("mine").stdout
    assert "Evidence used: publications and methods." in printed
    assert "basis       publications" in printed
    assert cypher("MATCH (c:Complex) RETURN c.basis, c.publications ORDER BY c.publications") == [
        ("experiment", 1),
        *[("replicated", 9)] * 2,
    ]
    counts = [len(run_json("complexes", "--basis", basis)) for basis in ("replicated", "Experiment", "inferred")]
    assert counts == [2, 3, 3]
    assert run_json("map", "--basis", "replicated", "--output", tmp_path / "map.svg")["complexes"] == 2
    rows = list(csv.DictReader(io.StringIO(run("export", "--format", "csv", "--basis", "replicated").stdout)))
    assert [(row["basis"], row["publications"]) for row in rows] == [("replicated", "9")] * 2
    assert list(rows[0])[-7:] == ["number", "basis", "publications", "seen_in", "paralogues", "confirmed", "reported"]
    db.export(output=tmp_path / "all.xlsx")
    assert {"basis", "publications"} <= set(
        CalamineWorkbook.from_path(tmp_path / "all.xlsx").get_sheet_by_index(0).to_python()[0]
    )
    shown = run("show", "GEN1").stdout
    for words in ("Basis replicated", "Two-hybrid (10)", "100 (10), 101 (10), 102 (10) and 6 more"):
        assert words in shown
    assert "must be one of" in run("complexes", "--basis", "sure", status=2).stderr


def test_a_network_without_evidence_says_so(db, write):
    db.load(write(cliques("ABC")))
    assert "Evidence" not in run("mine").stdout
    assert run_json("complexes")[0]["basis"] is None
    assert "does not say what its interactions rest on" in run("complexes", "--basis", "inferred", status=1).stderr
