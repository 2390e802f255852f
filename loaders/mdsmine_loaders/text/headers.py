"""Find where the rows of an unknown table begin, and whether a header stands above them."""

import re
from dataclasses import replace

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Line, Text
from mdsmine_loaders.text.delimited import Layout

_THING = (
    "(?:prot(?:ein)?s?|genes?|nodes?|vertex|interactors?|partners?|participants?|symbols?|names?|ids?|orfs?"
    "|uniprot(?:kb)?|entrez|ensembl|accessions?|locus|official|common|preferred|string|identifier|molecule|item)"
)
_END = (
    "(?:source|target|from|to|bait|prey|src|dst|tgt|head|tail|first|second|left|right"
    "|kinase|substrate|ligand|receptor|regulator|enzyme|query|hit)"
)
_SIDE = "(?:[abxyij012]|one|two)"
# These match column keys: lower case, without punctuation.
PROTEIN_WORD = (
    f"(?:{_THING}{{1,3}}(?:{_SIDE}{_THING}{{0,2}})?|{_THING}?{_END}{_THING}{{0,2}}|[ab]{_THING}{{1,2}}"
    r"|(?:v|x|var|col|column|field)[012])"
)
_WEIGHT_WORD = r".*(weight|score|confidence).*|w|prob(ability)?|p(int|interaction)|value|strength|reliability|mist|n?wd"
_LETTERS = re.compile(r"a b|u v|x y|i j|0 1|([pgn])1 \1[2]|([pg])a \2b")
_SHORT_HEADERS = ("ID1 ID2", "IDA IDB", "SRC DST", "SRC TGT", "ORF1 ORF2")
_LOOK_DOWN = 30


def is_protein_word(name: str) -> bool:
    return re.fullmatch(PROTEIN_WORD, cells.column_key(name)) is not None


def is_weight_word(name: str) -> bool:
    return re.fullmatch(_WEIGHT_WORD, cells.column_key(name)) is not None


def _is_like_a_gene(cell: str) -> bool:
    """DST, Src and ID2 are genes as well as words for columns."""
    return re.fullmatch(r"[A-Z](?:[A-Z]{1,2}|[a-z]{2}|[Dd]\d|RF\d)", cell) is not None


def are_two_sides(a: str, b: str) -> bool:
    """Whether these can only be a header: the same word with two sides, or two words that belong together."""
    keys = f"{cells.column_key(a)} {cells.column_key(b)}"
    is_pair = re.fullmatch(r"(\w{4,})[a1](\w*) \1[b2]\2|source target|from to|bait prey", keys) is not None
    return is_pair and is_protein_word(a) and is_protein_word(b)


def has_wordy_names(rows: list[list[str]]) -> bool:
    """Whether the proteins themselves are called protein1, protein2, protein3 and so on."""
    stems = [re.sub(r"(\d+|(?<=..)[a-z])$", "1", cells.column_key(cell)) for row in rows for cell in row[:2]]
    return sum(map(is_protein_word, stems)) > 0.5 * len(stems)


def find_layout(text: Text, header: bool | None) -> Layout:
    """The layout of an edge list. `header` overrules the guess about its first line."""
    lines = [line for line in text.head if not cells.is_comment(line.text)]
    if not lines:
        raise text.fault(text.head[-1].number, "there is nothing but comments", "Check that the file is complete.")
    separator = cells.guess_separator([line.text for line in lines[:300]])
    rows = [cells.split(line.text, separator) for line in lines]
    width = cells.usual_width(rows[1:] if len(rows) == 2 and len(rows[0]) < 2 else rows)

    def under(line: Line) -> Layout:
        names = cells.split(line.text.lstrip("# "), separator)
        return delimited.under_header(text, text.head.index(line), names, separator)

    if header is not None:
        place = next(at for at, row in enumerate(rows) if len(row) > 1 or width < 2)
        return under(lines[place]) if header else Layout(separator, width, lines[0].number)

    for place, row in enumerate(rows[:_LOOK_DOWN]):
        body = _Body([other for other in rows[place + 1 :] if other != row], width)
        if len(row) > 1 and all(map(_is_like_a_gene, row[:2])) and not any(map(is_weight_word, row[2:])):
            if place or " ".join(row[:2]).upper() not in _SHORT_HEADERS or any(map(cells.is_number, row[2:])):
                continue
            if body.has_named_header(row):
                text.warn(
                    lines[0].number,
                    f"{quoted(lines[0].text)} was taken for the header. If it is a row, give --no-header.",
                )
        if body.has_named_header(row):
            # Sorting a file moves its header down among the rows. Those above it still count.
            for line, other in zip(lines, rows[:place], strict=False):
                if body.holds_pair(other):
                    return replace(under(lines[place]), start=line.number)
                if len(other) == width:
                    text.warn(line.number, f"{quoted(line.text)} was taken for a title. If it is a row, move it down.")
            return under(lines[place])

    place = _first_row(rows, width)
    if place:
        skipped = lines[place - 1]
        kind = "the header" if len(rows[place - 1]) == width else "a title"
        text.warn(skipped.number, f"{quoted(skipped.text)} was taken for {kind}. If it is a row, give --no-header.")
        if kind == "the header":
            return under(skipped)
    elif _Body(rows[1:], width).has_odd_name(rows[0]):
        text.warn(lines[0].number, f"{quoted(lines[0].text)} was taken for a row. If it is not, give --header.")
    for comment in [line for line in text.head if line.number < lines[0].number][-1:]:
        names = cells.split(comment.text.lstrip("# "), separator)
        if len(names) == width and _Body(rows, width).has_named_header(names):
            return replace(under(comment), start=lines[place].number)
    return Layout(separator, width, lines[place].number)


