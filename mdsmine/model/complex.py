"""A complex, and the one table of its properties."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple, TypedDict

from mdsmine.model.evidence import BASES
from mdsmine.model.inferred import Inferred
from mdsmine.model.known import STATUSES, Resembled, is_curated
from mdsmine.model.tiers import MEANINGS

Value = bool | int | float | str | list[str] | None
# By the members of a complex or a variant: each one's weight to the rest, rounded so that equal sums tie.
InnerWeights = Mapping[frozenset[Hashable], Mapping[Hashable, float]]
PART_OF = "part of "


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
    confidence : float
        How much it looks like a curated complex, from 0 to 1. docs/reference/confidence.md says what goes into it.
    tier : {"high", "medium", "low"}
        Its confidence in a word. The bounds are the same for every network.
    core : frozenset
        The members that are most strongly tied to the rest. The others are attachments.
    variants : tuple of Variant
        Other good outlines of the same complex, such as its core alone, best first.
    density : float
        The total weight of the interactions among its members, over the number of pairs of members.
    score : float
        What the method ranks by. For `adaptive` this is the confidence.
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
    status : {"known", "extends", "part", "joins", "new"} or None
        How it stands to the known complexes. It is None until the complexes are annotated.
    known_as : str or None
        The name of the known complex that most of its members are in, or the names of those that it joins.
    known : tuple of dict
        The known sets that its status rests on. Each has `source`, `name`, `accession` and `size`, and the ids of
        this complex's members that it has `listed`, and of those that `also` are listed by another entry for it.
    basis : {"replicated", "experiment", "inferred"} or None
        What ties most of its members to the rest. It is None if the network does not say.
    publications : int or None
        The number of publications behind its inner interactions, if the network lists any.
    seen_in : tuple of str or None
        In a combined network, the sources that have any of its inner interactions.
    paralogues : bool or None
        Whether most of its members are one family of paralogues. It is None if that cannot be told.
    confirmed : float or None
        The share of its interactions that the network of `confirm_in` bears out. It is None if no network was asked,
        or if that one could not have seen it.
    reported : float or None
        The share of its members that small-scale studies in the network of `reported_in` have joined together. It is
        None if no network was asked, or if that one lacks most of the members.

    Notes
    -----
    A run that was stored in format version 1 has None for `confidence`, `tier` and `core`. Mine it again to get them.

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
    confidence: float | None = field(default=None, compare=False)
    tier: str | None = field(default=None, compare=False)
    core: frozenset[Hashable] | None = field(default=None, compare=False)
    variants: tuple["Variant", ...] = field(default=(), compare=False)
    status: str | None = field(default=None, compare=False)
    known_as: str | None = field(default=None, compare=False)
    known: tuple[Resembled, ...] = field(default=(), compare=False)
    basis: str | None = field(default=None, compare=False)
    publications: int | None = field(default=None, compare=False)
    seen_in: tuple[str, ...] | None = field(default=None, compare=False)
    paralogues: bool | None = field(default=None, compare=False, kw_only=True)
    confirmed: float | None = field(default=None, compare=False, kw_only=True)
    _inferred: str | None = field(default=None, compare=False, kw_only=True)  # `Inferred`, as text
    reported: float | None = field(default=None, compare=False, kw_only=True)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.members)

    @property
    def id(self) -> str:
        """A short hash of the member ids, the same in every run that finds this complex."""
        return id_of(self.members)

    def __repr__(self) -> str:
        tier = f", {self.tier} tier" if self.tier else ""
        return f"<{type(self).__name__} {label_of(self)} of density {self.density:.2f}{tier}: {', '.join(self.names)}>"


@dataclass(frozen=True, slots=True, repr=False)
class Variant(Complex):
    """Another good outline of a complex. It has the attributes of a `Complex`, and the `rank` of its complex.

    It has no `status`. Its `known_as` says "part of" where it is only a part of a known complex.

    Attributes
    ----------
    relation : {"subset", "superset", "overlap"}
        How its members relate to those of its complex.
    number : int
        Its place among the variants of its complex, from 1.

    Examples
    --------
    >>> import mdsmine, networkx
    >>> graph = networkx.complete_graph("ABCDE")
    >>> graph.add_edges_from(["AX", "BX", "CY", "DY"])
    >>> [found] = mdsmine.mine(graph)
    >>> found.size, [(variant.relation, variant.size) for variant in found.variants]
    (5, [('superset', 7)])
    """

    relation: str = "overlap"
    number: int = 1


def _restore(each: Complex, state: list[object]) -> None:
    """A pickle lists the values in the order of the fields. An earlier release's lacks the last keyword-only ones."""
    keywords = [one.name for one in fields(each) if one.kw_only]
    lacking = keywords[len(keywords) - (len(fields(each)) - len(state)) :]
    names = [one.name for one in fields(each) if one.name not in lacking]
    for name, value in (dict.fromkeys(one.name for one in fields(each)) | dict(zip(names, state, strict=True))).items():
        object.__setattr__(each, name, value)


