"""The weights of a table that is not a provider's own: checked, and cut at the minimum score."""

import polars as pl

from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.folding import LOW_SCORE, PairCollector, below
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.origin import Origin
from mdsmine_loaders.tables import numbers, refuse

_IGNORE = "--unweighted to ignore weights"


def is_used(origin: Origin, options: ReadOptions, *, present: bool) -> bool:
    """Whether the weights are to be read. Options that need weights are refused if there are none."""
    if not present and (options.min_score or options.rescale):
        raise OptionError(f"--min-score and --rescale need weights, and {origin.label} has none.")
    return present and options.needs_weights


def weighed(
    origin: Origin, pairs: PairCollector, frame: pl.DataFrame, options: ReadOptions, advice: str = ""
) -> pl.DataFrame:
    """`frame` with any `weight` as a number, and without the rows below the minimum. `advice` is a further remedy."""
    if "weight" not in frame.columns:
        return frame
    weights = numbers(origin, frame, "weight", "weight", f"Correct it, or use {_IGNORE}.{advice}")
    remedy = f"Remove such rows first. Use {_IGNORE} only if every row is an interaction."
    refuse(origin, frame, pl.lit(weights < 0), "weight", "the weight {} is negative", remedy)
    if not options.rescale:
        remedy = f"Use --rescale to divide by the largest weight, or {_IGNORE}."
        if "evidence" not in frame.columns and (weights % 1 == 0).all():
            remedy += " If the column counts how often a pair was seen, name it with --evidence."
        refuse(origin, frame, pl.lit(weights > 1), "weight", "the weight {} is outside 0-1", remedy)
    elif not frame["weight"].str.contains(r",(\d{1,2}|\d{4,})$|^0,").any():
        grouped = pl.col("weight").str.contains(r"^[1-9]\d{0,2},\d{3}$")
        cause = "the comma in the weight {} could mark decimals or thousands"
        refuse(origin, frame, grouped, "weight", cause, "Save the weights with a decimal point only.")
    frame = frame.with_columns(weight=weights)
    return (
        pairs.drop(frame, LOW_SCORE, below(options.min_score)) if options.min_score and not options.rescale else frame
    )
