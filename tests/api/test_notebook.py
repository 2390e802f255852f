"""The user's own numbers from tables in memory and on pictures, and what a notebook shows."""

import copy
import json
import pickle

import networkx as nx
import pandas as pd
import polars as pl
import pytest
from python_calamine import CalamineWorkbook

import mdsmine
from benchmarks import questions
from mdsmine.analysis import lookup
from mdsmine.model.overlay import Overlay
from mdsmine.output.pictures.colours import UNMEASURED, scale_of
from tests.support.files import HOSTILE, lines
from tests.support.planted import planted

# Complex G0 to G7 goes down and G8 to G15 goes up. G1 and the last complex were not measured.
VALUES = {f"G{at}": (-3 if at < 8 else 3 if at < 16 else 0) + at * 37 % 101 / 101 - 0.5 for at in range(152) if at != 1}


@pytest.fixture(scope="module")
def found():
    return mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(20, 8), "G{}".format))


def test_every_kind_of_table_gives_the_same(found, write):
    expected = found.hits(write(lines([("gene", "change"), *VALUES.items()])), value="change")
    assert sorted(row["direction"] for row in expected["complexes"]) == ["down", "up"]
    columns = {"length": range(len(VALUES)), "gene": list(VALUES), "change": list(VALUES.values())}
    series = pd.Series(VALUES)
    for table in (pl.DataFrame(columns), pd.DataFrame(columns), series.to_frame("change"), pl.LazyFrame(columns)):
        assert found.hits(table, value="change") == expected
    assert found.hits(VALUES, value="change") == found.hits(series.rename("change")) == expected
    assert found.hits(VALUES | {"G1": None, "G159": float("nan")}, value="change") == expected | {"missing": 2}
    assert found.hits(series.rank().astype(int))["complexes"][0]["measured"] >= 7
    with pytest.raises(mdsmine.Error, match=r'row 3: the value "high" is not a number'):
        found.hits(VALUES | {"G4": "high"})
    with pytest.raises(mdsmine.Error, match=r'(?s)no column "fc".*"change"'):
        found.hits(pd.DataFrame(columns), value="fc")


def test_a_series_or_table_of_genes_stays_a_list():
    found = mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(20, 5), lambda at: 5000 + 7 * at))
    numbers = [5000 + 7 * at for at in range(5)]
    expected = found.hits(numbers)
    assert len(expected["complexes"][0]["hits"]) == 5
    for given in (pd.Series([*numbers, None]), pd.Series(numbers, list("abcde")), pl.DataFrame({"entrez": numbers})):
        assert found.hits(given) == expected


def test_chance_moves_no_complex_and_a_shift_is_found():
    found = mdsmine.mine(planted().graph())
    values = {protein: at * 0.001 for at, protein in enumerate(found.network.proteins)}
    assert questions.shuffled_alarms(found, values, 60) <= 4
    assert questions.power(found, 30) >= 0.8


def test_the_deseq2_table_works_by_its_entrez_ids(all_data):
    table = pl.read_csv(all_data / "screens" / "deseq2_results.csv.gz", null_values="NA").drop_nulls("log2FoldChange")
    lowest = table.sort("log2FoldChange")["GeneID"].cast(pl.String)
    found = mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(10, 8), dict(enumerate([*lowest[:8], *lowest[8::500]]))))
    moved = found.hits(all_data / "screens" / "deseq2_results.csv.gz", value="log2FoldChange")["complexes"]
    assert found[moved[0]["rank"] - 1].members == set(lowest[:8])
    assert moved[0]["direction"] == "down"


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        ([-1, 0, 3], ["-3", "0", "3"]),
        ([1, 2, 5], ["1", "3", "5"]),
        ([2, 2], ["0", "1", "2"]),
        ([0, 0], ["0", "0.5", "1"]),
        ([-1, 1e300], ["≤ -1", "0", "≥ 1"]),
        ([*range(200), 10**6], ["≤ 2", "100", "≥ 198"]),
    ],
)
def test_the_scale_diverges_only_for_both_signs(values, ticks):
    scale = scale_of(Overlay("x", dict(enumerate(values)), {}, {}, []))
    assert scale.ticks() == ticks
    assert scale.colour(None) == UNMEASURED != scale.colour(0)
    assert scale.colour(scale.low) != scale.colour(scale.high)


