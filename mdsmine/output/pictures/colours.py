"""What the colours mean. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from collections.abc import Collection
from typing import NamedTuple

from mdsmine.model.complex import Complex, ids_of, listings_of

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


def is_faint(each: Complex) -> bool:
    return each.status == "new" and each.tier not in ("high", None)


class Key(NamedTuple):
    """One entry of a legend. A member that stands out has square corners and a red outline."""

    text: str
    fill: str
    stands_out: bool = False


STANDING_OUT = "#D55E00"
# For what one source of a combined network supplies. The shape of its mark tells it apart too.
MARKED = "#7B2D9B"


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
