"""Pull the neighbourhood of one protein through Cypher, and widen it when the miner asks."""

import time

import numpy as np

from mdsmine.jobs.pull import Pulled, Puller
from mdsmine.mining.arrays import Ints
from mdsmine.mining.graphs import Pairs
from mdsmine.mining.support import Sample
from mdsmine_procedures import graph as stored
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork

_SAMPLE = 300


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
