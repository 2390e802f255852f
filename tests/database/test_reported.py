"""What the literature has reported, a protein's partners, and other species, in the database and in memory."""

from itertools import combinations

import pytest

import mdsmine
from tests.analysis.test_species import cliques
from tests.support import samples
from tests.support.commands import run, run_json
from tests.support.files import lines
from tests.support.samples import ARP, GINS, STRANGER

OLD, SCREENED, UNSEEN = ["ARL15", "CNNM2", "PTP4A1", "TTC33"], ["AFAP1L1", "KLHDC2", "PTOV1"], ["DAAM1", "RHOD", "ECD"]
OURS = cliques(OLD, SCREENED, UNSEEN, [*GINS, "TP53", "MYC"])


@pytest.fixture
def literature(write):
    """Two small studies, and a screen that has everything in SCREENED."""
    rows = [("ARL15", "CNNM2", 11111111), ("CNNM2", "PTP4A1", 11111111), ("TP53", "GINS1", 22222222)]
    rows += [("ARPC2", "ACTR2", 22222222)]
    screen = [*combinations([*SCREENED, *ARP, *GINS, "MYC", "TTC33"], 2)]
    return write(lines([("a", "b", "pubmed"), *rows, *((*pair, 33333333) for pair in screen)]), "papers.tsv")


def test_what_small_studies_have_reported_comes_last(db, literature):
    db.load(literature)
    db.load(OURS, network="ours")
    db.mine()
    stored = run_json("complexes", "--status", "new", "--reported-in", "papers")
    assert {row["members"][0]: row["reported"] for row in stored} == {"AFAP1L1": 0, "DAAM1": None, "ARL15": 0.75}
    assert stored[-1]["members"] == OLD
    in_memory = mdsmine.mine(OURS).select(status="new", reported_in=literature, limit=2)
    assert [each.reported for each in in_memory] == [row["reported"] for row in stored[:2]]
    assert len(run("export", "--status", "new", "--reported-in", "papers", "--limit", 2).stdout.splitlines()) == 2

    added = run_json("subunits", "--reported-in", "papers")
    assert [(row["protein"], row["reported"]) for row in added] == [("MYC", 0), ("TP53", 0.25)]
    assert run_json("show", "ARL15", "--reported-in", "papers")["reported_by"] == [
        {"name": "11111111", "interactions": 2}
    ]
    assert "does not say where" in run("complexes", "--reported-in", "ours", status=1).stderr


def test_a_contrast_says_which_preys_have_been_reported(db, literature, write):
    db.load(literature)
    words = ["--group", "ARPC2", "--against", "IgG", "--bait", "ARPC2", "--reported-in", "papers"]
    answer = run_json("contrast", write(samples.pull_downs().write_csv()), *words)
    reported = {row["protein"]: row["reported"] for row in answer["proteins"]}
    assert (reported["ACTR2"], reported["ACTR3"], reported[STRANGER]) == (1, 0, None)


def test_show_lists_partners_takes_a_mouse_gene_and_values(db, write, tmp_path):
    graph = cliques(ARP, ["FH", "TP53", "MYC"], ["FLNB", "FLNA", "FLNC"])
    graph.add_edge("TP53", "ACTR2")
    db.load(graph, names="builtin")
    db.mine()
    assert {(each["name"], len(each["ranks"])) for each in db.show("TP53")["partners"]} == {
        ("FH", 1),
        ("MYC", 1),
        ("ACTR2", 1),
    }
    assert "best partners (3)" in run("show", "Trp53").stdout
    assert db.show("Fh1")["protein"] == "FH"
    values = write(lines([("gene", "log2FC"), *((gene, -2.5) for gene in ARP), ("FH", 1), ("MYC", 0.5)]))
    said = run("show", "--known", "Arp2/3", "--values", values, "--value", "log2FC", "--plot", tmp_path / "one.svg")
    assert "ACTR2 -2.5" in said.stdout
    assert "log2FC" in (tmp_path / "one.svg").read_text()


def test_a_network_that_can_confirm_next_to_nothing_gets_a_warning(caplog):
    found = mdsmine.mine(cliques(*([f"P{n}{letter}" for letter in "abc"] for n in range(20))))
    found.select(confirm_in=cliques(["P1a", "P1b"]))
    assert "has only 2 of the 60 proteins" in caplog.text
