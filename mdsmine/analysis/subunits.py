"""The proteins that our complexes add to known ones."""

import statistics
from collections import defaultdict
from collections.abc import Iterator

from mdsmine.analysis.status import LARGEST_COMPLEX, first_few
from mdsmine.errors import Error
from mdsmine.model.complex import Complex, ids_of, roles_of
from mdsmine.model.known import Resembled, is_numbered
from mdsmine.model.network import Weights, weights_of
from mdsmine.model.result import Result
from mdsmine.model.summaries import Subunit
from mdsmine.model.tiers import TIERS

_ALSO_IN = 3
# Means of equal weights can differ in their last digit.
_ROUNDING = 1e-9


def subunits(result: Result, weights: Weights | None = None) -> list[Subunit]:
    """The best come first: by tier, core before attachment, those in no known complex first, and then by their tie.

    `weights` are those among the members, for a caller that has read them already.
    """
    if not result.catalogues:
        raise Error("Nothing is annotated yet, so no complex is known. See `mdsmine-db annotate`.")
    sets_of = defaultdict(list)
    for known in result.known_sets():
        for member in result.ranks_of.keys() & known.proteins if known.size <= LARGEST_COMPLEX else ():
            sets_of[member].append(known)
    weights = weights_of(result.interactions()) if weights is None else weights

    rows = []
    for each in result.complexes:
        roles = roles_of(each)
        for member, host in _candidates(each, weights):
            if member in host["also"]:
                continue
            protein = result.proteins[member]
            names = sorted({known.name for known in sets_of[member] if not is_numbered(known.name)})
            row = Subunit(
                protein=protein.name,
                protein_id=member,
                rank=each.rank,
                tier=each.tier,
                role=roles[member],
                known=host["name"],
                source=host["source"],
                tie=round(_tie(member, host, weights), 4),
                partners=len(weights[member].keys() & host["listed"]),
                also_in=first_few(names, _ALSO_IN),
                description=protein.description,
            )
            rows.append(row)

    def place(row: Subunit) -> tuple[object, ...]:
        tier, is_listed = list(TIERS).index(row["tier"] or "high"), bool(sets_of[row["protein_id"]])
        return tier, row["role"] == "attachment", is_listed, -row["tie"], row["rank"], row["protein_id"]

    # A protein is proposed once for each known complex, though several of ours may hold both.
    best: dict[tuple[str, str, str], Subunit] = {}
    for row in sorted(rows, key=place):
        best.setdefault((row["protein_id"], row["source"], row["known"]), row)
    return list(best.values())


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
        _, _, closest = max((round(tie, 9), len(each.known[at]["listed"]), -at) for at, tie in enumerate(ties))
        for known, tie, own in zip(each.known, ties, usual, strict=True):
            least = own - _ROUNDING
            if member in listed:
                fits = member not in known["listed"] and tie >= least
            else:
                # Where the known members are few, most newcomers are something else, and must earn their place.
                fits = known is each.known[-closest] and (2 * len(listed) >= each.size or tie >= 0.75 * least)
            if fits and tie > 0:
                yield member, known
