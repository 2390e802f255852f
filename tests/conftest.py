"""Every test runs with a home of its own, and database tests on a real Neo4j in that home."""

import os
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings

import mdsmine
from benchmarks.common import network_file
from benchmarks.data import manifest
from mdsmine.server import configuration
from mdsmine.server.local import LocalServer
from tests.support.cypher import Cypher
from tests.support.files import DATA, lines, lock_of
from tests.support.planted import planted

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--neo4j", default=configuration.VERSION, help="the server's version: 2026.08.1 or 5.26.30")
    parser.addoption("--cypher", default="25", choices=["5", "25"], help="the default language, on 2026.08.1")
    parser.addoption("--campaign", action="store_true", help="inject every fault, not only the quick few")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With several processes, one of them takes all the tests of the database, so there is one Neo4j."""
    for item in items:
        if item.path.parent.name in ("database", "servers"):
            item.add_marker(pytest.mark.xdist_group(item.path.parent.name))


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("MDSMINE_HOME", str(tmp_path_factory.mktemp("home") / "données de l'équipe"))
        # A test's server is gone before Java's second compiler could pay for the core that it takes.
        patch.setenv("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1")
        # No test may reach a provider, whatever it asks for.
        for provider in ("STRING", "BIOGRID", "COMPLEXPORTAL"):
            patch.setenv(f"MDSMINE_{provider}_URL", "http://127.0.0.1:1")
        yield
        LocalServer().stop()


def _with_files(files):
    if absent := [each.file for each in files if not (DATA / each.file).exists()]:
        pytest.skip(f"{DATA} lacks {absent[0]}; see `make data`")
    return DATA


@pytest.fixture(scope="session")
def data():
    """The real files that can be downloaded."""
    return _with_files(each for each in manifest() if each.address)


@pytest.fixture(scope="session")
def all_data():
    """Those too that only a local folder can supply."""
    return _with_files(manifest())


@pytest.fixture(scope="session")
def server(own_home, request):
    version = request.config.getoption("--neo4j")
    language = {"db.query.default_language": f"CYPHER_{request.config.getoption('--cypher')}"}
    local = LocalServer(lock=lock_of(version), heap="2g", settings={} if version.startswith("5.") else language)
    local.start()
    return local


@pytest.fixture
def cypher(server):
    """The database, emptied, through a driver that shares nothing with the product."""
    with closing(Cypher(server)) as direct:
        direct.clear()
        yield direct


@pytest.fixture
def db(cypher):
    with mdsmine.connect() as database:
        yield database


@pytest.fixture
def write(tmp_path):
    def written(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return written


@pytest.fixture(params=["simulated", pytest.param("real", marks=pytest.mark.slow)])
def weighted_file(request, write):
    """A weighted edge list of a few thousand pairs."""
    if request.param == "simulated":
        return write(lines(planted().rows), "simulated.txt")
    request.getfixturevalue("data")
    return network_file("krogan_core")
