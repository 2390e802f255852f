"""The names that users give to networks, runs and annotation sources."""

from mdsmine.errors import UsageError

_LONGEST = 200


def checked(name: str, what: str) -> str:
    """Any printable text will do."""
    if not name.strip() or len(name) > _LONGEST or not name.isprintable():
        raise UsageError(f"The name of a {what} must be 1 to {_LONGEST} printable characters, not {name[:60]!r}.")
    return name
