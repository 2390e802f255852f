"""Our labels, relationship types and keys, listed once, and the statements in cypher/ that are filled in with them.

The checks of what is ours, `drop` and the sweep are all made from these lists. So a new kind of node or
relationship needs an entry here, and the statement that creates it.
"""

import re
import uuid
from functools import cache
from importlib.resources import files
from typing import NamedTuple

FORMAT_VERSION = 2


class Relationship(NamedTuple):
    """(start)-[type]->(end)"""

    start: str
    type: str
    end: str


# Every node of ours has the label Mdsmine. It has one of these as well, but only while its network or run is whole.
LABELS = ("Network", "Protein", "Run", "Complex", "Variant", "Annotation")
# A node that hangs on a run by one of these, directly or through others, goes when the run goes.
WITHIN_A_RUN = (Relationship("Complex", "FOUND_BY", "Run"), Relationship("Variant", "VARIANT_OF", "Complex"))
LINKS = (
    Relationship("Protein", "INTERACTS_WITH", "Protein"),
    Relationship("Protein", "MEMBER_OF", "Complex"),
    Relationship("Protein", "LISTED_IN", "Annotation"),
    Relationship("Complex", "MATCHES", "Annotation"),
    Relationship("Complex", "RESEMBLES", "Annotation"),
    Relationship("Run", "MINED_FROM", "Network"),
    *WITHIN_A_RUN,
)

# Keys. A holder has the key "network/TOKEN", and the nodes that it holds have keys that start with "TOKEN/".
# The Network node is the holder of a published network. The sweep finds a holder's nodes by that prefix alone.
HOLDERS = "network/"


def new_holder_key() -> str:
    return HOLDERS + uuid.uuid4().hex


def prefix_of(holder_key: str) -> str:
    return holder_key.removeprefix(HOLDERS) + "/"


def end_of(prefix: str) -> str:
    """The first text that sorts after every key with this prefix, since "0" follows "/"."""
    return prefix[:-1] + "0"


def protein_key(prefix: str, place: int) -> str:
    return f"{prefix}{place}"


def run_key(prefix: str) -> str:
    return f"{prefix}run"


def annotations_prefix(prefix: str) -> str:
    return f"{prefix}annotation/"


def new_annotation_keys(prefix: str, count: int) -> list[str]:
    stem = annotations_prefix(prefix) + uuid.uuid4().hex
    return [f"{stem}/{place}" for place in range(count)]


def lock_key(name: str) -> str:
    return f"lock/{name}"


def _is_ours(link: Relationship) -> str:
    # A node on its way in or out has none of the labels, so the test is that it has no wrong one.
    others = "|".join(label for label in LABELS if label != link.start)
    return f"(type(r) = '{link.type}' AND NOT startNode(r):{others})"


def _shared_slots() -> dict[str, str]:
    """The pieces of Cypher that any statement can use."""
    inside = [label for label in LABELS if label != "Network"]
    types = "|".join(link.type for link in WITHIN_A_RUN)
    return {
        "any_label": "|".join(LABELS),
        "any_label_inside": "|".join(inside),
        "all_labels_inside": ":".join(inside),
        "is_our_link": " OR ".join(map(_is_ours, LINKS)),
        # Matches `n` to the run with the key $key, and to each node that goes with it.
        "run_and_its_nodes": (
            f"MATCH (run:Mdsmine {{key: $key}})<-[:{types}*0..{len(WITHIN_A_RUN)}]-(n:Mdsmine) "
            "WHERE n = run OR (n.network = run.network AND n.run = run.name)"
        ),
    }


@cache
def _statements(topic: str) -> dict[str, str]:
    text = (files("mdsmine_procedures") / "cypher" / f"{topic}.cypher").read_text(encoding="utf-8")
    pieces = re.split(r"^// name: (\w+)\n", text, flags=re.MULTILINE)
    bodies = (re.sub(r"^//.*\n", "", body, flags=re.MULTILINE).strip().removesuffix(";") for body in pieces[2::2])
    return dict(zip(pieces[1::2], bodies, strict=True))


def statement(name: str, **slots: str) -> str:
    """The statement "topic.name". `slots`, which must be Cypher, and the shared ones fill its `{{marks}}`."""
    topic, _, key = name.partition(".")
    slots |= _shared_slots()
    return re.sub(r"\{\{(\w+)\}\}", lambda mark: slots[mark[1]], _statements(topic)[key])


def escaped(name: str) -> str:
    """`name` as a label, type or property key, which Cypher 5 cannot take as a parameter."""
    # Cypher decodes \u0060 into a backtick before it parses, so backslashes are encoded too.
    return "`" + name.replace("`", "``").replace("\\", "\\u005C") + "`"
