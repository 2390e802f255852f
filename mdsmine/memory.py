"""The API without a database: read a file, and mine a network in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mdsmine.arguments import gathered
from mdsmine.complexes import Complex, complexes_of
from mdsmine.errors import UsageError, as_errors
from mdsmine.mining import methods
from mdsmine.mining.arrays import Graph
from mdsmine.mining.mds import Part
from mdsmine.mining.options import PARTITION_SIZE, MineOptions
from mdsmine.mining.workers import Workers, threads
from mdsmine.network import Network, from_networkx, from_tables, graph_of, names_of, parts_of
from mdsmine.progress import silent
from mdsmine_loaders.options import ReadOptions


@as_errors()
def read(
    source: str | Path,
    *,
    min_score: float | None = None,
    min_evidence: int | None = None,
    organism: int | str | None = None,
    rescale: bool = False,
    unweighted: bool = False,
    system: Sequence[str] = (),
    exclude_system: Sequence[str] = (),
    throughput: str | None = None,
    keep_genetic: bool = False,
    keep_rna: bool = False,
    keep_cross_species: bool = False,
    keep_negative: bool = False,
    keep_non_protein: bool = False,
    channels: Sequence[str] = (),
    exclude_channels: Sequence[str] = (),
    columns: Sequence[str] = (),
    header: bool | None = None,
    member: str | None = None,
    info: str | Path | None = None,
    aliases: str | Path | None = None,
    release: str | None = None,
) -> Network:
    """Read a file, "-", or a download such as "string:4932", as `mdsmine-db load` would.

    The options are those of `load`. Warnings go to the logger "mdsmine".
    """
    options = gathered(ReadOptions, locals() | {"weight": "weight"})
    from mdsmine.pipeline.reading import read_source

    return from_tables(read_source(source, options, silent))


@as_errors()
def mine(
    graph: Any,
    *,
    method: str | None = None,
    theta: float | None = None,
    gamma: float | None = None,
    k: int | None = None,
    keep_all: bool = False,
    as_published: bool = False,
    branching: float | None = None,
    epsilon: float | None = None,
    budget: int | None = None,
    min_size: int = 3,
    partition_size: int = PARTITION_SIZE,
    workers: int | None = None,
    unweighted: bool = False,
    rescale: bool = False,
) -> list[Complex]:
    """The complexes of a networkx graph or a `Network`, best first.

    Without `theta` the method is `adaptive`. With it, these are the diversified maximal dense
    subgraphs of Ma et al. (RECOMB 2016). The options are those of `mdsmine-db mine`;
    `unweighted` and `rescale` are those of `load`, for a networkx graph's `weight`.

    >>> import networkx
    >>> [sorted(found.members) for found in mine(networkx.barbell_graph(4, 0))]
    [[0, 1, 2, 3], [4, 5, 6, 7]]
    """
    options = gathered(MineOptions, locals())
    if isinstance(graph, Network) and (unweighted or rescale):
        raise UsageError("For a Network, give unweighted or rescale to mdsmine.read.")
    network = graph if isinstance(graph, Network) else from_networkx(graph, unweighted=unweighted, rescale=rescale)
    with threads(options.workers) as pool:
        outcome = methods.find(_InMemory(network, options.partition_size, pool), options, pool)
    return complexes_of(outcome.found, network.proteins, names_of(network))


@dataclass
class _InMemory:
    network: Network
    partition_size: int
    workers: Workers

    def parts(self) -> Iterator[Part]:
        parts = parts_of(self.network, self.partition_size, self.workers)
        return methods.cut_up(self.whole(), parts, self.workers)

    def whole(self) -> Graph:
        return graph_of(self.network)
