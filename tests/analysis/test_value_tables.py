"""Tables of values as people save them: each is read rightly, or the cause is named."""

import networkx as nx
import polars as pl
import pytest

import mdsmine
from tests.support.files import lines


@pytest.fixture(scope="module")
def ring():
    return mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(10, 5), "GEN{}".format))


CHANGES = [(f"GEN{at}", -5 - at / 10 if at < 5 else (at * 37 % 50) / 50) for at in range(50)]
TABLES = {
    "R's short header, with blanks": lines(
        [
            ["base", "change", "padj"],
            *([gene, 99, value, "" if at % 3 else 0.1] for at, (gene, value) in enumerate(CHANGES)),
        ]
    ),
    "R's short header, with a blank last column": lines(
        [["baseMean", "change", "padj"], *([gene, 99, value, ""] for gene, value in CHANGES)]
    ),
    "R's short header, with one cell in its last column": lines(
        [["baseMean", "change", "padj"], *([gene, 99, value, "0.1" * (gene == "GEN9")] for gene, value in CHANGES)]
    ),
    "a tab after each row, and features": lines([["Feature", "change", "p"], *([*row, 0.1, ""] for row in CHANGES)]),
    "many blank cells with spaces": lines(
        [["gene", *map("s{}".format, range(40)), "change"], *([gene, *[""] * 40, value] for gene, value in CHANGES)],
        ", ",
    ),
    "a stray note": lines([["gene", "change", ""], *([*row, "look" * (row[0] == "GEN9")] for row in CHANGES)]),
    "R's short header, one column": lines([["change"], *CHANGES]),
    "R's numbered rows": lines([["gene", "change"], *([at, *row] for at, row in enumerate(CHANGES, 1))], " "),
    "a last column without a header": lines([["gene", "change"], *([*row, "note"] for row in CHANGES)]),
    "a tab at the end of each row": "gene\tchange\n" + "".join(f"{gene}\t{value}\t\n" for gene, value in CHANGES),
    "decimal commas": lines([["gene", "change"], *CHANGES], ";").replace(".", ","),
    "DepMap's names": lines(
        [["", "change"], *([f"{gene} ({900 + at})", value] for at, (gene, value) in enumerate(CHANGES))], ","
    ),
    "genes across": lines(
        [["line", "tissue", *dict(CHANGES)], ["other", "lung", *[0] * 50], ["change", "lung", *dict(CHANGES).values()]],
        ",",
    ),
    "a wide table": lines(
        [["gene", *(f"s{at}" for at in range(40)), "change"], *([gene, *range(40), value] for gene, value in CHANGES)]
    ),
}


@pytest.mark.parametrize("form", TABLES)
def test_values_as_people_save_them(ring, write, form):
    found = ring.hits(write(TABLES[form]), value="change")
    assert found["genes"] == 50
    assert changes_in(found) == [("down", -5.2)]


def test_a_contrast_of_a_long_table_can_be_chosen(ring, write):
    table = write(
        lines(
            [
                ["gene", "day", "change"],
                *([gene, day, sign * value] for day, sign in ((7, 1), (14, -1)) for gene, value in CHANGES),
            ]
        )
    )
    with pytest.raises(mdsmine.Error, match='2 contrasts, in the column "day": 7, 14'):
        ring.hits(table, value="change")
    found = ring.hits(table, value=["change@7", "change@14", "change@all"])
    assert [(row["column"], row["direction"]) for row in found["complexes"]] == [
        ("change@7", "down"),
        ("change@14", "up"),
    ]


@pytest.mark.parametrize(
    "column", ["neg|rank", "pos.score", "GeneRank", "P.Value", "p.adjust", "PEP", "-Log10 p-value"]
)
def test_a_column_without_the_usual_direction_gets_a_warning(ring, caplog, column):
    ring.hits(pl.DataFrame({"gene": list(dict(CHANGES)), column: range(50), "lfcSE": 1, "logFC": 0.5}), value=column)
    assert 'The column "logFC" is a better choice' in caplog.text


def test_values_without_a_column_lists_the_columns(ring, write, tmp_path):
    with pytest.raises(mdsmine.Error, match='one of these:\n  column 2 "change"'):
        ring.map(values=write(TABLES["decimal commas"]), output=tmp_path / "map.svg")


