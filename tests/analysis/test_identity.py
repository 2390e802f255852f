"""Which protein a name stands for, in memory. All genes here are made up."""

import random
import tempfile
from itertools import combinations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mdsmine
from mdsmine.analysis.lookup import lookup_of
from mdsmine.model.network import contents_of
from mdsmine_loaders.proteins.pairing import counterparts
from tests.support.files import cliques, lines, tab2, tab2_row

KINDS = {
    "symbol": lambda at: f"ZQ{chr(65 + at // 4)}{at % 4 + 1}",
    "uniprot": lambda at: f"Q9Z{at:03}",
    "entrez": lambda at: str(5003 + 17 * at),
    "orf": lambda at: f"YQL{700 + at}W",
}
HEADERS = {"symbol": "Gene symbol", "uniprot": "UniProt", "entrez": "Entrez ID", "orf": "ORF"}
GROUPS = [range(start, start + 4) for start in range(0, 40, 4)]
kinds = st.sampled_from(list(KINDS))


def table_of(chance, proteins, used, *, is_headed, noise, lead=None):
    """A column for each kind that is `used`, and some of numbers, in any order. Some numbers are Entrez ids too."""
    columns = [[HEADERS[kind], *map(KINDS[kind], proteins)] for kind in used]
    numbers = {
        "peptides": lambda: chance.randrange(1, 40),
        "length": lambda: chance.choice([chance.randrange(100, 9000), int(KINDS["entrez"](chance.randrange(40)))]),
        "score": lambda: round(chance.random(), 3),
    }
    columns += [[name, *(numbers[name]() for _ in proteins)] for name in chance.sample(sorted(numbers), noise)]
    columns += [lead] if lead else []
    chance.shuffle(columns)
    return lines(list(zip(*columns, strict=True))[0 if is_headed else 1 :])


@settings(max_examples=60)
@given(
    kinds, st.lists(kinds, min_size=1, max_size=3, unique=True), st.booleans(), st.integers(0, 3), st.integers(0, 999)
)
def test_any_identifiers_and_columns_give_the_same_answer_or_a_question(own, used, is_headed, noise, seed):
    def answer(call):
        try:
            return call()
        except mdsmine.Error as error:
            # Only a table without a header may be unclear.
            assert not is_headed, error
            assert "\n  column " in str(error)
            assert "column=" in str(error) or "columns=" in str(error)
            return None

    def numbers(ids):
        return sorted(number[each] for each in ids)

    chance, number = random.Random(seed), {KINDS[own](at): at for at in range(40)}
    style = {"is_headed": is_headed, "noise": noise}
    with tempfile.TemporaryDirectory() as folder:
        network, names, genes, known = (Path(folder) / name for name in ("net", "names", "genes", "known"))
        network.write_text(cliques(*([KINDS[own](at) for at in group] for group in GROUPS), weight=0.9))
        names.write_text(table_of(chance, range(40), list(dict.fromkeys([own, "symbol", "uniprot"])), **style))
        if named := answer(lambda: mdsmine.read(network, names=names)):
            assert dict(named.to_networkx().nodes(data="name")) == {
                key: KINDS["symbol"](at) for key, at in number.items()
            }

        names.write_text(table_of(chance, range(40), list(KINDS), is_headed=True, noise=noise))
        found = mdsmine.mine(mdsmine.read(network, names=names))
        genes.write_text(table_of(chance, [*GROUPS[2], 30, 35], used, **style))
        if hits := answer(lambda: found.hits(genes)):
            assert sorted(hits["placed"]) == [KINDS["symbol"](at) for at in (*GROUPS[2], 30, 35)]

        sets = ["Complex", *(f"made-up complex {at // 4}" for at in range(20))]
        known.write_text(table_of(chance, range(20), used, **style, lead=sets))
        if annotated := answer(lambda: found.annotate(known)):
            assert {each.known_as: numbers(each.members) for each in annotated if each.status != "new"} == {
                f"made-up complex {at}": list(GROUPS[at]) for at in range(5)
            }


