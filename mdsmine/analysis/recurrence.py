"""Weigh the complexes of one network by the interactions of another. docs/comparing.md gives the rules in words."""

import statistics
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from mdsmine.analysis.lookup import Lookup
from mdsmine.model.complex import ids_of
from mdsmine.model.network import Weights
from mdsmine.model.result import Result

# A complex is lost, or a member has moved, only if noise would do as much with at most this chance.
_CHANCE_OF_COMPLEX, _CHANCE_OF_MEMBER = 0.05, 0.002
# A protein's own rate of recurring interactions is drawn to the network's, as if it had this many more at that rate.
_PRIOR_INTERACTIONS = 2
# No interaction is taken for certain to recur.
_HIGHEST_RATE = 0.9


class Side:
    """One network and its complexes. Its proteins go by their ids in the first network, where that has them."""

    def __init__(self, result: Result, lookup: Lookup, weights: Weights, rename: Mapping[str, str]) -> None:
        self.result = result
        self.proteins = {rename[each]: protein for each, protein in {**lookup.proteins, **result.proteins}.items()}
        self.members = {each.rank: frozenset(rename[one] for one in ids_of(each.members)) for each in result.complexes}
        if any(old != new for old, new in rename.items()):
            weights = {
                rename[a]: dict(zip(map(rename.__getitem__, row), row.values(), strict=True))
                for a, row in weights.items()
            }
        self.weights: Weights = defaultdict(dict, weights)
        # Where every pair has a score, a weak one is no evidence.
        inner = [
            self.weights[a][b] for group in self.members.values() for a in group for b in self.weights[a].keys() & group
        ]
        least = statistics.median(inner) / 2 if inner else 0
        # The garbage collector would walk through sets of partners again and again, but it skips dicts of numbers.
        strong = {a: {b: weight for b, weight in row.items() if weight >= least} for a, row in self.weights.items()}
        self.partners: Weights = defaultdict(dict, strong)
        self.ends = sum(map(len, self.partners.values()))

    def has_the_weights_of(self, other: "Side") -> bool:
        return all(self.weights[each] == other.weights[each] for each in self.proteins.keys() | other.proteins.keys())

    def pairs_within(self, group: Collection[str]) -> list[tuple[str, str]]:
        return [(a, b) for a in sorted(group) for b in sorted(self.partners[a].keys() & group) if a < b]


class Verdict(NamedTuple):
    outcome: str  # kept, lost or not_measured
    left: frozenset[str] = frozenset()  # the members that the other network clearly does not tie to the rest
    expected: float | None = None
    found: int | None = None


