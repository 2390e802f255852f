"""The questions about what is new and what is known give the same from the database as in memory."""

import json

import pytest

import mdsmine
from tests.api.test_discovery import PBAF, pull_downs
from tests.support.commands import run, run_json
from tests.support.files import lines
from tests.support.genes import ARP23, GINS, NEWCOMER, UNRELATED, human, named_graph


@pytest.fixture
def both(db, write):
    """The results in memory for the two networks that are stored."""
    rows = [
        *pull_downs(["bait", "prey"]).rows(),
        *named_graph(GINS, UNRELATED).edges,
        *zip(PBAF, UNRELATED, strict=False),
    ]
    paths = (
        write(lines([["bait", "prey"], *human().edges]), "other.tsv"),
        write(lines([["bait", "prey"], *rows]), "ours.tsv"),
    )
    for path in paths:
        db.load(path)
        db.mine()
    return [mdsmine.mine(mdsmine.read(path)) for path in reversed(paths)]


def test_the_commands_agree_with_memory(both, write):
    ours, other = both
    assert (
        run_json("complexes", "--no-paralogues", "--confirm-in", "other", "--limit", 2)
        == ours.select(paralogues=False, confirm_in=other, limit=2).to_dicts()
    )
    rows = run_json("subunits", "--confirm-in", "other", "--protein", "ACTR2", "--no-paralogues")
    assert rows == ours.subunits(confirm_in=other, protein="ACTR2", paralogues=False)
    assert [(row["protein"], row["bait_only"], row["confirmed"]) for row in rows] == [
        (NEWCOMER, True, 1),
        ("TP53", False, None),
    ]
    for name in ("GINS1", "ARID2", NEWCOMER):
        assert run_json("show", name) == ours.show(name)
    assert run_json("show", "--known", "PBAF") == ours.known("PBAF")
    assert run_json("hits", write("\n".join(PBAF)), "--known") == ours.hits(PBAF, known=True)
    assert run_json("compare", "ours", "other", "--status", "known") == ours.compare(other, status="known")
    fasta = write("".join(f">{gene}\nMKLV\n" for gene in ours.network.proteins), "all.fasta")
    jobs = run("export", "--format", "alphafold", "--pairs", "--sequences", fasta, "--confirm-in", "other").stdout
    assert json.loads(jobs) == json.loads(ours.select(confirm_in=other).export(sequences=fasta, pairs=True))


def test_what_the_terminal_shows(both, write):
    assert "bait only" in run("subunits").stdout
    assert "Among known complexes, GINS1 is in: " in run("show", "GINS1").stdout
    assert "Known complexes that hold it" in run("show", "ARID2").stdout
    assert "Absent (" in run("show", "--known", "PBAF").stdout
    assert "builtin" in run("hits", write("\n".join(PBAF)), "--known").stdout
    assert "paralogues" in run("complexes", "--network", "other").stdout
    for words in (
        ["show"],
        ["show", 1, "--known", "PBAF"],
        ["complexes", "--confirm-in", "ours"],
        ["export", "--pairs", "--format", "tsv"],
    ):
        run(*words, status=2)


def test_a_stored_selection_is_judged_as_the_whole_run_is(both, db):
    whole = {row["first_rank"]: row for row in db.compare("ours", "other")}
    [row] = [
        each for each in db.complexes(rank=2).compare(db.complexes(network="other", limit=1)) if each["first_rank"]
    ]
    assert row == whole[2]
    assert {each["outcome"] for each in db.complexes().compare(db.complexes(limit=1))} == {"kept"}


def test_a_combined_network_has_the_catalogues_of_its_sources(db):
    db.load(human("entrez"), network="public")
    db.annotate({"ring": [*ARP23, "TP53"], "four": GINS}, source="own")
    db.load(named_graph([*ARP23, "TP53"]), network="ours")
    db.combine(["public", "ours"])
    assert db.mine()["knowledge"] is None
    assert {each.known_as for each in db.complexes()} == {"ring", "four", None}
    assert (db.show(known="ring")["absent"], [row["protein_id"] for row in db.subunits()]) == ([], ["64131"])