def network_of(names, **properties):
    graph = nx.Graph(combinations(names, 2))
    for name, values in properties.items():
        nx.set_node_attributes(graph, values, name)
    return graph


def test_another_letter_case_counts_only_if_it_can_mean_one_protein():
    found = mdsmine.mine(network_of(["Dl", "dl", "Ser", "N"]))
    assert list(found.hits(["dl", "SER", "DL"])["placed"]) == ["Ser", "dl"]
    assert found.hits(["Ser", "ser"])["unknown"] == ["ser"]
    with pytest.raises(mdsmine.Error, match="ambiguous"):
        found.show("DL")


def test_two_networks_are_paired_by_the_exact_spelling_first():
    names = {"a": "Dl", "b": "dl", "c": "Ser", "d": "N"}
    first = mdsmine.mine(network_of("abcd", name=names))
    [row] = first.compare(mdsmine.mine(network_of(["dl", "Dl", "SER", "N"])))
    assert (row["outcome"], row["absent"]) == ("kept", [])


def test_a_missing_value_is_a_gene_only_if_it_is_text_that_the_network_has():
    found = mdsmine.mine(network_of(["nan", "na", "a", "b"]))
    assert list(found.hits(["nan", "NA", "a"])["placed"]) == ["a", "nan"]
    assert list(found.hits(pd.Series(["a", float("nan"), None, pd.NA]))["placed"]) == ["a"]


def test_hits_keeps_two_proteins_of_one_symbol_apart_and_ignores_a_lone_node():
    graph = network_of("abc", name={"a": "TWIN", "b": "TWIN"})
    graph.add_node("lone", aliases=["ALONE"])
    found = mdsmine.mine(graph).hits(["a", "b", "ALONE"])
    assert list(found["placed"]) == ["TWIN (a)", "TWIN (b)"]
    assert found["unknown"] == ["ALONE"]


def test_a_lists_numbers_are_all_entrez_numbers_or_all_ids(write):
    found = mdsmine.mine(mdsmine.read(write(tab2(*(tab2_row(a, b) for a, b in combinations(range(1, 5), 2))))))
    assert found.hits(["901", "902", "3"])["unknown"] == ["3"]
    assert found.hits(["1", "2", "903"])["unknown"] == ["903"]


def test_a_part_of_a_run_does_not_speak_for_the_whole():
    found = mdsmine.mine(nx.ring_of_cliques(4, 5))
    with pytest.raises(mdsmine.Error, match="none of these complexes"):
        found[:2].show(str(min(found[3].members)))


def test_paralogues_in_brackets_fill_one_position(write):
    header = "#Complex ac\tRecommended name\tIdentifiers (and stoichiometry) of molecules in complex\n"
    portal = write(header + "CPX-1\tring\t[P00001,P00002,P00003](1)|P00004(1)|P00005(1)|P00006(1)\n")
    for members, status in (("1456", "known"), ("123456", "known"), ("1234", "part")):
        [found] = mdsmine.mine(network_of([f"P0000{each}" for each in members])).annotate(portal)
        assert found.status == status


def test_a_number_wins_over_a_symbol_and_other_species_are_left_out(write):
    header = ["ComplexName", "Organism", "subunits(Entrez IDs)", "subunits(Gene name)"]
    corum = write(lines([header, ["ours", "Human", "5001;6001;None", "D;B;C"], ["mouse's", "Mouse", "1;2;3", "a;d;c"]]))
    ids = ["5001", "6001", "7001", "8001"]
    found = mdsmine.mine(network_of(ids, name=dict(zip(ids, "ABCD", strict=True)))).annotate(corum, max_fdr=1)
    assert found[0].known[0]["listed"] == ids[:3]
    assert [each["name"] for each in found[0].matches] == ["ours"]


