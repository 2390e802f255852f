"""Pictures, measured as matplotlib draws them."""

import random
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import mdsmine
from mdsmine.analysis.details import details
from mdsmine.output.pictures import canvas, complex_layout, complex_plot, map_layout, map_plot
from tests.support.files import HOSTILE, lines
from tests.support.planted import planted


def check_labels(draw, least):
    """No text of the figure touches another, or leaves the page."""
    with canvas.styled():
        figure = draw()
        figure.set_dpi(200)
        renderer = FigureCanvasAgg(figure).get_renderer()
        boxes = {text: text.get_window_extent(renderer) for text in figure.axes[0].texts if isinstance(text, Text)}
    assert len(boxes) >= least
    assert not [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])]
    assert not [text for text, box in boxes.items() if not all(figure.bbox.contains(*each) for each in box.corners())]


@pytest.mark.parametrize("size", [3, 7, 23, 80])
@pytest.mark.parametrize("is_uniform", [True, False])
def test_no_labels_of_a_complex_overlap(size, is_uniform, write):
    chance = random.Random(size)
    graph = nx.complete_graph(["W" * chance.randint(1, 9) + str(at) for at in range(size)])
    nx.set_edge_attributes(graph, {edge: 1 if is_uniform else chance.uniform(0.6, 1) for edge in graph.edges}, "weight")
    known = write(lines([["a very long name, " * 9, "", *list(graph)[1:]]]), "known.gmt")
    found = mdsmine.mine(graph, theta=0.5).annotate(known)
    assert found[0].size == size
    check_labels(lambda: complex_plot.figure_of(details(found._result(), 1)), size + 3)


def test_no_labels_of_a_map_overlap_and_no_discs_do(write):
    network = planted()
    known = [[f"planted WWW complex of the number {at}", "", *each] for at, each in enumerate(network.complexes[::2])]
    result = mdsmine.mine(network.graph()).annotate(write(lines(known), "known.gmt"))._result()
    check_labels(lambda: map_plot.figure_of(result), 45)
    found = map_layout.lay_out(result.complexes, result.network.weights())
    gaps = np.linalg.norm(found.places[:, None] - found.places, axis=2) - np.add.outer(found.radii, found.radii)
    assert gaps[np.triu_indices(len(gaps), 1)].min() > 0


def test_complexes_that_touch_lie_near_each_other():
    """Thirty chains of six complexes, each of which shares a protein with the next."""
    graph = nx.Graph()
    for start in (100 * chain + 4 * link for chain in range(30) for link in range(6)):
        graph.update(nx.complete_graph(range(start, start + 5)))
    result = mdsmine.mine(graph, theta=1)._result()
    found = map_layout.lay_out(result.complexes, result.network.weights())
    distances = np.linalg.norm(found.places[:, None] - found.places, axis=2)
    assert len(found.links) == 150
    assert np.mean([distances[a, b] for a, b, _ in found.links]) < distances.mean() / 4


def test_two_modules_lie_apart_though_every_pair_interacts():
    ids = [f"P{at:02}" for at in range(22)]
    weights = {a: {b: 0.95 if i % 2 == j % 2 else 0.6 for j, b in enumerate(ids) if a != b} for i, a in enumerate(ids)}
    [layout] = complex_layout.lay_out([ids], dict(zip(ids, ids, strict=True)), weights)
    one, other = sorted((layout.places[::2, 0], layout.places[1::2, 0]), key=min)
    assert max(one) < min(other)
    assert sum(line.is_main and (line.first + line.second) % 2 for line in layout.lines) == 1


@pytest.mark.parametrize("kind", ["svg", "pdf", "png"])
def test_the_same_input_gives_the_same_picture_and_text_stays_text(kind, write, tmp_path):
    known, pictures = write(lines([["$x^2$ </text>", "", *HOSTILE[:8]]]), "known.gmt"), []
    for order in (HOSTILE, HOSTILE[::-1]):
        found = mdsmine.mine(nx.complete_graph(order)).annotate(known)
        found.show(HOSTILE[3].upper(), plot=tmp_path / f"one.{kind}")
        found.map(output=tmp_path / f"map.{kind}")
        pictures.append([(tmp_path / f"{name}.{kind}").read_bytes() for name in ("one", "map")])
    assert pictures[0] == pictures[1]
    if kind == "svg":
        one, whole = (
            {text.text for text in ElementTree.fromstring(each).iterfind(".//{*}text")} for each in pictures[0]
        )
        assert one >= {*HOSTILE, "in $x^2$ </text>", "newcomer"}
        assert "$x^2$ </text>" in whole
    elif kind == "pdf":
        assert all(b"/FontFile2" in each and b"/Type3" not in each for each in pictures[0])


def test_graphml_has_tier_status_role_and_positions(write):
    found = mdsmine.mine(nx.ring_of_cliques(5, 5)).annotate(write("0 1 2 3 4\n"))
    graph = nx.parse_graphml(found.export(format="graphml"))
    assert len({(node["x"], node["y"]) for node in graph.nodes.values()}) == 30
    [name] = [each for each in graph["0"] if each.startswith("complex:")]
    assert (graph.nodes[name]["tier"], graph.nodes[name]["status"], graph[name]["2"]["role"]) == (
        "high",
        "known",
        "core",
    )


def test_a_map_prefers_a_short_whole_name_to_a_cut_one(write, tmp_path):
    long = "eIF3 complex (EIF3S6, EIF3S5, EIF3S4, EIF3S3, EIF3S6IP, EIF3S2, EIF3S9, EIF3S12, EIF3S10)"
    known = write(f"{long}\t\t0\t1\t2\t3\n{'x' * 80}\t\t4\t5\t6\t7\n", "known.gmt")
    mdsmine.mine(nx.barbell_graph(4, 0)).annotate(known).map(output=tmp_path / "map.svg")
    picture = (tmp_path / "map.svg").read_text()
    assert ">eIF3<" in picture
    assert "…" not in picture
