"""A network that is held in memory as arrays for the miner, made from a file, a table or a graph."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mdsmine.errors import UsageError, checked_name
from mdsmine.inputs.kinds import is_frame, is_graph
from mdsmine.inputs.sources import Source, facts_of, read_source
from mdsmine.mining.arrays import Graph
from mdsmine.mining.graphs import from_pairs, induced, to_pairs
from mdsmine.mining.mds import Partition, cut_up
from mdsmine.mining.partition import members_of, partition
from mdsmine.mining.purifications import PreyGroup, Purifications, purifications_of
from mdsmine.mining.strength import Evidence
from mdsmine.model.arrays import Floats, Ints, WeightTable
from mdsmine.model.known import Catalogue, KnownSet
from mdsmine.model.network import PROFILES, Contents, Interaction, Network, NetworkFacts, Protein, Tables, contents_of
from mdsmine.progress import log, silent
from mdsmine.workers.threads import Workers
from mdsmine_loaders import graphs
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers

if TYPE_CHECKING:
    import networkx
    import polars

    from mdsmine_loaders.folding import Interactions


class MemoryNetwork:
    """The `Contents` of a network in memory, and a `runs.Whole`.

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
        self._ids = np.array([str(node) for node in nodes], object)
        self._places = {each: place for place, each in enumerate(self._ids.tolist())}
        # The partitions are kept for the next run, as the database keeps them.
        self.partitions: dict[int, list[Ints]] = {}

    def nodes(self) -> Sequence[Hashable]:
        return self._nodes

    def ids(self) -> list[str]:
        return list(self._ids[np.diff(self._graph.starts) > 0])

    def describe(self, ids: Collection[str] | None = None) -> list[Protein]:
        return [self._described[place] for place in self._places_of(self.ids() if ids is None else ids)]

    def proteins(self, members: Collection[Hashable]) -> dict[Hashable, Protein]:
        return {node: protein for node, protein in zip(self._nodes, self._described, strict=True) if node in members}

    @cached_property
    def _described(self) -> list[Protein]:
        columns = [[known.get(field) for known in self._properties] for field in Protein._fields[2:]]
        return list(map(Protein._make, zip(self._ids.tolist(), self.names, *columns, strict=True)))

    def aliases(self) -> list[tuple[str, str]]:
        proteins = zip(self._nodes, self._properties, strict=True)
        return [(alias, str(node)) for node, known in proteins for alias in known.get("aliases", ())]

    @property
    def has_distinct_ids(self) -> bool:
        return len(self._places) == len(self._nodes)

    def _check_distinct(self) -> None:
        if not self.has_distinct_ids:
            graphs.check_distinct(self._nodes)

    def _places_of(self, ids: Collection[str]) -> list[int]:
        self._check_distinct()
        return sorted(self._places[each] for each in ids)

    def interactions(self, ids: Collection[str]) -> Iterator[Interaction]:
        places = np.array(self._places_of(ids), np.int32)
        pairs, own = to_pairs(induced(self._graph, places)), self._ids[places]
        for first, second, weight in zip(own[pairs.first], own[pairs.second], pairs.weights.tolist(), strict=True):
            yield Interaction(first, second, weight, {})

    def evidence(self, groups: Sequence[Collection[str]]) -> Iterator[Interaction]:
        if self._pairs is None or self._pairs.width == 3:
            return
        import polars as pl

        entries = [(at, place) for at, group in enumerate(groups) for place in self._places_of(group)]
        members = pl.DataFrame(entries, schema={"group": pl.Int32, "place": pl.Int32}, orient="row")
        started = self._pairs.select("first", "second").join(members, left_on="first", right_on="place")
        inner = started.join(members, left_on=["second", "group"], right_on=["place", "group"], how="semi")
        wanted = self._pairs.join(inner, on=["first", "second"], how="semi", maintain_order="left")
        for first, second, weight, evidence in _rows_of(wanted):
            if evidence:
                yield Interaction(self._ids[first], self._ids[second], weight, evidence)

    def weights(self) -> WeightTable:
        self._check_distinct()
        starts, neighbours, weights = self._graph
        first = np.repeat(np.arange(self._graph.order), np.diff(starts))
        return WeightTable(self._ids.tolist(), first, neighbours.astype(np.int64), weights)

    def partners(self, ids: Collection[str]) -> dict[str, dict[str, float]]:
        starts, neighbours, weights = self._graph
        rows = {self._ids[place]: slice(*starts[place : place + 2]) for place in self._places_of(ids)}
        return {
            protein: dict(zip(self._ids[neighbours[row]].tolist(), weights[row].tolist(), strict=True))
            for protein, row in rows.items()
        }

    def degrees(self, ids: Collection[str]) -> dict[str, int]:
        starts = self._graph.starts
        return {self._ids[place]: int(starts[place + 1] - starts[place]) for place in self._places_of(ids)}

    def baits(self) -> set[str] | None:
        if self._pairs is None or "baits" not in self._pairs.columns or self._pairs["baits"].has_nulls():
            return None
        return set(self._pairs["baits"].explode(empty_as_null=False).unique())

    def publication_sizes(self) -> dict[str, int]:
        if self._pairs is None or "publications" not in self._pairs.columns:
            return {}
        return dict(self._pairs["publications"].explode(empty_as_null=False).drop_nulls().value_counts().iter_rows())

    def known_sets(self, catalogues: Mapping[str, Catalogue]) -> list[KnownSet]:
        return []

    def tables(self) -> Tables:
        import polars as pl

        from mdsmine_loaders.folding import PROTEIN_SCHEMA

        self._check_distinct()
        described = zip(self._nodes, self.names, self._properties, strict=True)
        rows = [{**known, "id": str(node), "name": name} for node, name, known in described]
        return Tables(pl.DataFrame(rows, schema=PROTEIN_SCHEMA), self._all_pairs(), self.facts.get("evidence"))

    def _all_pairs(self) -> "polars.DataFrame":
        return table_of(self._graph) if self._pairs is None else self._pairs

    def to_networkx(self) -> "networkx.Graph":
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from(zip(self._nodes, self._properties, strict=True))
        graphs.mark_evidence(graph, self.facts.get("evidence"), self.facts.get("sources"))
        for first, second, weight, evidence in _rows_of(self._all_pairs()):
            graph.add_edge(self._nodes[first], self._nodes[second], weight=weight, **evidence)
        return graph

    def whole(self) -> Graph:
        return self._graph

    def on_spare_core(self, start: Callable[[], object]) -> None:
        start()

    def attested(self) -> Evidence | None:
        return self._attested

    @cached_property
    def _attested(self) -> Evidence | None:
        if self._pairs is None:
            return None
        evidence = evidence_of(self.facts.get("evidence"), self._pairs, self._graph.order)
        return evidence and evidence.of_network(self.facts)

    def is_of_profiles(self) -> bool:
        return self.facts["format"] == PROFILES

    def purified(self) -> Purifications | None:
        return self._purified

    @cached_property
    def _purified(self) -> Purifications | None:
        if self._pairs is None or "baits" not in self._pairs.columns:
            return None
        return purifications_of(_prey_groups(self._pairs, self._places), self._graph, self.facts)

    def partitioned(self, size: int, workers: Workers) -> Iterator[Partition]:
        if size not in self.partitions:
            self.partitions[size] = members_of(partition(self._graph, size, workers))
        return cut_up(self._graph, self.partitions[size], workers)


