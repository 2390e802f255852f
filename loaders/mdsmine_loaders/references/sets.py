"""What every reader of known complexes gives."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, zip_longest
from typing import NamedTuple

from mdsmine_loaders.errors import Origin, quoted, some

PLACEHOLDERS = ("", "-", "None", "NONE", "N/A")
# The kind of identifier whose cells list all the other names of a member, parted by bars.
SYNONYMS = "synonyms"


@dataclass
class Known:
    """One complex or gene set."""

    name: str
    # For each kind of identifier that the file lists. The lists run in parallel, with "" where a member lacks one.
    members: dict[str, list[str]]
    accession: str | None = None
    taxon: int | None = None
    either: Sequence[frozenset[str]] = ()  # groups of members of which any one fills the same position


class SetFile(NamedTuple):
    """What one of the readers has made of a file."""

    format: str
    sets: list[Known]
    origin: Origin


@dataclass
class Reference:
    label: str
    format: str
    sets: list[Known]
    warnings: list[str] = field(default_factory=list)
    release: str | None = None  # its version, or the day that it was downloaded

    def description(self) -> str:
        """What was understood, so that a misreading shows at once."""
        first = self.sets[0]
        members = next((list(filter(None, listed)) for listed in first.members.values() if any(listed)), [])
        read = f"{self.label}: read as {self.format}, {len(self.sets):,} sets."
        return f"{read} The first is {quoted(first.name)}: {some(members, 6)}."


def without_gaps(members: dict[str, list[str]]) -> dict[str, list[str]]:
    """Without the places at which no list has a member. A list that runs beside no other loses all its gaps."""
    if len(set(map(len, members.values()))) > 1:
        lengths = Counter(map(len, members.values()))
        return {
            kind: names if lengths[len(names)] > 1 else list(filter(None, names)) for kind, names in members.items()
        }
    kept = list(map(any, zip(*members.values(), strict=True)))
    return {kind: list(compress(names, kept)) for kind, names in members.items()}


def joined(rows: Iterable[Known]) -> list[Known]:
    """Rows of one set, each with some of its members, as one. A member is listed once."""
    sets: dict[tuple[object, ...], tuple[Known, dict[tuple[str, ...], None]]] = {}
    for row in rows:
        _, members = sets.setdefault((row.accession or row.name, row.taxon), (row, {}))
        members.update(dict.fromkeys(filter(any, zip_longest(*row.members.values(), fillvalue=""))))
    return [
        replace(row, members={kind: [member[at] for member in members] for at, kind in enumerate(row.members)})
        for row, members in sets.values()
    ]


def unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?=\s*[-=+@])", "", cell)
