"""The built-in names and catalogue, in memory. The networks are made up, from the names of real genes."""

import logging
import pickle
import random
from itertools import combinations

import networkx as nx
import pytest

import mdsmine
from mdsmine.analysis.status import LARGEST_COMPLEX
from mdsmine_loaders.knowledge.tables import ARCHIVES, table_of
from tests.support.files import ROOT, lines
from tests.support.genes import ARP23, GINS, RETRIEVER, human, named_graph

YEAST = {
    "Arp2/3 complex": ["YDL029W", "YJR065C", "YBR234C", "YNR035C", "YLR370C", "YKL013C", "YIL062C"],
    "SKI complex": ["YLR398C", "YPR189W", "YGL213C"],
}


def names(found):
    return {each.known_as for each in found} - {None}


@pytest.mark.parametrize("column", ["symbol", "entrez", "uniprot", "ensembl", "string"])
def test_human_complexes_are_named_whatever_the_ids(column):
    found = mdsmine.mine(human(column))
    assert names(found) == {"Arp2/3 complex", "GINS complex", "Retriever complex"}
    assert [each.status for each in found.select(protein="GINS1")] == ["known"]
    assert [each.status for each in found.select(protein="ENO1")] != ["known"]


@pytest.mark.parametrize("prefix", ["", "4932."])
def test_yeast_is_named_by_orfs_and_by_strings_ids(prefix):
    graph = named_graph(*([prefix + orf for orf in orfs] for orfs in YEAST.values()))
    assert names(mdsmine.mine(graph)) == YEAST.keys()


def test_e_coli_is_named_by_its_loci():
    assert names(mdsmine.mine(named_graph([f"511145.b{at}" for at in range(3731, 3739)]))) == {"ATP synthase complex"}


def test_knowledge_changes_only_labels():
    known, plain = mdsmine.mine(human()), mdsmine.mine(human(), knowledge=False)
    assert [(each.members, each.rank, each.tier, each.confidence, each.core) for each in known] == [
        (each.members, each.rank, each.tier, each.confidence, each.core) for each in plain
    ]
    assert {each.status for each in plain} == {None}


def test_mouse_borrows_the_human_catalogue_and_says_so(caplog):
    graph = nx.relabel_nodes(human(), str.capitalize)
    with caplog.at_level(logging.INFO, "mdsmine"):
        assert not names(mdsmine.mine(graph))
        assert "organism" in caplog.text
        found = mdsmine.mine(mdsmine.read(graph, organism="mouse"))
    assert "GINS complex" in names(found)
    assert "mouse borrows" in caplog.text
    assert "mouse borrows" in found.cite()["text"]
    with pytest.raises(mdsmine.Error, match="no built-in names"):
        mdsmine.read(graph, organism=3702, names="builtin")


def test_other_organisms_and_plain_numbers_get_no_knowledge():
    chance = random.Random(1)
    graphs = [mdsmine.read(human(), organism=3702), nx.ring_of_cliques(40, 5)]
    for highest in (1200, 3000, 10_000, 100_000) * 10:
        numbers = chance.sample(range(1, highest), 60)
        graphs.append(nx.relabel_nodes(nx.ring_of_cliques(12, 5), dict(enumerate(numbers))))
    # Nodes that are numbered from 5,682 on would all be subunits of the proteasome.
    graphs.append(nx.relabel_nodes(nx.ring_of_cliques(6, 5), lambda node: node + 5682))
    assert {each.status for graph in graphs for each in mdsmine.mine(graph)} == {None}


def test_symbols_that_two_organisms_share_decide_nothing(caplog):
    with caplog.at_level(logging.INFO, "mdsmine"):
        [found] = mdsmine.mine(named_graph(["MCM2", "MCM3", "MCM4", "MCM5", "MCM6", "MCM7"]))
    assert found.status is None
    assert "does not apply" in caplog.text
    [stated] = mdsmine.mine(mdsmine.read(named_graph(found.names), organism="yeast"))
    assert "MCM" in stated.known_as


