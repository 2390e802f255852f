"""A scale of colours for the user's numbers. Its hues are ColorBrewer's, which colour-blind readers can tell apart."""

from typing import NamedTuple

import numpy as np

from mdsmine.model.overlay import LARGEST, Overlay
from mdsmine.output.pictures.colours import INK

# Zero is yellow, and no value is grey.
_DIVERGING = ("#313695", "#4575B4", "#91BFDB", "#FFFFBF", "#FDAE61", "#D73027", "#A50026")
_SEQUENTIAL = ("#FFFFCC", "#A1DAB4", "#41B6C4", "#2C7FB8", "#253494")
UNMEASURED = "#C9C9C9"
# The share of the values that may lie beyond either end, so that a few outliers do not leave all others pale.
_BEYOND = 0.01


class Scale(NamedTuple):
    low: float
    high: float
    stops: tuple[str, ...]
    is_open: bool  # Some values lie beyond the ends.

    def colour(self, value: float | None) -> str:
        if value is None:
            return UNMEASURED
        place = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low) * (len(self.stops) - 1)
        step = min(int(place), len(self.stops) - 2)
        below, above = _channels(self.stops[step]), _channels(self.stops[step + 1])
        return "#" + bytes(round(a + (b - a) * (place - step)) for a, b in zip(below, above, strict=True)).hex()

    def ticks(self) -> list[str]:
        """The labels of its two ends and its middle."""
        low, middle, high = (f"{each:.3g}" for each in (self.low, (self.low + self.high) / 2, self.high))
        return [f"≤ {low}", middle, f"≥ {high}"] if self.is_open else [low, middle, high]


def scale_of(overlay: Overlay) -> Scale:
    """One for all pictures of a table, whichever complexes they show."""
    if overlay.is_list:
        return Scale(0, 1, _SEQUENTIAL, is_open=False)
    every = np.array(list(overlay.proteins.values()))
    finite = every[np.abs(every) < LARGEST]
    low, high = np.quantile(finite, [_BEYOND, 1 - _BEYOND], method="nearest") if len(finite) else (0, 0)
    stops: tuple[str, ...] = _SEQUENTIAL if every.max() > 0 else _SEQUENTIAL[::-1]
    if every.min() < 0 < every.max():
        high = max(-low, high) or np.abs(finite).max(initial=0) or 1
        low, stops = -high, _DIVERGING
    elif low == high:
        low, high = min(low, finite.min(initial=0)), max(high, finite.max(initial=0))
    low, high = float(low), float(high if high > low else low + 1)
    return Scale(low, high, stops, is_open=bool(every.min() < low or every.max() > high))


def ink_on(fill: str) -> str:
    red, green, blue = _channels(fill)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "#FFFFFF"


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour.removeprefix("#"))
