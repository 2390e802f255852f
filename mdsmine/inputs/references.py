"""Read the known sets that the user names."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.errors import UsageError
from mdsmine.inputs.sources import is_path, name_after
from mdsmine.model import names
from mdsmine.progress import log
from mdsmine_loaders.errors import OptionError, ReadError
from mdsmine_loaders.options import as_names

if TYPE_CHECKING:
    from mdsmine_loaders.references.sets import Reference

MAX_FDR = 0.05


def read_sets(path: str | Path, columns: Sequence[str] = ()) -> "Reference":
    from mdsmine_loaders.references.reading import read_reference

    if not is_path(path):
        raise UsageError(f"Give the name of a file of complexes, not {type(path).__name__}.")
    reference = read_reference(path, columns)
    log.info("%s", reference.description())
    return reference


def read_both(reference: str | Path, complexes: str | Path, columns: Sequence[str]) -> tuple["Reference", "Reference"]:
    """A reference and another tool's complexes. Named `columns` apply to each file that has them.

    Numbers fit any file, so they apply to the complexes if those cannot be read without, or else to the reference.
    """
    if not (columns := as_names(columns)):
        return read_sets(reference), read_sets(complexes)
    if all(map(str.isdecimal, columns)):
        try:
            theirs = read_sets(complexes)
        except ReadError:
            return read_sets(reference), read_sets(complexes, columns)
        return read_sets(reference, columns), theirs
    found: dict[str | Path, Reference] = {}
    for path in (reference, complexes):
        with suppress(OptionError):
            found[path] = read_sets(path, columns)
    if not found:
        raise UsageError(f"Neither {reference} nor {complexes} has the columns {', '.join(columns)}.")
    return found.get(reference) or read_sets(reference), found.get(complexes) or read_sets(complexes)


def read_annotations(
    path: str | Path, columns: Sequence[str], source: str | None, max_fdr: float
) -> tuple["Reference", str]:
    """The sets, and the name of their source. The options of `annotate` are checked first."""
    if not 0 < max_fdr <= 1:
        raise UsageError(f"--max-fdr must be above 0 and at most 1, not {max_fdr}.")
    source = names.checked(name_after(path) if source is None else source, "source")
    return read_sets(path, columns), source
