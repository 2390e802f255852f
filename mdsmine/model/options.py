"""Options of commands. A record of them is a dataclass whose fields say enough to make the command line from."""

from collections.abc import Mapping
from dataclasses import field, fields
from typing import Any, TypeVar

from mdsmine.errors import UsageError

T = TypeVar("T")
_LONGEST_NAME = 200


def option(default: T, help: str, value: str | None = None, group: str | None = None, **more: object) -> T:
    """`value` is the word that stands for the option's value in the help, and `group` the heading it comes under."""
    return field(default=default, metadata={"help": help, "value": value, "group": group, **more})


def among(record: type[T], arguments: Mapping[str, Any]) -> T:
    """The record of those `arguments` of a public function that are its fields."""
    names = {each.name for each in fields(record)}  # type: ignore[arg-type]
    return record(**{name: value for name, value in arguments.items() if name in names})


def checked_name(name: str, what: str) -> str:
    """The name that the user gives to a network, a run or a source. Any printable text will do."""
    if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
        raise UsageError(f"The name of a {what} must be 1 to {_LONGEST_NAME} printable characters, not {name[:60]!r}.")
    return name
