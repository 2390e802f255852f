"""Tables of proteins by samples, and their groups."""

import re

import numpy as np
import polars as pl
import pytest

import mdsmine
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.samples.groups import design_of, groups_by_name, read_sheet
from mdsmine_loaders.samples.table import read_samples
from tests.support import samples
from tests.support.files import lines

TABLE = samples.pull_downs()
GROUPS = {"ARPC2": [0, 1, 2], "COPS5": [3, 4, 5], "IgG": [6, 7, 8]}
PROGRAMS = {
    "LFQ intensity": samples.as_maxquant,
    "MaxLFQ intensity": samples.as_fragpipe,
    "PG.Quantity": samples.as_spectronaut,
    "the columns of numbers": samples.as_diann,
}


def saved(table, how, path):
    if how == "Excel":
        table.write_excel(path := path.with_suffix(".xlsx"))
    elif how == "R":
        table = table.rename(lambda name: re.sub(r"^(?=\W)", "X", re.sub(r"[^\w.]", ".", name)))
        table.with_row_index("", 1).write_csv(path, null_value="NA", quote_style="non_numeric")
    elif how == "in Europe":
        table.with_columns(pl.col(pl.Int64) * 1.0).write_csv(path, separator=";", decimal_comma=True)
    elif how == "reversed, with commas":
        table.select(reversed(table.columns)).write_csv(path, quote_style="never")
    else:
        table.write_csv(path, separator="\t")
    return path


@pytest.mark.parametrize("how", ["as written", "Excel", "R", "in Europe", "reversed, with commas"])
@pytest.mark.parametrize("quantity", PROGRAMS)
def test_each_program_gives_the_same_values(quantity, how, tmp_path):
    read = read_samples(saved(PROGRAMS[quantity](TABLE), how, tmp_path / "table.txt"))
    assert (read.quantity, read.scale) == (quantity, "intensities")
    values = np.nan_to_num(read.values[:, ::-1] if "reversed" in how else read.values)
    found = {each.name: tuple(row) for each, row in zip(read.proteins, values, strict=True)}
    assert found == {gene: tuple(row) for gene, *row in TABLE.rows()}
    assert list(groups_by_name(read.samples).values()) == list(GROUPS.values())
    assert sum(read.left_out.values()) == 3 * (quantity == "LFQ intensity")


def test_another_quantity_can_be_asked_for():
    table = samples.as_maxquant(TABLE)
    assert np.nanmin(read_samples(table, "intensity").values) == 5
    with pytest.raises(mdsmine.Error, match=r"no quantity .iBAQ.*LFQ intensity, Intensity"):
        mdsmine.contrast(table, group="ARPC2", against="IgG", quantity="iBAQ")


@pytest.mark.parametrize(
    ("scale", "table"),
    [
        ("log2", samples.logarithms("AB")),
        ("log ratios", samples.logarithms("AB").with_columns(pl.exclude("gene") - 25)),
        ("counts", samples.fractionation(1)),
        ("intensities", TABLE),
    ],
)
def test_the_scale_is_told(scale, table):
    assert read_samples(table).scale == scale


def test_a_doubtful_base_is_asked_for():
    table = samples.shifted(samples.logarithms("AB"), "A", ["GINS1"], 3).with_columns(pl.exclude("gene") * np.log10(2))
    with pytest.raises(mdsmine.Error, match="base 2 or to the base 10"):
        mdsmine.contrast(table, group="A", against="B")
    first = mdsmine.contrast(table, group="A", against="B", quantity="log10")["proteins"][0]
    assert (first["protein"], first["log2_ratio"]) == ("GINS1", pytest.approx(3, abs=0.5))


def test_totals_and_statistics_are_no_samples():
    table = samples.logarithms(["KO", "WT"])
    more = {"KO": pl.mean_horizontal("^KO_.*$"), "log2FC": 0.3, "p.value": 0.5, "Peptides": 4, "MW [kDa]": 51.5}
    more |= {"KO_vs_WT_diff": 0.2, "num_NAs": 1}
    assert read_samples(table.with_columns(**more)).samples == table.columns[1:]
    assert read_samples(samples.fractionation(1)).samples[0] == "F1"
    assert read_samples(pl.concat([TABLE, TABLE.sum().fill_null("Total")])).left_out == {"a total": 1}


def test_the_isobaric_report_of_fragpipe():
    table, random = samples.logarithms(["KO", "WT"]), np.random.default_rng(1)
    more = {"NumberPSM": random.integers(1, 500, len(table)), "MaxPepProb": random.random(len(table))}
    read = read_samples(table.with_columns(**more, ReferenceIntensity=pl.col("KO_1") + 1).rename({"gene": "Index"}))
    assert (read.samples, read.scale, read.origin.warnings) == (table.columns[1:], "log2", [])
    in_lower_case = pl.DataFrame(more).rename(str.lower).hstack(table)
    assert read_samples(in_lower_case).samples == table.columns[1:]


@pytest.mark.parametrize("names", [["A_1", "A_2", "B_1", "B_2"], ["liver", "heart", "lung", "skin"]])
def test_a_column_of_unknown_meaning_does_not_hide_logarithms(names):
    table = samples.logarithms("AB", 2)
    table.columns = ["gene", *names]
    read = read_samples(table.with_columns(Masse=np.random.default_rng(1).lognormal(4, 1, len(table))))
    assert (read.samples, read.scale) == (names, "log2")
    assert "are no samples: Masse." in read.origin.warnings[0]


def test_a_fraction_with_shared_counts_is_kept():
    table = samples.fractionation(1).rename({"F30": "peak"}).with_columns(pl.col("peak") / 2)
    assert read_samples(table).samples == table.columns[2:]


