"""The genes that the user asks about, and their sequences."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine.errors import UsageError
from mdsmine.inputs.sources import is_frame
from mdsmine.progress import log

if TYPE_CHECKING:
    from mdsmine.analysis.lookup import Lookup
    from mdsmine_loaders.gene_lists import GeneValues

Genes = str | Path | Iterable[object]


def genes_in(given: Genes, lookup: "Lookup", column: str | int | None = None, member: str | None = None) -> list[str]:
    from mdsmine_loaders.gene_lists import read_genes

    if isinstance(given, str | Path):
        found = read_genes(given, lookup, None if column is None else str(column), member)
        log.info("%s", found.note)
        for warning in found.warnings:
            log.warning("%s", warning)
        return found.names
    if is_frame(given) or not isinstance(given, Iterable) or (column, member) != (None, None):
        raise UsageError(
            "Give a file's name, or a list of names such as one column of a table. Only a file has a --column."
        )
    names = (str(name).strip() for name in given if not _is_missing(name))
    return [name for name in dict.fromkeys(names) if not lookup.is_blank(name)]


def values_in(
    given: Genes, lookup: "Lookup", value: str | int, column: str | int | None, member: str | None
) -> "GeneValues":
    from mdsmine_loaders.gene_lists import read_values

    if not isinstance(given, str | Path):
        raise UsageError("--value names a column of a file. Give the file's name.")
    found = read_values(given, lookup, str(value), None if column is None else str(column), member)
    log.info("%s", found.note)
    for warning in found.warnings:
        log.warning("%s", warning)
    return found


def _is_missing(value: object) -> bool:
    """As in pandas. The text "nan" may be a gene."""
    return not isinstance(value, str) and str(value) in ("None", "nan", "<NA>")


def sequences_in(path: str | Path, lookup: "Lookup") -> dict[str, str]:
    """The sequence of each protein of the network that a FASTA file has, by its id.

    An entry that is found by an identifier wins over one that is found by a symbol. Then a reviewed entry wins, a
    whole protein over a fragment or an isoform, and the longer over the shorter.
    """
    from mdsmine_loaders import organisms
    from mdsmine_loaders.sequences import read_fasta

    chains = [chain for chain in read_fasta(path) if any(map(lookup.match, chain.labels))]
    matches = lookup.resolve(label for chain in chains for label in chain.labels)
    best: dict[str, tuple[tuple[object, ...], str]] = {}
    for chain in chains:
        found = [
            (matches[label].kind == "alias", at, label) for at, label in enumerate(chain.labels) if label in matches
        ]
        if not found:
            continue
        is_alias, place, label = min(found)
        if is_alias and len(matches[label].ids) > 1:
            continue
        for protein in matches[label].ids:
            own = lookup.proteins[protein]
            if own.taxon and chain.taxon and place and organisms.species(own.taxon) != organisms.species(chain.taxon):
                continue
            is_own = label in (own.id, own.uniprot, own.systematic_name)
            distance = (is_alias, place, not is_own, label != own.id, *chain.flaws, -len(chain.residues))
            if protein not in best or distance < best[protein][0]:
                best[protein] = distance, chain.residues
    return {protein: residues for protein, (_, residues) in best.items()}
