import json
import os
import random
import subprocess

import pytest

import mdsmine
from mdsmine.simulate import simulate
from tests.support.commands import finish, login, run, run_json, start
from tests.support.files import ROOT, STRING_YEAST, cliques, lines, members_of, sets, tab2, tab2_row
from tests.support.planted import planted

# The definitions in Cypher, which shares nothing with the miner.
WRONG_COMPLEXES = """
MATCH (p:Protein)-[:MEMBER_OF]->(c:Complex)
WITH c, collect(p) AS members
WITH c, members, size(members) AS n
CALL (members) {
  UNWIND members AS a MATCH (a)-[r:INTERACTS_WITH]->(b) WHERE b IN members
  RETURN sum(r.weight) AS inner, collect([a, b]) AS links
}
CALL (members) {
  UNWIND members AS a MATCH (a)-[r:INTERACTS_WITH]-(x) WHERE NOT x IN members
  WITH x, sum(r.weight) AS tie RETURN max(tie) AS tie
}
WITH c, n, inner, tie, reduce(seen = [members[0]], step IN members | CASE WHEN size(seen) = n THEN seen ELSE
  reduce(more = seen, link IN links | CASE WHEN (link[0] IN more) = (link[1] IN more) THEN more
                                           ELSE more + [end IN link WHERE NOT end IN more] END) END) AS reached
WHERE size(reached) < n OR n <> c.size OR abs(2.0 * inner / (n * (n - 1)) - c.density) > 1e-9
   OR c.density < $theta - 1e-9 OR 2.0 * (inner + tie) / (n * (n + 1)) >= $theta - 1e-9
RETURN count(c)
"""


def test_the_server_is_the_one_asked_for(cypher, request):
    version = request.config.getoption("--neo4j")
    assert cypher("CALL dbms.components() YIELD versions RETURN versions[0]")[0] == (version,)
    if not version.startswith("5."):
        language = cypher.value("SHOW DATABASE neo4j YIELD defaultLanguage")
        assert language == f"CYPHER {request.config.getoption('--cypher')}"


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        pytest.param("biogrid.tab", (2068, 2910), marks=pytest.mark.slow),
        pytest.param(STRING_YEAST, (4825, 70201), marks=pytest.mark.slow),
        ("simulated", (2343, 12_000)),
    ],
)
def test_load_mine_query(request, cypher, write, name, counts):
    path = (
        write(lines(planted(2500, 12_000).rows))
        if name == "simulated"
        else request.getfixturevalue("all_data") / "formats" / name
    )
    loaded = run_json("load", path, own_process=True)
    assert (loaded["proteins"], loaded["interactions"]) == counts
    assert cypher("RETURN COUNT { (:Protein) }, COUNT { (:Protein)-[:INTERACTS_WITH]->(:Protein) }") == [counts]
    mined = run_json("mine", "--theta", 0.8, own_process=True)
    assert mined["partitions"] == -(-counts[0] // 1000)
    stored = cypher("MATCH (p)-[:MEMBER_OF]->(c:Complex) RETURN count(DISTINCT c), count(DISTINCT p)")
    assert stored == [(mined["complexes"], mined["covered"])]
    assert mined["complexes"] > 100
    assert cypher.value(WRONG_COMPLEXES, theta=0.8) == 0
    assert cypher.value(WRONG_COMPLEXES, theta=0.6) > 0
    query = (
        "MATCH (p:Protein)-[:MEMBER_OF]->(c:Complex) RETURN c.rank, c.density, collect(p.name) ORDER BY c.rank LIMIT 5"
    )
    assert [row["c.rank"] for row in run_json("query", query)] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    "options",
    [{}, {"theta": 0.6}, {"theta": 0.6, "partition_size": 200}, {"theta": 0.7, "branching": 0.2, "k": 50}],
    ids=str,
)
def test_the_database_gives_what_the_api_gives(weighted_file, db, write, options):
    rows = [line.split() for line in weighted_file.read_text().splitlines()]
    random.Random(1).shuffle(rows)
    db.load(write(lines([b, a, weight] for a, b, weight in rows)))
    db.mine(workers=3, **options)
    expected = mdsmine.mine(mdsmine.read(weighted_file), workers=1, **options)
    assert len(expected) > 20
    assert [row | {"network": None} for row in db.complexes(variants=True).to_dicts()] == [
        row | {"network": None} for row in expected.with_variants().to_dicts()
    ]


