"""Draw one complex, for a paper."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from mdsmine.analysis.details import Details, Marked
from mdsmine.analysis.known_sets import Seen
from mdsmine.model.complex import inferred_in, roles_of, title_of
from mdsmine.model.known import STATUSES
from mdsmine.model.network import Interaction, weights_of
from mdsmine.model.overlay import Overlay
from mdsmine.output.pictures import canvas, colours, lettering
from mdsmine.output.pictures.colours import INK, UNMEASURED, Key, Scale, ink_on, scale_of
from mdsmine.output.pictures.complex_layout import FONT, HEIGHT, LARGEST_DRAWN, Layout, lay_out
from mdsmine_loaders.errors import some

_MARGIN, _ROW, _NARROWEST = 14.0, 14.0, 330.0
_RIGHT_COLUMN = 128
_MOST_FAINT_LINES, _NEIGHBOURS = 3000, 5
_EDGE = "#46525E"


def draw(shown: Details, kind: str, marked: Marked | None, overlay: Overlay | None) -> bytes:
    with canvas.styled():
        return canvas.saved(figure_of(shown, marked, overlay), kind)


def draw_known(seen: Seen, kind: str, overlay: Overlay | None) -> bytes:
    """A known complex, with the outsiders that are most tied to it."""
    known, near = seen.known, list(seen.neighbours)[:_NEIGHBOURS]
    keys = {each: Key("member", colours.BLUE) for each in known.proteins if each in seen.proteins}
    keys |= {each: Key("outsider", "#FFFFFF", stands_out=True) for each in near}
    inner = sum(first in known.proteins and second in known.proteins for first, second, *_ in seen.interactions)
    notes = [f"Subunits in the network: {known.present} of {known.size}. Interactions among them: {inner:,}."]
    if known.absent:
        notes += lettering.wrapped(f"Absent: {', '.join(sorted(known.absent))}", 70, 2)
    names = {each: seen.proteins[each].name for each in keys}
    with canvas.styled():
        return canvas.saved(
            _figure(_Subject(known.name, notes, names, keys, {}, seen.interactions), None, overlay), kind
        )


class _Subject(NamedTuple):
    title: str
    notes: list[str]
    names: Mapping[str, str]  # by id, as the next two are
    keys: dict[str, Key]
    roles: Mapping[str, str | None]
    interactions: Sequence[Interaction]
    inferred: Sequence[tuple[str, str]] = ()
    held: Mapping[str, Sequence[str]] = {}  # the members that are held by co-purification, with their baits


def figure_of(shown: Details, marked: Marked | None = None, overlay: Overlay | None = None) -> Figure:
    each, members = shown.complex, {member.protein.id: member for member in shown.members}
    facts = [f"Complex {each.rank}", f"{each.size} proteins", f"density {each.density:.2f}"]
    if each.tier:
        facts.append(f"{each.tier} confidence" + (" (from one paper)" if each.publications == 1 else ""))
    notes = [", ".join(facts), *([STATUSES[each.status].capitalize()] if each.status else [])]
    names = {key: member.protein.name for key, member in members.items()}
    keys = colours.keys_of(each, {key for key, member in members.items() if member.other_complexes})
    held = {key: member.shared_baits for key, member in members.items() if member.shared_baits}
    pairs = inferred_in(each).pairs()
    subject = _Subject(title_of(each), notes, names, keys, roles_of(each), shown.interactions, pairs, held)
    return _figure(subject, marked, overlay)


def _figure(subject: _Subject, marked: Marked | None, overlay: Overlay | None) -> Figure:
    heading, notes, names, keys, roles, interactions, inferred, held = subject
    ids = sorted(names)
    if len(ids) > LARGEST_DRAWN:
        notes, interactions = [*notes, "It is too large to draw its interactions, so its members are only listed."], []
    [layout] = lay_out([ids], names, weights_of(interactions), inferred)
    legend = list(dict.fromkeys(keys.values()))
    scale = None if overlay is None else scale_of(overlay)
    if overlay and scale:
        keys, legend = _by_value(keys, overlay, scale)
    half = np.c_[np.array(layout.widths) / 2, np.full(len(ids), HEIGHT / 2)]
    low, high = (layout.places - half).min(0), (layout.places + half).max(0)
    width = max(_NARROWEST, high[0] - low[0]) + 2 * _MARGIN

    title = lettering.wrapped(heading, int(width / 8), 4)
    top = _MARGIN + 15 * len(title) + 12 * len(notes) + 12
    has_attachments = "attachment" in roles.values()
    bar = top + high[1] - low[1] + 16
    bottom = bar + 4 + (canvas.BAR_HEIGHT if scale else 0)
    rows = max(sum(len(_legend_lines(key, width)) for key in legend), 2 + 2 * has_attachments)
    axes = canvas.new_axes(width, bottom + _ROW * (rows + bool(marked) + 2 * bool(held)) + _MARGIN / 2)
    for row, line in enumerate(title):
        axes.text(width / 2, _MARGIN + 15 * row, line, fontsize=11, weight="bold", ha="center", va="top")
    for row, line in enumerate(notes):
        axes.text(width / 2, _MARGIN + 15 * len(title) + 12 * row + 1, line, fontsize=8, ha="center", va="top")

    layout = layout._replace(places=layout.places + np.array([(width - high[0] - low[0]) / 2, top - low[1]]))
    _draw_lines(axes, layout)
    for member, (x, y), room in zip(ids, layout.places.tolist(), layout.widths, strict=True):
        _draw_box(axes, x, y, (room, HEIGHT), keys[member], roles.get(member), is_exact=scale is not None)
        style = "italic" if keys[member].fill == UNMEASURED else "normal"
        look = {"fontsize": FONT, "color": ink_on(keys[member].fill), "style": style}
        axes.text(x, y + 0.36 * FONT, lettering.label(names[member]), ha="center", zorder=4, **look)
    if overlay and scale:
        canvas.draw_colour_bar(axes, scale, overlay.title, (width - canvas.BAR_WIDTH) / 2, bar)
    _draw_legend(axes, legend, layout, (_legend_margin(width), bottom), width, has_attachments)
    if marked:
        _draw_marks(axes, marked, ids, layout)
        _explain_marks(axes, marked, _legend_margin(width), bottom + _ROW * rows)
    if held:
        _mark_held(axes, held, ids, layout, (_legend_margin(width), bottom + _ROW * (rows + bool(marked))))
    figure: Figure = axes.figure
    return figure


def _by_value(keys: Mapping[str, Key], overlay: Overlay, scale: Scale) -> tuple[dict[str, Key], list[Key]]:
    """Each member's colour, and the legend. Newcomers keep their outline."""
    coloured = {member: key._replace(fill=scale.colour(overlay.proteins.get(member))) for member, key in keys.items()}
    legend = [key for key in dict.fromkeys(keys.values()) if key.stands_out]
    if not overlay.proteins.keys() >= keys.keys():
        legend.append(Key("not measured", UNMEASURED))
    return coloured, legend


