import random

import networkx as nx
import pytest

import mdsmine
from tests.support.commands import run, run_json
from tests.support.definitions import overlap
from tests.support.files import STRING_YEAST, cliques, lines
from tests.support.planted import planted

# A complex of seven that has three variants; a clique with two partners, which make its one variant; a loose chain.
FAMILY = cliques("ABCDE") + lines(["AX", "BX", "CX", "AY", "BY", "XY"])
OTHERS = cliques("KLMNO") + lines(["KQ", "LQ", "MR", "NR", "12", "23"])


@pytest.fixture
def mined(db, write):
    db.load(write(FAMILY + OTHERS))
    db.mine()
    return db


def test_variants_are_stored_beside_their_complex_and_go_with_the_run(mined, cypher):
    query = "MATCH (v:Variant)-[o:VARIANT_OF]->(c:Complex {size: 7}) WHERE 'E' IN v.proteins RETURN v, o.relation"
    [(variant, relation)] = cypher(query)
    assert (variant["proteins"], relation, variant["size"], variant["density"]) == (list("ABCDE"), "subset", 5, 1)
    assert variant["network"] == "input"
    assert variant["run"] == "default"
    assert len(variant["id"]) == 12
    assert 0 < variant["confidence"] < 1
    roles = cypher("MATCH (p:Protein)-[m:MEMBER_OF]->(:Complex) WHERE p.id IN ['A', 'Y'] RETURN p.id, m.role")
    assert sorted(roles) == [("A", "core"), ("Y", "attachment")]
    assert mined.mine()["variants"] == cypher.value("RETURN COUNT { (:Variant) }")

    cypher("MATCH (v:Variant) WITH v LIMIT 1 CREATE (:Note)-[:ABOUT]->(v)")
    for attempt in (mined.mine, lambda: mined.drop(network="input")):
        with pytest.raises(mdsmine.Error, match=r"\(1 ABOUT\)"):
            attempt()
    mined.mine(keep_all=True, detach=True)
    assert cypher.value("RETURN COUNT { (:Variant) }") == cypher.leftovers() == 0
    assert len(mined.complexes(protein="A")) == 4
    mined.mine()
    mined.drop(network="input")
    assert cypher("MATCH (n) RETURN labels(n)") == [(["Note"],)]


def test_a_variant_of_that_the_user_made_does_not_lead_a_drop_into_another_run(mined, cypher):
    mined.mine(run="other")
    before = mined.export(format="json", run="other", variants=True)
    cypher(
        "MATCH (a:Complex {run: 'other', rank: 1}), (b:Complex {run: 'default', rank: 1}) CREATE (a)-[:VARIANT_OF]->(b)"
    )
    with pytest.raises(mdsmine.Error, match=r"\(1 VARIANT_OF\)"):
        mined.drop(run="default")
    mined.drop(run="default", detach=True)
    assert mined.export(format="json", run="other", variants=True) == before


def test_variants_are_shown_listed_exported_and_scored(mined, write):
    [row] = run_json("complexes", "--protein", "a")
    assert row["variants"] == 3
    assert row["tier"] == "high"
    assert set(row["members"]) - set(row["core"]) >= {"Y"}
    listed = run_json("complexes", "--protein", "e", "--variants")
    assert [(each["rank"], each.get("relation"), each["size"]) for each in listed] == [
        (row["rank"], None, 7),
        (row["rank"], "subset", 5),
    ]
    assert "1: subset" in run("complexes", "--variants").stdout
    assert "-X -Y" in run("show", row["rank"]).stdout
    assert run("export", "--protein", "E", "--variants").stdout == "A\tB\tC\tD\tE\tX\tY\nA\tB\tC\tD\tE\n"
    graph = nx.parse_graphml(mined.export(format="graphml", variants=True))
    assert graph.edges[f"complex:{row['rank']}.1", f"complex:{row['rank']}"]["type"] == "VARIANT_OF"
    assert graph.edges["Y", f"complex:{row['rank']}"]["role"] == "attachment"
    assert mined.query(name="variants", param={"rank": row["rank"]})[0]["members"] == list("ABCDE")
    known = write("A B C D E\n")
    assert [run_json("evaluate", known, *more)["mmr"] for more in ([], ["--variants"])] == [
        pytest.approx(5 / 7, abs=1e-4),
        1,
    ]
    assert "one_to_one_f" in run("evaluate", known).stdout