def test_the_graph_model(db, cypher, write):
    db.load(write(tab2(tab2_row(1, 2), tab2_row(2, 3), tab2_row(3, 1)), "tiny.tab2.txt"))
    db.mine(theta=0.8)
    nodes = {labels[0] if labels[0] != "Mdsmine" else labels[1]: values for labels, values in cypher.dump()["nodes"]}
    assert nodes["Network"].keys() >= {"name", "format_version", "source", "sha256", "options", "proteins", "loaded_at"}
    assert nodes["Run"].keys() >= {
        "network",
        "name",
        "method",
        "parameters",
        "version",
        "complexes",
        "covered",
        "mined_at",
        "tiers",
        "decoys",
    }
    assert nodes["Complex"].keys() == {
        "network",
        "run",
        "id",
        "rank",
        "name",
        "size",
        "density",
        "score",
        "p_value",
        "tier",
        "confidence",
        "basis",
        "publications",
    }
    assert nodes["Protein"] | {"key": None} == {
        **{"network": "tiny", "id": "3", "name": "GEN3", "taxon": 559292, "systematic_name": "Y3W", "entrez": "903"},
        **{"aliases": ["OLD3", "SHARED"], "partition": 0, "key": None},
    }
    path = "(:Protein)-[:MEMBER_OF]->(:Complex)-[:FOUND_BY]->(:Run)-[:MINED_FROM]->(:Network)"
    assert cypher.value(f"RETURN COUNT {{ {path} }}") == 3
    assert cypher("SHOW CONSTRAINTS YIELD labelsOrTypes") == [(["Mdsmine"],)]


def test_several_networks_reloading_and_replacing(db, cypher, write):
    first, second = write(cliques("ABC"), "first.txt"), write(cliques("ABCD"), "second.v1.0.tsv")
    db.load(first)
    db.mine()
    db.load(second)
    assert db.mine(run="mine")["network"] == "second.v1.0"
    before = cypher.dump()
    assert db.load(second)["status"] == "unchanged"
    for change in ({"source": second, "network": "first"}, {"source": first, "unweighted": True}):
        with pytest.raises(mdsmine.Error, match="replace=True"):
            db.load(**change)
    assert cypher.dump() == before
    assert "Dropped its runs: default" in run("load", second, "--network", "first", "--replace").stdout
    assert [(each["name"], each["proteins"]) for each in run_json("networks")] == [("first", 4), ("second.v1.0", 4)]
    assert (db.runs(), cypher.leftovers()) == ([], 0)
    assert members_of(db.complexes(network="second.v1.0", run="mine")) == sets("ABCD")


def test_drop_asks_first(db, cypher, write):
    db.load(write(cliques("ABC")))
    db.mine()
    db.mine(run="other")
    assert "--yes" in run("drop", "--network", "input", status=1).stderr
    run("drop", "--run", "other", stdin=b"y\n")
    assert [each["name"] for each in run_json("runs")] == ["default"]
    run("drop", "--network", "input", "--yes")
    assert cypher.value("RETURN COUNT { () }") == 0


def test_drop_removes_what_it_asked_about_though_a_load_ends_meanwhile(db, write, monkeypatch):
    def answer(question):
        assert 'network "first"' in question
        db.load(write(cliques("XYZ"), "second.txt"))
        db.mine()
        return "y"

    db.load(write(cliques("ABC"), "first.txt"))
    db.mine()
    monkeypatch.setattr("builtins.input", answer)
    assert db.drop(run="default", yes=False)["network"] == "first"
    assert [len(db.runs(network=name)) for name in ("first", "second")] == [0, 1]


def test_edits_made_in_cypher_count(db, cypher, write):
    db.load(write(cliques("ABC", "DEF")))
    cypher("MATCH (:Protein {id: 'D'})-[r]-() SET r.weight = 0.1")
    cypher(
        "CREATE (n:Protein:Mdsmine {network: 'input', id: 'NEW'}) WITH n "
        "MATCH (p:Protein) WHERE p.id < 'D' CREATE (n)-[:INTERACTS_WITH]->(p)"
    )
    db.mine(theta=0.9)
    assert members_of(db.complexes()) == sets([*"ABC", "NEW"])
    cypher("MATCH (:Protein {id: 'D'})-[r]-() SET r.weight = 'high'")
    with pytest.raises(mdsmine.Error, match="is 'high', not a number"):
        db.mine()
    db.drop(network="input")
    assert cypher.value("RETURN COUNT { () }") == 0


