"""What any method gives back: its sets, measured and rated."""

from typing import NamedTuple

import numpy as np

from mdsmine.mining import confidence
from mdsmine.mining.adaptive import Families
from mdsmine.mining.arrays import Graph, Longs
from mdsmine.mining.confidence import Rating
from mdsmine.mining.mds import Search
from mdsmine.mining.measures import Found, measure
from mdsmine.workers.interface import Workers


class Outcome(NamedTuple):
    found: Found  # complexes and variants together
    rating: Rating
    heads: Longs  # as in `Families`
    search: Search | None = None

    @property
    def complexes(self) -> Longs:
        """The positions of the sets that are not variants."""
        return np.flatnonzero(self.heads == np.arange(len(self.heads)))


def rated(found: Found, support: Graph, workers: Workers) -> Outcome:
    """Each of the paper's sets is a complex, and keeps its place."""
    rating = confidence.rating(found.sets, confidence.measured(support, found.sets, workers))
    return Outcome(found, rating, np.arange(found.sets.total))


def of_families(graph: Graph, families: Families, keep_all: bool, workers: Workers) -> Outcome:
    found = measure(graph, families.sets, families.rating.confidences, workers)
    return Outcome(found, families.rating, np.arange(families.sets.total) if keep_all else families.heads)
