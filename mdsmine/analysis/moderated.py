"""The moderated t test of one group of samples against another. docs/reference/experiments.md describes it."""

from typing import NamedTuple

import numpy as np
from scipy import special

from mdsmine.analysis.statistics import false_discovery_rates
from mdsmine.model.arrays import Flags, Floats

_FEWEST_COMPLETE = 10
# A value that is missing for being too low stands at this percentile of its sample.
_FLOOR = 2
_LEVELS, _LEAST_IN_A_LEVEL = 8, 30
# If the median protein lies this far above the lower quartile in a pull-down, most proteins are preys.
_FAR_APART = 2.0


class Group(NamedTuple):
    """One group's logarithms, with a row for each protein. NaN is a missing value."""

    values: Floats

    @property
    def counts(self) -> Floats:
        return np.asarray(np.isfinite(self.values).sum(axis=1), np.float64)

    @property
    def means(self) -> Floats:
        counts = self.counts
        return np.where(counts > 0, np.nansum(self.values, axis=1) / counts.clip(1), np.nan)

    @property
    def squares(self) -> Floats:
        squares: Floats = np.nansum((self.values - self.means[:, None]) ** 2, axis=1)
        return squares

    @property
    def is_present(self) -> Flags:
        """Whether it has at least half of its values, and two unless it is one sample."""
        size: int = self.values.shape[1]
        return (2 * self.counts >= size) & (self.counts >= min(2, size))


class Differences(NamedTuple):
    """For each protein. NaN means that it has no such figure."""

    log2_ratios: Floats
    p_values: Floats
    rates: Floats
    first: Group  # normalised
    second: Group
    is_censored: Flags  # whether its ratio rests on its absence from one group

    @property
    def has_replicates(self) -> bool:
        return all(each.values.shape[1] > 1 for each in (self.first, self.second))


def differences(
    first: Floats, second: Floats, *, is_pull_down: bool, are_ratios: bool, zero: float | None
) -> Differences:
    """Test the logarithms `first` against `second`.

    Among logarithms that `are_ratios`, a missing value says nothing. `zero` is what stands for a count of 0.
    """
    a, b = _normalised(first, second, zero, is_pull_down=is_pull_down)
    is_tested = a.is_present if is_pull_down else a.is_present | b.is_present
    if zero is not None:
        seen = [Group(np.where(each > zero, each, np.nan)).is_present for each in (first, second)]
        is_tested = seen[0] if is_pull_down else seen[0] | seen[1]
    ratios, is_censored = a.means - b.means, np.zeros(len(first), np.bool_)
    variances, freedom = _moderated_variances(a, b, is_tested)
    p_values = _two_sided(ratios, variances * (1 / a.counts.clip(1) + 1 / b.counts.clip(1)), freedom)
    for sign, high, low in () if are_ratios else ((1, a, b), (-1, b, a)):
        rows = np.flatnonzero(high.is_present & ~low.is_present)
        gaps = (high.means[rows] - _with_floors(low)[rows].mean(axis=1)).clip(0)
        spread = variances[rows] * (1 / high.counts[rows] + 1 / low.values.shape[1])
        # Replicates do not miss a protein independently, so the chance of absence counts in full only with a clear gap.
        chances = _chances_of_absence(low, high.means)[rows]
        absent = np.maximum(chances, np.sqrt(chances * _two_sided(gaps, spread, freedom[rows])))
        is_better = ~(p_values[rows] <= absent)
        tries = 1 + np.isfinite(p_values[rows])
        p_values[rows] = np.minimum(tries * np.fmin(p_values[rows], absent), 1)
        ratios[rows[is_better]], is_censored[rows[is_better]] = sign * gaps[is_better], True
    found = Differences(np.where(is_tested, ratios, np.nan), p_values, p_values, a, b, is_censored)
    p_values = np.where(is_tested & found.has_replicates, p_values, np.nan)
    return found._replace(p_values=p_values, rates=rates_of(p_values))


def rates_of(p_values: Floats) -> Floats:
    """Benjamini and Hochberg's false discovery rates, over the p-values that are not NaN."""
    rates, is_tested = np.full(len(p_values), np.nan), np.isfinite(p_values)
    rates[is_tested] = false_discovery_rates(p_values[is_tested], int(is_tested.sum()))
    return rates


