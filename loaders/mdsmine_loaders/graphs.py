"""A networkx graph's edges and weights, checked. Nothing here imports networkx or polars."""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from mdsmine_loaders.errors import OptionError, ReadError, quoted
from mdsmine_loaders.flags import flag
from mdsmine_loaders.options import WEIGHT, ReadOptions

_EVIDENCE, _SOURCES = "mdsmine_evidence", "mdsmine_sources"
# The properties of an interaction that are lists of text.
LISTS = ("systems", "publications", "sources", "baits")
_TEXTS = ("name", "systematic_name", "entrez", "uniprot", "description")
_ABSENT = object()


class Edges(NamedTuple):
    nodes: list[Hashable]  # sorted by their text
    first: list[int]  # places in `nodes`
    second: list[int]
    weights: list[float]
    warnings: list[str]


def is_graph(source: object) -> bool:
    return hasattr(source, "edges") and hasattr(source, "nodes")


def mark_evidence(graph: Any, kind: str | None, sources: object) -> None:
    """Note on a graph which kind of evidence its edges have, and what a combined network was made from."""
    graph.graph.update({key: value for key, value in ((_EVIDENCE, kind), (_SOURCES, sources)) if value is not None})


def sources_of(graph: Any) -> Any:
    return graph.graph.get(_SOURCES)


def evidence_kind(graph: Any) -> str | None:
    """The kind of evidence on its edges. Only a graph that `to_networkx` made says so, and others have none."""
    kind = graph.graph.get(_EVIDENCE)
    return kind if kind in ("publications", "counts", "channels", "scores", "sources") else None


def has_evidence(graph: Any) -> bool:
    """Whether its edges have more than weights that mdsmine can use."""
    return evidence_kind(graph) is not None or any(baits for *_, baits in graph.edges(data="baits"))


def edges_of(graph: Any, options: ReadOptions) -> Edges:
    """Every edge of any kind of networkx graph, repeats and loops included. An edge without a weight has 1."""
    options.allow("a graph", "min_score", "rescale", "weight")
    nodes = sorted(graph.nodes, key=lambda node: (str(node), repr(node)))
    place = {node: index for index, node in enumerate(nodes)}
    edges, weighted, lacking = Edges(nodes, [], [], [], []), options.needs_weights, 0
    for a, b, given in graph.edges(data=options.weight, default=_ABSENT):
        lacking += given is _ABSENT
        edges.first.append(place[a])
        edges.second.append(place[b])
        edges.weights.append(_weight(a, b, given, options) if weighted and a != b and given is not _ABSENT else 1.0)
    if weighted and lacking:
        edges.warnings.extend(_about_lacking(graph, str(options.weight), lacking, len(edges.weights)))
    return edges


def _weight(a: Hashable, b: Hashable, given: Any, options: ReadOptions) -> float:
    try:
        weight = float(given)
    except (TypeError, ValueError):
        weight = math.nan
    if not 0 <= weight < math.inf or (weight > 1 and not options.rescale):
        raise ReadError(
            f"The edge {a!r} - {b!r} has the weight {given!r}, which is not a number on 0-1.\n"
            f"Use {flag('rescale', True)} to divide by the largest weight, or {flag('unweighted', True)} to ignore "
            "weights."
        )
    return weight


def _about_lacking(graph: Any, name: str, lacking: int, total: int) -> list[str]:
    """What to say of edges that have no attribute `name`."""
    if lacking < total:
        return [f"{lacking:,} of the graph's {total:,} edges have no {quoted(name)}, and were given the weight 1."]
    numeric = {key for *_, data in graph.edges(data=True) for key, value in data.items() if is_number(value)}
    others = sorted(map(str, numeric))
    listed = ", ".join(map(quoted, others))
    if name != WEIGHT:
        raise OptionError(f"No edge of the graph has {quoted(name)}. The numbers on its edges: {listed or 'none'}.")
    if not others:
        return []
    return [
        f'The edges have no "weight", so each counts as 1, but they have other numbers: {listed}. '
        f"Give weight={quoted(others[0])} to use one, or {flag('unweighted', True)} if none is a weight."
    ]


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def protein_properties(attributes: Mapping[str, Any]) -> dict[str, str | int | list[str]]:
    """Those of a node's attributes that are named and typed as a protein's properties are."""
    found: dict[str, str | int | list[str]] = {
        name: str(value) for name in _TEXTS if (value := attributes.get(name)) and isinstance(value, str | int)
    }
    if str(taxon := attributes.get("taxon")).isdecimal() and len(str(taxon)) < 10:
        found["taxon"] = int(str(taxon))
    if isinstance(aliases := attributes.get("aliases"), list | tuple):
        found["aliases"] = list(map(str, aliases))
    return found


def check_distinct(nodes: Sequence[Hashable]) -> None:
    """Files and databases know a protein by its text, so two of the sorted `nodes` must not share one."""
    for one, other in itertools.pairwise(nodes):
        if str(one) == str(other):
            raise ReadError(f"The nodes {one!r} and {other!r} are the same as text. Rename one, or merge them.")