# Within the classes, `dataclass` would overwrite it in early versions of Python 3.11.
Complex.__setstate__ = Variant.__setstate__ = _restore  # type: ignore[attr-defined]


def inferred_in(each: Complex) -> Inferred:
    return Inferred.from_text(each._inferred)


def label_of(each: Complex) -> str:
    """Its rank, or for a variant, such as the second of complex 12, "12.2"."""
    return f"{each.rank}.{each.number}" if isinstance(each, Variant) else str(each.rank)


def title_of(each: Complex) -> str:
    """What to call it: by the known complex that it mostly is or extends, or else by its best-connected members."""
    return title_from(each.status, each.known_as, each.known) or each.name


def title_from(status: str | None, known_as: str | None, known: Sequence[Resembled]) -> str | None:
    if known_as is None and (name := extended(status, known)):
        return f"extends {name}"
    return f"{PART_OF}{known_as}" if known_as and status == "part" else known_as


def extended(status: str | None, known: Sequence[Resembled]) -> str | None:
    """The name of the known complex that a complex extends, if it extends one that has a name."""
    return known[0]["name"] if status == "extends" and known and is_curated(known[0]["name"]) else None


def listings_of(each: Complex, member: str) -> list[str]:
    """The names of the complex's known sets that list this member, in any of their entries."""
    return [known["name"] for known in each.known if member in known["listed"] or member in known["also"]]


def parts_of(each: Complex) -> list[Variant]:
    """The clearly smaller variants that are known complexes of their own, such as the 20S proteasome within the 26S."""
    parts: dict[str, Variant] = {}
    for variant in each.variants:
        name = variant.known_as or PART_OF
        is_one_complex = not name.startswith(PART_OF) and " + " not in name and name != each.known_as
        is_inside = variant.size <= 0.8 * each.size and 2 * len(variant.members & each.members) > variant.size
        if is_one_complex and is_inside:
            parts.setdefault(name, variant)
    return list(parts.values())


def name_from(names: Sequence[str], size: int) -> str:
    """A complex's own name, such as "ARP2/ARP3/ARC18 +4". `names` start with its best-connected members."""
    return "/".join(names[:3]) + (f" +{size - 3}" if size > 3 else "")


def relation_of(variant: frozenset[Hashable], head: frozenset[Hashable]) -> str:
    return "subset" if variant < head else "superset" if variant > head else "overlap"


def with_variants(complexes: Iterable[Complex]) -> list[Complex]:
    """Each complex, followed by its variants."""
    return [each for head in complexes for each in (head, *head.variants)]


class Property(NamedTuple):
    """Something that is said of each complex, as every output needs to know it."""

    name: str
    kind: type
    meaning: str  # for the last sheet of a workbook
    title: str | None = None  # Its heading in the report's table. Without one, it is no column there.
    style: str | None = None  # Its format in the terminal's table. Without one, it is no column there.


def _choices(meanings: Mapping[str, str]) -> str:
    return " ".join(f"{word}: {meaning}." for word, meaning in meanings.items())