def test_names_asks_where_nothing_tells_the_symbols_and_never_takes_an_id_for_one(write):
    network = write("GeneA\tGeneB\tSymbolA\tSymbolB\n5001\t6001\tAAA\tBBB\n", "net.txt")
    with pytest.raises(mdsmine.Error, match=r'(?s)columns="1,2".*column 2 "ortholog": Xa, Xb'):
        mdsmine.read(network, names=write("entrez\tortholog\tscore\n5001\tXa\t1\n6001\tXb\t2\n"))
    nodes = mdsmine.read(network, names=write("entrez\tsymbol\n5001\tENSG00000000001\n6001\tNEW\n")).to_networkx().nodes
    assert (nodes["5001"]["name"], nodes["5001"]["aliases"]) == ("AAA", ["ENSG00000000001"])
    assert nodes["6001"]["name"] == "NEW"


@pytest.mark.parametrize(
    ("name", "cited"),
    [
        ("4932.protein.links.v10.5.txt", "STRING 10.5 (Szklarczyk et al. 2017)"),
        ("4932.protein.links.v10.txt", "STRING 10 (Szklarczyk et al. 2015)"),
        ("4932.protein.links.v11.0.txt", "STRING 11.0 (Szklarczyk et al. 2019)"),
        ("4932.protein.links.v13.0.txt", "STRING 13.0 [add its reference]"),
        ("links.txt", "STRING [add the release] [add its reference]"),
    ],
)
def test_cite_chooses_the_paper_by_the_release(write, name, cited):
    path = write("protein1 protein2 combined_score\n4932.A 4932.B 900\n", name)
    citation = mdsmine.mine(mdsmine.read(path)).cite()
    assert cited in citation["text"]
    assert any("STRING" in each for each in citation["references"]) == ("et al." in cited)


@pytest.mark.parametrize(
    ("name", "text", "cited"),
    [
        ("map.csv", "HuMAP2_ID,Uniprot_ACCs,genenames\nHuMAP2_1,P1 P2 P3,A B C\n", "(2.0; Drew et al. 2021)"),
        ("corum_2022.txt", "ComplexName\tsubunits(Gene name)\nring\tA;B;C\n", "(2022; Tsitsiridis et al. 2023)"),
        ("corum.txt", "complex_name\tsubunits_gene_name\nring\tA;B;C\n", "(5; Steinkamp et al. 2025)"),
        ("all.txt", "ComplexName\tsubunits(Gene name)\nring\tA;B;C\n", "CORUM (file all) [add its reference]"),
    ],
)
def test_cite_chooses_a_catalogues_paper_by_its_release(write, name, text, cited):
    assert cited in mdsmine.mine(network_of("ABC")).annotate(write(text, name)).cite()["text"]


@pytest.mark.parametrize("name", ["screen --final.tsv", "screen --rescale", "a --replace 2.tsv"])
def test_an_error_calls_a_file_by_its_name(write, name):
    with pytest.raises(mdsmine.Error) as raised:
        mdsmine.read(write("A\tB\t12\n", name))
    assert name in str(raised.value)
    assert "rescale=True" in str(raised.value)


def test_our_graphml_loads_after_cytoscape_has_saved_it(write, caplog):
    found = mdsmine.mine(network_of(["ARP2", "ARP3", "ARC18"]))
    graph = nx.convert_node_labels_to_integers(nx.parse_graphml(found.export(format="graphml")), first_label=70)
    nx.set_node_attributes(graph, {node: node for node in graph}, "SUID")
    for name in ("interaction", "shared interaction"):
        nx.set_edge_attributes(graph, "-", name)
    path = write("\n".join(nx.generate_graphml(graph)), "saved.graphml")
    assert mdsmine.mine(mdsmine.read(path)) == found
    assert found.evaluate(path)["composite"] == 3
    assert not caplog.text


