"""The bounds that the reference states for support and evidence, each from both sides."""

import math
from itertools import combinations, product

import networkx as nx
import numpy as np
import polars as pl
import pytest

import mdsmine
from mdsmine.inputs.combining import agreed, on_common_scale
from mdsmine.mining import dimers
from mdsmine.mining.adaptive import secluded_cliques
from mdsmine.mining.arrays import Sets
from mdsmine.mining.graphs import from_pairs
from mdsmine.mining.measures import core_of
from mdsmine.mining.strength import Evidence, background_of, strengths_of
from mdsmine.mining.support import supported
from mdsmine.model.tiers import TIERS, is_like_chance, tier_of
from mdsmine.workers.threads import threads

# Lone pairs of weight 1, which set the unit. They leave the first ten proteins to the test.
TYPICAL = [(at, at + 1, 1) for at in range(10, 40, 2)]
# The cosine between an end of a path of three proteins and its middle.
IN_A_PATH = 2 / math.sqrt(6)


@pytest.fixture
def workers():
    with threads(1) as one:
        yield one


def graph_of(*rows):
    first, second, weights = zip(*rows, strict=True)
    return from_pairs(max(first + second) + 1, np.array(first), np.array(second), np.array(weights, float))


def pairs(groups, weight):
    return [(a, b, weight) for a, b in groups]


@pytest.mark.parametrize(("confidence", "tier"), [(0.45, "high"), (0.449, "medium"), (0.3, "medium"), (0.299, "low")])
def test_the_bounds_of_the_tiers(confidence, tier):
    assert tier_of(confidence) == tier


@pytest.mark.parametrize(
    ("real", "alike"), [((22, 25, 53), True), ((23, 25, 52), False), ((22, 26, 52), False), ((21, 25, 54), False)]
)
def test_clearly_more_than_chance_is_twice_as_many_and_a_fiftieth_and_three_in_the_lower_tiers(real, alike):
    assert is_like_chance(dict(zip(TIERS, real, strict=True)), {"high": 10, "medium": 10, "low": 24}) == alike


@pytest.mark.parametrize(
    ("weight", "has_evidence", "support"),
    [
        # Below 0.04 it counts as none.
        (0.116, False, 0),
        (0.117, False, 0.117**1.5),
        # A protein's strongest interaction counts as 1.5 units at most, and with evidence as 0.5 at least.
        (1.49, False, 1.49**1.5),
        (1.51, False, 1.5**1.5),
        (0.49, True, 0.5**1.5),
        (0.51, True, 0.51**1.5),
    ],
)
def test_the_bounds_of_support(workers, weight, has_evidence, support):
    graph = graph_of((0, 1, weight), *TYPICAL)
    evidence = Evidence("counts", np.ones(len(graph.weights))) if has_evidence else None
    found = supported(graph, workers, evidence=evidence)
    assert found.weights[: found.starts[1]].sum() == pytest.approx(support)


def test_the_powers_of_the_cosine(workers):
    graph = graph_of((0, 1, 1), (1, 2, 1), *TYPICAL)
    assert supported(graph, workers).weights[0] == pytest.approx(IN_A_PATH**1.25)
    assert on_common_scale(graph, None, workers)[0]["strength"][0] == pytest.approx(IN_A_PATH**0.125)


@pytest.mark.parametrize(("scored", "weak", "floor"), [(12, 0.59, 0.59), (12, 0.6, 0), (11, 0.59, 0)])
def test_a_background_needs_more_than_a_fifth_of_the_pairs_and_scores_below_three_fifths(scored, weak, floor):
    """Eleven proteins have 55 pairs."""
    edges = [*nx.cycle_graph(11).edges, (0, 5)][:scored]
    assert background_of(graph_of(*pairs(edges[:6], weak), *pairs(edges[6:], 1))) == floor


@pytest.mark.parametrize(("kind", "strength"), [(None, 0.5), ("counts", 1), ("sources", 3.75)])
def test_the_background_is_subtracted_before_the_evidence_counts(kind, strength):
    evidence = Evidence(kind, np.full(2, 4.0)) if kind else None
    assert strengths_of(graph_of((0, 1, 0.75)), evidence, 0.25).weights.tolist() == [strength] * 2


