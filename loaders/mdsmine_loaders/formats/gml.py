"""Two formats that networkx writes: the Graph Modelling Language, and edges with a dict of attributes each."""

import ast
import re
from functools import partial

from mdsmine_loaders import limits
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.folding import Interactions, Reading
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.opening import Input

_GML_OPENING = re.compile(r'(?:#[^\n]*\n\s*|[A-Za-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)\s+){0,20}graph\s*\[')
# What write_edgelist gives by default: A B {'weight': 0.5}. numpy 2 puts its type around a number.
_EDGE = re.compile(r"([^\t]+?)([\t,; ])([^\t]+?)\2(\{(?:['\"].*)?\})\s*")
_NUMPY_TYPE = re.compile(r"\bnp\.\w+\(([^()]*)\)")


def recognise_gml(given: Input, options: ReadOptions) -> Reading | None:
    return Reading(partial(_read_gml, given)) if _GML_OPENING.match(opening_of(given)) else None


def _read_gml(given: Input, options: ReadOptions) -> Interactions:
    import networkx

    document = NodesAndEdges(given, "GML", limits.GML_BYTES)
    text = document.text().lstrip()
    opening = _GML_OPENING.match(text)
    if opening is None:
        raise document.damaged("it has no graph")
    # networkx refuses a repeated edge unless the file announces it, and any letter that is not ASCII.
    text = f"graph [ multigraph 1 {text[opening.end() :]}".encode("ascii", "xmlcharrefreplace").decode()
    try:
        graph = networkx.parse_gml(text, label=None)
    except (networkx.NetworkXError, RecursionError, TypeError, AttributeError, ValueError, IndexError) as error:
        raise document.damaged(str(error)[:200]) from None
    document.nodes = {str(node): attributes for node, attributes in graph.nodes(data=True)}
    for source, target, attributes in graph.edges(data=True):
        document.add_edge(source, target, attributes)
    return document.finish(options)


def recognise_edges(given: Input, options: ReadOptions) -> Reading | None:
    if given.text is None:
        return None
    lines = [line.text for line in given.text.head[:50] if not cells.is_comment(line.text)]
    has_dicts = 2 * sum(_EDGE.fullmatch(line) is not None for line in lines) > len(lines)
    return Reading(partial(_read_edges, given, given.text)) if has_dicts else None


def _read_edges(given: Input, text: Text, options: ReadOptions) -> Interactions:
    document = NodesAndEdges(given, "edge-list", limits.GML_BYTES)
    for number, line in text.lines():
        if cells.is_comment(line):
            continue
        edge = _EDGE.fullmatch(line)
        try:
            attributes = dict(ast.literal_eval(_NUMPY_TYPE.sub(r"\1", edge[4] if edge else "")))
        except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
            cause = f"{quoted(line)} is not two proteins and their attributes, as networkx writes them"
            raise text.fault(number, cause, "Correct or remove the line.") from None
        assert edge is not None
        document.nodes |= {edge[1]: {}, edge[3]: {}}
        document.add_edge(edge[1], edge[3], attributes)
    return document.finish(options, has_own_ids=True)