def _prey_groups(pairs: "polars.DataFrame", places: Mapping[str, int]) -> list[PreyGroup]:
    """What the statement `graph.preys` gives for a stored network."""
    import polars as pl

    evidence = ("publications", "systems", "sources")
    lists = [pl.col(name) if name in pairs.columns else pl.lit(None, pl.String).alias(name) for name in evidence]
    rows = pairs.select("first", "second", *lists, bait="baits", is_only_bait=pl.col("baits").list.len() == 1)
    rows = rows.explode("bait", empty_as_null=False).drop_nulls("bait")
    bait = pl.col("bait").replace_strict(places, default=None, return_dtype=pl.Int32)
    prey = pl.when(pl.col("bait") == pl.col("first")).then("second").when(pl.col("bait") == pl.col("second"))
    rows = rows.with_columns(bait).with_columns(prey=prey.then("first")).drop_nulls("prey")
    groups = rows.group_by("bait", "is_only_bait", *evidence).agg("prey")
    return [
        PreyGroup(number, preys, is_only_bait, publications or (), systems or (), sources or ())
        for number, is_only_bait, publications, systems, sources, preys in groups.iter_rows()
    ]


def _rows_of(pairs: "polars.DataFrame") -> Iterator[tuple[int, int, float, dict[str, object]]]:
    for row in pairs.iter_rows(named=True):
        first, second, weight = row.pop("first"), row.pop("second"), row.pop("weight")
        yield first, second, weight, {name: value for name, value in row.items() if value is not None}


