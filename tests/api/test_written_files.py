"""A file that we write is what its ending says, and reads back as the same complexes."""

import csv

import pytest

import mdsmine
from mdsmine.output.export import FORMATS
from mdsmine_loaders.references.reading import read_reference
from tests.support.commands import run
from tests.support.files import HOSTILE, cliques, lines, sets
from tests.support.tables import NAMES

GROUPS = [NAMES[:5], NAMES[5:], HOSTILE[:5], HOSTILE[5:], ["a|b", "c;d", "-x", "SET"]]


@pytest.fixture
def found(write):
    return mdsmine.mine(mdsmine.read(write(cliques(*GROUPS))))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("count", [1, 2, 5])
def test_an_export_reads_back(found, tmp_path, format, count):
    assert {each.members for each in found} == sets(*GROUPS)
    found[:count].export(format=format, output=tmp_path / "out.txt")
    known = read_reference(tmp_path / "out.txt").sets
    assert [frozenset(next(iter(each.members.values()))) for each in known] == [each.members for each in found[:count]]


def test_the_ending_chooses_the_format_or_the_call_is_refused(found, tmp_path):
    found.export(output=tmp_path / "new.csv")
    with (tmp_path / "new.csv").open() as table:
        assert [row["rank"] for row in csv.DictReader(table)] == list("12345")
    for call in (
        lambda: found.export(output=tmp_path / "wrong.xlsx"),
        lambda: found.export(format="json", output=tmp_path / "wrong.gmt"),
        lambda: found.report(output=tmp_path / "wrong.pdf"),
    ):
        with pytest.raises(mdsmine.Error, match="ending"):
            call()
    assert not list(tmp_path.glob("wrong*"))


def test_names_in_gmt_stay_text(found):
    cells = [cell for line in found.export(format="gmt").splitlines() for cell in line.split("\t")]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "@", "+")) for cell in cells)


def test_an_option_given_twice_is_combined_or_refused(write):
    path = write(lines([["A", "pp", "B"], ["B", "pd", "C"], ["C", "pr", "D"]]), "types.sif")
    assert "2 interactions" in run("load", path, "--dry-run", "--system", "pp", "--system", "pd").stdout
    assert "--network is given twice" in run("load", path, "--network", "a", "--network=b", status=2).stderr
    assert "twice" in run("load", path, "--dry-run", "--header", "--no-header", status=2).stderr