@pytest.mark.parametrize(("weakest", "cliques"), [(0.25, 1), (0.249, 0)])
def test_a_secluded_clique_has_no_weight_below_a_quarter_of_its_strongest(weakest, cliques):
    assert secluded_cliques(graph_of((0, 1, 1), (0, 2, 1), (1, 2, weakest)))[0].total == cliques


@pytest.mark.parametrize(
    ("preys", "tie", "is_core"),
    [
        # Beside three baits alone, it has 70% of the best one's support from a tie of 0.609.
        (0, 0.61, True),
        (0, 0.6, False),
        # Other preys put the centre out of its reach, and it needs 70% of the baits' tie to each other.
        (3, 0.7, True),
        (3, 0.69, False),
    ],
)
def test_the_bounds_of_the_core(workers, preys, tie, is_core):
    baits = (1, 2, 3)
    others = [*combinations(baits, 2), *product(baits, range(4, 4 + preys))]
    support = graph_of(*pairs(product([0], baits), tie), *pairs(others, 1))
    assert core_of(support, Sets.of([list(range(4 + preys))]), workers).tolist() == [is_core] + [True] * (3 + preys)


@pytest.mark.parametrize("end", [0, 1])
@pytest.mark.parametrize(("runner_up", "found"), [(0.6, [[0, 1]]), (0.61, [])])
def test_neither_protein_of_a_pair_has_another_partner_above_three_fifths(workers, end, runner_up, found):
    sets, _ = dimers.candidates(graph_of((0, 1, 1), (end, 2, runner_up)), workers)
    assert list(sets.lists()) == found


@pytest.mark.parametrize(("famous", "power"), [(2, 1), (2.2, (0.69238 / 0.7) ** 2), (4, (0.61546 / 0.7) ** 2)])
def test_a_pair_is_raised_to_its_proteins_level_in_full_from_a_cosine_of_seven_tenths(workers, famous, power):
    """The new pair's cosine is (famous + 1) / sqrt(4 famous² + 2), which is 0.707 at 2."""
    rows = pl.DataFrame({"first": [0, 1], "second": [1, 2], "source": [0, 1], "strength": [float(famous), 1.0]})
    found = agreed(rows.cast({"first": pl.Int32, "second": pl.Int32}), 3, workers).sort("first")
    assert found["strength"].to_list() == pytest.approx([famous, famous**power], abs=1e-4)


def test_a_pair_is_not_raised_in_its_proteins_best_source(workers):
    rows = pl.DataFrame({"first": [0, 0], "second": [1, 1], "source": [0, 1], "strength": [4.0, 3.0]})
    assert agreed(rows.cast({"first": pl.Int32, "second": pl.Int32}), 2, workers)["strength"].to_list() == [5]


def test_a_sources_square_is_shared_out_among_its_publications(workers):
    """The first has 16 from each of four, and the second 16 and 16, of which one is the first's too."""
    reports = {"publications": [list("abcd"), list("de")], "source": [0, 1], "strength": [8, math.sqrt(32)]}
    rows = pl.DataFrame(reports, strict=False).with_columns(first=0, second=1)
    assert agreed(rows, 2, workers).select("reports", "strength").row(0) == (5, pytest.approx(math.sqrt(80)))


@pytest.mark.parametrize(
    ("seen", "basis"), [(["AB"], "inferred"), (["AB", "BC"], "experiment"), (["AB", "CD"], "experiment")]
)
def test_an_experiment_must_tie_more_than_half_of_the_members(seen, basis):
    rows = [(a, b, int(a + b in seen)) for a, b in combinations("ABCD", 2)]
    table = pl.DataFrame(rows, schema=["bait", "prey", "count"], orient="row")
    network = mdsmine.read(table, evidence="count")
    for each in (network, mdsmine.combine({"counted": network, "other": nx.Graph(["AX"])})):
        assert [found.basis for found in mdsmine.mine(each, theta=1)] == [basis]
