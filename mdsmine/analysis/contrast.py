"""From the test of each protein to the complexes that come down or change. See docs/reference/experiments.md."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mdsmine.analysis.known_sets import folded
from mdsmine.analysis.moderated import Differences, differences, p_values_of, rates_of
from mdsmine.model.arrays import Flags, Floats
from mdsmine.model.contrast import Cutoffs, TestedComplex, TestedProtein
from mdsmine.model.known import KnownSet

if TYPE_CHECKING:
    from mdsmine_loaders.samples.table import SampleTable

# A subunit departs if its ratio lies at least this far from the rest, in log2, and this many times their own scatter.
_LEAST_DEPARTURE, _TIMES_THE_SCATTER = np.log2(1.5), 4


class Candidate(NamedTuple):
    """A complex among the proteins of a table."""

    known: KnownSet
    rank: int | None = None  # if it was mined


class ProteinTests:
    """The proteins of a table, tested for one group of samples against another."""

    def __init__(
        self, table: "SampleTable", first: Sequence[int], second: Sequence[int], cutoffs: Cutoffs, *, is_pull_down: bool
    ) -> None:
        self.table, self.cutoffs, self.is_pull_down = table, cutoffs, is_pull_down
        self.place = {protein.id: at for at, protein in enumerate(table.proteins)}
        logs, zero = table.logarithms(), 0.0 if table.scale == "counts" else None
        self.counts = [np.isfinite(table.values[:, each]).sum(axis=1) for each in (first, second)]
        self.found: Differences = differences(
            logs[:, first],
            logs[:, second],
            is_pull_down=is_pull_down,
            are_ratios=table.scale == "log ratios",
            zero=zero,
        )
        ratios = self.found.log2_ratios
        is_large = (ratios if is_pull_down else np.abs(ratios)) >= np.log2(cutoffs.min_ratio)
        self.is_hit: Flags = is_large & (self.found.rates <= cutoffs.max_fdr)
        # Without replicates there are no hits, and the ratios alone point to complexes.
        self.has_moved: Flags = self.is_hit if self.found.has_replicates else is_large

    def levels(self) -> Floats:
        """Each protein's mean logarithm in the group in which that is higher."""
        return np.nan_to_num(np.fmax(self.found.first.means, self.found.second.means))

    def abundances(self, bait: str | None) -> Floats:
        """Each protein's excess over the control, as a share of the bait's or else of the highest.

        A long protein gives more signal, so this is for each residue if the table has the lengths.
        """
        excess = np.exp2(self.found.first.means) * (1 - np.exp2(-self.found.log2_ratios)).clip(0)
        if (lengths := self.table.lengths) is not None and (lengths > 0).any():
            excess /= np.where(lengths > 0, lengths, np.nanmedian(lengths[lengths > 0]))
        own = excess[self.place[bait]] if bait is not None and self.has_moved[self.place[bait]] else 0
        shares: Floats = excess / (own or excess[self.has_moved].max(initial=0) or np.nan)
        return shares

    def rows(self, abundances: Floats | None) -> list[TestedProtein]:
        """Those that either group has. Hits come first: by abundance in a pull-down, and otherwise by p-value."""
        found, ours, theirs = self.found, *self.counts
        order = found.p_values if found.has_replicates else -np.abs(found.log2_ratios)
        if abundances is not None:
            order = np.where(self.has_moved, -abundances, order)
        shares = np.full(len(order), np.nan) if abundances is None else abundances
        places = np.lexsort((order, ~self.has_moved))
        places = places[(ours + theirs)[places] > 0]
        figures = (_or_none(each[places]) for each in (found.log2_ratios, found.p_values, found.rates, shares))
        counts = (each[places].tolist() for each in (self.is_hit, ours, theirs))
        proteins = map(self.table.proteins.__getitem__, places.tolist())
        return [
            TestedProtein(
                protein=protein.name,
                protein_id=protein.id,
                log2_ratio=ratio,
                p_value=p_value,
                fdr=fdr,
                hit=is_hit,
                abundance=share,
                values=own,
                values_against=other,
                reported=None,
            )
            for protein, ratio, p_value, fdr, share, is_hit, own, other in zip(proteins, *figures, *counts, strict=True)
        ]

    def centred(self) -> Floats:
        """Each value's distance from the middle between the two groups. A missing one lies in that middle.

        If a protein is a hit by its absence, its missing values lie where the test has put them.
        """
        found, size = self.found, self.found.first.values.shape[1]
        half, values = found.log2_ratios / 2, np.c_[found.first.values, found.second.values]
        is_up = ~(half < 0) & np.isfinite(found.first.means)
        middle = np.where(is_up, found.first.means - half, found.second.means + half)
        ends = np.where(np.arange(values.shape[1]) < size, half[:, None], -half[:, None])
        stand_ins = ends * (found.is_censored & self.has_moved)[:, None]
        return np.where(np.isfinite(values), values - middle[:, None], stand_ins)


