"""The room that a name takes, worked out without a font so that every kind of picture agrees."""

import textwrap
import unicodedata

# In ems, rounded up from DejaVu Sans. That is matplotlib's font, and wider than those that browsers use.
_WIDTHS = {
    letter: width
    for letters, width in {
        "ijlIJ'|": 0.3,
        " .,:;/\\ft-()[]!r": 0.42,
        'abcdeghknopqsuvxyz0123456789EFLPSTY_*?$`"{}': 0.64,
        "ABCKRVXZ": 0.7,
        "DGHNOQU&": 0.79,
        "Mw#+<=>^~": 0.87,
    }.items()
    for letter in letters
}
_LONGEST = 28


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def label(name: str) -> str:
    return printable(name if len(name) <= _LONGEST else f"{name[: _LONGEST - 1]}…")


def wrapped(title: str, width: int, lines: int) -> list[str]:
    """Lines break at spaces, hyphens and slashes. A word is cut only if it is far longer than a line."""
    pieces = textwrap.wrap(printable(title).replace("/", "/\0 "), width, break_long_words=False) or [""]
    found = [line.replace("\0 ", "").replace("\0", "") for line in pieces]
    found = [line if len(line) <= width + 4 else f"{line[: width + 3]}…" for line in found]
    return found if len(found) <= lines else [*found[: lines - 1], f"{found[lines - 1][: width - 1]}…"]


def width_of(text: str) -> float:
    """In ems."""
    return sum(_WIDTHS.get(letter) or (1.2 if unicodedata.east_asian_width(letter) in "WF" else 1.0) for letter in text)
