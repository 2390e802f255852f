"""The kinds of evidence that a network can have, and the words for what a complex rests on."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from mdsmine.errors import one_of

# Each kind, and what a run that used it says.
KINDS = {
    "publications": "publications and methods",
    "counts": "counts of evidence",
    "channels": "STRING's scores and channels",
    "scores": "STRING's scores",
    "sources": "the agreement of its sources, and the evidence within each",
}
CHANNELS = ("experimental", "database", "textmining", "coexpression", "neighborhood", "fusion", "cooccurrence")
CHANNEL_COLUMNS = (*CHANNELS, *(f"{name}_transferred" for name in CHANNELS))
# The properties that an interaction of each kind can have beside its weight.
PROPERTIES_OF = {
    "publications": ("evidence", "worth", "systems", "publications"),
    "counts": ("evidence",),
    "channels": CHANNEL_COLUMNS,
    "sources": ("strength", "sources", "basis", "systems", "publications", *CHANNEL_COLUMNS),
}
# Best first.
BASES = {
    "replicated": "most members are tied to the rest by an interaction that was reported more than once",
    "experiment": "most members are tied to the rest by an experiment",
    "inferred": "half of its members or more are tied only by databases, text mining or prediction",
}


def kind_of(format: str, options: Mapping[str, Any], *, has_channels: bool) -> str | None:
    """The kind of evidence in a provider's file that was read with these options. Other formats do not say."""
    if format.startswith(("biogrid", "mitab")):
        return "publications"
    if not format.startswith("string") or options.get("unweighted"):
        return None
    # A channel that the user has left out of the score must not come back as evidence.
    wanted, unwanted = options.get("channels"), options.get("exclude_channels", ())
    is_left_out = _names_experiments(unwanted) or (wanted and not _names_experiments(wanted))
    return "channels" if has_channels and not is_left_out else "scores"


def _names_experiments(channels: Collection[str]) -> bool:
    return any(re.match(r"(?i)experiment|escore", channel) for channel in channels)


def public_part(evidence: Mapping[str, object]) -> dict[str, object]:
    """An interaction's evidence, sorted, without what is only for the miner and the list of new subunits."""
    return {name: value for name, value in sorted(evidence.items()) if name not in ("worth", "strength", "baits")}


def listed_in(evidence: Mapping[str, object], name: str) -> set[str]:
    """An interaction's `publications`, `systems`, `sources` or `baits`.

    A user may have put anything in place of the list.
    """
    value = evidence.get(name)
    return set(map(str, value)) if isinstance(value, list) else set()


def times_reported(evidence: Mapping[str, object]) -> float:
    """An interaction's count of evidence, or for STRING its experimental score."""
    value = evidence.get("evidence") or len(listed_in(evidence, "publications")) or evidence.get("experimental")
    return value if isinstance(value, int | float) else 0


def as_sound_as(basis: str) -> list[str]:
    """`basis` and the better ones."""
    order = list(BASES)
    return order[: order.index(one_of("basis", basis, BASES)) + 1]
