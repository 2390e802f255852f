import contextlib
import json
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

import mdsmine
from mdsmine.server import damage
from mdsmine.server.local import LocalServer
from mdsmine_procedures.errors import StoreError
from tests.support.commands import finish, run, run_json, start
from tests.support.files import cliques
from tests.support.web import browser_page


@pytest.fixture
def local(tmp_path, monkeypatch):
    monkeypatch.setenv("MDSMINE_HOME", str(tmp_path / "höme with spaces"))
    monkeypatch.setenv("MDSMINE_HEAP", "512m")
    yield LocalServer()
    LocalServer().stop()


@pytest.fixture
def stranger():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        yield process
        process.kill()


def leave_stale_record(local, pid):
    local.home.mkdir(exist_ok=True)
    record = {"pid": pid, "port": 7687, "browser_port": None, "version": "2026.08.1", "ready": True}
    (local.home / "server.json").write_text(json.dumps(record))


@pytest.mark.slow
def test_its_whole_life(local, stranger, write):
    leave_stale_record(local, stranger.pid)
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # Or it is taken already.
            stack.enter_context(socket.create_server(("127.0.0.1", 7687)))
        together = [start("load", write(cliques("ABC"), f"{name}.txt"), env={"LC_ALL": "C"}) for name in "ab"]
        outcomes = [finish(process) for process in together]
    assert [each.returncode for each in outcomes] == [0, 0]
    assert sum("Started Neo4j" in each.stderr for each in outcomes) == 1

    status, password = run_json("server", "status"), local.password()
    process = psutil.Process(status["pid"])
    assert status["running"] is True
    assert status["version"] == "2026.08.1"
    assert not status["uri"].endswith(":7687")
    sockets = process.net_connections("inet")
    assert {each.laddr.ip.removeprefix("::ffff:") for each in sockets} == {"127.0.0.1"}
    assert [(each.type, each.laddr.port) for each in sockets if not each.raddr] == [
        (socket.SOCK_STREAM, local.status().port)
    ]
    senders = "'.*(usage_report|telemetry|fleet_[a-z]+)(.enabled)?'"
    query = f"SHOW SETTINGS YIELD name, value WHERE name =~ {senders} RETURN value"
    assert [row["value"] for row in run_json("query", query)] == ["false"] * 5

    assert (local.home / "password").stat().st_mode & 0o777 == 0o600
    logs = [local.log, *(local.home / "neo4j" / "logs").iterdir()]
    assert password not in " ".join([*process.cmdline(), *(path.read_text() for path in logs), outcomes[0].stderr])
    assert "no password was given" in run("networks", "--uri", status["uri"], status=1).stderr
    assert len(run_json("networks", "--env-file", write(run("server", "env").stdout))) == 2

    (local.home / "server.json").unlink()
    assert run_json("server", "stop")["stopped"]
    assert not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    assert stranger.poll() is None


def test_stop_never_signals_a_stranger(local, stranger):
    leave_stale_record(local, stranger.pid)
    assert not run_json("server", "status")["running"]
    assert "was not running" in run("server", "stop").stdout
    assert stranger.poll() is None


def test_a_store_from_a_newer_neo4j_is_not_opened(local):
    local.home.mkdir()
    (local.home / "neo4j-version").write_text("2031.01.0\n")
    assert "written by Neo4j 2031.01.0" in run("networks", status=1).stderr
    assert not (local.home / "neo4j").exists()


@pytest.mark.slow
def test_neo4j_browser_logs_in_and_reaches_nothing_else(local):
    address = run_json("server", "start", "--browser")["browser"]
    with browser_page() as (page, outside, _):
        page.set_default_timeout(90_000)
        page.goto(address)
        page.fill("[data-testid=username]", "neo4j")
        page.fill("[data-testid=password]", local.password())
        page.click("[data-testid=connect]")
        page.get_by_text("You are connected").first.wait_for()
        page.click("[data-testid=activeEditor]")
        page.keyboard.insert_text("RETURN 111111 * 7 AS answer")
        page.keyboard.press("Control+Enter")
        page.get_by_text("777777").first.wait_for()
    assert outside == []


@pytest.mark.damage
def test_a_damaged_log_is_kept_and_reported_until_that_has_been_seen(local, write, monkeypatch):
    configuration = local.home / "neo4j" / "conf" / "neo4j.conf"
    local.start()
    run("load", write(cliques("ABC"), "first.txt"))
    [log] = local.home.glob("neo4j/data/transactions/neo4j/neostore.transaction.db.*")
    run("query", "--write", "MATCH (:Protein {id: 'A'})-[r]->(:Protein {id: 'B'}) DELETE r")
    middle = log.stat().st_size
    run("load", write(cliques("XYZ"), "second.txt"))
    assert "corrupted" not in configuration.read_text()
    psutil.Process(local.status().pid).kill()
    while local.status():
        time.sleep(0.05)
    whole = log.read_bytes()
    # The next transaction keeps its first bytes, which say what kind of entry it is.
    log.write_bytes(damaged := whole[: middle + 8] + b"\x55" * 12 + whole[middle + 20 :])

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(damage, "_counts", lambda _: signal.default_int_handler(signal.SIGINT, None))
        local.start()
    done = run("networks")
    assert "may be lost" in done.stderr
    assert 'The network "first" has 2 interactions in place of 3' in done.stderr
    assert "first" in done.stdout
    assert "second" not in done.stdout
    assert [path.read_bytes() for path in local.home.glob(f"damaged-logs/*/neo4j/{log.name}")] == [damaged]
    assert not run("networks").stderr
    assert "is kept in" in run("server", "status").stderr


@pytest.mark.slow
def test_a_server_that_has_died_is_not_waited_for(local, monkeypatch):
    monkeypatch.setenv("MDSMINE_RETRY_SECONDS", "3600")
    with mdsmine.connect() as db:
        connection = db._session.connect()
        psutil.Process(local.status().pid).kill()
        with pytest.raises(StoreError, match="the next command starts the server"), connection.reading() as transaction:
            transaction.rows("RETURN 1")
        assert db.query("RETURN 1 AS one") == [{"one": 1}]