def test_intensities_beside_their_logarithms_are_asked_about():
    logs = TABLE.select(pl.exclude("gene").replace(0, None).log(2).name.prefix("log2_"))
    table = TABLE.hstack(logs)
    with pytest.raises(ReadError, match=r"log2_ARPC2_1.* seem to hold logarithms, and ARPC2_1.* do not"):
        read_samples(table)
    read = read_samples(table, "log2")
    assert (read.columns, read.samples, read.scale) == (logs.columns, TABLE.columns[1:], "log2")
    with pytest.raises(ReadError, match="cannot all be logarithms"):
        read_samples(TABLE, "log2")


def test_numbered_groups_are_not_the_proteins():
    table = TABLE.rename({"gene": "Accession"}).with_row_index("Protein Group")
    assert read_samples(table).proteins == read_samples(TABLE).proteins


@pytest.mark.parametrize(("genes", "quantity"), [("Gene names", ""), ("T: Gene names", "LFQ intensity ")])
def test_a_table_from_perseus(write, genes, quantity):
    table = samples.logarithms([f"{quantity}KO", f"{quantity}WT"])
    header, *rows = [*table.columns[1:], "Peptides", genes], *([*row, 5, gene] for gene, *row in table.rows())
    notes = [["#!{Type}E", *"EEEEENT"], ["#!{C:Group1}KO", "KO", "KO", "WT", "WT", "WT", "", ""]]
    read = read_samples(path := write(lines([header, *notes, *rows])))
    assert read.proteins == read_samples(table).proteins
    assert np.array_equal(read.values, read_samples(table).values)
    with pytest.raises(mdsmine.Error, match=r"against.*profiles"):
        mdsmine.read(path)


@pytest.mark.parametrize(
    ("names", "groups"),
    [
        ("Chd4BF_IP07 Chd4BF_IP08 RBC_ctrl_IP01 RBC_ctrl_IP02", "Chd4BF RBC_ctrl"),
        ("GFP1 GFP2 GFP3 WT1 WT2 WT3", "GFP WT"),
        ("MED4_1 MED4_2 MED6_1 MED6_2", "MED4 MED6"),
        ("MED4 MED6 MED12", "MED4 MED6 MED12"),
        ("KO_rep1_6h KO_rep2_6h KO_rep1_24h KO_rep2_24h", "KO_6h KO_24h"),
        ("CD4+_1 CD4+_2 CD4-_1 CD4-_2", "CD4+ CD4-"),
        ("MA6977_dmso_1.raw MA6978_drug_1.raw MA6979_dmso_2.raw MA6980_drug_2.raw", "dmso drug"),
        ("R1_KO R2_KO R1_WT R2_WT", "KO WT"),
        ("Rep1_MED4 Rep2_MED4 Rep1_MED6 Rep2_MED6", "MED4 MED6"),
        ("KO_1_S2-A1_1_4410.d KO_2_S2-A2_1_4411.d WT_1_S2-B1_1_4412.d WT_2_S2-B2_1_4413.d", "KO WT"),
        ("KO_1_126 KO_2_127N WT_1_127C WT_2_128N", "KO WT"),
        ("F1..126..Sample..KO F1..127N..Sample..KO F1..127C..Control..WT", "Sample..KO Control..WT"),
    ],
)
def test_groups_by_the_names_of_samples(names, groups):
    assert list(groups_by_name(names.split())) == groups.split()


@pytest.mark.parametrize(
    "rows",
    [
        [["sample", "group"], *([f"{group}_{n}", group] for group in GROUPS for n in (1, 2, 3))],
        [["Batch", "Condition", "File"], *([n, group, f"E:/{group}_{n}.raw"] for n in (3, 1, 2) for group in GROUPS)],
        [[f"{group}_{n}", group, "TC"[group == "IgG"]] for group in GROUPS for n in (1, 2, 3)],
    ],
    ids=["plain", "other order", "SAINT"],
)
def test_a_sheet_is_read_by_its_contents(rows, write):
    assert design_of(read_samples(samples.as_diann(TABLE)), read_sheet(write(lines(rows))), ["IgG"]).groups == GROUPS


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["A1", "x"], ["A2", "y"]], "no column names the samples"),
        ([["IgG_1", "x"], ["IgG_2", "y"], ["IgG_1", "y"]], 'lists the sample "IgG_1" twice'),
        ([["IgG_1", "ctrl"], ["IgG_2", "Ctrl."], ["ARPC2_1", "y"]], "differ only in their spelling"),
        ([["IgG_1", "x"], ["IgG_2", "y"], ["ARPC2", "y"]], "fits 3 samples"),
    ],
)
def test_a_sheet_that_leaves_doubt_is_refused(rows, message, write):
    with pytest.raises(ReadError, match=message):
        design_of(read_samples(TABLE), read_sheet(write(lines([["sample", "group"], *rows]))), [])


def test_bad_tables_are_refused_with_their_cause(write):
    rows = [TABLE.columns, *map(list, TABLE.rows())]
    rows[350][2] = "12x"
    with pytest.raises(ReadError, match='line 351: the value "12x" is not a number'):
        read_samples(write(lines(rows)))
    with pytest.raises(ReadError, match="as in a table of peptides"):
        read_samples(pl.concat([TABLE, TABLE]))
    with pytest.raises(ReadError, match="Transpose it"):
        read_samples(TABLE.drop("gene").transpose(include_header=True, column_names=TABLE["gene"]))


@pytest.mark.parametrize("form", [*PROGRAMS.values(), lambda table: table])
def test_load_says_which_option_such_a_table_needs(form, write):
    with pytest.raises(mdsmine.Error, match=r"against.*profiles"):
        mdsmine.read(write(form(TABLE).write_csv(separator="\t")))
