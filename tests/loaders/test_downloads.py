import gzip
import os
import time

import pytest

import mdsmine
from mdsmine_loaders import downloads
from tests.support.commands import run_json
from tests.support.files import pairs, pairs_of, tab2, tab2_row, zipped
from tests.support.web import serving

LINKS = "/protein.physical.links.detailed.v12.0/4932.protein.physical.links.detailed.v12.0.txt.gz"
FILES = {
    LINKS: gzip.compress(b"protein1 protein2 experimental combined_score\n4932.A 4932.B 900 900\n"),
    "/protein.info.v12.0/4932.protein.info.v12.0.txt.gz": gzip.compress(
        b"#string_protein_id\tpreferred_name\n4932.A\tARC18\n"
    ),
    "/protein.aliases.v12.0/4932.protein.aliases.v12.0.txt.gz": gzip.compress(
        b"#string_protein_id\talias\tsource\n4932.A\tQ05933\tUniProt_AC\n"
    ),
    "/Latest-Release/BIOGRID-ORGANISM-LATEST.tab3.zip": zipped(
        **{
            "BIOGRID-ORGANISM-Yeast-4.4.245.tab3.txt": tab2(tab2_row(1, 2)),
            "BIOGRID-ORGANISM-Human-4.4.245.tab3.txt": tab2(tab2_row(3, 4, taxa=(9606, 9606))),
        }
    ),
}


@pytest.fixture
def provider(tmp_path, monkeypatch):
    """The paths asked for, and a list of faults for the next requests."""
    faults = []

    def answer(path):
        return faults.pop(0)(path) if faults else FILES.get(path, 404)

    with serving(answer) as (url, asked):
        for name, value in {"STRING_URL": url, "BIOGRID_URL": url, "CACHE": tmp_path, "DOWNLOAD_TIMEOUT": 0.5}.items():
            monkeypatch.setenv(f"MDSMINE_{name}", str(value))
        monkeypatch.setattr(downloads, "FIRST_PAUSE", 0)
        yield asked, faults


def test_string_comes_with_names_and_is_cached(provider):
    asked, _ = provider
    summary = run_json("load", "string:4932", "--dry-run")
    assert (summary["network"], summary["release"], summary["interactions"]) == ("string-4932", "12.0", 1)
    protein = mdsmine.read("string:559292").to_networkx().nodes["4932.A"]
    assert (protein["name"], protein["uniprot"], len(asked)) == ("ARC18", "Q05933", 3)


def test_biogrid_takes_one_organism_and_falls_back_on_an_old_copy(provider, tmp_path, caplog):
    asked, faults = provider
    assert run_json("load", "biogrid:559292", "--dry-run")["release"] == "4.4.245"
    assert pairs_of(mdsmine.read("biogrid:9606")) == pairs("34")
    assert len(asked) == 1
    os.utime(next(tmp_path.rglob("*.zip")), (0, 0))
    faults += [lambda _: 503] * downloads.ATTEMPTS
    assert pairs_of(mdsmine.read("biogrid:4932")) == pairs("12")
    assert "an earlier download was used" in caplog.text


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda _: 503, "answered 503"),
        (lambda path: (FILES[path][:20], len(FILES[path])), "broke off"),
        (lambda path: FILES[path][:-9], "cut off or damaged"),
        (lambda _: b"<html>Please log in</html>", "error page"),
        (lambda _: time.sleep(1) or 500, "did not answer in time"),
    ],
)
def test_a_fault_is_retried_and_never_cached(provider, tmp_path, fault, cause):
    _, faults = provider
    faults += [fault] * (downloads.ATTEMPTS + 1)
    with pytest.raises(mdsmine.Error, match=cause):
        mdsmine.read("string:4932")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    assert mdsmine.read("string:4932").interactions == 1


def test_an_unknown_organism_is_asked_for_once(provider):
    with pytest.raises(mdsmine.Error, match="answered 404"):
        mdsmine.read("string:1")
    assert len(provider[0]) == 1
