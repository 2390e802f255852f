"""A Parquet file as a `Table`, read a slice at a time."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import polars as pl

from mdsmine_loaders import limits
from mdsmine_loaders.files.opening import Entry, UnpackError
from mdsmine_loaders.frames import SAMPLE_ROWS, FrameTable
from mdsmine_loaders.origin import Origin

_MAGIC = b"PAR1"
_BLOCK_ROWS = 500_000


def is_parquet(entry: Entry) -> bool:
    try:
        # A protein can be called PAR1, but then text follows.
        start = next(entry.chunks(), b"")
        return start.startswith(_MAGIC) and (b"\x15" in start[4:200] or b"\0" in start[4:200])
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
            super().__init__(self._scan.head(SAMPLE_ROWS), origin)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnpackError as error:
            raise self.origin.fault(None, *error.args) from None
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, OverflowError) as error:
            cause = f"this is not valid Parquet ({str(error).splitlines()[0][:200] if str(error) else 'damaged'})"
            raise self.origin.fault(None, cause, "It may be cut off. Save it again.") from None

    def frames(self, columns: Mapping[str, int], least: int | None = None) -> Iterator[pl.DataFrame]:
        wanted = self._scan.select(pl.nth(place).alias(name) for name, place in columns.items())
        for start in range(0, self._rows, _BLOCK_ROWS):
            with self._explained():
                block = FrameTable(wanted.slice(start, _BLOCK_ROWS))
                frames = list(block.frames({name: at for at, name in enumerate(columns)}))
            yield from (frame.with_columns(pl.col("line") + start) for frame in frames)
