"""The genes that the user asks about, their values and their sequences."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeGuard, TypeVar

from mdsmine.errors import UsageError
from mdsmine.inputs.sources import is_frame
from mdsmine.progress import log
from mdsmine_loaders import graphs

if TYPE_CHECKING:
    from mdsmine.analysis.lookup import Lookup
    from mdsmine_loaders.gene_lists import GeneList
    from mdsmine_loaders.gene_values import GeneValues, ValueTable

# A file's name, some names, a data frame, or values by name in a dict or a pandas Series.
Genes = str | Path | Iterable[object]
# One column of numbers or several, by name or by number.
Values = str | int | Sequence[str | int] | None
_Found = TypeVar("_Found", "GeneList", "ValueTable")


def genes_in(given: Genes, lookup: "Lookup", column: str | int | None = None, member: str | None = None) -> list[str]:
    from mdsmine_loaders.gene_lists import read_genes

    if isinstance(given, str | Path) or is_frame(given):
        return _noted(read_genes(given, lookup, None if column is None else str(column), member)).names
    if not isinstance(given, Iterable) or (column, member) != (None, None):
        raise UsageError("Give a file's name, a table or a list of names. Only the first two have a --column.")
    names = (str(name).strip() for name in given if not _is_missing(name))
    return [name for name in dict.fromkeys(names) if not lookup.is_blank(name)]


def holds_values(given: Genes, lookup: "Lookup") -> bool:
    """Whether a dict or a pandas Series gives each gene a number. A Series of Entrez numbers is a list of genes."""
    if not _has_items(given):
        return False
    pairs = [(name, value) for name, value in given.items() if not _is_missing(value)]
    if not pairs or not any(graphs.is_number(value) for _, value in pairs):
        return False
    if isinstance(given, Mapping) or any(graphs.is_number(value) and value % 1 for _, value in pairs):
        return True
    numbers = {str(value) for _, value in pairs}
    is_by_name = all(isinstance(name, str) for name, _ in pairs)
    return is_by_name and (2 * len(numbers) < len(pairs) or 2 * lookup.count(numbers) < len(numbers))


def _has_items(given: object) -> TypeGuard[Any]:
    return hasattr(given, "items") and not is_frame(given)


def values_in(
    given: Genes, lookup: "Lookup", value: Values, column: str | int | None = None, member: str | None = None
) -> list["GeneValues"]:
    """One for each column that `value` names."""
    from mdsmine_loaders.gene_values import read_values

    names = (
        [] if value is None else [str(value)] if isinstance(value, str | int) else list(dict.fromkeys(map(str, value)))
    )
    if _has_items(given):
        import polars as pl

        title = str(next(iter(names), None) or getattr(given, "name", None) or "value")
        rows = [(str(name), None if _is_missing(number) else str(number)) for name, number in given.items()]
        # The values keep their title, by which p-values are told.
        table = pl.DataFrame(rows, schema={f"gene of {title}": pl.String, title: pl.String}, orient="row")
        return _noted(read_values(table, lookup, [title], "1", member)).columns
    if not isinstance(given, str | Path) and not is_frame(given):
        raise UsageError("Give the values as a file's name, a pandas or polars table, a pandas Series or a dict.")
    return _noted(read_values(given, lookup, names, None if column is None else str(column), member)).columns


def _noted(found: _Found) -> _Found:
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
