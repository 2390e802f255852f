"""What a reader is given, and what it must do."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from mdsmine_loaders.files.opening import Entry
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import IsHeader, Table
from mdsmine_loaders.text import delimited
from mdsmine_loaders.text.decoding import Text


@dataclass
class Input:
    """One unpacked file or sheet, which is `entry`; or a `table` that is in memory already."""

    entry: Entry | None = None
    table: Table | None = None
    path: Path | None = None  # of the file that the user named, beside which others may lie
    on_progress: Callable[[int], None] = lambda line: None

    def chunks(self) -> Iterator[bytes]:
        """The file's bytes from its start, for a format that is not delimited text. A table has none."""
        return iter(()) if self.entry is None else self.entry.chunks()

    @cached_property
    def text(self) -> Text | None:
        """The file as lines. Asking for it refuses binary data, XML and JSON, so their readers must come first."""
        return None if self.entry is None else Text(self.entry, self.on_progress)

    def table_under(self, is_header: IsHeader) -> Table | None:
        """The table, if it has such a header."""
        if self.text is not None:
            layout = delimited.find_header(self.text, is_header)
            return None if layout is None else delimited.TextTable(self.text, layout)
        return self.table if self.table is not None and is_header(set(self.table.header.keys)) else None


@dataclass(frozen=True)
class Reading:
    """An input whose format is known, and which has not been read yet."""

    read: Callable[[ReadOptions], Interactions]
    # The organisms of the proteins in the first rows, by which one member of an archive is chosen.
    taxa: Callable[[], Iterable[str]] = tuple
    # True if nothing marks the format, so that a sheet of notes might pass for it.
    is_guess: bool = False


class Reader(Protocol):
    """A module of this package."""

    # Whether the reader is still asked when the user says which columns to take, or whether there is a header.
    TAKES_COLUMNS: bool

    def recognise(self, given: Input, options: ReadOptions) -> Reading | None:
        """Look at the start of `given`. None leaves it to the next reader, and a `ReadError` refuses it."""
