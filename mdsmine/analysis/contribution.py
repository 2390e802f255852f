"""What one source of a combined network adds to a complex."""

from collections.abc import Iterable
from typing import NamedTuple

from mdsmine.model.complex import Complex
from mdsmine.model.evidence import listed_in
from mdsmine.model.network import Interaction, NetworkFacts


class Marked(NamedTuple):
    source: str
    pairs: set[tuple[str, str]]  # the interactions that it has
    members: set[str]  # those that no other source ties to the rest


def marked(each: Complex, within: Iterable[Interaction], network: NetworkFacts, source: str | None) -> Marked | None:
    """By default the source is the smallest of the complex's, which is usually the user's own, if it has several."""
    if source is None:
        sizes = {facts["name"]: facts.get("interactions", 0) for facts in network.get("sources", ())}
        if len(each.seen_in or ()) < 2:
            return None
        source = min(each.seen_in or (), key=lambda name: sizes.get(name, 0))
    pairs, elsewhere = set[tuple[str, str]](), set[str]()
    for first, second, _, evidence in within:
        sources = listed_in(evidence, "sources")
        if source in sources:
            pairs.add((first, second))
        if sources != {source}:
            elsewhere.update((first, second))
    return Marked(source, pairs, {member for pair in pairs for member in pair} - elsewhere)
