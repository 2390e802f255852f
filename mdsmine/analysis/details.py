"""One complex in detail: its members, its interactions, and the complexes that it overlaps."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from mdsmine.analysis.attestation import attestation
from mdsmine.analysis.lookup import lookup_of, only_protein
from mdsmine.errors import Error
from mdsmine.model.complex import Complex, ids_of, roles_of
from mdsmine.model.evidence import listed_in, public_part
from mdsmine.model.network import Interaction, Protein
from mdsmine.model.result import Listing, Result, listing_of, strongest
from mdsmine.model.summaries import Partner

_PARTNERS = 10


class Member(NamedTuple):
    protein: Protein
    inner_weight: float
    other_complexes: list[int]  # their ranks
    role: str | None
    sources: list[str]  # in a combined network, those that tie it to the rest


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
    members = [
        Member(
            proteins[each],
            round(inner[each], 9),
            sorted(result.ranks_of[each] - {rank}),
            roles[each],
            sorted(sources[each]),
        )
        for each in ids
    ]
    overlaps = [
        Overlap(other.rank, other.name, other.size, sorted(proteins[member].name for member in ids_of(shared)))
        for other in result.complexes
        if other.rank != rank and (shared := chosen.members & other.members)
    ]
    return Details(
        chosen,
        sorted(members, key=lambda each: (-each.inner_weight, each.protein.name, each.protein.id)),
        interactions,
        sorted(overlaps, key=lambda other: (-len(other.shared), other.rank)),
    )


def protein_named(result: Result, name: str) -> Protein:
    return only_protein(lookup_of(result.network), name, result.run["network"], result.network.describe)


def best_rank_of(result: Result, name: str) -> int:
    """The rank of the best complex that holds the protein of this name."""
    protein = protein_named(result, name)
    if protein.id in result.ranks_of:
        return min(result.ranks_of[protein.id])
    if len(result.complexes) < result.run["complexes"]:
        raise Error(f"{protein.name} is in none of these complexes, which are a part of the run. Ask the whole list.")
    raise Error(in_no_complex(result, protein.id))


def best_partners(result: Result, protein: str) -> list[Partner]:
    """A protein's strongest partners, each with the ranks of its complexes. Among equals, those in a complex lead."""
    weights, ranks = result.network.partners(protein), result.ranks_of
    best = sorted(weights, key=lambda other: (-weights[other], min(ranks.get(other, [math.inf])), other))[:_PARTNERS]
    names = {each.id: each.name for each in result.network.describe(best)}
    return [
        Partner(name=names[each], id=each, weight=weights[each], ranks=sorted(ranks.get(each, ()))) for each in best
    ]


def in_no_complex(result: Result, protein: str) -> str:
    """What to tell somebody who has asked for the complexes of a protein that is in none."""
    [asked] = result.network.describe([protein])
    lines = [f'{asked.name} is in no complex of the run "{result.run["name"]}". Its best partners are:']
    for partner in best_partners(result, protein):
        where = f", in complex {', '.join(map(str, partner['ranks']))}" * bool(partner["ranks"])
        lines.append(f"  {partner['name']} (weight {partner['weight']:.2f}{where})")
    return "\n".join(
        [*lines, "`complexes --variants` also searches the other outlines, and `mine --around` looks closer."]
    )


def _ranked(result: Result, rank: int) -> Complex:
    for each in result.complexes:
        if each.rank == rank:
            return each
    total = result.run["complexes"]
    if rank in range(1, total + 1):
        raise Error(f"The complex of rank {rank} is not among these. Ask the whole list for it.")
    extent = f"Its ranks are 1 to {total}." if total else "It found none."
    raise Error(f'The run "{result.run["name"]}" has no complex of rank {rank}. {extent}')


def as_json(result: Result, shown: Details) -> Listing:
    """What `show --json` gives."""
    return result.listing(shown.complex) | {
        "proteins": [
            each.protein._asdict()
            | {"inner_weight": each.inner_weight, "other_complexes": each.other_complexes}
            | ({"role": each.role} if each.role else {})
            | ({"sources": each.sources} if shown.complex.seen_in else {})
            | {"listed_in": [known["name"] for known in shown.complex.known if each.protein.id in known["listed"]]}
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
        "evidence": attestation(shown.interactions),
        "overlaps": [other._asdict() for other in shown.overlaps],
        "variant_details": _variants(result, shown.complex),
        "matches": [dict(match) for match in shown.complex.matches],
    }


def _variants(result: Result, head: Complex) -> list[Listing]:
    """Each variant, with the names that it `adds` to its complex and those that it `lacks`."""
    everyone = ids_of(head.members.union(*(each.members for each in head.variants)))
    names = {protein.id: protein.name for protein in result.network.describe(everyone)}
    return [
        listing_of(each, names)
        | {
            "adds": sorted(names[member] for member in ids_of(each.members - head.members)),
            "lacks": sorted(names[member] for member in ids_of(head.members - each.members)),
        }
        for each in head.variants
    ]
