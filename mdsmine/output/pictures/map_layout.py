"""Where the complexes of a run go on its map.

Complexes that touch are gathered into islands, and the islands are packed in the same way. Complexes that touch no
other are set in rows below. The main ones get room for their names, so that no name covers anything.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsmine.model.complex import Complex, ids_of, title_of
from mdsmine.model.known import is_curated
from mdsmine.model.network import Weights
from mdsmine.model.overlay import Overlay
from mdsmine.output.pictures import lettering, packing
from mdsmine.output.pictures.packing import Disc

LINE_HEIGHT = 1.2  # in ems
_NAMED, _LETTERS_A_LINE, _LINES = 45, 20, 3
_FEWEST_MOVING = 10
_LINKS_EACH, _WEAKEST_LINK = 3, 0.15
_LARGEST_GROUP = 70
_GAP = 1.2
_Contacts = dict[int, dict[int, float]]


class Map(NamedTuple):
    places: NDArray[np.float64]  # y runs downwards
    radii: list[float]
    captions: dict[int, list[str]]  # the lines of the names that are shown, by the complex's place in the list
    font: float
    links: list[tuple[int, int, float]]
    bounds: tuple[float, float, float, float]  # left, top, right, bottom


def radius_of(size: int) -> float:
    """A disc's area follows the number of members."""
    return 2 * math.sqrt(size)


def lay_out(complexes: Sequence[Complex], weights: Weights, overlay: Overlay | None = None) -> Map:
    """`weights` has at least the interactions among all members."""
    radii = [radius_of(each.size) for each in complexes]
    # The lettering grows with the map, so that it is equally legible once the map is fitted to a page.
    font = max(2.4, math.sqrt(sum((radius + _GAP) ** 2 for radius in radii)) / 21)
    named = _main(complexes) if overlay is None else _moving(complexes, overlay)
    captions = {at: _caption(complexes[at]) for at in named}
    discs = [Disc(radius) for radius in radii]
    for at, lines in captions.items():
        width = font * max(map(lettering.width_of, lines))
        discs[at] = Disc(radii[at], width, font * (LINE_HEIGHT * len(lines) + 0.3))
    # Pairs are set in the rows below, where they do not crowd the islands.
    links = _links([ids_of(each.members) if each.size > 2 else () for each in complexes], weights)
    places, linked = np.zeros((len(discs), 2)), sorted(links)
    if linked:
        places[linked], _ = _islands([discs[at] for at in linked], _among(links, linked), _GAP)
    if alone := sorted(set(range(len(discs))) - links.keys(), key=lambda at: (at not in captions, -radii[at], at)):
        left, _, right, bottom = _bounds(places[linked], [discs[at] for at in linked])
        area = sum((max(2 * discs[at].radius, discs[at].caption_width) + 2 * _GAP) ** 2 for at in alone)
        rows = packing.in_rows([discs[at] for at in alone], max(right - left, math.sqrt(area)), 2 * _GAP)
        places[alone] = rows + np.array([(left + right) / 2, bottom + 2 * font])
    pairs = [(a, b, strength) for a in linked for b, strength in sorted(links[a].items()) if a < b]
    return Map(places.round(2), radii, captions, font, pairs, _bounds(places, discs))


def _caption(each: Complex) -> list[str]:
    """The first of ever shorter names that fits without being cut."""
    title = _short(title_of(each)).replace("Eukaryotic translation initiation factor ", "eIF")
    title = title.replace("Mitochondrial respiratory chain", "Respiratory")
    plain = _short(re.sub(r" \([^()]*\)|, [^+]*[^+ ]", "", title))
    first, *others = plain.split(" + ")
    names = [title, plain, *([f"{first} and others"] if others else []), each.name, each.name.partition("/")[0]]
    tries = [lettering.wrapped(name, _LETTERS_A_LINE, _LINES) for name in names]
    return next((lines for lines in tries if not any(line.endswith("…") for line in lines)), tries[0])


def _short(title: str) -> str:
    """On a map of complexes, the word itself can go from the end of a name."""
    return " + ".join(re.sub(r"(?i)(?<=\w{3}) (protein )?complex$", "", each) for each in title.split(" + "))


def _main(complexes: Sequence[Complex]) -> list[int]:
    """The complexes to name: large and confident ones, those with a curated name above all, and each name once."""

    def merit(at: int) -> float:
        each = complexes[at]
        is_named = each.known_as is not None and is_curated(each.known_as)
        interest = 1 + 0.6 * is_named + {"known": 0.5, "part": -0.6}.get(each.status or "", 0)
        is_dull = each.status is not None and not is_named and (each.paralogues or each.tier not in ("high", None))
        return math.sqrt(each.size) * (each.confidence or 0.5) * interest * (0.3 if is_dull else 1)

    return _each_name_once(complexes, sorted(range(len(complexes)), key=lambda at: -merit(at)))[:_NAMED]


