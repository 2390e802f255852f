"""`combine` on stored networks."""

import json

import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from tests.database.test_evidence import SCREEN, as_before_evidence
from tests.support.attested import attested_string
from tests.support.commands import run, run_json
from tests.support.files import HOSTILE, ROOT, cliques, lines

OURS = " ".join(HOSTILE)


@pytest.fixture
def files(db, write):
    ours = lines([("bait", "prey", "score"), *((f"GEN{at}", "NEW", 0.9) for at in range(1, 6)), ("GEN1", "GEN2", 0.5)])
    paths = {"biogrid": write(SCREEN, "b.txt"), "string": write(attested_string(), "s.txt"), OURS: write(ours, "o.txt")}
    for name, path in paths.items():
        db.load(path, network=name)
    return paths


def test_it_stores_what_memory_combines_and_outlives_its_sources(db, cypher, files, tmp_path):
    expected = mdsmine.mine(mdsmine.combine(files))
    assert run_json("combine", *files, "--dry-run")["status"] == "dry run"
    assert len(db.networks()) == 3
    summary = run_json("combine", *files)
    assert summary["sources"][2] == {
        "name": OURS, "proteins": 6, "matched": 5, "matched_by": {"name": 5}, "ambiguous": 0,
        "interactions": 6, "shared": 1,
    }  # fmt: skip
    assert db.combine(list(files)[::-1])["status"] == "unchanged"
    for name in files:
        db.drop(network=name)
    db.mine()
    assert db.complexes().to_dicts() == expected.to_dicts()
    assert db.complexes().decoys == expected.decoys
    assert db.show("NEW") == expected.show("NEW")
    assert db.cite()["text"] == expected.cite()["text"]
    assert all(word in db.cite()["text"] for word in ("BioGRID", "STRING", "o.txt"))
    assert mdsmine.mine(db.complexes().network).to_dicts() == expected.to_dicts()
    assert db.mine(around="NEW")["best"][0]["members"] == expected.show("NEW")["members"]

    [found] = run_json("complexes", "--seen-in", OURS)
    assert "NEW" in found["members"]
    assert found["seen_in"] == sorted(files)
    assert cypher.value("MATCH (c:Complex {run: 'default'}) WHERE $name IN c.seen_in RETURN count(c)", name=OURS) == 1
    assert [each["name"] for each in json.loads(cypher.value("MATCH (n:Network) RETURN n.sources"))] == sorted(files)
    assert run_json("map", "--seen-in", OURS, "--output", tmp_path / "map.svg")["complexes"] == 1
    assert "Sources (interactions)" in run("show", "NEW").stdout
    assert "seen_in" in run("export", "--format", "graphml", "--seen-in", OURS).stdout
    db.export(output=tmp_path / "all.xlsx", seen_in=OURS)
    rows = CalamineWorkbook.from_path(tmp_path / "all.xlsx").get_sheet_by_name("interactions").to_python()
    assert [row[-1] for row in rows if "NEW" in row] == [OURS] * 5


def test_a_source_that_an_earlier_release_stored_gives_the_same(db, cypher, files):
    def strengths():
        db.combine(["biogrid", "string"], replace=True)
        return cypher(
            "MATCH (a)-[r {}]->(b) WHERE a.network = 'combined' RETURN a.id, b.id, r.strength ORDER BY a.id, b.id"
        )

    expected = strengths()
    as_before_evidence(cypher)
    assert strengths() == expected


def test_wrong_calls_change_nothing(db, cypher, files, write):
    db.load(write(cliques("XYZ")), network="strangers")
    db.mine()
    before = cypher.dump()
    for words, status, said in (
        (["biogrid"], 2, "two or more"),
        (["biogrid", "biogrid"], 2, "named twice"),
        (["biogrid", "typo"], 1, 'no network "typo"'),
        (["biogrid", "string", "--network", "string", "--replace"], 2, "would be lost"),
        (["biogrid", "string", "--network", "strangers"], 1, "Give --replace"),
        (["biogrid", "strangers"], 1, "mdsmine-db names"),
    ):
        assert said in run("combine", *words, status=status).stderr
    assert "is not one" in run("complexes", "--seen-in", "biogrid", status=1).stderr
    assert cypher.dump() == before
    cypher("MATCH ({network: 'string'})-[r:INTERACTS_WITH]->() WITH r LIMIT 1 SET r.weight = 'high'")
    assert "is 'high', not a number" in run("combine", "biogrid", "string", status=1).stderr


def test_a_graph_of_the_users_own_is_a_source_too(db, cypher, write):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-1.json").read_text()))
    db.load(write(cliques("WXY")), network="ours")
    assert [each["shared"] for each in db.combine(["Gene", "ours"])["sources"]] == [1, 1]
