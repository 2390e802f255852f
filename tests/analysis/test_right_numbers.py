"""Statistics and verdicts that must not depend on what else was asked, or on a network being small."""

import math
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import polars as pl
import psutil
import pytest
from scipy import stats

import mdsmine
from mdsmine.analysis.rank_sums import doubled_ranks, p_values_of
from mdsmine.server.local import LocalServer
from tests.support.files import lines
from tests.support.planted import planted


def p_value_of(values, places):
    ranks = doubled_ranks(values)
    return p_values_of(ranks, np.array([len(places)]), np.array([ranks[places].sum()]))[0]


@pytest.mark.parametrize("total", [12, 300, 2000])
@pytest.mark.parametrize("size", range(3, 9))
def test_without_ties_the_p_values_are_exact(total, size):
    chance, values = random.Random(size), np.arange(total)
    for reach in (size, 2 * size, total // 30, total // 5, total):
        places = chance.sample(range(min(total, max(size, reach))), size)
        exact = stats.mannwhitneyu(values[places], np.delete(values, places), method="exact").pvalue
        for found in (p_value_of(values, places), p_value_of(-values, places)):
            assert found == pytest.approx(exact, rel=0.03, abs=0) if exact > 1e-12 else 0 < found < 1.1e-12


@pytest.mark.parametrize("seed", range(5))
def test_with_ties_they_are_those_of_all_groups(seed):
    chance = random.Random(seed)
    values = [chance.choice([0, 0, 0, 0, 1, 2, 2, chance.random()]) for _ in range(22)]
    ranks, places = stats.rankdata(values), chance.sample(range(22), 4)
    sums = np.array([sum(each) for each in combinations(ranks, 4)])
    own = ranks[places].sum()
    assert p_value_of(values, places) == pytest.approx(min(1, 2 * min((sums <= own).mean(), (sums >= own).mean())))


def counted_p_values(values, size):
    """Each sum of doubled ranks that a group can have, with its p-value by counting all groups."""
    ranks = (2 * stats.rankdata(values)).astype(int)
    ways = np.zeros((size + 1, size * ranks.max() + 1))
    ways[0, 0] = 1
    for rank, tied in Counter(ranks.tolist()).items():
        for total in range(size, 0, -1):
            for taken in range(1, min(total, tied) + 1):
                ways[total, taken * rank :] += math.comb(tied, taken) * ways[total - taken, : -taken * rank]
    chances, sums = ways[size] / ways[size].sum(), np.flatnonzero(ways[size])
    return sums, np.minimum(2 * np.minimum(chances.cumsum(), chances[::-1].cumsum()[::-1]), 1)[sums]


RANDOM = np.random.default_rng(0)
TABLES = {
    "no ties": np.arange(300),
    "mostly 0": np.r_[np.zeros(2000), RANDOM.normal(size=40)],
    "counts": RANDOM.geometric(0.6, 1500),
    "three levels": RANDOM.integers(0, 3, 1500),
    "yes or no": RANDOM.integers(0, 2, 1500),
    "rounded": RANDOM.normal(size=600).round(1),
    "hardly more than the group": RANDOM.integers(0, 20, 45),
}


@pytest.mark.parametrize("size", [10, 11, 25, 40])
@pytest.mark.parametrize("kind", TABLES)
def test_for_any_size_and_ties_they_are_those_of_all_groups(kind, size):
    sums, expected = counted_p_values(TABLES[kind], size)
    some = np.unique(np.linspace(0, len(sums) - 1, 60).astype(int))
    ratios = p_values_of(doubled_ranks(TABLES[kind]), np.full(len(some), size), sums[some]) / expected[some]
    assert ratios[expected[some] > 1e-10] == pytest.approx(1, rel=0.05)
    assert ratios[[0, -1]] == pytest.approx(1)
    assert 0.2 < ratios.min() <= ratios.max() < 5


def test_one_more_member_does_not_upset_the_test():
    sparse = np.r_[np.arange(1, 51), np.zeros(4950)]
    assert p_value_of(sparse, [0, 1, *range(100, 108)]) == pytest.approx(0.0084, abs=1e-4)
    assert p_value_of(sparse, [0, 1, *range(100, 109)]) == pytest.approx(0.0102, abs=1e-4)
    for size in (10, 11):
        assert p_value_of(np.arange(5000), list(range(size))) == pytest.approx(
            2 / math.comb(5000, size), rel=1e-6, abs=0
        )


@pytest.mark.parametrize("has_evidence", [False, True])
def test_a_small_source_changes_only_what_it_touches(write, has_evidence):
    chance = random.Random(1)
    rows = [["source", "target", "score", "count"], *([*row, chance.choice([1, 1, 2, 5])] for row in planted().rows)]
    large = mdsmine.read(write(lines(rows)), evidence="count" if has_evidence else None)
    touched = [*chance.sample(large.proteins, 9), "A new one", "Another"]
    small = pl.DataFrame({"bait": touched[0], "prey": touched[1:]})
    both = mdsmine.combine({"large": large, "small": small})
    untouched = {(each.members, each.tier) for each in mdsmine.mine(large) if each.members.isdisjoint(touched)}
    for network in (
        both,
        mdsmine.combine({"both": both, "third": small.head(2).rename({"bait": "from", "prey": "to"})}),
    ):
        assert len(untouched - {(each.members, each.tier) for each in mdsmine.mine(network)}) <= 0.01 * len(untouched)


@pytest.mark.parametrize("seed", range(4))
def test_a_verdict_is_the_same_in_any_selection(seed):
    chance = random.Random(seed)
    one, two = (
        mdsmine.mine(
            nx.Graph([edge for edge in planted(400, 1800).graph().edges(data=True) if chance.random() < share])
        )
        for share in (0.9, 0.45)
    )
    whole = {row["first_rank"]: row for row in one.compare(two)}
    assert len({row["outcome"] for row in whole.values()}) > 1
    for _ in range(5):
        first, second = (
            each.select(rank=chance.sample(range(1, len(each) + 1), chance.choice([1, 5]))) for each in (one, two)
        )
        assert [row for row in first.compare(second) if row["first_rank"]] == [whole[each.rank] for each in first]
        assert {row["outcome"] for row in [*one.compare(first), *first.compare(one)]} == {"kept"}


def test_a_kept_complex_says_which_members_were_not_seen_again():
    before = nx.ring_of_cliques(6, 12)
    after = before.copy()
    after.remove_edges_from(list(before.edges(5)))
    after.add_edge(5, 40)
    [row] = mdsmine.mine(before).compare(mdsmine.mine(after), protein="6")
    assert (row["outcome"], row["unseen"]) == ("kept", ["5"])


@pytest.mark.parametrize("count", [1, 2, 4, 6, 8])
def test_separate_cliques_get_no_warning(count, caplog):
    assert len(mdsmine.mine(nx.caveman_graph(count, 5))) == len(mdsmine.mine(nx.ring_of_cliques(count + 1, 5))) - 1
    assert not caplog.records


def test_random_regular_graphs_get_one(caplog):
    chance, unwarned, with_high = random.Random(1), 0, 0
    for seed in range(100):
        caplog.clear()
        found = mdsmine.mine(nx.random_regular_graph(chance.choice([3, 4, 4, 6]), 2 * chance.randint(10, 100), seed))
        with_high += (has_high := any(each.tier == "high" for each in found))
        unwarned += has_high and "no more structure than chance" not in caplog.text
    assert unwarned <= 5 < with_high


def test_a_missing_number_is_a_plain_error():
    for name in ("min_size", "partition_size"):
        with pytest.raises(mdsmine.Error, match=f"{name} must be a whole number"):
            mdsmine.mine(nx.complete_graph(3), **{name: None})


@pytest.mark.parametrize(
    ("cell", "publications"),
    [
        ("123456:0018:HT:binary|654321:0096:LC:co-complex", ["123456", "654321"]),
        ("experiments:in vitro,pull down;pmids:123456,654321;sources:I2D,HPRD", ["123456", "654321"]),
        ("10.1101/605451:0018:HT:binary|10.1101/605451:0397:HT:binary", ["10.1101/605451"]),
        ("123456:MI:0018:HT|123456:MI:0397:HT", ["123456"]),
        ("pubmed:123456|imex:IM-1234|doi:10.1000/xyz", ["123456"]),
        ("https://pubmed.ncbi.nlm.nih.gov/123456/", ["123456"]),
        ("experiments:in vitro;sources:I2D", None),
        ("pubmed:123456|MI:0018|biogrid:42|HPRD", ["123456"]),
        ("Gavin et al., 2006; doi:10.1000/xyz", ["Gavin et al. 2006", "doi:10.1000/xyz"]),
    ],
)
def test_only_publications_count_as_such(write, cell, publications):
    graph = mdsmine.read(
        write(lines([["a", "b", "refs"], ["P1", "P2", cell], ["P2", "P3", cell]])), evidence="refs"
    ).to_networkx()
    assert (graph.edges["P1", "P2"].get("publications") or None) == publications


@pytest.mark.parametrize(
    ("header", "before", "after"),
    [(["id", "type", "protein1", "protein2"], "R{}\tphysical", ()), (["bait", "prey", "note"], "{}", ("",))],
)
def test_records_and_row_numbers_are_no_proteins(write, header, before, after):
    rows = ([before.format(at), *pair, *after] for at, pair in enumerate(combinations(["ZQA", "ZQB", "ZQC"], 2), 1))
    assert sorted(mdsmine.read(write(lines([header, *rows]))).proteins) == ["ZQA", "ZQB", "ZQC"]


def test_a_complex_that_is_partly_inferred(write):
    header = ["source", "target", "pubmed", "method"]
    pairs = list(combinations("ABCD", 2))
    predicted = [[*pair, 100_000 + at, "interologs mapping"] for pair in pairs for at in range(2)]
    seen = [[*pair, 200_000, "pull down"] for pair in pairs]
    found = [mdsmine.mine(mdsmine.read(write(lines([header, *rows]))))[0] for rows in (predicted, predicted + seen)]
    assert [(each.basis, each.publications) for each in found] == [("inferred", 0), ("experiment", 1)]


@pytest.mark.parametrize("failure", [OSError, SystemError])
def test_a_process_that_hides_its_command_line_is_not_our_server(failure, monkeypatch, tmp_path):
    def hidden(self):
        raise failure

    monkeypatch.setenv("MDSMINE_HOME", str(tmp_path))
    monkeypatch.setattr(psutil.Process, "cmdline", hidden)
    assert not LocalServer().stop()


@pytest.mark.parametrize("cell", ["14,690,591", "14 690 591", "14.690.591"])
def test_a_pubmed_id_in_groups_of_digits_is_one_publication(write, cell):
    rows = [["source", "target", "pubmed"], *([*pair, cell] for pair in combinations("ABCD", 2))]
    [found] = mdsmine.mine(mdsmine.read(write(lines(rows))))
    assert (found.basis, found.publications) == ("experiment", 1)


def test_a_first_row_of_hippie_without_a_score_is_not_taken_for_a_title(write):
    packed = "experiments:in vivo;pmids:90000001;sources:HPRD"
    rows = [[f"A{at}_HUMAN", 900 + at, "B_HUMAN", 800, 0.9 if at else "n/a", packed] for at in range(5)]
    with pytest.raises(mdsmine.Error, match=r"line 1: .*n/a"):
        mdsmine.read(write(lines(rows)))
