"""Which complexes of a run the user asks for: the one table of the filters."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

from mdsmine.errors import Error, UsageError
from mdsmine.model.complex import Complex, Variant, ids_of, with_variants
from mdsmine.model.evidence import BASES, as_sound_as
from mdsmine.model.known import STATUSES, statuses_in
from mdsmine.model.network import NetworkFacts, source_names
from mdsmine.model.result import Result
from mdsmine.model.tiers import TIERS, as_good_as
from mdsmine.progress import log
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import option

_GROUP = "Choosing complexes"


class Criterion(NamedTuple):
    """A complex passes if a property has an accepted value. Of a list one item must, and an absent one is False."""

    property: str
    accepted: Callable[[Any], Sequence[object]] = lambda value: [value]  # from the option's value, which it checks
    lacking: str | None = None  # the error if no complex of the {run} has the property


def _ranks_in(given: int | Sequence[int]) -> list[int]:
    ranks = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(rank, Integral) and 0 < rank < 2**31 for rank in ranks):
        raise UsageError(f"{option_name('rank')} must be a whole number, 1 or more, not {given}.")
    return list(map(int, ranks))


_NO_TIERS = 'The run "{run}" was stored by an earlier release, and has no tiers. Mine it again.'
_NO_BASIS = (
    'The complexes of the run "{run}" have no basis. If an earlier release stored it, mine it again.\n'
    "Otherwise the network does not say what its interactions rest on. BioGRID's files, MITAB, STRING's "
    "links.detailed and a table with a column of evidence do."
)


@dataclass(frozen=True)
class Selection:
    """By default, all. The options of the command line, and the tests in Cypher, are made from this record."""

    protein: str | Sequence[str] | None = option(
        None, "Only those that hold this protein, by any of its names. Repeat it for any of several.", "NAME", _GROUP
    )
    tier: str | None = option(
        None,
        "Only those of this tier of confidence, or a better one.",
        "|".join(TIERS),
        _GROUP,
        filter=Criterion("tier", as_good_as, _NO_TIERS),
    )
    status: str | Sequence[str] | None = option(
        None,
        f"Only those with this status: {', '.join(STATUSES)}. It can be repeated.",
        "STATUS",
        _GROUP,
        filter=Criterion("status", statuses_in),
    )
    basis: str | None = option(
        None,
        "Only those that rest on this evidence, or on better.",
        "|".join(BASES),
        _GROUP,
        filter=Criterion("basis", as_sound_as, _NO_BASIS),
    )
    seen_in: str | None = option(
        None,
        "In a combined network, only those with an interaction from this source.",
        "NETWORK",
        _GROUP,
        filter=Criterion("seen_in"),
    )
    rank: int | Sequence[int] | None = option(
        None, "Only the complex of this rank. It can be repeated.", "N", _GROUP, filter=Criterion("rank", _ranks_in)
    )
    paralogues: bool = option(
        True,
        "Leave out the sets of paralogues.",
        group=_GROUP,
        filter=Criterion("paralogues", lambda kept: [False, bool(kept)]),
    )
    novel: bool = option(False, "Only those that are enriched in no known set at all.", group=_GROUP)
    limit: int | None = option(None, "Only the best N.", "N", _GROUP)
    variants: bool = option(False, "Also take each complex's variants: its other good outlines.", group=_GROUP)

    def __post_init__(self) -> None:
        if self.limit is not None and not (isinstance(self.limit, Integral) and self.limit >= 0):
            raise UsageError(f"{option_name('limit')} must be a whole number, 0 or more, not {self.limit}.")
        _ = self.accepted  # A wrong value is refused before a server is started for it.

    def _filters(self) -> Iterator[tuple[Criterion, Any]]:
        """Those that are asked for, each with the value of its option."""
        for each in fields(self):
            if "filter" in each.metadata and (value := getattr(self, each.name)) is not each.default:
                yield each.metadata["filter"], value

    @cached_property
    def accepted(self) -> dict[str, Sequence[object]]:
        """The values that pass, by property."""
        return {each.property: each.accepted(value) for each, value in self._filters()}

    @property
    def proteins(self) -> list[str]:
        if self.protein is None:
            return []
        is_several = isinstance(self.protein, Iterable) and not isinstance(self.protein, str)
        return list(map(str, self.protein)) if is_several else [str(self.protein)]

    def check(self, result: Result, has_property: Callable[[str], bool]) -> None:
        """Refuse to select by what the run does not have, since an empty answer would mislead."""
        for each, _ in self._filters():
            if each.lacking and not has_property(each.property):
                raise Error(each.lacking.format(run=result.run["name"]))
        if self.accepted.get("status") and not result.catalogues:
            raise Error("Nothing is annotated yet, so no complex has a status. See `mdsmine-db annotate`.")
        check_source(result.network.facts, self.seen_in)
        if not self.paralogues and not has_property("paralogues"):
            log.warning(
                f'{flag("paralogues", False)} leaves nothing out: the run "%s" was mined without knowledge of its '
                "genes.",
                result.run["name"],
            )
        if self.novel and not result.catalogues:
            log.warning("Nothing is annotated yet, so every complex counts as novel. See `mdsmine-db annotate`.")

    def of(self, complexes: Iterable[Complex], proteins: Collection[str]) -> list[Complex]:
        """Those that are asked for. `proteins` are the ids of `self.proteins`."""

        def holds(each: Complex) -> bool:
            return self.protein is None or any(member in proteins for member in ids_of(each.members))

        wanted = filter(self._passes, complexes)
        if not self.variants:
            return list(filter(holds, wanted))[: self.limit]
        heads = [each for each in wanted if any(map(holds, (each, *each.variants)))][: self.limit]
        return [each for each in with_variants(heads) if not isinstance(each, Variant) or holds(each)]

    def _passes(self, each: Complex) -> bool:
        for name, accepted in self.accepted.items():
            value = getattr(each, name)
            items = value if isinstance(value, tuple) else [False if value is None else value]
            if not any(item in accepted for item in items):
                return False
        return not (self.novel and each.matches)


def check_source(network: NetworkFacts, name: str | None) -> None:
    """`name`, if there is one, must be that of a source of this combined network."""
    sources = source_names(network)
    if name is None or name in sources:
        return
    if not sources:
        raise Error(
            f'{flag("seen_in")} is for a network that `mdsmine-db combine` made, and "{network["name"]}" is not one.'
        )
    raise Error(f'The network "{network["name"]}" has no source "{name}". Its sources: {", ".join(sources)}.')
