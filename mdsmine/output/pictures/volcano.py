"""A volcano plot in which the leading complexes are coloured and named."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from mdsmine.model.contrast import Contrasted, TestedComplex
from mdsmine.output.pictures import canvas, lettering

_COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00")
_MARKERS = "osD^v"
_OTHER, _HIT = "#D3D7DC", "#7C8691"
_LABELS, _FONT = 28, 6.5
_WIDTH, _HEIGHT, _LEFT, _TOP, _ROW = 330.0, 290.0, 46.0, 26.0, 12.0


class Point(NamedTuple):
    id: str
    name: str
    x: float
    y: float
    is_hit: bool


def points_of(found: Contrasted) -> tuple[list[Point], str]:
    """The proteins that have a ratio, in the order of the answer, and what their height means."""
    rows = [row for row in found.answer["proteins"] if row["log2_ratio"] is not None]
    has_tests = any(row["p_value"] is not None for row in rows)
    points = []
    for row in rows:
        height = found.levels[row["protein_id"]]
        if has_tests:
            height = -math.log10(max(row["p_value"], 1e-300)) if row["p_value"] is not None else 0
        points.append(Point(row["protein_id"], row["protein"], row["log2_ratio"] or 0, height, row["hit"]))
    return points, "\u2212log10 p-value" if has_tests else "log2 abundance"


def _leading(found: Contrasted) -> Iterator[tuple[TestedComplex, set[str]]]:
    """The first complexes, each with its members that no earlier one has. One that adds little is passed over."""
    taken, count = set[str](), 0
    for row, members in zip(found.answer["complexes"], found.members, strict=True):
        own = set(members) - taken
        if count < len(_COLOURS) and len(own) >= max(2, len(members) / 3):
            taken, count = taken | own, count + 1
            yield row, own


def draw(found: Contrasted, kind: str) -> bytes:
    with canvas.styled():
        return canvas.saved(_figure(found), kind)


def _figure(found: Contrasted) -> Figure:
    answer, (points, meaning), leading = found.answer, points_of(found), list(_leading(found))
    width, height = _LEFT + _WIDTH + 14, _TOP + _HEIGHT + 46 + _ROW * (len(leading) + 1)
    figure = Figure(figsize=(width / 72, height / 72))
    axes = figure.add_axes((_LEFT / width, 1 - (_TOP + _HEIGHT) / height, _WIDTH / width, _HEIGHT / height))

    def scatter(some: Sequence[Point], **look: Any) -> Any:
        look.setdefault("linewidths", 0)
        return axes.scatter([each.x for each in some], [each.y for each in some], **look)

    scatter([each for each in points if not each.is_hit], s=6, color=_OTHER)
    keys, texts, coloured = [], [], []
    for (row, members), colour, marker in zip(leading, _COLOURS, _MARKERS, strict=False):
        own = [each for each in points if each.id in members]
        keys.append(scatter(own, s=20, color=colour, marker=marker, edgecolors="white", linewidths=0.4, zorder=3))
        count = row["measured"] if answer["bait"] is None else row["size"] - len(row["missing"])
        share = f"{count} of {row['size']} subunits{' measured' * (answer['bait'] is None)}"
        texts.append(f"{lettering.wrapped(row['name'], 46, 1)[0]} ({share})")
        coloured += [(each, colour) for each in own[:14]]
    if any(each.is_hit for each in points):
        keys.append(scatter([each for each in points if each.is_hit], s=7, color=_HIT))
        texts.append(f"other hits (FDR \u2264 {answer['max_fdr']:g}, ratio \u2265 {answer['min_ratio']:g})")

    limit = math.log2(answer["min_ratio"])
    for x in (limit,) if answer["bait"] else (-limit, limit):
        axes.axvline(x, color=_HIT, linewidth=0.5, linestyle=(0, (4, 3)), zorder=0)
    group, against = (lettering.label(name) for name in (answer["group"], answer["against"]))
    axes.set_title(f"{group} against {against}", fontsize=10, weight="bold")
    axes.set_xlabel(f"log2 ({group} / {against})", fontsize=8)
    axes.set_ylabel(meaning, fontsize=8)
    axes.tick_params(labelsize=7.5, width=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    axes.margins(0.09, 0.04)
    if keys:
        axes.legend(keys, texts, loc="upper left", bbox_to_anchor=(-0.03, -34 / _HEIGHT), frameon=False, fontsize=7.5)

    bait = [(each, "black") for each in points if each.name == answer["bait"]][:1]
    named = {each.id for each, _ in coloured}
    others = [(each, "#3C4650") for each in points if each.is_hit and each.id not in named][:6]
    _label(axes, [*bait, *coloured[:16], *others, *coloured[16:]], [each for each, _ in (*coloured, *others)])
    return figure


def _label(axes: Any, wanted: Sequence[tuple[Point, str]], obstacles: Sequence[Point]) -> None:
    """Put each name on the nearest free side of its point. One that finds no room is left out."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()

    def place(point: Point) -> tuple[float, float]:
        return (point.x - left) / (right - left) * _WIDTH, (point.y - bottom) / (top - bottom) * _HEIGHT

    # Each is the centre of a box, and half its width and height.
    taken, done = [(*place(each), 2.5, 2.5) for each in obstacles], set[str]()
    for point, colour in wanted:
        if point.id in done or len(done) == _LABELS:
            continue
        name, (x, y) = lettering.label(point.name), place(point)
        half = _FONT * lettering.width_of(name) / 2 + 0.5
        sides = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]
        for gap, (across, up) in ((gap, side) for gap in (3.5, 11, 19) for side in sides):
            dx, dy = across * (half + gap), up * (_FONT / 2 + gap)
            is_inside = half < x + dx < _WIDTH + 10 - half and _FONT < y + dy < _HEIGHT
            if is_inside and not any(
                abs(x + dx - a) < half + w and abs(y + dy - b) < _FONT / 2 + h for a, b, w, h in taken
            ):
                line = {"arrowstyle": "-", "linewidth": 0.35, "color": colour, "shrinkA": 0, "shrinkB": 2}
                look = {"fontsize": _FONT, "color": colour, "ha": "center", "va": "center", "zorder": 4}
                box = {"pad": 0.3, "facecolor": "white", "alpha": 0.6, "linewidth": 0}
                arrow = line if gap > 4 else None
                axes.annotate(
                    name, point[2:4], (dx, dy), textcoords="offset points", arrowprops=arrow, bbox=box, **look
                )
                taken.append((x + dx, y + dy, half, _FONT / 2))
                done.add(point.id)
                break
