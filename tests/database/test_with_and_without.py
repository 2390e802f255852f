"""One network in four forms, mined in memory and in the database."""

import pickle
import re
from itertools import product

import networkx as nx
import pandas as pd
import polars as pl
import pytest

import mdsmine
from mdsmine.output.export import FORMATS
from mdsmine_procedures.ready_queries import ready_query
from tests.support.commands import run, run_json
from tests.support.files import STRING_YEAST, cliques, lines, members_of, sets
from tests.support.planted import planted, write_string_files

COLUMNS = ["source", "target", "score"]


def everything(found, known, folder):
    """All that can be had from a result. The date is left out, since midnight may pass."""
    named = found.annotate(known)
    named.report(output=folder / "report.html")
    named.map(output=folder / "map.svg")
    return {
        "scores": found.evaluate(known),
        "shown": named.show(1, plot=folder / "one.svg"),
        "picture": (folder / "one.svg").read_text(),
        "report": re.sub(r'"mined on","[\d-]+"', "", (folder / "report.html").read_text()),
        "map": (folder / "map.svg").read_text(),
        "subunits": named.subunits(),
        "hits": named.hits([*named[0].names, "unknown"]),
        "rows": named.to_polars().rows(),
        **{kind: named.export(format=kind) for kind in FORMATS if kind != "xlsx"},
    }


@pytest.mark.parametrize("options", [{}, pytest.param({"theta": 0.7}, marks=pytest.mark.slow)], ids=str)
def test_a_file_a_graph_and_two_tables_give_the_same(db, write, tmp_path, options):
    network = planted(600, 2500)
    known = write(lines(map(sorted, network.complexes[::2])), "known.txt")
    path = write(lines([COLUMNS, *network.rows]), "file.tsv")
    table = pl.DataFrame(network.rows[::-1], schema=COLUMNS, orient="row")
    first = None
    for source in (path, network.graph(), table, pd.DataFrame(network.rows, columns=COLUMNS)):
        found = mdsmine.mine(mdsmine.read(path) if source is path else source, **options)
        name = db.load(source, replace=True)["network"]
        db.mine(**options)
        outputs = everything(found, known, tmp_path)
        assert everything(db.complexes(), known, tmp_path) == outputs
        # The forms differ only in what they are called, and in how the report says where they came from.
        outputs["report"] = re.sub(r'"facts":.*?"names":', "", outputs["report"])
        nameless = {
            key: re.sub(rf"(network['\"]: ?.|complexes of ){name}|{name}(: default)", r"\1\2", str(each))
            for key, each in outputs.items()
        }
        first = first or (found, nameless)
        assert found == first[0]
        assert nameless == first[1]
    assert len(first[0]) > 30
    assert outputs["scores"]["frac"] > 0.9


def test_names_evidence_and_stored_annotations_are_those_of_memory(db, tmp_path):
    write_string_files(tmp_path)
    path, known = tmp_path / STRING_YEAST, tmp_path / "CYC2008_complex.tab"
    found = mdsmine.mine(mdsmine.read(path))
    db.load(path)
    db.mine()
    db.annotate(known)
    outputs = everything(found, known, tmp_path)
    assert everything(db.complexes(), known, tmp_path) == outputs
    assert (db.show(1), db.evaluate(known), db.export(format="json")) == (
        outputs["shown"],
        outputs["scores"],
        outputs["json"],
    )
    assert mdsmine.mine(db.complexes().network).to_dicts() == found.to_dicts()
    graph = mdsmine.read(path).to_networkx()
    assert mdsmine.mine(graph) == found
    assert mdsmine.mine(graph).export(ids="uniprot") == found.export(ids="uniprot")


def test_a_table_is_known_again_by_its_content(db):
    table = pl.DataFrame(planted(600, 2500).rows[:50], schema=COLUMNS, orient="row")
    assert [db.load(each)["status"] for each in (table, table.reverse())] == ["loaded", "unchanged"]
    with pytest.raises(mdsmine.Error, match="replace=True"):
        db.load(table[1:])


def test_a_stored_result_outlives_its_connection_and_says_what_it_lacks(db, server, write):
    with mdsmine.connect(server.status().uri, password=server.password()) as own:
        own.load(write(cliques("ABCD", "XYZ")))
        own.mine()
        found = own.complexes()
    assert len(found.show(1)["interactions"]) == 6
    assert server.password().encode() not in pickle.dumps(found)
    copied = pickle.loads(pickle.dumps(found))
    db.drop(network="input")
    for each, cause in ((found, "dropped or replaced"), (copied, "pickled")):
        assert (members_of(each), each.export()) == (sets("ABCD", "XYZ"), "A\tB\tC\tD\nX\tY\tZ\n")
        with pytest.raises(mdsmine.Error, match=cause):
            each.show(1)


