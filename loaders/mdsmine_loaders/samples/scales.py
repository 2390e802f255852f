"""Tell whether the values of samples are intensities, counts or logarithms."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from mdsmine_loaders.errors import Origin, some
from mdsmine_loaders.flags import flag
from mdsmine_loaders.samples.quantities import COUNTS, PLAIN, are_in_series

Values = NDArray[np.float64]
INTENSITIES, SPECTRAL_COUNTS, LOG2, LOG10, LOG_RATIOS = "intensities", "counts", "log2", "log10", "log ratios"
# What the user can give as the quantity of a plain table.
SCALES = {"intensity": INTENSITIES, "intensities": INTENSITIES, "count": SPECTRAL_COUNTS, "counts": SPECTRAL_COUNTS}
SCALES |= {"log2": LOG2, "log10": LOG10}
# No logarithm of a measurement is larger.
_LARGEST_LOG = 50
# Many logarithms of intensities are above this, to any base.
_LEAST_USUAL_LOG = 4


def scale_of(values: Values, quantity: str, columns: Sequence[str]) -> tuple[str, bool]:
    """The scale, and whether it is only a guess between two bases of logarithms."""
    seen = values[:: len(values) // 2000 + 1]
    seen = seen[np.isfinite(seen) & (seen != 0)]
    middle, top = (np.median(seen), seen.max()) if len(seen) else (0, 0)
    is_whole = bool((seen % 1 == 0).all())
    if is_whole and middle > 0 and (quantity in COUNTS or middle < 100):
        return SPECTRAL_COUNTS, False
    # Amounts have a long tail, and logarithms do not. Shares of a protein's total are amounts too.
    totals = np.nansum(values[np.isfinite(values).all(axis=1)][:200], axis=1)
    are_shares = len(totals) > 4 and totals.min() > 0 and totals.std() < 0.002 * totals.mean()
    if top > _LARGEST_LOG or (len(seen) and seen.min() > 0 and (top > 4 * middle or middle < 2 or are_shares)):
        return INTENSITIES, False
    if all(re.search(r"(?i)log\W?10", column) for column in columns):
        return LOG10, False
    is_named = all(re.search(r"(?i)log\W?2", column) for column in columns)
    return LOG2, not is_named and 4 < middle < 10 and top < 12.5


def _are_logarithms(values: Values, columns: Sequence[str]) -> bool:
    """Whether these columns of a plain table, taken together, hold logarithms."""
    return scale_of(values, PLAIN, columns)[0] in (LOG2, LOG10)


def are_strays_among_logarithms(values: Values, columns: Sequence[str]) -> list[bool]:
    """For each column, whether it is one of a few, such as of masses, that would make logarithms pass for amounts."""
    is_in_series = are_in_series(columns)
    if all(is_in_series) or _are_logarithms(values, columns):
        return [False] * len(columns)
    are_logs = [_are_logarithms(values[:, [at]], [name]) for at, name in enumerate(columns)]
    samples = list(compress(are_logs, is_in_series)) or are_logs
    is_of_logs = 2 * sum(samples) > len(samples)
    return [is_of_logs and not is_log and not is_named for is_log, is_named in zip(are_logs, is_in_series, strict=True)]


def check_none_are_logarithms(origin: Origin, values: Values, columns: Sequence[str]) -> None:
    """A table of amounts may also have their logarithms, which must not be read as amounts."""
    is_large = (values > _LARGEST_LOG).any(axis=0)
    is_well_filled = (values > _LEAST_USUAL_LOG).sum(axis=0) > len(values) / 4
    doubted = np.flatnonzero(is_well_filled & ~is_large).tolist() if is_large.any() else []
    logs = [columns[at] for at in doubted if _are_logarithms(values[:, [at]], [columns[at]])]
    if logs:
        amounts = [columns[at] for at in np.flatnonzero(is_large).tolist()]
        cause = f"the columns {some(logs, 3)} seem to hold logarithms, and {some(amounts, 3)} do not"
        remedy = f"Give {flag('quantity')} a text that the names of the samples' columns share, or remove the others."
        raise origin.fault(None, cause, remedy)


def with_zeros_missing(origin: Origin, values: Values, scale: str) -> tuple[Values, str]:
    """Among logarithms that lie around 0, that is a value like any other."""
    negative = np.count_nonzero(values < 0)
    if negative and scale in (INTENSITIES, SPECTRAL_COUNTS):
        cause = f"{negative:,} of its values are negative, so they cannot be {scale}"
        raise origin.fault(None, cause, f"Remove any columns that are no samples, or give {flag('quantity', 'log2')}.")
    if scale in (LOG2, LOG10) and (values > _LARGEST_LOG).any():
        cause = f"its values reach {np.nanmax(values):,.0f}, so they cannot all be logarithms"
        raise origin.fault(None, cause, f"Remove any columns that are no samples, or leave out {flag('quantity')}.")
    if negative > 0.1 * np.count_nonzero(np.isfinite(values)):
        return (values * np.log2(10) if scale == LOG10 else values), LOG_RATIOS
    return np.where(values == 0, np.nan, values), scale