def test_a_stated_organism_is_held_against_the_ids():
    assert not names(mdsmine.mine(mdsmine.read(named_graph(*YEAST.values()), organism="human")))
    graph = human()
    nx.set_node_attributes(graph, 9606, "taxon")
    with pytest.raises(mdsmine.Error, match="not of 10090"):
        mdsmine.read(graph, organism="mouse")


@pytest.mark.parametrize("column", ["symbol", "entrez", "uniprot"])
@pytest.mark.parametrize("name", ["VPS35L", "vps35l", "C16orf62", "Q7Z3J2", "ENSG00000103544", "57020", "HGNC:24641"])
def test_a_protein_is_found_by_any_name_of_its_gene(column, name):
    assert mdsmine.mine(human(column)).show(name)["known_as"] == "Retriever complex"


def test_a_match_by_an_earlier_symbol_is_said(caplog):
    found = mdsmine.mine(nx.relabel_nodes(human(), {"VPS35L": "C16orf62"}))
    with caplog.at_level(logging.INFO, "mdsmine"):
        assert found.show("VPS35L")["protein"] == "C16orf62"
        assert caplog.messages == ["By an earlier symbol or an alias, VPS35L is C16orf62 in this network."]
        assert found.hits(RETRIEVER)["unknown"] == []
    assert caplog.text.count("VPS35L is C16orf62") == 2


def test_the_networks_own_names_win():
    graph = human()
    graph.nodes["GINS1"]["aliases"] = ["C16orf62"]
    assert mdsmine.mine(graph).show("C16orf62")["protein"] == "GINS1"


def test_a_name_that_two_genes_have_had_is_not_guessed(caplog):
    found = mdsmine.mine(named_graph(ARP23, ["SEPTIN2", "SEPTIN7", "SEPTIN9"]))
    with pytest.raises(mdsmine.Error, match=r"SEPTIN2  \(in this network\)\n  SEPTIN6  \(not in"):
        found.show("SEPT2")
    assert found.hits(["SEPT2", "SEPT7"])["unknown"] == ["SEPT2"]
    assert "count as unknown: SEPT2" in caplog.text


def test_a_gene_that_the_network_lacks_gets_no_suggestion():
    found = mdsmine.mine(human())
    with pytest.raises(mdsmine.Error, match="not in this network") as error:
        found.show("VPS35")
    assert "VPS35L" not in str(error.value)
    with pytest.raises(mdsmine.Error, match="Did you mean GINS"):
        found.show("GINSS1")


def test_lists_values_catalogues_and_sequences_know_the_names(write):
    found = mdsmine.mine(human("entrez"))
    assert found.hits(GINS)["complexes"][0]["name"] == "GINS complex"
    values = {gene: at for at, gene in enumerate([*ARP23, *GINS])}
    assert found.hits(values)["genes"] == len(values)
    assert names(found.annotate(write(lines([["mine", "", *GINS]]), "own.gmt"))) == {"mine"}
    fasta = write("".join(f">{gene}\nMKLV\n" for gene in GINS), "gins.fasta")
    assert "MKLV" in found.select(protein="GINS1").export(sequences=fasta)


def test_a_column_of_counts_does_not_pass_for_entrez_numbers(write):
    # 2023, 2026 and 2027 are also the numbers of the enolases.
    table = write(lines([[gene, count] for gene, count in zip("wxyz", [2023, 2026, 2027, 2028], strict=True)]))
    with pytest.raises(mdsmine.Error, match="bears none out"):
        mdsmine.mine(human()).hits(table)


def test_evaluate_does_not_use_the_names(write):
    with pytest.raises(mdsmine.Error, match="Only 0 of"):
        mdsmine.mine(human("entrez")).evaluate(write(lines([ARP23, GINS])))


@pytest.mark.parametrize("column", ["symbol", "entrez"])
def test_two_names_of_one_gene_combine(column):
    public = nx.relabel_nodes(human(column), {"VPS35L": "C16orf62"})
    both = mdsmine.combine({"public": public, "ours": nx.star_graph(["VPS35L", "VPS29", "VPS26C"])})
    assert len(both.proteins) == len(public)


