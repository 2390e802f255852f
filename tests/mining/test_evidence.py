"""Mining on the strength that the evidence gives, in memory."""

import math
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import polars as pl
import pytest

import mdsmine
from mdsmine.mining.graphs import from_pairs
from mdsmine.mining.strength import Evidence, strengths_of
from tests.support.attested import (
    LEFT,
    RIGHT,
    SCREENED,
    attested_biogrid,
    attested_rows,
    attested_string,
    names,
    pieces,
)
from tests.support.files import lines
from tests.support.planted import planted


def counted():
    counts = Counter(piece[:2] for piece in pieces())
    return lines([("a", "b", "count"), *((f"GEN{a}", f"GEN{b}", count) for (a, b), count in counts.items())])


SOURCES = {
    "biogrid": (attested_biogrid(), {}, "publications and methods", ("replicated", 9), ("experiment", 1)),
    "table": (lines(attested_rows()), {}, "publications and methods", ("replicated", 9), ("experiment", 1)),
    "counts": (counted(), {"evidence": "count"}, "counts of evidence", ("replicated", None), ("experiment", None)),
    "string": (attested_string(), {}, "STRING's scores and channels", ("experiment", None), ("inferred", None)),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_evidence_parts_what_the_weights_fuse_and_keeps_what_one_screen_saw(write, kind):
    text, options, used, of_famous, of_screened = SOURCES[kind]
    network = mdsmine.read(write(text), **options)
    found, alone = mdsmine.mine(network), mdsmine.mine(network, evidence=False)
    assert {each.names: (each.basis, each.publications) for each in found} == {
        names(LEFT): of_famous,
        names(RIGHT): of_famous,
        names(SCREENED): of_screened,
    }
    assert names([*LEFT, *RIGHT]) in [each.names for each in alone]
    assert f"its evidence ({used})" in found.cite()["text"]
    assert "its evidence" not in alone.cite()["text"]
    assert "no-evidence" in alone.cite()["text"]

    graph = network.to_networkx()
    for each in found:
        assert each.density == pytest.approx(graph.subgraph(each.members).size("weight") / math.comb(each.size, 2))
    assert mdsmine.mine(graph).to_polars().drop("name").equals(found.to_polars().drop("name"))
    assert mdsmine.mine(mdsmine.read(graph)).to_polars().equals(found.to_polars())
    bare = nx.Graph((a, b, {"weight": weight}) for a, b, weight in graph.edges(data="weight"))
    assert mdsmine.mine(bare) == alone
    assert mdsmine.mine(bare, theta=0.7) == mdsmine.mine(network, theta=0.7)
    assert {each.basis for each in mdsmine.mine(bare)} == {None}


@pytest.mark.parametrize(
    ("kind", "weight", "amount", "strength"),
    [
        ("counts", 1, 9, 3),
        ("counts", 0.5, 4, 1),
        ("counts", 1, 1, 1),
        ("counts", 1, math.nan, 1),
        ("counts", 1, 0, 0.25),
        ("sources", 1, 0.5, 0.5),
        ("publications", 0, 9, 0),
        ("scores", 0.9, 1, math.log(10)),
        ("scores", 1, 1, math.log(1000)),
        ("scores", 0, 1, 0),
        ("channels", 0.99, 0, 0.25 * math.log(100)),
        ("channels", 0.99, 0.6, 0.7 * math.log(100)),
    ],
)
def test_the_strength_follows_its_definition(kind, weight, amount, strength):
    graph = from_pairs(2, np.array([0]), np.array([1]), np.array([weight]))
    strengths = strengths_of(graph, Evidence(kind, np.full(2, float(amount))), 0)
    assert strengths.weights.sum() == pytest.approx(2 * strength)


@pytest.mark.parametrize("column", ["count", "pubmed"])
@pytest.mark.parametrize(("twice", "basis"), [(["AB"], "experiment"), (["AB", "BC"], "replicated")])
def test_a_basis_needs_more_than_half_of_the_members(column, twice, basis):
    once, again = ("1", "2") if column == "count" else ("11", "11;22")
    rows = [(a, b, again if a + b in twice else once) for a, b in combinations("ABCD", 2)]
    [found] = mdsmine.mine(pl.DataFrame(rows, schema=["bait", "prey", column], orient="row"), evidence=column)
    assert found.basis == basis


def test_two_methods_in_one_publication_are_no_replication():
    rows = [(a, b, 11, method) for a, b in combinations("ABC", 2) for method in ("pull down", "two hybrid")]
    found = mdsmine.mine(pl.DataFrame(rows, schema=["bait", "prey", "pubmed", "method"], orient="row"))
    assert (found[0].basis, found[0].publications) == ("experiment", 1)
    assert found.show(1)["evidence"] == {
        "methods": [{"name": "pull down", "interactions": 3}, {"name": "two hybrid", "interactions": 3}],
        "publications": [{"name": "11", "interactions": 3}],
    }


@pytest.mark.parametrize(
    ("options", "used"),
    [
        ({"channels": ["experiments", "database"]}, "(STRING's scores and channels)"),
        ({"channels": ["database"]}, "(STRING's scores)"),
        ({"exclude_channels": ["experimental"]}, "(STRING's scores)"),
    ],
)
def test_a_channel_that_was_left_out_is_no_evidence(write, options, used):
    assert used in mdsmine.mine(mdsmine.read(write(attested_string()), **options)).cite()["text"]


def test_an_unweighted_string_file_has_no_evidence(write):
    assert "evidence" not in mdsmine.mine(mdsmine.read(write(attested_string()), unweighted=True)).cite()["text"]


def test_a_complex_that_one_screen_saw_is_listed_among_famous_ones():
    chance, network = random.Random(1), planted()
    rows = [(a, b, 100 if weight >= 0.8 else 1) for a, b, weight in network.rows]
    seen_once = [frozenset(f"N{at}.{member}" for member in range(5)) for at in range(10)]
    for members in map(sorted, seen_once):
        rows += [(a, b, 1) for a, b in combinations(members, 2)]
        rows += [(member, f"P{chance.randrange(1500)}", 1) for member in members for _ in range(3)]
    table = pl.DataFrame(rows, schema=["source", "target", "count"], orient="row")
    found = mdsmine.mine(table, evidence="count")
    assert {each.basis for each in found if each.members in seen_once} == {"experiment"}
    assert set(seen_once) <= {each.members for each in found}
    assert found == mdsmine.mine(table.reverse(), evidence="count", workers=1)
