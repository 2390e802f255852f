"""What comes first in `show`, among a protein's partners, and among the sources of a picture."""

from dataclasses import replace
from itertools import combinations

import polars as pl
import pytest

import mdsmine
from mdsmine.analysis.details import attestation, marked
from mdsmine.analysis.lookup import strongest_partners
from mdsmine.model.network import Interaction
from tests.mining.graphs import of_cliques


def test_show_starts_with_the_best_connected_member_and_the_largest_overlap():
    graph = of_cliques("ABCDEF", "AUVW", "BCXY", "KLM")
    graph.add_weighted_edges_from([("A", "B", 0.75), ("A", "C", 0.5)])
    shown = mdsmine.mine(graph, theta=0.94, keep_all=True).show("E")
    assert [(each["name"], each["inner_weight"]) for each in shown["proteins"]] == list(
        zip("DEFBCA", [5, 5, 5, 4.75, 4.5, 4.25], strict=True)
    )
    assert [each["shared"] for each in shown["overlaps"]] == [["B", "C"], ["A"]]


def test_the_method_that_reports_most_interactions_leads_and_a_transferred_channel_counts():
    evidence = [{"database": 0.5, "experimental": 0.5}, {"experimental_transferred": 0.5}]
    assert attestation(Interaction("A", "B", 1, each) for each in evidence)["methods"] == [
        {"name": "experimental", "interactions": 2},
        {"name": "database", "interactions": 1},
    ]


@pytest.mark.parametrize(("count", "best"), [(1, "P"), (2, "PS"), (3, "PSZ"), (9, "PSZAW")])
def test_partners_go_by_the_likely_pair_then_by_weight_and_then_by_being_in_a_complex(count, best):
    result = mdsmine.mine(of_cliques("XYZ", "OP"))._result()
    weights = {"A": 0.5, "P": 0.1, "S": 0.9, "W": 0.2, "Z": 0.5}
    assert "".join(strongest_partners(result, "O", weights, count)) == best


def test_a_picture_marks_the_smallest_of_several_sources():
    tables = {"large": combinations("ABCD", 2), "small": ["AX", "BX", "CX", "DX", "AB"]}
    both = {name: pl.DataFrame(list(map(tuple, rows)), ["a", "b"], orient="row") for name, rows in tables.items()}
    result = mdsmine.mine(mdsmine.combine(both))._result()
    [found], within, facts = result.complexes, result.evidence_by_rank()[1], result.network.facts
    assert marked(found, within, facts, None) == ("small", set(map(tuple, tables["small"])), {"X"})
    assert marked(replace(found, seen_in=("large",)), within, facts, None) is None
