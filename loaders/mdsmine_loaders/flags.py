"""How a message names an option: as a flag on the command line, and as a keyword in Python."""

from collections.abc import Iterator
from contextlib import contextmanager

_on_command_line = False


@contextmanager
def on_command_line() -> Iterator[None]:
    global _on_command_line
    earlier, _on_command_line = _on_command_line, True
    try:
        yield
    finally:
        _on_command_line = earlier


def option_name(keyword: str) -> str:
    """--min-score or min_score, for the start of a sentence."""
    return "--" + keyword.replace("_", "-") if _on_command_line else keyword


def flag(keyword: str, value: object = None) -> str:
    """An option as the user would write it: --theta 0.8 or theta=0.8, and --no-header or header=False."""
    if _on_command_line:
        name = option_name(f"no_{keyword}" if value is False else keyword)
        return name if value is None or isinstance(value, bool) else f"{name} {value}"
    if value is None:
        # Within a sentence, a bare "run" or "network" would read as an ordinary word.
        return keyword if "_" in keyword else f"{keyword}="
    if "=" in str(value):
        key, _, entry = str(value).partition("=")
        return f'{keyword}={{"{key}": {entry}}}'
    return f'{keyword}="{value}"' if "," in str(value) else f"{keyword}={value}"