def p_values_of(first: Floats, second: Floats) -> Floats:
    """The plain moderated t test of each row, as limma's lmFit and eBayes give it."""
    a, b = Group(first), Group(second)
    variances, freedom = _moderated_variances(a, b, np.ones(len(first), np.bool_))
    return _two_sided(a.means - b.means, variances * (1 / a.counts + 1 / b.counts), freedom)


def _normalised(first: Floats, second: Floats, zero: float | None, *, is_pull_down: bool) -> tuple[Group, Group]:
    """Shift each sample by its median distance from the mean, over the proteins that all samples have."""
    values, size = np.c_[first, second], first.shape[1]
    complete = values[(values > (-np.inf if zero is None else zero)).all(axis=1)]
    if len(complete) < _FEWEST_COMPLETE:
        return Group(first), Group(second)
    shifts = np.median(complete - complete.mean(axis=1, keepdims=True), axis=0)
    complete = complete - shifts
    quartile = np.percentile(complete[:, :size].mean(axis=1) - complete[:, size:].mean(axis=1), 25)
    if is_pull_down and quartile < -_FAR_APART:
        shifts[:size] += quartile
    shifted = values - shifts if zero is None else np.where(values > zero, (values - shifts).clip(zero), zero)
    return Group(shifted[:, :size]), Group(shifted[:, size:])


def _with_floors(group: Group) -> Floats:
    measured = (column[np.isfinite(column)] for column in group.values.T)
    floors = [np.percentile(column, _FLOOR) if len(column) else np.nan for column in measured]
    return np.where(np.isfinite(group.values), group.values, floors)


def _chances_of_absence(group: Group, levels: Floats) -> Floats:
    """For each protein, the chance of missing so many values in `group` if it were there at its level.

    How often a protein of each level is missed is learnt from the group's own replicates.
    """
    size, missing = group.values.shape[1], np.isnan(group.values)
    # For each cell, the mean of the other replicates.
    others = group.counts[:, None] - ~missing
    is_known = others > 0
    seen = ((np.nansum(group.values, axis=1)[:, None] - np.nan_to_num(group.values)) / others.clip(1))[is_known]
    if not len(seen):
        return np.ones(len(levels))
    parts = np.array_split(np.argsort(seen, kind="stable"), max(1, min(_LEVELS, len(seen) // _LEAST_IN_A_LEVEL)))
    shares = [(missing[is_known][part].sum() + 0.5) / (len(part) + 1) for part in parts]
    # A protein is no more likely to be missed for being more abundant.
    falling = np.maximum.accumulate(shares[::-1])[::-1]
    chances = np.interp(levels, [np.median(seen[part]) for part in parts], falling)
    found: Floats = special.bdtrc(missing.sum(axis=1) - 1, size, chances)
    return found


def _moderated_variances(a: Group, b: Group, is_tested: Flags) -> tuple[Floats, Floats]:
    """Each protein's variance, drawn towards that of all as by Smyth (2004), and its degrees of freedom."""
    freedom = (a.counts - 1).clip(0) + (b.counts - 1).clip(0)
    own, is_used = (a.squares + b.squares) / freedom.clip(1), is_tested & (freedom > 0)
    if is_used.sum() < 3:
        return np.where(freedom > 0, own, np.nan), freedom
    prior, weight = _prior(own[is_used], freedom[is_used])
    variances = np.full(len(own), prior) if np.isinf(weight) else (freedom * own + weight * prior) / (freedom + weight)
    return variances, np.minimum(freedom + weight, freedom[is_used].sum())


def _prior(variances: Floats, freedom: Floats) -> tuple[float, float]:
    """The scaled F distribution that the variances come from, by the moments of their logarithms."""
    variances = variances.clip(1e-5 * (np.median(variances) or 1))
    logs = np.log(variances) - special.digamma(freedom / 2) + np.log(freedom / 2)
    excess = logs.var(ddof=1) - special.polygamma(1, freedom / 2).mean()
    if excess <= 1e-6:
        return float(variances.mean()), np.inf
    half = 0.5 + 1 / excess
    for _ in range(50):  # Newton's method, for the number whose trigamma is the excess.
        trigamma = special.polygamma(1, half)
        half += (step := trigamma * (1 - trigamma / excess) / special.polygamma(2, half))
        if -step < 1e-10 * half:
            break
    return float(np.exp(logs.mean() + special.digamma(half) - np.log(half))), 2 * float(half)


def _two_sided(gaps: Floats, variances: Floats, freedom: Floats) -> Floats:
    found: Floats = 2 * special.stdtr(freedom, -np.abs(gaps) / np.sqrt(variances.clip(1e-300)))
    return found