def test_a_protein_that_is_only_in_a_variant_is_found_with_variants(mined):
    assert "--variants` also searches" in run("complexes", "--protein", "Q").stderr
    assert [each.size for each in mined.complexes(protein="Q", variants=True)] == [5, 7]


def test_tiers_filter_and_lead_the_table(mined):
    tiers = [each["tier"] for each in run_json("complexes")]
    assert tiers[:2] == ["high", "high"] != tiers
    assert [len(run_json("complexes", "--tier", tier)) for tier in ("high", "low")] == [2, len(tiers)]
    assert len(run_json("export", "--protein", "a", "--protein", "k")) == 2
    assert run("complexes").stdout.split()[:3] == ["rank", "tier", "confidence"]
    assert "p_value" not in run("complexes").stdout
    assert "one of high, medium, low" in run("complexes", "--tier", "best", status=2).stderr


def test_a_long_list_of_members_is_cut_short(db, write):
    db.load(write(cliques([f"P{at:02}" for at in range(40)])))
    assert "P08, P09 and 30 more\n" in run("mine").stdout


def test_mine_reports_decoys_and_says_when_it_replaced_a_run(db, cypher, write):
    db.load(write(lines(planted(600, 2500).rows)))
    first, again = run("mine"), run("mine")
    assert "replaced" not in first.stdout
    assert "--run NAME" in again.stdout
    assert "chance" not in again.stderr
    summary, [stored] = run_json("mine"), db.runs()
    assert summary["replaced"] is True
    assert summary["tiers"] == stored["tiers"]
    assert summary["decoys"] == stored["decoys"]
    assert dict(cypher("MATCH (c:Complex) RETURN c.tier, count(c)")) == summary["tiers"]
    assert summary["tiers"]["high"] > 20
    assert summary["decoys"]["high"] == 0
    assert ["in", "a", "shuffled", "copy", *map(str, summary["decoys"].values())] in map(
        str.split, again.stdout.splitlines()
    )
    around = db.mine(around=min(db.complexes()[0].members))
    assert around["replaced"] is False
    assert around["decoys"] is None
    assert around["best"][0]["tier"] == "high"

    db.load(write(lines(nx.gnm_random_graph(300, 900, seed=1).edges), "noise.txt"))
    assert "no more structure than chance" in run("mine").stderr


@pytest.mark.parametrize("files", ["simulated", pytest.param("real", marks=pytest.mark.slow)])
def test_around_finds_the_complex_of_a_core_protein_with_its_confidence(request, db, write, files):
    db.load(
        write(lines(planted().rows))
        if files == "simulated"
        else request.getfixturevalue("data") / "formats" / STRING_YEAST
    )
    db.mine()
    cores = [(protein, each) for each in db.complexes(tier="high") for protein in sorted(each.core)]
    hits = []
    for protein, expected in random.Random(1).sample(cores, 10):
        best = db.mine(around=protein, run="near")["best"]
        hits.append(any(overlap(set(each["member_ids"]), expected.members) >= 0.5 for each in best))
        for each in best:
            assert each["id"] != expected.id or each["confidence"] == pytest.approx(expected.confidence, abs=0.03)
    assert sum(hits) >= 9


@pytest.mark.parametrize("options", [{}, {"theta": 0.6}])
def test_a_large_network_is_pulled_in_halves_with_the_same_result(db, write, monkeypatch, options):
    db.load(write(lines(planted().rows)))
    usual = db.mine(**options)["decoys"], db.export(format="tsv")
    monkeypatch.setattr("mdsmine.jobs.pull._LARGE_PAIRS", 1)
    assert (db.mine(**options)["decoys"], db.export(format="tsv")) == usual
