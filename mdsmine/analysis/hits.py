"""The complexes that a list of genes falls in, and those whose members move together in a table of values."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from statistics import median
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from mdsmine.analysis.known_sets import complexes_known_to, each_name_once, folded
from mdsmine.analysis.lookup import best_partners, mention_other_names
from mdsmine.analysis.rank_sums import doubled_ranks, p_values_of
from mdsmine.analysis.statistics import false_discovery_rates, tails
from mdsmine.errors import Error
from mdsmine.model.complex import ids_of, title_of
from mdsmine.model.known import KnownSet
from mdsmine.model.overlay import LARGEST, Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import Enrichment, Hits, Shift, Shifts, Tested
from mdsmine.progress import log
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins.index import ProteinIndex

if TYPE_CHECKING:
    from mdsmine_loaders.gene_values import GeneValues

TestRow = TypeVar("TestRow", Enrichment, Shift)
_NEARLY_ALL = 0.75
_FEWEST_MEASURED = 3


class TestedSet(NamedTuple):
    about: Tested
    members: Sequence[str]
    known: KnownSet | None = None

    @property
    def source(self) -> str | None:
        return None if self.known is None else self.known.catalogue


def groups_of(result: Result, *, known: bool) -> list[TestedSet]:
    """The run's complexes, or the known ones. A name stands for the entry that `show --known` gives for it."""
    if known:
        return [
            TestedSet(Tested(rank=None, name=each.name, tier=None, status=None, size=each.size), each.proteins, each)
            for each in each_name_once(complexes_known_to(result))
        ]
    return [
        TestedSet(
            Tested(rank=each.rank, name=title_of(each), tier=each.tier, status=each.status, size=each.size),
            ids_of(each.members),
        )
        for each in result.complexes
    ]


def best_first(found: Sequence[tuple[TestedSet, TestRow]]) -> list[TestRow]:
    """The rows by p-value. The near copies of a known complex are named in its row."""
    ranked = sorted(found, key=lambda each: (each[1]["p_value"], each[1]["rank"] or 0, each[1]["size"]))
    if not (sets := [group.known for group, _ in ranked if group.known]):
        return [row for _, row in ranked]
    copies = folded(sets)
    for at, names in copies.items():
        ranked[at][1]["similar"] = names
    return [ranked[at][1] for at in copies]


