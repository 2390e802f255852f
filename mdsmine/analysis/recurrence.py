"""Weigh the complexes of one network by the interactions of another. See docs/reference/methods.md."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from mdsmine.analysis.statistics import at_most
from mdsmine.model.arrays import WeightTable
from mdsmine.model.complex import ids_of
from mdsmine.model.result import Result
from mdsmine_loaders.proteins.index import ProteinIndex

# A complex is lost, or a member has moved, only if noise would do as much with at most this chance.
_CHANCE_OF_COMPLEX, _CHANCE_OF_MEMBER = 0.05, 0.002
# A protein's own rate of recurring interactions is drawn to the network's, as if it had this many more at that rate.
_PRIOR_INTERACTIONS = 2
# No interaction is taken for certain to recur.
_HIGHEST_RATE = 0.9


class Side:
    """One network and its complexes. Its proteins go by the keys that they share with the other network."""

    def __init__(self, result: Result, lookup: ProteinIndex, weights: WeightTable, rename: Mapping[str, str]) -> None:
        self.result, self.lookup, self.rename = result, lookup, rename
        described = {**lookup.proteins, **result.proteins}
        self.proteins = {rename[each]: protein for each, protein in described.items()}
        # Across species, a key can stand for several paralogues.
        self.names: dict[str, list[str]] = defaultdict(list)
        for each, protein in described.items():
            self.names[rename[each]].append(protein.name)
        self.members = {each.rank: frozenset(rename[one] for one in ids_of(each.members)) for each in result.complexes}
        self.weights = weights.renamed([rename.get(each, each) for each in weights])
        # Where every pair has a score, a weak one is no evidence.
        inner = [weight for group in self.members.values() for weight in self.weights.within(group).values()]
        self.strong = self.weights.at_least(statistics.median(inner) / 2 if inner else 0)
        self.degrees = self.strong.counts()
        self._pairs: dict[frozenset[str], list[tuple[str, str]]] = {}

    def has_the_weights_of(self, other: "Side") -> bool:
        ours, theirs = self.weights, other.weights
        return len(ours.weights) == len(theirs.weights) and np.array_equal(ours.weights, ours.weights_in(theirs))

    def pairs_within(self, group: frozenset[str]) -> list[tuple[str, str]]:
        """Its strong interactions, sorted."""
        if group not in self._pairs:
            self._pairs[group] = list(self.strong.within(group))
        return self._pairs[group]


class Verdict(NamedTuple):
    outcome: str  # kept, lost or not_measured
    left: frozenset[str] = frozenset()  # the members that the other network clearly does not tie to the rest
    expected: float | None = None
    found: int | None = None
    unseen: frozenset[str] = frozenset()  # the members that it has, and ties to no other member


class Judge:
    """Weighs the complexes of one network by the interactions of another."""

    def __init__(self, home: Side, away: Side) -> None:
        self._home, self._away = home, away
        self._shared = home.proteins.keys() & away.proteins.keys()
        is_shared, ours = np.array([each in self._shared for each in home.strong], np.bool_), home.strong
        # For each protein, how many of its interactions could have recurred, and how many did.
        self._could = ours.counts(is_shared[ours.first] & is_shared[ours.second])
        self._did = ours.counts(~np.isnan(ours.weights_in(away.strong)))
        self._rate = sum(self._did.values()) / max(1, sum(self._could.values()))
        # In noisy data, the interactions within complexes recur several times as often as the others do.
        chances = sum(chance for group in home.members.values() for chance in self._chances(group, 1).values())
        recurring = sum(len(self._recurring(self._measured(group))) for group in home.members.values())
        self._lift = max(1, recurring / max(1, chances))
        # In such data, the interactions of one bait also come and go together, so more evidence is asked for.
        self._strictness = min(2, self._lift)
        self._yield = self._usual_yield(home.members.values())

    def _measured(self, members: frozenset[str]) -> frozenset[str]:
        return frozenset(member for member in members if member in self._shared)

    def _recurring(self, measured: frozenset[str]) -> set[tuple[str, str]]:
        return set(self._home.pairs_within(measured)).intersection(self._away.pairs_within(measured))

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
        pairs = self._home.pairs_within(measured)
        inside, recurred = Counter(chain(*pairs)), Counter(chain(*self._recurring(measured)))
        for member in measured:
            could, did = self._could[member] - inside[member], self._did[member] - recurred[member]
            # The network's rate stands in for missing data, but only what was seen of this protein is lifted.
            recurring = lift * did + _PRIOR_INTERACTIONS * self._rate
            rates[member] = min(_HIGHEST_RATE, recurring / (could + _PRIOR_INTERACTIONS))
        return {(a, b): min(rates[a], rates[b]) for a, b in pairs}

    def verdict(self, members: frozenset[str]) -> Verdict:
        measured = self._measured(members)
        if len(measured) < 2 or 2 * len(measured) < len(members):
            return Verdict("not_measured")
        chances, there = self._chances(members, self._lift), self._away.pairs_within(measured)
        expected, found = self._yield * len(chances), len(there)
        beyond_chance = found - self._by_chance(measured)
        if found >= min(2, len(measured) - 1) and beyond_chance >= max(expected / 3, found / 2):
            unseen = measured.difference(*there)
            return Verdict("kept", self._left(measured, chances, there), round(expected, 1), found, unseen)
        # Too few are a loss only if these very proteins were measured well enough, which their chances tell.
        each_chance = list(chances.values())
        is_lost = found < sum(each_chance) / 3 and at_most(found, each_chance) <= _CHANCE_OF_COMPLEX**self._strictness
        return Verdict("lost" if is_lost else "not_measured", frozenset(), round(expected, 1), found)

    def _by_chance(self, group: Collection[str]) -> float:
        """The interactions that these proteins would have with each other in a shuffled copy of the other network."""
        degrees, ends = [self._away.degrees[each] for each in sorted(group)], len(self._away.strong.weights)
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
            if at_most(0, ties) <= _CHANCE_OF_MEMBER**self._strictness:
                left |= piece
        return frozenset(left)