def _draw_marks(axes: Any, marked: Marked, ids: Sequence[str], layout: Layout) -> None:
    lines = [line for line in layout.lines if (ids[line.first], ids[line.second]) in marked.pairs]
    ends = [layout.places[[line.first, line.second]] for line in lines]
    # Where the source has most of a large complex, heavy lines would hide all else.
    opacity = float(np.clip(6 / max(1, len(lines)) ** 0.5, 0.2, 1))
    axes.add_collection(LineCollection(ends, linewidths=0.4 + opacity, colors=colours.MARKED, alpha=opacity, zorder=2))
    for member, (x, y), room in zip(ids, layout.places.tolist(), layout.widths, strict=True):
        if member in marked.members:
            _draw_star(axes, x + room / 2 - 1, y - HEIGHT / 2)


def _draw_star(axes: Any, x: float, y: float) -> None:
    axes.plot(x, y, "*", color=colours.MARKED, markersize=11, markeredgecolor="white", markeredgewidth=0.4, zorder=5)


def _explain_marks(axes: Any, marked: Marked, x: float, y: float) -> None:
    text = (
        f"seen in {lettering.label(marked.source)}"
        if marked.pairs
        else f"none seen in {lettering.label(marked.source)}"
    )
    axes.plot([x, x + 18], [y, y], color=colours.MARKED, linewidth=1.4)
    axes.text(x + 24, y + 2.8, text, fontsize=7.5)
    if marked.members:
        x += 44 + 7.5 * lettering.width_of(text)
        _draw_star(axes, x, y)
        axes.text(x + 9, y + 2.8, "a member by that source alone", fontsize=7.5)


