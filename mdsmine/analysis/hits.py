"""The complexes that a list of genes falls in, and the best partners of a protein that is in none."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from mdsmine.analysis.enrichment import false_discovery_rates, tails
from mdsmine.analysis.groups import Group, best_first, groups_of
from mdsmine.analysis.lookup import Lookup, mention_former_names
from mdsmine.analysis.placing import best_partners
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import Enrichment, Hits
from mdsmine.progress import log

_NEARLY_ALL = 0.75


def hits(
    result: Result,
    lookup: Lookup,
    genes: Sequence[str],
    background: Sequence[str] | None,
    max_fdr: float,
    *,
    known: bool = False,
) -> tuple[Hits, Overlay]:
    ids = found_in(lookup, genes)
    unknown, listed = [name for name in genes if name not in ids], set(ids.values())
    universe = set(lookup.proteins) if background is None else _universe(lookup, background, listed)
    if len(listed) > max(_NEARLY_ALL * len(universe), 10):
        log.warning(
            "The list has %s of the %s proteins that it is tested against, so nothing can stand out. If it is a whole "
            "table, give --value COLUMN to test its numbers, or keep only the rows of your hits.",
            f"{len(listed):,}",
            f"{len(universe):,}",
        )
    names = _told_apart(lookup, listed)
    by_name = sorted(listed, key=lambda protein: (names[protein], protein))
    is_alone = len(listed) == 1 and by_name[0] not in result.ranks_of
    found = Hits(
        network=result.run["network"],
        run=result.run["name"],
        genes=len(listed),
        background=len(universe),
        complexes=_enriched(groups_of(result, known=known), names, universe, max_fdr),
        unknown=unknown,
        unplaced=[names[protein] for protein in by_name if protein not in result.ranks_of],
        placed={names[protein]: sorted(result.ranks_of[protein]) for protein in by_name if protein in result.ranks_of},
        partners=best_partners(result, by_name[0]) if is_alone else [],
    )
    is_listed = {protein: float(protein in listed) for protein in universe}
    shares = {
        each.rank: sum(marks) / len(marks)
        for each in result.complexes
        if (marks := [is_listed[member] for member in ids_of(each.members) if member in is_listed])
    }
    rates = {row["rank"]: row["fdr"] for row in found["complexes"] if row["rank"]}
    return found, Overlay("your list", is_listed, shares, rates, list(rates), is_list=True)


def found_in(lookup: Lookup, genes: Sequence[str]) -> dict[str, str]:
    """The id of each gene that the network has, which must be one at least."""
    ids = lookup.find_all(genes)
    if not ids:
        ours = ", ".join(each.name for each in list(lookup.proteins.values())[:3])
        raise Error(
            f"None of the {len(genes):,} names, such as {', '.join(genes[:3])}, is in the network, which has "
            f"{ours}.\nCheck the organism. `mdsmine-db names FILE` gives the network more identifiers."
        )
    if ambiguous := [name for name in genes if name not in ids and lookup.is_ambiguous(name)]:
        log.warning("These names fit several proteins or genes, and count as unknown: %s.", ", ".join(ambiguous[:20]))
    mention_former_names(lookup, ids)
    return ids


def _told_apart(lookup: Lookup, proteins: set[str]) -> dict[str, str]:
    """Each protein's name, by its id. Two that share a symbol have their ids after it."""
    names = {protein: lookup.proteins[protein].name for protein in proteins}
    counts = Counter(names.values())
    return {protein: name if counts[name] == 1 else f"{name} ({protein})" for protein, name in names.items()}


def _universe(lookup: Lookup, background: Sequence[str], listed: set[str]) -> set[str]:
    universe = set(lookup.find_all(background).values())
    if universe <= listed:
        raise Error(
            "The background has no protein of the network beyond your list. Give all that you could have found."
        )
    if outside := len(listed - universe):
        log.warning("%s of your genes are not in the background, and were added to it.", outside)
    return universe | listed


def _enriched(groups: Sequence[Group], names: dict[str, str], universe: set[str], max_fdr: float) -> list[Enrichment]:
    """One hypergeometric test for each complex that has a member in the background."""
    tested = [(each, members) for each in groups if (members := universe.intersection(each.members))]
    if not tested:
        return []
    common = np.array([len(names.keys() & members) for _, members in tested])
    sizes = np.array([len(members) for _, members in tested])
    p_values = tails(common, np.full(len(tested), len(names)), sizes, len(universe))
    rates = false_discovery_rates(p_values, len(tested))
    found = []
    for (each, members), p_value, fdr in zip(tested, p_values.tolist(), rates.tolist(), strict=True):
        if len(listed := sorted(names[protein] for protein in names.keys() & members)) > 1 and fdr <= max_fdr:
            row: Enrichment = {
                **each.about,
                "hits": listed,
                "p_value": p_value,
                "fdr": fdr,
                "source": each.source,
                "similar": [],
            }
            found.append((each, row))
    return best_first(found)
