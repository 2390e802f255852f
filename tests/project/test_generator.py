"""The script that generates the built-in tables."""

import zipfile

import pytest

from mdsmine_loaders.knowledge.tables import FOLDER
from scripts.knowledge import naming
from scripts.knowledge.__main__ import main
from scripts.knowledge.providers import Files
from tests.support.web import serving


def content_of(path):
    if path.suffix != ".zip":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.slow
def test_the_tables_are_what_the_script_makes(all_data, tmp_path):
    main(["--from", str(all_data), "--to", str(tmp_path)])
    assert len(made := list(tmp_path.iterdir())) == 10
    assert all(content_of(each) == content_of(FOLDER / each.name) for each in made)


def test_the_tables_are_small():
    assert sum(each.stat().st_size for each in FOLDER.glob("*.zip")) < 6e6


def test_files_are_downloaded_and_a_failure_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("MDSMINE_CACHE", str(tmp_path / "cache"))
    with serving(lambda path: b"genes" if "hgnc" in path else 404) as (url, asked):
        monkeypatch.setenv("MDSMINE_HGNC_URL", url)
        monkeypatch.setenv("MDSMINE_GO_URL", url)
        assert Files(None).hgnc().read_bytes() == b"genes"
        (tmp_path / "out").mkdir()
        with pytest.raises(SystemExit, match="answered 404"):
            main(["--to", str(tmp_path / "out")])
    assert asked == ["/hgnc_complete_set.txt", "/ontology/go-basic.obo"]
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize(
    ("group", "name"),
    [
        ("Septins", "Septin complex"),
        ("Integrator complex subunits", "Integrator complex"),
        ("Actin related protein 2/3 complex subunits", "Arp2/3 complex"),
        ("Tubulin gamma complex component family", None),
        ("Mitochondrial respiratory chain complex assembly factors", None),
        ("Enolases", None),
    ],
)
def test_only_groups_that_are_complexes_count(group, name):
    assert naming.complex_of_group(group) == name
