"""A record of options is a dataclass whose fields say enough for the command line to be made from them."""

from collections.abc import Mapping
from dataclasses import field, fields
from typing import Any, TypeVar

T = TypeVar("T")


def option(default: T, help: str, value: str | None = None, group: str | None = None, **more: object) -> T:
    """`value` is the word that stands for the option's value in the help, and `group` the heading it comes under."""
    return field(default=default, metadata={"help": help, "value": value, "group": group, **more})


def among(record: type[T], arguments: Mapping[str, Any]) -> T:
    """The record of those `arguments` of a public function that are its fields."""
    names = {each.name for each in fields(record)}  # type: ignore[arg-type]
    return record(**{name: value for name, value in arguments.items() if name in names})
