import random
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest
from hypothesis import given
from scipy import stats

import mdsmine
from tests.mining.graphs import graphs, with_triangle
from tests.support.files import members_of, sets


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_members_are_the_graphs_own_nodes_and_edges_are_folded(kind):
    a, b, c = ("tuple", 1), 7, "7"
    graph = kind()
    graph.add_weighted_edges_from([(b, a, 0.1), (a, b, 0.9), (b, c, 0.9), (c, a, 0.9), (a, a, 5)])
    [found] = mdsmine.mine(graph, theta=0.9)
    assert (found.members, found.density, found.rank) == ({a, b, c}, 0.9, 1)


@pytest.mark.parametrize("options", [{}, {"theta": 0.6, "partition_size": 50}, {"theta": 0.6, "as_published": True}])
def test_order_and_workers_change_nothing(options):
    graph = nx.powerlaw_cluster_graph(700, 4, 0.7, seed=1)
    edges = [(b, a) for a, b in graph.edges]
    random.Random(1).shuffle(edges)
    expected = mdsmine.mine(graph, workers=1, **options)
    assert len(expected) > 20
    again = mdsmine.mine(nx.Graph(edges), workers=5, **options)
    assert (again.with_variants().to_dicts(), again.decoys) == (expected.with_variants().to_dicts(), expected.decoys)


@given(with_triangle(graphs()))
def test_the_p_value_is_mann_whitney_on_inner_and_outer_weights(graph):
    complexes = mdsmine.mine(graph, theta=0.5)
    assert complexes
    for found in complexes:
        inner = [graph.subgraph(found.members).degree(member, "weight") for member in found.members]
        outer = [graph.degree(member, "weight") - own for member, own in zip(found.members, inner, strict=True)]
        rounded = [[round(value, 9) for value in side] for side in (inner, outer)]
        tied = len({*rounded[0], *rounded[1]}) == 1
        expected = 1 if tied else stats.mannwhitneyu(*rounded, alternative="greater", method="asymptotic").pvalue
        assert found.p_value == pytest.approx(expected)


def test_weights_under_another_name_are_used_or_warned_of(caplog):
    graph = nx.complete_graph(3)
    nx.set_edge_attributes(graph, "by hand", "note")
    assert mdsmine.mine(graph)[0].density == 1
    nx.set_edge_attributes(graph, 0.5, "score")
    assert [
        mdsmine.mine(graph, **how)[0].density for how in ({"weight": "score"}, {"weight": None}, {"unweighted": True})
    ] == [0.5, 1, 1]
    assert not caplog.text
    assert mdsmine.mine(graph)[0].density == 1
    assert 'weight="score"' in caplog.text
    with pytest.raises(mdsmine.Error, match=r'No edge .* "scor".*"score"'):
        mdsmine.mine(graph, weight="scor")
    graph.add_edge(2, 3)
    mdsmine.mine(graph, weight="score")
    assert "1 of the graph's 4 edges" in caplog.text


def test_weights_above_one_need_a_decision():
    graph = nx.complete_graph(3)
    nx.set_edge_attributes(graph, 7, "weight")
    with pytest.raises(mdsmine.Error, match="weight 7"):
        mdsmine.mine(graph)
    for option in ("rescale", "unweighted"):
        assert members_of(mdsmine.mine(graph, theta=1, **{option: True})) == sets(range(3))


@pytest.mark.parametrize(
    "options",
    [
        *({"theta": value} for value in (-0.1, 1.5, float("nan"), "0.8")),
        *({"theta": 0.8} | more for more in ({"k": 0}, {"k": 2, "gamma": 3}, {"epsilon": 0.1}, {"method": "adaptive"})),
        *({"gamma": 3}, {"method": "mds"}, {"method": "mcl"}, {"workers": 0}, {"min_size": 1}, {"as_published": True}),
    ],
    ids=str,
)
def test_wrong_options_are_named(options):
    with pytest.raises(mdsmine.Error, match="|".join(options)) as raised:
        mdsmine.mine(nx.complete_graph(3), **options)
    assert "--" not in str(raised.value)


def test_ctrl_c_ends_a_kernel_that_would_run_for_ever():
    program = """
import mdsmine, networkx
graph = networkx.gnp_random_graph(400, 0.6, seed=1)
mdsmine.mine(graph, theta=0.9, branching=0.5, budget=1)
print(flush=True)
try:
    mdsmine.mine(graph, theta=0.9, branching=0.01, k=1000, budget=10**15)
except KeyboardInterrupt:
    raise SystemExit(42)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 42
        finally:
            process.kill()
