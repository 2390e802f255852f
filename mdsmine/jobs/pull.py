"""Pull a stored network through Cypher into arrays: partition by partition, or only around one protein."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, cast

import numpy as np

from mdsmine.jobs.stored_evidence import missing_worths, stored_kind, wrong_weight
from mdsmine.jobs.stored_network import numbered
from mdsmine.mining.arrays import Graph
from mdsmine.mining.graphs import Pairs, from_pairs
from mdsmine.mining.mds import Partition
from mdsmine.mining.methods import Uncut
from mdsmine.mining.partition import members_of
from mdsmine.mining.purifications import PreyGroup, Purifications, purifications_of
from mdsmine.mining.strength import Evidence
from mdsmine.mining.support import Sample
from mdsmine.model.arrays import Floats, Ints
from mdsmine.model.network import PROFILES, NetworkFacts
from mdsmine.progress import Progress
from mdsmine.workers.threads import Workers, in_background
from mdsmine_procedures import graph as stored
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.model import StoredNetwork

# From this size on, the second core is better spent on the pull than on loading the kernels.
_LARGE_PAIRS = 1_500_000
_SAMPLE = 300


class Pulled(NamedTuple):
    pairs: Pairs
    amounts: Floats  # of evidence, for each pair

    @staticmethod
    def join(pieces: Sequence["Pulled"]) -> "Pulled":
        amounts = np.concatenate([np.zeros(0), *(piece.amounts for piece in pieces)])
        return Pulled(Pairs.join([piece.pairs for piece in pieces]), amounts)


class Puller:
    """Reads interactions, and turns them into arrays."""

    def __init__(self, transaction: Transaction, network: StoredNetwork) -> None:
        self._transaction, self._network = transaction, network
        self._scale = stored.weight_scale(transaction, network)
        self._kind = stored_kind(transaction, network)
        self._worths = missing_worths(transaction, network, self._kind)

    def partners(
        self, elements: Sequence[str], *, both_ways: bool = False, within: Transaction | None = None
    ) -> Iterator[stored.Partners]:
        transaction = within or self._transaction
        return stored.partners(transaction, self._network, elements, both_ways=both_ways, evidence=self._kind)

    def as_arrays(self, partners: stored.Partners, asked: Ints, place: Mapping[str, int], ids: Sequence[str]) -> Pulled:
        """`partners` of the proteins `asked`, without those outside the network. Weights are checked."""
        first, second, weights = numbered(partners, asked, place)
        weights, kept = weights / self._scale, (second >= 0) & (second != first)
        is_wrong = kept & ~((weights >= 0) & (weights <= 1))
        if is_wrong.any():
            at = is_wrong.argmax()
            raise wrong_weight(ids[first[at]], ids[second[at]], partners.weights[at])
        pairs = Pairs(first[kept], second[kept], weights[kept])
        amounts = np.array(partners.amounts, np.float64)[kept] if partners.amounts else np.ones(len(pairs.first))
        if self._worths:
            lower, higher = np.sort([pairs.first, pairs.second], axis=0).tolist()
            amounts *= [self._worths.get((ids[a], ids[b]), 1.0) for a, b in zip(lower, higher, strict=True)]
        return Pulled(pairs, amounts)

    def as_graph(self, order: int, pulled: Pulled) -> tuple[Graph, Evidence | None]:
        graph = from_pairs(order, *pulled.pairs)
        if self._kind is None:
            return graph, None
        if self._kind == "scores":
            return graph, Evidence(self._kind, np.ones(len(graph.weights)))
        amounts = from_pairs(order, pulled.pairs.first, pulled.pairs.second, pulled.amounts).weights
        return graph, Evidence(self._kind, amounts).of_network(cast(NetworkFacts, self._network.public()))


class PulledNetwork:
    """A `runs.Whole` that reads the live graph. Each interaction crosses the wire once."""

    def __init__(
        self,
        connection: Connection,
        transaction: Transaction,
        network: StoredNetwork,
        partition_size: int,
        progress: Progress,
        on_pulled: Callable[[], object],
        *,
        with_preys: bool,
    ) -> None:
        self._connection, self._progress, self._on_pulled = connection, progress, [on_pulled]
        self._is_large = network.properties.get("interactions", 0) >= _LARGE_PAIRS
        began = time.perf_counter()
        self.roster = stored.roster(transaction, network)
        self._puller = Puller(transaction, network)
        self._place = {element: at for at, element in enumerate(self.roster.elements)}
        numbers = np.array(self.roster.parts, np.int64)
        self._is_cut = network.properties.get("partition_size") == partition_size and not (numbers < 0).any()
        # Without usable partitions, proteins are pulled in any order and cut once they are all here.
        self._waiting = members_of(numbers if self._is_cut else np.arange(len(numbers)) // partition_size)
        self.partitions = len(self._waiting)
        self._pulled: list[Pulled] = []
        self._graph: Graph | None = None
        self._evidence: Evidence | None = None
        self._purifications: Purifications | None = None
        self._network = network
        self._prey_groups = in_background(self._pull_preys) if with_preys else list[PreyGroup]
        self.seconds = time.perf_counter() - began

    def on_spare_core(self, start: Callable[[], object]) -> None:
        """The decoys of a small network are better mined while the run is written."""
        if self._is_large:
            self._on_pulled.append(start)

    def partitioned(self, size: int, workers: Workers) -> Iterator[Partition]:
        if not self._is_cut:
            yield from Uncut(self.whole()).partitioned(size, workers)
            return
        local = np.full(len(self._place), -1, np.int32)
        for proteins, pairs in self._pull():
            local[proteins] = np.arange(len(proteins))
            inner = local[pairs.second] >= 0
            ends = local[pairs.first[inner]], local[pairs.second[inner]]
            yield Partition(proteins, Pairs(*ends, pairs.weights[inner]))
            local[proteins] = -1

    def whole(self) -> Graph:
        if self._graph is None:
            for _ in self._pull():
                pass
            self._progress("Mining", 0, None)
            pulled, self._pulled = Pulled.join(self._pulled), []
            self._graph, self._evidence = self._puller.as_graph(len(self._place), pulled)
            facts = cast(NetworkFacts, self._network.public())
            self._purifications = purifications_of(self._prey_groups(), self._graph, facts)
            for call in self._on_pulled:
                call()
        return self._graph

    def attested(self) -> Evidence | None:
        self.whole()
        return self._evidence

    def is_of_profiles(self) -> bool:
        return bool(self._network.properties.get("format") == PROFILES)

    def purified(self) -> Purifications | None:
        self.whole()
        return self._purifications

    def _pull_preys(self) -> list[PreyGroup]:
        """In a second transaction, beside the pull of the partitions."""
        place, groups = {protein: at for at, protein in enumerate(self.roster.ids)}, []
        with self._connection.reading() as second:
            for bait, preys, is_only_bait, evidence in stored.preys(second, self._network, self.roster.elements):
                lists = (list(map(str, each)) if isinstance(each, list) else () for each in evidence)
                numbers = [place[prey] for prey in preys if prey in place and prey != bait]
                if numbers and bait in place:
                    groups.append(PreyGroup(place[bait], numbers, is_only_bait, *lists))
        return groups

    def _pull(self) -> Iterator[tuple[Ints, Pairs]]:
        while self._waiting:
            self._progress("Pulling partitions", len(self._pulled), self.partitions)
            began, proteins = time.perf_counter(), self._waiting.pop(0)
            pulled = self._in_halves(proteins) if self._is_large else self._outgoing(proteins)
            self._pulled.append(pulled)
            self.seconds += time.perf_counter() - began
            yield proteins, pulled.pairs

    def _outgoing(self, proteins: Ints, within: Transaction | None = None) -> Pulled:
        elements = [self.roster.elements[protein] for protein in proteins.tolist()]
        batches = self._puller.partners(elements, within=within)
        return Pulled.join([self._puller.as_arrays(each, proteins, self._place, self.roster.ids) for each in batches])

    def _in_halves(self, proteins: Ints) -> Pulled:
        """Neo4j works on a query with one core, so half of the proteins go to a second transaction.

        The roster's element ids hold there too: Neo4j gives none of them to another node while ours is open.
        """

        def beside() -> Pulled:
            with self._connection.reading() as second:
                return self._outgoing(proteins[1::2], second)

        other_half = in_background(beside)
        return Pulled.join([self._outgoing(proteins[::2]), other_half()])


class PulledSurroundings:
    """An `around.Surroundings`. Proteins are numbered by id, as in the whole network, so each pull renumbers them."""

    def __init__(self, transaction: Transaction, network: StoredNetwork, element: str) -> None:
        self._transaction, self._network = transaction, network
        self._puller, self._pulled = Puller(transaction, network), Pulled.join([])
        self.roster = stored.identify(transaction, network, [element])
        self.centre, self.is_complete, self.seconds = 0, np.zeros(1, np.bool_), 0.0
        for _ in ("the protein", "its partners"):
            self.complete(np.flatnonzero(~self.is_complete).astype(np.int32))

    def complete(self, proteins: Ints) -> Ints:
        began, before = time.perf_counter(), self.roster.elements
        asked = [before[protein] for protein in proteins.tolist()]
        batches = list(self._puller.partners(asked, both_ways=True))
        batches = [batch._replace(elements=list(batch.elements)) for batch in batches]
        met = {element for batch in batches for element in batch.elements}
        self.roster = stored.identify(self._transaction, self._network, met.union(before))

        place = {element: at for at, element in enumerate(self.roster.elements)}
        moved = np.array([place[element] for element in before], np.int32)
        (first, second, weights), amounts = self._pulled
        earlier = Pulled(Pairs(moved[first], moved[second], weights), amounts)
        added = [self._puller.as_arrays(batch, moved[proteins], place, self.roster.ids) for batch in batches]
        self._pulled = Pulled.join([earlier, *added])
        self.graph, self.evidence = self._puller.as_graph(len(place), self._pulled)
        self.centre = int(moved[self.centre])
        self.is_complete = np.isin(np.arange(len(place)), np.r_[moved[self.is_complete], moved[proteins]])
        self.seconds += time.perf_counter() - began
        return moved

    def sample(self) -> Sample:
        """The interactions of proteins that are spread evenly over the network's ids."""
        began, roster = time.perf_counter(), stored.roster(self._transaction, self._network)
        proteins = np.unique(np.linspace(0, len(roster.ids) - 1, _SAMPLE).round()).astype(np.int32)
        place = {element: at for at, element in enumerate(roster.elements)}
        batches = self._puller.partners([roster.elements[protein] for protein in proteins.tolist()], both_ways=True)
        pulled = Pulled.join([self._puller.as_arrays(batch, proteins, place, roster.ids) for batch in batches])
        self.seconds += time.perf_counter() - began
        return Sample(*self._puller.as_graph(len(place), pulled), proteins)