def test_an_old_symbol_does_not_stand_in_for_an_orf_that_the_network_lacks(write):
    orfs = ["YQL701W", "YQL702W", "YQL703W", "YQL704W"]
    found = mdsmine.mine(network_of(orfs, aliases={orfs[2]: ["OLD3"], orfs[3]: ["OLD4"]}))
    rows = zip([*orfs[:2], "", "YQL999W"], ["A", "B", "OLD3", "OLD4"], ["ring"] * 4, strict=True)
    assert found.annotate(write(lines([["ORF", "Name", "Complex"], *rows])))[0].known[0]["listed"] == orfs[:3]


def test_nor_does_it_when_the_orf_is_among_a_gaf_files_synonyms(write):
    orfs = ["YQL701W", "YQL702W", "YQL703W", "YQL704W"]
    found = mdsmine.mine(network_of(orfs, aliases={orfs[2]: ["OLD3"], orfs[3]: ["OLD4"]}))
    synonyms = {"A": f"{orfs[0]}|AAA", "B": orfs[1], "OLD3": "CCC", "OLD4": "YQL999W|DDD"}
    rows = [
        ["SGD", f"S00000{at}", symbol, "part_of", "GO:0000001", "PMID:1", "IDA", "", "C", "", others]
        for at, (symbol, others) in enumerate(synonyms.items())
    ]
    [known] = found.annotate(write(lines(rows), "known.gaf"), max_fdr=1)._result().known_sets()
    assert known.proteins == orfs[:3]


def test_a_gene_that_is_named_like_a_header_does_not_hide_those_above_it(write):
    found = mdsmine.mine(network_of(["Dl", "Ser", "N"])).hits(write("Dl\nkey\nSer\n"))
    assert (list(found["placed"]), found["unknown"]) == (["Dl", "Ser"], ["key"])


@pytest.mark.parametrize(
    ("aliases", "members", "listed"),
    [
        ({"C": ["OLD"]}, ["A", "B", "OLD"], "ABC"),
        ({"C": ["OLD"], "D": ["OLD"]}, ["A", "B", "OLD"], "AB"),
        ({"X": ["OLD"], "C": ["OLDER"]}, ["A", "B", "OLD", "OLDER"], "ABC"),
    ],
)
def test_an_old_symbol_counts_only_for_one_protein_that_the_catalogue_does_not_list_otherwise(
    write, aliases, members, listed
):
    found = mdsmine.mine(network_of(list("ABCDX"), aliases=aliases))
    named = found.annotate(write(lines([["ring", "", *members], ["other", "", "X", "Q", "R"]]), "known.gmt"), max_fdr=1)
    assert [each.proteins for each in named._result().known_sets() if each.name == "ring"] == [list(listed)]


def test_a_name_that_fits_two_proteins_is_told_from_an_unknown_one(caplog):
    found = mdsmine.mine(network_of(list("ABCD"), aliases={"C": ["TWIN"], "D": ["TWIN"]}))
    assert found.hits(["A", "TWIN", "typo"])["unknown"] == ["TWIN", "typo"]
    assert "count as unknown: TWIN." in caplog.text


@pytest.mark.parametrize(
    ("facts", "paired"),
    [
        ({}, {"GEN1": "other"}),
        ({"entrez": {"other": "6001"}}, {}),
        ({"systematic_name": {"other": "YQL702W"}}, {}),
        ({"name": {"third": "GEN1"}}, {"GEN1": "third"}),
    ],
)
def test_an_alias_pairs_two_proteins_last_and_only_if_nothing_speaks_against_it(facts, paired):
    here = network_of(["GEN1", "B"], entrez={"GEN1": "5001"}, systematic_name={"GEN1": "YQL701W"})
    there = network_of(["other", "third"], aliases={"other": ["GEN1"]}, **facts)
    found = counterparts(*(lookup_of(contents_of(mdsmine.read(each))) for each in (here, there)))
    assert {own: each.id for own, each in found.items()} == paired
