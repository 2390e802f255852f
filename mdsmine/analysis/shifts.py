"""The complexes whose members move together in a table of values, such as fold changes."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import median

import numpy as np
from scipy.special import ndtr

from mdsmine.analysis.enrichment import false_discovery_rates
from mdsmine.analysis.hits import found_in
from mdsmine.analysis.lookup import Lookup
from mdsmine.model.complex import ids_of, title_of
from mdsmine.model.overlay import LARGEST, Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import Shift, Shifts
from mdsmine_loaders.gene_lists import GeneValues

_FEWEST_MEASURED = 3


def shifts(result: Result, lookup: Lookup, table: GeneValues, max_fdr: float) -> tuple[Shifts, Overlay]:
    """A protein that has several rows gets their median."""
    names = list(dict.fromkeys(name for name, _ in table.rows))
    ids, listed = found_in(lookup, names), defaultdict(list)
    for name, value in table.rows:
        if name in ids:
            # Infinity keeps its rank as the largest number, and can then be averaged and written as JSON.
            listed[ids[name]].append(min(max(value, -LARGEST), LARGEST))
    values = {protein: median(each) for protein, each in listed.items()}
    medians = _medians(result, values)
    tested = _shifted(result, values, medians)
    found = Shifts(
        network=result.run["network"],
        run=result.run["name"],
        genes=len(values),
        missing=table.missing,
        unknown=[name for name in names if name not in ids],
        complexes=[row for row in tested if row["fdr"] <= max_fdr],
    )
    rates = {row["rank"]: row["fdr"] for row in tested}
    significant = [row["rank"] for row in found["complexes"]]
    return found, Overlay(table.title, values, medians, rates, significant)


def _medians(result: Result, values: Mapping[str, float]) -> dict[int, float]:
    medians = {}
    for each in result.complexes:
        measured = [values[member] for member in ids_of(each.members) if member in values]
        if len(measured) >= _FEWEST_MEASURED or 2 * len(measured) > each.size:
            medians[each.rank] = median(measured)
    return medians


def _shifted(result: Result, values: Mapping[str, float], medians: Mapping[int, float]) -> list[Shift]:
    """A two-sided Mann-Whitney test of each complex against all other measured proteins.

    It is that of `scipy.stats.mannwhitneyu` with its normal approximation, but the values are ranked only once.
    """
    groups = ((each, [member for member in ids_of(each.members) if member in values]) for each in result.complexes)
    tested = [(each, members) for each, members in groups if _FEWEST_MEASURED <= len(members) < len(values)]
    _, places, ties = np.unique(list(values.values()), return_inverse=True, return_counts=True)
    if not tested or len(ties) < 2:
        return []
    ranks, total = dict(zip(values, (ties.cumsum() - (ties - 1) / 2)[places].tolist(), strict=True)), len(values)
    sizes = np.array([len(members) for _, members in tested])
    excess = np.array([sum(map(ranks.__getitem__, members)) for _, members in tested]) - sizes * (total + 1) / 2
    tied = (ties.astype(float) ** 3 - ties).sum() / (total * (total - 1))
    spread = np.sqrt(sizes * (total - sizes) * (total + 1 - tied) / 12)
    p_values = np.minimum(2 * ndtr(-(np.abs(excess) - 0.5) / spread), 1)
    rates = false_discovery_rates(p_values, len(tested))
    found = [
        Shift(
            rank=each.rank,
            name=title_of(each),
            tier=each.tier,
            status=each.status,
            size=each.size,
            measured=len(members),
            median=medians[each.rank],
            direction="up" if moved > 0 else "down",
            p_value=p_value,
            fdr=fdr,
        )
        for (each, members), moved, p_value, fdr in zip(tested, excess, p_values.tolist(), rates.tolist(), strict=True)
    ]
    return sorted(found, key=lambda row: (row["p_value"], row["rank"]))
