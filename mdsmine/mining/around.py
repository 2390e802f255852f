"""Mine around one protein, asking for no more of the network than that takes."""

from typing import Protocol

import numpy as np

from mdsmine.mining import growth, mds
from mdsmine.mining.adaptive import find_adaptive
from mdsmine.mining.arrays import Flags, Graph, Ints, Sets
from mdsmine.mining.graphs import induced
from mdsmine.mining.measures import Found
from mdsmine.mining.options import MineOptions
from mdsmine.workers.interface import Workers, call


class Surroundings(Protocol):
    """A piece of the network that starts as one protein with its partners, and all the interactions of these."""

    graph: Graph
    centre: int
    is_complete: Flags  # for each protein, whether all its interactions are in `graph`

    def complete(self, proteins: Ints) -> Ints:
        """Add the interactions of `proteins`. Returns the new number of each protein that was there before."""


def adaptive_around(near: Surroundings, options: MineOptions, workers: Workers) -> Found:
    return find_adaptive(near.graph, options.min_size, workers, around=near.centre)


def mds_around(near: Surroundings, options: MineOptions, workers: Workers) -> Found:
    inner = np.flatnonzero(near.is_complete).astype(np.int32)
    seed, theta = int(np.searchsorted(inner, near.centre)), options.density
    grown = call(workers, growth.grow_from, induced(near.graph, inner), seed, theta, workers.stop)
    sets = Sets(grown.starts, inner[grown.members])
    # A set is known to be maximal only once all its members' interactions are here.
    while True:
        sets = mds.extended(near.graph, sets, theta, workers)
        missing = np.unique(sets.members[~near.is_complete[sets.members]])
        if not len(missing):
            return mds.merge_and_diversify(near.graph, sets, options, workers)
        sets = Sets(sets.starts, near.complete(missing)[sets.members])
