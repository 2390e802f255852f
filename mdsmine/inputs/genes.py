"""The genes that the user asks about, and their sequences."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.errors import UsageError
from mdsmine.inputs.sources import is_frame
from mdsmine.progress import log

if TYPE_CHECKING:
    from mdsmine.analysis.lookup import Lookup

Genes = str | Path | Iterable[object]


def genes_in(given: Genes, lookup: "Lookup", column: str | int | None = None, member: str | None = None) -> list[str]:
    from mdsmine_loaders.gene_lists import read_genes

    if isinstance(given, str | Path):
        found = read_genes(given, lookup.count, None if column is None else str(column), member)
        log.info("%s", found.note)
        for warning in found.warnings:
            log.warning("%s", warning)
        return found.names
    if is_frame(given) or not isinstance(given, Iterable) or (column, member) != (None, None):
        raise UsageError(
            "Give a file's name, or a list of names such as one column of a table. Only a file has a --column."
        )
    names = (str(name).strip() for name in given if name is not None)
    return list(dict.fromkeys(name for name in names if name not in ("", "nan")))


def sequences_in(path: str | Path, lookup: "Lookup") -> dict[str, str]:
    """The sequence of each protein of the network that a FASTA file has, by its id."""
    from mdsmine_loaders.sequences import read_fasta

    best: dict[str, tuple[tuple[int, bool], str]] = {}
    for labels, residues in read_fasta(path):
        for place, label in enumerate(labels):
            if (protein := lookup.find(label)) is not None:
                own = lookup.proteins[protein]
                # An entry under the protein's very identifier wins over an isoform's, and over one found by a symbol.
                distance = (label not in (own.id, own.uniprot, own.systematic_name)) + place, "-" in labels[0]
                if protein not in best or distance < best[protein][0]:
                    best[protein] = distance, residues
                break
    return {protein: residues for protein, (_, residues) in best.items()}
