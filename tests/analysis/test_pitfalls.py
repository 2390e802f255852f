"""Each row of fixtures/pitfalls/expected.tsv, and other inputs of their kinds."""

import csv
import logging
import os
import subprocess
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mdsmine
from tests.support.commands import COMMAND, run_json
from tests.support.files import ROOT, lines, pairs_of

PITFALLS = ROOT / "tests" / "fixtures" / "pitfalls"
MEDIATOR = ["MED1", "MED4", "MED6", "MED7", "MED8"]
# The options of `load`, the proteins and interactions, the rows left out, and words of a warning.
LOADS = {
    "xl_decoy_column.csv": ("--rescale", (4, 6), {"decoy": 3}, []),
    "xl_bare_accessions.csv": ("--rescale", (4, 6), {"decoy": 1, "several proteins in a cell": 1}, []),
    "entrez_float_side.csv": ("", (5, 10), {}, []),
    "hippie_float.txt": ("", (5, 10), {}, []),
    "saint_some_labels.txt": ("", (8, 16), {}, ["MED4_U2OS", "MED6_U2OS", "TurboID_MED7"]),
    "one_gene_two_nodes.tsv": ("--names builtin", (5, 9), {}, ["SEPT7 and SEPTIN7"]),
    "signed_interaction.tsv": ("", (5, 10), {}, []),
    "networkx_default.txt": ("", (5, 10), {}, []),
    "omnipath_references.tsv": ("--evidence references --min-evidence 2", (5, 10), {}, []),
}
# The column of values, the proteins that are found, the unknown names, and words of a note or a warning.
HITS = {
    "hits_decoys.csv": ("ratio", 4, 0, "5 decoy"),
    "mouse_alias.txt": (None, 3, 3, "Fh1 is FH"),
    "dates_with_value.csv": ("logFC", 5, 5, "into dates: 3-Sep"),
    "curie_list.txt": (None, 5, 0, ""),
    "comma_groups.tsv": ("logFC", 9, 0, ""),
    "crap_contaminant.tsv": ("logFC", 2, 0, "1 contaminant"),
    "dotted_symbols.txt": (None, 5, 0, ""),
    "samples_as_genes.tsv": ("S1", 4, 0, ""),
}


@pytest.fixture(scope="module", params=["made up", pytest.param("BioPlex", marks=pytest.mark.slow)])
def human(request):
    if request.param == "BioPlex":
        path = request.getfixturevalue("all_data") / "two-cell-lines" / "293T.tsv.gz"
        return mdsmine.mine(mdsmine.read(path, names="builtin"))
    others = ["FLNB", "PIGQ", "CLTC", "PDGFB", "ALB", "HLA-A", "HLA-B", "HLA-C", "MT-CO2", "SEPTIN3", "F2", "C3", "FH"]
    groups = [MEDIATOR, ["EIF3A", "EIF3B", "EIF3D", "EIF3E"], others, [f"RPL{at}" for at in range(3, 16)]]
    graph = nx.Graph(pair for group in groups for pair in combinations(group, 2))
    return mdsmine.mine(mdsmine.read(graph, names="builtin"))


def test_every_row_has_its_test():
    with (PITFALLS / "expected.tsv").open(encoding="utf-8") as file:
        listed = {row["file"] for row in csv.DictReader(file, delimiter="\t")}
    assert listed == {*LOADS, *HITS, "roles_reordered.tsv", "pipe_head.tsv"}  # The last needs a database.


@pytest.mark.parametrize("name", LOADS)
def test_a_network(name):
    options, size, left_out, words = LOADS[name]
    summary = run_json("load", PITFALLS / name, "--dry-run", *options.split())
    assert ((summary["proteins"], summary["interactions"]), summary["left_out"]) == (size, left_out)
    assert all(word in " ".join(summary["warnings"]) for word in words)


def test_what_those_networks_hold():
    assert run_json("load", PITFALLS / "hippie_float.txt", "--dry-run")["format"] == "hippie"
    weights = pairs_of(mdsmine.read(PITFALLS / "networkx_default.txt")).values()
    assert (min(weights), max(weights)) == (0.5, 0.95)
    cited = mdsmine.read(PITFALLS / "omnipath_references.tsv", evidence="references").to_networkx()
    assert {len(listed) for *_, listed in cited.edges(data="publications")} == {2}
    roles = mdsmine.read(PITFALLS / "roles_reordered.tsv").to_networkx()
    assert [baits for *_, baits in roles.edges(data="baits")] == [[a] for a, _ in combinations(MEDIATOR, 2)]


