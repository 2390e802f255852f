"""Break a command at a chosen message to the server. `--campaign` tries many points; by default, a seeded few."""

import json
import random
import signal
import threading
import time
from itertools import combinations

import psutil
import pytest

import mdsmine
from mdsmine.simulate import simulate
from tests.support import samples
from tests.support.commands import finish, login, run, start
from tests.support.files import ROOT, cliques, lines
from tests.support.genes import GINS, human
from tests.support.proxy import COMMIT, CUT_AFTER, CUT_BEFORE, Proxy

pytestmark = pytest.mark.slow

KILL_CLIENT, KILL_SERVER, INTERRUPT, CUT_MIDWAY = "kill client", "kill server", "ctrl-c", "cut midway"
# The first commands commit many times. The others commit once, so most of their faults fall on a statement.
MANY_COMMITS = {KILL_CLIENT: 9, KILL_SERVER: 3, CUT_BEFORE: 5, CUT_AFTER: 5, INTERRUPT: 3}
ONE_COMMIT = {KILL_CLIENT: 18, KILL_SERVER: 3, CUT_BEFORE: 1, CUT_AFTER: 1, CUT_MIDWAY: 12, INTERRUPT: 6}
FEW_FAULTS = {KILL_CLIENT: 3, KILL_SERVER: 1, CUT_BEFORE: 2, CUT_AFTER: 2, INTERRUPT: 2}
CAMPAIGN = dict.fromkeys(("load", "replace", "combine", "mine", "drop"), MANY_COMMITS)
CAMPAIGN |= dict.fromkeys(
    ("annotate", "names", "drop source", "mine on version 1", "annotate on version 1"), ONE_COMMIT
)
# The first stores the built-in catalogue, and the second makes it step aside.
CAMPAIGN |= dict.fromkeys(("mine human genes", "annotate human genes"), MANY_COMMITS | {CUT_BEFORE: 1, CUT_AFTER: 1})
CAMPAIGN |= dict.fromkeys(("load pull-downs", "load profiles", "load example"), FEW_FAULTS)
QUICK = [
    *(("load", KILL_CLIENT), ("load", CUT_AFTER), ("replace", KILL_SERVER), ("replace", CUT_BEFORE)),
    *(("mine", CUT_AFTER), ("drop", KILL_CLIENT), ("drop", INTERRUPT), ("annotate", CUT_MIDWAY)),
    *(("names", KILL_CLIENT), ("drop source", CUT_AFTER), ("mine on version 1", KILL_CLIENT)),
    ("combine", KILL_CLIENT),
]


def pytest_generate_tests(metafunc):
    chance = random.Random(1)
    if metafunc.config.getoption("--campaign"):  # One point in each equal stretch of the command.
        cases = [
            (command, fault, round((step + chance.random()) / count, 2))
            for command, faults in CAMPAIGN.items()
            for fault, count in faults.items()
            for step in range(count)
        ]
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
    planted = [[f"P{member}" for member in members] for members in simulate(600, 3000).complexes]
    for name, part in (("known.gmt", planted[::2]), ("other.gmt", planted[1::3]), ("later.gmt", planted[1:20])):
        (folder / name).write_text(lines([f"set {at}", "", *members] for at, members in enumerate(part)))
    (folder / "names").write_text(lines((f"P{at}", f"NAMED{at}") for at in range(600)))
    (folder / "version-1.gmt").write_text("second\t\tGEN5\tGEN6\tGEN7\n")
    (folder / "human.gmt").write_text(lines([["mine", "", *GINS]]))
    samples.as_maxquant(samples.pull_downs()).write_csv(folder / "proteinGroups.txt", separator="\t")
    (folder / "fractionations").mkdir()
    for seed in range(3):
        samples.fractionation(seed).write_csv(folder / "fractionations" / f"{seed}.csv")
    (folder / "bystander").write_text(cliques("ABCD"))
    return folder


@pytest.fixture(scope="module")
def rehearsals():
    """For each command: the messages that it sends undisturbed, and the database that it leaves."""
    return {}


