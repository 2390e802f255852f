"""CX and CX2, the JSON of NDEx and Cytoscape; and that of Cytoscape.js, which Cytoscape exports as .cyjs."""

import re
from collections import defaultdict
from functools import partial
from typing import Any

from mdsmine_loaders import limits
from mdsmine_loaders.folding import Interactions, Reading
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.cells import column_key
from mdsmine_loaders.tables.opening import Input

_CX_OPENING = re.compile(
    r'\[\s*\{\s*"(numberVerification|CXVersion|hasFragments|metaData|nodes|edges|networkAttributes|attributeDeclarations|@context)"'
)
_FACTS = dict.fromkeys(("uniprot", "uniprotkb", "uniprotknowledgebase"), "uniprot") | {"ncbigene": "entrez"}
# A file is a list of fragments, and each adds elements to an aspect, such as "nodes".
Aspects = dict[str, list[Any]]
_CYJS_MARK = re.compile(r'"(elements|format_version|target_cytoscapejs_version)"\s*:')


def recognise_cx(given: Input, options: ReadOptions) -> Reading | None:
    return Reading(partial(_read_cx, given)) if is_cx(opening_of(given)) else None


def is_cx(opening: str) -> bool:
    return _CX_OPENING.match(opening) is not None


def _read_cx(given: Input, options: ReadOptions) -> Interactions:
    return document_of(given).finish(options)


def document_of(given: Input) -> NodesAndEdges:
    document, aspects = NodesAndEdges(given, "CX", limits.JSON_BYTES), defaultdict[str, list[Any]](list)
    with document.json_of("an element") as content:
        for fragment in content:
            for name, elements in fragment.items():
                aspects[name] += elements if isinstance(elements, list) else [elements]
        if not all(status.get("success", True) for status in aspects["status"]):
            raise ValueError("its own status says that writing it failed")
        (_add_version_2 if "CXVersion" in aspects else _add_version_1)(aspects, document)
    return document


def _add_version_1(aspects: Aspects, document: NodesAndEdges) -> None:
    def attributes_in(aspect: str) -> dict[object, dict[str, object]]:
        found = defaultdict[object, dict[str, object]](dict)
        for each in aspects[aspect]:
            for owner in each["po"] if isinstance(each["po"], list) else [each["po"]]:
                found[owner][each["n"]] = each.get("v")
        return found

    of_nodes, of_edges = attributes_in("nodeAttributes"), attributes_in("edgeAttributes")
    for node in aspects["nodes"]:
        document.nodes[str(node["@id"])] = _identified(
            {"name": node.get("n"), "represents": node.get("r")} | of_nodes[node["@id"]]
        )
    for edge in aspects["edges"]:
        document.add_edge(edge["s"], edge["t"], {"interaction": edge.get("i")} | of_edges[edge.get("@id")])


def _add_version_2(aspects: Aspects, document: NodesAndEdges) -> None:
    for aspect in ("nodes", "edges"):
        # An attribute can be declared with a short alias, "a", and with a default, "v".
        declared = {
            name: said for each in aspects["attributeDeclarations"] for name, said in each.get(aspect, {}).items()
        }
        names = {said["a"]: name for name, said in declared.items() if "a" in said}
        defaults = {name: said["v"] for name, said in declared.items() if "v" in said}
        for each in aspects[aspect]:
            attributes = defaults | {names.get(name, name): value for name, value in (each.get("v") or {}).items()}
            if aspect == "nodes":
                document.nodes[str(each["id"])] = _identified(attributes)
            else:
                document.add_edge(each["s"], each["t"], attributes)


def _identified(attributes: dict[str, object]) -> dict[str, object]:
    """NDEx gives a node's identifier as "represents", such as "uniprot:P61160"."""
    database, _, identifier = str(attributes.get("represents")).partition(":")
    fact = _FACTS.get(column_key(database))
    return (
        attributes
        | ({} if fact is None else {fact: identifier})
        | ({} if attributes.get("name") else {"name": attributes.get("represents")})
    )


def recognise_cyjs(given: Input, options: ReadOptions) -> Reading | None:
    opening = opening_of(given)
    return Reading(partial(_read_cyjs, given)) if opening.startswith("{") and _CYJS_MARK.search(opening) else None


def _read_cyjs(given: Input, options: ReadOptions) -> Interactions:
    document = NodesAndEdges(given, "CYJS", limits.JSON_BYTES)
    with document.json_of("an element") as content:
        elements = content["elements"]
        listed = elements if isinstance(elements, list) else [*elements.get("nodes", ()), *elements.get("edges", ())]
        for data in (dict(each["data"]) for each in listed):
            if "source" in data and "target" in data:
                document.add_edge(data.pop("source"), data.pop("target"), data)
            else:
                document.nodes[str(data["id"])] = data
    return document.finish(options)
