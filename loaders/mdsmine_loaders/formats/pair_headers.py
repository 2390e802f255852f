"""How the header of a plain table of pairs, and the titles above it, are told from its rows."""

import re
from collections.abc import Sequence

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.flags import flag
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Cells
from mdsmine_loaders.tables.headers import LOOK_DOWN, TableKind, is_wordlike

_LETTERS = re.compile(r"a b|u v|x y|i j|0 1|([pgn])1 \1[2]|([pg])a \2b")
_SHORT_HEADERS = ("ID1 ID2", "IDA IDB", "SRC DST", "SRC TGT", "ORF1 ORF2")


class PairTable(TableKind):
    is_header_doubtful = may_be_sorted = True

    def remedy(self) -> str:
        return f"If it is a row, give {flag('header', False)}."

    def _warn_of_top(self, taken_for: str) -> None:
        self.text.warn_once(self.lines[0].number, f"{quoted(self.lines[0].text)} was taken for {taken_for}")

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        body = _Body([other for other in below if other != row], width)
        if len(row) < 2 or not all(map(_is_like_a_gene, row[:2])) or any(map(words.heads_weights, row[2:])):
            return body.has_named_header(row)
        # Such a line is a header only at the very top, and only if it is one of a few usual ones.
        is_usual = " ".join(row[:2]).upper() in _SHORT_HEADERS and not any(map(cells.is_number, row[2:]))
        if not (is_usual and re.match(rf"\W*{row[0]}\W+{row[1]}", self.lines[0].text) and body.has_named_header(row)):
            return False
        self._warn_of_top(f"the header. {self.remedy()}")
        return True

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return _Body(below, width).holds_pair(row)

    def first_row(self, rows: Sequence[Cells], titles: int, width: int) -> int:
        """The place of the first line that is like those below it."""
        place = 0
        while place < min(titles + LOOK_DOWN, len(rows) - 1):
            body = _Body(rows[max(place + 1, titles) :], width)
            # A header just below a title would make that title look less odd.
            beyond = _Body(rows[place + 2 :], width)
            both = len(rows) > place + 4 and all(map(beyond.is_unlike, rows[place : place + 2]))
            if not (both or body.is_unlike(rows[place])):
                break
            place += 1
        if place == 0 and _Body(rows[1:], width).has_odd_name(rows[0]):
            self._warn_of_top(f"a row. If it is not, give {flag('header', True)}.")
        return place


def _is_like_a_gene(cell: str) -> bool:
    """DST, Src and ID2 are genes as well as words for columns."""
    return re.fullmatch(r"[A-Z](?:[A-Z]{1,2}|[a-z]{2}|[Dd]\d|RF\d)", cell) is not None


def has_wordy_names(rows: Sequence[Cells]) -> bool:
    """Whether the proteins themselves are called protein1, protein2, protein3 and so on."""
    stems = [re.sub(r"(\d+|(?<=..)[a-z])$", "1", cells.column_key(cell)) for row in rows for cell in row[:2]]
    return sum(map(words.heads_partners, stems)) > 0.5 * len(stems)


class _Body:
    """The rows below a line, against which that line is judged."""

    def __init__(self, rows: Sequence[Cells], width: int) -> None:
        self._rows, self._width = [row for row in rows if len(row) == width], width
        self._names = {cell for row in self._rows for cell in row[:2]}

    def _numeric(self, place: int) -> bool:
        return sum(cells.is_number(row[place]) for row in self._rows) > 0.9 * len(self._rows)

    def has_named_header(self, row: Cells) -> bool:
        """Whether `row` is made of the words that people head such columns with."""
        if len(row) < 2 or (len(row) < self._width - 1):
            return False
        if any(cells.is_number(cell) for cell in row[2:]) and not any(map(words.heads_weights, row)):
            return False
        if len(row) > 2 and self._rows and any(map(words.heads_weights, row[2:])) and len(row) == self._width:
            return all(self._numeric(at) for at, cell in enumerate(row) if words.heads_weights(cell)) or (
                sum(map(words.heads_partners, row)) > 1
            )
        if self._names.intersection(row[:2]) - {""} and not self._numeric(0):
            return False
        return sum(map(words.heads_partners, row)) > 1 and (
            not has_wordy_names(self._rows) or self._text_over_numbers(row)
        )

    def _has_lettered_header(self, row: Cells) -> bool:
        """Single letters or numbers head a table of real names, but are a row among their like."""
        weighted = any(map(cells.is_number, row[2:])) and row != [str(at) for at in range(len(row))]
        real = all(len(name) > 2 and not name.isdecimal() for name in self._names)
        return _LETTERS.fullmatch(" ".join(row[:2]).lower()) is not None and real and not weighted

    def _text_over_numbers(self, row: Cells) -> bool:
        # In a few rows, the names could all look like numbers by chance.
        places = range(0 if len(self._rows) > 10 else 2, min(len(row), self._width))
        return bool(self._rows) and any(row[at] and not cells.is_number(row[at]) and self._numeric(at) for at in places)

    def holds_pair(self, row: Cells) -> bool:
        """Whether `row` is surely an interaction."""
        if len(row) != self._width or self._text_over_numbers(row):
            return False
        return all(cell in self._names or not self._is_odd(cell) for cell in row[:2]) and (
            bool(self._names.intersection(row[:2])) or not any(map(is_wordlike, row[:2]))
        )

    def _is_odd(self, cell: str) -> bool:
        """Whether `cell` looks like none of the names below."""
        if cell in self._names or not self._names:
            return False
        if is_wordlike(cell) and sum(map(is_wordlike, self._names)) <= 0.02 * len(self._names):
            return True
        numbered = all(re.search(r"\d{3}", name) for name in self._names)
        return numbered and len(self._names) > 2 and not re.search(r"\d{2}", cell) and not cell.isdecimal()

    def has_odd_name(self, row: Cells) -> bool:
        return len(self._names) > 10 and any(map(self._is_odd, row[:2]))

    def is_unlike(self, row: Cells) -> bool:
        """Whether `row` is a title, or a header in words that we do not know."""
        if len(row) != self._width:
            # A short or long row of names is a damaged row, and must be reported as one.
            known = self._names.intersection(row[:2])
            prose = any(is_wordlike(cell) or " " in cell or "=" in cell for cell in row)
            return bool(self._rows) and (any(map(self._is_odd, row)) if known else prose)
        if not self._rows or self._names.intersection(row[:2]):
            return False
        sided = re.fullmatch(r"(?i)(.+[\W_])a\t\1b", "\t".join(row[:2]))
        if sided and not any(name.startswith(sided[1]) for name in self._names):
            return True
        odd = [self._is_odd(cell) for cell in row[:2]]
        return self._has_lettered_header(row) or all(odd) or (self._text_over_numbers(row) and any(odd))
