"""Pull a stored network through Cypher into arrays, part by part."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import repeat

import numpy as np

from mdsmine.errors import Error
from mdsmine.mining.arrays import Graph, Ints
from mdsmine.mining.graphs import Pairs, from_pairs
from mdsmine.mining.mds import Part
from mdsmine.mining.methods import Uncut
from mdsmine.mining.partition import members_of
from mdsmine.progress import Progress
from mdsmine.workers.interface import Workers
from mdsmine_procedures import graph as stored
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork


def as_pairs(
    partners: stored.Partners, asked: Ints, place: Mapping[str, int], ids: Sequence[str], scale: float
) -> Pairs:
    """`partners` of the proteins `asked`, without those outside the network. Weights are checked."""
    first = np.repeat(asked[partners.places], partners.counts)
    second = np.fromiter(map(place.get, partners.elements, repeat(-1)), np.int32, len(first))
    values = partners.weights
    if not set(map(type, values)) <= {float, int}:
        values = [value if type(value) in (float, int) else np.nan for value in values]
    weights, kept = np.array(values, np.float64) / scale, (second >= 0) & (second != first)
    for at in np.flatnonzero(kept & ~((weights >= 0) & (weights <= 1)))[:1]:
        raise Error(
            f"The weight between {ids[first[at]]} and {ids[second[at]]} is {partners.weights[at]!r}, not a number "
            "on 0-1. Nothing was stored.\nCorrect it in Cypher. For a graph of your own, check --weight-property, "
            "or give --rescale to divide by the largest weight."
        )
    return Pairs(first[kept], second[kept], weights[kept])


class PulledNetwork:
    """A `methods.Source` that reads the live graph. Each interaction crosses the wire once."""

    def __init__(
        self,
        transaction: Transaction,
        network: StoredNetwork,
        partition_size: int,
        progress: Progress,
        on_pulled: Callable[[], object],
    ) -> None:
        self._transaction, self._network = transaction, network
        self._progress, self._on_pulled = progress, on_pulled
        began = time.perf_counter()
        self.roster = stored.roster(transaction, network)
        self._scale = stored.weight_scale(transaction, network)
        self._place = {element: at for at, element in enumerate(self.roster.elements)}
        parts = np.array(self.roster.parts, np.int64)
        self._is_cut = network.properties.get("partition_size") == partition_size and not (parts < 0).any()
        # Without usable parts, proteins are pulled in any order and cut once they are all here.
        self._waiting = members_of(parts if self._is_cut else np.arange(len(parts)) // partition_size)
        self.partitions = len(self._waiting)
        self._pulled: list[Pairs] = []
        self._graph: Graph | None = None
        self.seconds = time.perf_counter() - began

    def parts(self, size: int, workers: Workers) -> Iterator[Part]:
        if not self._is_cut:
            yield from Uncut(self.whole()).parts(size, workers)
            return
        local = np.full(len(self._place), -1, np.int32)
        for proteins, pairs in self._pull():
            local[proteins] = np.arange(len(proteins))
            inner = local[pairs.second] >= 0
            ends = local[pairs.first[inner]], local[pairs.second[inner]]
            yield Part(proteins, Pairs(*ends, pairs.weights[inner]))
            local[proteins] = -1

    def whole(self) -> Graph:
        if self._graph is None:
            for _ in self._pull():
                pass
            self._on_pulled()
            self._progress("Mining", 0, None)
            pairs, self._pulled = Pairs.join(self._pulled), []
            self._graph = from_pairs(len(self._place), *pairs)
        return self._graph

    def _pull(self) -> Iterator[tuple[Ints, Pairs]]:
        while self._waiting:
            self._progress("Pulling partitions", len(self._pulled), self.partitions)
            began, proteins = time.perf_counter(), self._waiting.pop(0)
            elements = [self.roster.elements[protein] for protein in proteins.tolist()]
            batches = stored.partners(self._transaction, self._network, elements)
            pairs = Pairs.join(
                [as_pairs(each, proteins, self._place, self.roster.ids, self._scale) for each in batches]
            )
            self._pulled.append(pairs)
            self.seconds += time.perf_counter() - began
            yield proteins, pairs
