"""Mine around one protein, asking for no more of the network than that takes."""

from typing import Protocol

import numpy as np

from mdsmine.mining import adaptive, growth, mds, outcomes
from mdsmine.mining.arrays import Graph, Sets
from mdsmine.mining.dimers import dimers_of
from mdsmine.mining.graphs import induced
from mdsmine.mining.options import MineOptions
from mdsmine.mining.outcomes import Outcome
from mdsmine.mining.strength import Evidence
from mdsmine.mining.support import Sample, supported
from mdsmine.model.arrays import Flags, Ints
from mdsmine.workers.threads import Workers, call

# Each round can reach members that lie one step further from the protein.
_ROUNDS = 3


class Surroundings(Protocol):
    """A piece of the network that starts as one protein with its partners, and all the interactions of these."""

    graph: Graph
    evidence: Evidence | None
    centre: int
    is_complete: Flags  # for each protein, whether all its interactions are in `graph`

    def complete(self, proteins: Ints) -> Ints:
        """Add the interactions of `proteins`. Returns the new number of each protein that was there before."""

    def sample(self) -> Sample: ...


def adaptive_around(near: Surroundings, options: MineOptions, workers: Workers) -> Outcome:
    """Mine what is here. If a complex has members whose partners are not known well enough, fetch them and repeat."""
    # Some corners of a network have far more evidence than others, so this one cannot tell what is typical.
    sample = near.sample() if options.uses_evidence and near.evidence is not None else None
    for round_number in range(1, _ROUNDS + 1):
        evidence = near.evidence if options.uses_evidence else None
        support = supported(near.graph, workers, near.is_complete, evidence, sample)
        is_seed = with_partners(near.graph, [near.centre])
        outlines, confidences = adaptive.rated_outlines(near.graph, support, evidence, workers, is_seed)
        sets = outlines.sets
        is_wanted = sets.are_holding(near.centre) & (sets.sizes >= options.min_size)
        families = adaptive.families_of(outlines, confidences, is_wanted, workers)
        if options.min_size == 2:
            dimers = dimers_of(support, workers)
            families = adaptive.with_dimers(families, dimers.only(dimers.sets.are_holding(near.centre)))
        heads = families.sets.take(np.unique(families.heads))
        if round_number == _ROUNDS or not len(missing := _missing(near, heads)):
            break
        near.complete(missing)
    return outcomes.of_families(near.graph, support, families, options.keep_all, workers)


def mds_around(near: Surroundings, options: MineOptions, workers: Workers) -> Outcome:
    inner = np.flatnonzero(near.is_complete).astype(np.int32)
    seed, theta = int(np.searchsorted(inner, near.centre)), options.density
    grown = call(workers, growth.grow_from, induced(near.graph, inner), seed, theta, workers.stop)
    sets = Sets(grown.starts, inner[grown.members])
    # A set is known to be maximal only once all its members' interactions are here.
    while True:
        sets = mds.extended(near.graph, sets, theta, workers)
        missing = np.unique(sets.members[~near.is_complete[sets.members]])
        if not len(missing):
            break
        sets = Sets(sets.starts, near.complete(missing)[sets.members])
    found = mds.merge_and_diversify(near.graph, sets, options, workers)
    if len(missing := _missing(near, found.sets)):
        found = found._replace(sets=Sets(found.sets.starts, near.complete(missing)[found.sets.members]))
    return outcomes.rated(found, near.graph, workers, near.is_complete)


def _missing(near: Surroundings, sets: Sets) -> Ints:
    """Confidence rests on the support of the members' interactions, and that on the interactions of their partners."""
    return np.flatnonzero(with_partners(near.graph, sets.members) & ~near.is_complete).astype(np.int32)


def with_partners(graph: Graph, proteins: Ints | list[int]) -> Flags:
    marked = np.zeros(graph.order, np.bool_)
    marked[proteins] = True
    marked[graph.neighbours[np.repeat(marked, np.diff(graph.starts))]] = True
    return marked