def _moving(complexes: Sequence[Complex], overlay: Overlay) -> list[int]:
    """Those that move most: the significant ones, or the best few if there are next to none."""
    place = {each.rank: at for at, each in enumerate(complexes)}
    best = list(overlay.fdr)[: max(_FEWEST_MOVING, len(overlay.significant))]
    return _each_name_once(complexes, [place[rank] for rank in best])[:_NAMED] or _main(complexes)


def _each_name_once(complexes: Sequence[Complex], order: Iterable[int]) -> list[int]:
    chosen: dict[str, int] = {}
    for at in order:
        chosen.setdefault(complexes[at].known_as or complexes[at].name, at)
    return list(chosen.values())


def _links(members: Sequence[Collection[str]], weights: Weights) -> _Contacts:
    """Two complexes touch if they share members, or if many interactions run between them. Each keeps its best."""
    holding = defaultdict(set)
    for at, group in enumerate(members):
        for member in group:
            holding[member].add(at)
    strengths: dict[tuple[int, int], float] = defaultdict(float)
    for holders in holding.values():
        # A bait can be in thousands of the paper's sets, and then says nothing about any two of them.
        for a, b in combinations(sorted(holders), 2) if len(holders) < 30 else ():
            strengths[a, b] += 1 / math.sqrt(len(members[a]) * len(members[b]))
    for first, here in sorted(holding.items()):
        row = weights.get(first, {})
        for second in sorted(each for each in row if each > first and each in holding):
            there = holding[second]
            for a in here - there if len(here) * len(there) < 900 else ():
                for b in there - here:
                    strengths[min(a, b), max(a, b)] += row[second] / (len(members[a]) * len(members[b]))
    candidates = defaultdict(list)
    for (a, b), strength in strengths.items():
        if strength >= _WEAKEST_LINK:
            candidates[a].append((-round(strength, 6), b))
            candidates[b].append((-round(strength, 6), a))
    links: _Contacts = defaultdict(dict)
    for a in sorted(candidates):
        for strength, b in sorted(candidates[a])[:_LINKS_EACH]:
            links[a][b] = links[b][a] = -strength
    return dict(links)


def _among(links: _Contacts, group: Sequence[int]) -> _Contacts:
    """The links within `group`, numbered by the places in it."""
    place = {each: at for at, each in enumerate(group)}
    return {place[a]: {place[b]: w for b, w in links.get(a, {}).items() if b in place} for a in group}


def _islands(discs: Sequence[Disc], links: _Contacts, gap: float) -> tuple[NDArray[np.float64], float]:
    """Pack few discs as they are. Pack many group by group, and then the groups."""
    if len(discs) <= (12 if gap == _GAP else 2 * _LARGEST_GROUP):
        return packing.pack(discs, links, gap, is_wide=True)
    groups = _groups(len(discs), links)
    packed = [packing.pack([discs[at] for at in group], _among(links, group), gap) for group in groups]
    group_of = {at: number for number, group in enumerate(groups) for at in group}
    between: _Contacts = {number: defaultdict(float) for number in range(len(groups))}
    for a, row in links.items():
        for b, strength in row.items():
            if group_of[a] != group_of[b]:
                between[group_of[a]][group_of[b]] += strength
    centres, radius = _islands([Disc(radius) for _, radius in packed], between, 2 * _GAP)
    places = np.zeros((len(discs), 2))
    for group, (own, _), centre in zip(groups, packed, centres, strict=True):
        places[group] = own + centre
    return places, radius


def _groups(count: int, links: _Contacts) -> list[list[int]]:
    import networkx

    graph = networkx.empty_graph(count)
    graph.add_weighted_edges_from((a, b, weight) for a, row in links.items() for b, weight in row.items() if a < b)
    found = networkx.community.louvain_communities(graph, resolution=2, seed=1)
    groups = sorted(map(sorted, found), key=lambda group: (-len(group), group))
    if 2 * len(groups) > count > 2 * _LARGEST_GROUP or len(groups) == count:
        # So few are linked that grouping by links would hardly shorten the list.
        groups = [[at for group in groups for at in group]]
    return [group[start : start + _LARGEST_GROUP] for group in groups for start in range(0, len(group), _LARGEST_GROUP)]


def _bounds(places: NDArray[np.float64], discs: Sequence[Disc]) -> tuple[float, float, float, float]:
    if not discs:
        return 0, 0, 1, 1
    radii, widths, heights = np.array(discs).T
    across, (x, y) = np.maximum(radii, widths / 2), places.T
    return float(min(x - across)), float(min(y - radii)), float(max(x + across)), float(max(y + radii + heights))
