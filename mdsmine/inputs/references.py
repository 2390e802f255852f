"""Read the known sets that the user names."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.analysis.catalogues import asked_catalogue, catalogue_of
from mdsmine.errors import UsageError, checked_name
from mdsmine.inputs.kinds import is_path
from mdsmine.inputs.sources import name_after
from mdsmine.model.known import Catalogue
from mdsmine.model.network import Contents
from mdsmine.model.summaries import Identified
from mdsmine.progress import Progress, log
from mdsmine_loaders import downloads
from mdsmine_loaders.errors import OptionError, ReadError
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.knowledge.tables import BUILTIN, is_builtin
from mdsmine_loaders.options import ReadOptions, as_names

if TYPE_CHECKING:
    from mdsmine_loaders.references.sets import Reference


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


def _of_mapping(sets: Mapping[str, Iterable[object]]) -> "Reference":
    from mdsmine_loaders.references.sets import Known, Reference

    if not sets or any(isinstance(each, str) or not isinstance(each, Iterable) for each in sets.values()):
        raise UsageError('A dict of complexes has a list of members for each name, as in {"mine": ["A", "B", "C"]}.')
    listed = [Known(str(name), {"member": [str(each).strip() for each in members]}) for name, members in sets.items()]
    return Reference("the dict", "dict", listed)


def check_fdr(max_fdr: float) -> None:
    if not 0 < max_fdr <= 1:
        raise UsageError(f"{flag('max_fdr')} must be above 0 and at most 1, not {max_fdr}.")


@dataclass
class Annotations:
    """What the user asks of `annotate`. It is checked at once, and read when it is needed."""

    reference: str | Path | Mapping[str, Iterable[object]]
    source: str | None
    max_fdr: float
    columns: Sequence[str]
    ontology: str | Path | None
    organism: int | str | None
    release: str | None

    def __post_init__(self) -> None:
        check_fdr(self.max_fdr)
        own = "dict" if isinstance(self.reference, Mapping) else name_after(self.reference)
        own = BUILTIN if is_builtin(self.reference) else own
        self.name = checked_name(own if self.source is None else self.source, "source")
        # A file of that name comes first, as it does for `load`.
        word = self.reference.lower() if isinstance(self.reference, str) else ""
        self.catalogue = word if word in downloads.CATALOGUES and not Path(str(self.reference)).is_file() else None
        self.is_builtin = is_builtin(self.reference)
        if self.is_builtin and (self.release or self.columns or self.ontology):
            raise UsageError(
                f"{option_name('release')}, {flag('columns')} and {flag('ontology')} do not apply to the built-in "
                "catalogue. Leave them out."
            )
        if self.catalogue is None and not self.is_builtin and (self.organism, self.release) != (None, None):
            raise UsageError(
                f"{option_name('organism')} and {flag('release')} are for the downloads complexportal and string. "
                "Leave them out."
            )
        if self.catalogue == "complexportal" and self.release is not None:
            raise UsageError(
                f"Only the current release of Complex Portal can be downloaded. Leave out {flag('release')}."
            )
        if self.catalogue and self.columns:
            raise UsageError(f"{option_name('columns')} is for a table of your own. Leave it out.")
        downloads.check_release(self.release)

    def read(self, network: Callable[[], Contents], progress: Progress) -> tuple[Catalogue, Identified]:
        """The catalogue, and how its proteins were matched. A file is read before the network is asked for."""
        if self.is_builtin:
            return asked_catalogue(network(), self.name, self.max_fdr, ReadOptions(organism=self.organism).taxon)
        reference = self._reference(network, progress)
        progress("Matching known complexes", 0, None)
        return catalogue_of(reference, network(), self.name, self.max_fdr)

    def _reference(self, network: Callable[[], Contents], progress: Progress) -> "Reference":
        if isinstance(self.reference, Mapping):
            reference = _of_mapping(self.reference)
        elif self.catalogue is None:
            reference = read_sets(self.reference, self.columns)
        else:
            from mdsmine.inputs.downloads import downloaded

            reference = downloaded(self.catalogue, network(), self.organism, self.release, progress)
            log.info("%s", reference.description())
        if self.ontology is not None:
            from mdsmine_loaders.references.gene_ontology import with_ontology

            return with_ontology(reference, self.ontology)
        if reference.format == "gaf":
            log.info(
                f"Its terms have no names, and no proteins from the terms below them. {flag('ontology')} gives them "
                "both."
            )
        return reference
