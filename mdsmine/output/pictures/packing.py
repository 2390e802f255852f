"""Pack discs tightly, each as near as it can get to the discs that it is linked with."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsmine.model.arrays import Floats

_MOST_SPOTS = 9000


class Disc(NamedTuple):
    radius: float
    # A caption hangs below the disc, and needs this much room too.
    caption_width: float = 0
    caption_height: float = 0

    @property
    def reach(self) -> float:
        """The radius of a circle around both, whose centre lies half the caption's height below that of the disc."""
        return math.hypot(self.caption_width / 2, self.radius + self.caption_height / 2)


def _spiral(count: int, radius: float) -> NDArray[np.complex128]:
    """Evenly spread spots, the central ones first."""
    steps = np.arange(count)
    return np.asarray(radius * np.sqrt(steps / count) * np.exp(2.39996j * steps))


def pack(
    discs: Sequence[Disc], links: Mapping[int, Mapping[int, float]], gap: float, *, is_wide: bool = False
) -> tuple[Floats, float]:
    """Each disc's centre, and the radius of a circle around the origin that holds them all. y runs downwards.

    Discs are placed one at a time, on the best free one of many spots. Each spot knows its distance from all that
    has been placed, so telling whether it is free takes no search. With `is_wide` the whole comes out wider than
    tall, as a page or a screen is.
    """
    reaches = np.array([disc.reach for disc in discs])
    extent = 1.6 * math.sqrt(((reaches + gap) ** 2).sum()) + reaches.max()
    spots = _spiral(min(_MOST_SPOTS, 300 + 70 * len(discs)), extent)
    clearance, central = np.full(len(spots), np.inf), np.hypot(spots.real, spots.imag * (1.3 if is_wide else 1))
    centres, is_placed, pull = np.zeros(len(discs), np.complex128), np.zeros(len(discs), np.bool_), np.zeros(len(discs))
    for _ in discs:
        # Large discs go first, since small ones fit in between later. Links let a smaller one go ahead.
        at = int(np.where(is_placed, -1, reaches * (1 + np.minimum(pull, 1))).argmax())
        disc, free = discs[at], np.flatnonzero(clearance >= reaches[at] + gap)
        near = [(other, weight) for other, weight in links.get(at, {}).items() if is_placed[other]]
        if len(free):
            total = sum(weight for _, weight in near)
            cost = 0.6 * central[free] + sum(
                weight / total * np.abs(spots[free] - centres[other]) for other, weight in near
            )
            spot = spots[free[np.argmin(cost)]]
        else:
            spot = complex((np.abs(centres) + 2 * reaches)[is_placed].max() + reaches[at] + gap)
        centres[at], is_placed[at] = spot - 0.5j * disc.caption_height, True
        clearance = np.minimum(clearance, _distances(spots - centres[at], disc))
        for other, weight in links.get(at, {}).items():
            pull[other] += weight
    return _centred(centres, discs)


def _distances(offsets: NDArray[np.complex128], disc: Disc) -> Floats:
    """From some spots to the edge of a disc and its caption."""
    distances = np.abs(offsets) - disc.radius
    if disc.caption_height:
        across = np.abs(offsets.real) - disc.caption_width / 2
        down = np.abs(offsets.imag - disc.radius - disc.caption_height / 2) - disc.caption_height / 2
        distances = np.minimum(distances, np.hypot(np.maximum(across, 0), np.maximum(down, 0)))
    return np.asarray(distances)


def _centred(centres: NDArray[np.complex128], discs: Sequence[Disc]) -> tuple[Floats, float]:
    points, radii = centres.tolist(), [disc.radius for disc in discs]
    for centre, (radius, width, height) in zip(centres.tolist(), discs, strict=True):
        if height:
            points += [centre + complex(x * width / 2, radius + y * height) for x in (-1, 1) for y in (0, 1)]
            radii += [0, 0, 0, 0]
    outline, margins = np.array(points), np.array(radii)
    middle = outline.mean()
    for step in range(2, 25):  # Stepping towards the farthest point closes in on the smallest enclosing circle.
        middle += (outline[(np.abs(outline - middle) + margins).argmax()] - middle) / (step + 3)
    moved = centres - middle
    return np.c_[moved.real, moved.imag], float((np.abs(outline - middle) + margins).max())


def in_rows(discs: Sequence[Disc], width: float, gap: float) -> Floats:
    """The centres of discs that are set like words, in centred rows from y = 0 downwards."""
    places, start, x, y = np.zeros((len(discs), 2)), 0, 0.0, 0.0
    for at, disc in enumerate(discs):
        room = max(2 * disc.radius, disc.caption_width) + gap
        places[at, 0], x = x + room / 2, x + room
        if x > width or at == len(discs) - 1:
            row = discs[start : at + 1]
            top = max(each.radius for each in row)
            places[start : at + 1] += (-x / 2, y + top)
            y += top + max(each.radius + each.caption_height for each in row) + gap
            start, x = at + 1, 0.0
    return places