def table_of(graph: Graph, column: str = "weight") -> "polars.DataFrame":
    import polars as pl

    first, second, weights = to_pairs(graph)
    return pl.DataFrame({"first": first, "second": second, column: weights})


def evidence_of(kind: str | None, pairs: "polars.DataFrame", order: int) -> Evidence | None:
    """The evidence for the edges of the graph that `pairs` make."""
    if kind is None:
        return None
    ends = pairs["first"].to_numpy(), pairs["second"].to_numpy()
    return Evidence(kind, from_pairs(order, *ends, amounts_of(kind, pairs)).weights)


def amounts_of(kind: str, pairs: "polars.DataFrame") -> Floats:
    """For each row, the amount that `mdsmine_procedures.graph.AMOUNTS` works out in Cypher."""

    def column(name: str, default: float) -> Floats:
        if name not in pairs.columns:
            return np.full(pairs.height, default)
        return pairs[name].cast(float).fill_null(default).to_numpy()

    if kind in ("publications", "counts"):
        return column("evidence", 1.0) * column("worth", 1.0)
    if kind == "channels":
        return 1 - (1 - column("experimental", 1.0)) * (1 - column("experimental_transferred", 0.0))
    return column("strength", 1.0) if kind == "sources" else np.ones(pairs.height)


def graph_of(tables: "Interactions | Tables") -> Graph:
    return from_pairs(
        tables.proteins.height, *(tables.pairs[name].to_numpy() for name in ("first", "second", "weight"))
    )


def from_tables(tables: "Interactions | Tables", facts: NetworkFacts) -> MemoryNetwork:
    rows = tables.proteins.drop("id").iter_rows(named=True)
    properties = [{name: value for name, value in row.items() if value} for row in rows]
    return MemoryNetwork(tables.proteins["id"].to_list(), properties, graph_of(tables), facts, tables.pairs)


def from_networkx(source: "networkx.Graph", options: ReadOptions) -> MemoryNetwork:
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
    if not graphs.has_evidence(source):
        return MemoryNetwork(edges.nodes, properties, graph, facts)
    from mdsmine_loaders.formats.graph import evidence_table

    if evidence := graphs.evidence_kind(source):
        facts["evidence"] = evidence
    if sources := graphs.sources_of(source):
        facts["sources"] = sources
    pairs = table_of(graph).join(evidence_table(source, edges.nodes), on=["first", "second"], maintain_order="left")
    return MemoryNetwork(edges.nodes, properties, graph, facts, pairs)


def read_network(source: Source, options: ReadOptions) -> MemoryNetwork:
    tables = read_source(source, options, silent)
    return from_tables(tables, facts_of(source, options, tables))


def sources_in(given: object) -> dict[str, Contents]:
    """The networks that `mdsmine.combine` is given, by name."""
    if isinstance(given, Mapping):
        return {checked_name(str(name), "network"): contents_in(source) for name, source in given.items()}
    if not isinstance(given, list | tuple):
        raise UsageError('combine takes a dict of networks, such as {"string": network, "lab": table}.')
    sources = {network.facts["name"]: network for network in map(contents_in, given)}
    if len(sources) < len(given):
        raise UsageError('Two of these networks have one name. Name them, as in {"string": network, "lab": table}.')
    return sources


def contents_in(source: "Network | Source") -> Contents:
    return contents_of(source) if isinstance(source, Network) else read_network(source, ReadOptions())


def in_memory(given: object, options: ReadOptions) -> MemoryNetwork:
    if is_frame(given):
        return read_network(given, options)
    if is_graph(given):
        return from_networkx(given, options)
    if not isinstance(given, Network):
        raise UsageError(
            f"mine takes a networkx graph, a pandas or polars DataFrame, or a Network, not {type(given).__name__}. "
            "Use mdsmine.read for a file."
        )
    if options.given():
        raise UsageError(f"For a Network, give {' and '.join(options.given())} to mdsmine.read.")
    contents = contents_of(given)
    if isinstance(contents, MemoryNetwork):
        return contents
    held = from_networkx(contents.to_networkx(), options)
    held.facts |= contents.facts
    return held
