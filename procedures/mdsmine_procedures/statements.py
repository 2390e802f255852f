"""The statements in cypher/, by name, with labels and types put in safely."""

import re
from functools import cache
from importlib.resources import files

from mdsmine_procedures import schema


@cache
def _statements(topic: str) -> dict[str, str]:
    text = (files("mdsmine_procedures") / "cypher" / f"{topic}.cypher").read_text(encoding="utf-8")
    pieces = re.split(r"^// name: (\w+)\n", text, flags=re.MULTILINE)
    bodies = (re.sub(r"^//.*\n", "", body, flags=re.MULTILINE).strip().removesuffix(";") for body in pieces[2::2])
    return dict(zip(pieces[1::2], bodies, strict=True))


def statement(name: str, **slots: str) -> str:
    """The statement "topic.name". `slots`, which must be Cypher, and those of `schema` fill its `{{marks}}`."""
    topic, _, key = name.partition(".")
    slots |= schema.slots()
    return re.sub(r"\{\{(\w+)\}\}", lambda mark: slots[mark[1]], _statements(topic)[key])


def escaped(name: str) -> str:
    """`name` as a label, type or property key, which Cypher 5 cannot take as a parameter."""
    # Cypher decodes \u0060 into a backtick before it parses, so backslashes are encoded too.
    return "`" + name.replace("`", "``").replace("\\", "\\u005C") + "`"