def _or_none(values: Floats) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]


class _SetTests(NamedTuple):
    """For each set of proteins."""

    medians: Floats
    p_values: Floats
    departing: list[list[int]]


def _tested_sets(tests: ProteinTests, sets: Sequence[Sequence[int]]) -> _SetTests:
    """A set has a value in each sample, the median of its members', and these get the test that a protein gets.

    Subunits that move together by chance thus count once. A member is tested by its distance from the others' median.
    """
    centred, size = tests.centred(), tests.found.first.values.shape[1]
    series, medians = np.zeros((len(sets), centred.shape[1])), np.zeros(len(sets))
    distances, owners, are_far = [np.zeros((0, centred.shape[1]))], list[tuple[int, int]](), [np.zeros(0, np.bool_)]
    by_size = defaultdict(list)
    for at, members in enumerate(sets):
        by_size[len(members)].append(at)
    for count, places in by_size.items():
        rows = np.array([sets[at] for at in places])
        values, ratios = centred[rows], tests.found.log2_ratios[rows]
        series[places], medians[places] = np.median(values, axis=1), np.median(ratios, axis=1)
        if count > 2 and not tests.is_pull_down:
            distances.append((values - _medians_of_the_others(values)).reshape(-1, centred.shape[1]))
            owners += [(at, member) for at in places for member in sets[at]]
            gaps = np.abs(ratios - _medians_of_the_others(ratios))
            scatter = np.median(np.abs(ratios - medians[places, None]), axis=1, keepdims=True)
            are_far.append((gaps >= np.maximum(_LEAST_DEPARTURE, _TIMES_THE_SCATTER * scatter)).ravel())
    departing: list[list[int]] = [[] for _ in sets]
    if not tests.found.has_replicates:
        return _SetTests(medians, np.full(len(sets), np.nan), departing)
    apart = np.concatenate(distances)
    rates = rates_of(p_values_of(apart[:, :size], apart[:, size:]))
    for at in np.flatnonzero((rates <= tests.cutoffs.max_fdr) & np.concatenate(are_far)).tolist():
        departing[owners[at][0]].append(owners[at][1])
    return _SetTests(medians, p_values_of(series[:, :size], series[:, size:]), departing)


