"""The JSON of Cytoscape.js, which Cytoscape exports as .cyjs."""

import re
from functools import partial

from mdsmine_loaders import limits
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.formats.reader import Input, Reading
from mdsmine_loaders.options import ReadOptions

TAKES_COLUMNS = True
_MARK = re.compile(r'"(elements|format_version|target_cytoscapejs_version)"\s*:')


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    opening = opening_of(given)
    return Reading(partial(_read, given)) if opening.startswith("{") and _MARK.search(opening) else None


def _read(given: Input, options: ReadOptions) -> Interactions:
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