class Judge:
    """Weighs the complexes of one network by the interactions of another."""

    def __init__(self, home: Side, away: Side) -> None:
        self._home, self._away = home, away
        shared = [each for each in home.proteins if each in away.proteins]
        unshared = {each for each in home.proteins if each not in away.proteins}
        # For each protein that both have, how many of its interactions could have recurred, and how many did.
        self._could = {a: len(home.partners[a]) - len(home.partners[a].keys() & unshared) for a in shared}
        self._did = {a: len(home.partners[a].keys() & away.partners[a].keys()) for a in self._could}
        self._rate = sum(self._did.values()) / max(1, sum(self._could.values()))
        # In noisy data, the interactions within complexes recur several times as often as the others do.
        pairs = [each for group in home.members.values() for each in self._chances(group, 1).items()]
        recurring = sum(b in away.partners[a] for (a, b), _ in pairs)
        self._lift = max(1, recurring / max(1, sum(chance for _, chance in pairs)))
        # In such data, the interactions of one bait also come and go together, so more evidence is asked for.
        self._strictness = min(2, self._lift)
        self._yield = self._usual_yield(home.members.values())

    def _measured(self, members: frozenset[str]) -> frozenset[str]:
        return frozenset(member for member in members if member in self._could)

    def _usual_yield(self, complexes: Iterable[frozenset[str]]) -> float:
        """In a complex that the other network shows at all, its interactions there for each one here."""
        ratios = []
        for measured in map(self._measured, complexes):
            here, there = (len(side.pairs_within(measured)) for side in (self._home, self._away))
            if here and there >= 2:
                ratios.append(there / here)
        return statistics.median(ratios) if ratios else self._rate

    def _chances(self, members: frozenset[str], lift: float) -> dict[tuple[str, str], float]:
        """For each interaction within a complex, the chance that the other network would have it too.

        That goes by the share of each protein's interactions outside the complex that recur. The share is low for a
        protein that was hardly measured there, such as a bait that was not used again.
        """
        rates, measured = {}, self._measured(members)
        for member in measured:
            inside = self._home.partners[member].keys() & measured
            could, did = (
                self._could[member] - len(inside),
                self._did[member] - len(inside & self._away.partners[member].keys()),
            )
            # The network's rate stands in for missing data, but only what was seen of this protein is lifted.
            recurring = lift * did + _PRIOR_INTERACTIONS * self._rate
            rates[member] = min(_HIGHEST_RATE, recurring / (could + _PRIOR_INTERACTIONS))
        return {(a, b): min(rates[a], rates[b]) for a, b in self._home.pairs_within(rates.keys())}

    def verdict(self, members: frozenset[str]) -> Verdict:
        measured = self._measured(members)
        if len(measured) < 2 or 2 * len(measured) < len(members):
            return Verdict("not_measured")
        chances, there = self._chances(members, self._lift), self._away.pairs_within(measured)
        expected, found = self._yield * len(chances), len(there)
        beyond_chance = found - self._by_chance(measured)
        if found >= min(2, len(measured) - 1) and beyond_chance >= max(expected / 3, found / 2):
            return Verdict("kept", self._left(measured, chances, there), round(expected, 1), found)
        # Too few are a loss only if these very proteins were measured well enough, which their chances tell.
        each_chance = list(chances.values())
        is_lost = found < sum(each_chance) / 3 and _at_most(found, each_chance) <= _CHANCE_OF_COMPLEX**self._strictness
        return Verdict("lost" if is_lost else "not_measured", frozenset(), round(expected, 1), found)

    def _by_chance(self, group: Collection[str]) -> float:
        """The interactions that these proteins would have with each other in a shuffled copy of the other network."""
        degrees, ends = [len(self._away.partners[each]) for each in sorted(group)], max(1, self._away.ends)
        # In a network of a few dozen proteins every complex is a large part of the whole.
        return sum(min(1, a * b / max(ends, 1000)) for a, b in combinations(degrees, 2))

    def _left(
        self, measured: frozenset[str], chances: Mapping[tuple[str, str], float], there: Sequence[tuple[str, str]]
    ) -> frozenset[str]:
        """The members that lie apart from the largest connected piece, if noise would hardly cut them off."""
        pieces = {member: {member} for member in measured}
        for a, b in there:
            if pieces[a] is not pieces[b]:
                joined = pieces[a] | pieces[b]
                pieces.update(dict.fromkeys(joined, joined))
        main, *others = sorted(
            {frozenset(piece) for piece in pieces.values()}, key=lambda each: (-len(each), min(each))
        )
        left: set[str] = set()
        for piece in others:
            ties = [p for (a, b), p in chances.items() if (a in piece and b in main) or (b in piece and a in main)]
            if _at_most(0, ties) <= _CHANCE_OF_MEMBER**self._strictness:
                left |= piece
        return frozenset(left)


def _at_most(count: int, chances: Sequence[float]) -> float:
    """The chance that at most `count` of some independent interactions are seen, each with its own chance."""
    exactly = [1.0] + [0.0] * count
    for chance in chances:
        exactly = [now * (1 - chance) + fewer * chance for now, fewer in zip(exactly, [0.0, *exactly], strict=False)]
    return sum(exactly)
