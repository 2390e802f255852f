"""Sum up the evidence within one complex: by which methods it was seen, in which publications and sources."""

from collections import Counter
from collections.abc import Iterable
from typing import NotRequired, TypedDict

from mdsmine.model.evidence import CHANNELS, listed_in
from mdsmine.model.network import Interaction


class Tally(TypedDict):
    name: str
    interactions: int


class Attestation(TypedDict):
    """Each list starts with what reports most interactions. STRING's channels count as methods."""

    methods: list[Tally]
    publications: list[Tally]
    sources: NotRequired[list[Tally]]  # in a combined network


def attestation(interactions: Iterable[Interaction]) -> Attestation:
    methods: Counter[str] = Counter()
    publications: Counter[str] = Counter()
    sources: Counter[str] = Counter()
    for each in interactions:
        evidence = each.evidence
        methods.update(name for name in CHANNELS if evidence.get(name) or evidence.get(f"{name}_transferred"))
        methods.update(listed_in(evidence, "systems"))
        publications.update(listed_in(evidence, "publications"))
        sources.update(listed_in(evidence, "sources"))
    attested = Attestation(methods=_most_first(methods), publications=_most_first(publications))
    if sources:
        attested["sources"] = _most_first(sources)
    return attested


def _most_first(counts: Counter[str]) -> list[Tally]:
    return [
        Tally(name=name, interactions=counts[name]) for name in sorted(counts, key=lambda each: (-counts[each], each))
    ]
