"""The complexes of one run, with everything that is known about them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NotRequired, TypedDict

from mdsmine.errors import Error
from mdsmine.model.complex import PROPERTIES, Complex, Variant, ids_of, properties_of
from mdsmine.model.known import MAX_FDR, Catalogue, Knowledge, KnownSet
from mdsmine.model.network import Contents, Interaction, Protein
from mdsmine.model.tiers import is_like_chance, without

DEFAULT_RUN = "default"

# A complex as JSON has it. Its keys follow from `PROPERTIES`, so they are not listed a second time here.
Listing = dict[str, Any]


# The keys that a listing has even where they say nothing. A run of format version 1 lacks the other two.
_ALWAYS_LISTED = {"status": None, "known_as": None, "known": list[object]()} | {
    each.name: None for each in PROPERTIES if each.name not in ("tier", "confidence")
}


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
    like_chance: NotRequired[bool]  # for a small network, by many shuffled copies
    evidence: NotRequired[str]  # what the miner used beside the weights, in words
    co_purified: NotRequired[int]  # the number of inferred pairs, if the network's purifications were used


def shows_no_structure(run: RunFacts) -> bool:
    if "decoys" not in run or "like_chance" in run:
        return run.get("like_chance", False)
    return is_like_chance(without(run["tiers"], run.get("pair_tiers")), without(run["decoys"], run.get("pair_decoys")))


@dataclass(frozen=True)
class Result:
    """What a `Complexes` holds. `complexes` may be a selection of those that the run found."""

    complexes: Sequence[Complex]
    network: Contents
    run: RunFacts
    catalogues: Mapping[str, Catalogue] = field(default_factory=dict)  # by name, sorted
    # The ids of the proteins in each complex of two that `adaptive` finds, whether or not the run lists them.
    dimers: Sequence[tuple[str, str]] = ()
    read_whole: Callable[[], "Result"] | None = None  # gives all of the run, of which this may be a selection

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"read_whole": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of release 0.3 has the catalogues' facts and their sets apart."""
        if "sources" in state:
            added, state["catalogues"] = state.pop("added_sets"), {}
            for name, facts in state.pop("sources").items():
                sets = [known for known in added if known.catalogue == name] or None
                state["catalogues"][name] = Catalogue(facts["format"], facts["release"], MAX_FDR, sets)
        vars(self).update(state)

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
        # A catalogue that was stored after this result was read is no part of it.
        unread = {name: each for name, each in self.catalogues.items() if each.sets is None}
        stored = self.network.known_sets(unread) if unread else []
        return stored + [known for each in self.catalogues.values() for known in each.sets or ()]

    def with_sets_read(self) -> "Result":
        sets = self.known_sets()
        read = {
            name: each._replace(sets=[known for known in sets if known.catalogue == name])
            for name, each in self.catalogues.items()
        }
        return replace(self, catalogues=read)

    def with_catalogues(self, added: Mapping[str, Catalogue]) -> "Result":
        """Each takes the place of the default one, and of any of its name. The complexes are yet to be matched."""
        kept = {name: each for name, each in self.catalogues.items() if not each.is_default}
        return replace(self, catalogues=dict(sorted({**kept, **added}.items())))

    @property
    def knowledge(self) -> Knowledge | None:
        return next((each.knowledge for each in self.catalogues.values() if each.knowledge), None)

    def has_property(self, name: str) -> bool:
        """Whether any of its complexes has this property. A result without complexes lacks none."""
        return not self.complexes or any(getattr(each, name) is not None for each in self.complexes)

    def with_the_rest(self) -> "Result":
        """All complexes of the run. Those that it holds stay as they are."""
        if self.read_whole is None or len(self.by_rank) == self.run["complexes"]:
            return self.without_variants()
        whole = self.read_whole()
        if whole.run["mined_at"] != self.run["mined_at"]:
            raise Error(f'The run "{self.run["name"]}" has been replaced. Get its complexes from the database again.')
        return replace(self, complexes=list((whole.by_rank | self.by_rank).values()))

    def without_variants(self) -> "Result":
        """The same without any variants that are listed as if they were complexes."""
        if len(self.by_rank) == len(self.complexes):
            return self
        return replace(self, complexes=[each for each in self.complexes if not isinstance(each, Variant)])

    def listing(self, each: Complex) -> Listing:
        """A complex as `complexes --json` gives it."""
        listed = {"network": self.run["network"], "run": self.run["name"]} | listing_of(each, self._names)
        listed["match"] = None if each.match is None else dict(each.match)
        for name, absent in _ALWAYS_LISTED.items():
            listed.setdefault(name, copy(absent))
        return listed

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
