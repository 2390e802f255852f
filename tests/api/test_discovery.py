"""Paralogues, baits, a second network, and questions about known complexes, on made-up networks of real genes."""

import json
import pickle

import networkx as nx
import polars as pl
import pytest

import mdsmine
from tests.support.files import lines, tab2, tab2_row
from tests.support.genes import ALDOLASES, ARP23, GINS, NEWCOMER, UNRELATED, human, named_graph

PBAF = ["ARID2", "BRD7", "PBRM1", "PHF10"]


@pytest.fixture(scope="module")
def found():
    """ARID2 and its like are in no complex of ours, and nor is OR13G1, which binds two subunits of GINS."""
    graph = human()
    graph.add_edges_from([*zip(PBAF, ["TP53", "MYC", "JUN", "FOS"], strict=True), ("GINS1", "CFAP20")])
    graph.add_edges_from((("OR13G1", each) for each in GINS[:3]), weight=0.1)
    return mdsmine.mine(graph)


def test_paralogues_are_flagged_and_can_be_left_out(found):
    assert [set(each.names) for each in found if each.paralogues] == [set(ALDOLASES)]
    assert [each.rank for each in found.select(paralogues=False)] == [
        each.rank for each in found if not each.paralogues
    ]
    assert {each.paralogues for each in mdsmine.mine(human(), knowledge=False)} == {None}


def test_a_known_complex_of_paralogues_keeps_its_name():
    [ring] = mdsmine.mine(mdsmine.read(named_graph([f"MCM{at}" for at in range(2, 8)]), organism="human"))
    assert (ring.paralogues, ring.status, ring.known_as) == (True, "known", "MCM complex")


def test_the_filter_says_when_it_cannot_tell(caplog):
    assert len(mdsmine.mine(nx.complete_graph(4)).select(paralogues=False)) == 1
    assert "leaves nothing out" in caplog.text


def test_a_new_subunit_that_is_a_paralogue():
    found = mdsmine.mine(named_graph([*GINS, "ALDOA", "ALDOC", "TP53"])).annotate({"own": [*GINS, "ALDOA"]})
    assert [(row["protein"], row["paralogue_of"]) for row in found.subunits()] == [("TP53", []), ("ALDOC", ["ALDOA"])]
    assert [row["protein"] for row in found.subunits(paralogues=False)] == ["TP53"]
    assert len(found.subunits(limit=1)) == 1


@pytest.mark.parametrize(("weight", "order"), [(0.999, ["TP53", "ALDOC"]), (0.98, ["ALDOC", "TP53"])])
def test_a_paralogue_comes_after_a_newcomer_whose_tie_is_printed_alike(weight, order):
    graph = named_graph([*GINS, "ALDOA", "ALDOC", "TP53"])
    nx.set_edge_attributes(graph, {pair: weight if "TP53" in pair else 1 for pair in graph.edges}, "weight")
    rows = mdsmine.mine(graph).annotate({"own": [*GINS, "ALDOA"]}).subunits()
    assert [row["protein"] for row in rows] == order


@pytest.mark.parametrize("genes", [["SOX5", "SOX6", "SOX13"], ["CACNB1", "CACNB2", "CACNB3"], ["ENAH", "EVL", "VASP"]])
def test_families_that_only_their_gene_group_or_their_names_show(genes):
    [found] = mdsmine.mine(mdsmine.read(named_graph(genes), organism="human"))
    assert found.paralogues


def pull_downs(header):
    """The newcomer is only ever the bait. TP53 is pulled down by a member."""
    rows = [*named_graph(ARP23).edges, *((NEWCOMER, each) for each in ARP23), *((each, "TP53") for each in ARP23)]
    return pl.DataFrame(rows, schema=header, orient="row")


@pytest.mark.parametrize(
    ("header", "options", "expected"),
    [
        (["bait", "prey"], {}, (True, False)),
        (["prey", "bait"], {}, (False, True)),
        (["gene_a", "gene_b"], {"bait": "gene_a"}, (True, False)),
        (["gene_a", "gene_b"], {"bait": 2}, (False, True)),
        (["gene_a", "gene_b"], {}, (None, None)),
    ],
)
def test_a_newcomer_that_no_member_pulls_down(header, options, expected):
    network = mdsmine.read(pull_downs(header), **options)
    for given in (network, network.to_networkx(), mdsmine.combine({"ours": network, "other": named_graph(ARP23[:3])})):
        flags = {row["protein"]: row["bait_only"] for row in mdsmine.mine(given).subunits()}
        assert (flags[NEWCOMER], flags["TP53"]) == expected


