"""Read a table of samples with its groups, and say what was understood."""

from typing import NamedTuple

from mdsmine.errors import UsageError
from mdsmine.inputs.kinds import is_frame, is_path
from mdsmine.progress import log
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.samples import groups
from mdsmine_loaders.samples.quantities import PLAIN
from mdsmine_loaders.samples.table import SampleTable, read_samples


class Experiment(NamedTuple):
    table: SampleTable
    design: groups.Design
    sheet: groups.Sheet | None

    def samples_of(self, option: str, name: str) -> tuple[str, list[int]]:
        """The full name of the group that the user has given as an `option`, and the places of its samples."""
        labels = groups.groups_named(self.table, self.design.groups, option, name)
        return ", ".join(labels), [place for label in labels for place in self.design.groups[label]]

    def lookup(self) -> ProteinIndex:
        return ProteinIndex(self.table.proteins, list)

    @property
    def warnings(self) -> list[str]:
        return [*self.table.origin.warnings, *(self.sheet.origin.warnings if self.sheet else ())]


def table_in(source: object, options: ReadOptions, listed: frozenset[str] = frozenset()) -> SampleTable:
    if not is_path(source) and not is_frame(source):
        raise UsageError(f"Give a file's name, or a pandas or polars DataFrame, not {type(source).__name__}.")
    table = read_samples(source, options.quantity, options.taxon, options.member, listed)
    quantity = "" if table.quantity == PLAIN else f'"{table.quantity}", '
    counts = f"{len(table.proteins):,} proteins in {len(table.samples):,} samples"
    log.info("%s: %s (%sread as %s).", table.origin.label, counts, quantity, table.scale)
    return table


def experiment_in(source: object, options: ReadOptions, wanted: list[str]) -> Experiment:
    """`wanted` are the groups that the user has named."""
    if not (
        options.sheet is None or is_path(options.sheet) or is_frame(options.sheet) or isinstance(options.sheet, dict)
    ):
        raise UsageError(f"{option_name('samples')} takes a file, a table, or a dict with the group of each sample.")
    sheet = None if options.sheet is None else groups.read_sheet(options.sheet)
    table = table_in(
        source, options, frozenset(cell for each in sheet.columns for cell in each.values) if sheet else frozenset()
    )
    if table.is_scale_doubtful:
        raise table.origin.fault(
            None,
            "its values could be logarithms to the base 2 or to the base 10",
            f"Give {flag('quantity', 'log2')} or {flag('quantity', 'log10')}.",
        )
    return Experiment(table, groups.design_of(table, sheet, wanted), sheet)


def mention_groups(experiment: Experiment) -> None:
    by = "the sheet" if experiment.sheet else "the samples' names"
    log.info("Groups, by %s:\n%s", by, groups.described(experiment.table, experiment.design.groups))
