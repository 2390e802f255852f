"""Selections, pairs, parts and values on stored runs, against the same in memory."""

import pytest

import mdsmine
from tests.analysis.test_parts import gmt, two_halves
from tests.support.commands import run, run_json
from tests.support.files import cliques, lines
from tests.support.planted import planted


def test_select_takes_what_complexes_takes(db, write):
    network = planted(400, 1800)
    path, known = write(lines(network.rows)), write(lines(map(sorted, network.complexes[::2])), "known.txt")
    db.load(path)
    db.mine()
    db.annotate(known)
    found = mdsmine.mine(mdsmine.read(path)).annotate(known)
    outside = next(min(v.members - each.members) for each in found for v in each.variants if v.members - each.members)
    for asked in (
        {"tier": "medium", "limit": 7},
        {"status": "new,extends", "variants": True},
        {"protein": [outside, min(found[3].members).lower()], "variants": True},
        {"rank": [2, 9], "protein": min(found[8].members)},
        {"novel": True},
    ):
        selected = found.select(**asked)
        assert 0 < len(selected.select()) < len(found)
        assert selected.to_dicts() == db.complexes(**asked).to_dicts()
    for asked, said in (
        ({"basis": "experiment"}, "no basis"),
        ({"seen_in": "x"}, "is not one"),
        ({"protein": "Q"}, "Q"),
    ):
        with pytest.raises(mdsmine.Error, match=said):
            found.select(**asked)


def test_pairs_are_mentioned_listed_and_counted_apart(db, write):
    path = write(cliques("ABCD", "XY"))
    db.load(path)
    assert "--min-size 2 would also list 1 likely" in run("mine").stdout
    assert "X likely forms a pair with Y" in run("complexes", "--protein", "x").stderr
    assert "X likely forms a pair with Y" in run("show", "x", status=1).stderr
    printed = [" ".join(line.split()) for line in run("mine", "--min-size", 2).stdout.splitlines()]
    assert {"in this network 1 0 0", "pairs in this network 1 0 0"} <= set(printed)
    assert db.complexes().to_dicts() == mdsmine.mine(mdsmine.read(path), min_size=2).to_dicts()
    [stored] = db.runs()
    assert stored["tiers"]["high"] == 2
    assert stored["pair_tiers"]["high"] == 1
    assert "pair_decoys" in stored
    assert [each["members"] for each in db.mine(around="X", min_size=2)["best"]] == [["X", "Y"]]


def test_variants_are_named_in_the_graph_and_for_an_earlier_release(db, cypher, write):
    db.load(two_halves())
    db.mine()
    db.annotate(gmt(write, whole="ABCDEFUVWXYZ", lid="ABCDEF", barrel="UVWXYZ"))
    names = "MATCH (v:Variant {size: 6}) RETURN v.known_as ORDER BY v.known_as"
    assert cypher(names) == [("barrel",), ("lid",)]
    shown = run("show", "Z").stdout
    assert "Parts: " in shown
    assert shown.partition("Members")[2].splitlines()[2].startswith("Z ")
    cypher("MATCH (n:Run|Variant) REMOVE n.has_named_variants, n.known_as")
    cypher("MATCH ()-[r:RESEMBLES]->() REMOVE r.also")
    assert run("show", "Z").stdout == shown
    db.mine()
    assert cypher(names) == [("barrel",), ("lid",)]
    db.drop(source="known")
    assert cypher(names) == [(None,)] * 2


def test_the_commands_take_values(db, write, tmp_path):
    db.load(write(cliques("ABCD", "EFG")))
    db.mine()
    values = ["--values", write("gene,fc\nA,-1\nB,-2\nC,-3\nE,1\n", "fc.csv"), "--value", "fc"]
    shown = run_json("show", "A", "--plot", tmp_path / "one.pdf", *values)
    assert [each["value"] for each in shown["proteins"]] == [-1, -2, -3, None]
    for command, name in (("map", "map.svg"), ("report", "report.html")):
        run(command, "--output", tmp_path / name, *values)
        assert "median fc" in (tmp_path / name).read_text()
    assert "Wrote" in run("export", "--output", tmp_path / "all.xlsx", *values).stderr
    run("hits", values[1], "--output", tmp_path / "list.html")
    assert "share of members in your list" in (tmp_path / "list.html").read_text()


def test_a_network_without_symbols_advises_names(db, write):
    db.load(write(cliques(["10001", "20002", "30003"])))
    db.mine()
    assert "mdsmine-db names FILE" in run("complexes", "--protein", "MED6", status=1).stderr