def _medians_of_the_others(values: Floats) -> Floats:
    """For each entry, the median of the others along the second axis."""
    ordered, count = np.sort(values, axis=1), values.shape[1]
    middles = [
        np.where(values <= ordered[:, [at]], ordered[:, [at + 1]], ordered[:, [at]])
        for at in ((count - 2) // 2, (count - 1) // 2)
    ]
    found: Floats = (middles[0] + middles[1]) / 2
    return found


def tested_complexes(
    tests: ProteinTests, candidates: Sequence[Candidate], bait: str | None, abundances: Floats | None
) -> list[tuple[TestedComplex, list[str]]]:
    """Those that came down or that change, best first, each with the ids of its measured members."""
    proteins, is_measured = tests.table.proteins, np.isfinite(tests.found.log2_ratios).tolist()
    measured = [
        [at for at in map(tests.place.__getitem__, each.known.proteins) if is_measured[at]] for each in candidates
    ]
    kept = [
        at
        for at, ((known, _), rows) in enumerate(zip(candidates, measured, strict=True))
        if len(rows) > 1 and known.filled_by([proteins[row].id for row in rows]) >= (2 if known.size <= 4 else 3)
    ]
    sets = _tested_sets(tests, [measured[at] for at in kept])
    rates, found = rates_of(sets.p_values), []
    for at, median, p_value, fdr, departing in zip(
        kept, sets.medians.tolist(), _or_none(sets.p_values), _or_none(rates), sets.departing, strict=True
    ):
        (known, rank), rows = candidates[at], measured[at]
        moved = [row for row in rows if tests.has_moved[row]]
        has_bait, ids = bait in known.proteins, [proteins[row].id for row in rows]
        if tests.is_pull_down:
            count = known.filled_by([proteins[row].id for row in moved])
            is_moving = count >= max(2, known.size / 3) and (has_bait or 2 * count >= known.filled_by(ids))
        else:
            is_moving = 2 * len(moved) > len(rows) if fdr is None else tests.cutoffs.admit_a_complex(median, fdr)
            departing = [row for row in departing if is_moving or tests.is_hit[row]]
        if not is_moving and not departing:
            continue
        hits = [row for row in moved if tests.is_hit[row]]
        preys = [row for row in moved if proteins[row].id != bait]
        row = TestedComplex(
            name=known.name,
            source=None if rank else known.catalogue,
            rank=rank,
            size=known.size,
            measured=known.filled_by(ids),
            found=known.filled_by([proteins[row].id for row in hits]),
            hits=_names(tests, hits),
            missing=_missing(tests, known, moved if tests.is_pull_down else rows),
            members=_names(tests, rows),
            median=median,
            p_value=p_value,
            fdr=fdr,
            direction="up" if median > 0 or tests.is_pull_down else "down",
            moves=is_moving,
            departing=_names(tests, departing),
            abundance=None if abundances is None else float(np.median(abundances[preys])),
            has_bait=has_bait,
            similar=[],
            reported=None,
        )
        found.append((row, known._replace(proteins=ids)))
    found.sort(key=lambda each: _place(each[0]))
    return _without_copies(_without_shadows(found) if tests.is_pull_down else found)


def _names(tests: ProteinTests, rows: Sequence[int]) -> list[str]:
    return sorted({tests.table.proteins[row].name for row in rows})


def _missing(tests: ProteinTests, known: KnownSet, rows: Sequence[int]) -> list[str]:
    """The names of the subunits that none of these proteins stands for."""
    unfilled = known.unfilled_by({tests.table.proteins[row].id for row in rows})
    lacking = ["/".join(_names(tests, [tests.place[each] for each in own])) for own in unfilled]
    return sorted([*lacking, *(known.absent or ())])


def _place(row: TestedComplex) -> tuple[object, ...]:
    """The bait's own complexes go by how much of them came down, other preys by abundance, and changes by size."""
    if row["abundance"] is None:
        return not row["moves"], -round(abs(row["median"]), 9), -row["measured"], row["size"], row["name"]
    count = row["size"] - len(row["missing"])
    merit = count**2 / row["size"] if row["has_bait"] else row["abundance"] * (count / row["size"]) ** 2
    return not row["has_bait"], -merit, len(row["name"]), row["name"]


def _without_shadows(ranked: Sequence[tuple[TestedComplex, KnownSet]]) -> list[tuple[TestedComplex, KnownSet]]:
    """RBBP4 and RBBP7 come down with NuRD, and that is no sign of NuRF, whose other subunits are missing."""
    kept, explained = [], set[str]()
    for row, known in ranked:
        if row["rank"] or not (row["hits"] and 4 * len(row["missing"]) > row["size"] and explained >= set(row["hits"])):
            kept.append((row, known))
            explained.update(() if row["rank"] else row["hits"])
    return kept


def _without_copies(ranked: Sequence[tuple[TestedComplex, KnownSet]]) -> list[tuple[TestedComplex, list[str]]]:
    """A known complex stands for its near copies, unless a copy is the first to show that some subunit departs."""
    known = [at for at, (row, _) in enumerate(ranked) if row["rank"] is None]
    copies = {known[at]: names for at, names in folded([ranked[at][1] for at in known]).items()}
    kept, named = [], set[str]()
    for at, (row, each) in enumerate(ranked):
        if row["rank"] is not None or at in copies or not named.issuperset(row["departing"]):
            named.update(row["departing"])
            row["similar"] = copies.get(at, [])
            kept.append((row, list(each.proteins)))
    return kept
