"""names, statuses, subunits, hits and compare on stored networks."""

import csv
import json
import re

import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from tests.support.commands import run, run_json
from tests.support.files import cliques, lines
from tests.support.planted import planted

SYMBOLS = {str(5000 + 7 * at): f"G{99 - at}" for at in range(14)}
IDS = list(SYMBOLS)


@pytest.fixture
def annotated(db, write):
    """Complexes of six, four and three, in Entrez numbers. The first extends "ring", and the second is "loop"."""
    db.load(write(cliques(IDS[:6], IDS[6:10], IDS[10:13]) + f"{IDS[13]}\t{IDS[0]}\n"), network="net")
    db.mine()
    db.annotate(write(lines([["ring", "", *IDS[:4]]]), "one.gmt"))
    db.annotate(write(lines([["loop", "", *IDS[6:10]]]), "two.gmt"))
    return db


def test_names_keeps_runs_and_annotations_and_their_names_follow(db, cypher, write):
    network = planted(400, 1800)
    path = write(lines(network.rows))
    proteins = sorted({name for row in network.rows for name in row[:2]})
    names = write(lines([["id", "symbol"], *([each, f"S{each[:0:-1]}"] for each in proteins[1:])]), "names.tsv")
    cypher("CREATE (:Protein {network: 'input', id: $id})", id=proteins[1])
    db.load(path)
    db.mine()
    db.annotate(known := write(lines(map(sorted, network.complexes)), "known.txt"))
    summary = run_json("names", names)
    assert (summary["named"], summary["unnamed"], summary["unmatched"]) == (len(proteins) - 1, 1, proteins[:1])
    expected = mdsmine.mine(mdsmine.read(path, names=names)).annotate(known)
    assert any(each.variants for each in expected)
    assert db.complexes(variants=True).to_dicts() == expected.with_variants().to_dicts()
    assert cypher("MATCH (p:Protein&!Mdsmine) RETURN properties(p)") == [({"network": "input", "id": proteins[1]},)]
    assert db.load(path)["status"] == "unchanged"
    assert db.load(path, names=names, network="named")["named"] == len(proteins) - 1


def test_names_leaves_a_graph_of_the_users_alone(db, cypher, write):
    cypher("CREATE (a:G {s: 'A'})-[:B]->(:G {s: 'B'})-[:B]->(:G {s: 'C'})-[:B]->(a)")
    db.mine(node_label="G", relationship_type="B", id_property="s")
    before = cypher.dump()
    assert "does not change" in run("names", write("A ARP2\nB ARP3\n"), status=1).stderr
    assert cypher.dump() == before


def test_status_is_stored_reaches_later_runs_and_goes_with_its_source(annotated, cypher):
    def statuses(run="default"):
        return cypher("MATCH (c:Complex {run: $run}) RETURN c.status, c.known_as ORDER BY c.size DESC", run=run)

    annotated.mine(run="later", theta=1)
    assert statuses() == statuses("later") == [("extends", "ring"), ("known", "loop"), ("new", None)]
    assert [each["size"] for each in run_json("complexes", "--status", "new", "--status", "known")] == [4, 3]
    assert [each["size"] for each in run_json("export", "--status", "new,extends", "--rank", 1, "--rank", 2)] == [6]
    assert [bool(each["listed_in"]) for each in annotated.show(1)["proteins"]].count(True) == 4
    assert [(row["protein_id"], row["known"], row["source"]) for row in run_json("subunits")] == [
        (each, "ring", "one") for each in IDS[4:6]
    ]

    cypher("MATCH (a:Annotation {source: 'one'}) CREATE (:Note)-[:ABOUT]->(a)")
    assert "1 ABOUT" in run("drop", "--source", "one", "--yes", status=1).stderr
    assert "Its sources: one, two" in run("drop", "--source", "three", "--yes", status=1).stderr
    assert run_json("drop", "--source", "one", "--detach", stdin=b"y\n")["dropped_annotations"] == 1
    assert statuses() == statuses("later") == [("new", None), ("known", "loop"), ("new", None)]
    annotated.drop(source="two")
    assert statuses() == [(None, None)] * 3
    assert cypher("RETURN COUNT { (:Annotation) }, COUNT { (:Note) }") == [(0, 1)]
    assert "Nothing is annotated" in run("complexes", "--status", "new", status=1).stderr


def test_one_protein_and_a_list_of_them(annotated, cypher, write):
    annotated.names(write(lines(SYMBOLS.items()), "names.txt"))
    before = cypher.dump()
    assert run("show", "g92").stdout.startswith("Complex 2: loop")
    assert run_json("show", f"id:{IDS[7]}")["rank"] == 2
    assert re.search(r"(?s)G86 is in no complex.*\nG99 +1 +1\n", run("show", "G86").stdout)
    said = run("complexes", "--protein", "G86").stderr
    assert re.search(r"G86 is in no complex.*\n  G99 \(weight 1.00, in complex 1\)", said)
    said = run("hits", "-", stdin=b"G93\ng92\nG91\nG90\nG86\ntypo\n").stdout
    assert re.search(r"loop .*G90, G91, G92, G93\nIn no complex \(1\): G86\nUnknown to this network \(1\): typo", said)
    assert cypher.dump() == before


def test_show_lists_forty_members_unless_asked_for_all(db, write):
    members = [f"P{at}" for at in range(83)]
    others = [[members[at], f"X{at}", f"Y{at}", f"Z{at}"] for at in range(5)]
    db.load(write(cliques(members, *others)))
    db.mine()
    db.annotate(write(lines([f"set {at}", "", *members[: 60 + at]] for at in range(5)), "known.gmt"), max_fdr=1)
    short, whole = (run("show", "P7", *flags).stdout.splitlines() for flags in ([], ["--all"]))
    assert short.index("Members (40 of 83)") < short.index("Interactions (3 of 3,403)")
    assert len(short) <= 80
    assert max(map(len, short)) <= 120
    assert len(whole) > 3403


@pytest.mark.parametrize("ending", ["tsv", "csv", "xlsx", "json"])
def test_every_table_can_be_written(annotated, write, tmp_path, ending):
    genes, path = write("\n".join(IDS[6:10]), "genes.txt"), tmp_path / f"table.{ending}"
    for words, column, rows in (
        (["complexes"], "status", 3),
        (["mine", "--run", "other"], "status", 3),
        (["show", 1], "listed_in", 6),
        (["subunits"], "known", 2),
        (["hits", genes], "fdr", 1),
        (["compare", "--second-run", "other"], "outcome", 3),
        (["evaluate", tmp_path / "one.gmt"], "figure", 15),
        (["query", "RETURN '=1+1' AS text"], "text", 1),
        (["queries"], "cypher", 15),
        (["networks"], "proteins", 1),
        (["runs"], "method", 2),
    ):
        assert "Wrote" in run(*words, "--output", path).stderr
        if ending == "json":
            assert json.loads(path.read_text()) == run_json(
                *(["complexes", *words[1:]] if words[0] == "mine" else words)
            )
            continue
        if ending == "xlsx":
            table = CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()
        else:
            table = list(csv.reader(path.read_text().splitlines(), delimiter="," if ending == "csv" else "\t"))
        assert column in table[0], words
        assert len(table) - 1 == rows, words
    assert "ending" in run("subunits", "--output", tmp_path / "table.pdf", status=2).stderr
