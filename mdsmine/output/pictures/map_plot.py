"""Draw the map of a run, for a paper."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.figure import Figure

from mdsmine.model.result import Result, strongest
from mdsmine.output.pictures import canvas, colours, lettering, map_layout
from mdsmine.output.pictures.colours import INK

_MARGIN, _TOP, _FONT, _NARROWEST = 16.0, 48.0, 7.0, 440.0


def draw(result: Result, kind: str) -> bytes:
    with canvas.styled():
        return canvas.saved(figure_of(result), kind)


def figure_of(result: Result) -> Figure:
    complexes = result.complexes
    found = map_layout.lay_out(complexes, strongest(result.network.interactions(result.ranks_of.keys())))
    scale, (left, top, right, bottom) = _FONT / found.font, found.bounds
    width, foot = max(_NARROWEST, scale * (right - left)) + 2 * _MARGIN, _TOP + scale * (bottom - top) + 20
    places = (found.places - ((left + right) / 2, top)) * scale + (width / 2, _TOP)
    axes = canvas.new_axes(width, foot + 46)
    [title] = lettering.wrapped(f"Protein complexes of {result.run['network']}", int(width / 9), 1)
    axes.text(width / 2, _MARGIN - 4, title, fontsize=12, weight="bold", ha="center", va="top")
    facts = f"{len(complexes):,} complexes of {len(result.ranks_of):,} proteins. Lines join complexes that touch."
    axes.text(width / 2, _MARGIN + 13, facts, fontsize=8, ha="center", va="top")

    ends = [places[[a, b]] for a, b, _ in found.links]
    # The few long lines would otherwise hide the many short ones.
    shades = [(0.35, 0.4, 0.45, float(np.clip(22 / np.linalg.norm(a - b), 0.07, 0.55))) for a, b in ends]
    axes.add_collection(LineCollection(ends, colors=shades, linewidths=0.5, zorder=1))
    palette = colours.OF_STATUS if result.sources else colours.OF_TIER
    groups = [(each.status if result.sources else each.tier) or "" for each in complexes]
    fills = [palette.get(group, colours.BLUE) for group in groups]
    is_high = [each.tier == "high" and bool(result.sources) for each in complexes]
    _draw_discs(axes, places, np.array(found.radii) * scale, fills, is_high)
    for at, lines in found.captions.items():
        x, y = places[at] + (0, found.radii[at] * scale)
        for row, line in enumerate(lines, 1):
            axes.text(x, y + _FONT * (map_layout.LINE_HEIGHT * row - 0.15), line, fontsize=_FONT, ha="center", zorder=3)

    counts = Counter(groups)
    suffix = "" if result.sources else " tier"
    entries = [
        (f"{group}{suffix} ({counts[group]:,})", 4.5, fill, False) for group, fill in palette.items() if counts[group]
    ]
    _draw_key(axes, entries, width / 2, foot)
    largest = max((each.size for each in complexes), default=3)
    sizes = [size for size in (3, 10, 30) if size <= max(3, largest) and map_layout.radius_of(size) * scale < 14]
    entries = [(f"{size} proteins", map_layout.radius_of(size) * scale, "#C4CBD2", False) for size in sizes]
    _draw_key(axes, entries + [("high tier", 4.5, "#FFFFFF", True)] * any(is_high), width / 2, foot + 24)
    figure: Figure = axes.figure
    return figure


def _draw_discs(axes: Any, places: Any, radii: Any, fills: Sequence[str], is_outlined: Sequence[bool]) -> None:
    if len(fills):
        outlines = [INK if each else "#FFFFFF" for each in is_outlined]
        style: dict[str, Any] = {
            "facecolors": fills,
            "edgecolors": outlines,
            "linewidths": [0.7 if each else 0.3 for each in is_outlined],
        }
        where = {"units": "xy", "offsets": places, "offset_transform": axes.transData, "zorder": 2}
        axes.add_collection(EllipseCollection(2 * radii, 2 * radii, 0, **style, **where))


def _draw_key(axes: Any, entries: Sequence[tuple[str, float, str, bool]], middle: float, y: float) -> None:
    """One centred row. Each entry is a text, and the radius, fill and outline of its disc."""
    widths = [2 * radius + 8 * lettering.width_of(text) + 14 for text, radius, *_ in entries]
    x = middle - sum(widths) / 2
    for (text, radius, fill, is_outlined), room in zip(entries, widths, strict=True):
        _draw_discs(axes, [(x + radius, y)], np.array([radius]), [fill], [is_outlined])
        axes.text(x + 2 * radius + 4, y + 3, text, fontsize=8)
        x += room
