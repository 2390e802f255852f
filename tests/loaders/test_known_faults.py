"""Small made-up files in the shapes of real ones that are easy to misread. expected.tsv has the right results."""

import csv

import pytest

import mdsmine
from mdsmine_loaders.references.reading import read_reference
from tests.support.commands import run, run_json
from tests.support.files import FAULTS, pairs, pairs_of

with (FAULTS / "expected.tsv").open() as table:
    EXPECTED = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
KITE = [("KA1", "KA2"), ("KA1", "KA3"), ("KA2", "KA3"), ("KA3", "KA4")]


def rows(kind):
    chosen = [row for row in EXPECTED if row["kind"] == kind]
    return pytest.mark.parametrize("row", chosen, ids=[f"{row['file']} {row['options']}".strip() for row in chosen])


def summary(name, *options):
    return run_json("load", FAULTS / name, "--dry-run", *options)


def proteins(name, fact, **options):
    return dict(mdsmine.read(FAULTS / name, **options).to_networkx().nodes(data=fact))


@rows("network")
def test_networks(row):
    found = summary(row["file"], *row["options"].split())
    assert (found["proteins"], found["interactions"]) == (int(row["proteins"]), int(row["count"]))
    assert found["rows"] == found["interactions"] + sum(found["left_out"].values())


@rows("sets")
def test_sets(row):
    sets = read_reference(FAULTS / row["file"]).sets
    assert len(sets) == int(row["count"])
    for kind in sets[0].members:
        assert len({member for known in sets for member in known.members[kind]}) == int(row["proteins"])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sif_non_physical.sif", ["3 pd", "--system pp"]),
        ("sif_blank_name.sif", ["line 4", "missing in 1 row"]),
        ("pandas_blank_name.csv", ["line 4", "missing in 2 row"]),
        ("9606.protein.regulatory.links.detailed.v12.5.txt", ["regulatory", "physical"]),
    ],
)
def test_warnings(name, words):
    assert any(all(word in warning for word in words) for warning in summary(name)["warnings"])


@pytest.mark.parametrize("name", ["cytoscape_edge_name_score.csv", "cytoscape_edge_table.csv"])
def test_cytoscape_tables_keep_their_scores(name):
    weighted = ((*pair, weight) for pair, weight in zip(KITE, (0.9, 0.8, 0.75, 0.5), strict=True))
    assert pairs_of(mdsmine.read(FAULTS / name)) == pairs(*weighted)


@pytest.mark.parametrize(
    ("name", "columns", "weights"),
    [
        ("mist_scores.txt", {"a": "Bait", "b": "Prey", "weight": "MIST"}, {0.95, 0.9, 0.88}),
        ("saint_list.txt", {"a": "Bait", "b": "PreyGene", "weight": "SaintScore"}, None),
    ],
)
def test_known_scores_are_taken_and_named(name, columns, weights):
    assert summary(name)["columns"] == columns
    assert all(each in run("load", FAULTS / name, "--dry-run").stdout for each in columns.values())
    assert weights is None or set(pairs_of(mdsmine.read(FAULTS / name, min_score=0.5)).values()) == weights


def test_proteins_get_their_names():
    assert proteins("id_and_symbol.tsv", "name") == {f"90{at}": f"KA{at}" for at in range(1, 5)}
    assert proteins("crosslinks.csv", "name") == {f"Q9X0{at}1": f"KA{at + 1}_HUMAN" for at in range(4)}
    assert sorted(proteins("hippie.mitab.txt", "name", min_score=0.73).values()) == ["KA1", "KA2", "KA3"]
    assert proteins("mitab_entry_name_first.txt", "uniprot")["IDBG-1"] == "Q9X001"
    assert {"l(2)gl", "l(3)mbt"} <= proteins("quoted.mitab", "name").keys()


def test_what_mitab_leaves_out_can_be_kept():
    assert summary("mitab_compound_no_taxon.txt")["left_out"] == {"not a protein": 3}
    kept = summary("isoforms.mitab", "--keep-isoforms")
    assert (kept["proteins"], kept["interactions"]) == (4, 4)
    left_out = summary("not-binding.mitab")["left_out"]["not physical"]
    assert summary("not-binding.mitab", "--keep-non-physical")["interactions"] == 1 + left_out


def test_strains_of_one_species():
    assert "MG1655" in summary("ecoli.tab3.zip", "--organism", 511145)["member"]
    with pytest.raises(mdsmine.Error, match=r"(?s)(?=.*511145)(?=.*83333)"):
        mdsmine.read(FAULTS / "ecoli.tab3.zip", organism="E. coli")


def test_sets_get_their_names_and_nested_members():
    assert [each.name for each in read_reference(FAULTS / "ref_humap.csv").sets] == [
        f"HuMAP2_9000{at}" for at in range(3)
    ]
    assert {each.name for each in read_reference(FAULTS / "ref_annotations.gaf").sets} == {
        f"GO:999000{at}" for at in range(3)
    }
    holo = read_reference(FAULTS / "ref_portal_subcomplex.tsv").sets[1]
    assert (holo.accession, len(holo.members["UniProt"])) == ("CPX-9002", 4)


@pytest.mark.parametrize(
    "name",
    [
        "reference_lines.txt",
        "clusters_cytoscape_node_table.csv",
        "ref_row_per_member.csv",
        "ref_annotations.gaf",
        "ref_humap.csv",
    ],
)
def test_every_form_of_the_same_sets_scores_the_same(name, caplog):
    found = mdsmine.mine(mdsmine.read(FAULTS / "network.tsv"))
    with caplog.at_level("INFO", "mdsmine"):
        scores = found.evaluate(FAULTS / name)
    assert (scores["references"], scores["mmr"], scores["f"]) == (3, 1, 1)
    assert "3 sets. The first is" in caplog.text
    assert "KA1" in caplog.text or "Q9X001" in caplog.text


def test_a_proteins_other_accession_matches():
    found = mdsmine.mine(mdsmine.read(FAULTS / "biogrid_two_accessions.tab3.txt"))
    assert found.evaluate(FAULTS / "ref_second_accession.txt")["matched"] == 3
