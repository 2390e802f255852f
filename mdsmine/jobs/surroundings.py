"""Pull the neighbourhood of one protein through Cypher, and widen it when the miner asks."""

import time

import numpy as np

from mdsmine.jobs.pull import as_pairs
from mdsmine.mining.arrays import Ints
from mdsmine.mining.graphs import Pairs, from_pairs
from mdsmine_procedures import graph as stored
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork


class PulledSurroundings:
    """An `around.Surroundings`. Proteins are numbered by id, as in the whole network, so each pull renumbers them."""

    def __init__(self, transaction: Transaction, network: StoredNetwork, element: str) -> None:
        self._transaction, self._network = transaction, network
        self._scale = stored.weight_scale(transaction, network)
        self._pairs = Pairs.join([])
        self.roster = stored.identify(transaction, network, [element])
        self.centre, self.is_complete, self.seconds = 0, np.zeros(1, np.bool_), 0.0
        for _ in ("the protein", "its partners"):
            self.complete(np.flatnonzero(~self.is_complete).astype(np.int32))

    def complete(self, proteins: Ints) -> Ints:
        began, before = time.perf_counter(), self.roster.elements
        asked = [before[protein] for protein in proteins.tolist()]
        batches = list(stored.partners(self._transaction, self._network, asked, both_ways=True))
        batches = [batch._replace(elements=list(batch.elements)) for batch in batches]
        met = {element for batch in batches for element in batch.elements}
        self.roster = stored.identify(self._transaction, self._network, met.union(before))

        place = {element: at for at, element in enumerate(self.roster.elements)}
        moved = np.array([place[element] for element in before], np.int32)
        earlier = Pairs(moved[self._pairs.first], moved[self._pairs.second], self._pairs.weights)
        added = [as_pairs(batch, moved[proteins], place, self.roster.ids, self._scale) for batch in batches]
        self._pairs = Pairs.join([earlier, *added])
        self.graph = from_pairs(len(place), *self._pairs)
        self.centre = int(moved[self.centre])
        self.is_complete = np.isin(np.arange(len(place)), np.r_[moved[self.is_complete], moved[proteins]])
        self.seconds += time.perf_counter() - began
        return moved
