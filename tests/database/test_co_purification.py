"""Co-purification in the database: as in memory, around one protein, and in what release 0.4 stored."""

import re

import pytest

import mdsmine
from tests.support.commands import run, run_json
from tests.support.purified import RING, as_table, screen

TABLES = {
    "one screen": as_table(screen()),
    "publications": as_table(
        [
            (*row, 1234567 + at, method)
            for at, method in enumerate(["AP-MS", "two hybrid"])
            for row in screen()[: 900 if at else None]
        ],
        ["bait", "prey", "pubmed", "method"],
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_the_database_finds_what_memory_finds(db, cypher, write, kind):
    found = mdsmine.mine(mdsmine.read(path := write(TABLES[kind])))
    loaded = db.load(path)
    assert db.mine()["co_purified"] == found._result().run["co_purified"] > 0
    assert (db.complexes().to_dicts(), db.complexes().decoys) == (found.to_dicts(), found.decoys)
    rank = found.select(protein="SUB0")[0].rank
    assert db.show(rank) == found.show(rank)
    assert db.show(rank)["co_purified"]
    assert mdsmine.mine(db.complexes().network).to_dicts() == found.to_dicts()
    assert db.query("MATCH ()-[r:INTERACTS_WITH]->() RETURN count(r) AS n") == [{"n": loaded["interactions"]}]
    near = db.mine(around="SUB0")["best"][0]
    assert (set(near["members"]), near["confidence"]) == (RING, found.select(protein="SUB0")[0].confidence)

    cypher("MATCH (n:Network) REMOVE n.baits")  # Release 0.4 did not count them.
    db.mine()
    assert db.complexes().to_dicts() == found.to_dicts()


def test_the_command_line(db, write):
    run("load", write(TABLES["one screen"]))
    assert "pairs of proteins that come down together" in run("mine").stdout
    shown = run("show", "SUB0").stdout
    assert re.search(r"SUB0  HUB[123], HUB[123], HUB[123]\n", shown)
    assert shown.count("co-purification") == 6
    plain = run_json("mine", "--no-co-purification")
    assert (plain["co_purified"], plain["parameters"]["co_purification"]) == (None, False)
    assert run_json("show", 1)["co_purified"] == []


def test_a_combined_network(db, write):
    tables = {
        "one": as_table(screen()),
        "other": as_table(screen()[::2]),
        "plain": as_table(screen()[::3], ["source", "target"]),
    }
    paths = {name: write(text, f"{name}.tsv") for name, text in tables.items()}
    for path in paths.values():
        db.load(path)
    db.combine(list(paths))
    assert db.mine()["co_purified"] > 0
    assert db.complexes().to_dicts() == mdsmine.mine(mdsmine.combine(paths)).to_dicts()
