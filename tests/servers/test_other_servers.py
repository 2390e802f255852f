"""Servers such as users bring: Neo4j 5.26 with TLS and a small heap, one too old, and one with a full disk."""

import subprocess
from contextlib import closing, contextmanager

import psutil
import pytest
import trustme
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, load_pem_private_key

import mdsmine
from mdsmine.server.local import LocalServer
from mdsmine.simulate import simulate
from mdsmine_procedures import bulk, runs
from mdsmine_procedures.connection import BatchSize
from tests.support.commands import login, run, run_json
from tests.support.cypher import Cypher
from tests.support.files import cliques, lines, lock_of

pytestmark = pytest.mark.slow


@contextmanager
def running(home, **options):
    server = LocalServer(home, **{"heap": "512m"} | options)
    try:
        server.start()
        yield server
    finally:
        server.stop()


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("lab"), trustme.CA()
    certificate = authority.issue_cert("127.0.0.1", key_type=trustme.KeyType.RSA)
    authority.cert_pem.write_to_path(folder / "authority.pem")
    certificate.cert_chain_pems[0].write_to_path(folder / "public.crt")
    key = load_pem_private_key(certificate.private_key_pem.bytes(), None)
    (folder / "private.key").write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    settings = {
        "db.memory.transaction.max": "16m",  # As when other users have most of the heap.
        "server.bolt.tls_level": "OPTIONAL",
        "dbms.ssl.policy.bolt.enabled": "true",
        "dbms.ssl.policy.bolt.base_directory": folder.as_posix(),
        "dbms.ssl.policy.bolt.client_auth": "NONE",
    }
    with running(folder / "home", lock=lock_of("5.26.30"), settings=settings) as server:
        yield server


def edge_list(proteins, pairs):
    network = simulate(proteins, pairs)
    return lines((f"P{a}", f"P{b}", 0.9) for a, b in zip(network.first, network.second, strict=True))


def test_a_short_pass_on_5_26_with_aura_style_credentials(lab, write, tmp_path):
    text = (
        "# Wait 60 seconds before connecting using these details\r\n"
        f"NEO4J_URI=neo4j+s://127.0.0.1:{lab.status().port}\r\nNEO4J_USERNAME=neo4j\r\nNEO4J_PASSWORD={lab.password()}\r\n"
        "NEO4J_DATABASE=neo4j\r\nAURA_INSTANCEID=0123abcd\r\nAURA_INSTANCENAME=Free instance\r\n"
    )
    credentials = write(text.encode("utf-8-sig"), "Neo4j-0123abcd-Created-2026-01-01.txt")
    env = {"SSL_CERT_FILE": str(lab.home.parent / "authority.pem"), "NEO4J_PASSWORD": "for another server"}
    env |= {"MDSMINE_HOME": str(tmp_path / "home"), "MDSMINE_CACHE": str(tmp_path / "cache")}

    def there(*words):
        return run_json(*words, "--env-file", credentials, env=env)

    assert there("load", write(cliques("ABCD", "XYZ")))["interactions"] == 9
    assert there("mine")["complexes"] == 2
    assert there("annotate", write("A B C D\n", "known.txt"), "--max-fdr", 1)["annotations"] == 1
    assert there("mine", "--around", "a", "--theta", 0.8)["covered"] == 4
    assert there("show", 1)["match"]["overlap"] == 4
    assert there("query", "--name", "novel-complexes")[0]["members"] == list("XYZ")
    assert there("load", write(cliques("ABC")), "--replace")["dropped_runs"] == ["around-A", "default"]
    there("drop", "--network", "input", "--yes")
    assert there("query", "RETURN COUNT { () } AS nodes") == [{"nodes": 0}]
    assert not (tmp_path / "home").exists()
    assert not (tmp_path / "cache").exists()


def test_an_untrusted_certificate_is_named(lab):
    port = lab.status().port
    for scheme in ("bolt+s", "neo4j+s"):
        assert "TLS with" in run("networks", status=1, env=login(lab, f"{scheme}://127.0.0.1:{port}")).stderr
    for scheme in ("bolt+ssc", "neo4j"):
        assert run_json("query", "RETURN 1 AS one", env=login(lab, f"{scheme}://127.0.0.1:{port}")) == [{"one": 1}]


def test_batches_shrink_to_fit_a_512_mb_heap(lab, write, monkeypatch):
    sizes = []
    monkeypatch.setattr(bulk, "BatchSize", lambda size: sizes.append(BatchSize(size)) or sizes[-1])
    with mdsmine.connect(lab.status().uri, password=lab.password()) as db:
        db.load(path := write(edge_list(3000, 60_000)))
        assert sizes[-1].size < 20_000
        assert db.query("RETURN COUNT { ()-[:INTERACTS_WITH]->() } AS pairs") == [{"pairs": 60_000}]
        removals, plain = [], runs.delete
        monkeypatch.setattr(runs, "delete", lambda *at, **how: removals.append(how["later"]) or plain(*at, **how))
        found = [db.mine()["complexes"] for _ in range(2)]
        assert removals[-1]  # The run did not fit one transaction, and was staged.
        stored = "RETURN COUNT { (:Complex) } AS visible, COUNT { ()-[:FOUND_BY]->() } AS all"
        assert db.query(stored) == [{"visible": found[1], "all": found[0]}]
        assert db.complexes() == mdsmine.mine(mdsmine.read(path))
        db.drop(network="input")
        assert db.query("RETURN COUNT { () } AS nodes") == [{"nodes": 0}]


def test_a_server_that_is_too_old(tmp_path, write):
    with running(tmp_path / "home", lock=lock_of("5.25.1")) as old:
        assert "Neo4j/5.25.1, which is too old" in run("load", write(cliques("ABC")), status=1, env=login(old)).stderr
        with closing(Cypher(old)) as cypher:
            assert cypher("SHOW CONSTRAINTS") == cypher("MATCH (n) RETURN n") == []


@pytest.fixture
def small_disk(tmp_path):
    """A folder on a file system of its own, or None where this user may not mount one."""
    (folder := tmp_path / "disk").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=400m", "tmpfs", folder]
    mounted = subprocess.run(mount, capture_output=True, check=False).returncode == 0
    yield folder if mounted else None
    if mounted:
        subprocess.run(["umount", folder], check=True)


@pytest.mark.skipif(not psutil.LINUX, reason="needs tmpfs or prlimit")
def test_a_full_disk_loses_nothing(small_disk, tmp_path, write, caplog, monkeypatch):
    monkeypatch.setenv("MDSMINE_RETRY_SECONDS", "1")
    with running((small_disk or tmp_path) / "home") as server:
        run("load", write(cliques("ABC")), env=login(server))
        run("mine", env=login(server))
        with closing(Cypher(server)) as cypher:
            before = cypher.visible()
            filler = (small_disk or tmp_path) / "filler"
            filler.write_bytes(bytes(psutil.disk_usage(str(small_disk)).free - 2**20 if small_disk else 0))
            if not small_disk:  # Writes then fail as they do on a full disk, with another error number.
                psutil.Process(server.status().pid).rlimit(psutil.RLIMIT_FSIZE, (2**21, 2**21))
            words = "load", write(edge_list(3000, 60_000)), "--replace"
            assert "disk may be full" in run(*words, status=1, env=login(server)).stderr

            filler.unlink()
            server.stop()
            cypher.reconnect(server)
            assert cypher.visible() == before
            assert ("log was damaged" in caplog.text) == any(server.home.rglob("corrupted-*"))
            assert run_json(*words, env=login(server))["interactions"] == 60_000
            assert cypher.leftovers() == 0
