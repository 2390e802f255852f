"""The rules that BioGRID's tables and MITAB share: each row is one piece of evidence."""

import polars as pl

from mdsmine_loaders.folding import PairCollector
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.origin import Origin

OPTIONS = ("min_evidence", "system", "exclude_system")


class Experiments:
    """Filters frames that have `system`, `genetic`, `rna` and the two taxa."""

    def __init__(self, origin: Origin, pairs: PairCollector, options: ReadOptions) -> None:
        self._origin, self._pairs, self._options = origin, pairs, options
        self._systems: set[str] = set()

    def keep(self, frame: pl.DataFrame) -> pl.DataFrame:
        options, drop = self._options, self._pairs.drop
        self._systems.update(frame["system"].drop_nulls().unique().to_list())
        system = pl.col("system").str.to_lowercase().fill_null("")
        # Asking for a system by name brings it back, whatever its kind.
        if options.system:
            frame = drop(frame, "other system", ~system.is_in([name.lower() for name in options.system]))
        else:
            frame = frame if options.keep_genetic else drop(frame, "genetic", pl.col("genetic"))
            frame = frame if options.keep_rna else drop(frame, "RNA evidence", pl.col("rna"))
        if options.exclude_system:
            frame = drop(frame, "other system", system.is_in([name.lower() for name in options.exclude_system]))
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
