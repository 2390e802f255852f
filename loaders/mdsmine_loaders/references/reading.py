"""Read known complexes and gene sets, with the reader that the file's content calls for. Our own exports too."""

import re
from collections.abc import Sequence
from pathlib import Path

from mdsmine_loaders import limits
from mdsmine_loaders.errors import Origin, quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.formats import json_graphs, xml_graphs
from mdsmine_loaders.formats.node_link import NodesAndEdges, opening_of
from mdsmine_loaders.options import as_names
from mdsmine_loaders.proteins.cells import mark_of, warn_of_dates, warn_of_marked
from mdsmine_loaders.references import catalogues, gene_ontology, lines, member_tables
from mdsmine_loaders.references.sets import Known, Reference, SetFile
from mdsmine_loaders.tables.opening import Input, opened_input

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FORMATS = "Give a catalogue such as Complex Portal, CORUM or CYC2008, a GMT or GAF file, or one complex a line."


def read_reference(path: str | Path, columns: Sequence[str] = ()) -> Reference:
    with opened_input(path) as given:
        kind, sets, origin = member_tables.read_columns(given, as_names(columns)) if columns else _read(given)
    release = catalogues.release_of(origin, kind) if isinstance(origin, Text) else None
    sets = [known for known in (_unmarked(known, origin) for known in sets) if any(known.members.values())]
    if not any(len(members) > 1 for known in sets for members in known.members.values()):
        raise origin.fault(None, f"read as {kind}, it holds no set of two or more proteins", _FORMATS)
    for known in sets:
        members = (each for listed in known.members.values() for each in listed)
        if member := next(filter(_CONTROL.search, members), None):
            cause = f"the member {member[:60]!r} of {quoted(known.name)} holds a control code"
            raise origin.fault(None, cause, _FORMATS)
    warn_of_marked(origin)
    warn_of_dates(origin, (each for known in sets for listed in known.members.values() for each in listed))
    return Reference(origin.label, kind, sets, origin.warnings, release)


def _unmarked(known: Known, origin: Origin) -> Known:
    """The set without its decoys and contaminants."""
    marks = {
        (len(names), at): mark
        for names in known.members.values()
        for at, name in enumerate(names)
        if (mark := mark_of(name))
    }
    origin.left_out.update(marks.values())
    for kind, names in known.members.items() if marks else ():
        known.members[kind] = [name for at, name in enumerate(names) if (len(names), at) not in marks]
    return known


def _read(given: Input) -> SetFile:
    opening, origin = opening_of(given), Origin(given.label)
    if re.match(r'\[\s*\{\s*"', opening) and re.search(r'"(rank|members|member_ids)"\s*:', opening):
        document = NodesAndEdges(given, "JSON of complexes", limits.JSON_BYTES)
        return SetFile("mdsmine's JSON", _from_json(document), origin)
    if opening.startswith("<") and "<graphml" in opening:
        return SetFile("mdsmine's GraphML", _from_graphml(xml_graphs.graphml_document(given)), origin)
    if json_graphs.is_cx(opening):
        return SetFile("CX", _from_hierarchy(json_graphs.document_of(given)), origin)
    if found := (given.text and gene_ontology.read_annotations(given.text)) or catalogues.read(given):
        return found
    return member_tables.read(given) or lines.read(given.table(lines.SetLines))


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
