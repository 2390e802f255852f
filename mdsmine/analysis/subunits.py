"""The proteins that mined complexes add to known ones."""

import statistics
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import combinations

from mdsmine.analysis.confirming import Witness, place_of
from mdsmine.analysis.known_sets import complexes_known_to
from mdsmine.analysis.literature import Literature
from mdsmine.analysis.lookup import lookup_of
from mdsmine.analysis.paralogues import kinship_among
from mdsmine.analysis.status import first_few
from mdsmine.model.complex import Complex, ids_of, roles_of
from mdsmine.model.evidence import listed_in
from mdsmine.model.known import KnownSet, Resembled, is_numbered
from mdsmine.model.network import Contents, Weights, weights_of
from mdsmine.model.result import Result
from mdsmine.model.summaries import Subunit
from mdsmine.model.tiers import TIERS

_ALSO_IN = 3
# It is easy to be tied to all of a pair, so in choosing among sets each counts as if it had this many more members.
_UNTIED = 3
# Means of equal weights can differ in their last digit.
_ROUNDING = 1e-9


def subunits(
    result: Result,
    weights: Weights | None = None,
    confirm_in: Contents | None = None,
    reported_in: Contents | None = None,
) -> list[Subunit]:
    """The new subunits of known complexes, best first.

    What `reported_in` has reported comes last. The rest are sorted by what `confirm_in` confirms, by tier, core before
    attachment, those in no known complex first, and then by their tie. `weights` are those among the members, if the
    caller has them.
    """
    sets_of = defaultdict(list)
    for known in complexes_known_to(result):
        for member in result.ranks_of.keys() & known.proteins:
            sets_of[member].append(known)
    weights = weights_of(result.interactions()) if weights is None else weights
    offered = [
        (each, member, host)
        for each in result.complexes
        for member, host in _candidates(each, weights)
        if member not in host["also"]
        and not _belongs_beside(host, sets_of[member], ids_of(each.members))
        and not _is_of_a_sister(host, sets_of[member])
    ]
    kinship = kinship_among(result.proteins.values(), result)
    baits = _baits_within(result, {each.members for each, *_ in offered})
    witness = None if confirm_in is None else Witness(result.network, confirm_in, result.ranks_of, weights)
    literature = None
    if reported_in is not None:
        groups = [[member, *host["listed"]] for _, member, host in offered]
        literature = Literature(lookup_of(result.network), result.run["network"], reported_in, groups)

    rows = []
    for each, member, host in offered:
        protein, members, partners = (
            result.proteins[member],
            ids_of(each.members),
            weights[member].keys() & host["listed"],
        )
        names = sorted({known.name for known in sets_of[member] if not is_numbered(known.name)})
        pulling = set[str]().union(*(baits.get(frozenset((member, other)), ()) for other in members))
        row = Subunit(
            protein=protein.name,
            protein_id=member,
            rank=each.rank,
            tier=each.tier,
            role=roles_of(each)[member],
            known=host["name"],
            source=host["source"],
            tie=round(_tie(member, host, weights), 4),
            partners=len(partners),
            also_in=first_few(names, _ALSO_IN),
            description=protein.description,
            paralogue_of=sorted(result.proteins[other].name for other in kinship.paralogues_of(member, members)),
            bait_only=pulling == {member} if pulling else None,
            confirmed=None if witness is None else witness.share_of((member, other) for other in partners),
            reported=None if literature is None else literature.of_ties(member, host["listed"]),
        )
        rows.append((row, {host["name"], *host["listed"]}))

    def place(row: Subunit) -> tuple[object, ...]:
        tier, is_listed = list(TIERS).index(row["tier"] or "high"), bool(sets_of[row["protein_id"]])
        merit = row["reported"] or 0, place_of(row["confirmed"]), tier, row["role"] == "attachment", is_listed
        doubts = bool(row["paralogue_of"]), bool(row["bait_only"])
        # Ties that the table prints alike are equal. In BioPlex the best of them differ only in the fourth digit.
        return *merit, -round(row["tie"], 2), *doubts, -row["tie"], -row["partners"], row["rank"], row["protein_id"]

    # A protein is proposed once for a known complex, although that may have several entries, or be mined twice.
    best: list[Subunit] = []
    proposed_for = defaultdict[str, set[str]](set)
    for row, name_and_members in sorted(rows, key=lambda each: place(each[0])):
        if proposed_for[row["protein_id"]].isdisjoint(name_and_members):
            best.append(row)
        proposed_for[row["protein_id"]] |= name_and_members
    return best


