"""A complex, and the one list of its properties."""

import hashlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

Value = int | float | str | None


class Match(TypedDict):
    """A known set that a complex shares more members with than chance would give."""

    source: str
    name: str
    size: int
    overlap: int
    score: float
    p_value: float
    fdr: float


@dataclass(frozen=True, slots=True, repr=False)
class Complex:
    """A set of proteins that the miner found.

    Two complexes are equal if they have the same members, rank, density, score and p-value.

    Attributes
    ----------
    members : frozenset
        The proteins' ids. For a networkx graph, these are the graph's own nodes.
    names : tuple of str
        The members' gene names, sorted. For a networkx graph, these are the nodes as text.
    rank : int
        Its place in the list, from 1.
    density : float
        The total weight of the interactions among its members, over the number of pairs of members.
    score : float
        What the method ranks by. It compares only within one run.
    p_value : float
        A Mann-Whitney test of the members' inner against their outer weights. It is not corrected for the
        complex having been picked, so it is no measure of significance.
    match : dict or None
        The best of `matches`.
    name : str
        Its three best-connected members, and how many more it has, such as "ARP2/ARP3/ARC18 +4".
    matches : tuple of dict
        The known sets that it matches, best first. Each has `source`, `name`, `size`, `overlap`, `score`,
        `p_value` and `fdr`.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> found = mdsmine.mine(networkx.complete_graph(["ARP2", "ARP3", "ARC18"]))[0]
    >>> found.names, found.density
    (('ARC18', 'ARP2', 'ARP3'), 1.0)
    """

    members: frozenset[Hashable]
    names: tuple[str, ...] = field(compare=False)
    rank: int
    density: float
    score: float
    p_value: float
    match: Match | None = field(default=None, compare=False)
    name: str = field(default="", compare=False)
    matches: tuple[Match, ...] = field(default=(), compare=False)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.members)

    @property
    def id(self) -> str:
        """A short hash of the member ids, the same in every run that finds this complex."""
        return id_of(self.members)

    def __repr__(self) -> str:
        return f"<Complex {self.rank} of density {self.density:.2f}: {', '.join(self.names)}>"


class Property(NamedTuple):
    """An attribute of `Complex` that is stored on its node, and written to JSON, exports and data frames."""

    name: str
    kind: type
    title: str | None = None  # Its heading in the report's table. Without one, it is no column there.
    style: str | None = None  # Its format in the terminal's table. Without one, it is no column there.


PROPERTIES = (
    Property("rank", int, "Rank", "d"),
    Property("id", str),
    Property("name", str, "Best connected"),
    Property("size", int, "Size", "d"),
    Property("density", float, "Density", ".2f"),
    Property("score", float),
    Property("p_value", float, "p-value", ".1e"),
)


def properties_of(each: Complex) -> dict[str, Value]:
    return {name: getattr(each, name) for name, *_ in PROPERTIES}


def ids_of(members: Iterable[Hashable]) -> list[str]:
    """Members as files and the database know them: as text, sorted."""
    return sorted(map(str, members))


def id_of(members: Iterable[Hashable]) -> str:
    return hashlib.sha256("\n".join(ids_of(members)).encode(errors="replace")).hexdigest()[:12]


def best_first(matches: Iterable[Match]) -> tuple[Match, ...]:
    return tuple(sorted(matches, key=lambda match: (match["p_value"], -match["score"], match["name"], match["source"])))
