"""A pandas or polars data frame, or a Parquet file, as a `Table`, so that the readers of text serve them too."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import polars as pl

from mdsmine_loaders import limits
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.files.opening import Entry, UnpackError
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Cells, Header, Table

_FIRST_ROWS, _BLOCK_ROWS = 2000, 500_000
_PARQUET = b"PAR1"


class FrameTable(Table):
    """Rows are counted from 0, as pandas and polars count them. Only the columns that are read become text."""

    first_line = None
    separator = None

    def __init__(self, frame: Any, origin: Origin | None = None, *, keeps_index: bool = False) -> None:
        """With `keeps_index`, a pandas index without a name is a column too, unless it only numbers the rows."""
        self.origin = origin or Origin("The table", "row")
        if isinstance(frame, pl.DataFrame | pl.LazyFrame):
            self._series: list[Any] = frame.lazy().collect().get_columns()
        else:
            if keeps_index and frame.index.names == [None] and type(frame.index).__name__ != "RangeIndex":
                frame = frame.rename_axis("index")
            # A named index is a column that the user has set aside, such as the bait.
            named = [frame.index.get_level_values(at) for at, name in enumerate(frame.index.names) if name is not None]
            self._series = [*(level.to_series() for level in named), *(column for _, column in frame.items())]
        self.header = Header(str(column.name) for column in self._series)
        self.width = len(self._series)

    def first_rows(self) -> list[Cells]:
        columns = (_as_text(column.head(_FIRST_ROWS)).to_list() for column in self._series)
        return [list(row) for row in zip(*columns, strict=True)]

    def _blocks(self, columns: Mapping[str, int], least: int | None) -> Iterator[pl.DataFrame]:
        frame = pl.DataFrame({name: _as_text(self._series[place]) for name, place in columns.items()})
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


def is_parquet(entry: Entry) -> bool:
    try:
        # A protein can be called PAR1, but then text follows.
        start = next(entry.chunks(), b"")
        return start.startswith(_PARQUET) and (b"\x15" in start[4:200] or b"\0" in start[4:200])
    except UnpackError:
        return False


class ParquetTable(FrameTable):
    def __init__(self, entry: Entry) -> None:
        origin, data = Origin(entry.label, "row"), bytearray()
        self.origin = origin
        with self._explained():
            for chunk in entry.chunks():
                data += chunk
                if len(data) > limits.PARQUET_BYTES:
                    raise UnpackError(
                        f"it is past the limit of {limits.PARQUET_BYTES // 2**20:,} MiB for Parquet",
                        "Save it as text.",
                    )
            scan = pl.scan_parquet(io.BytesIO(data))
            # pandas stores an index that has no name as a column.
            self._scan = scan.drop(name for name in scan.collect_schema() if name.startswith("__index_level_"))
            self._rows = self._scan.select(pl.len()).collect().item()
            # The limit on size is for unpacked text, in which a row would take at least four bytes.
            if 4 * self._rows > max(limits.EXPANSION_EXEMPT_BYTES, limits.EXPANSION * len(data)):
                raise UnpackError(
                    f"it expands past the limit of {limits.EXPANSION} times its size", "If it is real, save it as text."
                )
            super().__init__(self._scan.head(_FIRST_ROWS), origin)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnpackError as error:
            raise self.origin.fault(None, *error.args) from None
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, OverflowError) as error:
            cause = f"this is not valid Parquet ({str(error).splitlines()[0][:200] if str(error) else 'damaged'})"
            raise self.origin.fault(None, cause, "It may be cut off. Save it again.") from None

    def _blocks(self, columns: Mapping[str, int], least: int | None) -> Iterator[pl.DataFrame]:
        wanted = self._scan.select(pl.nth(place).alias(name) for name, place in columns.items())
        for start in range(0, self._rows, _BLOCK_ROWS):
            with self._explained():
                block = FrameTable(wanted.slice(start, _BLOCK_ROWS))
                frames = list(block._blocks({name: at for at, name in enumerate(columns)}, None))
            yield from (frame.with_columns(pl.col("line") + start) for frame in frames)