def _is_of_a_sister(host: Resembled, listing: Iterable[KnownSet]) -> bool:
    """Whether a protein belongs to a known complex that has most of its other subunits in common with `host`.

    LSM1 comes down with Lsm2-8 because it is a subunit of Lsm1-7, and it is no new subunit of that.
    """
    for known in listing:
        common = known.filled_by(set(known.proteins).intersection(host["listed"]))
        if common >= max(2, (known.size - 1) / 2):
            return True
    return False


def _belongs_beside(host: Resembled, listing: Iterable[KnownSet], members: Collection[str]) -> bool:
    """Whether a protein is no new subunit of `host`, but part of a larger complex that `host` binds.

    Proteasome subunits are not offered as new subunits of PAC1-PAC2, the small chaperone that comes down with them. The
    larger complex must lie mostly within the mined one, be at least twice as large, and share no member with `host`.
    """
    for known in listing:
        inside = set(known.proteins).intersection(members)
        if (
            2 * len(inside) > known.size
            and len(inside) >= 2 * len(host["listed"])
            and inside.isdisjoint(host["listed"])
        ):
            return True
    return False


def _baits_within(result: Result, groups: Iterable[Collection[Hashable]]) -> dict[frozenset[str], set[str]]:
    """The baits of each interaction within these groups, by its two proteins."""
    baits: dict[frozenset[str], set[str]] = defaultdict(set)
    for first, second, _, evidence in result.network.evidence(list(map(ids_of, groups))):
        baits[frozenset((first, second))] |= listed_in(evidence, "baits")
    return baits


def _tie(member: str, known: Resembled, weights: Weights) -> float:
    """A protein's mean weight to the members that a known set lists."""
    others, row = [each for each in known["listed"] if each != member], weights.get(member, {})
    return sum(row.get(each, 0) for each in others) / len(others)


def _candidates(each: Complex, weights: Weights) -> Iterator[tuple[str, Resembled]]:
    """Each member that a resembled set lacks, with the set that it may belong to.

    A member that no set lists goes to the set that it is tied to most, or among equals to the larger. One
    that half of a fusion lists may be shared with the other half, if it is tied to that half as well as most of its
    own members are.
    """
    listed = {member for known in each.known for member in (*known["listed"], *known["also"])}
    if 2 * len(listed) < each.size and len(listed) < 3:
        return
    usual = [statistics.median(_tie(member, known, weights) for member in known["listed"]) for known in each.known]
    for member in ids_of(each.members):
        ties = [_tie(member, known, weights) for known in each.known]
        sizes = [len(known["listed"]) for known in each.known]
        _, _, closest = max((round(ties[at] * size / (size + _UNTIED), 9), size, -at) for at, size in enumerate(sizes))
        for known, tie, own in zip(each.known, ties, usual, strict=True):
            least = own - _ROUNDING
            if member in listed:
                fits = member not in known["listed"] and tie >= least
            else:
                # Where the known members are few, most newcomers are something else, and must earn their place.
                fits = known is each.known[-closest] and (2 * len(listed) >= each.size or tie >= 0.75 * least)
            if fits and tie > 0:
                yield member, known


def pairs_to_test(result: Result) -> list[tuple[str, str]]:
    """Each newcomer with the known members that it interacts with, and the interactions within each new complex.

    They come in the order of the complexes, the strongest first. Two paralogues come after all others.
    """
    weights, ties = weights_of(result.interactions()), defaultdict[int, list[tuple[str, str]]](list)
    for row in subunits(result, weights) if result.catalogues else ():
        hosts = [
            each
            for each in result.by_rank[row["rank"]].known
            if (each["source"], each["name"]) == (row["source"], row["known"])
        ]
        newcomer = row["protein_id"]
        ties[row["rank"]] += [(newcomer, other) for other in hosts[0]["listed"] if other in weights[newcomer]]
    pairs: dict[frozenset[str], tuple[str, str]] = {}
    for each in result.complexes:
        inner = [(a, b) for a, b in combinations(ids_of(each.members), 2) if b in weights[a]]
        for a, b in sorted(
            inner if each.status in ("new", None) else ties[each.rank], key=lambda pair: -weights[pair[0]][pair[1]]
        ):
            pairs.setdefault(frozenset((a, b)), (a, b))
    kinship = kinship_among(result.proteins.values(), result)
    return sorted(pairs.values(), key=lambda pair: bool(kinship.paralogues_of(pair[0], pair[1:])))