def test_finding_nothing_is_a_success_with_a_hint(db, write, tmp_path):
    db.load(write("A B\nC D\n"))
    assert "Try a lower --theta" in run("mine", "--theta", 0.9).stderr
    assert (db.mine()["complexes"], db.complexes(), db.export()) == (0, [], "")
    assert db.report(output=tmp_path / "empty.html")["complexes"] == 0
    assert db.evaluate(write("A B C\n", "known.txt"))["composite"] == 0
    assert db.annotate(write("A B C\n", "known.txt"))["runs"] == {"default": {"complexes": 0, "matched": 0}}
    assert db.mine(around="A", theta=0.5)["complexes"] == db.mine(around="A")["complexes"] == 0


def test_each_mistake_has_its_own_error_and_changes_nothing(db, cypher, server, write):
    assert "Load one first" in run("mine", status=1).stderr
    db.load(write(cliques("ABC")))
    before, secret = cypher.dump(), "not-the-password"
    for words, status, env, message in [
        (["load", "missing.txt"], 1, {}, "no such file"),
        (["load", write(b"\x7fELF\2\1\0\0\0", "binary")], 1, {}, "binary data"),
        (["mine", "--theta", 1.5], 2, {}, "--theta must be between 0 and 1"),
        (["mine", "--network", "other"], 1, {}, 'no network "other"'),
        (["complexes"], 1, {}, "Mine it first"),
        (["--uri", "bolt://127.0.0.1:1", "networks"], 1, {}, "Cannot reach Neo4j"),
        (["networks", "--uri", "ftp://127.0.0.1:1"], 1, {}, "not a Neo4j address"),
        (["networks", "--uri", f"bolt://neo4j:{secret}@127.0.0.1:1"], 1, {}, "out of the URI"),
        (["networks"], 1, login(server) | {"NEO4J_PASSWORD": secret}, "password is wrong"),
        (["networks", "--database", "absent"], 1, login(server), "no database absent"),
        (["query", "MATCH (n RETURN n"], 1, {}, "Cypher is not valid"),
        (["query", "RETURN $x"], 1, {}, "--param"),
    ]:
        done = run(*words, status=status, env=env)
        assert message in done.stderr
        assert not done.stdout
        assert secret not in done.stderr
    assert cypher.dump() == before


def test_query_values(db):
    texts = {"a": "007", "b": "1E5", "c": "[PSI+]", "d": "' OR 1=1 //"}
    typed = {"e": "7", "f": "0.5", "g": '"7"', "h": "[1, true]"}
    words = [word for name, value in (texts | typed).items() for word in ("--param", f"{name}={value}")]
    [row] = run_json("query", "RETURN " + ", ".join(f"${name} AS {name}" for name in texts | typed), *words)
    assert row == texts | {name: json.loads(value) for name, value in typed.items()}
    made = db.query("CREATE p = (a:A {day: date('2020-01-02')})-[r:R {w: 1}]->() RETURN a, r, p", write=True)
    assert made == [{"a": {"day": "2020-01-02"}, "r": {"w": 1}, "p": [{"day": "2020-01-02"}, {"w": 1}, {}]}]


def test_a_closed_pipe_ends_quietly(db, write):
    network = simulate(600, 1800)
    db.load(write(lines(zip(network.first, network.second, strict=True))))
    db.mine()
    for words in (["complexes"], ["export"], ["query", "UNWIND range(1, 99999) AS i RETURN i", "--json"]):
        with subprocess.Popen(["true"], stdin=subprocess.PIPE) as reader:
            process = start(*words, stdout=reader.stdin)
        error = process.communicate()[1].decode()
        assert process.returncode == 0
        assert "Error" not in error
        assert "pipe" not in error


def test_demo_twice_and_mine_all(db, write):
    assert "planted complexes were found" in finish(start("demo")).stdout
    again = run_json("demo")
    assert (again["load"]["status"], len(again["query"])) == ("unchanged", 5)
    assert again["recovered"] > 0.9 * again["planted"]
    db.load(write(cliques("ABC")))
    assert [each["network"] for each in run_json("mine", "--all", "--run", "every")] == ["simulated-demo", "input"]
    assert members_of(db.complexes(run="every")) == sets("ABC")


def test_mining_imports_no_reader_of_files(db, write):
    db.load(write(cliques("ABCD")))
    done = run("mine", own_process=True, env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert imported & {"numba", "polars", "networkx", "matplotlib"} == {"numba"}


def test_a_closed_pipe_does_not_stop_a_load(db):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        path = ROOT / "tests" / "fixtures" / "pitfalls" / "pipe_head.tsv"
        assert start("load", path, "--network", "ph", stdout=pipe, stderr=pipe).wait() == 0
    assert [(each["name"], each["proteins"], each["interactions"]) for each in db.networks()] == [("ph", 5, 4)]
