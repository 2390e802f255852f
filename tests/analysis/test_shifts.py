"""hits with a column of values, on simulated tables."""

import random

import networkx as nx
import pytest
from scipy import stats

import mdsmine
from tests.support.files import lines


@pytest.fixture(scope="module")
def ring():
    return mdsmine.mine(nx.relabel_nodes(nx.ring_of_cliques(20, 8), "GEN{}".format))


def test_the_p_values_are_scipys_and_the_shifted_complexes_lead(ring, write):
    chance = random.Random(1)
    values = {f"GEN{at}": chance.gauss({0: 3, 1: -2.5}.get(at // 8, 0), 1) for at in range(154)}
    rows = [*values.items(), ("GEN154", "NA"), ("GEN155", ""), ("typo", 1), ("gen0", "NaN")]
    found = ring.hits(write(lines([("gene", "change"), *rows])), value="change", max_fdr=1)
    assert (found["genes"], found["missing"], found["unknown"]) == (154, 3, ["typo"])
    assert len(found["complexes"]) == 19
    assert {(row["name"][:4], row["direction"]) for row in found["complexes"][:2]} == {("GEN0", "up"), ("GEN1", "down")}
    for row in found["complexes"]:
        members = ring[row["rank"] - 1].members
        inside, outside = ([values[each] for each in values if (each in members) == side] for side in (True, False))
        assert row["p_value"] == pytest.approx(stats.mannwhitneyu(inside, outside, method="exact").pvalue, rel=1e-3)
    rates = stats.false_discovery_control([row["p_value"] for row in found["complexes"]])
    assert [row["fdr"] for row in found["complexes"]] == pytest.approx(rates)


def test_several_rows_of_a_protein_give_their_median(ring, write):
    rows = [(f"GEN{at}", value) for at in range(3) for value in ("1", "2,5", "Inf")] + [("GEN50", 0)]
    [row] = ring.hits(write(lines([("gene", "change"), *rows])), value=2, max_fdr=1)["complexes"]
    assert (row["measured"], row["median"]) == (3, 2.5)


def test_a_wrong_column_or_value_says_what_to_do(ring, write, caplog):
    table = write("gene\tchange\tpadj\tnote\nGEN1\t1\t0.5\tx\nGEN2\thigh\t0.1\ty\nGEN3\t2\t0.2\tz\n")
    with pytest.raises(mdsmine.Error, match='line 3: the value "high" is not a number'):
        ring.hits(table, value="change")
    with pytest.raises(mdsmine.Error, match=r'these:\n  column 2 "change": .*\n  column 3 "padj": [^\n]*$'):
        ring.hits(table, value="logFC")
    ring.hits(table, value="padj")
    assert "no direction" in caplog.text
