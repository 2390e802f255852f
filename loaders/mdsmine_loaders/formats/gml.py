"""The Graph Modelling Language, as networkx, igraph and Cytoscape write it."""

import re
from functools import partial

from mdsmine_loaders import limits
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.formats.reader import Input, Reading
from mdsmine_loaders.options import ReadOptions

TAKES_COLUMNS = True
_OPENING = re.compile(r'(?:#[^\n]*\n\s*|[A-Za-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)\s+){0,20}graph\s*\[')


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    return Reading(partial(_read, given)) if _OPENING.match(opening_of(given)) else None


def _read(given: Input, options: ReadOptions) -> Interactions:
    import networkx

    document = NodesAndEdges(given, "GML", limits.GML_BYTES)
    text = document.text().lstrip()
    opening = _OPENING.match(text)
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
