"""What the colours mean. The hues are Okabe and Ito's and ColorBrewer's, which colour-blind readers tell apart."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from mdsmine.model.complex import Complex, ids_of, listings_of
from mdsmine.model.overlay import LARGEST, Overlay

INK = "#1c2733"
OF_STATUS = {"known": "#0072B2", "extends": "#009E73", "part": "#56B4E9", "joins": "#CC79A7", "new": "#E69F00"}
OF_TIER = {"high": "#0072B2", "medium": "#56B4E9", "low": "#C4CBD2"}
OF_OUTCOME = {
    "kept": "#0072B2",
    "changed": "#009E73",
    "lost": "#D55E00",
    "gained": "#E69F00",
    "not_measured": "#C4CBD2",
}
# Lighter, so that a name can be read on them.
BLUE, ORANGE, GREEN, PINK, YELLOW, GREY = "#8FCDF2", "#F5C15C", "#74CFB4", "#E2A9C9", "#F4EC7A", "#CDD2D7"
_OF_KNOWN = (BLUE, ORANGE, GREEN, PINK, YELLOW)
# Most complexes of a large screen are new and uncertain. In this colour, they let the others stand out.
FAINT, FAINTLY_NEW = "#E3E0D8", "new, below the high tier"
STANDING_OUT = "#D55E00"
# For what one source of a combined network supplies. The shape of its mark tells it apart too.
MARKED = "#7B2D9B"
# Zero is yellow, and no value is grey.
_DIVERGING = ("#313695", "#4575B4", "#91BFDB", "#FFFFBF", "#FDAE61", "#D73027", "#A50026")
_SEQUENTIAL = ("#FFFFCC", "#A1DAB4", "#41B6C4", "#2C7FB8", "#253494")
UNMEASURED = "#C9C9C9"
# The share of the values that may lie beyond either end, so that a few outliers do not leave all others pale.
_BEYOND = 0.01


def is_faint(each: Complex) -> bool:
    return each.status == "new" and each.tier not in ("high", None)


class Key(NamedTuple):
    """One entry of a legend. A member that stands out has square corners and a red outline."""

    text: str
    fill: str
    stands_out: bool = False


def keys_of(each: Complex, shared: Collection[str]) -> dict[str, Key]:
    """Each member's colour, by its id, in the order of the legend. `shared` are those in other complexes too."""
    members = ids_of(each.members)
    if not each.known:
        kinds = Key("in this complex only", BLUE), Key("also in other complexes", ORANGE)
        return {member: kinds[member in shared] for member in sorted(members, key=shared.__contains__)}
    own = [Key(f"in {known['name']}", fill) for known, fill in zip(each.known, _OF_KNOWN, strict=False)]
    order = [*own, Key("in a further known complex", "#B8B09A"), Key("in several of these", GREY)]
    order.append(Key("in another entry for it", "#DCEEF9"))
    order.append(Key("newcomer", "#FFFFFF", stands_out=True))
    places = {}
    for member in members:
        listing = [at for at, known in enumerate(each.known) if member in known["listed"]]
        if listing:
            places[member] = min(listing[0], len(own)) if len(listing) == 1 else len(own) + 1
        else:
            places[member] = len(own) + (2 if listings_of(each, member) else 3)
    return {member: order[places[member]] for member in sorted(members, key=places.__getitem__)}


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
