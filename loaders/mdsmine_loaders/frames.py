"""A pandas or polars data frame as a `Table`, so that the readers of files serve it too."""

from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from mdsmine_loaders.origin import Origin
from mdsmine_loaders.tables import Header
from mdsmine_loaders.text import cells

SAMPLE_ROWS, _BLOCK_ROWS = 2000, 500_000


class FrameTable:
    """Rows are counted from 0, as pandas and polars count them. Only the columns that are read become text."""

    first_line = None
    separator = None

    def __init__(self, frame: Any, origin: Origin | None = None, *, keeps_index: bool = False) -> None:
        """With `keeps_index`, a pandas index without a name is a column too, unless it only numbers the rows."""
        self.origin = origin or Origin("The table", "row")
        if isinstance(frame, pl.DataFrame | pl.LazyFrame):
            self._columns: list[Any] = frame.lazy().collect().get_columns()
        else:
            if keeps_index and frame.index.names == [None] and type(frame.index).__name__ != "RangeIndex":
                frame = frame.rename_axis("index")
            # A named index is a column that the user has set aside, such as the bait.
            named = [frame.index.get_level_values(at) for at, name in enumerate(frame.index.names) if name is not None]
            self._columns = [*(level.to_series() for level in named), *(column for _, column in frame.items())]
        self.header = Header(str(column.name) for column in self._columns)
        self.width = len(self._columns)

    def sample(self, rows: int = SAMPLE_ROWS) -> list[list[str]]:
        columns = (_as_text(column.head(rows)).to_list() for column in self._columns)
        return [list(row) for row in zip(*columns, strict=True)]

    def frames(self, columns: Mapping[str, int], least: int | None = None) -> Iterator[pl.DataFrame]:
        frame = pl.DataFrame({name: _as_text(self._columns[place]) for name, place in columns.items()})
        return frame.with_row_index("line").iter_slices(_BLOCK_ROWS)


def _as_text(column: Any) -> pl.Series:
    """The cells as a file would have them. A missing value is "", and the gene id 7157.0 is "7157"."""
    values = column if isinstance(column, pl.Series) else _from_pandas(column)
    if values.dtype.is_float():
        values = values.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    elif values.dtype.is_nested() or values.dtype in (pl.Object, pl.Binary, pl.Duration):
        values = pl.Series([None if value is None else _cell(value) for value in values.to_list()], dtype=pl.String)
    return values.cast(pl.String).fill_null("").str.replace_all("\xa0", " ").str.strip_chars(cells.PADDING)


def _from_pandas(column: Any) -> pl.Series:
    """polars' own conversion needs pyarrow, and refuses a column that mixes numbers and text."""
    values = column.to_numpy()
    if values.dtype.kind in "iuf":
        return pl.Series(values)
    missing = column.isna().tolist()
    texts = [None if absent else _cell(value) for value, absent in zip(column.tolist(), missing, strict=True)]
    return pl.Series(texts, dtype=pl.String)


def _cell(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
