import json

import networkx as nx
import pandas as pd
import polars as pl
import pytest

import mdsmine
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.folding import PairCollector, Reading
from mdsmine_loaders.formats import registry
from tests.support.files import lines, pairs, pairs_of, zipped
from tests.support.tables import FORMATS, example

LIBRARIES = pytest.mark.parametrize("frame", [pl.DataFrame, pl.LazyFrame, pd.DataFrame])


@LIBRARIES
@pytest.mark.parametrize("kind", [kind for kind, (header, *_) in FORMATS.items() if header])
def test_a_table_is_read_as_the_file_with_its_columns(write, frame, kind):
    header, rows, expected = example(kind, {(a, a + 1): 500 + a for a in range(11)})
    network = mdsmine.read(frame(dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))))
    assert pairs_of(network) == expected
    assert nx.utils.graphs_equal(network.to_networkx(), mdsmine.read(write(lines([header, *rows]))).to_networkx())


@LIBRARIES
def test_names_in_a_table_are_never_comments_headers_or_quotes(frame):
    table = {"bait": ["#1", "bait", '"A"', "NA"], "prey": ["B", "prey", "C, D", "null"]}
    assert pairs_of(mdsmine.read(frame(table))) == pairs(*zip(*table.values(), strict=True))


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"a": [7157.0, 1.0], "b": [2, 7157], "w": [0.7, 1.0]}),
        pd.DataFrame({"a": [7157, "1"], "b": ["2 ", 7157.0], "w": ["0.7", 1]}),
        pd.DataFrame({"a": [7157, 1], "b": [2, 7157], "w": [0.7, 1]}).astype(
            {"a": "Int64", "b": "category", "w": "float32"}
        ),
        pd.DataFrame([[7157, 2, 0.7], [1, 7157, 1]]),
        pd.DataFrame({"bait": [7157, 1], "prey": [2, 7157], "score": [0.7, 1]}).set_index(["bait", "prey"]),
        pd.DataFrame({"bait": [7157, 1], "prey": [2, 7157], "score": [0.7, 1]}, index=[10, 3]),
        pl.DataFrame({"a": ["7157", "1"], "b": [2.0, 7157], "w": [0.7, 1]}).cast(
            {"a": pl.Categorical, "w": pl.Float32}
        ),
        pl.DataFrame({"notes": [[1], []], "source": [7157, 1], "target": [2, 7157], "weight": [0.7, 1]}),
    ],
    ids=range(8),
)
def test_the_types_of_columns_make_no_difference(table):
    assert pairs_of(mdsmine.read(table)) == pairs(("7157", "2", 0.7), ("1", "7157", 1))


@LIBRARIES
def test_columns_and_weight_choose_among_many(write, frame):
    table = {"x": ["A"], "y": ["B"], "bait": ["C"], "prey": ["D"], "score": [0.5], "saint": [0.9]}
    for source in (frame(table), write(lines([table, [cell for [cell] in table.values()]]))):
        assert pairs_of(mdsmine.read(source)) == pairs(("C", "D", 0.5))
        assert pairs_of(mdsmine.read(source, weight="saint")) == pairs(("C", "D", 0.9))
        assert pairs_of(mdsmine.read(source, weight=None)) == pairs("CD")
        assert pairs_of(mdsmine.read(source, columns=["x", "y"], weight="saint")) == pairs(("A", "B", 0.9))
        with pytest.raises(mdsmine.Error, match=r'no column "sant"\. Its columns: x, y'):
            mdsmine.read(source, weight="sant")
        with pytest.raises(mdsmine.Error, match="names the weight already"):
            mdsmine.read(source, columns=["x", "y", "score"], weight="saint")


