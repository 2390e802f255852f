"""The one opener of tables: for networks, names, references, lists of genes and their values."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.files.opening import Entry, only_entry, opened
from mdsmine_loaders.flags import option_name
from mdsmine_loaders.tables import headers
from mdsmine_loaders.tables.columns import Table
from mdsmine_loaders.tables.frames import FrameTable, ParquetTable, is_parquet
from mdsmine_loaders.tables.headers import TableKind

_BY_ITSELF = "Unpack or save the one that you need by itself."


class Input:
    """One unpacked file or sheet, which is `entry`; or a `frame`, which needs no splitting."""

    def __init__(
        self, source: Entry | Table, path: Path | None = None, on_progress: Callable[[int], None] = lambda line: None
    ) -> None:
        """`path` is that of the file that the user named, beside which others may lie."""
        if isinstance(source, Entry) and is_parquet(source):
            source = ParquetTable(source)
        self.entry = source if isinstance(source, Entry) else None
        self.frame = source if isinstance(source, Table) else None
        self.label = source.label if isinstance(source, Entry) else source.origin.label
        self.path, self._on_progress, self.sha256 = path, on_progress, ""

    def chunks(self) -> Iterator[bytes]:
        """The file's bytes from its start, for a format that is not delimited text. A frame has none."""
        return iter(()) if self.entry is None else self.entry.chunks()

    @cached_property
    def text(self) -> Text | None:
        """The file as lines. Asking for it refuses binary data, XML and JSON, so their readers must come first."""
        return None if self.entry is None else Text(self.entry, self._on_progress)

    def table_under(self, has_keys: Callable[[set[str]], object]) -> Table | None:
        """The table, if it has the header of a known format. `has_keys` is given the keys of a line's cells."""
        if self.text is not None:
            return headers.table_with(self.text, lambda header: bool(has_keys(set(header.keys))))
        return self.frame if self.frame is not None and has_keys(set(self.frame.header.keys)) else None

    def table(
        self, kind: Callable[[Text], TableKind], named: Sequence[str] = (), has_header: bool | None = None
    ) -> Table:
        """The table, whatever its header is, or if it has none. `named` are the columns that the user has named."""
        if self.text is not None:
            return headers.find_table(kind(self.text), named, has_header)
        assert self.frame is not None
        return self.frame


@contextmanager
def opened_input(source: object, member: str | None = None, remedy: str = _BY_ITSELF) -> Iterator[Input]:
    """A file or a data frame. `remedy` is what to do about an archive or workbook that holds several tables."""
    if isinstance(source, str | Path):
        with opened(source) as file:
            given = Input(only_entry(str(source), file.entries, member, remedy))
            given.sha256 = file.sha256
            yield given
    elif member is not None:
        raise OptionError(f"{option_name('member')} is for archives and workbooks. Leave it out.")
    else:
        yield Input(FrameTable(source, keeps_index=True))


@contextmanager
def opened_text(path: str | Path, *, may_be_fasta: bool = False) -> Iterator[Text]:
    """A file that is no table, such as an ontology."""
    with opened(path) as file:
        yield Text(only_entry(str(path), file.entries, None, _BY_ITSELF), may_be_fasta=may_be_fasta)