def test_pictures_have_the_values(found, tmp_path):
    title = " ".join(HOSTILE[:2])
    shown = found.show("G0", plot=tmp_path / "one.svg", values=pd.Series(VALUES, name=title))
    assert {each["name"]: each["value"] for each in shown["proteins"]} == {
        f"G{at}": VALUES.get(f"G{at}") for at in range(8)
    }
    picture = (tmp_path / "one.svg").read_text()
    assert "not measured" in picture
    assert "&lt;/script&gt;" in picture

    found.map(output=tmp_path / "map.svg", values=VALUES)
    found.hits(VALUES, output=tmp_path / "hits.svg")
    picture = (tmp_path / "map.svg").read_text()
    assert picture == (tmp_path / "hits.svg").read_text()
    for words in ("moves as a whole (2)", "median value", "not measured", found.show("G0")["name"]):
        assert words in picture
    assert found.show("G159")["name"] not in picture
    found.hits([f"G{at}" for at in range(6)], output=tmp_path / "list.svg")
    assert "enriched (1)" in (tmp_path / "list.svg").read_text()


def test_workbooks_have_each_members_value_and_explain_their_columns(found, tmp_path):
    def sheet(path, name):
        header, *rows = CalamineWorkbook.from_path(tmp_path / path).get_sheet_by_name(name).to_python()
        return [dict(zip(header, row, strict=True)) for row in rows]

    found.export(output=tmp_path / "all.xlsx", values=VALUES)
    values = {row["protein"]: row["value"] for row in sheet("all.xlsx", "members") if row["value"] != ""}
    assert values == pytest.approx(VALUES)
    explained = {(row["sheet"], row["column"]) for row in sheet("all.xlsx", "columns") if row["meaning"]}
    assert explained == {(name, column) for name in ("complexes", "members") for column in sheet("all.xlsx", name)[0]}
    found.hits(VALUES, output=tmp_path / "hits.xlsx")
    assert len(sheet("hits.xlsx", "members")) == 16


def test_values_that_cannot_be_used_are_refused(found, write):
    for call, said in (
        (lambda: found.map(value="change"), "Give the table"),
        (lambda: found.map(values=write("gene\tchange\nG1\t2\n")), "which column"),
        (lambda: found.export(format="csv", values=VALUES), "Only a workbook"),
        (lambda: found.show(1, values=[1, 2]), "a pandas Series or a dict"),
    ):
        with pytest.raises(mdsmine.Error, match=said):
            call()


def test_a_notebook_gets_a_picture_of_what_is_still_a_dict(found, tmp_path):
    for answer in (found.show(1), found.map(output=tmp_path / "map.png"), found.map(output=tmp_path / "map.svg")):
        assert answer._repr_svg_().startswith("<svg")
        assert json.loads(json.dumps(answer)) == answer
        assert type(pickle.loads(pickle.dumps(answer))) is type(copy.deepcopy(answer)) is dict


def test_a_loop_of_show_builds_its_indexes_once(found, monkeypatch):
    built, listed = [], found[:]
    plain = lookup.with_plain_ids
    monkeypatch.setattr(lookup, "with_plain_ids", lambda proteins: built.append(1) or plain(proteins))
    result = listed._result()
    for each in listed:
        assert listed.show(each.names[0].lower())["rank"] == each.rank
    assert len(built) == 1
    assert listed._result().without_variants() is result
    assert pickle.loads(pickle.dumps(listed)).show("G0") == listed.show("G0")
    last = listed.pop()
    with pytest.raises(mdsmine.Error, match="not among these"):
        listed.show(last.rank)