# Added to the stored version 1 network, these give a complex with a variant.
WITH_A_VARIANT = """
FOREACH (pair IN $pairs |
  MERGE (a:Protein:Mdsmine {network: 'yeast', id: pair[0]}) MERGE (b:Protein:Mdsmine {network: 'yeast', id: pair[1]})
  CREATE (a)-[:INTERACTS_WITH {weight: 1.0}]->(b))
WITH 1 AS done MATCH (n:Network {name: 'yeast'}) SET n.interactions = n.interactions + size($pairs)
"""


def prepare(command, files, cypher):
    """Fill the database for `command`, and return its words."""
    cypher.clear()
    if command.endswith("version 1"):
        cypher.restore(json.loads((ROOT / "tests" / "fixtures" / "format-1.json").read_text()))
        cypher(WITH_A_VARIANT, pairs=list(map(list, [*combinations("ABCDE", 2), "AX", "BX", "CY", "DY"])))
        return ["mine"] if command.startswith("mine") else ["annotate", files / "version-1.gmt"]
    with mdsmine.connect() as db:
        if command.endswith("human genes"):
            db.load(human())
            db.mine(knowledge=command.startswith("annotate"))
            return ["mine"] if command.startswith("mine") else ["annotate", files / "human.gmt"]
        for name in ["bystander", *["old"] * (command != "load")]:
            db.load(files / name, network="net" if name == "old" else name)
            db.mine()
        for name in ("known.gmt", "other.gmt") * (command in ("annotate", "names", "drop source")):
            db.annotate(files / name)
        if command == "combine":  # It replaces "net".
            for name in ("old", "new"):
                db.load(files / name)
    load, replacing = ["load", files / "new", "--network", "net"], ["--network", "net", "--replace"]
    return {
        "load": load,
        "replace": [*load, "--replace"],
        "load pull-downs": ["load", files / "proteinGroups.txt", "--against", "IgG", *replacing],
        "load profiles": ["load", files / "fractionations", "--profiles", *replacing],
        "load example": ["load", "example:yeast", *replacing],
        "combine": ["combine", "old", "new", *replacing],
        "mine": ["mine", "--theta", 0.7],
        "drop": ["drop", "--network", "net", "--yes"],
        "annotate": ["annotate", files / "later.gmt", "--source", "known"],
        "names": ["names", files / "names"],
        "drop source": ["drop", "--source", "known", "--yes"],
    }[command]


def through_proxy(server, words, watch):
    """Run a command. `watch` sees each message from its first statement on, with the process."""
    process, begun = None, threading.Event()

    def from_the_first_statement(data):
        if b"Mdsmine" in data:
            begun.set()
        return watch(data, process) if begun.is_set() else None

    with Proxy(server.status().port, from_the_first_statement) as proxy:
        process = start(*words, env=login(server, proxy.uri) | {"MDSMINE_RETRY_SECONDS": "1"})
        return finish(process)


def test_every_network_and_run_stays_whole(server, cypher, files, rehearsals, command, fault, point):
    if command not in rehearsals:
        sent = []
        assert through_proxy(server, prepare(command, files, cypher), lambda data, _: sent.append(data)).returncode == 0
        rehearsals[command] = sent, cypher.visible()
    sent, after = rehearsals[command]
    words, before = prepare(command, files, cypher), cypher.visible()
    assert before != after
    assert command != "mine on version 1" or after[6], "the run has no variant"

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
        if fault == CUT_MIDWAY:
            return CUT_AFTER if round(point * 100) % 2 else CUT_BEFORE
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

    nothing_to_drop = command.startswith("drop") and cypher.visible() == after and not cypher.leftovers()
    run(*words, status=nothing_to_drop)
    assert (cypher.visible(), cypher.leftovers()) == (after, 0)
    assert cypher.value("RETURN COUNT { ()-[:INTERACTS_WITH]->() }") == sum(row[2] for row in after[2])
