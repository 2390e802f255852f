import pytest

import mdsmine
from tests.support.commands import run, run_json
from tests.support.files import HOSTILE, cliques, members_of, sets

THEIRS = "NOT n:Mdsmine"
OWN_GRAPH = {"node_label": "Gene", "relationship_type": "BINDS", "id_property": "symbol"}


def test_foreign_nodes_under_our_labels_are_never_touched(db, cypher, write, tmp_path):
    for _ in range(2):  # Twins, which no constraint of ours may forbid.
        cypher(
            "CREATE (n:Network {name: 'input', network: 'input', key: 'network/x', format_version: 99}), "
            "(r:Run {network: 'input', name: 'default'})-[:MINED_FROM]->(n), "
            "(c:Complex {network: 'input', run: 'default', rank: 1})-[:FOUND_BY]->(r), "
            "(a:Protein {network: 'input', id: 'A', name: 'A', partition: 0})-[:MEMBER_OF]->(c), "
            "(a)-[:INTERACTS_WITH {weight: 7}]->(:Protein {network: 'input', id: 'Z'}), "
            "(c)-[:MATCHES]->(:Annotation {network: 'input', source: 'known'})"
        )
    before = cypher.dump()
    assert db.networks() == []
    path, known = write(cliques("ABC", "DEF")), write("A B C\n", "known.txt")
    for step in (
        lambda: db.load(path),
        lambda: db.mine(theta=0.8),
        lambda: db.annotate(known),
        lambda: db.annotate(known, max_fdr=1),
        lambda: db.mine(),
        lambda: db.mine(around="A"),
        lambda: (db.evaluate(known), db.show(1), db.report(output=tmp_path / "r.html"), db.export(format="graphml")),
    ):
        step()
        assert cypher.dump(THEIRS) == before
    assert members_of(db.complexes()) == sets("ABC", "DEF")
    db.drop(run="default")
    db.load(path, replace=True)
    db.drop(network="input")
    assert cypher.dump() == before


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("Protein", "drop --network input --yes"),
        ("Network", "load {path} --replace"),
        ("Complex", "drop --run default --yes"),
        ("Run", "mine"),
        ("Annotation", "annotate {path}"),
    ],
)
def test_attached_relationships_need_consent(db, cypher, write, label, words):
    path = write(cliques("ABC"))
    db.load(path)
    db.mine()
    db.annotate(path)
    cypher(f"MATCH (n:{label}) WITH n LIMIT 1 CREATE (:Note {{text: 'years of work'}})-[:ABOUT]->(n)")
    before, words = cypher.dump(), [word.format(path=path) for word in words.split()]
    assert "(1 ABOUT)" in run(*words, status=1, stdin=b"y\n").stderr
    assert cypher.dump() == before
    assert "(1 ABOUT)" in run(*words, "--detach").stderr
    assert cypher("MATCH (n:Note) RETURN n.text, COUNT { (n)--() }") == [("years of work", 0)]


def test_one_of_our_types_between_other_kinds_of_node_is_the_users(db, cypher, write):
    db.load(write(cliques("ABC", "DEF")))
    db.mine()
    cypher("MATCH (a:Complex {rank: 1}), (b:Complex {rank: 2}) CREATE (a)-[:INTERACTS_WITH]->(b)")
    with pytest.raises(mdsmine.Error, match=r"\(1 INTERACTS_WITH\)"):
        db.drop(run="default")


@pytest.mark.parametrize(
    "query",
    [
        "CREATE (:Mine)",
        "MATCH (n) SET n.x = 2",
        "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS",
        "CALL db.createLabel('Mine')",
        "CREATE INDEX mine FOR (n:Mine) ON (n.x)",
        "CREATE USER mine SET PASSWORD 'long-enough' CHANGE NOT REQUIRED",
    ],
)
def test_query_cannot_write_unless_told_to(db, cypher, query):
    cypher("CREATE (:Note {x: 1})")

    def state():
        return cypher.dump(), cypher("SHOW INDEXES YIELD name"), cypher("SHOW USERS YIELD user")

    before = state()
    with pytest.raises(mdsmine.Error, match="write=True"):
        db.query(query)
    assert state() == before


