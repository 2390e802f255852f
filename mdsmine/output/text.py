"""Values, names and tables as plain text, which must stay text in a terminal and in a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from mdsmine.model.contrast import Contrast
from mdsmine.model.overlay import as_meant

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NARROWEST = 24
_FORMULA = re.compile(r"\s*[-=+@]")
_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def safe(text: str) -> str:
    """`text` with control codes spelt out, so that a name cannot steer the terminal."""
    return _CONTROL.sub(lambda code: repr(code[0])[1:-1], text)


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.1f}" if 1000 <= abs(value) < 1e12 else f"{as_meant(value):.4g}"
    if isinstance(value, list):
        return ", ".join(map(cell, value))
    if isinstance(value, dict):
        return "; ".join(f"{key} {cell(item)}" for key, item in value.items())
    return "" if value is None else safe(str(value)).replace("\n", "\\n")


def complexes(count: int) -> str:
    return "1 complex" if count == 1 else f"{count:,} complexes"


def percent(share: float | None) -> str:
    return "" if share is None else f"{100 * share:,.0f}%" if share >= 0.1 else f"{100 * share:.2g}%"


def summary_of(answer: Contrast) -> str:
    """How many proteins and complexes a contrast has found."""
    proteins, both = answer["proteins"], f"{answer['group']} against {answer['against']}"
    tested, hits = sum(row["p_value"] is not None for row in proteins), [row for row in proteins if row["hit"]]
    if not tested:
        return (
            f"{both}: no protein could be tested. By their ratios alone, {complexes(len(answer['complexes']))} stood "
            "out."
        )
    up = sum((row["log2_ratio"] or 0) > 0 for row in hits)
    found = "enriched" if answer["bait"] else f"changed ({up:,} up and {len(hits) - up:,} down)"
    return (
        f"{both}: {len(hits):,} of {tested:,} tested proteins are {found}, at a false discovery rate of "
        f"{answer['max_fdr']:g} and a ratio of {answer['min_ratio']:g}. In all, {complexes(len(answer['complexes']))} "
        f"{'came down' if answer['bait'] else 'moved, or had a subunit that departs from the rest'}."
    )


def cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def aligned(header: Sequence[str], rows: Iterable[Sequence[object]], *, width: int | None) -> str:
    """Aligned columns, a row a line. The last column is cut to fit `width`, if that is given."""
    values = list(rows)
    lines = [[cell(value) for value in row] for row in (header, *values)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    numeric = [all(isinstance(row[at], int | float | None) for row in values) for at in range(len(header))]
    room = None if width is None else max(_NARROWEST, width - sum(widths[:-1]) - 2 * len(widths))
    text = []
    for line in lines:
        if room is not None:
            line[-1] = cut(line[-1], room)
        gaps = (" " * (most - _width(each)) for each, most in zip(line, widths, strict=True))
        padded = (gap + each if right else each + gap for each, gap, right in zip(line, gaps, numeric, strict=True))
        text.append("  ".join(padded).rstrip())
    return "\n".join(text)


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def is_like_formula(text: str) -> bool:
    return _FORMULA.match(text) is not None


def one_cell(text: str) -> str:
    """`text` without tabs, line breaks and other control codes."""
    return _BREAKS.sub(" ", text)


def guarded(text: str) -> str:
    """One cell, with a leading apostrophe if a spreadsheet would otherwise run it as a formula."""
    return f"'{one_cell(text)}" if is_like_formula(text) else one_cell(text)


def flat(value: object) -> object:
    """A list or a dict as one text. Any other value stays as it is."""
    if isinstance(value, list):
        return "|".join(str(flat(item)).replace("|", "\\|") for item in value)
    if isinstance(value, dict):
        return "; ".join(f"{key} {flat(item)}" for key, item in value.items())
    return value
