"""A table's column of evidence, and what a row of a study is worth."""

import pandas as pd
import polars as pl
import pytest

import mdsmine
from mdsmine_loaders.studies import worths_of
from tests.support.commands import run, run_json
from tests.support.files import lines, tab2, tab2_row


def edges(source, **options):
    graph = mdsmine.read(source, **options).to_networkx()
    return {
        "".join(sorted((a, b))): {name: value for name, value in data.items() if name != "baits"}
        for a, b, data in graph.edges(data=True)
    }


def test_counts_are_evidence_and_no_weight(write):
    path = write("bait\tprey\tcount\nA\tB\t3\nB\tA\t2\nB\tC\t\nC\tD\t0\nD\tE\n")
    assert edges(path, evidence="count") == {
        pair: {"weight": 1, "evidence": count} for pair, count in (("AB", 3), ("BC", 1), ("CD", 0), ("DE", 1))
    }
    assert list(edges(path, evidence="count", min_evidence=3)) == ["AB"]
    assert (
        "Columns taken: bait (protein), prey (protein), count (counts)"
        in run("load", path, "--dry-run", "--evidence", 3).stdout
    )


def test_counts_beside_a_weight_and_without_a_header(write):
    assert edges(write("P1 P2 0.5 4\nP2 P3 0.25 1.5\n"), evidence=4) == {
        "P1P2": {"weight": 0.5, "evidence": 4},
        "P2P3": {"weight": 0.25, "evidence": 1.5},
    }


@pytest.mark.parametrize("header", ["count", "seen"])
@pytest.mark.parametrize(
    ("cell", "cause"), [("-2", "is negative"), ("many", "is not a number"), ("inf", "is not a number")]
)
def test_a_wrong_count_is_refused_with_its_line(write, header, cell, cause):
    path = write(f"bait\tprey\t{header}\nA\tB\t3\nB\tC\t{cell}\n")
    assert f'line 3: the count "{cell}" {cause}' in run("load", path, "--evidence", header, status=1).stderr


def test_counts_that_are_taken_for_weights_point_to_the_option(write):
    assert "name it with --evidence" in run("load", write("bait\tprey\tcount\nA\tB\t3\n"), status=1).stderr


@pytest.mark.parametrize(
    "cell", ["11;22", "11, 22", "11 22", "pubmed:11|PubMed:22", "PMID: 11; PMID: 22", "['11', '22']", "22;11;-;11"]
)
def test_a_list_of_publications(write, cell):
    found = edges(write(f"bait\tprey\tPubMed IDs\nA\tB\t{cell}\nB\tC\t33.0\nC\tD\tNA\n"))
    assert [data["publications"] for data in found.values()] == [["11", "22"], ["33"], []]
    assert [data["evidence"] for data in found.values()] == [2, 1, 1]


@pytest.mark.parametrize(
    ("header", "cells", "role"),
    [
        ("references", ["14690591", "11805826"], "publications"),
        ("references", ["doi:10.1000/x1", "Gavin 2006"], "publications"),
        ("references", ["2", "99999"], "counts"),
        ("references", ["100000", "100001"], "publications"),
        ("pmid", ["1", "2"], "publications"),
        ("n_pubmed", ["1", "2"], "counts"),
        ("PubMed number", ["14690591", "11805826"], "publications"),
        ("read_count", ["14690591", "11805826"], "counts"),
    ],
)
def test_counts_are_told_from_publications_by_the_header_and_then_the_values(write, header, cells, role):
    path = write(lines([["bait", "prey", header], ["A", "B", cells[0]], ["B", "C", cells[1]]]))
    assert run_json("load", path, "--dry-run", "--evidence", header)["columns"] == {
        "a": "bait",
        "b": "prey",
        role: header,
    }


def test_a_column_of_pubmed_ids_leaves_the_other_guesses_as_they_are(write, caplog):
    found = edges(write("bait\tprey\tpubmed\tpeptides\nA\tB\t11\t40\n"))
    assert found == {"AB": {"weight": 1, "systems": [], "publications": ["11"], "evidence": 1}}
    assert "columns not used: peptides." in caplog.text
    assert edges(write("bait\tprey\tpmid_a\tpmid_b\nA\tB\t11\t40\n")) == {"AB": {"weight": 1}}
    assert "--evidence can name one" not in caplog.text
    assert "evidence= can name one" in caplog.text


def test_an_empty_column_of_publications_is_no_evidence(write):
    assert edges(write("bait\tprey\tpubmed\nA\tB\t-\nB\tC\tNA\n")) == {"AB": {"weight": 1}, "BC": {"weight": 1}}


def test_data_frames_and_cytoscape_tables_have_evidence_too(write):
    rows = {"bait": ["A", "B"], "prey": ["B", "C"], "pmids": [[11, 22], [33]]}
    for table in (pl.DataFrame(rows), pd.DataFrame(rows), write("name\tpmids\nA (pp) B\t11|22\nB (pp) C\t33\n")):
        assert [data["publications"] for data in edges(table).values()] == [["11", "22"], ["33"]]


def test_options_that_cannot_apply_are_refused(write):
    table = write("bait\tprey\tscore\nA\tB\t0.5\n")
    for source, options, cause in (
        (table, {"evidence": "papers"}, "has no column"),
        (table, {"evidence": "score", "weight": "score"}, "taken for a protein or the weight"),
        (table, {"evidence": True}, "name or number of a column"),
        (table, {"min_evidence": 2}, "unless evidence= names a column"),
        (write(tab2(tab2_row(1, 2)), "biogrid.txt"), {"evidence": "Score"}, "does not apply to BioGRID"),
    ):
        with pytest.raises(mdsmine.Error, match=cause):
            mdsmine.read(source, **options)


@pytest.mark.parametrize(("preys", "worth"), [(10, None), (11, 0.953463), (40, 0.5)])
def test_a_row_of_a_screen_is_worth_less(write, preys, worth):
    rows = [["bait", "prey", "pubmed"], *(["A", f"P{at}", 1] for at in range(preys)), ["A", "B", 2]]
    found = edges(write(lines(rows)))
    assert found["AP0"].get("worth") == worth
    assert "worth" not in found["AB"]


def test_the_worth_can_be_worked_out_again_from_the_publications_of_stored_pairs():
    pairs = {"first": [0] * 41, "second": range(1, 42), "publications": [["1", "2"], *[["1"]] * 39, []]}
    assert worths_of(pl.DataFrame(pairs)).to_list() == [0.75, *[0.5] * 39, 1]


def test_a_reciprocal_result_is_one_piece_of_evidence_that_is_worth_two(write):
    found = edges(write(tab2(tab2_row(1, 2), tab2_row(2, 1), tab2_row(2, 3), tab2_row(2, 3))))
    assert [(data["evidence"], data.get("worth")) for data in found.values()] == [(1, 2), (1, None)]


def test_plain_links_say_what_the_detailed_file_adds(write):
    plain = write("protein1 protein2 combined_score\n4932.A 4932.B 900\n", "physical.txt")
    detailed = write("protein1 protein2 experimental combined_score\n4932.A 4932.B 900 900\n", "physical.2.txt")
    assert "links.detailed" in run("load", plain, "--dry-run").stderr
    assert "links.detailed" not in run("load", detailed, "--dry-run").stderr
