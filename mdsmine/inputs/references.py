"""Read the known sets that the user names."""

from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.errors import UsageError
from mdsmine.inputs.sources import is_path, name_after
from mdsmine.model import names

if TYPE_CHECKING:
    from mdsmine_loaders.references.reading import Reference

MAX_FDR = 0.05


def read_sets(path: str | Path) -> "Reference":
    from mdsmine_loaders.references.reading import read_reference

    if not is_path(path):
        raise UsageError(f"Give the name of a file of complexes, not {type(path).__name__}.")
    return read_reference(path)


def read_annotations(path: str | Path, source: str | None, max_fdr: float) -> tuple["Reference", str]:
    """The sets, and the name of their source. The options of `annotate` are checked first."""
    if not 0 < max_fdr <= 1:
        raise UsageError(f"--max-fdr must be above 0 and at most 1, not {max_fdr}.")
    source = names.checked(name_after(path) if source is None else source, "source")
    return read_sets(path), source
