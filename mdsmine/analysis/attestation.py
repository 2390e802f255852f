"""Sum up the evidence within one complex: by which methods it was seen, and in which publications."""

from collections import Counter
from collections.abc import Iterable
from typing import TypedDict

from mdsmine.model.network import Interaction

_CHANNELS = ("experimental", "database", "textmining", "coexpression", "neighborhood", "fusion", "cooccurrence")


class Tally(TypedDict):
    name: str
    interactions: int


class Attestation(TypedDict):
    """Each list starts with what reports most interactions. STRING's channels count as methods."""

    methods: list[Tally]
    publications: list[Tally]


def attestation(interactions: Iterable[Interaction]) -> Attestation:
    methods: Counter[str] = Counter()
    publications: Counter[str] = Counter()
    for each in interactions:
        evidence = each.evidence
        methods.update(name for name in _CHANNELS if evidence.get(name) or evidence.get(f"{name}_transferred"))
        methods.update(_texts(evidence.get("systems")))
        publications.update(_texts(evidence.get("publications")))
    return Attestation(methods=_most_first(methods), publications=_most_first(publications))


def _texts(value: object) -> set[str]:
    """A user may have put anything in place of the list."""
    return set(map(str, value)) if isinstance(value, list) else set()


def _most_first(counts: Counter[str]) -> list[Tally]:
    return [
        Tally(name=name, interactions=counts[name]) for name in sorted(counts, key=lambda each: (-counts[each], each))
    ]
