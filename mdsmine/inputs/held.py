"""A network that is held in memory, as arrays for the miner."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from mdsmine.mining.arrays import Graph, Ints
from mdsmine.mining.graphs import from_pairs, induced, to_pairs
from mdsmine.mining.mds import Part, cut_up
from mdsmine.mining.partition import members_of, partition
from mdsmine.model.known import KnownSet
from mdsmine.model.network import Interaction, NetworkFacts, Protein
from mdsmine.progress import log
from mdsmine.workers.interface import Workers
from mdsmine_loaders import graphs, identifiers
from mdsmine_loaders.options import ReadOptions

if TYPE_CHECKING:
    import networkx
    import polars

    from mdsmine_loaders.folding import Interactions


class HeldNetwork:
    """The `Contents` of a network in memory, and a `methods.Source`.

    Proteins are numbered in the order of their text, which makes results independent of row order.
    """

    def __init__(
        self,
        nodes: Sequence[Hashable],
        properties: Sequence[Mapping[str, Any]],
        graph: Graph,
        facts: NetworkFacts,
        pairs: "polars.DataFrame | None" = None,
    ) -> None:
        """`properties` are those of each protein. `pairs` has the evidence, where there is any."""
        self._nodes, self._properties, self._graph, self._pairs = tuple(nodes), properties, graph, pairs
        self.facts = facts
        self.names: list[str] = [known.get("name") or str(node) for node, known in zip(nodes, properties, strict=True)]
        self._places = {str(node): place for place, node in enumerate(nodes)}
        # The parts are kept for the next run, as the database keeps them.
        self.partitions: dict[int, list[Ints]] = {}

    def nodes(self) -> Sequence[Hashable]:
        return self._nodes

    def ids(self) -> list[str]:
        return [str(self._nodes[place]) for place in np.flatnonzero(np.diff(self._graph.starts)).tolist()]

    def describe(self, ids: Collection[str] | None = None) -> list[Protein]:
        facts = Protein._fields[2:]
        return [
            Protein(str(self._nodes[place]), self.names[place], *map(self._properties[place].get, facts))
            for place in self._places_of(self.ids() if ids is None else ids)
        ]

    def aliases(self, pattern: str) -> list[tuple[str, str]]:
        wanted, proteins = re.compile(pattern), zip(self._nodes, self._properties, strict=True)
        return [
            (alias, str(node))
            for node, known in proteins
            for alias in known.get("aliases", ())
            if wanted.fullmatch(alias)
        ]

    def _places_of(self, ids: Collection[str]) -> list[int]:
        if len(self._places) < len(self._nodes):
            graphs.check_distinct(self._nodes)
        return sorted(self._places[each] for each in ids)

    def interactions(self, ids: Collection[str]) -> Iterator[Interaction]:
        for first, second, weight, _ in self._among(self._places_of(ids), with_evidence=False):
            yield Interaction(str(self._nodes[first]), str(self._nodes[second]), weight, {})

    def evidence(self, groups: Sequence[Collection[str]]) -> Iterator[Interaction]:
        if self._pairs is None or self._pairs.width == 3:
            return
        holding = defaultdict(set)
        for at, group in enumerate(groups):
            for place in self._places_of(group):
                holding[place].add(at)
        for first, second, weight, evidence in self._among(sorted(holding), with_evidence=True):
            if evidence and not holding[first].isdisjoint(holding[second]):
                yield Interaction(str(self._nodes[first]), str(self._nodes[second]), weight, evidence)

    def weights(self) -> dict[str, dict[str, float]]:
        return {protein: self.partners(protein) for protein in self.ids()}

    def partners(self, protein: str) -> dict[str, float]:
        [place] = self._places_of([protein])
        row = slice(*self._graph.starts[place : place + 2])
        ids = (str(self._nodes[other]) for other in self._graph.neighbours[row].tolist())
        return dict(zip(ids, self._graph.weights[row].tolist(), strict=True))

    def known_sets(self) -> list[KnownSet]:
        return []

    def _among(self, places: list[int], with_evidence: bool) -> Iterator[tuple[int, int, float, dict[str, object]]]:
        if with_evidence and (pairs := self._pairs) is not None:
            for row in pairs.filter(pairs["first"].is_in(places), pairs["second"].is_in(places)).iter_rows(named=True):
                first, second, weight = row.pop("first"), row.pop("second"), row.pop("weight")
                yield first, second, weight, {name: value for name, value in row.items() if value is not None}
        else:
            columns = (column.tolist() for column in to_pairs(induced(self._graph, np.array(places, np.int32))))
            for first, second, weight in zip(*columns, strict=True):
                yield places[first], places[second], weight, {}

    def to_networkx(self) -> "networkx.Graph":
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from(zip(self._nodes, self._properties, strict=True))
        for first, second, weight, evidence in self._among(list(range(len(self._nodes))), with_evidence=True):
            graph.add_edge(self._nodes[first], self._nodes[second], weight=weight, **evidence)
        return graph

    def whole(self) -> Graph:
        return self._graph

    def parts(self, size: int, workers: Workers) -> Iterator[Part]:
        if size not in self.partitions:
            self.partitions[size] = members_of(partition(self._graph, size, workers))
        return cut_up(self._graph, self.partitions[size], workers)


def graph_of(tables: "Interactions") -> Graph:
    return from_pairs(
        tables.proteins.height, *(tables.pairs[name].to_numpy() for name in ("first", "second", "weight"))
    )


def from_tables(tables: "Interactions", facts: NetworkFacts) -> HeldNetwork:
    rows = tables.proteins.drop("id").iter_rows(named=True)
    properties = [{name: value for name, value in row.items() if value} for row in rows]
    return HeldNetwork(tables.proteins["id"].to_list(), properties, graph_of(tables), facts, tables.pairs)


def from_networkx(source: "networkx.Graph", options: ReadOptions) -> HeldNetwork:
    """Any kind of networkx graph, folded as a file's rows are. Unlike `read`, this keeps the nodes as they are."""
    edges = graphs.edges_of(source, options)
    for warning in edges.warnings:
        log.warning("%s", warning)
    ends = np.array(edges.first, np.int32), np.array(edges.second, np.int32)
    graph = from_pairs(len(edges.nodes), *ends, np.array(edges.weights))
    if options.rescale and graph.weights.any():
        graph.weights[:] /= graph.weights.max()
    facts = NetworkFacts(
        name="graph",
        format="graph",
        source="graph",
        options=dict(sorted(options.given().items())),
        proteins=int(np.count_nonzero(np.diff(graph.starts))),
        interactions=len(graph.neighbours) // 2,
    )
    properties = [graphs.protein_properties(source.nodes[node]) for node in edges.nodes]
    ids = list(map(str, edges.nodes))
    if (kind := identifiers.plain_kind(ids)) and not any(kind in each for each in properties):
        for each, own in zip(properties, (identifiers.as_kind(each, kind) for each in ids), strict=True):
            each.update({kind: own} if own else {})
    return HeldNetwork(edges.nodes, properties, graph, facts)