def test_the_bait_must_be_a_column_of_proteins():
    with pytest.raises(mdsmine.Error, match="gene_a or gene_b"):
        mdsmine.read(pull_downs(["gene_a", "gene_b"]).with_columns(score=0.9), bait="score")


def test_only_biogrids_affinity_rows_have_a_bait(write):
    rows = (
        tab2_row(2, 1, "Affinity Capture-MS"),
        tab2_row(1, 3),
        tab2_row(3, 4, "Affinity Capture-Western"),
        tab2_row(4, 3, "Proximity Label-MS"),
    )
    graph = mdsmine.read(write(tab2(*rows))).to_networkx()
    assert [graph.edges[pair].get("baits") for pair in ("12", "13", "34")] == [["2"], None, ["3", "4"]]


def test_a_second_network_orders_by_what_it_bears_out(found):
    other = named_graph(UNRELATED, GINS[:3])
    other.add_edges_from([("GINS4", "TP53"), *zip(ALDOLASES, ["MYC", "JUN", "FOS"], strict=True)])
    ordered = found.select(confirm_in=other)
    assert [(each.names[0], each.confirmed) for each in ordered] == [
        ("CFAP20", 1), ("GINS1", 0.5), ("ACTR2", None), ("VPS26C", None), ("ALDOA", 0)
    ]  # fmt: skip
    assert found.select(confirm_in=other, limit=1, status="new").to_dicts()[0]["confirmed"] == 1
    assert [each.confirmed for each in found] == [None] * 5


def test_a_pair_of_which_neither_was_a_bait_could_not_have_been_seen():
    found = mdsmine.mine(named_graph(GINS))
    rows = [("GINS1", "GINS2"), ("GINS1", "GINS3"), ("TP53", "GINS4")]
    tables = (pl.DataFrame(rows, schema=header, orient="row") for header in (["bait", "prey"], ["gene_a", "gene_b"]))
    assert [found.select(confirm_in=table)[0].confirmed for table in tables] == [0.6667, 0.3333]


def test_a_weak_score_confirms_nothing(found):
    scores = pl.DataFrame({"a": NEWCOMER, "b": ARP23[:4], "iptm": [0.85, 0.2, 0.3, 0.1]})
    [row] = found.subunits(confirm_in=mdsmine.read(scores, columns=["a", "b", "iptm"]), protein="ACTR2")
    assert row["confirmed"] == 0.25


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_subunit_of_the_larger_complex_is_not_offered_to_its_chaperone(is_listed):
    core, chaperone = [f"C{at}" for at in range(10)], ["P1", "P2"]
    graph = named_graph([*core, *chaperone, "X"])
    graph.remove_edges_from(("X", each) for each in core[:2])
    known = {"core": core, "chaperone": chaperone} | ({"other core": [*core[:7], "X", "Y", "Z"]} if is_listed else {})
    assert "chaperone" not in {row["known"] for row in mdsmine.mine(graph).annotate(known).subunits()}


def test_what_is_known_of_a_protein(found):
    assert {"name": "GINS complex", "source": "builtin", "size": 4, "present": 4} in found.show("GINS1")[
        "known_complexes"
    ]
    outsider = found.show("ARID2")
    assert (outsider["rank"], outsider["partners"][0]["name"]) == (None, "TP53")
    assert "PBAF complex" in {row["name"] for row in outsider["known_complexes"]}
    nearest = found.show("OR13G1")["nearest_known"][0]
    assert (nearest["name"], nearest["partners"], nearest["through"]) == ("GINS complex", 3, GINS[:3])
    assert found.show("GINS1")["nearest_known"] == []


def test_a_known_complex_as_the_network_has_it(found, tmp_path):
    shown = found.known("gins", plot=tmp_path / "gins.svg", output=tmp_path / "gins.tsv")
    assert (shown["members"], shown["absent"], len(shown["interactions"])) == (GINS, [], 6)
    assert shown["ranks"] == [found.show("GINS1")["rank"]]
    assert [(each["protein"], each["partners"]) for each in shown["neighbours"]] == [("OR13G1", 3)]
    assert "OR13G1" in (tmp_path / "gins.svg").read_text()
    assert "OR13G1\tneighbour\t3" in (tmp_path / "gins.tsv").read_text()
    pbaf = found.known("PBAF complex")
    assert (pbaf["members"], pbaf["ranks"], "SMARCB1" in pbaf["absent"]) == (PBAF, [], True)


