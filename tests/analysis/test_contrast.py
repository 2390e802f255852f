"""One group of samples against another, and networks that are made from samples."""

import json
import re

import numpy as np
import polars as pl
import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from mdsmine.analysis import profiles
from mdsmine.analysis.moderated import differences
from mdsmine_loaders.samples.table import read_samples
from tests.support import samples
from tests.support.commands import run, run_json
from tests.support.files import ROOT
from tests.support.samples import ARP, COPS, GINS, STRANGER, intensities, logarithms, shifted

TABLE = samples.pull_downs()


def hits(answer):
    return {row["protein"] for row in answer["proteins"] if row["hit"]}


def test_complete_rows_get_the_statistics_of_limma():
    """tests/fixtures/limma.R has made the table, and added limma's answers to it."""
    table = pl.read_csv(ROOT / "tests" / "fixtures" / "limma.csv")
    answer = mdsmine.contrast(table.select("gene", "^[AB]_.$"), group="A", against="B")
    both = table.join(answer["proteins"].to_polars(), left_on="gene", right_on="protein")
    assert len(both) == len(table)
    for ours, theirs in (("log2_ratio", "logFC"), ("p_value", "P.Value"), ("fdr", "adj.P.Val")):
        assert both[ours].to_list() == pytest.approx(both[theirs].to_list(), rel=1e-6)


def test_a_pull_down_is_answered_in_complexes():
    answer = mdsmine.contrast(samples.as_maxquant(TABLE), group="ARPC2", against="igg", bait="arpc2")
    assert hits(answer) == {*ARP[:-1], STRANGER}
    [first] = answer["complexes"]
    assert "Arp2/3" in first["name"]
    assert (first["size"], first["found"], first["has_bait"]) == (7, 6, True)
    assert ["ARPC5" in each for each in first["missing"]] == [True]
    assert first["abundance"] == pytest.approx(1, abs=0.3)
    assert answer["unplaced"] == [STRANGER]
    assert mdsmine.contrast(TABLE.reverse(), group="ARPC2", against="IgG", bait="ARPC2")["complexes"] == [first]


def test_a_prey_that_comes_down_without_its_known_complex_is_named(write):
    table = intensities(shifted(logarithms(["IP", "IgG"]), "IP", [*ARP, STRANGER, "COPS5"], 6))
    words = ["contrast", write(table.write_csv()), "--group", "IP", "--against", "IgG", "--bait", "ARPC2"]
    answer = run_json(*words)
    assert (answer["strays"], answer["unplaced"]) == (["COPS5"], [STRANGER])
    assert "known complexes, the most abundant first: COPS5." in run(*words).stdout


@pytest.mark.parametrize("asked", [[], ["--bait", "x-ARPC2"]])
def test_the_hits_are_named_where_no_catalogue_applies(write, asked):
    table = TABLE.with_columns(gene="x-" + pl.col("gene"))
    said = run("contrast", write(table.write_csv()), "--group", "ARPC2", "--against", "IgG", *asked).stdout
    assert re.search(rf"leading hits.* x-{STRANGER} \(\+[56]\.\d\)", said)


def test_changes_come_largest_first_and_a_lost_subunit_departs():
    table = shifted(shifted(shifted(logarithms(["KO", "WT"], 4), "KO", GINS, -2), "KO", COPS, 1), "KO", ["ARPC3"], -3)
    rows = mdsmine.contrast(table, group="KO", against="WT")["complexes"]
    assert [(row["members"], row["direction"]) for row in rows if row["moves"]] == [
        (GINS, "down"),
        (sorted(COPS), "up"),
    ]
    assert {each for row in rows for each in row["departing"]} == {"ARPC3"}


def test_subunits_that_move_together_by_chance_count_once():
    table, alarms = logarithms(["A", "B"], 4), 0
    for drift in np.random.default_rng(1).normal(size=(20, 8)).tolist():
        moved = (
            pl.col(name) + by * pl.col("gene").is_in(COPS) for name, by in zip(table.columns[1:], drift, strict=True)
        )
        alarms += bool(mdsmine.contrast(table.with_columns(moved), group="A", against="B")["complexes"])
    assert alarms <= 2


@pytest.mark.parametrize("replicates", [2, 3, 5])
def test_missing_values_alone_make_few_false_alarms(replicates):
    random, alarms = np.random.default_rng(1), 0
    for _ in range(100):
        logs = random.normal(24, 2.5, (1000, 1)) + random.normal(0, 0.4, (1000, 2 * replicates))
        logs[logs + random.normal(size=logs.shape) < 22.5] = np.nan
        found = differences(*np.hsplit(logs, 2), is_pull_down=False, are_ratios=False, zero=None)
        alarms += (found.rates <= 0.05).any()
    assert alarms <= 10


def test_one_sample_gets_ratios_alone(caplog):
    answer = mdsmine.contrast(TABLE.drop("ARPC2_2", "ARPC2_3"), group="ARPC2", against="IgG", bait="ARPC2")
    assert {row["p_value"] for row in answer["proteins"]} == {None}
    assert "Arp2/3" in answer["complexes"][0]["name"]
    assert "has one sample" in caplog.text


def test_wrong_names_and_a_bait_that_is_not_enriched(caplog):
    with pytest.raises(mdsmine.Error, match=r"(?s)is no group.*IgG \(3\): IgG_1"):
        mdsmine.contrast(TABLE, group="ARPC2", against="GFP")
    with pytest.raises(mdsmine.Error, match="Did you mean ARPC2"):
        mdsmine.contrast(TABLE, group="ARPC2", against="IgG", bait="ARPC2x")
    mdsmine.contrast(TABLE, group="IgG", against="ARPC2", bait="ARPC2")
    assert "The bait ARPC2 is not enriched" in caplog.text


