"""The JSON and the GraphML that `mdsmine-db export` writes, and the hierarchies that NDEx holds as CX."""

import re

from mdsmine_loaders import limits
from mdsmine_loaders.formats import cx, xml_graphs
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.formats.reader import Input
from mdsmine_loaders.references.sets import Known


def read(given: Input) -> tuple[str, list[Known]] | None:
    opening = opening_of(given)
    if re.match(r'\[\s*\{\s*"', opening) and re.search(r'"(rank|members|member_ids)"\s*:', opening):
        return "mdsmine's JSON", _from_json(NodesAndEdges(given, "JSON of complexes", limits.JSON_BYTES))
    if opening.startswith("<") and "<graphml" in opening:
        return "mdsmine's GraphML", _from_graphml(xml_graphs.graphml_document(given))
    if cx.is_cx(opening):
        return "CX", _from_hierarchy(cx.document_of(given))
    return None


def _from_hierarchy(document: NodesAndEdges) -> list[Known]:
    """Cytoscape's community detection, and the cell maps made with it, list the members of each node."""
    sets = []
    for node, said in document.nodes.items():
        if members := said.get("CD_MemberList"):
            listed = list(map(str, members)) if isinstance(members, list) else str(members).split()
            sets.append(Known(str(said.get("CD_CommunityName") or said.get("name") or node), {"member": listed}))
    if not sets:
        cause = "this CX file is a network and no catalogue, since none of its nodes has a CD_MemberList"
        raise document.origin.fault(None, cause, "Give it to `mdsmine-db load`, or export its clusters as a table.")
    return sets


def _from_json(document: NodesAndEdges) -> list[Known]:
    with document.json_of("a complex") as content:
        return [
            Known(
                str(row.get("name", f"complex {at}")),
                {key: list(map(str, row[key])) for key in ("members", "member_ids") if key == "members" or key in row},
            )
            for at, row in enumerate(content, 1)
        ]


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
                said = nodes.get(member, {})
                # Cytoscape numbers the nodes afresh when it saves a graph.
                sets[holder].members["id"].append("" if "SUID" in said else member)
                sets[holder].members["label"].append(str(said.get("label", member)))
    return list(sets.values())
