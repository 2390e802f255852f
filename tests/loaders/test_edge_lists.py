import datetime

import pytest
import xlsxwriter

import mdsmine
from tests.support.files import pairs, pairs_of

BODY = "YAL001C\tYBR123C\nYBR123C\tYDR362C\nYDR362C\tYGR047C\n"
EXPECTED = pairs(("YAL001C", "YBR123C"), ("YBR123C", "YDR362C"), ("YDR362C", "YGR047C"))


@pytest.mark.parametrize(
    "header",
    [
        *("protein1\tprotein2", "Gene A\tGene B", "from\tto", "Source\tTarget", "A\tB", "V1\tV2", "0\t1", "p1\tp2"),
        *(
            "#bait\tprey",
            "Ensembl_gene_id_a\tEnsembl_gene_id_b",
            "Köder\tBeute",
            "ENZ_A\tENZ_B",
            "KINASE\tSUBSTRATE",
            "UPSTREAM\tDOWNSTREAM",
        ),
        "My network\nu\tv",
    ],
)
def test_a_header_is_never_two_proteins(write, header):
    assert pairs_of(mdsmine.read(write(f"{header}\n{BODY}"))) == EXPECTED


@pytest.mark.parametrize("text", [f"gene1\tgene2\n{BODY}gene1\tgene2\n{BODY}", f"{BODY}protein1\tprotein2\n"])
def test_nor_is_one_that_joining_or_sorting_moved(write, text):
    assert pairs_of(mdsmine.read(write(text))) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "A B\nC D\n",
        "NAN1 NA\nNAN1 NULL\nNA B'\nNAN1 1E5\n",
        "a b\nb c\n",
        "0 1\n2 3\n",
        "node1 node2\nnode2 node3\nnode3 node4\n",
        "P1 P2\nP3 P4\n",
        "dpp tkv\nhh ptc\n",
    ],
)
def test_a_first_row_is_never_a_header(write, text):
    assert pairs_of(mdsmine.read(write(text))) == pairs(*map(str.split, text.splitlines()))


def test_the_guess_can_be_overruled(write):
    path = write(f"from\tto\n{BODY}")
    assert mdsmine.read(path, header=False).interactions == 4
    assert mdsmine.read(write(BODY), header=True).interactions == 2


@pytest.mark.parametrize(
    "text",
    [
        '"","from","to","weight"\n"1","X1","Y1",0.5\n"2","Y1","Z1",0.25\n',
        '"from" "to" "weight"\n"1" "X1" "Y1" 0.5\n"2" "Y1" "Z1" 0.25\n',
        "X1   Y1\t0.5 \n  Y1 Z1   .25\n",
        "X1 Y1 0,5\nY1 Z1 2,5E-1\n",
        "sep=;\nX1;Y1;0,5;;\nY1;Z1;0,25;;\n;;;;\n",
        "X1, Y1, 0.5\nY1, Z1, 0.25\nY1, X1, 0.1\nZ1, Z1, 1",
        'source,target,weight,note\nX1,Y1,0.5,"two\nlines"\nY1,Z1,0.25\n',
        "source\tinteraction\ttarget\tscore\nX1\tpp\tY1\t0.5\nY1\tpp\tZ1\t0.25\n",
    ],
)
def test_what_r_pandas_and_people_write(write, text):
    assert pairs_of(mdsmine.read(write(text))) == pairs(("X1", "Y1", 0.5), ("Y1", "Z1", 0.25))


def test_the_columns_of_a_wide_table_can_be_named(write):
    path = write("GeneA\tGeneB\tSymbolA\tSymbolB\tpW\tpInt\n1\t2\tAAA\tBBB\t0.01\t0.9\n")
    assert pairs_of(mdsmine.read(path)) == pairs(("1", "2", 0.9))
    assert pairs_of(mdsmine.read(path, columns="symbola,SymbolB,pInt")) == pairs(("AAA", "BBB", 0.9))
    assert pairs_of(mdsmine.read(path, columns=["1", "2"])) == pairs(("1", "2"))


def test_naming_columns_finds_a_header_that_looks_like_a_row(write):
    assert pairs_of(mdsmine.read(write("X1 X9 K\nA1 B1 C1\n"), columns="X1,K")) == pairs(("A1", "C1"))


def test_rescaling_ignoring_and_cutting_weights(write):
    path = write("A B 20\nB C 5\n")
    assert pairs_of(mdsmine.read(path, rescale=True)) == pairs(("A", "B", 1), ("B", "C", 0.25))
    assert pairs_of(mdsmine.read(path, rescale=True, min_score=0.5)) == pairs("AB")
    assert pairs_of(mdsmine.read(path, unweighted=True)) == pairs("AB", "BC")


def test_sif_takes_several_targets_and_lone_nodes(write):
    assert pairs_of(mdsmine.read(write("A pp B C\nD\nB pd 7\n"))) == pairs("AB", "AC", "B7")


@pytest.mark.parametrize("name", ["Sep-02", "2-Sep", "10/1/1999", "2024-03-05"])
def test_dates_are_kept_with_a_warning(write, caplog, name):
    assert name in mdsmine.read(write(f"{BODY}{name}\tYAL001C\n")).proteins
    assert f"look like dates: {name}" in caplog.text


def test_a_workbooks_dates_and_whole_numbers(tmp_path, caplog):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx", {"default_date_format": "d-mmm"}) as book:
        book.add_worksheet().write_row(0, 0, [7157, datetime.date(2024, 9, 2)])
    assert mdsmine.read(tmp_path / "book.xlsx").proteins == ("2024-09-02", "7157")
    assert "look like dates" in caplog.text


def test_a_file_that_is_not_utf8_is_read_as_windows_1252_with_a_warning(write, caplog):
    assert mdsmine.read(write("Né1 Zö2€\nZö2€ ABC\n".encode("cp1252"))).proteins == ("ABC", "Né1", "Zö2€")
    assert "not UTF-8, so read as Windows-1252" in caplog.text


def test_ids_that_differ_in_case_stay_apart_with_a_warning(write, caplog):
    assert mdsmine.read(write("NAN1 SEPT2\nnan1 SEPT2\n")).proteins == ("NAN1", "SEPT2", "nan1")
    assert "differ only in letter case: NAN1, nan1" in caplog.text
    assert "dates" not in caplog.text
