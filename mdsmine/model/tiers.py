"""Tiers of confidence, and what their counts in a shuffled copy of a network say."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mdsmine.errors import one_of

# The lowest confidence of each tier, best first. They are the same for every network.
TIERS = {"high": 0.45, "medium": 0.3, "low": 0.0}
MEANINGS = {
    "high": "looks like the complexes that curators list, and chance next to never gives one like it",
    "medium": "is worth a look, but is often a part of a complex, or has strangers in it",
    "low": "is a lead at best, since a shuffled network gives many like it",
}


class TierCounts(NamedTuple):
    complexes: dict[str, int]
    pairs: dict[str, int]  # those of them that have two members


def tier_of(confidence: float) -> str:
    return next(tier for tier, least in TIERS.items() if confidence >= least)


def as_text(confidence: float) -> str:
    """With two decimals, rounded down, so that a figure never lies beyond the limit of its tier."""
    return f"{math.floor(100 * confidence + 1e-6) / 100:.2f}"


def counts_of(confidences: Iterable[float]) -> dict[str, int]:
    tiers = list(map(tier_of, confidences))
    return {tier: tiers.count(tier) for tier in TIERS}


def as_good_as(tier: str) -> list[str]:
    """`tier` and the better ones."""
    bound = TIERS[one_of("tier", tier, TIERS)]
    return [each for each, least in TIERS.items() if least >= bound]


def without(counts: Mapping[str, int], pairs: Mapping[str, int] | None) -> dict[str, int]:
    """The counts of the larger complexes. A shuffle leaves a lone pair as it is, so pairs are told apart."""
    return {tier: counts[tier] - (pairs or {}).get(tier, 0) for tier in TIERS}


def is_like_chance(real: Mapping[str, int], decoys: Mapping[str, int]) -> bool:
    """Whether no tier has clearly more complexes in the network than in its shuffled copy.

    Clearly more is more than twice as many, with an allowance for what two shuffles differ by: a fiftieth of the
    list, and three more in the lower tiers, which chance fills easily.
    """
    total = sum(real.values())
    if total == real["high"] <= 2:  # A network that is just one or two tight complexes cannot be shuffled.
        return False
    return all(real[tier] <= 2 * decoys[tier] + total / 50 + 3 * (tier != "high") for tier in TIERS)
