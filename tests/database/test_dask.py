import signal
import sys
import threading
import time

import networkx as nx
import psutil
import pytest
from distributed import Client, LocalCluster

import mdsmine
from mdsmine.simulate import simulate
from tests.support.attested import attested_biogrid
from tests.support.commands import finish, login, run, start
from tests.support.files import lines
from tests.support.proxy import Proxy
from tests.support.purified import as_table, screen

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options) as cluster,
        Client(cluster) as own,
    ):
        yield own


@pytest.fixture
def loaded(db, write):
    network = simulate(4000, 20_000)
    db.load(write(lines(zip(network.first, network.second, strict=True))))
    return db


@pytest.mark.parametrize(
    "options", [{}, {"theta": 0.7}, {"theta": 0.7, "partition_size": 100}, {"theta": 0.7, "branching": 0.3}], ids=str
)
def test_a_cluster_finds_what_threads_find(loaded, client, options):
    loaded.mine(**options)
    loaded.mine(scheduler=client.scheduler.address, run="far", **options)
    here, far = (loaded.complexes(run=run, variants=True) for run in ("default", "far"))
    assert len(here) > 100
    assert (far.export(format="tsv"), far.decoys) == (here.export(format="tsv"), here.decoys)


def test_a_cluster_uses_the_evidence(db, write, client):
    db.load(write(attested_biogrid()))
    db.mine()
    assert db.mine(scheduler=client.scheduler.address, run="far")["evidence"] == "publications and methods"
    assert db.complexes(run="far") == db.complexes()
    assert len(db.complexes()) == 3


def test_also_when_a_worker_is_killed_midway(loaded, client):
    scheduler, pids, killed = client.cluster.scheduler, client.run(lambda: psutil.Process().pid), []

    def kill_one_that_holds_results():
        deadline = time.monotonic() + 60
        while not killed and time.monotonic() < deadline:
            for worker in list(scheduler.workers.values()):
                if len(worker.has_what) > 3 and worker.processing and not killed:
                    psutil.Process(pids[worker.address]).kill()
                    killed.append(worker.address)
            time.sleep(0.001)

    killer = threading.Thread(target=kill_one_that_holds_results)
    killer.start()
    loaded.mine(scheduler=client.scheduler.address, run="far", theta=0.7, partition_size=20)
    killer.join()
    loaded.mine(theta=0.7, partition_size=20)
    assert killed
    assert loaded.complexes(run="far") == loaded.complexes()


def test_ctrl_c_ends_the_kernels_on_the_workers(db, write, client):
    """The search has a budget that would last for years."""
    db.load(write(lines(nx.gnp_random_graph(400, 0.6, seed=1).edges)))
    search = ["--theta", 0.9, "--branching", 0.01, "--k", 1000, "--budget", 10**15]
    process = start("mine", *search, "--scheduler", client.scheduler.address)

    def running():
        """The tasks that the workers' threads are in, also those that Dask has been told to forget."""
        listed = client.run(lambda dask_worker: list(dask_worker.active_threads.values()))
        return {key for keys in listed.values() for key in keys}

    def is_searching():
        """Until then the workers may be compiling, which nothing can interrupt."""

        def is_in_search():
            tops = sys._current_frames().values()
            names = (
                getattr(top.f_locals.get("self"), "__name__", "") for top in tops if top.f_code.co_name == "__call__"
            )
            return "_search" in names

        return any(client.run(is_in_search).values())

    def wait_until(test):
        deadline = time.monotonic() + 120
        while not test():
            assert time.monotonic() < deadline
            time.sleep(0.2)

    wait_until(is_searching)
    assert running()
    process.send_signal(signal.SIGINT)
    assert finish(process).returncode == 130
    wait_until(lambda: not running())


def test_no_password_goes_to_the_cluster(loaded, client, server):
    sent = []
    with Proxy(client.cluster.scheduler.port, sent.append) as proxy:
        run("mine", "--scheduler", proxy.uri.replace("bolt", "tcp"), env=login(server))
    traffic = b"".join(sent)
    assert b"mdsmine.mining" in traffic
    assert server.password().encode() not in traffic


def test_an_unreachable_scheduler(loaded):
    with pytest.raises(mdsmine.Error, match="Cannot reach a Dask scheduler"):
        loaded.mine(scheduler="nonsense://127.0.0.1:1")


def test_a_cluster_uses_the_purifications(db, write, client):
    db.load(write(as_table(screen())))
    assert db.mine(scheduler=client.scheduler.address, run="far")["co_purified"] == db.mine()["co_purified"] > 0
    assert (db.complexes(run="far"), db.complexes(run="far").decoys) == (db.complexes(), db.complexes().decoys)