@pytest.fixture
def named_graph():
    """Each clique has one protein with something odd about its names."""
    odd = {
        "id0": {"name": "Dl", "aliases": ["Delta", "SHARED"]},
        "id4": {"name": "dl", "aliases": ["SHARED", "ser"]},
        "id8": {"name": "Ser", "uniprot": "P00007", "entrez": "907"},
        "id12": {"name": "nan", "systematic_name": "ENSG00000000012", "aliases": ["P00012"]},
    }
    graph = nx.relabel_nodes(nx.disjoint_union_all([nx.complete_graph(4)] * 4), "id{}".format)
    nx.set_node_attributes(graph, odd)
    return graph


ASKED = {
    "id0": ["Dl", "delta", " Dl ", "id0", "ID0"],
    "id4": ["dl", "ser"],
    "id8": ["Ser", "SER", "P00007", "P00007-2", "p00007-2", "907", "907.0"],
    "id12": ["nan", "NAN", "ENSG00000000012.5", "P00012"],
    "ambiguous": ["DL", "SHARED"],
    "no protein": ["Se", "id", "90", ""],
}


def test_a_name_means_the_same_protein_on_every_path(db, named_graph):
    db.load(named_graph)
    db.mine()
    paths = [db, db.complexes(), mdsmine.mine(db.complexes().network), mdsmine.mine(mdsmine.read(named_graph))]
    for meant, names in ASKED.items():
        for name, path in product(names, paths):
            if meant in named_graph:
                assert meant in path.show(name)["member_ids"], (name, path)
            else:
                with pytest.raises(mdsmine.Error, match=meant):
                    path.show(name)
        for name in names if meant in named_graph else ():
            [found] = db.complexes(protein=name)
            assert meant in found.members
            assert list(db.hits([name])["placed"].values()) == [[found.rank]]
            for query, key in (("complexes-of-protein", "protein"), ("complexes-of-genes", "genes")):
                assert [row["rank"] for row in db.query(name=query, param={key: name})] == [found.rank]


@pytest.mark.parametrize("name", ["Dl", "dl", "DL", "SER", "id0", "nobody"])
def test_the_ready_queries_look_a_symbol_up_as_the_index_does(db, cypher, named_graph, name):
    db.load(named_graph)
    db.mine()
    try:
        expected = [db.show(name)["rank"]]
    except mdsmine.Error:
        expected = []
    where = {"network": "graph", "run": "default", "protein": name, "genes": f"{name}, nobody"}
    for query in ("complexes-of-protein", "complexes-of-genes"):
        assert [row[0] for row in cypher(ready_query(query).cypher, **where)] == expected
    assert len(cypher(ready_query("partners").cypher, **where)) == 3 * len(expected)


def test_mine_gives_the_status_once_there_are_annotations(db, write):
    db.load(write(cliques("ABCD", "XYZ")))
    db.annotate(write("ring\t\tA\tB\tC\tD\n", "known.gmt"))
    assert [(each["status"], each.get("known_as")) for each in db.mine()["best"]] == [("known", "ring"), ("new", None)]
    assert re.search(r"known +ring", run("mine").stdout)


def test_an_empty_choice_chooses_nothing(db, write):
    db.load(write(cliques("ABCD", "XYZ")))
    db.mine()
    db.annotate(write("A B C D\n", "known.txt"))
    for option in ("protein", "rank", "status"):
        assert db.complexes(**{option: []}) == []
    assert len(run_json("complexes")) == 2


def test_a_held_result_is_of_one_moment_or_says_that_it_is_out_of_date(db, write):
    db.load(write(cliques("ABCDE")))
    db.mine()
    db.annotate(write("ring\t\tA\tB\tC\tD\n", "one.gmt"))
    held = db.complexes()
    subunits = held.subunits()
    db.annotate(write("loop\t\tA\tB\tC\tE\n", "two.gmt"))
    assert held.subunits() == subunits != []
    db.drop(source="one")
    with pytest.raises(mdsmine.Error, match="out of date: the annotations"):
        held.subunits()
    shown = held.show("A")
    db.names(write("A ARP2\nB ARP3\n", "names.txt"))
    assert held.show("A") == shown
    assert held.export() == "A\tB\tC\tD\tE\n"
    for call in (lambda: held.show("ARP2"), lambda: held.hits(["ARP2"]), held.network.to_networkx):
        with pytest.raises(mdsmine.Error, match="out of date: the names"):
            call()
    assert "ARP2" in db.complexes().show("ARP2")["members"]


def test_names_takes_the_columns_that_it_is_given(db, write):
    db.load(write(cliques(["5001", "6001", "7001"])))
    table = write("old\tlocus\tnew\nAa\t5001\tXa\nAb\t6001\tXb\n", "names.txt")
    assert "--columns" in run("names", table, status=1).stderr
    assert "column twice" in run("names", table, "--columns", "new,3", status=2).stderr
    summary = run_json("names", table, "--columns", "locus,new")
    assert summary["examples"] == ["5001 is now Xa", "6001 is now Xb"]
    assert summary["unmatched"] == ["7001"]
