"""The table of methods. Each runs on a network that is in memory, or that arrives from the database part by part."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from mdsmine.errors import UsageError
from mdsmine.mining import around, mds
from mdsmine.mining.adaptive import find_adaptive
from mdsmine.mining.arrays import Graph
from mdsmine.mining.measures import Found
from mdsmine.mining.options import MineOptions
from mdsmine.progress import log
from mdsmine.workers.interface import Workers


class Source(Protocol):
    def parts(self, size: int, workers: Workers) -> Iterator[mds.Part]:
        """The network, in parts of `size` proteins."""

    def whole(self) -> Graph:
        """All of it."""


class Outcome(NamedTuple):
    found: Found
    search: mds.Search | None = None


def _adaptive(source: Source, options: MineOptions, workers: Workers) -> Outcome:
    return Outcome(find_adaptive(source.whole(), options.min_size, workers))


def _partitioned(source: Source, options: MineOptions, workers: Workers) -> Outcome:
    grown = mds.grow_parts(source.parts(options.partition_size, workers), options.density, workers)
    graph = source.whole()
    return Outcome(
        mds.merge_and_diversify(graph, mds.extended(graph, grown, options.density, workers), options, workers)
    )


def _as_published(source: Source, options: MineOptions, workers: Workers) -> Outcome:
    return Outcome(mds.find_published(source.whole(), options.density, options, workers))


def _branching(source: Source, options: MineOptions, workers: Workers) -> Outcome:
    found, search = mds.find_branching(source.whole(), options.density, options, workers)
    if search.budget_reached:
        log.warning("The budget of %s steps ended the search early. --budget raises it.", f"{options.budget:,}")
    return Outcome(found, search)


SearchAround = Callable[[around.Surroundings, MineOptions, Workers], Found]


class _Method(NamedTuple):
    whole: Callable[[Source, MineOptions, Workers], Outcome]
    around: SearchAround | None = None


# By `MineOptions.form`.
_METHODS = {
    "adaptive": _Method(_adaptive, around.adaptive_around),
    "partitioned": _Method(_partitioned, around.mds_around),
    "as published": _Method(_as_published),
    "branching": _Method(_branching),
}


def find(source: Source, options: MineOptions, workers: Workers) -> Outcome:
    return _METHODS[options.form].whole(source, options, workers)


def search_around(options: MineOptions) -> SearchAround:
    """The function that finds the complexes of one protein."""
    if (search := _METHODS[options.form].around) is None:
        raise UsageError("--around goes with neither --as-published nor --branching, which take the whole network.")
    return search