def _mark_held(
    axes: Any, held: Mapping[str, Sequence[str]], ids: Sequence[str], layout: Layout, legend: tuple[float, float]
) -> None:
    """A diamond on each member that is held by co-purification, and two lines of the legend."""
    boxes = zip(ids, layout.places.tolist(), layout.widths, strict=True)
    corners = [(x - room / 2 + 2, y - HEIGHT / 2 + 1) for member, (x, y), room in boxes if member in held]
    x, y = legend
    look = {"color": INK, "markersize": 4.5, "markeredgecolor": "white", "markeredgewidth": 0.5, "zorder": 5}
    axes.plot(*zip(*corners, (x + 9, y), strict=True), "D", **look)
    baits = [lettering.label(bait) for bait, _ in Counter(chain.from_iterable(held.values())).most_common()]
    axes.text(x + 24, y + 2.8, "held by co-purification: it comes down with the others", fontsize=7.5)
    axes.text(x + 24, y + 12.8, lettering.wrapped(f"with the baits {some(baits, 4)}", 64, 1)[0], fontsize=7.5)


def _draw_lines(axes: Any, layout: Layout) -> None:
    faint = sorted((line for line in layout.lines if not line.is_main), key=lambda line: -line.weight)[
        :_MOST_FAINT_LINES
    ]
    main = [line for line in layout.lines if line.is_main]
    for lines, opacity in ((faint, _faintness(layout)), (main, 0.8)):
        ends = [layout.places[[line.first, line.second]] for line in lines]
        widths = [0.3 + (1.3 if line.is_main else 0.6) * line.weight for line in lines]
        shades = [(*to_rgb(_EDGE), opacity * (1 if line.is_main else 0.3 + 0.7 * line.weight**2)) for line in lines]
        axes.add_collection(LineCollection(ends, linewidths=widths, colors=shades, zorder=1))


def _faintness(layout: Layout) -> float:
    return min(0.3, 1.9 / max(1, len(layout.lines)) ** 0.5)


def _draw_box(
    axes: Any, x: float, y: float, size: tuple[float, float], key: Key, role: str | None, *, is_exact: bool = False
) -> None:
    """An attachment is paler, unless its colour `is_exact` and stands for a number."""
    (width, height), is_attachment = size, role == "attachment"
    fill = np.array(to_rgb(key.fill))
    box = FancyBboxPatch(
        (x - width / 2, y - height / 2),
        width,
        height,
        boxstyle=f"round,pad=0,rounding_size={0.5 if key.stands_out else height / 2}",
        facecolor=tuple(fill + (1 - fill) * 0.3 * (is_attachment and not is_exact)),
        edgecolor=colours.STANDING_OUT if key.stands_out else INK,
        linewidth=(0.8 if is_attachment else 1.2) + 0.4 * key.stands_out,
        linestyle=(0, (2.5, 1.8)) if is_attachment else "solid",
        zorder=3,
    )
    axes.add_artist(box)


def _legend_margin(width: float) -> float:
    return max(_MARGIN, width / 2 - 230)


def _legend_lines(key: Key, width: float) -> list[str]:
    """The entry's text, in up to three lines that fit the legend's left column."""
    room = (width - 2 * _legend_margin(width) - _RIGHT_COLUMN - 30) / 7.5
    tries = (lettering.wrapped(key.text, letters, 3) for letters in range(int(2 * room), 8, -1))
    return next(lines for lines in tries if max(map(lettering.width_of, lines)) <= room)


def _draw_legend(
    axes: Any, keys: Sequence[Key], layout: Layout, corner: tuple[float, float], width: float, has_attachments: bool
) -> None:
    left, y = corner
    right = width - left - _RIGHT_COLUMN

    def say(x: float, row: int, text: str) -> None:
        axes.text(x + 24, y + _ROW * row + 2.8, text, fontsize=7.5)

    rows = count()
    for key in keys:
        for place, (text, row) in enumerate(zip(_legend_lines(key, width), rows, strict=False)):
            if not place:
                _draw_box(axes, left + 9, y + _ROW * row, (18, 9), key, None)
            say(left, row, text)
    roles = ("core", "attachment") if has_attachments else ()
    for row, role in enumerate(roles):
        _draw_box(axes, right + 9, y + _ROW * row, (18, 9), Key(role, "#FFFFFF"), role)
        say(right, row, role)
    kinds = [("best-supported interaction", 1.5, 0.8), ("other interaction", 0.8, 0.3)]
    for row, (text, thickness, opacity) in enumerate(
        kinds[: 2 - all(line.is_main for line in layout.lines)] if layout.lines else [], len(roles)
    ):
        axes.plot([right, right + 18], [y + _ROW * row] * 2, color=_EDGE, linewidth=thickness, alpha=opacity)
        say(right, row, text)
