"""The example network, and what a newcomer reads first."""

import logging
import lzma
from dataclasses import replace

import networkx as nx
import pytest

import mdsmine
from mdsmine.model.tiers import as_text, tier_of
from mdsmine.output.pictures.complex_layout import LARGEST_DRAWN
from mdsmine_loaders.downloads import EXAMPLES
from scripts.write_example import confident_links
from tests.support.files import lines
from tests.support.genes import human


def test_the_example_gives_named_complexes(caplog):
    caplog.set_level(logging.INFO, "mdsmine")
    found = mdsmine.mine(mdsmine.read("example:yeast"))
    assert sum(each.known_as is not None for each in found[:20]) >= 16
    assert found.show("arc18")["members"][0] == "ARC15"
    assert "STRING 12.0" in found.cite()["text"]
    assert "min-score 0.7" in found.cite()["text"]
    assert (caplog.text.count("For example"), "WARNING" in caplog.text) == (1, False)
    assert EXAMPLES["yeast"].stat().st_size < 300_000
    with pytest.raises(mdsmine.Error, match="The only example is example:yeast"):
        mdsmine.read("example:human")


def test_the_example_is_what_its_script_makes(data):
    links = data / "formats" / "4932.protein.physical.links.detailed.v12.0.txt.gz"
    assert lzma.decompress(EXAMPLES["yeast"].read_bytes()).decode() == confident_links(links)


def test_a_printed_confidence_has_one_tier():
    assert all(tier_of(float(as_text(each / 10_000))) == tier_of(each / 10_000) for each in range(10_001))
    found = mdsmine.mine(nx.complete_graph(4))
    found[0] = replace(found[0], confidence=0.4496, tier="medium")
    assert "medium  0.44" in repr(found)


def test_a_complex_of_one_paper_says_so(write):
    rows = [("from", "to", "pubmed"), *((a, b, 14690591) for a, b in nx.complete_graph("ABCD").edges)]
    assert "high (one paper)" in repr(mdsmine.mine(mdsmine.read(write(lines(rows)))))


def test_the_largest_shift_leads():
    graph = nx.disjoint_union_all([nx.complete_graph(40), nx.complete_graph(4), nx.path_graph(400)])
    values = {f"G{n}": 2e-5 if n < 40 else 3.4 if n < 44 else -n * 1e-8 for n in graph}
    rows = mdsmine.mine(nx.relabel_nodes(graph, "G{}".format)).hits(values)["complexes"]
    assert [row["median"] for row in rows[:2]] == [3.4, 2e-5]


def test_booleans_in_graphml_are_in_lower_case():
    text = mdsmine.mine(human()).export(format="graphml")
    assert (">true<" in text, ">false<" in text, ">True<" in text, ">False<" in text) == (True, True, False, False)


def test_a_large_complex_gets_a_list_of_names_or_a_refusal(tmp_path):
    found = mdsmine.mine(nx.complete_graph(LARGEST_DRAWN + 1))
    found.show(1, plot=tmp_path / "large.svg")
    assert "too large to draw" in (tmp_path / "large.svg").read_text()
    found.report(output=tmp_path / "large.html")
    assert (tmp_path / "large.html").stat().st_size < 100_000
    with pytest.raises(mdsmine.Error, match="601 members, and a picture can hold 600"):
        mdsmine.mine(nx.complete_graph(601)).show(1, plot=tmp_path / "larger.svg")
