"""A table of baits and preys: which column is which, its false discovery rates, and advice on both."""

import polars as pl

from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.folding import HIGH_FDR, Interactions, PairCollector
from mdsmine_loaders.formats.layout import Choice
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.columns import Header, Table, numbers, refuse

_OF_RATES = ("bfdr", "bayesianfdr", "fdr", "qvalue", "qval", "padj", "adjpval", "adjpvalue", "padjusted")
# Fewer rows or baits than these say nothing of what a table is.
_FEWEST_ROWS, _FEWEST_BAITS = 50, 3
_REJECTED_BELOW, _MANY_REJECTED = 0.1, 0.25


def bait_side(table: Table, choice: Choice, options: ReadOptions) -> str | None:
    """Whether "a" or "b" is the bait: by the user's word, or by the header."""
    sides = {choice.a: "a", choice.b: "b"} | {at: name[-1] for name, at in choice.facts.items() if name[-2] == "_"}
    if options.bait is None:
        headed = {side for at, side in sides.items() if table.header and "bait" in table.header.keys[at]}
        return min(headed) if len(headed) == 1 else None
    if (place := table.place_of(str(options.bait))) not in sides:
        ends = " or ".join(table.header[at] if table.header else str(at + 1) for at in (choice.a, choice.b))
        raise OptionError(f"{option_name('bait')} must name one of the two columns of proteins: {ends}.")
    return sides[place]


def roles_in(header: Header, choice: Choice) -> dict[str, int]:
    """The columns that say of each protein whether it was the bait, as WormBase's do."""
    first, second = header.find("role1", "rolea"), header.find("role2", "roleb")
    if first is None or second is None:
        return {}
    # A protein's column says which side it is, as Interactor2 does. If not, it lies in the same order as its role.
    sides = [header.keys[place][-1:] for place in (choice.a, choice.b)]
    if sorted(sides) in (["1", "2"], ["a", "b"]):
        is_a_first = sides[0] < sides[1]
    else:
        is_a_first = (choice.a < choice.b) == (first < second)
    return {"bait_a": first, "bait_b": second} if is_a_first else {"bait_a": second, "bait_b": first}


def column_of_rates(table: Table, options: ReadOptions) -> dict[str, int]:
    """The column of false discovery rates, if the user wants to cut by it."""
    if options.max_fdr is None:
        return {}
    places = _places_of_rates(table.header)
    if len(places) != 1:
        has = f"has several: {', '.join(table.header[at] for at in places)}" if places else "has none"
        raise OptionError(
            f"{flag('max_fdr')} needs one column of false discovery rates, with a name such as BFDR or FDR, and "
            f"{table.origin.label} {has}. Rename or remove columns, or cut with {flag('min_score')}."
        )
    return {"fdr": places[0]}


def _places_of_rates(header: Header) -> list[int]:
    return [at for at, key in enumerate(header.keys) if key in _OF_RATES and "-" not in header[at][:1]]


def within_rate(table: Table, pairs: PairCollector, frame: pl.DataFrame, options: ReadOptions) -> pl.DataFrame:
    if "fdr" not in frame.columns:
        return frame
    remedy = "Correct or remove the row."
    rates = numbers(table.origin, frame, "fdr", "false discovery rate", remedy)
    is_wrong = pl.lit((rates < 0) | (rates > 1))
    refuse(table.origin, frame, is_wrong, "fdr", "the false discovery rate {} is outside 0-1", remedy)
    return pairs.drop(frame.with_columns(fdr=rates), HIGH_FDR, pl.col("fdr") > options.max_fdr)


def warn_of_rejected_preys(table: Table, found: Interactions, options: ReadOptions) -> None:
    """SAINT and its like list every prey that was seen, with a score near 0 for those that they reject."""
    weights, rates = found.pairs["weight"], _places_of_rates(table.header)
    low = int((weights < _REJECTED_BELOW).sum())
    if options.min_score or options.max_fdr is not None or options.rescale or low < _MANY_REJECTED * len(weights):
        return
    remedy = f"{flag('min_score', 0.8)} keeps {(weights >= 0.8).sum():,} pairs"
    if len(rates) == 1:
        remedy = f"{flag('max_fdr', 0.01)} cuts it by its column {quoted(table.header[rates[0]])}, and {remedy}"
    table.origin.warn(
        None,
        f"it seems to hold rejected preys too: {low:,} of its {len(weights):,} pairs score below {_REJECTED_BELOW}, "
        f"and {(weights == 0).sum():,} score 0. {remedy}.",
    )


def advice_on_baits(choice: Choice, proteins: tuple[int, int], rows: int) -> list[str]:
    """For a table that does not say which its baits are. `proteins` are the numbers of those in its two columns."""
    (few, place), (many, _) = sorted(zip(proteins, (choice.a, choice.b), strict=True))
    if rows < _FEWEST_ROWS or not _FEWEST_BAITS <= few <= many / 2:
        return []
    return [
        f"Column {place + 1} has {few:,} proteins and the other {many:,}. If it holds the baits of pull-downs, "
        f"{flag('bait', place + 1)} lets `mine` also use which preys come down together."
    ]
