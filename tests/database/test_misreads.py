"""Small made-up second files that were once misread. Each row of expected.tsv is run, and has a check of its own."""

import csv
import json
import math
import shlex

import pytest

from tests.support.commands import run
from tests.support.files import ROOT

MISREADS = ROOT / "tests" / "fixtures" / "misreads"
with (MISREADS / "expected.tsv").open() as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


class Case:
    def __init__(self, row, db, folder):
        self.row, self.db, self.folder = row, db, folder

    def run(self, *more, status=0):
        return run(*shlex.split(self.row["command"]), *more, status=status, cwd=self.folder)

    def json(self, *more):
        return json.loads(self.run(*more, "--json").stdout)

    def refusal(self):
        return self.run(status=1).stderr

    def size(self, *more):
        summary = self.json(*more)
        return summary["proteins"], summary["interactions"]

    def proteins(self):
        return dict(self.db.complexes().network.to_networkx().nodes(data=True))

    def named(self):
        self.run()
        self.db.mine(theta=0.8)
        return self.proteins()

    def chains(self):
        jobs = json.loads(self.run().stdout)
        return [
            [(len(each["proteinChain"]["sequence"]), each["proteinChain"]["count"]) for each in job["sequences"]]
            for job in jobs
        ]

    def complex_of(self, protein):
        self.run()
        return self.db.complexes(protein=protein)[0]


def hits_proteingroups(case):
    if "symbols" not in case.row["after"]:
        assert "None of the 4 names" in case.refusal()
        return
    assert 'the column "Gene names"' in case.run().stderr
    found = case.json()
    assert found["genes"] == 4
    assert [each["hits"] for each in found["complexes"]] == [["ZQA1", "ZQA2", "ZQA3", "ZQA4"]]


def names_case(case):
    assert case.json()["found"] == 4
    assert {key: (each["name"], each["uniprot"]) for key, each in case.named().items()} == {
        "ZqG": ("RNPZQ", "Q9ZY02"),
        "Kx": ("Kx", "Q9ZY03"),
        "kx": ("kx", "Q9ZY04"),
        "wq1": ("wq1", "Q9ZY05"),
    }


def names_features(case):
    done = case.run()
    assert "column 5 as name" in done.stderr
    assert "24 got a new symbol" in done.stdout
    assert done.stdout.count(" is now ") == 1
    assert case.json()["named"] == 0
    assert case.named()["YQL701W"]["name"] == "ZQA1"


def names_long(case):
    assert "24 genes" in case.run().stderr
    proteins = case.named()
    assert (proteins["Q9Z900"]["name"], proteins["Q9Z900"]["entrez"]) == ("ZQA1", "5003")
    assert len({(each["name"][:2], each["entrez"]) for each in proteins.values()}) == 24


def names_second_id(case):
    assert "24 genes" in case.run().stderr
    proteins = case.named()
    assert {each["name"][:2] for each in proteins.values()} == {"ZQ"}
    assert proteins["Q9ZY00"]["aliases"] == ["FBgn9900000"]


def names_twins(case):
    assert [each["name"] for each in case.named().values()] == ["TWN1", "TWN2", "PQT1;3"]


def names_backslash(case):
    assert case.json()["renamed"] == 24


def twins(case):
    assert case.chains() == [[(25, 1), (30, 2)]]


def dna(case):
    assert "DNA" in case.refusal()


def fragment_first(case):
    assert case.chains() == [[(40, 1)] * 3]


def many(case):
    assert "takes 100 jobs a file, and this has 101. Choose fewer with --limit" in case.run().stderr
    assert len(json.loads((case.folder / "jobs.json").read_text())) == 101
    assert "jobs a file" not in case.run("--limit", 100).stderr


def orf_then_symbol(case):
    assert case.chains() == [[(30, 1)] * 3]


def hits_whole_table(case):
    assert "24 of the 24 proteins" in case.run().stderr
    assert "--value" in case.run().stderr
    assert "24 proteins have a value" in case.run("--value", "log2FoldChange").stdout
    assert case.json("--value", "log2FoldChange")["complexes"][0]["direction"] == "up"


def hits_nan(case):
    assert case.json()["genes"] == 6


def net_missing_prey(case):
    assert case.json()["warnings"] == ["nan may stand for a missing name, but was kept as one protein (6 rows)."]


def saint_labels(case):
    assert "4 are not among the preys" in case.json()["warnings"][0]


def four_proteins_and_six_pairs(case):
    assert case.size() == (4, 6)


def process_node(case):
    assert case.size() == (3, 3)
    assert case.json()["left_out"] == {"not a protein": 2}


def orf_in_synonyms(case):
    summary = case.json()
    assert (summary["matched"], summary["reference_proteins"]) == (24, 24)
    assert summary["statuses"]["default"]["known"] == 6


def break_in_unused(case):
    assert 'column 4 "genename": ZQA1, ZQA2, ZQA3' in case.refusal()
    assert "--columns" in case.refusal()
    assert case.json("--columns", "clustid,genename")["annotations"] == 6


def hierarchy(case):
    assert case.json()["annotations"] == 7


