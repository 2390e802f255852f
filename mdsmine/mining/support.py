"""Support: how far two proteins' other partners bear out their interaction."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import Graph
from mdsmine.mining.compiling import kernel
from mdsmine.mining.cosines import cosines_of
from mdsmine.mining.graphs import strongest_weights, typical, with_weights
from mdsmine.mining.strength import Evidence, floor_of, shapes_strengths, strengths_of
from mdsmine.model.arrays import Flags, Floats, Ints, Singles
from mdsmine.workers.threads import Workers

# Less support than this counts as none. That keeps a bait with thousands of preys from being walked for each of them.
LEAST_SUPPORT = 0.04
# Where most proteins have nothing but weak noise, a real weight is many times the typical one. It counts as this many.
_MOST_UNITS = 1.5
# With evidence, the typical protein can be a famous one. A protein's strongest interaction counts as at least this many
# units, so that a complex which only one screen has seen does not vanish beside those.
_FEWEST_UNITS = 0.5
# A cosine is given up only if it is clearly too low, and never for an error of rounding.
_MARGIN = 0.9999


class Sample(NamedTuple):
    """The interactions of some `proteins` from all over a network."""

    graph: Graph
    evidence: Evidence | None
    proteins: Ints


def supported(
    graph: Graph,
    workers: Workers,
    is_complete: Flags | None = None,
    evidence: Evidence | None = None,
    sample: Sample | None = None,
    wanted: Ints | None = None,
) -> Graph:
    """`graph` with each weight w replaced by (w / unit)^1.5 x cosine^1.25. With `evidence`, w is the strength.

    The unit is the typical weight, or more between two proteins whose strongest weights are far above that.

    In a piece of a network, `is_complete` marks the proteins that have all their interactions here. The support of any
    other protein cannot be known, and is left out. The typical weight is that of the `sample`, or else of the piece.
    With `wanted`, only the interactions of those proteins are worked out.
    """
    floor = floor_of(graph, evidence)
    graph = strengths_of(graph, evidence, floor)
    own = strongest_weights(graph)
    if evidence and evidence.unit:
        unit = evidence.unit
    elif sample is not None:
        unit = typical(strongest_weights(strengths_of(sample.graph, sample.evidence, floor))[sample.proteins])
    else:
        unit = typical(own if is_complete is None else own[is_complete])
    is_wanted = np.ones(graph.order, np.bool_) if wanted is None else np.isin(np.arange(graph.order), wanted)
    most = _most(graph, own, is_wanted, unit, _FEWEST_UNITS if shapes_strengths(evidence) else 0.0)
    support = cosines_of(graph, workers, is_complete, _least_cosines(most))
    _weigh(support, most)
    return with_weights(graph, support)


@kernel
def _most(graph: Graph, own: Floats, is_wanted: Flags, unit: float, fewest: float) -> Floats:
    """The support that each edge has if its cosine is 1."""
    most = np.zeros(len(graph.weights))
    for a in range(len(own)):
        for edge in range(graph.starts[a], graph.starts[a + 1]):
            b, weight = graph.neighbours[edge], graph.weights[edge]
            if weight * weight > 0:
                local = np.sqrt(own[a] * own[b])
                share = max(weight / max(unit, local / _MOST_UNITS), fewest * weight / local)
                most[edge] = share * np.sqrt(share) * (is_wanted[a] | is_wanted[b])
    return most


def _least_cosines(most: Floats) -> Singles:
    """Below these, an edge has no support. Single precision is several times as fast, and the margin covers it."""
    with np.errstate(divide="ignore", over="ignore"):
        return (np.float32(_MARGIN * LEAST_SUPPORT) / most.astype(np.float32)) ** np.float32(0.8)


@kernel
def _weigh(values: Floats, most: Floats) -> None:
    """Turn the cosines in `values` into support."""
    for edge, cosine in enumerate(values):
        if cosine > 0:
            value = most[edge] * cosine * np.sqrt(np.sqrt(cosine))
            values[edge] = value * (value >= LEAST_SUPPORT)
