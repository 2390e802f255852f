"""Our labels, relationship types and keys, listed once. docs/reference/graph-model.md describes them for users.

The checks of what is ours, `drop` and the sweep are all made from these lists. So a new kind of node or
relationship needs an entry here, and the statement that creates it.
"""

import uuid
from typing import NamedTuple

FORMAT_VERSION = 2


class Link(NamedTuple):
    """(start)-[type]->(end)"""

    start: str
    type: str
    end: str


# Every node of ours has the label Mdsmine. It has one of these as well, but only while its network or run is whole.
LABELS = ("Network", "Protein", "Run", "Complex", "Variant", "Annotation")
# A node that hangs on a run by one of these, directly or through others, goes when the run goes.
WITHIN_A_RUN = (Link("Complex", "FOUND_BY", "Run"), Link("Variant", "VARIANT_OF", "Complex"))
LINKS = (
    Link("Protein", "INTERACTS_WITH", "Protein"),
    Link("Protein", "MEMBER_OF", "Complex"),
    Link("Protein", "LISTED_IN", "Annotation"),
    Link("Complex", "MATCHES", "Annotation"),
    Link("Complex", "RESEMBLES", "Annotation"),
    Link("Run", "MINED_FROM", "Network"),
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


def _is_ours(link: Link) -> str:
    # A node on its way in or out has none of the labels, so the test is that it has no wrong one.
    others = "|".join(label for label in LABELS if label != link.start)
    return f"(type(r) = '{link.type}' AND NOT startNode(r):{others})"


def slots() -> dict[str, str]:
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
