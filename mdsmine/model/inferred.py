"""The pairs within a complex that are inferred from shared purifications. They are no interactions."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from mdsmine.model.network import Interaction


class Inferred(NamedTuple):
    members: Sequence[str] = ()  # the ids of those that are in any such pair
    places: Sequence[Sequence[int]] = ()  # of each pair's two proteins among the members
    baits: Sequence[str] = ()  # the id of the bait of each purification that holds two or more of the members
    seen_in: Sequence[Sequence[int]] = ()  # for each member, the places of its purifications among those

    @staticmethod
    def of(
        pairs: Sequence[tuple[str, str]], seen_in: Mapping[str, Sequence[int]], bait_of: Callable[[int], str]
    ) -> "Inferred":
        """`seen_in` has the numbers of each member's purifications."""
        counts = Counter(chain.from_iterable(seen_in.values()))
        shared = {number: at for at, number in enumerate(sorted(each for each in counts if counts[each] > 1))}
        place = {member: at for at, member in enumerate(sorted(seen_in))}
        return Inferred(
            list(place),
            [(place[a], place[b]) for a, b in pairs],
            list(map(bait_of, shared)),
            [[shared[number] for number in seen_in[member] if number in shared] for member in place],
        )

    @staticmethod
    def from_text(text: str | None) -> "Inferred":
        return Inferred(*json.loads(text or "[]"))

    def as_text(self) -> str:
        """As a complex holds it. It is parsed only when that complex is shown."""
        return json.dumps(self, separators=(",", ":"))

    def pairs(self) -> list[tuple[str, str]]:
        return [(self.members[a], self.members[b]) for a, b in self.places]

    def shared_baits(self) -> list[list[str]]:
        """For each pair, the ids of the baits that pulled both down, or that are one and pulled down the other."""
        seen_in = list(map(set, self.seen_in))
        return [sorted({self.baits[at] for at in seen_in[a] & seen_in[b]}) for a, b in self.places]

    def held(self, interactions: Iterable[Interaction]) -> dict[str, list[str]]:
        """The members that have more inferred pairs in the complex than `interactions`, each with its baits.

        The bait that it shares with most members comes first.
        """
        inferred = Counter(chain.from_iterable(self.pairs()))
        observed = Counter(end for each in interactions for end in each[:2])
        holders = Counter(chain.from_iterable(self.seen_in))
        held = {}
        for member, seen_in in zip(self.members, self.seen_in, strict=True):
            if inferred[member] > observed[member]:
                baits = (self.baits[at] for at in sorted(seen_in, key=lambda at: (-holders[at], self.baits[at])))
                held[member] = list(dict.fromkeys(baits))
        return held
