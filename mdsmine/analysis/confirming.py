"""How much of a complex, or of a protein's ties to it, a second network bears out."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from mdsmine.analysis.lookup import lookup_of, paired
from mdsmine.model.complex import Variant, ids_of
from mdsmine.model.network import Contents, Weights, weights_of
from mdsmine.model.result import Result

# Where every pair that was tested has a score, a weak one is no evidence.
_LEAST_SHARE_OF_WEIGHT = 0.5


class Witness:
    """A second network, asked about the interactions among some proteins of the first. `weights` are the first's."""

    def __init__(self, ours: Contents, other: Contents, proteins: Collection[str], weights: Weights) -> None:
        names = ours.facts["name"], other.facts["name"]
        same = paired(lookup_of(ours), lookup_of(other), names)
        self._there, self._ours = {each: same[each] for each in proteins if each in same}, weights
        self._theirs, self._baits = weights_of(other.interactions(set(self._there.values()))), other.baits()

    def share_of(self, pairs: Iterable[tuple[str, str]]) -> float | None:
        """The share of the testable pairs that the second network has. None if no pair is testable."""
        seen = [each for pair in pairs if (each := self.has_seen(*pair)) is not None]
        return round(sum(seen) / len(seen), 4) if seen else None

    def has_seen(self, a: str, b: str) -> bool | None:
        """Whether the second network has a pair.

        None if the pair is not testable: the network lacks one of the two, or it lists its baits and neither is one.
        """
        ends = self._there.get(a, ""), self._there.get(b, "")
        if not all(ends) or (self._baits is not None and self._baits.isdisjoint(ends)):
            return None
        return self._theirs.get(ends[0], {}).get(ends[1], -1) >= _LEAST_SHARE_OF_WEIGHT * self._ours[a][b]

    def of_complex(self, members: Sequence[str]) -> tuple[float | None, int]:
        """The `share_of` a complex's interactions, and their number. The share is None if most members are absent."""
        inside = set(members)
        pairs = [(a, b) for a in members for b in inside.intersection(self._ours.get(a, ())) if a < b]
        if 2 * len(self._there.keys() & inside) < len(members):
            return None, 0
        return self.share_of(pairs), sum(bool(self.has_seen(*pair)) for pair in pairs)


def place_of(confirmed: float | None) -> tuple[bool, bool, float]:
    """The key that sorts confirmed complexes first, untestable ones next, and unconfirmed ones last."""
    return confirmed == 0, confirmed is None, -(confirmed or 0)


def confirmed_in(result: Result, other: Contents, limit: int | None) -> Result:
    """The result's complexes, each with the share that `other` confirms, best first. Variants follow their complex."""
    proteins = ids_of(set().union(*(each.members for each in result.complexes)))
    witness = Witness(result.network, other, proteins, weights_of(result.network.interactions(proteins)))

    judged = {each.members: witness.of_complex(ids_of(each.members)) for each in result.complexes}
    listed = [replace(each, confirmed=judged[each.members][0]) for each in result.complexes]
    # Of two that are borne out wholly, that with more interactions to show for it is the surer.
    heads = [each for each in listed if not isinstance(each, Variant)]
    heads.sort(key=lambda each: (place_of(each.confirmed), -judged[each.members][1]))
    places = {each.rank: at for at, each in enumerate(heads[:limit])}
    return replace(
        result, complexes=sorted((each for each in listed if each.rank in places), key=lambda each: places[each.rank])
    )
