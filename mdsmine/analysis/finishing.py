"""From mined sets to a finished result: their names, and how they stand to the known complexes.

Every result comes this way, in memory and on its way into the database, and again when names or catalogues change.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mdsmine.analysis.paralogues import kinship_among
from mdsmine.analysis.statistics import enriched
from mdsmine.analysis.status import labels_of
from mdsmine.model.complex import (
    Complex,
    InnerWeights,
    Match,
    Variant,
    best_first,
    ids_of,
    name_from,
    with_variants,
)
from mdsmine.model.known import KnownSet, Resembled
from mdsmine.model.network import weights_of
from mdsmine.model.result import Result

# By the id() of a complex or a variant, its new values. Each is then copied only once.
_Changes = dict[int, dict[str, Any]]


class KnownLinks(NamedTuple):
    """Which known set each match and each entry of `known` speaks of, by rank. A name does not tell that."""

    matches: dict[int, list[tuple[KnownSet, Match]]]  # with the catalogues that have just been matched
    known: dict[int, list[tuple[KnownSet, Resembled]]]


class Finished(NamedTuple):
    result: Result
    links: KnownLinks | None  # None if the complexes were not annotated


def with_names(result: Result, inner_weights: InnerWeights) -> Result:
    """The result with each complex named after its best connected members, and sets of paralogues marked."""
    changes: _Changes = defaultdict(dict)
    _name(result, inner_weights, changes)
    return _changed(result, changes)


def annotated(result: Result, unmatched: Collection[str]) -> Finished:
    """The result matched with the `unmatched` catalogues, beside its earlier matches, and with a status among all."""
    changes: _Changes = defaultdict(dict)
    links = _annotate(result, unmatched, changes)
    return Finished(_changed(result, changes), links)


def finished(result: Result, inner_weights: InnerWeights) -> Finished:
    """A result that comes from the miner: named, and annotated with any catalogues."""
    changes: _Changes = defaultdict(dict)
    _name(result, inner_weights, changes)
    links = _annotate(result, result.catalogues, changes) if result.catalogues else None
    return Finished(_changed(result, changes), links)


def _changed(result: Result, changes: _Changes) -> Result:
    def changed(each: Complex) -> Any:
        return replace(each, variants=tuple(map(changed, each.variants)), **changes[id(each)])

    return replace(result, complexes=list(map(changed, result.complexes)))


def _name(result: Result, inner_weights: InnerWeights, changes: _Changes) -> None:
    proteins = result.network.proteins(set().union(*inner_weights))
    kinship = kinship_among(proteins.values(), result)
    for each in with_variants(result.complexes):
        weights = inner_weights[each.members]
        ranked = sorted([(-weight, proteins[member].name) for member, weight in weights.items()])
        changes[id(each)]["name"] = name_from([name for _, name in ranked[:3]], len(ranked))
        changes[id(each)]["paralogues"] = kinship.is_one_family([proteins[member].id for member in weights])


def _annotate(result: Result, unmatched: Collection[str], changes: _Changes) -> KnownLinks:
    sets = result.known_sets()
    return KnownLinks(_match(result, sets, unmatched, changes), _label(result, sets, changes))


def inner_weights_of(result: Result) -> InnerWeights:
    """Each member's weight to the rest of its complex, read from the network."""
    outlines = {each.members for each in with_variants(result.complexes)}
    weights = weights_of(result.network.interactions(ids_of(set().union(*outlines))))

    def inner_weight(member: Hashable, ids: list[str]) -> float:
        partners = weights[str(member)]
        return round(sum(partners.get(other, 0) for other in ids), 9)

    with_ids = ((members, ids_of(members)) for members in outlines)
    return {members: {member: inner_weight(member, ids) for member in members} for members, ids in with_ids}


def _match(
    result: Result, sets: Sequence[KnownSet], unmatched: Collection[str], changes: _Changes
) -> dict[int, list[tuple[KnownSet, Match]]]:
    kept = result.catalogues.keys() - unmatched
    # Variants that are listed beside their complexes are no further tests.
    complexes = [each for each in result.complexes if not isinstance(each, Variant)]
    matches = [[match for match in each.matches if match["source"] in kept] for each in complexes]
    members = [ids_of(each.members) for each in complexes]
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
            links[complexes[found.found].rank].append((known, match))
    for each, ranked in zip(complexes, map(best_first, matches), strict=True):
        changes[id(each)]["match"] = ranked[0] if ranked else None
        changes[id(each)]["matches"] = ranked
    return links


def _label(result: Result, sets: Sequence[KnownSet], changes: _Changes) -> dict[int, list[tuple[KnownSet, Resembled]]]:
    """Without catalogues, a complex has no status. A variant never has one, and gets only a `known_as`."""
    outlines, links = with_variants(result.complexes), {}
    for each, label in zip(outlines, labels_of([ids_of(each.members) for each in outlines], sets), strict=True):
        if isinstance(each, Variant):
            changes[id(each)]["known_as"] = label.title
            continue
        changes[id(each)]["known_as"] = label.known_as
        changes[id(each)]["known"] = tuple(resembled for _, resembled in label.resembled)
        changes[id(each)]["status"] = label.status if result.catalogues else None
        links[each.rank] = label.resembled
    return links
