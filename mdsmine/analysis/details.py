"""One complex in detail: its members, its interactions and their evidence, and the complexes that it overlaps."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, NotRequired, TypedDict

from mdsmine.errors import Error
from mdsmine.model.complex import Complex, ids_of, inferred_in, listings_of, parts_of, roles_of
from mdsmine.model.evidence import CHANNELS, listed_in, public_part
from mdsmine.model.network import Interaction, NetworkFacts, Protein
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Listing, Result, listing_of, strongest


class Member(NamedTuple):
    protein: Protein
    inner_weight: float
    other_complexes: list[int]  # their ranks
    role: str | None
    sources: list[str]  # in a combined network, those that tie it to the rest
    shared_baits: list[str]  # their names, if it is held by co-purification


class Overlap(NamedTuple):
    rank: int
    name: str
    size: int
    shared: list[str]  # names


@dataclass(frozen=True)
class Details:
    complex: Complex
    members: list[Member]  # the best connected first
    interactions: list[Interaction]
    overlaps: list[Overlap]  # the largest first


def details(result: Result, rank: int) -> Details:
    chosen, proteins = _ranked(result, rank), result.proteins
    ids = ids_of(chosen.members)
    evidence = {each[:2]: each.evidence for each in strongest(result.network.evidence([ids]))}
    interactions = [each._replace(evidence=evidence.get(each[:2], {})) for each in result.interactions(ids)]
    roles = roles_of(chosen)
    inner = dict.fromkeys(ids, 0.0)
    sources: dict[str, set[str]] = defaultdict(set)
    for pair in interactions:
        for end in pair[:2]:
            inner[end] += pair.weight
            sources[end] |= listed_in(pair.evidence, "sources")
    held = held_by_baits(chosen, interactions, bait_names(result, [chosen]))
    members = [
        Member(
            proteins[each],
            round(inner[each], 9),
            sorted(result.ranks_of[each] - {rank}),
            roles[each],
            sorted(sources[each]),
            held.get(each, []),
        )
        for each in ids
    ]
    overlaps = [
        Overlap(other.rank, other.name, other.size, sorted(proteins[member].name for member in ids_of(shared)))
        for other in map(result.by_rank.__getitem__, {other for each in ids for other in result.ranks_of[each]})
        if other.rank != rank and (shared := chosen.members & other.members)
    ]
    return Details(
        chosen,
        sorted(members, key=lambda each: (-each.inner_weight, each.protein.name, each.protein.id)),
        interactions,
        sorted(overlaps, key=lambda other: (-len(other.shared), other.rank)),
    )


def bait_names(result: Result, complexes: Iterable[Complex]) -> dict[str, str]:
    """By id, the names of the baits behind the inferred pairs of these complexes."""
    ids = {bait: bait for each in complexes for bait in inferred_in(each).baits}
    return ids | {protein.id: protein.name for protein in result.network.describe(ids)}


def held_by_baits(each: Complex, within: Iterable[Interaction], names: Mapping[str, str]) -> dict[str, list[str]]:
    """The members that are held by co-purification, each with the names of the baits that it shares with others."""
    held, members = inferred_in(each).held(within), ids_of(each.members)
    return {member: [names[bait] for bait in held[member]] for member in members if member in held}


def _co_purified(result: Result, each: Complex) -> list[Listing]:
    inferred, names, proteins = inferred_in(each), bait_names(result, [each]), result.proteins
    return [
        {"ids": [a, b], "names": [proteins[a].name, proteins[b].name], "baits": sorted(names[bait] for bait in baits)}
        for (a, b), baits in zip(inferred.pairs(), inferred.shared_baits(), strict=True)
        if a in proteins and b in proteins
    ]


def _ranked(result: Result, rank: int) -> Complex:
    if rank in result.by_rank:
        return result.by_rank[rank]
    total = result.run["complexes"]
    if rank in range(1, total + 1):
        raise Error(f"The complex of rank {rank} is not among these. Ask the whole list for it.")
    extent = f"Its ranks are 1 to {total}." if total else "It found none."
    raise Error(f'The run "{result.run["name"]}" has no complex of rank {rank}. {extent}')


def as_json(result: Result, shown: Details, overlay: Overlay | None) -> Listing:
    """What `show --json` gives."""
    return result.listing(shown.complex) | {
        "proteins": [
            each.protein._asdict()
            | {"inner_weight": each.inner_weight, "other_complexes": each.other_complexes}
            | ({"role": each.role} if each.role else {})
            | ({"sources": each.sources} if shown.complex.seen_in else {})
            | ({"shared_baits": each.shared_baits} if "co_purified" in result.run else {})
            | ({} if overlay is None else {"value": overlay.proteins.get(each.protein.id)})
            | {"listed_in": listings_of(shown.complex, each.protein.id)}
            for each in shown.members
        ],
        "interactions": [
            {
                "ids": [first, second],
                "names": [result.proteins[first].name, result.proteins[second].name],
                "weight": weight,
                "evidence": public_part(evidence),
            }
            for first, second, weight, evidence in shown.interactions
        ],
        "co_purified": _co_purified(result, shown.complex),
        "evidence": attestation(shown.interactions),
        "overlaps": [other._asdict() for other in shown.overlaps],
        "variant_details": _variants(result, shown.complex),
        "parts": [
            {"name": part.known_as, "variant": part.number, "members": list(part.names)}
            for part in parts_of(shown.complex)
        ],
        "matches": [dict(match) for match in shown.complex.matches],
    }


def _variants(result: Result, head: Complex) -> list[Listing]:
    """Each variant, with the names that it `adds` to its complex and those that it `lacks`."""
    everyone = ids_of(head.members.union(*(each.members for each in head.variants)))
    names = {protein.id: protein.name for protein in result.network.describe(everyone)}
    return [
        listing_of(each, names)
        | {
            "known_as": each.known_as,
            "adds": sorted(names[member] for member in ids_of(each.members - head.members)),
            "lacks": sorted(names[member] for member in ids_of(head.members - each.members)),
        }
        for each in head.variants
    ]


class Tally(TypedDict):
    name: str
    interactions: int


class Attestation(TypedDict):
    """Each list starts with what reports most interactions. STRING's channels count as methods."""

    methods: list[Tally]
    publications: list[Tally]
    sources: NotRequired[list[Tally]]  # in a combined network