def hits(
    result: Result,
    lookup: ProteinIndex,
    genes: Sequence[str],
    background: Sequence[str] | None,
    max_fdr: float,
    *,
    known: bool = False,
) -> tuple[Hits, list[Overlay]]:
    """The complexes that hold more of the `genes` than chance would give, and how a picture shows that."""
    ids = found_in(lookup, genes)
    unknown, listed = [name for name in genes if name not in ids], set(ids.values())
    universe = set(lookup.proteins) if background is None else _universe(lookup, background, listed)
    if len(listed) > max(_NEARLY_ALL * len(universe), 10):
        log.warning(
            "The list has %s of the %s proteins that it is tested against, so nothing can stand out. If it is a whole "
            f"table, give {flag('value', 'COLUMN')} to test its numbers, or keep only the rows of your hits.",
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
    return found, [Overlay("your list", is_listed, shares, rates, list(rates), is_list=True)]


def found_in(lookup: ProteinIndex, genes: Sequence[str]) -> dict[str, str]:
    """The id of each gene that the network has, which must be one at least."""
    ids = lookup.find_all(genes)
    if not ids:
        ours = ", ".join(each.name for each in list(lookup.proteins.values())[:3])
        raise Error(
            f"None of the {len(genes):,} names, such as {', '.join(genes[:3])}, is in the network, which has "
            f"{ours}.\nCheck the organism. `mdsmine-db names FILE` gives the network more identifiers."
        )
    ambiguous = [name for name in genes if name not in ids and lookup.is_ambiguous(name)]
    if ambiguous and not lookup.other_organism(genes):
        log.warning("These names fit several proteins or genes, and count as unknown: %s.", ", ".join(ambiguous[:20]))
    mention_other_names(lookup, genes, ids)
    return ids


def _told_apart(lookup: ProteinIndex, proteins: set[str]) -> dict[str, str]:
    """Each protein's name, by its id. Two that share a symbol have their ids after it."""
    names = {protein: lookup.proteins[protein].name for protein in proteins}
    counts = Counter(names.values())
    return {protein: name if counts[name] == 1 else f"{name} ({protein})" for protein, name in names.items()}


def _universe(lookup: ProteinIndex, background: Sequence[str], listed: set[str]) -> set[str]:
    universe = set(lookup.find_all(background).values())
    if universe <= listed:
        raise Error(
            "The background has no protein of the network beyond your list. Give all that you could have found."
        )
    if outside := len(listed - universe):
        log.warning("%s of your genes are not in the background, and were added to it.", outside)
    return universe | listed


def _enriched(
    groups: Sequence[TestedSet], names: dict[str, str], universe: set[str], max_fdr: float
) -> list[Enrichment]:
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


def shifts(
    result: Result, lookup: ProteinIndex, columns: Sequence["GeneValues"], max_fdr: float, *, known: bool = False
) -> tuple[Shifts, list[Overlay]]:
    """The complexes with high or low values, the largest shift first, and how a picture shows each column.

    Each column is tested and corrected by itself. A protein that has several rows gets their median.
    """
    names = list(dict.fromkeys(name for column in columns for name, _ in column.rows))
    ids, groups, rows, overlays = found_in(lookup, names), groups_of(result, known=known), [], []
    for column in columns:
        listed = defaultdict(list)
        for name, value in column.rows:
            if name in ids:
                # Infinity keeps its rank as the largest number, and can then be averaged and written as JSON.
                listed[ids[name]].append(min(max(value, -LARGEST), LARGEST))
        values = {protein: median(each) for protein, each in listed.items()}
        tested = _shifted(groups, values, column.title)
        significant = best_first([(group, row) for group, row in tested if row["fdr"] <= max_fdr])
        # A large complex can pass the test by a tiny shift, so the order is that of the effects.
        middle = median(values.values()) if values else 0
        significant.sort(key=lambda row: -abs(row["median"] - middle))
        rates = {row["rank"]: row["fdr"] for row in ([] if known else best_first(tested)) if row["rank"]}
        ranks = [row["rank"] for row in significant if row["rank"]]
        overlays.append(Overlay(column.title, values, _medians(result, values), rates, ranks))
        rows += significant
    found = Shifts(
        network=result.run["network"],
        run=result.run["name"],
        genes=len(set(ids.values())),
        missing=sum(column.missing for column in columns),
        unknown=[name for name in names if name not in ids],
        complexes=rows,
    )
    return found, overlays


def _medians(result: Result, values: Mapping[str, float]) -> dict[int, float]:
    medians = {}
    for each in result.complexes:
        measured = [values[member] for member in ids_of(each.members) if member in values]
        if len(measured) >= _FEWEST_MEASURED or 2 * len(measured) > each.size:
            medians[each.rank] = median(measured)
    return medians


def _shifted(groups: Sequence[TestedSet], values: Mapping[str, float], title: str) -> list[tuple[TestedSet, Shift]]:
    """A two-sided Mann-Whitney test of each group against all other measured proteins."""
    measured = ((each, [member for member in each.members if member in values]) for each in groups)
    tested = [(each, members) for each, members in measured if _FEWEST_MEASURED <= len(members) < len(values)]
    if not tested or len(set(values.values())) < 2:
        return []
    ranks = doubled_ranks(list(values.values()))
    rank_of = dict(zip(values, ranks.tolist(), strict=True))
    sizes = np.array([len(members) for _, members in tested])
    sums = np.array([sum(map(rank_of.__getitem__, members)) for _, members in tested])
    p_values, found = p_values_of(ranks, sizes, sums), []
    rates, are_up = false_discovery_rates(p_values, len(tested)), sums > sizes * (len(values) + 1)
    for (each, members), is_up, p_value, fdr in zip(tested, are_up, p_values.tolist(), rates.tolist(), strict=True):
        row: Shift = {
            **each.about,
            "measured": len(members) if each.known is None else each.known.filled_by(members),
            "median": median(map(values.__getitem__, members)),
            "direction": "up" if is_up else "down",
            "p_value": p_value,
            "fdr": fdr,
            "source": each.source,
            "similar": [],
            "column": title,
        }
        found.append((each, row))
    return found
