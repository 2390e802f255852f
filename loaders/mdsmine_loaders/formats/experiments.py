"""The rules that BioGRID's tables and MITAB share: each row is one piece of evidence."""

from collections.abc import Sequence

import polars as pl

from mdsmine_loaders.folding import PairCollector
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.origin import Origin

OPTIONS = ("min_evidence", "system", "exclude_system")
# The methods in which one protein is a bait that brings others with it. BioGRID always lists that one first.
WITH_A_BAIT = r"(?i)affinity capture-(ms|western|luminescence)|affinity chromatography|proximity"


def _systems() -> pl.Expr:
    return pl.col("system").str.split("|")


def _is_among(names: Sequence[str]) -> pl.Expr:
    return pl.element().str.to_lowercase().is_in([name.lower() for name in names])


class Experiments:
    """Filters frames that have `system`, `genetic`, `rna` and the two taxa."""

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
