"""The genes that the user asks about, and their values."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeGuard, TypeVar

import numpy as np

from mdsmine.errors import UsageError
from mdsmine.inputs.kinds import is_frame
from mdsmine.progress import log
from mdsmine_loaders import graphs
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.flags import flag

if TYPE_CHECKING:
    from mdsmine_loaders.gene_lists import GeneList
    from mdsmine_loaders.gene_values import GeneValues, ValueTable
    from mdsmine_loaders.proteins.index import ProteinIndex

# A file's name, some names, a data frame, or values by name in a dict or a pandas Series.
Genes = str | Path | Iterable[object]
# One column of numbers or several, by name or by number.
Values = str | int | Sequence[str | int] | None
_Read = TypeVar("_Read", "GeneList", "ValueTable")


def genes_in(
    given: Genes, lookup: "ProteinIndex", column: str | int | None = None, member: str | None = None
) -> list[str]:
    """The names in a file, a table or a list. Of a dict or a Series of True and False, those that are True."""
    from mdsmine_loaders.gene_lists import gene_list, read_genes
    from mdsmine_loaders.tables.columns import Column

    if isinstance(given, str | Path) or is_frame(given):
        return _noted(read_genes(given, lookup, None if column is None else str(column), member)).names
    if not isinstance(given, Iterable) or (column, member) != (None, None):
        raise UsageError(f"Give a file's name, a table or a list of names. Only the first two have a {flag('column')}.")
    if _has_items(given):
        marks = {name: mark for name, mark in given.items() if not _is_missing(mark)}
        if marks and all(isinstance(mark, bool | np.bool_) for mark in marks.values()):
            given = [name for name, mark in given.items() if not _is_missing(mark) and mark]
    names = [str(name).strip() for name in given if not _is_missing(name)]
    return _noted(gene_list(Origin("Your genes"), Column(0, "", names), [], lookup, "the list")).names


def holds_values(given: Genes, lookup: "ProteinIndex") -> bool:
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
    given: Genes, lookup: "ProteinIndex", value: Values, column: str | int | None = None, member: str | None = None
) -> list["GeneValues"]:
    """The values of each column that `value` names."""
    from mdsmine_loaders.gene_values import read_values, values_by_name

    if value is None:
        names = []
    elif isinstance(value, Iterable) and not isinstance(value, str):
        names = list(dict.fromkeys(map(str, value)))
    else:
        names = [str(value)]
    if _has_items(given):
        # The values keep their title, by which p-values are told. pandas numbers a Series that has none.
        own = getattr(given, "name", None)
        title = next(iter(names), own if own and isinstance(own, str) else "value")
        pairs = [
            (str(name).strip(), "" if _is_missing(number) else str(number).strip()) for name, number in given.items()
        ]
        return _noted(values_by_name(title, pairs, lookup)).columns
    if not isinstance(given, str | Path) and not is_frame(given):
        raise UsageError("Give the values as a file's name, a pandas or polars table, a pandas Series or a dict.")
    return _noted(read_values(given, lookup, names, None if column is None else str(column), member)).columns


def _noted(found: _Read) -> _Read:
    log.info("%s", found.note)
    for warning in found.warnings:
        log.warning("%s", warning)
    return found


def _is_missing(value: object) -> bool:
    """Whether pandas would call this value missing. The text "nan" may be a gene."""
    return not isinstance(value, str) and str(value) in ("None", "nan", "<NA>")
