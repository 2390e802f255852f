"""The rows of a table of known complexes."""

from collections.abc import Iterator

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout


def rows_of(text: Text, layout: Layout, columns: dict[str, int], needed: int) -> Iterator[tuple[int, dict[str, str]]]:
    """The line and the `columns` of each row of a table. A row must have `needed` cells, even if they are empty."""
    keys = layout.header.keys
    for number, row in delimited.records(text, layout.separator, layout.start, needed):
        if not needed <= len(row) <= layout.width:
            cause = f"the row {quoted(' '.join(row))} has {len(row)} columns where the table has {layout.width}"
            raise text.fault(number, cause, "Correct the row, or use the original download.")
        if len(row) != len(keys) or cells.column_key(row[-1]) != keys[-1] or list(map(cells.column_key, row)) != keys:
            yield number, {name: row[place].strip() if place < len(row) else "" for name, place in columns.items()}
