"""The sets of proteins that a list of genes, or a table of values, is tested on."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from mdsmine.analysis.known_sets import complexes_known_to, folded
from mdsmine.model.complex import ids_of, title_of
from mdsmine.model.known import KnownSet
from mdsmine.model.result import Result
from mdsmine.model.summaries import Enrichment, Shift, Tested

Row = TypeVar("Row", Enrichment, Shift)


class Group(NamedTuple):
    about: Tested
    members: Sequence[str]
    known: KnownSet | None = None

    @property
    def source(self) -> str | None:
        return None if self.known is None else self.known.catalogue


def groups_of(result: Result, *, known: bool) -> list[Group]:
    """Our complexes, or the known ones."""
    if known:
        return [
            Group(Tested(rank=None, name=each.name, tier=None, status=None, size=each.size), each.proteins, each)
            for each in complexes_known_to(result)
        ]
    return [
        Group(
            Tested(rank=each.rank, name=title_of(each), tier=each.tier, status=each.status, size=each.size),
            ids_of(each.members),
        )
        for each in result.complexes
    ]


def best_first(found: Sequence[tuple[Group, Row]]) -> list[Row]:
    """By p-value. The near copies of a known complex are named in its row."""
    ranked = sorted(found, key=lambda each: (each[1]["p_value"], each[1]["rank"] or 0, each[1]["size"]))
    if not (sets := [group.known for group, _ in ranked if group.known]):
        return [row for _, row in ranked]
    copies = folded(sets)
    for at, names in copies.items():
        ranked[at][1]["similar"] = names
    return [ranked[at][1] for at in copies]
