"""The method that needs no theta: support, peaks, rank, cut, diversify. See docs/methods.md."""

import numpy as np

from mdsmine.mining.arrays import Flags, Floats, Graph, Sets
from mdsmine.mining.cliques import secluded_cliques
from mdsmine.mining.graphs import strongest_weights
from mdsmine.mining.measures import Found, measure, member_weights, sums
from mdsmine.mining.overlap import drop_similar, first_appearances
from mdsmine.mining.peaks import LEVELS, Peaks, climb
from mdsmine.mining.support import supported
from mdsmine.workers.interface import Workers, batch_size, call

OVERLAP_LIMIT = 0.8
# Both are shares of the typical support: the median over proteins of their strongest.
LEAST_SCALE = 0.4
CUT = 0.9


def find_adaptive(graph: Graph, min_size: int, workers: Workers, *, around: int | None = None) -> Found:
    """The complexes of `graph`.

    With `around`, only those that hold that protein and otherwise only its partners. Then
    `graph` need hold no more than the interactions of these proteins.
    """
    support = supported(graph, workers)
    cliques, secluded = secluded_cliques(graph)
    allowed = np.ones(graph.order, np.bool_)
    if around is not None:
        allowed = _closed_neighbourhood(graph, around)
        support.weights[~(np.repeat(allowed, np.diff(graph.starts)) & allowed[graph.neighbours])] = 0
        cliques = cliques.take(cliques.holding(around))
        secluded &= np.isin(np.arange(graph.order), cliques.members)

    strongest = strongest_weights(support)
    typical = float(np.median(strongest[strongest > 0])) if strongest.any() else 0.0
    # A seed with next to no support would set t so low that half the network became one peak.
    scales = np.maximum(strongest, LEAST_SCALE * typical)
    peaks = [
        _as_peaks(support, cliques, workers),
        *_from_seeds(support, scales, allowed & ~secluded, workers),
    ]
    sets, scores = _scored(peaks)

    wanted = (scores >= CUT * typical) & (scores > 0) & (sums(sets, secluded[sets.members].astype(np.float64)) == 0)
    wanted[: cliques.total] = True
    chosen = np.flatnonzero(wanted & (sets.sizes >= min_size))
    if around is not None:
        chosen = np.intersect1d(chosen, sets.holding(around))
    ranking = chosen[np.argsort(-scores[chosen], kind="stable")]
    ranking = call(workers, drop_similar, sets, ranking, graph.order, OVERLAP_LIMIT, workers.stop)
    return measure(graph, sets.take(ranking), scores[ranking], workers)


def _closed_neighbourhood(graph: Graph, protein: int) -> Flags:
    near = np.zeros(graph.order, np.bool_)
    near[graph.neighbours[graph.starts[protein] : graph.starts[protein + 1]]] = near[protein] = True
    return near


def _from_seeds(support: Graph, scales: Floats, is_seed: Flags, workers: Workers) -> list[Peaks]:
    seeds = np.flatnonzero(is_seed).astype(np.int32)
    shared, step = (workers.share(support), workers.share(scales)), batch_size(len(seeds))
    return workers.map(climb, ((*shared, seeds[at : at + step], workers.stop) for at in range(0, len(seeds), step)))


def _as_peaks(support: Graph, cliques: Sets, workers: Workers) -> Peaks:
    """A secluded clique counts as if each member had reached it at every level."""
    inner = sums(cliques, member_weights(support, cliques, workers.stop)[0]) / 2
    return Peaks(cliques, inner, (cliques.sizes * len(LEVELS)).astype(np.int32))


def _scored(peaks: list[Peaks]) -> tuple[Sets, Floats]:
    """Mean support over a set's pairs x (size x seeds that reached it)^(1/4). A repeat scores 0."""
    sets = Sets.join([each.sets for each in peaks])
    inner, votes = (
        np.concatenate([each.inner for each in peaks]),
        np.concatenate([each.votes for each in peaks]),
    )
    seeds = np.bincount(first_appearances(sets), votes, sets.total) / len(LEVELS)
    sizes = sets.sizes
    return sets, (2 * inner / (sizes * (sizes - 1)) * np.sqrt(np.sqrt(sizes * seeds))).round(12)