def test_a_graph_is_mined_in_place_and_left_as_it_was(db, cypher, write):
    cypher(
        "CREATE (a:Gene {symbol: 'A'}), (b:Gene {symbol: 'B'}), (c:Gene {symbol: 3}), (:Gene), (d:Drug {symbol: 'D'}), "
        "(a)-[:BINDS {w: 100}]->(b), (b)-[:BINDS {w: 900}]->(a), (a)-[:BINDS {w: 200}]->(b), (a)-[:BINDS]->(a), "
        "(b)-[:BINDS {w: 900}]->(c), (c)-[:BINDS {w: 1000}]->(a), (a)-[:MEMBER_OF]->(:Pathway), "
        "(a)-[:BINDS {w: 1}]->(d), (b)-[:BINDS]->(d), (d)-[:BINDS]->(c)"
    )
    before = cypher.dump()
    with pytest.raises(mdsmine.Error, match="rescale=True"):
        db.mine(**OWN_GRAPH, weight_property="w")
    with pytest.raises(mdsmine.Error, match="No two nodes"):
        db.mine(**OWN_GRAPH | {"relationship_type": "binds"})
    with pytest.raises(mdsmine.Error, match='property "name"'):
        db.mine(**OWN_GRAPH | {"id_property": "name"})
    assert cypher.dump() == before

    flags = "--node-label Gene --relationship-type BINDS --id-property symbol --weight-property w --rescale"
    assert run_json("mine", "--theta", 0.9, *flags.split())["network"] == "Gene"
    db.annotate(write("A B 3\n"), max_fdr=1)
    db.mine(run="again")
    db.mine(around="a", theta=0.9)
    db.mine(**OWN_GRAPH, run="unweighted")
    assert [each["weight"] for each in db.show(1, run="unweighted")["interactions"]] == [1, 1, 1]
    [found] = db.complexes(protein="b")
    assert (found.members, found.density, found.match["overlap"]) == ({"A", "B", "3"}, pytest.approx(2.8 / 3), 3)
    assert db.export() == "3\tA\tB\n"
    assert [each["weight"] for each in db.show(1)["interactions"]] == [1, 0.9, 0.9]
    assert cypher.dump(THEIRS) == before
    assert cypher("MATCH (n)-[r]-(:Mdsmine) WHERE NOT n:Mdsmine RETURN DISTINCT type(r)") == [("MEMBER_OF",)]
    db.drop(network="Gene")
    assert cypher.dump() == before


def test_mining_a_graph_again_leaves_the_default_network(db, cypher, write):
    cypher("CREATE (:Gene {symbol: 'A'})-[:BINDS]->(:Gene {symbol: 'B'})")
    db.mine(**OWN_GRAPH)
    db.load(write(cliques("ABC")))
    db.mine(network="Gene")
    assert [each["name"] for each in db.networks()] == ["input", "Gene"]
    with pytest.raises(mdsmine.Error, match="not these nodes"):
        db.mine(**OWN_GRAPH, network="input")


@pytest.mark.parametrize("name", [*HOSTILE, "x`) DETACH DELETE n //", "a\\b"])
def test_labels_types_and_properties_stay_text(db, cypher, name):
    quoted = "`" + name.replace("`", "``").replace("\\", "\\u005C") + "`"
    cypher(
        f"UNWIND ['A', 'B', 'C'] AS id CREATE (n:{quoted} {{{quoted}: id}}) WITH collect(n) AS nodes "
        f"UNWIND [0, 1, 2] AS i WITH nodes[i] AS a, nodes[(i + 1) % 3] AS b "
        f"CREATE (a)-[:{quoted} {{{quoted}: 0.5}}]->(b)"
    )
    before = cypher.dump()
    assert before["nodes"][0] == [[name], {name: "A"}]
    db.mine(node_label=name, relationship_type=name, id_property=name, weight_property=name)
    assert [(each.members, each.density) for each in db.complexes()] == [(set("ABC"), 0.5)]
    db.drop(network=name)
    assert cypher.dump() == before
