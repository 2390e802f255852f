"""Where one protein stands in a run: its best complex, its partner in a pair, or else its best partners."""

import math
from collections.abc import Callable, Mapping

from mdsmine.analysis.lookup import Lookup, only_protein
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of, roles_of
from mdsmine.model.network import Protein
from mdsmine.model.result import Listing, Result
from mdsmine.model.summaries import Partner
from mdsmine.progress import log

_PARTNERS = 10
_AS_ATTACHMENT = 2 / 3


def protein_named(result: Result, lookup: Callable[[], Lookup], name: str) -> Protein:
    """The id of a member needs no index."""
    if name in result.ranks_of:
        return result.proteins[name]
    return only_protein(lookup(), name, result.run["network"])


def is_in_none(result: Result, protein: str) -> bool:
    """A selection cannot tell."""
    return protein not in result.ranks_of and len(result.complexes) == result.run["complexes"]


def as_outsider(result: Result, protein: Protein) -> Listing:
    """What `show` gives for a protein that is in no complex."""
    mention_pair(result, protein.id)
    about = {"network": result.run["network"], "run": result.run["name"], "rank": None, "protein": protein.id}
    return about | {"name": protein.name, "partners": best_partners(result, protein.id)}


def best_rank_of(result: Result, protein: Protein) -> int:
    """The rank of the complex in which a protein is best supported.

    That goes by its mean weight to the other members, times the complex's confidence, and less for an attachment.
    """
    ranks = sorted(result.ranks_of.get(protein.id, ()))
    if not ranks and not is_in_none(result, protein.id):
        raise Error(f"{protein.name} is in none of these complexes, which are a part of the run. Ask the whole list.")
    if not ranks:
        raise Error(in_no_complex(result, protein.id))
    weights = result.network.partners([protein.id])[protein.id] if len(ranks) > 1 else {}

    def support(rank: int) -> float:
        each = result.by_rank[rank]
        tie = sum(weights.get(member, 0) for member in ids_of(each.members)) / max(1, each.size - 1)
        share = _AS_ATTACHMENT if roles_of(each)[protein.id] == "attachment" else 1
        return round(tie * (each.confidence or 1) * share, 9)

    return max(ranks, key=support)


def mention_pair(result: Result, protein: str) -> None:
    if note := _pair_note(result, protein):
        log.info("%s", note)


def _pair_note(result: Result, protein: str) -> str | None:
    """What to say of a protein's likely partner in a complex of two, if the run does not list pairs."""
    partner = result.dimer_partners.get(protein)
    if partner is None or "pair_tiers" in result.run:
        return None
    names = {each.id: each.name for each in result.network.describe([protein, partner])}
    if len(names) < 2:  # The user has deleted one.
        return None
    return (
        f"{names[protein]} likely forms a pair with {names[partner]}. `mdsmine-db mine --min-size 2` lists pairs too."
    )


def best_partners(result: Result, protein: str) -> list[Partner]:
    """A protein's strongest partners, each with the ranks of its complexes."""
    weights, ranks = result.network.partners([protein])[protein], result.ranks_of
    best = strongest_partners(result, protein, weights, _PARTNERS)
    names = {each.id: each.name for each in result.network.describe(best)}
    return [
        Partner(name=names[each], id=each, weight=weights[each], ranks=sorted(ranks.get(each, ()))) for each in best
    ]


def strongest_partners(result: Result, protein: str, weights: Mapping[str, float], count: int) -> list[str]:
    """Its likely partner in a pair leads. Among equal weights, those that are in a complex do."""
    partner, ranks = result.dimer_partners.get(protein), result.ranks_of
    least = min(sorted(weights.values())[-count:], default=0)
    strong = [each for each, weight in weights.items() if weight >= least or each == partner]
    strong.sort(key=lambda each: (each != partner, -weights[each], min(ranks.get(each, [math.inf])), each))
    return strong[:count]


def in_no_complex(result: Result, protein: str) -> str:
    """What to tell somebody who has asked for the complexes of a protein that is in none."""
    [asked] = result.network.describe([protein])
    sentences = [f'{asked.name} is in no complex of the run "{result.run["name"]}".', _pair_note(result, protein)]
    lines = [" ".join([*filter(None, sentences), "Its best partners are:"])]
    for partner in best_partners(result, protein):
        where = f", in complex {', '.join(map(str, partner['ranks']))}" if partner["ranks"] else ""
        lines.append(f"  {partner['name']} (weight {partner['weight']:.2f}{where})")
    return "\n".join(
        [*lines, "`complexes --variants` also searches the other outlines, and `mine --around` looks closer."]
    )
