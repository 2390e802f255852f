"""The complexes of one run, with everything that is known about them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NotRequired, TypedDict

from mdsmine.model.complex import Complex, Variant, ids_of, properties_of
from mdsmine.model.known import Catalogue, KnownSet
from mdsmine.model.network import Contents, Interaction, Protein
from mdsmine.model.tiers import is_like_chance, without

DEFAULT_RUN = "default"

# A complex as JSON has it. Its keys follow from `PROPERTIES`, so they are not listed a second time here.
Listing = dict[str, Any]


def listing_of(each: Complex, names: Mapping[str, str]) -> Listing:
    """A complex's properties and members. `names` are the proteins' names, by id."""
    members = sorted((names[member], member) for member in ids_of(each.members))
    listed: Listing = {**properties_of(each), "members": [name for name, _ in members]}
    listed["member_ids"] = [member for _, member in members]
    if each.core is not None:
        core = set(map(str, each.core))
        listed |= {"core": [name for name, member in members if member in core], "variants": len(each.variants)}
    if each.known:
        listed["known"] = list(map(dict, each.known))
    return listed


class RunFacts(TypedDict):
    """The properties of a `Run` node."""

    network: str
    name: str
    method: str
    parameters: dict[str, object]
    version: str
    complexes: int
    covered: int
    mined_at: str
    # The number of complexes in each tier: in this run, and in a shuffled copy of the whole network.
    tiers: NotRequired[dict[str, int]]
    decoys: NotRequired[dict[str, int]]
    # The same for the complexes of two alone, if the run lists any such.
    pair_tiers: NotRequired[dict[str, int]]
    pair_decoys: NotRequired[dict[str, int]]
    evidence: NotRequired[str]  # what the miner used beside the weights, in words


def shows_no_structure(run: RunFacts) -> bool:
    if "decoys" not in run:
        return False
    return is_like_chance(without(run["tiers"], run.get("pair_tiers")), without(run["decoys"], run.get("pair_decoys")))


@dataclass(frozen=True)
class Result:
    """What a `Complexes` holds. `complexes` may be a selection of those that the run found."""

    complexes: Sequence[Complex]
    network: Contents
    run: RunFacts
    sources: Mapping[str, Catalogue] = field(default_factory=dict)
    # The known sets that were added in memory. They take the place of stored ones from a source of the same name.
    added_sets: Sequence[KnownSet] = ()
    # The ids of the pairs that `adaptive` takes for complexes of two, whether or not the run lists them.
    dimers: Sequence[tuple[str, str]] = ()

    @cached_property
    def dimer_partners(self) -> dict[str, str]:
        return dict(self.dimers) | {b: a for a, b in self.dimers}

    @cached_property
    def by_rank(self) -> dict[int, Complex]:
        return {each.rank: each for each in self.complexes if not isinstance(each, Variant)}

    @cached_property
    def ranks_of(self) -> dict[str, set[int]]:
        """The complexes that hold each protein, by its id."""
        ranks = defaultdict(set)
        for each in self.complexes:
            for member in each.members:
                ranks[str(member)].add(each.rank)
        return dict(ranks)

    @cached_property
    def proteins(self) -> dict[str, Protein]:
        """The members of all complexes, by id."""
        return {protein.id: protein for protein in self.network.describe(self.ranks_of.keys())}

    @cached_property
    def _names(self) -> dict[str, str]:
        return {protein.id: protein.name for protein in self.proteins.values()}

    def known_sets(self) -> list[KnownSet]:
        added = {each.source for each in self.added_sets}
        # A source that was stored after this result was read is no part of it.
        wanted = self.sources.keys() - added
        stored = self.network.known_sets() if wanted else []
        return [*(each for each in stored if each.source in wanted), *self.added_sets]

    def heads(self) -> "Result":
        """The same without any variants that are listed as if they were complexes."""
        if len(self.by_rank) == len(self.complexes):
            return self
        return replace(self, complexes=[each for each in self.complexes if not isinstance(each, Variant)])

    def listing(self, each: Complex) -> Listing:
        """A complex as `complexes --json` gives it."""
        where = {"network": self.run["network"], "run": self.run["name"]}
        match = None if each.match is None else dict(each.match)
        labels = {"status": each.status, "known_as": each.known_as, "known": list(map(dict, each.known))}
        seen_in = None if each.seen_in is None else list(each.seen_in)
        grounds = {"basis": each.basis, "publications": each.publications, "seen_in": seen_in}
        return where | listing_of(each, self._names) | {"match": match} | labels | grounds

    def interactions(self, ids: Collection[str] | None = None) -> list[Interaction]:
        """Each pair that interacts and shares a complex, once and sorted: among `ids`, or among all members."""
        ranks = self.ranks_of
        found = self.network.interactions(ranks.keys() if ids is None else ids)
        return strongest(each for each in found if not ranks[each.first].isdisjoint(ranks[each.second]))

    def evidence_by_rank(self) -> dict[int, list[Interaction]]:
        """Each complex's inner interactions that have more to them than a weight."""
        within: dict[int, list[Interaction]] = {each.rank: [] for each in self.complexes}
        for pair in strongest(self.network.evidence([ids_of(each.members) for each in self.complexes])):
            for rank in self.ranks_of[pair.first] & self.ranks_of[pair.second]:
                within[rank].append(pair)
        return within


def strongest(interactions: Iterable[Interaction]) -> list[Interaction]:
    """Each pair once, with its highest weight, sorted."""
    kept: dict[tuple[str, str], Interaction] = {}
    for each in interactions:
        if (earlier := kept.get(each[:2])) is None or each.weight > earlier.weight:
            kept[each[:2]] = each
    return [kept[pair] for pair in sorted(kept)]
