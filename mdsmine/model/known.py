"""Known complexes, and the words for how a mined complex stands to them."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypedDict

from mdsmine.errors import UsageError
from mdsmine_loaders.flags import option_name

MAX_FDR = 0.05
STATUSES = {
    "known": "much the same as a known complex",
    "extends": "a known complex with newcomers",
    "part": "part of a known complex",
    "joins": "two or more known complexes together",
    "new": "like no known complex",
}


class KnownSet(NamedTuple):
    catalogue: str
    name: str
    accession: str | None
    size: int  # in the reference
    proteins: Sequence[str]  # the ids of those in the network
    # Where several proteins can fill one position, as paralogues can: the number of each one's position.
    positions: Sequence[int] | None = None
    key: str = ""  # of its node, once it is stored
    absent: Sequence[str] | None = None  # the names of the members that the network lacks; None before release 0.4

    @property
    def present(self) -> int:
        """How many of its positions the network can fill."""
        return self.filled_by(self.proteins)

    def filled_by(self, members: Collection[str]) -> int:
        """How many of its positions some of its proteins fill."""
        if self.positions is None:
            return len(members)
        return len({at for protein, at in zip(self.proteins, self.positions, strict=True) if protein in members})

    def unfilled_by(self, members: Collection[str]) -> list[list[str]]:
        """For each position that the network could fill and these do not, its proteins."""
        by_position: dict[object, list[str]] = {}
        for protein, position in zip(self.proteins, self.positions or self.proteins, strict=True):
            by_position.setdefault(position, []).append(protein)
        return [proteins for proteins in by_position.values() if not any(each in members for each in proteins)]


class Knowledge(TypedDict):
    """The built-in tables that a result rests on."""

    organism: str
    taxon: int
    borrowed_from: str | None  # the organism whose catalogue stands in for its own
    sources: list[dict[str, str]]  # each one's `name` and `release`


def described(knowledge: Knowledge) -> str:
    if lender := knowledge["borrowed_from"]:
        # Release 0.4 borrowed without HCOP.
        way = (
            "through orthologues" if any(each["name"] == "HCOP" for each in knowledge["sources"]) else "by gene symbol"
        )
        return f"the built-in catalogue for {lender}, which {knowledge['organism']} borrows {way}"
    return f"the built-in catalogue for {knowledge['organism']}"


class Catalogue(NamedTuple):
    """The known sets of one reference, among the proteins of a network."""

    format: str | None  # Format version 1 recorded neither this nor the release.
    release: str | None
    max_fdr: float
    sets: Sequence[KnownSet] | None  # None if they are stored with the network, and have not been read
    knowledge: Knowledge | None = None  # if it is the built-in one
    # Whether it is here only because the user has given none. The stamp then stands for what it was made from.
    stamp: str | None = None

    @property
    def is_default(self) -> bool:
        return self.stamp is not None


class Resembled(TypedDict):
    """A known set that a complex's status rests on."""

    source: str
    name: str
    accession: str | None
    size: int
    listed: list[str]  # the ids of the complex's members that it lists
    also: list[str]  # of those that only another entry for the same complex lists


def held_of(known: Resembled) -> int:
    """How many of the set's positions are filled. Paralogues that share one can make the listed members more."""
    return min(len(known["listed"]), known["size"])


def is_numbered(name: str) -> bool:
    """Whether a set has only a place in its file, such as "line 113"."""
    return re.fullmatch(r"(?i)(line|cluster|complex)?[ _]?\d+(\.\d+)?", name) is not None


@lru_cache(maxsize=2**14)
def is_curated(name: str) -> bool:
    """Whether a set's name tells a reader anything. A bare accession, as predicted sets have, does not."""
    return not is_numbered(name) and re.fullmatch(r"(?i)GO:\d+|hu\.?MAP[\w.]+|CPX-\d+|-", name) is None


def statuses_in(given: str | Iterable[str]) -> list[str]:
    """The statuses that the user asks for, which may be given as one text with commas."""
    items = [given] if isinstance(given, str) else given
    wanted = [part.strip().lower() for item in items for part in str(item).split(",")]
    for status in wanted:
        if status not in STATUSES:
            raise UsageError(f"{option_name('status')} must be one of {', '.join(STATUSES)}, not {status}.")
    return wanted