@pytest.mark.parametrize("name", HITS)
def test_a_list_or_a_table_of_genes(human, name, caplog):
    value, genes, unknown, words = HITS[name]
    with caplog.at_level(logging.INFO):
        answer = human.hits(PITFALLS / name, value=value)
    assert (answer["genes"], len(answer["unknown"])) == (genes, unknown)
    assert words in caplog.text
    if name in ("curie_list.txt", "hits_decoys.csv"):
        assert any("ediator" in each["name"] for each in answer["complexes"]) == (name == "curie_list.txt")


@pytest.mark.parametrize(("asked", "median"), [("cd4-", 2), ("CD4+", 1), ("-log10p", 4), ("LOG10P", 3), ("a, b", 5)])
def test_a_sign_or_a_comma_is_part_of_the_name_of_a_column(human, write, asked, median):
    rows = [[gene, 1, 2, 3, 4, 5] for gene in MEDIATOR] + [[f"RPL{at}", *[-at] * 5] for at in range(3, 9)]
    path = write(lines([["#gene", "CD4+", "CD4-", "log10p", "-log10p", "a, b"], *rows]))
    assert median in [each["median"] for each in human.hits(path, value=asked, max_fdr=1)["complexes"]]


def test_genes_and_numbers_as_python_holds_them(human, write):
    marks = dict.fromkeys(MEDIATOR, True) | {"EIF3A": False, "EIF3B": False}
    assert human.hits(marks)["genes"] == human.hits(pd.Series(marks))["genes"] == 5
    path = write(lines([gene, at + 0.5] for at, gene in enumerate(marks)))
    assert human.hits(path, value=np.int64(2))["genes"] == 7
    assert human.hits(pd.read_csv(path, sep="\t", header=None, index_col=0)[1])["genes"] == 7
    assert human.hits(pd.read_csv(path, sep="\t", header=None)[0])["genes"] == 7


def test_numbers_of_columns_in_a_frame_without_a_header():
    frame = pd.DataFrame([["A", "B", 0.5], ["B", "C", 0.75]])
    assert mdsmine.read(frame, columns=[1, 2]).proteins == ("A", "B", "C")
    named = frame.set_axis(["bait, tagged", "prey", "p"], axis=1)
    assert mdsmine.read(named, columns=["bait, tagged", "prey"]).proteins == ("A", "B", "C")


def test_listed_variants_do_not_change_the_false_discovery_rates():
    graph = nx.ring_of_cliques(6, 5)
    graph.add_edges_from([(0, "X"), (1, "X"), (2, "Y"), (3, "Y")])
    found, known = mdsmine.mine(graph), {"one": range(5), "two": range(5, 10)}
    assert len(found.with_variants()) > len(found)
    listed = [each.matches for each in found.with_variants().annotate(known) if not isinstance(each, mdsmine.Variant)]
    assert any(listed)
    assert listed == [each.matches for each in found.annotate(known)]


def test_a_known_complex_has_one_size_and_no_more_measured_than_that(human):
    genes = [name for _, name in human.network.to_networkx().nodes(data="name")]
    values = dict(zip(genes, np.random.default_rng(0).normal(size=len(genes)).tolist(), strict=True))
    rows = human.hits(values, known=True, max_fdr=1)["complexes"]
    assert rows
    assert all(row["measured"] <= row["size"] for row in rows)
    for row in rows[:30] + human.hits(genes[::3], known=True, max_fdr=1)["complexes"][:30]:
        assert row["size"] == human.known(row["name"])["size"]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["load", PITFALLS / "pipe_head.tsv", "--dry-run"], 0),
        (["--help"], 0),
        (["load", "absent.txt"], 1),
        (["load"], 2),
    ],
)
def test_a_closed_pipe_does_not_change_the_exit_status(words, status):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        assert subprocess.run([*COMMAND, *words], stdout=pipe, stderr=pipe, check=False).returncode == status
