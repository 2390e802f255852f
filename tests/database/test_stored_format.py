"""What each format version stored must open in every later release. Never edit a fixture; add another."""

import json

import pytest

import mdsmine
from tests.support.commands import run, run_json
from tests.support.files import ROOT, cliques, members_of, sets


@pytest.fixture
def version_1(cypher):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-1.json").read_text()))


def test_every_command_works_on_version_1(version_1, db, cypher, write, tmp_path):
    assert [(each["name"], each["format_version"]) for each in run_json("networks")] == [("yeast", 1), ("Gene", 1)]
    assert [(each["name"], each["parameters"].get("theta")) for each in run_json("runs")] == [
        ("default", None),
        ("dense", 0.8),
    ]
    listed = run_json("complexes", "--protein", "old1")
    assert [(each["members"], each["match"]["name"]) for each in listed] == [
        (["GEN1", "GEN2", "GEN3", "GEN4"], "first")
    ]
    assert run_json("show", 1)["interactions"][0]["evidence"]["publications"] == ["1"]
    assert run("export", "--ids", "systematic_name").stdout == "Y1W\tY2W\tY3W\tY4W\nY5W\tY6W\tY7W\n"
    assert run_json("query", "--name", "novel-complexes")[0]["rank"] == 2
    assert run_json("report", "--output", tmp_path / "report.html")["complexes"] == 2
    reference = write("GEN5 GEN6 GEN7\n")
    assert run_json("evaluate", reference)["frac"] == 1
    assert run_json("annotate", reference, "--max-fdr", 1)["runs"]["dense"]["matched"] == 1
    stored = [each.id for each in db.complexes()]
    assert [each["id"] for each in run_json("complexes")] == stored
    assert [each["id"] for each in run_json("mine")["best"]] == stored
    assert db.complexes()[0].match["name"] == "first"
    assert members_of(db.complexes(network="Gene")) == sets("XYZ")
    assert db.mine(network="Gene", theta=1)["complexes"] == 1
    assert run_json("load", write(cliques("ABC")), "--network", "yeast", "--replace")["dropped_runs"] == [
        "default",
        "dense",
    ]
    for name in ("yeast", "Gene"):
        run("drop", "--network", name, "--yes")
    assert cypher("MATCH (n) RETURN labels(n), count(*)") == [(["Gene"], 3)]


def test_a_version_1_run_has_no_tiers_until_it_is_mined_again(version_1, db, cypher):
    before = cypher.dump()
    assert not {"tier", "confidence", "core"} & run_json("complexes")[0].keys()
    for words in (
        ["complexes", "--variants"],
        ["show", 1],
        ["export", "--format", "tsv"],
        ["export", "--format", "graphml"],
    ):
        assert "Mine it again" in run(*words).stderr
    assert "has no tiers. Mine it again" in run("complexes", "--tier", "high", status=1).stderr
    assert (db.complexes()[0].core, db.complexes().decoys, db.complexes().to_polars()["tier"][0]) == (None, None, None)
    assert cypher.dump() == before

    assert run_json("mine")["replaced"]
    assert [each["format_version"] for each in db.networks()] == [2, 1]
    assert [(each.tier, each.match and each.match["name"]) for each in db.complexes()] == [
        ("high", "first"),
        ("high", None),
    ]
    assert [each.tier for each in db.complexes(run="dense")] == [None, None]
    db.drop(run="dense")
    db.drop(network="yeast")
    assert cypher.value("RETURN COUNT { ({network: 'yeast'}) }") == 0


def test_what_version_1_annotated_has_a_status_and_answers_the_questions(version_1, db, cypher, write, tmp_path):
    before = cypher.dump()
    assert [(each.known_as, each.tier) for each in db.complexes(status=["known", "extends"], limit=1)] == [
        ("first", None)
    ]
    assert [each.rank for each in db.complexes(status="new", limit=1)] == [2]
    assert run_json("hits", write("OLD1\nGEN2\nY3W\n904\n"), "--max-fdr", 1)["complexes"][0]["name"] == "first"
    assert [row["outcome"] for row in run_json("compare", "--second-run", "dense")] == ["kept", "kept"]
    assert {row["tier"] for row in run_json("subunits")} <= {None}
    assert "2 complexes" in run("cite").stdout
    assert run_json("map", "--output", tmp_path / "map.svg")["complexes"] == 2
    assert cypher.dump() == before
    db.names(write("GeneID,symbol\n901,A1\n"))
    assert db.complexes()[0].name.startswith("A1/")
    [source] = cypher("MATCH (a:Annotation) RETURN DISTINCT a.source")[0]
    db.drop(source=source)
    assert [(each.status, each.match) for each in db.complexes()] == [(None, None)] * 2


def test_every_command_works_on_version_2(db, cypher, write, tmp_path):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-2.json").read_text()))
    around, stored = run_json("runs")
    assert stored["tiers"]["high"] == 2
    assert list(stored["decoys"]) == ["high", "medium", "low"]
    assert "decoys" not in around
    head, variant = db.complexes(protein="E", variants=True)
    assert head.members == set("ABCDEXY")
    assert "Y" not in head.core
    assert head.tier == "high"
    assert head.match["name"] == "first"
    assert (variant.members, variant.relation, head.variants[0]) == (set("ABCDE"), "subset", variant)
    assert run_json("show", head.rank)["variant_details"][0]["lacks"] == ["X", "Y"]
    assert run_json("report", "--output", tmp_path / "report.html")["complexes"] == stored["complexes"]
    assert run_json("evaluate", write("A B C D E\n"), "--variants")["mmr"] == 1
    assert run_json("mine")["replaced"]
    run("drop", "--network", "simulated", "--yes")
    assert cypher.value("RETURN COUNT { () }") == 0


def test_a_newer_format_is_refused_and_left_alone(version_1, db, cypher, write):
    cypher("MATCH (n:Network) SET n.format_version = 3")
    before, path = cypher.dump(), write(cliques("ABC"))
    for command in (
        db.mine,
        db.complexes,
        lambda: db.drop(network="yeast"),
        lambda: db.load(path, network="yeast", replace=True),
    ):
        with pytest.raises(mdsmine.Error, match=r"format version 3.*Upgrade"):
            command()
    assert cypher.dump() == before


def test_a_combined_network_with_pairs_and_named_variants_opens(db, cypher, tmp_path):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-2-combined.json").read_text()))
    stored = db.complexes(variants=True).to_dicts()
    assert [each.names for each in db.complexes(seen_in="ours")] == [("KU70", "KU80")]
    assert {part["name"] for part in db.show("A")["parts"]} == {"lid", "barrel"}
    assert db.runs()[0]["pair_tiers"]["high"] == 1
    assert "ours [add its reference]" in db.cite()["text"]
    assert run_json("report", "--output", tmp_path / "report.html")["complexes"] == 4
    db.mine(min_size=2)
    assert {each["id"] for each in db.complexes().to_dicts()} <= {each["id"] for each in stored}
    run("drop", "--network", "combined", "--yes")
    assert cypher.value("RETURN COUNT { () }") == 0
