"""Break a command at a chosen message to the server. `--campaign` tries many points; by default, a seeded few."""

import random
import signal
import threading
import time

import psutil
import pytest

import mdsmine
from mdsmine.simulate import simulate
from tests.support.commands import finish, login, run, start
from tests.support.files import cliques, lines
from tests.support.proxy import COMMIT, CUT_AFTER, CUT_BEFORE, Proxy

pytestmark = pytest.mark.slow

COMMANDS = ("load", "replace", "mine", "drop")
KILL_CLIENT, KILL_SERVER, INTERRUPT = "kill client", "kill server", "ctrl-c"
CAMPAIGN = {KILL_CLIENT: 9, KILL_SERVER: 5, CUT_BEFORE: 5, CUT_AFTER: 5, INTERRUPT: 3}
QUICK = [
    *(("load", KILL_CLIENT), ("load", CUT_AFTER), ("replace", KILL_SERVER), ("replace", CUT_BEFORE)),
    *(("replace", KILL_CLIENT), ("mine", KILL_CLIENT), ("mine", CUT_AFTER), ("drop", KILL_CLIENT), ("drop", INTERRUPT)),
]


def pytest_generate_tests(metafunc):
    chance = random.Random(1)
    if metafunc.config.getoption("--campaign"):  # One point in each equal stretch of the command.
        stretches = [
            (c, fault, step, count) for c in COMMANDS for fault, count in CAMPAIGN.items() for step in range(count)
        ]
        cases = [(c, fault, round((step + chance.random()) / count, 2)) for c, fault, step, count in stretches]
    else:
        cases = [(command, fault, round(chance.uniform(0.45, 0.9), 2)) for command, fault in QUICK]
    metafunc.parametrize(("command", "fault", "point"), cases)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    for name, size in (("old", (600, 3000)), ("new", (2500, 36_000))):
        network = simulate(*size)
        (folder / name).write_text(
            lines((f"P{a}", f"P{b}", 0.9) for a, b in zip(network.first, network.second, strict=True))
        )
    (folder / "bystander").write_text(cliques("ABCD"))
    return folder


@pytest.fixture(scope="module")
def rehearsals():
    """For each command: the messages that it sends undisturbed, and the database that it leaves."""
    return {}


def prepare(command, files, cypher):
    cypher.clear()
    with mdsmine.connect() as db:
        for name in ["bystander", *["old"] * (command != "load")]:
            db.load(files / name, network="net" if name == "old" else name)
            db.mine()
    load = ["load", files / "new", "--network", "net"]
    words = {"load": load, "replace": [*load, "--replace"], "mine": ["mine", "--theta", 0.7]}
    return words.get(command, ["drop", "--network", "net", "--yes"])


def through_proxy(server, words, watch):
    """Run a command. `watch` sees each message from its first statement on, with the process."""
    process, begun = None, threading.Event()

    def from_the_first_statement(data):
        if b"Mdsmine" in data:
            begun.set()
        return watch(data, process) if begun.is_set() else None

    with Proxy(server.status().port, from_the_first_statement) as proxy:
        process = start(*words, env=login(server, proxy.uri))
        return finish(process)


def test_every_network_and_run_stays_whole(server, cypher, files, rehearsals, command, fault, point):
    if command not in rehearsals:
        sent = []
        assert through_proxy(server, prepare(command, files, cypher), lambda data, _: sent.append(data)).returncode == 0
        rehearsals[command] = sent, cypher.visible()
    sent, after = rehearsals[command]
    words, before = prepare(command, files, cypher), cypher.visible()
    assert before != after

    # How a large message is split varies, so points are counted in statements and commits.
    def counts(data):
        return COMMIT in data or (fault not in (CUT_BEFORE, CUT_AFTER) and b"MATCH" in data)

    total, pid, lock = sum(map(counts, sent)), server.status().pid, threading.Lock()
    left = [min(int(point * total) + 1, total)]

    def inject(data, process):
        with lock:
            left[0] -= counts(data)
            if left[0] or not counts(data):
                return None
        if fault in (CUT_BEFORE, CUT_AFTER):
            return fault
        blow = {
            KILL_CLIENT: process.kill,
            KILL_SERVER: psutil.Process(pid).kill,
            INTERRUPT: lambda: process.send_signal(signal.SIGINT),
        }[fault]
        # Half the blows land before the message does, and half while the server works on it.
        threading.Timer(0.001, blow).start() if round(point * 100) % 2 and point < 0.9 else (blow(), time.sleep(0.05))
        return None

    done = through_proxy(server, words, inject)
    assert left[0] <= 0, "the fault was never injected"
    assert done.returncode in {KILL_CLIENT: (-9,), INTERRUPT: (130,)}.get(fault, (0, 1)), done.stderr
    if fault == KILL_SERVER:
        while server.status():
            time.sleep(0.05)
        server.start()
        cypher.reconnect(server)
    while cypher.value("SHOW TRANSACTIONS YIELD transactionId RETURN count(*)") > 1:
        time.sleep(0.05)  # A commit that was on its way still counts.
    assert cypher.visible() in ([after] if done.returncode == 0 else [before, after])

    nothing_to_drop = command == "drop" and cypher.visible() == after and not cypher.leftovers()
    run(*words, status=nothing_to_drop)
    assert (cypher.visible(), cypher.leftovers()) == (after, 0)
    assert cypher.value("RETURN COUNT { ()-[:INTERACTS_WITH]->() }") == sum(row[3] for row in after[0])
