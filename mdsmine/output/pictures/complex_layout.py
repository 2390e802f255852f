"""Where the members of a complex go. Each is a box that holds its name, and no two boxes overlap.

Members lie close together if they support each other and have the same partners, so modules come apart by
themselves. Known complexes play no part in this. Lengths are in points. Complexes of one size are laid out together,
as one stack of matrices, which makes a thousand of them take about as long as a few dozen.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsmine.model.arrays import Floats
from mdsmine.model.network import Interaction, Weights, weights_of
from mdsmine.output.pictures import lettering

FONT, HEIGHT = 9.0, 16.0
_PADDING, _GAP = 9.0, 7.0
_CELLS_A_STACK = 1_000_000
_INFERRED_WEIGHT = 0.8
# A larger complex gets a plain grid of names. Its lines would be a blur, and take long to place.
LARGEST_DRAWN = 250


class Edge(NamedTuple):
    first: int  # places among the members
    second: int
    weight: float
    is_main: bool  # Without the other lines, one would still see how the complex holds together.


class Layout(NamedTuple):
    places: Floats  # x and y of each box's centre
    widths: list[float]
    lines: list[Edge]

    @property
    def is_plain(self) -> bool:
        return len(self.widths) > LARGEST_DRAWN


def lay_out(
    complexes: Sequence[Sequence[str]],
    names: Mapping[str, str],
    weights: Weights,
    inferred: Collection[tuple[str, str]] = (),
) -> list[Layout]:
    """Each complex is given as its members' ids. `inferred` pairs draw their proteins together, but get no line."""
    pulls = weights_of(Interaction(*pair, _INFERRED_WEIGHT, {}) for pair in inferred)
    width = {
        member: FONT * lettering.width_of(lettering.label(names[member])) + _PADDING
        for member in set[str]().union(*complexes)
    }
    by_size, layouts = defaultdict(list), dict[int, Layout]()
    for at, members in enumerate(complexes):
        if len(members) > LARGEST_DRAWN:
            layouts[at] = _grid([names[member] for member in members], [width[member] for member in members])
        else:
            by_size[len(members)].append(at)
    for size, group in by_size.items():
        step = max(1, _CELLS_A_STACK // max(1, size) ** 2)
        for stack in (group[start : start + step] for start in range(0, len(group), step)):
            matrices = np.array([_matrix(complexes[at], weights) for at in stack])
            unseen = np.array([_matrix(complexes[at], pulls) for at in stack]) if pulls else matrices
            widths = np.array([[width[member] for member in complexes[at]] for at in stack])
            layouts.update(zip(stack, _lay_out_stack(matrices, unseen, widths), strict=True))
    return [layouts[at] for at in range(len(complexes))]


def _grid(names: Sequence[str], widths: list[float]) -> Layout:
    """Row by row in the order of the alphabet, and about as wide as it is high."""
    step = np.array([max(widths) + _GAP / 2, HEIGHT + _GAP / 2])
    rows, columns = np.divmod(
        np.argsort(np.argsort(names, kind="stable")), round((len(names) * step[1] / step[0]) ** 0.5) or 1
    )
    places = np.c_[columns, rows] * step
    return Layout((places - places.mean(axis=0)).round(1), widths, [])


def _matrix(members: Sequence[str], weights: Weights) -> list[list[float]]:
    """-1 stands for no interaction, since a weight can be 0."""
    return [[row.get(other, -1.0) for other in members] for row in (weights.get(member, {}) for member in members)]


def _lay_out_stack(matrices: Floats, unseen: Floats, widths: Floats) -> list[Layout]:
    if matrices.ndim < 3 or matrices.shape[1] < 2:  # The user has deleted its other members.
        return [Layout(np.zeros((len(each), 2)), each.tolist(), []) for each in widths]
    support = _support(np.maximum(matrices, unseen).clip(0))
    places = _apart(_placed(_distances(support)), widths)
    is_main = _main_lines(np.where(matrices >= 0, support, -1), places)
    layouts = []
    for matrix, main, own, boxes in zip(matrices, is_main, places.round(1), widths.round(1).tolist(), strict=True):
        a, b = np.nonzero(np.triu(matrix >= 0, 1))
        columns = (column.tolist() for column in (a, b, matrix[a, b], main[a, b]))
        layouts.append(Layout(own, boxes, list(map(Edge, *columns))))
    return layouts


def _cosines(weights: Floats) -> Floats:
    """Between the members' rows, in which each counts as its own strongest partner."""
    rows = weights + np.eye(weights.shape[1]) * np.maximum(weights.max(axis=2, keepdims=True), 1e-9)
    rows /= np.linalg.norm(rows, axis=2, keepdims=True)
    return np.asarray(np.clip(rows @ rows.swapaxes(1, 2), 0, 1))


def _support(weights: Floats) -> Floats:
    """As the miner defines it, but within the complex, and as a share of the highest."""
    support = weights**1.5 * _cosines(weights) ** 1.25
    return np.asarray(support / np.maximum(support.max(axis=(1, 2), keepdims=True), 1e-12))


def _distances(support: Floats) -> Floats:
    size = support.shape[1]
    # Squaring lets the strong interactions decide, where nearly every pair has some.
    unlike = 0.25 * (1 - support) + 0.75 * np.sqrt(1 - _cosines(support**2))
    # A loosely tied member is unlike all others, and would stretch the picture. It is brought most of the way in.
    nearest = np.sort(unlike + np.eye(size), axis=2)[..., : max(1, size // 5)].mean(axis=2)
    excess = np.maximum(nearest - np.median(nearest, axis=1, keepdims=True), 0)
    unlike = np.maximum(unlike - 0.7 * np.maximum(excess[:, :, None], excess[:, None]), 0)
    return np.asarray((34 + np.sqrt(size) * (13 + 58 * unlike)) * (1 - np.eye(size)))


def _lengths(places: Floats) -> Floats:
    x, y = places[..., 0], places[..., 1]
    return np.asarray(np.hypot(x[:, :, None] - x[:, None], y[:, :, None] - y[:, None]))


def _placed(distances: Floats) -> Floats:
    """Classical scaling, improved by stress majorisation, and turned so that the long side lies flat."""
    size = distances.shape[1]
    squares = distances**2
    centred = (
        squares - squares.mean(1, keepdims=True) - squares.mean(2, keepdims=True) + squares.mean((1, 2), keepdims=True)
    )
    # Members that are all alike have no natural order, so they start from a spiral.
    turn = np.arange(size) * 2.39996
    spiral = np.c_[np.cos(turn), np.sin(turn)] * np.sqrt((np.arange(size) + 0.5) / size)[:, None]
    places = np.broadcast_to(spiral, (len(distances), size, 2))
    for _ in range(12):  # This finds the two leading eigenvectors, and leaves the spiral as it is where they tie.
        places = np.linalg.qr(-centred @ places).Q
    places = (places * np.sqrt(size) + 0.05 * spiral) * distances.mean((1, 2), keepdims=True) / 2
    for _ in range(40):
        pull = distances / np.maximum(_lengths(places), 1e-6)
        places = (pull.sum(2, keepdims=True) * places - pull @ places) / size
    x, y = places[..., 0], places[..., 1]
    angle = np.arctan2(2 * (x * y).sum(1).round(3), (x * x - y * y).sum(1).round(3))[:, None] / 2
    return np.stack([x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)], axis=2)


def _apart(places: Floats, widths: Floats) -> Floats:
    """Push overlapping boxes away from each other. If any still overlap after that, the whole picture is stretched."""
    size = places.shape[1]
    across = (widths[:, :, None] + widths[:, None]) / 2 + _GAP
    # This parts two members that lie on the very same spot.
    places = places + np.c_[np.cos(np.arange(size)), np.sin(np.arange(size))] * 0.01

    def shortfall(of: Floats, room: Floats) -> tuple[Floats, Floats]:
        offsets = of[:, :, None] - of[:, None]
        gaps = np.maximum(np.abs(offsets), 1e-9)
        factors = np.minimum(room / gaps[..., 0], (HEIGHT + _GAP) / gaps[..., 1])
        return offsets, np.maximum(factors - 1, 0) * (1 - np.eye(size))

    crowded = np.arange(len(places))
    for _ in range(120):
        offsets, lacking = shortfall(places[crowded], across[crowded])
        still = lacking.max(axis=(1, 2)) > 0.02
        crowded = crowded[still]
        if not len(crowded):
            break
        places[crowded] += 0.45 * (offsets[still] * lacking[still][..., None]).sum(2)
    return np.asarray(places * (1 + shortfall(places, across)[1].max(axis=(1, 2), keepdims=True)))


def _main_lines(support: Floats, places: Floats) -> NDArray[np.bool_]:
    """Each member's two best-supported interactions, and the best ones that connect the rest. Short lines win ties."""
    count, size, _ = support.shape
    lengths = _lengths(places)
    merit = np.where(support >= 0, support + 1 - 0.15 * lengths / lengths.max(axis=(1, 2), keepdims=True), 0)
    is_main = np.zeros(support.shape, np.bool_)
    np.put_along_axis(is_main, np.argsort(-merit, axis=2, kind="stable")[..., : 2 if size > 5 else size], True, axis=2)
    # Prim's spanning tree, for all complexes of the stack at once.
    stack, is_reached = np.arange(count), np.eye(1, size, dtype=np.bool_).repeat(count, 0)
    best, source = merit[:, 0].copy(), np.zeros((count, size), np.int64)
    for _ in range(size - 1):
        reached = np.where(is_reached, -1, best).argmax(1)
        is_main[stack, reached, source[stack, reached]] = is_reached[stack, reached] = True
        source = np.where(merit[stack, reached] > best, reached[:, None], source)
        best = np.maximum(best, merit[stack, reached])
    return is_main | is_main.swapaxes(1, 2)
