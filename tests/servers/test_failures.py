"""Servers that fail for a moment or are too old, and what other operating systems do differently."""

import ctypes
import socket
import subprocess
import sys
import time
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from mdsmine.cli import terminal
from mdsmine.server import processes
from mdsmine_procedures import failures
from mdsmine_procedures.connection import Address, Connection
from tests.support.bolt import bolt_server
from tests.support.commands import run

UNAVAILABLE = "Neo.TransientError.General.DatabaseUnavailable", "Database 'neo4j' is unavailable."


@pytest.fixture
def clock(monkeypatch):
    """The time that retries go by. It passes only when they pause."""
    now = [1.0]
    monkeypatch.setattr(
        failures,
        "time",
        SimpleNamespace(monotonic=lambda: now[0], sleep=lambda more: now.__setitem__(0, now[0] + more)),
    )
    return now


@pytest.mark.parametrize("statement", [b"RETURN 1", b"Mdsmine", b"RETURN 2"], ids=["connecting", "reading", "a query"])
def test_a_read_outlasts_25_seconds_of_unavailability(clock, statement):
    with bolt_server((5, 4), "Neo4j/5.26.0", lambda data: statement in data and clock[0] < 26 and UNAVAILABLE) as uri:
        words = ["query", "RETURN 2"] if statement == b"RETURN 2" else ["networks"]
        assert run(*words, "--json", "--uri", uri).stdout == "[]\n"
    assert 26 <= clock[0] < 28


def test_so_does_a_write(clock):
    with (
        bolt_server((5, 4), "Neo4j/5.26.0", lambda data: b"CREATE" in data and clock[0] < 26 and UNAVAILABLE) as uri,
        closing(Connection(Address(uri, "neo4j", None))) as connection,
    ):
        assert connection.write(lambda transaction: transaction.rows("CREATE ()")) == []
    assert 26 <= clock[0] < 28


@pytest.mark.parametrize(
    ("fault", "cause", "waited"),
    [
        (UNAVAILABLE, "stayed unavailable", 30),
        (("Neo.DatabaseError.General.UnknownError", "Something odd"), "Its log has the cause", 0),
        (("Neo.DatabaseError.Transaction.TransactionLogError", "Could not append transaction"), "disk may be full", 0),
    ],
)
def test_a_lasting_failure_gives_its_own_cause(clock, fault, cause, waited):
    with bolt_server((5, 4), "Neo4j/5.26.0", lambda data: b"Mdsmine" in data and fault) as uri:
        said = run("networks", "--uri", uri, status=1).stderr
    assert cause in said
    assert ("disk" in said) == ("disk" in cause)
    assert clock[0] - 1 == pytest.approx(waited, abs=1.1)


@pytest.mark.parametrize("version", [(4, 4), (5, 0)])
def test_an_old_server_is_called_too_old(version):
    with bolt_server(version, "Neo4j/{}.{}.0".format(*version)) as uri:
        assert "too old" in run("networks", "--uri", uri, status=1).stderr


def test_a_port_that_answers_is_taken_even_where_it_can_be_bound(monkeypatch):
    """As on macOS, where another server listens on all addresses."""
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as other:
        port, plain = other.getsockname()[1], socket.create_server
        monkeypatch.setattr(socket, "create_server", lambda address: plain(address, reuse_port=True))
        socket.create_server(("127.0.0.1", port)).close()
        assert processes.free_port(port) != port
    assert processes.free_port(port) == port


@pytest.mark.parametrize("is_attached", [1, 0])
def test_on_windows_the_server_gets_a_ctrl_c_and_is_terminated_only_failing_that(monkeypatch, is_attached):
    """Windows itself is not here. This checks the calls to it, and what follows from their answers."""
    calls = []

    class Kernel:
        def __getattr__(self, name):
            return lambda *values: calls.append((name, *values)) or (is_attached if name == "AttachConsole" else 1)

    def run_here(command, **options):
        monkeypatch.setattr(sys, "argv", command[2:])
        with pytest.raises(SystemExit) as end:
            exec(command[2])
        if not end.value.code:
            server.stdin.close()
        return SimpleNamespace(returncode=end.value.code)

    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as server:
        monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=Kernel()), raising=False)
        monkeypatch.setattr(processes, "psutil", SimpleNamespace(**vars(psutil) | {"WINDOWS": True}))
        monkeypatch.setattr(processes.subprocess, "run", run_here)
        processes.stop(psutil.Process(server.pid))
    signal = [("SetConsoleCtrlHandler", None, 1), ("GenerateConsoleCtrlEvent", 0, 0)]
    assert calls == [("FreeConsole",), ("AttachConsole", server.pid), *signal * is_attached]
    assert server.returncode == (0 if is_attached else -15)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_step_that_waits_is_shown_only_on_a_terminal(capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    terminal.progress("Quick", 0, None)
    terminal.progress("Silent", 0, None)
    said, deadline = "", time.monotonic() + (30 if is_terminal else 2)
    while "Silent" not in said and time.monotonic() < deadline:
        time.sleep(0.05)
        said += capsys.readouterr().err
    terminal.progress.end()
    assert ("Silent" in said, "Quick" in said) == (is_terminal, False)
