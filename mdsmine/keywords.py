"""Messages are written with the command line's flags. For a caller in Python, the flags become keywords."""

import re

# The flags that take no value.
_SWITCHES = re.compile(
    r"keep_\w+|all|as_published|detach|dry_run|header|known|pairs|replace|rescale|unweighted|variants|write|yes"
)
_VALUE = r"\d+(?:\.\d+)?(?![\w,])|[A-Z]{3,}\b|\w+(?:,\w+)+|\w+=VALUE"
# Quotes hold the user's own text, and backticks hold a whole command. Both stay as they are, as does a file's name.
_KEPT = r'"[^"\n]*"|`[^`\n]*`|--[\w/-]+(?: [\w/-]+)?\.[A-Za-z]'
_FLAG = re.compile(rf"{_KEPT}|(?<![^\s(])--(?P<name>[a-z]+(?:-[a-z]+)*)\b(?: (?P<value>\w+=VALUE|{_VALUE}))?")


def with_keywords(message: str) -> str:
    """`message` with "--min-score" as "min_score", "--theta 0.8" as "theta=0.8", and "--yes" as "yes=True"."""
    return _FLAG.sub(_as_keyword, message)


def _as_keyword(found: re.Match[str]) -> str:
    if found["name"] is None:
        return found[0]
    name, value = found["name"].replace("-", "_"), found["value"]
    if name.startswith("no_") or _SWITCHES.fullmatch(name):
        keyword = f"{name.removeprefix('no_')}={not name.startswith('no_')}"
        return keyword + (f" {value}" if value else "")
    if value is None:
        # Within a sentence, a bare "run" or "network" would read as an ordinary word.
        return name if "_" in name or found.start() == 0 else f"{name}="
    if "=" in value:
        return '{}={{"{}": {}}}'.format(name, *value.split("="))
    return f'{name}="{value}"' if "," in value else f"{name}={value}"
