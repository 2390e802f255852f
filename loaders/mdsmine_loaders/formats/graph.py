"""A networkx graph, folded as the rows of an edge list are."""

from typing import Any

import polars as pl

from mdsmine_loaders import graphs
from mdsmine_loaders.folding import LOW_SCORE, Interactions, PairCollector, below
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.origin import Origin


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
    return pairs.finish("graph", options, lambda said: graphs.protein_properties(graph.nodes[nodes[said["key"]]]))