def a_triangle(case):
    assert case.size() == (3, 3)
    assert not case.json()["warnings"]


def pair_jobs(case):
    assert case.size("--weight", "iptm") == (4, 6)


def ref_humap3(case):
    assert case.complex_of("Q9Z900").known_as == "Made-up ring complex"
    assert "hu.MAP (3.0; Fischer et al. 2025)" in case.db.cite()["text"]


def ref_portal_predicted(case):
    assert case.complex_of("Q9Z900").known_as == "CPX-99001"
    case.db.annotate(MISREADS / "ref_curated.gmt")
    found = case.complex_of("Q9Z900")
    assert found.known_as == found.match["name"] == "Made-up ring complex"
    best = {row["rank"]: row["annotation"] for row in case.db.query(name="known-complexes")}
    assert best[found.rank] == "Made-up ring complex"


def ref_portal_either(case):
    found = case.complex_of("Q9Z900")
    assert (found.status, found.known[0]["size"]) == ("known", 4)


def ref_colocalizes(case):
    assert case.json()["reference_proteins"] == 4


def ref_corum_no_entrez(case):
    assert case.json()["statuses"]["default"]["known"] == 6


def ref_fly(case):
    found = case.complex_of("Kx")
    assert found.status != "known"
    assert found.known[0]["listed"] == ["wa1", "wa2", "wa3"]


def moved(case, *more):
    return [(row["name"][:3], row["direction"]) for row in case.json(*more)["complexes"]]


def zra_is_down(case):
    assert moved(case) == [("ZRA", "down")]


def values_gene_summary(case):
    assert 'small values mean enriched, so such complexes are called "down". The column "pos|lfc"' in case.run().stderr


def values_two_contrasts(case):
    assert '"Label": drug-control, washout-drug' in case.refusal()
    assert '--value "log2FC@drug-control"' in case.refusal()
    found = case.db.hits(case.folder / case.row["file"], value=["log2FC@drug-control", "log2FC@washout-drug"])
    assert [(row["name"][:3], row["direction"]) for row in found["complexes"]] == [("ZRA", "up"), ("ZRA", "down")]


def values_trio(case):
    [row] = case.json()["complexes"]
    assert (row["name"][:4], row["direction"], row["p_value"]) == ("ZT00", "up", pytest.approx(2 / math.comb(300, 3)))


def values_sheet_cells(case):
    zra_is_down(case)
    assert case.json()["missing"] == 2


def values_infinite(case):
    zra_is_down(case)
    assert " -inf " in case.run().stdout


def values_zero_intensity(case):
    said = case.run().stderr
    assert "36 of the 59 values" in said
    assert "1 row(s) that are marked as a contaminant" in said
    assert case.json()["genes"] == 23


def edges_of(case):
    case.run()
    case.db.mine(theta=0.8)
    return [data for *_, data in case.db.complexes().network.to_networkx().edges(data=True)]


def loaded_and_mined(case):
    for command in case.row["command"].split("; "):
        run(*shlex.split(command), cwd=case.folder)
    [found] = case.db.complexes()
    return found, [data for *_, data in case.db.complexes().network.to_networkx().edges(data=True)]


def evidence_items(case):
    found, edges = loaded_and_mined(case)
    assert (found.publications, found.basis) == (1, "experiment")
    assert {(*each["publications"], len(each["systems"])) for each in edges} == {("90000001", 3)}


def evidence_packed(case):
    found, edges = loaded_and_mined(case)
    assert (found.size, len(edges), found.publications) == (4, 6, 1)
    assert all(0.8 < each["weight"] < 1 for each in edges)


def method_inferred(case):
    assert loaded_and_mined(case)[0].basis == "inferred"


def method_several(case):
    assert [each["systems"] for each in edges_of(case)] == [["pull down", "two hybrid"]] * 6


def roles_one_bait(case):
    assert {(each.get("worth", 1), len(each["baits"])) for each in edges_of(case)} == {(1, 1)}


def roles_both_baits(case):
    assert {(each["worth"], len(each["baits"])) for each in edges_of(case)} == {(2, 2)}


def other_node(case):
    assert case.size() == (3, 3)
    assert case.json()["left_out"] == {"not a protein": 1}


SHARED = dict.fromkeys(("citation", "saint_accession_baits", "comppass_row_numbers"), four_proteins_and_six_pairs)
SHARED |= dict.fromkeys(("graph", "prefix_case"), a_triangle)
SHARED |= dict.fromkeys(("values_short_header", "values_semicolon", "values_genes_across"), zra_is_down)
SHARED["second_column_type"] = four_proteins_and_six_pairs


@pytest.mark.parametrize("row", ROWS, ids=[row["file"] for row in ROWS])
def test_a_misread(row, db, tmp_path):
    for path in MISREADS.iterdir():
        (tmp_path / path.name).symlink_to(path)
    for command in filter(None, row["after"].split("; ")):
        run(*shlex.split(command), cwd=tmp_path)
    name = row["file"].partition(".")[0]
    (SHARED.get(name) or globals()[name])(Case(row, db, tmp_path))
