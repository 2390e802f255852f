"""How much of a complex, or of a protein's ties to it, a second network bears out, or the literature has reported."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import product

from mdsmine.analysis.literature import Literature
from mdsmine.analysis.lookup import lookup_of
from mdsmine.analysis.shared_proteins import shared_between
from mdsmine.model.complex import Variant, ids_of
from mdsmine.model.network import Contents, Weights, weights_of
from mdsmine.model.result import Result
from mdsmine.progress import log

# Where every pair that was tested has a score, a weak one is no evidence.
_LEAST_SHARE_OF_WEIGHT = 0.5
_NEXT_TO_NONE = 0.1


class Witness:
    """A second network, asked about the interactions among some proteins of the first. `weights` are the first's."""

    def __init__(self, ours: Contents, other: Contents, proteins: Collection[str], weights: Weights) -> None:
        shared = shared_between(lookup_of(ours), lookup_of(other), (ours.facts["name"], other.facts["name"]))
        self._there, self._ours = {each: shared.in_second(each) for each in proteins if each in shared.first}, weights
        self._theirs, self._baits = weights_of(other.interactions(set().union(*self._there.values()))), other.baits()
        if len(self._there) < _NEXT_TO_NONE * len(proteins):
            log.warning(
                '"%s" has only %s of the %s proteins in these complexes, so it can confirm next to none of them.',
                other.facts["name"],
                f"{len(self._there):,}",
                f"{len(proteins):,}",
            )

    def share_of(self, pairs: Iterable[tuple[str, str]]) -> float | None:
        """The share of the testable pairs that the second network has. None if no pair is testable."""
        seen = [each for pair in pairs if (each := self.has_seen(*pair)) is not None]
        return round(sum(seen) / len(seen), 4) if seen else None

    def has_seen(self, a: str, b: str) -> bool | None:
        """Whether the second network has a pair.

        None if the pair is not testable: the network lacks one of the two, or it lists its baits and neither is one.
        """
        weights = [
            self._theirs.get(one, {}).get(other, -1)
            for one, other in product(self._there.get(a, ()), self._there.get(b, ()))
            if one != other and (self._baits is None or one in self._baits or other in self._baits)
        ]
        return max(weights) >= _LEAST_SHARE_OF_WEIGHT * self._ours[a][b] if weights else None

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


def judged_by(result: Result, confirm_in: Contents | None, reported_in: Contents | None, limit: int | None) -> Result:
    """The result's complexes with their `confirmed` and `reported`, in that order. Variants follow their complex."""
    listed, proteins = result.complexes, ids_of(set().union(*(each.members for each in result.complexes)))
    recurring = dict.fromkeys((each.members for each in listed), 0)
    if confirm_in is not None:
        witness = Witness(result.network, confirm_in, proteins, weights_of(result.network.interactions(proteins)))
        judged = {each.members: witness.of_complex(ids_of(each.members)) for each in listed}
        listed = [replace(each, confirmed=judged[each.members][0]) for each in listed]
        recurring = {members: count for members, (_, count) in judged.items()}
    if reported_in is not None:
        groups = [ids_of(each.members) for each in listed]
        literature = Literature(lookup_of(result.network), result.run["network"], reported_in, groups)
        listed = [replace(each, reported=literature.of_complex(ids_of(each.members))) for each in listed]
    # Of two that are borne out wholly, that with more interactions to show for it is the surer.
    heads = [each for each in listed if not isinstance(each, Variant)]
    heads.sort(key=lambda each: (each.reported or 0, place_of(each.confirmed), -recurring[each.members]))
    places = {each.rank: at for at, each in enumerate(heads[:limit])}
    return replace(
        result, complexes=sorted((each for each in listed if each.rank in places), key=lambda each: places[each.rank])
    )
