"""One network in four forms, mined in memory and in the database."""

import pickle
import re

import pandas as pd
import polars as pl
import pytest

import mdsmine
from mdsmine.output.export import FORMATS
from tests.support.files import STRING_YEAST, cliques, lines, members_of, sets
from tests.support.planted import planted, write_string_files

COLUMNS = ["bait", "prey", "score"]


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
