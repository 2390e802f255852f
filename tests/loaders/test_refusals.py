import gzip
import re
import sys

import pytest
import xlsxwriter

import mdsmine
from tests.support.commands import run, run_json
from tests.support.files import TAB2, lines, tab2, tab2_row, zipped

MANY = lines([f"A{at}", f"B{at}"] for at in range(5000)).encode()
LINKS = "protein1 protein2 combined_score\n9.A 9.B 500\n"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (gzip.compress(MANY)[:9000], {}, r"line \d+: the compressed data is cut off"),
        (gzip.compress(MANY)[:-8] + bytes(8), {}, "damaged"),
        (zipped(a=MANY)[:3000], {}, "line 1: the zip archive is cut off"),
        ("\n<!DOCTYPE html>\n<html><body>404 Not Found</body></html>", {}, "line 2: this is an HTML page"),
        ('{"error": "no such organism"}', {}, "line 1: this is JSON"),
        (b"\x89PNG\r\n\x1a\n\0\0", {}, "binary data"),
        (b"B-Zh91AY&SY\x9f\xd8\xe30\x00\xff\xe4\x7f\xe8?\xc7@\x04&\x07\xd4`\x00  \x95", {}, "binary data"),
        ("name\tn\nA (pp) B|9\nA\tB (pp) C\t8\nB (pp) C\t7|C (pp) D\t5\n", {}, r"line \d"),
        ("", {}, "line 1: the file is empty"),
        (gzip.compress(b" \n"), {}, "line 1: the file is empty"),
        ("source,target\n", {}, "line 1: there are no rows"),
        ("ARC18\nARC19\n", {}, "line 1: the format is not recognised"),
        ("Dear all, here is the file.\nIt has what you asked for, I hope.\nBest wishes\n", {}, r"line \d"),
        ("name,score\nA (pp) B,0.5\nB (pp) C,0.5\nTotal,1\n", {}, 'line 4: the name "Total" is not of the form'),
        (",A,B,C,D\nA,0,1,1,1\nB,1,0,#REF!,1\nC,1,1,0,1\nD,1,1,1,0\n", {}, 'line 3: the weight "#REF!"'),
        ("A B 0.5\nB C\nC D 0.5\n", {}, "line 2: .* is short"),
        ("A B\nB C 0.5\nC D 0.5\n", {}, "line 1: .* is short"),
        ("A\tB\n\tC\n\tD\nC\tD\n", {}, "line 2: a protein's name is missing in 2 of the 4 rows"),
        ('A1\tB1\nA1\t"C1\nsecond line"\nC1\tD1\n', {}, "line 2: .* line break"),
        ("A\tB\n#NAME?\tC\n", {}, "line 2: .* spreadsheet's error"),
        ("from,to\nA,B\nADE5,7,B\n", {}, "line 3: .* is too long"),
        ("A,B,0,5\nB,C,0,25\n", {}, "line 1: .*\n.*commas"),
        ("A B\t0.5\nB C\t0.25\n", {}, "line 1: column 2 holds weights"),
        ("from to pvalue\nA B 0.001\n", {}, "line 1: .*\n.*columns="),
        ("A B 0.5\nB C high\n", {}, 'line 2: the weight "high" is not a number'),
        ("A B high\nB C 0.5\nA C 0.5\n", {}, 'line 1: the weight "high" is not a number'),
        ("A B 0.5\nB C NaN\n", {}, 'line 2: the weight "NaN" is not a number'),
        ("A B 0.5\nB C 12.4\n", {}, 'line 2: the weight "12.4" is outside 0-1.*\n.*rescale=True'),
        ("A B 0.5\nB C -1\n", {"rescale": True}, "line 2: .* negative"),
        ("A\tB\t987\nB\tC\t1,234\n", {"rescale": True}, "line 2: .* decimals or thousands"),
        ("A pp B\nB pp\n", {}, "line 2: .* is short"),
        (LINKS + "9.A 9.C\n", {}, "line 3: .* is short"),
        (LINKS + "9.A 9.C 0.9\n", {}, "line 3: .* scale"),
        (LINKS, {"min_score": 0.9}, "line 1: no interaction is left.*1 below the minimum score"),
        (LINKS, {"organism": 9606}, "no interaction is left.*\nThe organisms it names: 9"),
        ("#string_protein_id\tpreferred_name\tprotein_size\tannotation\n9.A\tA\t1\tx\n", {}, "line 1: .* info file"),
        (tab2(tab2_row(1, 2), tab2_row(1, 3)[:12]), {}, "line 3: .* is short"),
        (tab2(tab2_row(1, 2, taxa=("yeast", 1))), {}, "line 2: .* not a taxon id"),
        (tab2(tab2_row(1, 2)), {"system": "Y2H"}, "no row has the system Y2H.*\n.*Two-hybrid"),
        (lines([TAB2, tab2_row(1, 2)], " "), {}, "line 1: the columns are separated by spaces"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and value.isprintable() else "",
)
def test_the_error_names_file_line_and_cause(write, content, options, message):
    with pytest.raises(mdsmine.Error, match=rf"download\.zip.*{message}") as raised:
        mdsmine.read(write(content, "download.zip"), **options)
    assert "Nothing was loaded.\n" in str(raised.value)


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (LINKS, "--min-evidence 2"),
        (LINKS, "--min-score 1.5"),
        (LINKS, "--channels textmining"),
        ("A B\n", "--organism unicorn"),
        (tab2(tab2_row(1, 2)), "--min-score 0.5"),
    ],
    ids=lambda value: value[:12],
)
def test_an_option_is_never_silently_ignored(write, content, flags):
    assert run("load", write(content), "--dry-run", *flags.split(), status=2).stderr.startswith("Error: ")


