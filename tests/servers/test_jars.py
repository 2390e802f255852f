import hashlib
import time
from email.utils import formatdate
from types import SimpleNamespace

import pytest

import mdsmine
from mdsmine.progress import silent
from mdsmine.server import jars
from mdsmine_loaders import downloads
from tests.support.web import serving

CONTENT = {"/org/example/a/1/a-1.jar": b"first" * 9000, "/org/example/b/2/b-2-linux.jar": b"second" * 9000}


@pytest.fixture
def lock(write):
    first, second = (hashlib.sha256(content).hexdigest() for content in CONTENT.values())
    return write(f"# comment\norg.example:a:1: {first}\norg.example:b:2:linux {second}\n", "example-1.lock")


def reply(planned):
    """A list is the replies to one request after the other."""
    return planned.pop(0) if isinstance(planned, list) else planned


@pytest.fixture
def repository(monkeypatch):
    files = dict(CONTENT)
    with serving(lambda path: reply(files.get(path, 404))) as (url, asked):
        monkeypatch.setattr(downloads, "FIRST_PAUSE", 0)
        monkeypatch.setenv("MDSMINE_MAVEN_REPOSITORY", url)
        yield files, asked


def contents(folder):
    return [path.read_bytes() for path in sorted(folder.iterdir())]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((b"sec", 54_000), "broke off"),
        (b"tampered", "SHA-256"),
        (404, "does not have it"),
        (503, "busy or failing"),
        (403, "refused it"),
    ],
)
def test_a_bad_download_is_refused_and_the_next_goes_on(lock, repository, tmp_path, reply, cause):
    files, asked = repository
    first, second = files
    files[second] = reply
    with pytest.raises(mdsmine.Error, match=f"b-2-linux.jar: .*{cause}"):
        jars.fetched(lock, tmp_path, silent)
    assert not (tmp_path / "jars" / "example-1").exists()
    files.update(CONTENT)
    assert contents(jars.fetched(lock, tmp_path, silent)) == list(CONTENT.values())
    assert asked.count(first) == 1


def test_a_damaged_cache_mends_itself(lock, repository, tmp_path):
    folder = jars.fetched(lock, tmp_path, silent)
    (folder / "a-1.jar").write_bytes(b"rotten")
    (folder / "intruder.jar").write_bytes(b"unlocked")
    assert contents(jars.fetched(lock, tmp_path, silent)) == list(CONTENT.values())


def test_a_busy_repository_is_asked_again_when_it_says(lock, repository, tmp_path, monkeypatch):
    files, _ = repository
    first, pauses = next(iter(files)), []
    monkeypatch.setattr(downloads, "time", SimpleNamespace(sleep=pauses.append))
    later = formatdate(time.time() + 20, usegmt=True)
    files[first] = [
        503,
        (429, {"Retry-After": later}),
        (429, {"Retry-After": "soon"}),
        (429, {"Retry-After": "9999"}),
        files[first],
    ]
    assert contents(jars.fetched(lock, tmp_path, silent)) == list(CONTENT.values())
    assert list(filter(None, pauses)) == [pytest.approx(15, abs=5), 60]
