"""Draw one complex, for a paper."""

import io
import math
import warnings
from typing import Any

import matplotlib
import networkx
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mdsmine.analysis.details import Details
from mdsmine.output.cells import title_of

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
_OWN, _SHARED, _EDGE = "#56B4E9", "#E69F00", "#555555"
# Names are never TeX, and stay editable text in an SVG.
_STYLE = {"text.parse_math": False, "text.usetex": False, "svg.fonttype": "none", "svg.hashsalt": "mdsmine"}
_RING_UP_TO = 30


def draw(shown: Details, kind: str) -> bytes:
    """The complex as "svg", "png" or "pdf"."""
    size = len(shown.members)
    places = _layout(shown)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")
        side = min(14, 3.4 + 0.55 * math.sqrt(size))
        figure = Figure(figsize=(side, side))
        axes = figure.add_subplot(aspect="equal", xlim=(-1.45, 1.45), ylim=(-1.3, 1.3))
        axes.set_axis_off()
        thickest = 2.5 / max(1, math.sqrt(size / 8))
        lines = [[places[pair.first], places[pair.second]] for pair in shown.interactions]
        widths = [0.15 + thickest * pair.weight for pair in shown.interactions]
        axes.add_collection(LineCollection(lines, linewidths=widths, colors=_EDGE, alpha=min(0.45, 8 / size), zorder=1))
        for protein, _, other_complexes, _ in shown.members:
            x, y = places[protein.id]
            colour = _SHARED if other_complexes else _OWN
            axes.scatter([x], [y], s=220 if size <= _RING_UP_TO else 70, c=colour, edgecolors="white", zorder=2)
            _label(axes, _printable(protein.name), x, y, on_ring=size <= _RING_UP_TO)
        title = _printable(title_of(shown.complex))
        tier = f", {shown.complex.tier} confidence" if shown.complex.tier else ""
        axes.set_title(
            f"{title}\ncomplex {shown.complex.rank}: {size} proteins, density {shown.complex.density:.2f}{tier}",
            fontsize=10,
        )
        figure.legend(handles=_key(shown, thickest), loc="lower center", ncols=2, frameon=False, fontsize=8)
        picture = io.BytesIO()
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        figure.savefig(picture, format=kind, dpi=300, bbox_inches="tight", metadata=undated)
    return picture.getvalue()


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _layout(shown: Details) -> dict[str, Any]:
    graph = networkx.Graph()
    graph.add_nodes_from(member.protein.id for member in shown.members)
    graph.add_edges_from((pair.first, pair.second, {"weight": pair.weight}) for pair in shown.interactions)
    places = networkx.spring_layout(graph, seed=1, k=3 / math.sqrt(len(graph)), iterations=150)
    if len(graph) > _RING_UP_TO:
        return dict(places)
    # On a ring no label hides another. The springs decide who sits next to whom.
    ring = sorted(places, key=lambda protein: math.atan2(*places[protein]))
    angles = np.linspace(0, 2 * math.pi, len(ring), endpoint=False)
    return {protein: (math.sin(angle), math.cos(angle)) for protein, angle in zip(ring, angles, strict=True)}


def _label(axes: Any, name: str, x: float, y: float, *, on_ring: bool) -> None:
    if on_ring:
        side = "center" if abs(x) < 0.15 else "left" if x > 0 else "right"
        axes.annotate(name, (x, y), (11 * x, 14 * y), textcoords="offset points", ha=side, va="center", fontsize=9)
    else:
        backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
        axes.annotate(name, (x, y), (0, 6), textcoords="offset points", ha="center", fontsize=7, bbox=backing)


def _key(shown: Details, thickest: float) -> list[Line2D]:
    kinds = {bool(member.other_complexes) for member in shown.members}
    dots = [(False, _OWN, "in this complex only"), (True, _SHARED, "also in other complexes")]
    weights = sorted({round(pair.weight, 2) for pair in shown.interactions})
    return [
        *(Line2D([], [], marker="o", ls="", color=colour, label=text) for kind, colour, text in dots if kind in kinds),
        *(
            Line2D([], [], color=_EDGE, alpha=0.45, lw=0.15 + thickest * weight, label=f"weight {weight:g}")
            for weight in dict.fromkeys(weights[:1] + weights[-1:])
        ),
    ]