def test_a_vague_name_lists_the_candidates(found):
    own = found.annotate({"large ring": GINS, "small ring": ALDOLASES, "ring": ARP23})
    assert own.known("Ring")["members"] == ARP23
    with pytest.raises(mdsmine.Error, match=r"fits 3 known complexes.*\n  ring .*\n  large ring"):
        own.known("rin")
    with pytest.raises(mdsmine.Error, match="No known complex"):
        own.known("spliceosome")


def test_hits_among_known_complexes(found, caplog):
    with caplog.at_level("INFO", "mdsmine"):
        assert found.hits(PBAF)["complexes"] == []
    assert "known=True" in caplog.text
    best = found.hits(PBAF, known=True)["complexes"][0]
    assert (best["name"], best["rank"], best["source"], best["hits"]) == ("PBAF complex", None, "builtin", PBAF)
    own = found.annotate({"ring": ARP23, "nearly that": ARP23[1:], "other": GINS})
    assert [(row["name"], row["similar"]) for row in own.hits(ARP23, known=True)["complexes"]] == [
        ("ring", ["nearly that"])
    ]


def test_several_columns_give_one_table(found, tmp_path):
    genes = list(found.network.proteins)
    table = pl.DataFrame(
        {"gene": genes}
        | {
            day: [at / 100 + 5 * (gene in moved) for at, gene in enumerate(genes)]
            for day, moved in (("d7", GINS), ("d14", ARP23))
        }
    )
    answer = found.hits(table, value=["d7", "d14"], known=True, max_fdr=0.001)
    assert answer.to_polars().select("column", "name", "direction").rows() == [
        ("d7", "GINS complex", "up"), ("d14", "Arp2/3 complex", "up")
    ]  # fmt: skip
    assert pickle.loads(pickle.dumps(answer)).to_pandas()["column"].tolist() == ["d7", "d14"]
    with pytest.raises(mdsmine.Error, match="neither"):
        found.hits(table, value=["d7", "d14"], output=tmp_path / "map.svg")


def test_subunits_are_a_list_that_converts(found):
    rows = found.subunits()
    assert rows == json.loads(json.dumps(rows))
    assert rows.to_pandas()["protein"].tolist() == rows.to_polars()["protein"].to_list() == [NEWCOMER]
    assert found.subunits(limit=0).to_polars().schema == rows.to_polars().schema


def test_a_job_for_each_pair_worth_testing(found, write, caplog):
    residues = {gene: "MKLV" * (1500 if gene == "NEPRO" else at + 1) for at, gene in enumerate(found.network.proteins)}
    fasta = write("".join(f">{gene}\n{sequence}\n" for gene, sequence in residues.items()), "all.fasta")
    jobs = json.loads(found.export(sequences=fasta, pairs=True))
    pairs = [frozenset(job["name"].split("_and_")) for job in jobs]
    expected = [*((NEWCOMER, each) for each in ARP23), *named_graph(UNRELATED[:4]).edges, *named_graph(ALDOLASES).edges]
    assert sorted(map(sorted, pairs)) == sorted(map(sorted, expected))
    assert set().union(*pairs[-3:]) == set(ALDOLASES)
    assert [{each["proteinChain"]["sequence"] for each in job["sequences"]} for job in jobs] == [
        {residues[gene] for gene in pair} for pair in pairs
    ]
    assert "They got no job" in caplog.text
    with pytest.raises(mdsmine.Error, match="No pair is worth testing"):
        found.select(protein="GINS2").export(sequences=fasta, pairs=True)


def test_compare_takes_proteins_and_statuses(found):
    other = mdsmine.mine(human("entrez"))
    assert [row["name"] for row in found.compare(other, protein="GINS2")] == ["GINS complex"]
    assert {row["first_rank"] for row in found.compare(other, status="new")} == {
        each.rank for each in found.select(status="new")
    }


def test_a_dict_of_complexes_needs_lists(found, write):
    with pytest.raises(mdsmine.Error, match="list of members"):
        found.annotate({"ring": "GINS1"})
    assert (
        found.annotate({"mine": GINS}, source="own").to_dicts()
        == found.annotate(write(lines([["mine", "", *GINS]]), "own.gmt")).to_dicts()
    )
