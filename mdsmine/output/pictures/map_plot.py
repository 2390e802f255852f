"""Draw the map of a run, for a paper."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.figure import Figure

from mdsmine.model.network import weights_of
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Result
from mdsmine.output import text
from mdsmine.output.pictures import canvas, colours, lettering, map_layout
from mdsmine.output.pictures.colours import INK, UNMEASURED, scale_of

_MARGIN, _TOP, _FONT, _NARROWEST = 16.0, 48.0, 7.0, 480.0
# Without it, a pale disc would vanish.
_RIM = "#B4B4B4"
_PARALOGUES = "paralogues"
# In the key: a text, and the radius, fill and outline of its disc.
_LegendEntry = tuple[str, float, str, bool]


def draw(result: Result, kind: str, overlay: Overlay | None) -> bytes:
    with canvas.styled():
        return canvas.saved(figure_of(result, overlay), kind)


def figure_of(result: Result, overlay: Overlay | None = None) -> Figure:
    complexes = result.complexes
    found = map_layout.lay_out(complexes, weights_of(result.network.interactions(result.ranks_of.keys())), overlay)
    scale, (left, top, right, bottom) = _FONT / found.font, found.bounds
    width, foot = max(_NARROWEST, scale * (right - left)) + 2 * _MARGIN, _TOP + scale * (bottom - top) + 20
    places = (found.places - ((left + right) / 2, top)) * scale + (width / 2, _TOP)
    second_row = foot + (24 if overlay is None else canvas.BAR_HEIGHT + 6)
    axes = canvas.new_axes(width, second_row + 22)
    [title] = lettering.wrapped(f"Protein complexes of {result.run['network']}", int(width / 9), 1)
    axes.text(width / 2, _MARGIN - 4, title, fontsize=12, weight="bold", ha="center", va="top")
    facts = f"{text.complexes(len(complexes))} of {len(result.ranks_of):,} proteins. Lines join complexes that touch."
    axes.text(width / 2, _MARGIN + 13, facts, fontsize=8, ha="center", va="top")

    ends = [places[[a, b]] for a, b, _ in found.links]
    # The few long lines would otherwise hide the many short ones.
    shades = [(0.35, 0.4, 0.45, float(np.clip(22 / np.linalg.norm(a - b), 0.07, 0.55))) for a, b in ends]
    axes.add_collection(LineCollection(ends, colors=shades, linewidths=0.5, zorder=1))
    if overlay is None:
        fills, is_outlined, more_keys = _by_group(axes, result, width / 2, foot)
    else:
        fills, is_outlined, more_keys = _by_value(axes, result, overlay, width / 2, foot)
    _draw_discs(axes, places, np.array(found.radii) * scale, fills, is_outlined, "#FFFFFF" if overlay is None else _RIM)
    if dotted := [at for at, each in enumerate(complexes) if each.paralogues]:
        _draw_dots(axes, places[dotted], np.array(found.radii)[dotted] * scale)
        more_keys.append((_PARALOGUES, 4.5, "#FFFFFF", False))
    for at, lines in found.captions.items():
        x, y = places[at] + (0, found.radii[at] * scale)
        for row, line in enumerate(lines, 1):
            axes.text(x, y + _FONT * (map_layout.LINE_HEIGHT * row - 0.15), line, fontsize=_FONT, ha="center", zorder=3)

    largest = max((each.size for each in complexes), default=3)
    sizes = [size for size in (3, 10, 30) if size <= max(3, largest) and map_layout.radius_of(size) * scale < 14]
    fill = "#C4CBD2" if overlay is None else "#FFFFFF"  # Among values, grey means that there is none.
    entries = [(f"{size} proteins", map_layout.radius_of(size) * scale, fill, False) for size in sizes]
    _draw_key(axes, entries + more_keys, width / 2, second_row)
    figure: Figure = axes.figure
    return figure


def _by_group(axes: Any, result: Result, middle: float, y: float) -> tuple[list[str], list[bool], list[_LegendEntry]]:
    """Draw the key of the colours. Returns each disc's fill and outline, and what else the key must explain."""
    palette = colours.OF_STATUS if result.catalogues else colours.OF_TIER
    groups = [(each.status if result.catalogues else each.tier) or "" for each in result.complexes]
    fills = [
        colours.FAINT if colours.is_faint(each) else palette.get(group, colours.BLUE)
        for each, group in zip(result.complexes, groups, strict=True)
    ]
    counts, suffix = Counter(fills), "" if result.catalogues else " tier"
    labels = {fill: f"{group}{suffix}" for group, fill in palette.items()} | {colours.FAINT: colours.FAINTLY_NEW}
    _draw_key(
        axes,
        [(f"{label} ({counts[fill]:,})", 4.5, fill, False) for fill, label in labels.items() if counts[fill]],
        middle,
        y,
    )
    is_high = [each.tier == "high" and bool(result.catalogues) for each in result.complexes]
    return fills, is_high, [("high tier", 4.5, "#FFFFFF", True)] if any(is_high) else []


def _by_value(
    axes: Any, result: Result, overlay: Overlay, middle: float, y: float
) -> tuple[list[str], list[bool], list[_LegendEntry]]:
    """As `_by_group`, for the user's numbers."""
    scale, significant = scale_of(overlay), set(overlay.significant)
    canvas.draw_colour_bar(axes, scale, overlay.summary, middle - canvas.BAR_WIDTH / 2, y - 4)
    fills = [scale.colour(overlay.complexes.get(each.rank)) for each in result.complexes]
    entries = [(f"{overlay.finding} ({len(significant):,})", 4.5, "#FFFFFF", True)]
    if UNMEASURED in fills:
        entries.append(("not measured", 4.5, UNMEASURED, False))
    return fills, [each.rank in significant for each in result.complexes], entries


def _draw_discs(
    axes: Any, places: Any, radii: Any, fills: Sequence[str], is_outlined: Sequence[bool], rim: str = "#FFFFFF"
) -> None:
    if len(fills):
        outlines = [INK if each else rim for each in is_outlined]
        style: dict[str, Any] = {
            "facecolors": fills,
            "edgecolors": outlines,
            "linewidths": [0.7 if each else 0.3 for each in is_outlined],
        }
        where = {"units": "xy", "offsets": places, "offset_transform": axes.transData, "zorder": 2}
        axes.add_collection(EllipseCollection(2 * radii, 2 * radii, 0, **style, **where))


def _draw_dots(axes: Any, places: Any, radii: Any) -> None:
    """They mark the sets of paralogues."""
    _draw_discs(axes, places, np.minimum(0.3 * radii, 1.5), [INK] * len(places), [False] * len(places), INK)


def _draw_key(axes: Any, entries: Sequence[_LegendEntry], middle: float, y: float) -> None:
    """One centred row."""
    widths = [2 * radius + 8 * lettering.width_of(label) + 14 for label, radius, *_ in entries]
    x = middle - sum(widths) / 2
    for (label, radius, fill, is_outlined), room in zip(entries, widths, strict=True):
        _draw_discs(axes, [(x + radius, y)], np.array([radius]), [fill], [is_outlined], _RIM)
        if label == _PARALOGUES:
            _draw_dots(axes, [(x + radius, y)], np.array([radius]))
        axes.text(x + 2 * radius + 4, y + 3, label, fontsize=8)
        x += room