def test_stdin_and_a_dry_run_need_no_server(tmp_path):
    home = {"MDSMINE_HOME": str(tmp_path / "home")}
    summary = run_json("load", "-", "--dry-run", stdin=zipped(a="A B\nB A\nC C\n"), env=home)
    assert [summary[key] for key in ("network", "rows", "proteins", "interactions")] == ["stdin", 3, 2, 1]
    assert summary["left_out"] == {"self-interaction": 1, "repeated pair": 1}
    assert "no such file" in run("load", tmp_path / "missing", status=1, env=home).stderr
    assert "it is a folder" in run("load", tmp_path, status=1, env=home).stderr
    assert not (tmp_path / "home").exists()


def nested(content, depth):
    return nested(gzip.compress(content), depth - 1) if depth else content


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "A")
        sheet.write(1_000_000, 16_000, "B")
    return path.read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")
@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda _: gzip.compress(b"A" * 2**26) * 64, "line 1: the line is longer than the limit of 4 MiB"),
        (lambda _: b"A B\nC " + b"D" * 1001, "line 2: the identifier .* limit of 1,000 characters"),
        (lambda _: nested(MANY, 5), "nested past the limit of 4"),
        (lambda _: gzip.compress(gzip.compress(b"A B\n" * 2**24) * 200), "expands past the limit of 500 times"),
        (lambda _: zipped(**{str(at): "" for at in range(2001)}), "limit of 2000"),
        (lambda _: MANY, "more pairs than the limit of 4,999"),
        (far_cell, "limit of .* 50,000,000 cells"),
    ],
    ids=["line", "identifier", "nesting", "expansion", "members", "pairs", "cells"],
)
def test_past_a_limit_the_refusal_names_it_within_a_memory_cap(write, tmp_path, make, limit):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1500 * 2**20, 1500 * 2**20))

    few = {"MDSMINE_MAX_PAIRS": "4999", "POLARS_MAX_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"}
    done = run(
        "load", write(make(tmp_path / "book.xlsx")), "--dry-run", status=1, own_process=True, env=few, preexec_fn=cap
    )
    assert re.search(limit, done.stderr)