def changes_in(found):
    return [(row["direction"], row["median"]) for row in found["complexes"]]


@pytest.mark.parametrize("first", ["base", "sample"])
def test_a_header_that_fits_in_two_ways_is_a_question(ring, write, first):
    table = lines([[first, "change2", "other"], *([gene, 99, value, ""] for gene, value in CHANGES)])
    with pytest.raises(mdsmine.Error, match=r"line 1: the header .* has one cell less than the rows"):
        ring.hits(write(table), value="change2")


AMOUNTS = [(gene, 500 + at if at < 5 else 1000 + 997 * (at * 37 % 50)) for at, (gene, _) in enumerate(CHANGES)]


@pytest.mark.parametrize("marks", [",.", ".,"])
def test_thousands_are_read_if_the_column_shows_them_and_else_refused(ring, write, marks):
    def table(style):
        rows = ([gene, format(amount, style).translate(str.maketrans(",.", marks))] for gene, amount in AMOUNTS)
        return write(lines([["gene", "amount"], *rows]))

    assert changes_in(ring.hits(table(",.2f"), value="amount")) == [("down", 502)]
    with pytest.raises(mdsmine.Error, match=r"line 7: .* may have decimals or thousands"):
        ring.hits(table(","), value="amount")


def test_three_decimals_are_no_thousands(ring, write):
    rows = ([gene, f"{value + 20:.3f}".replace(".", ",")] for gene, value in CHANGES)
    assert changes_in(ring.hits(write(lines([["gene", "level"], *rows], ";")), value="level")) == [("down", 14.8)]


def test_a_contrast_that_has_only_some_genes_is_not_pooled(ring, write):
    rows = [*([gene, "drug", value] for gene, value in CHANGES), *([gene, "heat", 9] for gene, _ in CHANGES[:12])]
    table = write(lines([["gene", "label", "change"], *rows]))
    with pytest.raises(mdsmine.Error, match=r"2 contrasts.*drug, heat"):
        ring.hits(table, value="change")
    assert changes_in(ring.hits(table, value="change@drug")) == [("down", -5.2)]


def test_two_columns_of_contrasts_are_chosen_in_turn(ring, write):
    signs = {("HeLa", "drug"): 1, ("HeLa", "heat"): -1, ("K562", "drug"): -1, ("K562", "heat"): 1}
    rows = ([gene, *labels, sign * value] for labels, sign in signs.items() for gene, value in CHANGES)
    table = write(lines([["gene", "cells", "treatment", "change"], *rows]))
    with pytest.raises(mdsmine.Error, match='"change@HeLa@drug"'):
        ring.hits(table, value="change@HeLa")
    assert changes_in(ring.hits(table, value=["change@HeLa@drug", "change@heat@HeLa"])) == [("down", -5.2), ("up", 5.2)]


def test_several_guides_of_a_gene_are_no_contrasts(ring, write):
    rows = ([f"{gene}_{guide}", gene, value + guide] for gene, value in CHANGES for guide in (-1, 0, 1))
    assert changes_in(ring.hits(write(lines([["guide", "gene", "change"], *rows])), value="change")) == [("down", -5.2)]


@pytest.mark.parametrize(
    ("column", "marked", "plain"), [("C: Reverse", "+", ""), ("Protein IDs", "CON__P00761", "Q00001")]
)
def test_contaminants_and_decoys_are_left_out(ring, write, caplog, column, marked, plain):
    rows = ([gene, marked if gene == "GEN9" else plain, value] for gene, value in CHANGES)
    assert ring.hits(write(lines([["gene", column, "change"], *rows])), value="change")["genes"] == 49
    assert "1 row(s) that are marked as a contaminant or a decoy" in caplog.text


@pytest.mark.parametrize(("scale", "is_warned"), [(10**6, True), (10, False)])
def test_zeros_among_very_large_numbers_get_a_warning(ring, caplog, scale, is_warned):
    assert ring.hits({gene: at % 3 * scale for at, (gene, _) in enumerate(CHANGES)})["genes"] == 50
    assert ("17 of the 50 values" in caplog.text) == is_warned