# Each is an attribute of `Complex`, a property of its node, a key of its JSON and a column of its tables.
PROPERTIES = (
    Property("rank", int, "The complex's place in the run, best first. It links the sheets.", "Rank", "d"),
    Property("tier", str, f"The complex's confidence in a word. {_choices(MEANINGS)}", "Tier", "s"),
    Property(
        "confidence",
        float,
        "How much it looks like a curated complex, from 0 to 1. It is not a probability.",
        "Confidence",
        ".2f",
    ),
    Property("id", str, "A short code for its members, which is the same in every run that finds them."),
    Property("name", str, "Its three best-connected members, and how many more it has."),
    Property("size", int, "Its number of members.", "Size", "d"),
    Property("density", float, "The mean weight over all pairs of its members.", "Density", ".2f"),
    Property("score", float, "What the method ranks by. It compares only within a run."),
    Property(
        "p_value",
        float,
        "A test of inner against outer weights. It is not corrected for selection, so it is no significance.",
    ),
    Property("status", str, f"How it stands to the catalogues. {_choices(STATUSES)}", "Status", "s"),
    Property("known_as", str, "The known complex that most of its members are in, or those that it joins."),
    Property("basis", str, f"What holds it together, if the network says. {_choices(BASES)}", "Basis", "s"),
    Property("publications", int, "The number of publications behind its inner interactions.", "Papers", "d"),
    Property(
        "seen_in", list, "In a combined network, the sources that have any of its inner interactions.", "Seen in", "s"
    ),
    Property("paralogues", bool, "Whether most of its members are one family of paralogues.", "Paralogues", "s"),
    Property(
        "confirmed",
        float,
        "The share of its interactions that a second network bears out, if one was asked.",
        "Confirmed",
        ".2f",
    ),
    Property(
        "reported",
        float,
        "The share of its members that small-scale studies have joined together, if a network was asked.",
        "Reported",
        ".2f",
    ),
)
# A table has these columns too, for what the graph holds as relationships.
RELATED = (
    Property(
        "match",
        str,
        "The known set that it is most enriched in. Two shared proteins can be enough, so this is no name.",
    ),
    Property("match_fdr", float, "The false discovery rate of that match."),
    Property("members", list, "Its proteins, separated by |."),
    Property("core", list, "The members that are most strongly tied to the rest. The others are attachments."),
    Property("variants", int, "The number of other good outlines of it."),
    Property("relation", str, "For a variant, whether it is a subset of its complex, a superset, or an overlap."),
    Property("number", int, "For a variant, its place among those of its complex."),
)


def properties_of(each: Complex) -> dict[str, Value]:
    """Those that it has. A variant also has `relation` and `number`."""
    present: dict[str, Value] = {}
    for about in PROPERTIES:
        if (value := getattr(each, about.name)) is not None:
            present[about.name] = list(value) if about.kind is list else value
    if isinstance(each, Variant):
        present |= {"relation": each.relation, "number": each.number}
    return present


def ids_of(members: Iterable[Hashable]) -> list[str]:
    """Members as files and the database know them: as text, sorted."""
    return sorted(map(str, members))


def roles_of(each: Complex) -> dict[str, str | None]:
    """Each member's role, by id: "core" or "attachment". A run of format version 1 has none."""
    core = None if each.core is None else set(map(str, each.core))
    return {
        member: None if core is None else "core" if member in core else "attachment" for member in ids_of(each.members)
    }


def id_of(members: Iterable[Hashable]) -> str:
    return hashlib.sha256("\n".join(ids_of(members)).encode(errors="replace")).hexdigest()[:12]


def best_first(matches: Iterable[Match]) -> tuple[Match, ...]:
    """By p-value, except that a curated name goes before a set such as "line 113" if it fits at least half as well."""
    ranked = sorted(
        matches, key=lambda match: (match["p_value"], -match["score"], match["name"], match["source"], match["size"])
    )
    named = [match for match in ranked if is_curated(match["name"]) and 2 * match["score"] >= ranked[0]["score"]][:1]
    return (*named, *(match for match in ranked if match not in named))