@LIBRARIES
@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ({"bait": ["A", None], "prey": ["B", "C"]}, {}, "The table, row 1: a protein's name is missing"),
        ({"bait": [1, float("nan")], "prey": [2, 3]}, {}, "row 1: a protein's name is missing"),
        (
            {"bait": ["A", "B"], "prey": ["B", "C"], "score": [float("nan"), 0.5]},
            {},
            "row 0: the weight .* is not a number",
        ),
        ({"bait": ["A"], "prey": ["B"], "score": [12.5]}, {}, "outside 0-1.*\n.*rescale=True"),
        ({"bait": ["A"], "prey": ["B"], "fdr": [0.01]}, {}, "which columns.*\n.*columns="),
        ({"bait": ["A"]}, {}, "fewer than two columns"),
        ({"bait": [], "prey": []}, {}, "no rows"),
        ({"bait": ["A"], "prey": ["B"]}, {"header": False}, "does not apply to a table"),
        ({"bait": ["A"], "prey": ["B"]}, {"member": "x"}, "is for archives"),
    ],
)
def test_a_bad_table_is_refused_with_its_row(frame, table, options, message):
    with pytest.raises(mdsmine.Error, match=message):
        mdsmine.read(frame(table, **{"strict": False} if frame is not pd.DataFrame else {}), **options)


def test_a_weight_that_is_missing_in_all_first_rows_is_warned_of(caplog):
    mdsmine.read(pl.DataFrame({"bait": ["A"] * 3000, "prey": range(3000), "score": [None] * 2999 + [0.5]}))
    assert '"score" is empty in the first rows' in caplog.text


@pytest.mark.parametrize(
    "header", ["bait,prey,score,note", "bait,prey,note,score", "bait,prey,note", "bait,prey,score", "GeneA,GeneB,note"]
)
def test_no_other_column_stands_in_for_an_empty_one_of_proteins(write, header):
    empty, *others = header.split(",")
    rows = [["", *("0.5" if name == "score" else f"{name[-1]}{at}" for name in others)] for at in range(5)]
    with pytest.raises(mdsmine.Error, match=f'the column "{empty}" is empty'):
        mdsmine.read(write(lines([[empty, *others], *rows], ",")))


def test_an_empty_column_beside_two_of_proteins_does_no_harm(write):
    assert mdsmine.read(write("bait,prey,gene,score\nA,B,,0.5\nA,C,,0.7\n")).proteins == ("A", "B", "C")


def test_a_first_row_that_pandas_took_for_the_header_is_noticed(write, caplog):
    path = write("A,B\nB,C\nA,C\n")
    assert mdsmine.read(pd.read_csv(path, header=None)).interactions == 3
    assert not caplog.text
    assert mdsmine.read(pd.read_csv(path)).interactions == 2
    assert "header=None" in caplog.text


def test_a_graph_is_read_as_its_edge_list():
    graph = nx.MultiDiGraph([(1, 2, {"w": 5}), (2, 1, {"w": 8}), (2, 3, {"w": 10}), (3, 3), (3, 4, {"w": 1})])
    graph.add_nodes_from([9, (1, {"name": "ARP2", "taxon": "4932", "colour": "red"})])
    network = mdsmine.read(graph, weight="w", rescale=True, min_score=0.5)
    assert pairs_of(network) == pairs(("1", "2", 0.8), ("2", "3", 1))
    assert network.to_networkx().nodes["1"] == {"name": "ARP2", "taxon": 4932}
    for wrong, message in [
        (nx.Graph([(7, "7")]), "same as text"),
        (nx.empty_graph(2), "no edges"),
        ([(1, 2)], "not list"),
    ]:
        with pytest.raises(mdsmine.Error, match=message):
            mdsmine.read(wrong)


def test_a_format_that_is_not_delimited_text_needs_only_a_reader(write, monkeypatch):
    def recognise(given, options):
        def read(options):
            rows = json.loads(b"".join(given.chunks()))["pairs"]
            collector = PairCollector(Origin(given.entry.label))
            collector.add(collector.count(pl.DataFrame(rows, schema=["a", "b"], orient="row").with_row_index("line")))
            return collector.finish("pairs", options, lambda _: {})

        return Reading(read) if next(given.chunks(), b"").startswith(b'{"pairs"') else None

    path = write(zipped(readme="Our pairs", data='{"pairs": [["A", "B"], ["B", "A"], ["B", "C"]]}'))
    with pytest.raises(mdsmine.Error, match="JSON"):
        mdsmine.read(path)
    monkeypatch.setattr(registry, "READERS", (registry.Reader(recognise), *registry.READERS))
    assert pairs_of(mdsmine.read(path)) == pairs("AB", "BC")
