"""From mined sets to a finished result: their names, and how they stand to the known complexes.

Every result comes this way, in memory and on its way into the database, and again when names or catalogues change.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mdsmine.analysis.paralogues import Kinship, kinship_among
from mdsmine.analysis.statistics import enriched
from mdsmine.analysis.status import labels_of
from mdsmine.model.complex import (
    Complex,
    InnerWeights,
    Match,
    Value,
    Variant,
    best_first,
    ids_of,
    name_from,
    with_variants,
)
from mdsmine.model.known import KnownSet, Resembled
from mdsmine.model.network import Protein, weights_of
from mdsmine.model.result import Result

# The properties that follow from who the members are. Each function gets them with the best connected first.
_FROM_MEMBERS: dict[str, Callable[[Sequence[Protein], Kinship], Value]] = {
    "name": lambda members, _: name_from([each.name for each in members[:3]], len(members)),
    "paralogues": lambda members, kinship: kinship.is_one_family([each.id for each in members]),
}
# For each attribute, its new values by the id() of a complex or a variant. Each is then copied only once.
_Changes = dict[str, dict[int, Any]]


class Links(NamedTuple):
    """Which known set each match and each entry of `known` speaks of, by rank. A name does not tell that."""

    matches: dict[int, list[tuple[KnownSet, Match]]]  # with the catalogues that have just been matched
    known: dict[int, list[tuple[KnownSet, Resembled]]]


class Finished(NamedTuple):
    result: Result
    links: Links | None  # None if the complexes were not annotated


def finish(
    result: Result, *, inner_weights: InnerWeights | None = None, unmatched: Collection[str] | None = None
) -> Finished:
    """Bring a result up to date with its proteins' names, with its catalogues, or with both.

    Given `inner_weights`, the complexes are named. Given `unmatched`, they are matched with these catalogues, keep
    their matches with the others, and get their status among all.
    """
    changes: _Changes = defaultdict(dict)
    links = None
    if inner_weights is not None:
        _name(result, inner_weights, changes)
    if unmatched is not None:
        sets = result.known_sets()
        links = Links(_match(result, sets, unmatched, changes), _label(result, sets, changes))

    def changed(each: Complex) -> Any:
        own = {name: values[id(each)] for name, values in changes.items() if id(each) in values}
        return replace(each, variants=tuple(map(changed, each.variants)), **own)

    return Finished(replace(result, complexes=list(map(changed, result.complexes))), links)


def inner_weights_of(result: Result) -> InnerWeights:
    """From the network. The miner gives them with its complexes."""
    outlines = {each.members for each in with_variants(result.complexes)}
    weights = weights_of(result.network.interactions(ids_of(set().union(*outlines))))

    def inner_weight(member: Hashable, ids: list[str]) -> float:
        partners = weights[str(member)]
        return round(sum(partners.get(other, 0) for other in ids), 9)

    with_ids = ((members, ids_of(members)) for members in outlines)
    return {members: {member: inner_weight(member, ids) for member in members} for members, ids in with_ids}


def _name(result: Result, inner_weights: InnerWeights, changes: _Changes) -> None:
    proteins = result.network.proteins(set().union(*inner_weights))
    kinship = kinship_among(proteins.values(), result)
    for each in with_variants(result.complexes):
        weights = inner_weights[each.members]
        ordered = sorted(weights, key=lambda member: (-weights[member], proteins[member].name))
        best_connected_first = [proteins[member] for member in ordered]
        for name, value_of in _FROM_MEMBERS.items():
            changes[name][id(each)] = value_of(best_connected_first, kinship)


def _match(
    result: Result, sets: Sequence[KnownSet], unmatched: Collection[str], changes: _Changes
) -> dict[int, list[tuple[KnownSet, Match]]]:
    kept = result.catalogues.keys() - unmatched
    matches = [[match for match in each.matches if match["source"] in kept] for each in result.complexes]
    members = [ids_of(each.members) for each in result.complexes]
    proteins, links = set(result.network.ids() if unmatched else ()), defaultdict(list)
    for catalogue in unmatched:
        own = [known for known in sets if known.catalogue == catalogue]
        for found in enriched(
            members, [known.proteins for known in own], proteins, result.catalogues[catalogue].max_fdr
        ):
            known = own[found.known]
            match = Match(
                source=catalogue,
                name=known.name,
                size=known.size,
                overlap=found.overlap,
                score=found.score,
                p_value=found.p_value,
                fdr=found.fdr,
            )
            matches[found.found].append(match)
            links[result.complexes[found.found].rank].append((known, match))
    for each, ranked in zip(result.complexes, map(best_first, matches), strict=True):
        changes["match"][id(each)] = ranked[0] if ranked else None
        changes["matches"][id(each)] = ranked
    return links


def _label(result: Result, sets: Sequence[KnownSet], changes: _Changes) -> dict[int, list[tuple[KnownSet, Resembled]]]:
    """Without catalogues, a complex has no status. A variant never has one, and gets only a `known_as`."""
    outlines, links = with_variants(result.complexes), {}
    for each, label in zip(outlines, labels_of([ids_of(each.members) for each in outlines], sets), strict=True):
        if isinstance(each, Variant):
            changes["known_as"][id(each)] = label.title
            continue
        changes["known_as"][id(each)] = label.known_as
        changes["known"][id(each)] = tuple(resembled for _, resembled in label.resembled)
        changes["status"][id(each)] = label.status if result.catalogues else None
        links[each.rank] = label.resembled
    return links
