"""One command is held at a chosen statement, by a proxy, while another runs."""

import signal
from contextlib import contextmanager

import pytest

from mdsmine.jobs import store_run
from mdsmine_procedures.errors import TooLargeError
from tests.support.commands import finish, login, start
from tests.support.files import cliques, members_of, sets
from tests.support.proxy import Gate, Proxy

WRITING, PULLING = b"CREATE (a)-[:INTERACTS_WITH", b"collect(elementId(b))"


@pytest.fixture
def held(server):
    @contextmanager
    def hold(text, *words):
        """Yields the process, and a function that lets it go on and gives its outcome."""
        gate = Gate(text)
        with Proxy(server.status().port, gate) as proxy, start(*words, env=login(server, proxy.uri)) as process:
            try:
                gate.wait()
                yield process, lambda: (gate.open(), finish(process))[1]
            finally:
                gate.open()
                process.kill()

    return hold


def test_of_two_loads_the_later_wins(db, cypher, write, held):
    with held(WRITING, "load", write(cliques("ABC"), "first.txt"), "--network", "net") as (_, outcome):
        db.load(write(cliques("WXYZ")), network="net")
        loser = outcome()
    assert loser.returncode == 1
    assert "this load gave way" in loser.stderr
    assert sorted(cypher("MATCH (p:Protein) RETURN p.id")) == [("W",), ("X",), ("Y",), ("Z",)]
    assert cypher.leftovers() == 0


def test_a_load_of_another_name_is_left_alone(db, write, held):
    with held(WRITING, "load", write(cliques("ABC"), "slow.txt")) as (_, outcome):
        db.load(write(cliques("WXYZ")))
        db.drop(network="input")
        assert outcome().returncode == 0
    assert [each["name"] for each in db.networks()] == ["slow"]


def test_a_dead_load_of_another_name_is_cleared_when_stale(db, cypher, write, held):
    with held(WRITING, "load", write(cliques("ABC"), "dead.txt")) as (process, _):
        process.kill()
    cypher("MATCH (n {state: 'loading'}) SET n.touched_at = datetime() - duration('PT2H')")
    db.load(write(cliques("WXYZ")))
    assert cypher.leftovers() == 0


def test_of_two_runs_the_first_to_finish_wins(db, write, held):
    db.load(write(cliques("ABC", "WXYZ")))
    with held(PULLING, "mine") as (_, outcome):
        db.mine(min_size=4)
        loser = outcome()
    assert loser.returncode == 1
    assert "Another command stored the run" in loser.stderr
    assert members_of(db.complexes()) == sets("WXYZ")


@pytest.mark.parametrize("rival", ["drop", "replace"])
def test_mine_gives_way_to_drop_and_replace(db, cypher, write, held, rival):
    db.load(write(cliques("ABC")))
    with held(PULLING, "mine") as (_, outcome):
        db.drop(network="input") if rival == "drop" else db.load(write(cliques("ABCD")), replace=True)
        loser = outcome()
    assert loser.returncode == 1
    assert "dropped or replaced by another command" in loser.stderr
    assert cypher.value("RETURN COUNT { (:Complex|Run) }") == cypher.leftovers() == 0


def test_a_client_that_dies_holding_the_lock_blocks_nobody(db, cypher, write, held):
    db.load(write(cliques("ABC")))
    with held(b"SET c:Complex", "mine") as (process, _):
        rival = start("drop", "--network", "input", "--yes")
        waiting = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN count(*)"
        while not cypher.value(waiting):
            assert rival.poll() is None
        process.kill()
    assert finish(rival).returncode == 0
    assert cypher.value("RETURN COUNT { () }") == 0


@pytest.mark.parametrize("text", [WRITING, b"SET p:Protein"], ids=["in a thread", "in the main thread"])
def test_ctrl_c_does_not_wait_for_a_silent_server(db, write, held, text):
    with held(text, "load", write(cliques("ABC"))) as (process, _):
        process.send_signal(signal.SIGINT)
        assert process.wait(15) == 130
        assert finish(process).stderr.endswith("Interrupted. Every network and run in the database is whole.\n")
    assert db.networks() == []


def test_a_free_for_all_ends_consistent(db, cypher, write):
    paths = [
        write(cliques(*([f"{size}-{group}-{at}" for at in range(size)] for group in range(150))), f"{size}.txt")
        for size in (5, 6)
    ]
    db.load(paths[0], network="net")
    words = [["load", path, "--network", "net", "--replace"] for path in paths] + [["mine"], ["mine", "--theta", 0.8]]
    outcomes = [finish(process) for process in [start(*each) for each in words]]
    assert any(each.returncode == 0 for each in outcomes[:2])
    assert all(each.returncode == 0 or "nother command" in each.stderr for each in outcomes)
    [network] = db.networks()
    counts = cypher("RETURN COUNT { (:Protein) }, COUNT { ()-[:INTERACTS_WITH]->() }")
    assert counts == [(network["proteins"], network["interactions"])]
    assert cypher.value("RETURN COUNT { (:Complex) }") == 150 * len(db.runs())
    assert cypher.leftovers() == 0


@pytest.mark.parametrize("in_place", [False, True])
def test_a_run_that_dies_while_staged_shows_nothing_and_is_cleared(db, cypher, write, monkeypatch, in_place):
    db.load(write(cliques("ABC", "WXYZ")))
    cypher("CREATE (a:G {i: 1})-[:T]->(:G {i: 2})-[:T]->(:G {i: 3})-[:T]->(a)")
    options = {"node_label": "G", "relationship_type": "T", "id_property": "i"} if in_place else {}
    commit, fate = store_run._commit, [KeyboardInterrupt]

    def short_of_memory(new, stage, transaction):
        if stage is None or fate:
            raise fate.pop() if stage else TooLargeError
        return commit(new, stage, transaction)

    monkeypatch.setattr(store_run, "_commit", short_of_memory)
    with pytest.raises(KeyboardInterrupt):
        db.mine(**options)
    assert cypher.leftovers()
    assert cypher.value("RETURN COUNT { (:Complex|Run) }") == 0
    for _ in range(2):
        db.mine(**options)
        assert (members_of(db.complexes()), cypher.leftovers()) == (sets("123") if in_place else sets("ABC", "WXYZ"), 0)
    db.drop(network="G" if in_place else "input")
    assert cypher.value("RETURN COUNT { ()-[:MEMBER_OF|FOUND_BY]->() }") == 0
