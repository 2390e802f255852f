"""The density, the p-value and the core of each set."""

import math
from typing import NamedTuple

import numpy as np

from mdsmine.mining.arrays import TOLERANCE, Graph, Sets
from mdsmine.mining.compiling import kernel
from mdsmine.model.arrays import Flags, Floats, Longs
from mdsmine.workers.threads import Workers, batch_size, call

CORE_SHARE = 0.7


class Found(NamedTuple):
    """Complexes, best first."""

    sets: Sets
    scores: Floats
    inner: Floats  # for each entry of `sets.members`, its weight to the rest of its set
    densities: Floats
    p_values: Floats

    def take(self, chosen: Longs) -> "Found":
        return Found(
            self.sets.take(chosen),
            self.scores[chosen],
            self.inner[self.sets.entries(chosen)],
            self.densities[chosen],
            self.p_values[chosen],
        )


def measure(graph: Graph, sets: Sets, scores: Floats | None, workers: Workers) -> Found:
    """Rank `sets` by `scores`, or else by their inner weight for each member, and measure them."""
    shared = workers.share(graph)
    batches = workers.map(_measure, ((shared, batch, workers.stop) for batch in sets.split(batch_size(sets.total))))
    inner, p_values = (np.concatenate([np.zeros(0), *(batch[i] for batch in batches)]) for i in (0, 1))
    twice, sizes = sums(sets, inner), sets.sizes
    if scores is None:
        scores = (twice / (2 * sizes)).round(12)
    found = Found(sets, scores, inner, (twice / (sizes * (sizes - 1))).round(12), p_values)
    return found.take(np.argsort(-scores, kind="stable"))


def _measure(graph: Graph, sets: Sets, stop: Flags) -> tuple[Floats, Floats]:
    inner, outer = member_weights(graph, sets, stop)
    # Rounded, so that equal sums tie whatever order they were added in.
    return inner, _mann_whitney(sets, inner.round(9), outer.round(9))


@kernel
def member_weights(graph: Graph, sets: Sets, stop: Flags) -> tuple[Floats, Floats]:
    """For each entry of `sets.members`, that protein's weight to the rest of its set, and to all others."""
    inside = np.zeros(len(graph.starts) - 1, np.bool_)
    inner, outer = np.zeros(len(sets.members)), np.zeros(len(sets.members))
    for index in range(len(sets.starts) - 1):
        if stop[0]:
            break
        start, end = sets.starts[index], sets.starts[index + 1]
        for i in range(start, end):
            inside[sets.members[i]] = True
        for i in range(start, end):
            protein, within, beyond = sets.members[i], 0.0, 0.0
            for edge in range(graph.starts[protein], graph.starts[protein + 1]):
                weight = graph.weights[edge] * inside[graph.neighbours[edge]]
                within += weight
                beyond += graph.weights[edge] - weight
            inner[i], outer[i] = within, beyond
        for i in range(start, end):
            inside[sets.members[i]] = False
    return inner, outer


def sums(sets: Sets, values: Floats) -> Floats:
    """Add up `values`, one for each entry of `sets.members`, within each set."""
    return np.add.reduceat(values, sets.starts[:-1]) if sets.total else np.zeros(0)


@kernel
def _mann_whitney(sets: Sets, inner: Floats, outer: Floats) -> Floats:
    """One-sided U test that inner weights exceed outer ones: normal, corrected for ties and continuity."""
    values = np.ones(len(sets.starts) - 1, np.float64)
    for index in range(len(values)):
        start, end = sets.starts[index], sets.starts[index + 1]
        wins = ties = 0.0
        for i in range(start, end):
            like_inner = like_outer = 0
            for j in range(start, end):
                wins += (inner[i] > outer[j]) + 0.5 * (inner[i] == outer[j])
                like_inner += (inner[i] == inner[j]) + (inner[i] == outer[j])
                like_outer += (outer[i] == inner[j]) + (outer[i] == outer[j])
            ties += like_inner * like_inner + like_outer * like_outer - 2  # t^3 - t over a tie's t values
        n = float(end - start)
        variance = n * n / 12 * (2 * n + 1 - ties / (2 * n * (2 * n - 1)))
        if variance > 0:
            values[index] = 0.5 * math.erfc((wins - n * n / 2 - 0.5) / math.sqrt(2 * variance))
    return values


def core_of(support: Graph, sets: Sets, workers: Workers) -> Flags:
    """For each entry of `sets.members`, whether that protein is in its set's core. See docs/reference/confidence.md.

    The centre is the members that have CORE_SHARE of the support of the best one. In a pull-down these are the baits,
    since two preys are never tested against each other. So the others are judged by their support to the centre alone.
    """
    if not sets.total:
        return np.zeros(0, np.bool_)
    return call(workers, _core_of, workers.share(support), sets, workers.stop)


def _core_of(support: Graph, sets: Sets, stop: Flags) -> Flags:
    inner, _ = member_weights(support, sets, stop)
    best = np.repeat(np.maximum.reduceat(inner, sets.starts[:-1]), sets.sizes)
    is_central = inner >= (CORE_SHARE - TOLERANCE) * best
    central = np.repeat(sums(sets, is_central.astype(np.float64)), sets.sizes)
    ties = _support_to(support, sets, is_central) / np.maximum(central - is_central, 1)
    usual = np.repeat(sums(sets, ties * is_central), sets.sizes) / central
    is_core: Flags = is_central | ((usual > 0) & (ties >= (CORE_SHARE - TOLERANCE) * usual))
    return is_core


@kernel
def _support_to(support: Graph, sets: Sets, is_chosen: Flags) -> Floats:
    """For each entry of `sets.members`, its support to the chosen members of its set."""
    holder, totals = np.full(len(support.starts) - 1, -1, np.int64), np.zeros(len(sets.members))
    for index in range(len(sets.starts) - 1):
        for i in range(sets.starts[index], sets.starts[index + 1]):
            if is_chosen[i]:
                holder[sets.members[i]] = index
        for i in range(sets.starts[index], sets.starts[index + 1]):
            for edge in range(support.starts[sets.members[i]], support.starts[sets.members[i] + 1]):
                totals[i] += support.weights[edge] * (holder[support.neighbours[edge]] == index)
    return totals