def _first_row(rows: list[list[str]], width: int) -> int:
    """The place of the first line that is like those below it."""
    place = 0
    while place < min(_LOOK_DOWN, len(rows) - 1):
        # A header just below a title would make that title look less odd.
        beyond = _Body(rows[place + 2 :], width)
        both = len(rows) > place + 4 and all(map(beyond.is_unlike, rows[place : place + 2]))
        if not (both or _Body(rows[place + 1 :], width).is_unlike(rows[place])):
            break
        place += 1
    return place


def _is_wordlike(cell: str) -> bool:
    return re.search(r"[a-zà-ÿ]{4}|^[A-Z_]{8,}$", cell) is not None


class _Body:
    """The rows below a line, against which that line is judged."""

    def __init__(self, rows: list[list[str]], width: int) -> None:
        self._rows, self._width = [row for row in rows if len(row) == width], width
        self._names = {cell for row in self._rows for cell in row[:2]}

    def _numeric(self, place: int) -> bool:
        return sum(cells.is_number(row[place]) for row in self._rows) > 0.9 * len(self._rows)

    def has_named_header(self, row: list[str]) -> bool:
        """Whether `row` is made of the words that people head such columns with."""
        if len(row) < 2 or (len(row) < self._width - 1):
            return False
        if any(cells.is_number(cell) for cell in row[2:]) and not any(map(is_weight_word, row)):
            return False
        if len(row) > 2 and self._rows and any(map(is_weight_word, row[2:])) and len(row) == self._width:
            return all(self._numeric(at) for at, cell in enumerate(row) if is_weight_word(cell)) or (
                sum(map(is_protein_word, row)) > 1
            )
        if self._names.intersection(row[:2]) - {""} and not self._numeric(0):
            return False
        return sum(map(is_protein_word, row)) > 1 and (not has_wordy_names(self._rows) or self._text_over_numbers(row))

    def _has_lettered_header(self, row: list[str]) -> bool:
        """Single letters or numbers head a table of real names, but are a row among their like."""
        weighted = any(map(cells.is_number, row[2:])) and row != [str(at) for at in range(len(row))]
        real = all(len(name) > 2 and not name.isdecimal() for name in self._names)
        return _LETTERS.fullmatch(" ".join(row[:2]).lower()) is not None and real and not weighted

    def _text_over_numbers(self, row: list[str]) -> bool:
        # In a few rows, the names could all look like numbers by chance.
        places = range(0 if len(self._rows) > 10 else 2, min(len(row), self._width))
        return bool(self._rows) and any(row[at] and not cells.is_number(row[at]) and self._numeric(at) for at in places)

    def holds_pair(self, row: list[str]) -> bool:
        """Whether `row` is surely an interaction."""
        if len(row) != self._width or self._text_over_numbers(row):
            return False
        return all(cell in self._names or not self._is_odd(cell) for cell in row[:2]) and (
            bool(self._names.intersection(row[:2])) or not any(map(_is_wordlike, row[:2]))
        )

    def _is_odd(self, cell: str) -> bool:
        """Whether `cell` looks like none of the names below."""
        if cell in self._names or not self._names:
            return False
        if _is_wordlike(cell) and sum(map(_is_wordlike, self._names)) <= 0.02 * len(self._names):
            return True
        numbered = all(re.search(r"\d{3}", name) for name in self._names)
        return numbered and len(self._names) > 2 and not re.search(r"\d{2}", cell) and not cell.isdecimal()

    def has_odd_name(self, row: list[str]) -> bool:
        return len(self._names) > 10 and any(map(self._is_odd, row[:2]))

    def is_unlike(self, row: list[str]) -> bool:
        """Whether `row` is a title, or a header in words that we do not know."""
        if len(row) != self._width:
            # A short or long row of names is a damaged row, and must be reported as one.
            known = self._names.intersection(row[:2])
            prose = any(_is_wordlike(cell) or " " in cell or "=" in cell for cell in row)
            return bool(self._rows) and (any(map(self._is_odd, row)) if known else prose)
        if not self._rows or self._names.intersection(row[:2]):
            return False
        sided = re.fullmatch(r"(?i)(.+[\W_])a\t\1b", "\t".join(row[:2]))
        if sided and not any(name.startswith(sided[1]) for name in self._names):
            return True
        odd = [self._is_odd(cell) for cell in row[:2]]
        return self._has_lettered_header(row) or all(odd) or (self._text_over_numbers(row) and any(odd))