def attestation(interactions: Iterable[Interaction]) -> Attestation:
    methods: Counter[str] = Counter()
    publications: Counter[str] = Counter()
    sources: Counter[str] = Counter()
    for each in interactions:
        evidence = each.evidence
        methods.update(name for name in CHANNELS if evidence.get(name) or evidence.get(f"{name}_transferred"))
        methods.update(listed_in(evidence, "systems"))
        publications.update(listed_in(evidence, "publications"))
        sources.update(listed_in(evidence, "sources"))
    attested = Attestation(methods=most_first(methods), publications=most_first(publications))
    if sources:
        attested["sources"] = most_first(sources)
    return attested


def most_first(counts: Counter[str]) -> list[Tally]:
    return [
        Tally(name=name, interactions=counts[name]) for name in sorted(counts, key=lambda each: (-counts[each], each))
    ]


class Marked(NamedTuple):
    source: str
    pairs: set[tuple[str, str]]  # the interactions that it has
    members: set[str]  # those that no other source ties to the rest


def marked(each: Complex, within: Iterable[Interaction], network: NetworkFacts, source: str | None) -> Marked | None:
    """What one source of a combined network brings to a complex, for a picture to mark.

    By default that is the smallest of the complex's sources, which is usually the user's own, if it has several.
    """
    if source is None:
        sizes = {facts["name"]: facts.get("interactions", 0) for facts in network.get("sources", ())}
        if len(each.seen_in or ()) < 2:
            return None
        source = min(each.seen_in or (), key=lambda name: sizes.get(name, 0))
    pairs, elsewhere = set[tuple[str, str]](), set[str]()
    for first, second, _, evidence in within:
        sources = listed_in(evidence, "sources")
        if source in sources:
            pairs.add((first, second))
        if sources != {source}:
            elsewhere.update((first, second))
    return Marked(source, pairs, {member for pair in pairs for member in pair} - elsewhere)
