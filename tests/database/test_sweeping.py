"""A large network is hidden at once, and deleted by a process that nobody waits for."""

import time

import psutil
import pytest

from mdsmine.jobs import sweeping
from tests.support.files import cliques, lines
from tests.support.planted import planted


@pytest.fixture
def sweeper(db, write, monkeypatch):
    """The process that a drop has just started."""
    monkeypatch.setattr(sweeping, "_MANY_PAIRS", 100)
    db.load(write(lines(planted().rows), "large.txt"))
    db.mine()
    db.drop(network="large")
    [process] = [each for each in psutil.Process().children() if sweeping.__name__ in each.cmdline()]
    yield process
    if process.is_running():
        process.kill()


def ended(process):
    deadline = time.monotonic() + 120
    while process.is_running() and time.monotonic() < deadline:
        time.sleep(0.05)
    return not process.is_running()


def test_the_space_comes_back_by_itself(db, cypher, server, sweeper):
    assert server.password() not in " ".join(sweeper.cmdline())
    assert (db.networks(), cypher.value("MATCH (n:Protein|Complex|Run) RETURN count(n)")) == ([], 0)
    assert ended(sweeper)
    assert cypher.value("MATCH (n) RETURN count(n)") == 0


@pytest.mark.parametrize("is_killed", [True, False])
def test_the_next_load_finishes_the_work(db, cypher, write, sweeper, is_killed):
    if is_killed:
        sweeper.kill()
        assert cypher.leftovers() > 0
    db.load(write(cliques("ABC"), "large.txt"))
    assert ended(sweeper)
    assert (cypher.leftovers(), cypher.value("RETURN COUNT { ()-[:INTERACTS_WITH]->() }")) == (0, 3)
