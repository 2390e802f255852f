"""Questions about known complexes: which hold a protein, which its partners point to, and how a network has one."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mdsmine.analysis.lookup import best_partners
from mdsmine.analysis.statistics import at_least
from mdsmine.analysis.status import LARGEST_COMPLEX
from mdsmine.errors import Error
from mdsmine.model.complex import title_of
from mdsmine.model.evidence import public_part
from mdsmine.model.known import MAX_FDR, KnownSet
from mdsmine.model.network import Interaction, Protein
from mdsmine.model.result import Listing, Result, strongest
from mdsmine.model.summaries import Holding, Nearest
from mdsmine.progress import log

_NEAR_COPY = 0.5
_NEAREST, _NEIGHBOURS, _CANDIDATES = 5, 10, 20
# In a network of a few dozen proteins, every complex is a large part of the whole.
_FEWEST_ENDS = 1000


def complexes_known_to(result: Result) -> list[KnownSet]:
    if not result.catalogues:
        raise Error("Nothing is annotated yet, so no complex is known. See `mdsmine-db annotate`.")
    return [known for known in result.known_sets() if known.size <= LARGEST_COMPLEX]


def folded(ranked: Sequence[KnownSet]) -> dict[int, list[str]]:
    """The places of the sets that are no near copy of a better one, each with the other names of its copies."""
    kept: dict[int, list[str]] = {}
    proteins = [set(each.proteins) for each in ranked]
    for at, known in enumerate(ranked):
        for better, names in kept.items():
            common = len(proteins[at] & proteins[better])
            is_same = known.name == ranked[better].name
            if common and (is_same or common**2 >= _NEAR_COPY * len(proteins[at]) * len(proteins[better])):
                names += [] if is_same or known.name in names else [known.name]
                break
        else:
            kept[at] = []
    return kept


def each_name_once(sets: Iterable[KnownSet]) -> list[KnownSet]:
    """The first of a catalogue's entries of each name."""
    first: dict[tuple[str, str], KnownSet] = {}
    for known in sets:
        first.setdefault((known.catalogue, known.name), known)
    return list(first.values())


def about_protein(result: Result, protein: str) -> Listing:
    """The `known_complexes` that hold it, and the `nearest_known` among the others."""
    sets = complexes_known_to(result) if result.catalogues else []
    holding = each_name_once(known for known in sets if protein in known.proteins)
    names = {known.name for known in holding}
    rows = [Holding(name=each.name, source=each.catalogue, size=each.size, present=each.present) for each in holding]
    return {
        "known_complexes": sorted(rows, key=lambda row: (-row["present"], row["name"])),
        "nearest_known": _nearest(result, protein, [known for known in sets if known.name not in names]),
    }


def about_member(result: Result, protein: str) -> Listing:
    """`about_protein` for a member of a mined complex. If the catalogues cannot be read, that is only a warning."""
    try:
        return {"protein": protein, "partners": best_partners(result, protein)} | about_protein(result, protein)
    except Error as error:
        log.warning("The known complexes of this protein are left out. %s", error)
        return {"protein": protein, "partners": None, "known_complexes": None, "nearest_known": None}


def _nearest(result: Result, protein: str, sets: Sequence[KnownSet]) -> list[Nearest]:
    """Sets that hold more of its partners than their numbers of interactions explain, after Bonferroni's correction."""
    partners = set(result.network.partners([protein])[protein]) if sets else set()
    touched = [(known, shared) for known in sets if len(shared := partners.intersection(known.proteins)) > 1]
    if not touched:
        return []
    degrees = result.network.degrees({member for known, _ in touched for member in known.proteins})
    share = len(partners) / max(_FEWEST_ENDS, 2 * result.network.facts.get("interactions", 0))
    tested = []
    for known, shared in touched:
        p_value = at_least(len(shared), [min(1, share * degrees.get(member, 0)) for member in known.proteins])
        if p_value * len(sets) <= MAX_FDR:
            tested.append((p_value, known, shared))
    tested.sort(key=lambda each: (each[0], each[1].size, each[1].name))
    best = [tested[at] for at in folded([known for _, known, _ in tested])][:_NEAREST]
    names = {each.id: each.name for each in result.network.describe({one for *_, shared in best for one in shared})}
    return [
        Nearest(
            name=known.name,
            source=known.catalogue,
            partners=len(shared),
            p_value=p_value,
            through=sorted(names[each] for each in shared),
        )
        for p_value, known, shared in best
    ]


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"\w+", text.lower()) if word not in ("the", "complex")]


