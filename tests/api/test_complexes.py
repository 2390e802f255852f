"""A result in memory. Nothing here starts a database."""

import copy
import csv
import dataclasses
import io
import json
import pickle
import subprocess
import sys

import networkx as nx
import pytest

import mdsmine
from mdsmine.model.complex import PROPERTIES
from mdsmine.output.export import FORMATS
from tests.support.files import HOSTILE, lines
from tests.support.genes import human


@pytest.fixture
def found():
    return mdsmine.mine(nx.disjoint_union_all(nx.complete_graph(size) for size in range(16, 4, -1)))


def test_it_is_still_a_list(found):
    plain = list(found)
    assert isinstance(found, list)
    assert len(found) == 12
    assert found == plain
    assert found + found == plain + plain
    assert pickle.loads(pickle.dumps(found)).export() == copy.deepcopy(found).export() == found.export() != ""
    assert len(dataclasses.asdict(dataclasses.make_dataclass("Saved", ["found"])(found))["found"]) == 12
    first = found[0]
    assert first == mdsmine.Complex(first.members, first.names, 1, first.density, first.score, first.p_value)
    found.reverse()
    assert [row["rank"] for row in found[:2].to_dicts()] == [12, 11]
    found.append("a note")
    assert repr(found).endswith("'a note']")


def test_every_property_reaches_every_output(write, tmp_path):
    ours = write(lines([["a", "b", "pubmed"], *([*pair, "11|12"] for pair in human().edges)]))
    found = mdsmine.mine(mdsmine.combine({"ours": ours, "other": nx.Graph([("ACTR2", "ACTR3")])}))
    found = found.select(confirm_in=human(), reported_in=ours)
    found.report(output=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text().partition('type="application/json">')[2].partition("</script>")[0]
    node = nx.parse_graphml(found.export(format="graphml")).nodes["complex:1"]
    outputs = [
        *(found.to_dicts()[0], found.show(1), json.loads(found.export(format="json"))[0]),
        *(found.to_polars().row(0, named=True), found.to_pandas().iloc[0], json.loads(page)["complexes"][0]),
        node | {"id": node["complex_id"]},
    ]
    row = next(csv.DictReader(io.StringIO(found.export(format="tsv")), delimiter="\t"))
    for name, kind, *_ in PROPERTIES:
        if kind is list:  # Where there are no lists, it is one text.
            assert [output[name] for output in outputs] == [list(getattr(found[0], name))] * 6 + [row[name]]
            continue
        assert type(value := getattr(found[0], name)) is kind
        assert [output[name] for output in outputs] == [value] * len(outputs)
        assert row[name] == str(value)


def test_an_empty_result_has_every_output(tmp_path):
    found = mdsmine.mine(nx.path_graph(2))
    assert found.to_polars().schema == mdsmine.mine(nx.complete_graph(3)).to_polars().schema
    assert (len(found.to_pandas()), found.export(), repr(found)[:11]) == (0, "", "0 complexes")
    assert all(isinstance(found.export(format=kind, output=tmp_path / "empty.txt"), str) for kind in FORMATS)
    assert (
        found.map(output=tmp_path / "map.svg")["complexes"]
        == found.report(output=tmp_path / "a.html")["complexes"]
        == 0
    )


def test_the_repr_is_a_short_table_and_names_stay_text(found):
    text = repr(found).splitlines()
    assert text[0].startswith("12 complexes covering 126 proteins")
    assert (len(text), text[1].split()[0], text[-1]) == (13, "rank", "... and 2 more")
    odd = mdsmine.mine(nx.complete_graph([HOSTILE[0], "\x1b[2J", "x"]))
    assert "&lt;/script&gt;&lt;b&gt;" in odd._repr_html_()
    assert "<b>" not in odd._repr_html_()
    assert "\x1b" not in repr(odd)


def test_one_complex_is_not_in_the_plural(tmp_path):
    one = mdsmine.mine(nx.complete_graph(5))
    one.report(output=tmp_path / "one.html")
    one.map(output=tmp_path / "one.svg")
    assert repr(one).startswith("1 complex covering 5 proteins")
    assert "This gave 1 complex, covering 5 proteins." in one.cite()["text"]
    assert "1 complex, covering 5 proteins." in (tmp_path / "one.html").read_text()
    assert "1 complex of 5 proteins." in (tmp_path / "one.svg").read_text()


def test_annotating_gives_a_new_list_and_keeps_other_sources(found, write):
    first, second = (write(f"{name}\t\t" + "\t".join(found[at].names), f"{name}.gmt") for at, name in enumerate("ab"))
    named = found.annotate(first).annotate(second)
    assert [each.match and each.match["name"] for each in named[:3]] == ["a", "b", None]
    assert not any(each.match for each in found)
    assert [len(each.matches) for each in named.annotate(second, source="a")[:2]] == [0, 2]
    assert named.to_polars()["match"][:3].to_list() == ["a", "b", None]


def test_a_slice_is_scored_and_shown_as_what_it_holds(found, write):
    known = write(found.export())
    assert (found.evaluate(known)["frac"], found[:3].evaluate(known)["frac"]) == (1, 0.25)
    with pytest.raises(mdsmine.Error, match="not among these"):
        found[:3].show(4)
    assert (len(found.network.proteins), found[:3].network.interactions) == (126, 670)


def test_pandas_is_optional(tmp_path):
    program = """
import sys
sys.modules["pandas"] = None
import mdsmine, polars
found = mdsmine.mine(polars.DataFrame({"bait": ["A", "A", "B"], "prey": ["B", "C", "C"]}))
assert found.to_polars().height == 1 and "neo4j" not in sys.modules
try:
    found.to_pandas()
except mdsmine.Error as error:
    print(error)
"""
    assert "pip install pandas" in subprocess.check_output([sys.executable, "-c", program], text=True)


def test_show_takes_an_id_before_the_entrez_number_of_another_protein():
    graph = nx.union(nx.complete_graph(["101", "102", "103"]), nx.complete_graph(["201", "202", "203", "204"]))
    nx.set_node_attributes(graph, {"201": "101", "202": "7157"}, "entrez")
    found = mdsmine.mine(graph)
    assert [found.show(name)["size"] for name in ("101", "7157")] == [3, 4]
