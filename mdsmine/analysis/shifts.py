"""The complexes whose members move together in a table of values, such as fold changes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import median

import numpy as np

from mdsmine.analysis.enrichment import false_discovery_rates
from mdsmine.analysis.groups import Group, best_first, groups_of
from mdsmine.analysis.hits import found_in
from mdsmine.analysis.lookup import Lookup
from mdsmine.analysis.rank_sums import doubled_ranks, p_values_of
from mdsmine.model.complex import ids_of
from mdsmine.model.overlay import LARGEST, Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import Shift, Shifts
from mdsmine_loaders.gene_values import GeneValues

_FEWEST_MEASURED = 3


def shifts(
    result: Result, lookup: Lookup, columns: Sequence[GeneValues], max_fdr: float, *, known: bool = False
) -> tuple[Shifts, list[Overlay]]:
    """Each column is tested and corrected by itself. A protein that has several rows gets their median."""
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


def _shifted(groups: Sequence[Group], values: Mapping[str, float], title: str) -> list[tuple[Group, Shift]]:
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
            "measured": len(members),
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
