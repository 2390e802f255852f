"""The JSON and the GraphML that `mdsmine-db export` writes."""

import json
import re

from mdsmine_loaders.formats import xml_graphs
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.formats.reader import Input
from mdsmine_loaders.references.sets import Known


def read(given: Input) -> tuple[str, list[Known]] | None:
    opening = opening_of(given)
    if re.match(r'\[\s*\{\s*"', opening) and re.search(r'"(rank|members|member_ids)"\s*:', opening):
        return "mdsmine's JSON", _from_json(NodesAndEdges(given, "JSON of complexes"))
    if opening.startswith("<") and "<graphml" in opening:
        return "mdsmine's GraphML", _from_graphml(xml_graphs.graphml_document(given))
    return None


def _from_json(document: NodesAndEdges) -> list[Known]:
    try:
        return [
            Known(
                str(row.get("name", f"complex {at}")),
                {key: list(map(str, row[key])) for key in ("members", "member_ids") if key == "members" or key in row},
            )
            for at, row in enumerate(json.loads(document.text()), 1)
        ]
    except KeyError as error:
        raise document.damaged(f"a complex lacks {error}") from None
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise document.damaged(error) from None


def _from_graphml(document: NodesAndEdges) -> list[Known]:
    nodes = document.nodes
    sets = {
        node: Known(str(said.get("label")), {"label": [], "id": []})
        for node, said in nodes.items()
        if said.get("kind") in ("complex", "variant")
    }
    for ends in document.ends:
        for holder, member in (ends, ends[::-1]):
            if holder in sets and member not in sets:
                sets[holder].members["id"].append(member)
                sets[holder].members["label"].append(str(nodes.get(member, {}).get("label", member)))
    return list(sets.values())
