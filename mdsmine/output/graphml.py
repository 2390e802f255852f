"""A result as one graph of proteins and complexes, for Cytoscape."""

import io
from collections.abc import Mapping

from mdsmine.model.complex import Value, Variant, label_of, properties_of, roles_of
from mdsmine.model.result import Result
from mdsmine.output.cells import one_cell, title_of


def graphml(result: Result, labels: Mapping[str, str]) -> str:
    import networkx

    # A protein could be called "complex:1".
    prefix = "complex:"
    while any(protein.startswith(prefix) for protein in result.proteins):
        prefix = f"_{prefix}"
    graph = networkx.Graph()
    for protein in result.proteins.values():
        facts = protein._asdict() | {"kind": "protein", "label": labels[protein.id]}
        graph.add_node(one_cell(protein.id), **_attributes(facts))
    for first, second, weight, _ in result.interactions():
        graph.add_edge(one_cell(first), one_cell(second), type="INTERACTS_WITH", weight=weight)
    for each in result.complexes:
        node, match = f"{prefix}{label_of(each)}", each.match["name"] if each.match else None
        facts = properties_of(each) | {
            "complex_id": each.id,
            "kind": type(each).__name__.lower(),
            "label": title_of(each),
            "match": match,
        }
        graph.add_node(node, **_attributes(facts))
        for member, role in roles_of(each).items():
            graph.add_edge(one_cell(member), node, **_attributes({"type": "MEMBER_OF", "role": role}))
        if isinstance(each, Variant) and f"{prefix}{each.rank}" in graph:
            graph.add_edge(node, f"{prefix}{each.rank}", type="VARIANT_OF")
    text = io.BytesIO()
    networkx.write_graphml_xml(graph, text, named_key_ids=True)
    return text.getvalue().decode()


def _attributes(facts: Mapping[str, Value]) -> dict[str, Value]:
    """GraphML has no null, and reserves "id"."""
    known = {name: value for name, value in facts.items() if value is not None and name != "id"}
    return {name: one_cell(value) if isinstance(value, str) else value for name, value in known.items()}
