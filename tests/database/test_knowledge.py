"""The built-in catalogue in the database: when it is stored, when it steps aside, and which runs it leaves alone."""

import json

import networkx as nx
import pytest

import mdsmine
from tests.support.commands import run, run_json
from tests.support.files import ROOT, lines
from tests.support.genes import GINS, human


@pytest.fixture
def own(write):
    return write(lines([["mine", "", *GINS]]), "own.gmt")


def named(db, **options):
    return {each.known_as for each in db.complexes(**options)} - {None}


def sources(cypher):
    return {source for (source,) in cypher("MATCH (a:Annotation) RETURN DISTINCT a.source")}


def test_load_and_mine_give_names(cypher, write):
    loading = run("load", write(lines(human("entrez").edges), "pairs.txt"))
    assert "`mdsmine-db names builtin`" in loading.stderr
    mined = run_json("mine")
    assert (mined["knowledge"]["organism"], mined["best"][0]["known_as"]) == ("human", "Arp2/3 complex")
    assert {"name": "STRING", "release": "12.0"} in mined["knowledge"]["sources"]
    assert "Retriever complex" in run("show", "C16orf62").stdout
    assert "not in this network" in run("show", "VPS35", status=1).stderr
    assert len(run_json("query", "--name", "partners", "--param", "protein=GINS1")) == 3
    assert run_json("mine", "--around", "GINS1")["best"][0]["known_as"] == "GINS complex"
    assert run_json("names", "builtin")["renamed"] == len(human())
    assert run_json("complexes", "--protein", "GINS1")[0]["members"] == GINS
    assert run_json("mine", "--no-knowledge")["knowledge"] is None
    assert run_json("drop", "--network", "pairs", "--yes")["dropped_annotations"] == 0


def test_load_advises_only_where_names_would_help(write):
    old = {"VPS35L": "C16orf62", "NEPRO": "C3orf17", "VPS26C": "DSCR3"}
    outdated, current = (
        write(lines(each.edges), f"{at}") for at, each in enumerate([nx.relabel_nodes(human(), old), human()])
    )
    assert "out of date, such as C16orf62, which is now VPS35L" in run("load", outdated, "--dry-run").stderr
    assert "builtin" not in run("load", current, "--dry-run").stderr


def test_the_database_and_memory_agree(db, own):
    db.load(human("uniprot"))
    db.mine()
    found = mdsmine.mine(mdsmine.read(human("uniprot")))
    for reference in (own, "builtin", None):
        stored = db.complexes(variants=True)
        assert stored.to_dicts() == found.with_variants().to_dicts()
        assert stored.subunits() == found.subunits()
        if reference:
            db.annotate(reference)
            found = found.annotate(reference)


def test_it_steps_aside_and_comes_back(db, cypher, own):
    db.load(human())
    db.mine()
    builtin, held = named(db), db.complexes()
    subunits = held.subunits()
    assert "steps aside" in run("annotate", own).stderr
    assert (named(db), sources(cypher), db.mine()["knowledge"]) == ({"mine"}, {"own"}, None)
    assert held.subunits() == subunits
    db.drop(source="own")
    assert (named(db), sources(cypher)) == (builtin, {"builtin"})
    db.annotate("builtin")
    db.annotate(own)
    assert sources(cypher) == {"builtin", "own"}
    db.drop(source="own")
    db.drop(source="builtin")
    assert (named(db), sources(cypher)) == (set(), set())


def test_a_run_without_knowledge_stays_without(db, own):
    db.load(human())
    db.mine(run="plain", knowledge=False)
    before = db.complexes(run="plain").to_dicts()
    db.mine()
    assert named(db)
    db.annotate(own)
    db.drop(source="own")
    assert db.complexes(run="plain").to_dicts() == before
    with pytest.raises(mdsmine.Error, match="no complex has a status"):
        db.complexes(run="plain", status="new")


def test_names_let_the_catalogue_in(db, write):
    symbols = list(human())
    db.load(nx.relabel_nodes(human(), lambda symbol: f"node {symbols.index(symbol)}"))
    assert db.mine()["knowledge"] is None
    db.names(write(lines([["id", "symbol"], *([f"node {at}", each] for at, each in enumerate(symbols))])))
    assert "GINS complex" in named(db)


def test_the_catalogue_follows_a_graph_that_grows(db, cypher):
    create = (
        "UNWIND $pairs AS pair MERGE (a:Gene {key: pair[0]}) MERGE (b:Gene {key: pair[1]}) CREATE (a)-[:BINDS]->(b)"
    )
    for is_first in (True, False):
        cypher(create, pairs=[list(pair) for pair in human().edges if (pair[0] in GINS) != is_first])
        db.mine(node_label="Gene", relationship_type="BINDS", id_property="key")
        assert ("GINS complex" in named(db)) != is_first


def test_a_relationship_of_the_users_is_not_lost_with_it(db, cypher, own):
    db.load(human("entrez"))
    db.mine()
    cypher("MATCH (a:Annotation {name: 'GINS complex'}) CREATE (:Note)-[:ABOUT]->(a)")
    db.names("builtin")
    with pytest.raises(mdsmine.Error, match="ABOUT"):
        db.annotate(own)
    assert cypher.value("RETURN COUNT { (:Note)-[:ABOUT]->() }") == 1


def test_a_run_of_an_earlier_release_is_left_as_it_was(db, cypher):
    cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-2-human.json").read_text()))
    before = db.complexes().to_dicts()
    assert {each["status"] for each in before} == {None}
    assert db.mine(run="later")["knowledge"]
    assert db.complexes().to_dicts() == before