def test_names_builtin_renames(write, monkeypatch, tmp_path):
    graph = mdsmine.read(human("entrez"), names="builtin").to_networkx()
    protein = graph.nodes["57020"]
    assert (protein["name"], protein["uniprot"], protein["taxon"]) == ("VPS35L", "Q7Z3J2", 9606)
    assert "C16orf62" in protein["aliases"]
    monkeypatch.chdir(tmp_path)
    write(lines([["id", "symbol"], *([each, f"OWN{each}"] for each in graph)]), "builtin")
    assert mdsmine.read(human("entrez"), names="builtin").to_networkx().nodes["57020"]["name"] == "OWN57020"


def test_the_catalogue_steps_aside_unless_it_is_asked_for(write, caplog):
    with caplog.at_level(logging.INFO, "mdsmine"):
        own = mdsmine.mine(human()).annotate(write(lines([["mine", "", *GINS]]), "own.gmt"))
    assert names(own) == {"mine"}
    assert "steps aside" in caplog.text
    assert "HGNC" not in own.cite()["text"]
    both = own.annotate("builtin").annotate(write(lines([["other", "", *RETRIEVER]]), "other.gmt"))
    assert {"mine", "other", "Arp2/3 complex"} <= names(both)
    with pytest.raises(mdsmine.Error, match="does not apply"):
        mdsmine.mine(nx.complete_graph("ABC")).annotate("builtin")


def test_cite_has_the_providers_that_were_used():
    human_works, yeast_works = (
        " ".join(mdsmine.mine(graph).cite()["references"]) for graph in (human(), named_graph(*YEAST.values()))
    )
    assert all(word in human_works for word in ("HGNC", "gkae1085", "Gene Ontology", "STRING"))
    assert "HGNC" not in yeast_works


def test_a_pickle_keeps_the_catalogue():
    found = mdsmine.mine(human())
    assert pickle.loads(pickle.dumps(found)).subunits() == found.subunits() != []


def test_a_pickle_of_an_earlier_release_opens():
    found = pickle.loads((ROOT / "tests" / "fixtures" / "complexes-0.3.pickle").read_bytes())
    assert [row["known_as"] for row in found.to_dicts() if row["known_as"]] == ["ring", "mine"]
    assert {row["protein"] for row in found.subunits()} == {"XYLT1", "GINS4"}
    assert found.annotate("builtin").show("C16orf62")["known_as"] == "Retriever complex"


@pytest.mark.parametrize("taxon", ARCHIVES)
def test_no_entry_is_a_variant_a_family_or_too_large_to_count(taxon):
    for each in table_of(taxon).complexes():
        assert not any(word in each.name.lower() for word in ("variant", "family", "subunits", "containing proteins"))
        assert 1 < len(each.positions) <= LARGEST_COMPLEX


def test_paralogues_of_one_position_are_no_newcomers():
    [found] = mdsmine.mine(nx.Graph(combinations([*ARP23, "ARPC1A", "ARPC5L"], 2)))
    assert (found.status, found.known_as) == ("known", "Arp2/3 complex")


def test_the_real_networks_are_named(all_data):
    found = mdsmine.mine(mdsmine.read(all_data / "two-cell-lines" / "293T.tsv.gz"))
    new = found.select(status="new")
    assert (len(new) <= 680, len(new.select(tier="high")) <= 35) == (True, True)
    assert sum(bool(each.known_as) for each in found) >= 280
    for protein, word in {"SEPTIN7": "Septin", "DCTN2": "Dynactin", "PSMA1": "proteasome", "RPL3": "ribosom"}.items():
        assert word in found.show(protein)["known_as"]
    high = mdsmine.mine(mdsmine.read(all_data / "benchmark" / "networks" / "collins.txt")).select(tier="high")
    assert sum(bool(each.known_as) for each in high) >= 0.8 * len(high)


def test_a_run_that_has_stored_the_wrong_date_of_complex_portal_cites_the_right_one():
    found = pickle.loads(pickle.dumps(mdsmine.mine(human())))
    sources = found._result().knowledge["sources"]
    next(each for each in sources if each["name"] == "Complex Portal")["release"] = "2023-05"
    assert "Complex Portal (2022-07-11;" in found.cite()["text"]
