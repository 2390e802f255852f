"""What became of each complex in another network, or in another run of the same network.

docs/reference/methods.md gives the rules in words.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mdsmine.analysis.lookup import lookup_of, only_protein
from mdsmine.analysis.recurrence import Judge, Side, Verdict
from mdsmine.analysis.shared_proteins import shared_between
from mdsmine.errors import Error, one_of
from mdsmine.model.complex import Complex, ids_of, name_from, title_of
from mdsmine.model.network import Protein
from mdsmine.model.result import Result
from mdsmine.model.selection import Selection
from mdsmine.model.summaries import Compared
from mdsmine.workers.threads import in_background
from mdsmine_loaders.options import as_names
from mdsmine_loaders.proteins.pairing import without_orthologue

OUTCOMES = {
    "kept": "both hold it together",
    "changed": "it has gained or lost members",
    "lost": "the second would have shown it, and does not",
    "gained": "the first would have shown it, and does not",
    "not_measured": "one of them has too little data to tell",
}
_COUNTERPART = 0.25
# A complex has changed if this share of its members has come or gone.
_CHANGED = 0.1
# Takes a rank. Gives the verdict on that complex, and the members that it has only on the other side.
_Weighing = Callable[[int], tuple[Verdict, frozenset[str]]]


def outcomes_in(given: str | Sequence[str] | None) -> list[str]:
    """The outcomes that the user asks for. By default, all."""
    wanted = [each.lower().replace("-", "_").replace(" ", "_") for each in as_names(given)]
    return [one_of("outcome", outcome, OUTCOMES) for outcome in wanted] or list(OUTCOMES)


class Fate(NamedTuple):
    row: Compared
    own: Complex  # from the first run, or from the second if only that has it
    members: frozenset[str]  # of either outline
    gained: frozenset[str]
    lost: frozenset[str]


@dataclass
class Comparison:
    first: Side
    second: Side
    fates: list[Fate]
    is_across_species: bool

    @cached_property
    def without_orthologue(self) -> set[str]:
        """The keys of the proteins for which no orthologue is known in the other organism."""
        found = set[str]()
        for home, away in ((self.first, self.second), (self.second, self.first)) if self.is_across_species else ():
            if home.lookup.organism and away.lookup.organism:
                found.update(
                    home.rename[each] for each in without_orthologue(home.lookup.organism, away.lookup.organism)
                )
        return found

    @cached_property
    def proteins(self) -> dict[str, Protein]:
        if self.is_across_species:
            both = {
                key: each._replace(name=" = ".join(_short(side.names[key]) for side in (self.first, self.second)))
                for key, each in self.first.proteins.items()
                if key in self.second.proteins
            }
            return self.first.proteins | self.second.proteins | both
        # One of the two networks may have no symbols.
        named = {key: each for key, each in self.first.proteins.items() if each.name != each.id}
        return self.first.proteins | self.second.proteins | named

    def holding(self, names: Sequence[str]) -> set[str]:
        """The proteins that go by these names in the first network, or else in the second."""
        found = set()
        for name in names:
            side = (
                self.second
                if self.second.lookup.candidates(name) and not self.first.lookup.candidates(name)
                else self.first
            )
            found.add(side.rename[only_protein(side.lookup, name, side.result.run["network"]).id])
        return found


def _short(names: Sequence[str]) -> str:
    return "/".join(sorted(names)[:2]) + (f" +{len(names) - 2}" if len(names) > 2 else "")


def chosen_fates(first: Result, second: Result, asked: Selection, outcome: str | Sequence[str] | None) -> Comparison:
    """The comparison of two runs, with only the complexes that the user asks for."""
    outcomes, tiers, statuses = outcomes_in(outcome), asked.accepted.get("tier"), asked.accepted.get("status")
    if tiers and not ("tiers" in first.run and "tiers" in second.run):
        raise Error("One of the runs was stored by an earlier release, and has no tiers. Mine it again.")
    replace(asked, tier=None).check(first, first.has_property)
    found = compare(first, second)
    holding = found.holding(asked.proteins)
    found.fates = [
        fate
        for fate in found.fates
        if fate.row["outcome"] in outcomes
        and (not tiers or fate.row["tier"] in tiers)
        and (asked.protein is None or not holding.isdisjoint(fate.members))
        and (statuses is None or fate.own.status in statuses)
    ]
    return found


def compare(first: Result, second: Result) -> Comparison:
    """The fate of each complex of two runs. Either may be a selection, but is judged by what is usual in its run."""
    # Neo4j looks up the second network's interactions while the first is taken in.
    theirs = in_background(second.network.weights)
    here = lookup_of(first.network)
    there = here if second.network is first.network else lookup_of(second.network)
    shared = shared_between(here, there, (first.run["network"], second.run["network"]))
    # No file can give a protein a name that starts with a tab, so these ids cannot clash.
    rename = {each: f"\t{each}" for each in there.proteins} | shared.second
    comparison = Comparison(
        Side(
            first.with_the_rest(), here, first.network.weights(), {each: each for each in here.proteins} | shared.first
        ),
        Side(second.with_the_rest(), there, theirs(), rename),
        [],
        shared.is_across_species,
    )
    one, two = comparison.first, comparison.second
    onward = _counterparts(one.members, two.members)
    if first.network.facts["name"] == second.network.facts["name"] and one.has_the_weights_of(two):
        forth, back = _by_outline(one, two, onward), _by_outline(two, one, _counterparts(two.members, one.members))
    else:
        judges = Judge(one, two), Judge(two, one)
        forth, back = _by_evidence(one, two, judges, onward), _by_evidence(two, one, (judges[1], judges[0]), {})
    for each in first.complexes:
        verdict, gained = forth(each.rank)
        rank = None if verdict.outcome == "lost" else onward.get(each.rank)
        comparison.fates.append(_fate(comparison, each, (each.rank, rank), verdict, gained))
    # Each complex of the first run has one row, so the rows of the second run do not give its rank again.
    listed = {fate.row["second_rank"] for fate in comparison.fates}
    for each in second.complexes:
        if each.rank not in listed:
            comparison.fates.append(_fate(comparison, each, (None, each.rank), *back(each.rank)))
    return comparison


def _by_outline(home: Side, away: Side, counterparts: Mapping[int, int]) -> _Weighing:
    """How to judge a complex between two runs of one network: by its counterpart alone, as the evidence is the same."""

    def weigh(rank: int) -> tuple[Verdict, frozenset[str]]:
        if rank not in counterparts:
            return Verdict("lost"), frozenset()
        ours, theirs = home.members[rank], away.members[counterparts[rank]]
        return Verdict("kept", ours - theirs, unseen=ours - theirs), theirs - ours

    return weigh


def _by_evidence(home: Side, away: Side, judges: tuple[Judge, Judge], counterparts: Mapping[int, int]) -> _Weighing:
    """How to judge a complex between two networks: by its interactions in the other one.

    A member of the counterpart has been gained only if the home network clearly does not tie it to the rest.
    """

    def weigh(rank: int) -> tuple[Verdict, frozenset[str]]:
        ours = home.members[rank]
        verdict = judges[0].verdict(ours)
        if verdict.outcome != "kept" or rank not in counterparts:
            return verdict, frozenset()
        return verdict, judges[1].verdict(ours | away.members[counterparts[rank]]).left - ours

    return weigh


def _fate(
    comparison: Comparison, each: Complex, ranks: tuple[int | None, int | None], verdict: Verdict, added: frozenset[str]
) -> Fate:
    is_first, proteins = ranks[0] is not None, comparison.proteins
    home, away = (comparison.first, comparison.second) if is_first else (comparison.second, comparison.first)
    members, outcome = home.members[each.rank], verdict.outcome
    gained, lost = (added, verdict.left) if is_first else (verdict.left, added)
    if outcome == "kept" and len(gained | lost) >= _CHANGED * len(members):
        outcome = "changed"

    own: dict[str, list[str]] = defaultdict(list)
    for member in ids_of(each.members) if comparison.is_across_species else ():
        own[home.rename[member]].append(home.result.proteins[member].name)

    def names(group: Iterable[str]) -> list[str]:
        if comparison.is_across_species:
            return sorted(name for key in group for name in own.get(key) or home.names.get(key) or away.names[key])
        return sorted(proteins[member].name for member in group)

    # A complex of a network without symbols takes those of the other network.
    is_named = (
        each.known_as
        or comparison.is_across_species
        or all(home.proteins[member].name == proteins[member].name for member in members)
    )
    row = Compared(
        outcome="gained" if outcome == "lost" and not is_first else outcome,
        first_rank=ranks[0],
        second_rank=ranks[1],
        name=title_of(each) if is_named else name_from(names(members), each.size),
        tier=each.tier,
        members=names(members),
        gained=names(gained),
        lost=names(lost),
        absent=names(key for key in members - comparison.without_orthologue if key not in away.proteins),
        no_orthologue=names(members & comparison.without_orthologue),
        orthologues=sorted(name for key in own for name in away.names.get(key, ())),
        unseen=names(verdict.unseen if outcome in ("kept", "changed") else ()),
        expected=verdict.expected,
        found=verdict.found,
    )
    return Fate(row, each, members | gained | lost, gained, lost)


def _counterparts(ours: Mapping[int, frozenset[str]], theirs: Mapping[int, frozenset[str]]) -> dict[int, int]:
    """For each complex, the rank of the other list's complex that overlaps it most, if one does enough."""
    holding = defaultdict(list)
    for rank, members in theirs.items():
        for member in members:
            holding[member].append(rank)
    found = {}
    for rank, members in ours.items():
        shared = Counter(other for member in members for other in holding.get(member, ()))
        scores = [
            (count**2 / (len(members) * len(theirs[other])), -other) for other, count in shared.items() if count > 1
        ]
        if scores and max(scores)[0] > _COUNTERPART:
            found[rank] = -max(scores)[1]
    return found
