"""A networkx graph, folded as the rows of an edge list are."""

from collections.abc import Hashable, Sequence
from typing import Any

import polars as pl

from mdsmine_loaders import graphs
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.folding import LOW_SCORE, Interactions, PairCollector, below
from mdsmine_loaders.options import ReadOptions


def read(graph: Any, options: ReadOptions) -> Interactions:
    """Each edge counts as a row. A node without an edge to another is left out, as it cannot be in a file."""
    origin, edges = Origin("The graph", "edge"), graphs.edges_of(graph, options)
    graphs.check_distinct(edges.nodes)
    origin.warnings += edges.warnings
    if not edges.weights:
        raise origin.fault(None, "it has no edges", "Add its interactions as edges.")
    nodes = {str(node): node for node in edges.nodes}
    keys = pl.Series(list(nodes), dtype=pl.String)
    frame = pl.DataFrame({"a": keys.gather(edges.first), "b": keys.gather(edges.second), "weight": edges.weights})
    pairs = PairCollector(origin, values=["weight"])
    frame = pairs.count(frame.with_row_index("line"))
    if options.min_score and not options.rescale:
        frame = pairs.drop(frame, LOW_SCORE, below(options.min_score))
    pairs.add(frame)
    found = pairs.finish("graph", options, lambda said: graphs.protein_properties(graph.nodes[nodes[said["key"]]]))
    if graphs.has_evidence(graph):
        attested = evidence_table(graph, [nodes[each] for each in found.proteins["id"]])
        found.pairs = found.pairs.join(attested, on=["first", "second"], how="left", maintain_order="left")
        found.evidence = graphs.evidence_kind(graph)
    return found


def evidence_table(graph: Any, nodes: Sequence[Hashable]) -> pl.DataFrame:
    """The evidence on the edges among `nodes`, each pair once, with its places there as `first` and `second`.

    A value of another type than `load` gives it is left out.
    """
    place = {node: at for at, node in enumerate(nodes)}
    edges = {
        (min(place[a], place[b]), max(place[a], place[b])): data
        for a, b, data in graph.edges(data=True)
        if a != b and a in place and b in place
    }
    table = pl.DataFrame(list(edges), schema={"first": pl.Int32, "second": pl.Int32}, orient="row")
    names = {name for data in edges.values() for name in data if isinstance(name, str)}
    for name in sorted(names - {"first", "second", "weight"}) if graphs.evidence_kind(graph) else ["baits"]:
        values = [data.get(name) for data in edges.values()]
        if name in graphs.LISTS:
            lists = [list(map(str, value)) if isinstance(value, list) else None for value in values]
            table = table.with_columns(pl.Series(name, lists, pl.List(pl.String)))
        elif name == "basis":
            table = table.with_columns(pl.Series(name, [value and str(value) for value in values], pl.String))
        elif any(map(graphs.is_number, values)):
            numbers = [value if graphs.is_number(value) else None for value in values]
            table = table.with_columns(pl.Series(name, numbers, strict=False))
    return table
