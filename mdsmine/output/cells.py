"""Names as they go into a cell, a line or a label, where they must stay text."""

import re

_FORMULA = re.compile(r"\s*[-=+@]")
_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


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
