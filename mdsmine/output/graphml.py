"""A result as one graph of proteins and complexes, for Cytoscape."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence

from mdsmine.model.complex import Value, Variant, ids_of, label_of, properties_of, roles_of, title_of
from mdsmine.model.network import Interaction, weights_of
from mdsmine.model.result import Result, strongest
from mdsmine.output.text import flat, one_cell

# For each unit of the map. That leaves room for nodes of Cytoscape's usual size.
_PIXELS = 40
_Position = dict[str, float]


def graphml(result: Result, labels: Mapping[str, str]) -> str:
    import networkx

    # A protein could be called "complex:1".
    prefix = "complex:"
    while any(protein.startswith(prefix) for protein in result.proteins):
        prefix = f"_{prefix}"
    graph, interactions = networkx.Graph(), strongest(result.network.interactions(result.ranks_of.keys()))
    of_complexes, of_proteins = _positions(result, interactions)
    for protein in result.proteins.values():
        facts = protein._asdict() | {"kind": "protein", "label": labels[protein.id]} | of_proteins[protein.id]
        graph.add_node(one_cell(protein.id), **_attributes(facts))
    for first, second, weight, _ in interactions:
        if not result.ranks_of[first].isdisjoint(result.ranks_of[second]):
            graph.add_edge(one_cell(first), one_cell(second), type="INTERACTS_WITH", weight=weight)
    for each, position in zip(result.complexes, of_complexes, strict=True):
        node, match = f"{prefix}{label_of(each)}", each.match["name"] if each.match else None
        facts = properties_of(each) | {
            "complex_id": each.id,
            "kind": type(each).__name__.lower(),
            "label": title_of(each),
            "match": match,
        }
        graph.add_node(node, **_attributes(facts | position))
        for member, role in roles_of(each).items():
            graph.add_edge(one_cell(member), node, **_attributes({"type": "MEMBER_OF", "role": role}))
        if isinstance(each, Variant) and f"{prefix}{each.rank}" in graph:
            graph.add_edge(node, f"{prefix}{each.rank}", type="VARIANT_OF")
    text = io.BytesIO()
    networkx.write_graphml_xml(graph, text, named_key_ids=True)
    return text.getvalue().decode()


def _positions(result: Result, interactions: Sequence[Interaction]) -> tuple[list[_Position], dict[str, _Position]]:
    """Each complex lies where it does on the map. Each protein lies in the picture of its best complex, around that."""
    from mdsmine.output.pictures import complex_layout, map_layout

    members, names = (
        [ids_of(each.members) for each in result.complexes],
        {key: each.name for key, each in result.proteins.items()},
    )
    weights = weights_of(interactions)
    found = map_layout.lay_out(result.complexes, weights)
    layouts = complex_layout.lay_out(members, names, weights)
    of_complexes, of_proteins = [], dict[str, _Position]()
    for ids, centre, radius, layout in zip(members, found.places, found.radii, layouts, strict=True):
        reach = max((math.hypot(*place) for place in layout.places.tolist()), default=0)
        places = (centre + layout.places * 0.85 * radius / max(reach, 1)) * _PIXELS
        of_complexes.append(_position(centre * _PIXELS))
        for member, place in zip(ids, places, strict=True):
            of_proteins.setdefault(member, _position(place))
    return of_complexes, of_proteins


def _position(place: Iterable[float]) -> _Position:
    return {axis: round(float(value), 1) for axis, value in zip("xy", place, strict=True)}


def _attributes(facts: Mapping[str, Value]) -> dict[str, object]:
    """GraphML has no null and no lists, and reserves "id"."""
    known = {name: flat(value) for name, value in facts.items() if value is not None and name != "id"}
    return {name: one_cell(value) if isinstance(value, str) else value for name, value in known.items()}
