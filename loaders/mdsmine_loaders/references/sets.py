"""What every reader of known complexes gives."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout

PLACEHOLDERS = ("", "-", "None", "NONE", "N/A")


@dataclass
class Known:
    """One complex or gene set."""

    name: str
    members: dict[str, list[str]]  # for each kind of identifier that the file lists
    accession: str | None = None
    taxon: int | None = None


@dataclass
class Reference:
    label: str
    format: str
    sets: list[Known]
    warnings: list[str] = field(default_factory=list)
    release: str | None = None  # of a download: its version, or the day that it was fetched

    def description(self) -> str:
        """What was understood, so that a misreading shows at once."""
        first = self.sets[0]
        members = next((listed for listed in first.members.values() if listed), [])
        some = ", ".join(members[:6]) + (f" and {len(members) - 6:,} more" if len(members) > 6 else "")
        return (
            f"{self.label}: read as {self.format}, {len(self.sets):,} sets. The first is {quoted(first.name)}: {some}."
        )


def joined(rows: Iterable[Known]) -> list[Known]:
    """Rows of one set, each with some of its members, as one. A member is listed once."""
    sets: dict[tuple[object, ...], tuple[Known, dict[str, dict[str, None]]]] = {}
    for row in rows:
        _, members = sets.setdefault((row.accession or row.name, row.taxon), (row, {kind: {} for kind in row.members}))
        for kind, names in row.members.items():
            members[kind].update(dict.fromkeys(names))
    return [
        Known(row.name, {kind: list(names) for kind, names in members.items()}, row.accession, row.taxon)
        for row, members in sets.values()
    ]


def rows_of(text: Text, layout: Layout, columns: dict[str, int], needed: int) -> Iterator[tuple[int, dict[str, str]]]:
    """The line and the `columns` of each row of a table. A row must have `needed` cells, even if they are empty."""
    keys = layout.header.keys
    for number, row in delimited.records(text, layout.separator, layout.start, needed):
        if not needed <= len(row) <= layout.width:
            cause = f"the row {quoted(' '.join(row))} has {len(row)} columns where the table has {layout.width}"
            raise text.fault(number, cause, "Correct the row, or use the original download.")
        if len(row) != len(keys) or cells.column_key(row[-1]) != keys[-1] or list(map(cells.column_key, row)) != keys:
            yield number, {name: row[place].strip() if place < len(row) else "" for name, place in columns.items()}


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?=\s*[-=+@])", "", cell)
