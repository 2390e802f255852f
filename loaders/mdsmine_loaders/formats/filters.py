"""Which rows of a file count: by their weight, by their type of interaction, and by their experimental system."""

import re
from collections import Counter
from collections.abc import Sequence

import polars as pl

from mdsmine_loaders.errors import OptionError, Origin
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.folding import LOW_SCORE, PairCollector, below
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.columns import numbers, refuse

TYPE_OPTIONS = ("system", "exclude_system")
# The types of interaction that SIF and Cytoscape's tables have, not all of which are proteins binding each other.
USUAL_TYPE = re.compile(r"(?i)p[pdrm]|ppi|rc|cr|g[lg]|mp|interact\w*([ _-]with)?|binds?|in-complex-with")
_BINDING = re.compile(
    r"|ppi?|interact\w*([ _-]with)?|binds?|binding|in[ _-]complex[ _-]with|.*(physical|direct|complex).*"
)
EXPERIMENT_OPTIONS = ("min_evidence", "system", "exclude_system")
# The methods in which one protein is a bait that brings others with it. BioGRID always lists that one first.
WITH_A_BAIT = r"(?i)affinity capture-(ms|western|luminescence)|affinity chromatography|proximity"


def uses_weights(origin: Origin, options: ReadOptions, *, present: bool) -> bool:
    """Whether the weights are to be read. Options that need weights are refused if there are none."""
    if not present and (options.min_score or options.rescale):
        raise OptionError(f"{flag('min_score')} and {flag('rescale', True)} need weights, and {origin.label} has none.")
    return present and options.needs_weights


def weighed(
    origin: Origin, pairs: PairCollector, frame: pl.DataFrame, options: ReadOptions, advice: str = ""
) -> pl.DataFrame:
    """`frame` with any `weight` as a number, and without the rows below the minimum. `advice` is a further remedy."""
    if "weight" not in frame.columns:
        return frame
    ignore = f"{flag('unweighted', True)} to ignore weights"
    weights = numbers(origin, frame, "weight", "weight", f"Correct it, or use {ignore}.{advice}")
    remedy = f"Remove such rows first. Use {ignore} only if every row is an interaction."
    refuse(origin, frame, pl.lit(weights < 0), "weight", "the weight {} is negative", remedy)
    if not options.rescale:
        remedy = f"Use {flag('rescale', True)} to divide by the largest weight, or {ignore}."
        if "evidence" not in frame.columns and (weights % 1 == 0).all():
            remedy += f" If the column counts how often a pair was seen, name it with {flag('evidence')}."
        refuse(origin, frame, pl.lit(weights > 1), "weight", "the weight {} is outside 0-1", remedy)
    elif not frame["weight"].str.contains(r",(\d{1,2}|\d{4,})$|^0,").any():
        grouped = pl.col("weight").str.contains(r"^[1-9]\d{0,2},\d{3}$")
        cause = "the comma in the weight {} could mark decimals or thousands"
        refuse(origin, frame, grouped, "weight", cause, "Save the weights with a decimal point only.")
    frame = frame.with_columns(weight=weights)
    if options.min_score and not options.rescale:
        return pairs.drop(frame, LOW_SCORE, below(options.min_score))
    return frame


class InteractionTypes:
    """Filters frames by their column `type`, if they have one."""

    def __init__(self, origin: Origin, pairs: PairCollector, options: ReadOptions) -> None:
        self._origin, self._pairs, self._options = origin, pairs, options
        self._counts: Counter[str] = Counter()

    def keep(self, frame: pl.DataFrame) -> pl.DataFrame:
        if "type" not in frame.columns:
            return frame
        frame = frame.with_columns(pl.col("type").str.to_lowercase())
        self._counts.update(dict(frame["type"].drop_nulls().value_counts().iter_rows()))
        wanted, unwanted = self._named()
        if wanted:
            frame = self._pairs.drop(frame, "other system", ~pl.col("type").is_in(wanted).fill_null(False))
        return self._pairs.drop(frame, "other system", pl.col("type").is_in(unwanted)) if unwanted else frame

    def _named(self) -> tuple[list[str], list[str]]:
        return [name.lower() for name in self._options.system], [name.lower() for name in self._options.exclude_system]

    def check(self) -> None:
        """Say what was kept that is not known to be binding, and which of the user's types do not occur."""
        (wanted, unwanted), counts = self._named(), self._counts
        choices = f"Its types: {', '.join(sorted(counts)[:30]) or 'none'}."
        if wanted and counts.keys().isdisjoint(wanted):
            raise self._origin.fault(self._origin.first_line, f"no row has the type {' or '.join(wanted)}", choices)
        for name in [name for name in (*wanted, *unwanted) if name not in counts]:
            self._origin.warn(None, f"no row has the type {name}. {choices}")
        binding = sorted(filter(_BINDING.fullmatch, filter(None, counts)))
        others = [
            (name, count)
            for name, count in counts.most_common()
            if not _BINDING.fullmatch(name) and name not in unwanted
        ]
        if others and not wanted:
            listed = ", ".join(f"{count:,} {name}" for name, count in others[:8])
            remedy = (
                f"{option_name('system')} {','.join(binding)} leaves them out."
                if binding
                else f"{option_name('system')} chooses types."
            )
            self._origin.warn(None, f"some rows are of a type that may not be protein binding: {listed}. {remedy}")


def _systems() -> pl.Expr:
    return pl.col("system").str.split("|")


def _is_among(names: Sequence[str]) -> pl.Expr:
    return pl.element().str.to_lowercase().is_in([name.lower() for name in names])


class Experiments:
    """The rules that BioGRID's tables and MITAB share, for frames with `system`, `genetic`, `rna` and the two taxa."""

    def __init__(self, origin: Origin, pairs: PairCollector, options: ReadOptions) -> None:
        self._origin, self._pairs, self._options = origin, pairs, options
        self._systems: set[str] = set()

    def keep(self, frame: pl.DataFrame) -> pl.DataFrame:
        options, drop = self._options, self._pairs.drop
        self._systems.update(each for listed in frame["system"].drop_nulls().unique() for each in listed.split("|"))
        # Asking for a system by name brings it back, whatever its kind.
        if options.system:
            frame = drop(
                frame, "other system", ~_systems().list.eval(_is_among(options.system)).list.any().fill_null(False)
            )
        else:
            frame = frame if options.keep_genetic else drop(frame, "genetic", pl.col("genetic"))
            frame = frame if options.keep_rna else drop(frame, "RNA evidence", pl.col("rna"))
        if options.exclude_system:
            left = _systems().list.filter(~_is_among(options.exclude_system))
            frame = drop(frame, "other system", left.list.len() == 0).with_columns(system=left.list.join("|"))
        return self._pairs.keep_species(frame, options)

    def check_systems(self) -> None:
        """A misspelt system would filter nothing, or everything, without a word."""
        present = {name.lower() for name in self._systems}
        choices = f"Its systems: {', '.join(sorted(self._systems))}."
        if self._options.system and not present & {name.lower() for name in self._options.system}:
            wanted = " or ".join(self._options.system)
            raise self._origin.fault(self._origin.first_line, f"no row has the system {wanted}", choices)
        for name in [*self._options.system, *self._options.exclude_system]:
            if name.lower() not in present:
                self._origin.warn(None, f"no row has the system {name}. {choices}")
