"""A file that we write is what its ending says, and reads back as the same complexes."""

import csv
import errno
import json
import os
import re
import subprocess
import zipfile

import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from mdsmine.output.export import FORMATS
from mdsmine_loaders.references.reading import read_reference
from tests.support.commands import COMMAND, run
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
        lambda: found.export(output=tmp_path / "wrong.xls"),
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


def sheets_of(path):
    book = CalamineWorkbook.from_path(str(path))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_a_workbook_keeps_names_as_text_and_has_the_parameters_second(write, tmp_path, caplog):
    members = ["A", "B", "C", "D", "SEPT2", "=1+1", "007"]
    named = mdsmine.mine(mdsmine.read(write(cliques(members))), theta=0.8)
    named = named.annotate(write("=cmd\t\tA\tB\tC\tD\n", "known.gmt"))
    named.export(output=tmp_path / "all.xlsx")
    named.subunits(output=tmp_path / "subunits.xlsx")
    whole, alone = sheets_of(tmp_path / "all.xlsx"), sheets_of(tmp_path / "subunits.xlsx")
    assert (list(whole), list(alone)) == (
        ["complexes", "parameters", "members", "new subunits", "columns"],
        ["new subunits", "parameters"],
    )
    assert dict(zip(*whole["complexes"], strict=True))["known_as"] == "=cmd"
    assert dict(whole["parameters"])["theta"] == dict(alone["parameters"])["theta"] == 0.8
    assert [row[0] for row in alone["new subunits"][1:]] == ["007", "=1+1", "SEPT2"]
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "subunits.xlsx").read("xl/worksheets/sheet1.xml")

    named.subunits(output=tmp_path / "subunits.csv")
    assert [row[0] for row in csv.reader((tmp_path / "subunits.csv").read_text().splitlines())][1:] == [
        "007",
        "'=1+1",
        "SEPT2",
    ]
    assert "Excel turns SEPT2 into dates" in caplog.text


def test_alphafold_jobs(write, caplog):
    found = mdsmine.mine(mdsmine.read(write(cliques(["P11111", "P22222", "GENE3", "D"], "XYZ", "KLM"))))
    fasta = ">sp|P11111-2|A_HUMAN an isoform\nAAAA\n>sp|P11111|A_HUMAN\nMKT\r\nAYU*\n>tr|P22222|B GN=other\nmktayc\n"
    fasta += ">ENSP1 gene_symbol:gene3\nMGG\n>4932.D\nMDD\n" + "".join(
        f">{name}\n{'A' * 1700}{name}\n" for name in "KLM"
    )
    jobs = json.loads(found.export(format="alphafold", sequences=write(fasta, "proteins.fa")))
    assert [job.keys() - {"name", "sequences"} for job in jobs] == [{"modelSeeds", "dialect", "version"}] * 2
    chains = {each["proteinChain"]["sequence"]: each["proteinChain"]["count"] for each in jobs[0]["sequences"]}
    assert chains == {"MKTAYC": 2, "MGG": 1, "MDD": 1}
    assert re.search(r"(?s)no sequence.*X, Y, Z.*Selenocysteine.*P11111.*too large.*\(5,103\)", caplog.text)
    for options, cause in (
        ({"format": "alphafold"}, "needs sequences="),
        ({"sequences": write(">OTHER\nMKT\n", "other.fa")}, "No job could be made"),
        ({"sequences": write(">X\nMKT\n12 34\n", "bad.fa")}, "line 3"),
    ):
        with pytest.raises(mdsmine.Error, match=cause):
            found.export(**options)


def test_a_file_that_is_written_again_keeps_its_mode(found, write):
    path = write("old", "complexes.txt")
    path.chmod(0o664)
    found.export(output=path)
    assert (path.read_text(), path.stat().st_mode & 0o777) == (found.export(), 0o664)


def test_a_failure_keeps_the_old_file(found, write, monkeypatch):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write("old", "complexes.txt")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(mdsmine.Error, match="No space left"):
        found.export(output=path)
    assert path.read_text() == "old"
    assert not list(path.parent.glob(".mdsmine-*"))


def test_standard_output_that_is_a_file_is_appended_to(write):
    path = write("old\n")
    with path.open("ab") as file:
        subprocess.run([*COMMAND, "queries", "--output", "/dev/stdout"], stdout=file, check=True)
    assert path.read_text().startswith("old\nname\tdescription")


@pytest.mark.parametrize("command", ["mine", "export", "report", "map", "complexes", "hits genes.txt"])
def test_an_output_that_cannot_be_written_is_refused_before_a_server_is_asked(command, tmp_path):
    output = tmp_path / "absent" / {"report": "a.html", "map": "a.svg"}.get(command, "a.tsv")
    done = run(*command.split(), "--output", output, "--uri", "bolt://127.0.0.1:1", status=1)
    assert f"Cannot write {output}" in done.stderr