def test_the_command_writes_its_files_without_a_database(write, tmp_path):
    words = ["contrast", write(TABLE.write_csv()), "--group", "ARPC2", "--against", "IgG", "--bait", "ARPC2"]
    nowhere = {"NEO4J_URI": "bolt://127.0.0.1:1"}
    said = run(*words, "--plot", tmp_path / "v.svg", "--output", tmp_path / "out.tsv", env=nowhere)
    assert "6 of 7 with the bait" in said.stdout
    assert "IgG (3): IgG_1" in said.stderr
    assert all(word in (tmp_path / "v.svg").read_text() for word in ("Arp2/3", "ACTR2", STRANGER))
    assert pl.read_csv(tmp_path / "out-proteins.tsv", separator="\t")["hit"].sum() == 7
    run(*words, "--output", tmp_path / "out.xlsx")
    assert {"complexes", "proteins", "columns"} <= set(CalamineWorkbook.from_path(tmp_path / "out.xlsx").sheet_names)
    run(*words, "--output", tmp_path / "out.json")
    assert json.loads((tmp_path / "out.json").read_text()) == run_json(*words)
    assert "Smyth" in run_json(*words)["methods"]


def test_each_group_becomes_a_bait_with_the_hits_of_contrast():
    graph = mdsmine.read(samples.pull_downs(("GFP-ARPC2", "Cops5FLAG", "IgG")), against="IgG").to_networkx()
    assert set(graph["ARPC2"]) == {*ARP[:-1], STRANGER} - {"ARPC2"}
    assert set(graph["COPS5"]) == set(COPS) - {"COPS5"}


def test_a_label_that_is_no_gene_is_asked_for():
    table = samples.pull_downs(("first", "second", "IgG"))
    with pytest.raises(mdsmine.Error, match='which protein is the bait of the group "first"'):
        mdsmine.read(table, against="IgG")
    baits = {"first": "ACTR2", "second": "GPS1", "IgG": ""}
    rows = [(name, name[:-2], baits[name[:-2]]) for name in table.columns[1:]]
    sheet = pl.DataFrame(rows, ["sample", "group", "bait"], orient="row")
    graph = mdsmine.read(table, against="IgG", samples=sheet).to_networkx()
    assert (graph.degree["ACTR2"], graph.degree["GPS1"]) == (6, 7)


def test_a_folder_of_fractionations_gives_its_complexes(tmp_path, caplog):
    for seed in range(4):
        samples.fractionation(seed).write_csv(tmp_path / f"{seed}.csv")
    found = mdsmine.mine(mdsmine.read(tmp_path, profiles=True))
    for members in (ARP, COPS, GINS):
        assert any(set(members) <= set(each.names) and each.size <= len(members) + 2 for each in found[:3])
    assert "profiles" in found.cite()["text"]
    assert "too thin" not in caplog.text
    mdsmine.read(tmp_path / "0.csv", profiles=True)
    assert "too thin" in caplog.text
    with pytest.raises(mdsmine.Error, match=r"folder.*profiles"):
        mdsmine.read(tmp_path)


def test_the_size_of_the_blocks_makes_no_difference(monkeypatch):
    experiments = [profiles.profiles_of(read_samples(samples.fractionation(seed))) for seed in range(2)]
    whole = profiles.scored_pairs(experiments)
    monkeypatch.setattr(profiles, "_CELLS_A_BLOCK", 5000)
    in_blocks = profiles.scored_pairs(experiments)
    assert (whole.first.tolist(), whole.second.tolist()) == (in_blocks.first.tolist(), in_blocks.second.tolist())
    assert whole.weights == pytest.approx(in_blocks.weights, abs=2e-4)


def test_noise_has_no_high_tier():
    found = mdsmine.mine(mdsmine.read(intensities(logarithms(["S"], 60)), profiles=True))
    assert not found.select(tier="high")


@pytest.mark.parametrize("file", ["chahp_proteinGroups.txt.gz", "chahp_combined_protein.tsv.gz"])
def test_chd4_brings_down_nurd(all_data, file):
    table = all_data / "experiments" / "pull-downs" / file
    answer = mdsmine.contrast(table, group="Chd4BF", against="RBC_ctrl", bait="Chd4")
    assert "NuRD" in answer["complexes"][0]["name"]
    assert {"Mta1", "Mta2", "Hdac1", "Rbbp4", "Mbd3", "Gatad2a", "Adnp"} <= hits(answer)


def test_the_other_real_experiments(all_data):
    folder = all_data / "experiments" / "pull-downs"
    asked = {"group": "Ada3_untreated", "against": "control_untreated", "bait": "Ada3"}
    saga = mdsmine.contrast(folder / "ada3_spectronaut.csv.gz", samples=folder / "ada3_samples.tsv", **asked)
    assert (saga["complexes"][0]["name"], saga["complexes"][0]["missing"]) == ("SAGA complex", [])
    asked = {"group": "mT-MAFG DMSO", "against": "NLS DMSO", "bait": "MAFG"}
    mafg = mdsmine.contrast(folder / "mafg_report.pg_matrix.tsv.gz", samples=folder / "mafg_samples.csv", **asked)
    assert {"BACH1", "NFE2L1"} <= hits(mafg)
    knockout = mdsmine.contrast(folder.parent / "conditions" / "atg12_knockout.csv.gz", group="ATG12", against="WT")
    first = knockout["complexes"][0]
    assert (first["hits"], first["direction"], first["missing"]) == (["ATG16L1", "ATG5"], "down", ["ATG12"])
