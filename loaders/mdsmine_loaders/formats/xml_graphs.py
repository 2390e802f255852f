"""GraphML, and Cytoscape's XGMML. Entities are never expanded, and nothing is fetched."""

import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from mdsmine_loaders import limits
from mdsmine_loaders.folding import Interactions, Reading
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.opening import Input


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    opening = opening_of(given)
    root = (
        re.search(r"<(?:\w+:)?(graphml|graph)[\s>]|<!DOCTYPE (graphml|graph)\b", opening)
        if opening.startswith("<")
        else None
    )
    if root is None:
        return None
    return Reading(partial(_read_graphml if "graphml" in root.groups() else _read_xgmml, given))


class _Builder(TreeBuilder):
    """Hands on each key, node and edge as it ends, so that the tree need not be kept."""

    def __init__(self) -> None:
        super().__init__()
        self.ended: list[Element] = []

    def start(self, tag: Any, attributes: Any) -> Element:
        plain = {name.rpartition("}")[2]: value for name, value in attributes.items()}
        return super().start(tag.rpartition("}")[2], plain)

    def end(self, tag: Any) -> Element:
        element = super().end(tag.rpartition("}")[2])
        if element.tag in ("key", "node", "edge", "hyperedge"):
            self.ended.append(element)
        return element


def _elements(document: NodesAndEdges) -> Iterator[Element]:
    builder, chunks = _Builder(), document.chunks()
    first = next(chunks, b"")
    # An editor that saves a file as UTF-16 leaves its declaration of UTF-8 as it was.
    parser = XMLParser(target=builder, encoding="utf-16" if first.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else None)
    try:
        for chunk in chain([first], chunks):
            parser.feed(chunk)
            for element in builder.ended:
                yield element
                element.clear()
            builder.ended.clear()
        parser.close()
    except DefusedXmlException:
        cause = "it declares XML entities, which are not expanded"
        raise document.origin.fault(None, cause, "Save it again from the program that made it.") from None
    except (ParseError, ValueError, LookupError) as error:
        raise document.damaged(error) from None
    yield from builder.ended


def graphml_document(given: Input) -> NodesAndEdges:
    document, names = NodesAndEdges(given, "GraphML", limits.XML_BYTES), dict[str | None, str]()
    defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
    for element in _elements(document):
        if element.tag == "key":
            name = names[element.get("id")] = element.get("attr.name") or element.get("id", "")
            for kind in defaults if (default := element.findtext("default")) is not None else ():
                if element.get("for", "all") in (kind, "all"):
                    defaults[kind][name] = default
            continue
        if element.tag == "hyperedge":
            raise document.origin.fault(None, "it has hyperedges, which are not pairs", "Save it with plain edges.")
        attributes = defaults[element.tag] | {
            names.get(data.get("key"), data.get("key", "")): data.text or "" for data in element.findall("data")
        }
        if element.tag == "edge":
            document.add_edge(element.get("source"), element.get("target"), attributes)
        else:  # yEd keeps a node's label among its graphics.
            drawn = element.findtext("data//NodeLabel")
            document.nodes[element.get("id", "")] = ({"label": drawn} if drawn else {}) | attributes
    return document


def _read_graphml(given: Input, options: ReadOptions) -> Interactions:
    return graphml_document(given).finish(options, has_own_ids=True)


def _read_xgmml(given: Input, options: ReadOptions) -> Interactions:
    document = NodesAndEdges(given, "XGMML", limits.XML_BYTES)
    for element in _elements(document):
        attributes: dict[str, object] = {att.get("name", ""): att.get("value", "") for att in element.findall("att")}
        if element.tag == "edge" and "href" not in element.attrib:
            own = {"weight": element.get("weight")} if "weight" in element.attrib else {}
            document.add_edge(element.get("source"), element.get("target"), own | attributes)
        elif element.tag == "node" and "id" in element.attrib:
            document.nodes[element.attrib["id"]] = {"label": element.get("label", "")} | attributes
    return document.finish(options)