def known_named(result: Result, name: str) -> KnownSet:
    """The known complex that has this accession or this name, or the only one whose name has these words."""
    sets, wanted = complexes_known_to(result), _words(name)
    ways: list[Callable[[KnownSet], bool]] = [
        lambda known: name in (known.accession, known.name),
        lambda known: name.lower() in (known.name.lower(), str(known.accession or known.name).lower()),
        lambda known: wanted == _words(known.name),
        lambda known: set(wanted) <= set(_words(known.name)),
        lambda known: all(word in known.name.lower() for word in wanted),
    ]
    found = next(filter(None, (each_name_once(filter(fits, sets)) for fits in ways[: 5 if wanted else 2])), [])
    if not found:
        raise Error(
            f'No known complex "{name}" has a protein in the network "{result.run["network"]}".\n'
            "Try fewer words, or `mdsmine-db show PROTEIN`, which lists the known complexes of one of its members."
        )
    if len({known.name for known in found}) == 1:
        return found[0]
    found.sort(key=lambda known: (-known.present, known.name))
    lines = [
        f"  {each.name}  ({each.catalogue}; {each.present} of its {each.size} proteins are here)" for each in found
    ]
    more = [f"  and {len(lines) - _CANDIDATES:,} more"] if len(lines) > _CANDIDATES else []
    raise Error(
        "\n".join(
            [f'"{name}" fits {len(found):,} known complexes. Give one of these names:', *lines[:_CANDIDATES], *more]
        )
    )


class Seen(NamedTuple):
    """A known complex as a network has it."""

    known: KnownSet
    proteins: dict[str, Protein]  # its members and its neighbours, by id
    interactions: list[Interaction]  # among all those
    neighbours: dict[str, int]  # each one's number of partners among the members, most first


def as_seen(result: Result, known: KnownSet) -> Seen:
    counts, weights = Counter[str](), Counter[str]()
    for row in result.network.partners(known.proteins).values():
        for outsider in row.keys() - set(known.proteins):
            counts[outsider] += 1
            weights[outsider] += round(row[outsider] * 1e6)
    best = sorted(counts, key=lambda each: (-counts[each], -weights[each], each))[:_NEIGHBOURS]
    neighbours = {each: counts[each] for each in best if counts[each] >= min(2, counts[best[0]])}
    proteins = {each.id: each for each in result.network.describe([*known.proteins, *neighbours])}
    evidence = {each[:2]: each.evidence for each in strongest(result.network.evidence([proteins]))}
    pairs = [
        each._replace(evidence=evidence.get(each[:2], {})) for each in strongest(result.network.interactions(proteins))
    ]
    return Seen(known, proteins, pairs, neighbours)


def as_json(result: Result, seen: Seen) -> Listing:
    """What `show --known --json` gives."""
    known, names = seen.known, {key: each.name for key, each in seen.proteins.items()}
    members = sorted((each for each in known.proteins if each in names), key=lambda each: (names[each], each))
    shared = Counter(rank for each in members for rank in result.ranks_of.get(each, ()))
    ranks = sorted(shared, key=lambda rank: (-shared[rank], rank))
    inner = [each for each in seen.interactions if seen.neighbours.keys().isdisjoint(each[:2])]
    return {
        "network": result.run["network"],
        "run": result.run["name"],
        "name": known.name,
        "source": known.catalogue,
        "accession": known.accession,
        "size": known.size,
        "members": [names[each] for each in members],
        "member_ids": members,
        "absent": None if known.absent is None else sorted(known.absent),
        "interactions": [
            {"ids": [a, b], "names": [names[a], names[b]], "weight": weight, "evidence": public_part(evidence)}
            for a, b, weight, evidence in inner
        ],
        "ranks": ranks,
        "overlaps": [
            {
                "rank": rank,
                "name": title_of(result.by_rank[rank]),
                "size": result.by_rank[rank].size,
                "shared": shared[rank],
            }
            for rank in ranks
        ],
        "neighbours": [
            {"protein": names[each], "protein_id": each, "partners": count} for each, count in seen.neighbours.items()
        ],
    }
