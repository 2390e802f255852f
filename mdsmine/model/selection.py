"""Which complexes of a run the user asks for."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral

from mdsmine.errors import Error, UsageError
from mdsmine.model.complex import Complex, Variant, ids_of, with_variants
from mdsmine.model.evidence import as_sound_as
from mdsmine.model.known import statuses_in
from mdsmine.model.network import NetworkFacts, source_names
from mdsmine.model.result import RunFacts
from mdsmine.model.tiers import as_good_as


@dataclass(frozen=True)
class Selection:
    """By default, all."""

    protein: str | Sequence[str] | None = None  # those that hold any of these
    tier: str | None = None  # those of this tier or a better one
    status: str | Sequence[str] | None = None  # those with any of these
    rank: int | Sequence[int] | None = None  # those with any of these
    novel: bool = False
    limit: int | None = None
    variants: bool = False  # each followed by its variants
    basis: str | None = None  # those of this basis or a better one
    seen_in: str | None = None  # those with an interaction from this source
    touching: int | None = None  # the complex of this rank, and those that share a member with it
    holding: Sequence[str] | None = None  # those that hold any protein with one of these ids

    def __post_init__(self) -> None:
        if self.limit is not None and not (isinstance(self.limit, Integral) and self.limit >= 0):
            raise UsageError(f"--limit must be a whole number, 0 or more, not {self.limit}.")
        if self.tier is not None:
            as_good_as(self.tier)
        if self.basis is not None:
            as_sound_as(self.basis)
        statuses_in(self.status)
        if not all(isinstance(rank, Integral) and 0 < rank < 2**31 for rank in self.ranks or ()):
            raise UsageError(f"--rank must be a whole number, 1 or more, not {self.rank}.")

    @property
    def ranks(self) -> list[int] | None:
        if self.rank is None:
            return None
        return list(self.rank) if isinstance(self.rank, Iterable) else [self.rank]

    @property
    def proteins(self) -> list[str]:
        if self.protein is None:
            return []
        is_several = isinstance(self.protein, Iterable) and not isinstance(self.protein, str)
        return list(map(str, self.protein)) if is_several else [str(self.protein)]

    def check(self, network: NetworkFacts, run: RunFacts, *, has_basis: bool, is_annotated: bool) -> None:
        """Refuse to select by what the run does not have, since an empty answer would mislead."""
        name = run["name"]
        if self.tier is not None and "tiers" not in run:
            raise Error(f'The run "{name}" was stored by an earlier release, and has no tiers. Mine it again.')
        if self.basis is not None and not has_basis:
            raise Error(
                f'The complexes of the run "{name}" have no basis. If an earlier release stored it, mine it again.\n'
                "Otherwise the network does not say what its interactions rest on. BioGRID's files, MITAB, STRING's "
                "links.detailed and a table with a column of evidence do."
            )
        if self.status and not is_annotated:
            raise Error("Nothing is annotated yet, so no complex has a status. See `mdsmine-db annotate`.")
        check_source(network, self.seen_in)

    def of(self, complexes: Iterable[Complex], proteins: Collection[str]) -> list[Complex]:
        """Those that are asked for. `proteins` are the ids of `self.proteins`."""

        def holds(each: Complex) -> bool:
            return self.protein is None or any(member in proteins for member in ids_of(each.members))

        wanted = filter(self._accepts, complexes)
        if not self.variants:
            return list(filter(holds, wanted))[: self.limit]
        heads = [each for each in wanted if any(map(holds, (each, *each.variants)))][: self.limit]
        return [each for each in with_variants(heads) if not isinstance(each, Variant) or holds(each)]

    def _accepts(self, each: Complex) -> bool:
        statuses, ranks = statuses_in(self.status), self.ranks
        return (
            (self.tier is None or each.tier in as_good_as(self.tier))
            and (self.basis is None or each.basis in as_sound_as(self.basis))
            and (self.seen_in is None or self.seen_in in (each.seen_in or ()))
            and (statuses is None or each.status in statuses)
            and (ranks is None or each.rank in ranks)
            and not (self.novel and each.matches)
        )


def check_source(network: NetworkFacts, name: str | None) -> None:
    """`name`, if there is one, must be that of a source of this combined network."""
    sources = source_names(network)
    if name is None or name in sources:
        return
    if not sources:
        raise Error(f'--seen-in is for a network that `mdsmine-db combine` made, and "{network["name"]}" is not one.')
    raise Error(f'The network "{network["name"]}" has no source "{name}". Its sources: {", ".join(sources)}.')
