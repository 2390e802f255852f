"""Fit the weights of the confidence to the benchmark's networks, and mine each with weights from another species.

python -m benchmarks.fit
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, cast

import numpy as np

from benchmarks.scoring import (
    REFERENCES,
    WITH_EVIDENCE,
    Group,
    is_human,
    known_in,
    network,
    pair_reference,
    plain,
    reference_lines,
    references_of,
)
from mdsmine.analysis.evaluation import shared_members
from mdsmine.inputs.networks import MemoryNetwork
from mdsmine.mining import adaptive, confidence, dimers
from mdsmine.mining.support import supported
from mdsmine.model.arrays import Floats
from mdsmine.model.network import contents_of
from mdsmine.workers.threads import threads

# An overlap score of this or less is no match, and counts as 0.
_NO_MATCH = 0.2
# An outline that the catalogue knows too little of may be a real complex, so its miss counts for less.
_UNJUDGED, _UNJUDGED_PAIR = 0.35, 0.15
# Without evidence, only this many of the measures are used. The others did not raise the scores there.
_MEASURES_WITHOUT_EVIDENCE = 4


class Examples(NamedTuple):
    outlines: adaptive.Outlines
    groups: list[Group]
    overlaps: Floats  # each outline's best overlap score with a known complex
    importance: Floats  # adds up to 1


@cache
def examples(name: str) -> Examples:
    held = cast(MemoryNetwork, contents_of(network(name)))
    with threads(None) as workers:
        support = supported(held.whole(), workers, evidence=held.attested())
        outlines = adaptive.outlines_of(held.whole(), support, workers)
    groups = [frozenset(plain(held.nodes()[member]) for member in each) for each in outlines.sets.lists()]
    known = [each for reference in references_of(name) for each in known_in(network(name), reference)]
    return examples_of(outlines, groups, known)


def examples_of(outlines: adaptive.Outlines, groups: list[Group], known: Sequence[Group]) -> Examples:
    listed, overlaps = frozenset[str]().union(*known), np.zeros(len(groups))
    matches = shared_members(groups, known)
    np.maximum.at(overlaps, matches.rows, matches.overlap * (matches.overlap > _NO_MATCH))
    # A large complex has hundreds of outlines. Together they count as one.
    among = shared_members(groups, groups)
    crowd = np.bincount(among.rows, among.overlap)
    importance = np.array([1 if 2 * len(each & listed) >= len(each) else _UNJUDGED for each in groups]) / crowd
    return Examples(outlines, groups, overlaps, importance / importance.sum())


def fitted(names: Sequence[str]) -> tuple[float, ...]:
    """The weights for networks with evidence if one of these has any, and else those for networks without."""
    each = list(map(examples, names))
    values = np.concatenate([one.outlines.measures.values for one in each])
    overlaps = np.concatenate([one.overlaps for one in each])
    importance = np.concatenate([one.importance for one in each])
    if not WITH_EVIDENCE.keys().isdisjoint(names):
        return sharply_fitted(values, overlaps, importance)
    *weights, constant = regression(values[:, :_MEASURES_WITHOUT_EVIDENCE], overlaps, importance)
    weights += [0.0] * (len(confidence.MEASURES) - len(weights))
    return tuple(round(float(value), 2) for value in (*weights, constant))


def sharply_fitted(values: Floats, overlaps: Floats, importance: Floats) -> tuple[float, ...]:
    """A first fit to the square of the overlap favours the outline that is right member for member.

    The second keeps that order, and brings the confidence back to the scale of the overlap, so that a tier means the
    same everywhere.
    """
    sharp = regression(values, overlaps**2, importance)[:-1]
    scale, constant = regression((values @ sharp)[:, None], overlaps, importance)
    return tuple(round(float(value), 2) for value in (*scale * sharp, constant))


def fitted_for_pairs() -> tuple[float, ...]:
    """To whether a pair is a curated complex of two, over all pairs of best partners in all networks."""
    columns = []
    for name in (*REFERENCES, *WITH_EVIDENCE):
        held = cast(MemoryNetwork, contents_of(network(name)))
        with threads(None) as workers:
            support = supported(held.whole(), workers, evidence=held.attested())
            sets, values = dimers.candidates(support, workers, runner_up=1)
        known = reference_lines(pair_reference(name))
        listed = frozenset[str]().union(*known)
        pairs = [frozenset(plain(held.nodes()[member]) for member in each) for each in sets.lists()]
        importance = np.array([1 if each <= listed else _UNJUDGED_PAIR for each in pairs])
        columns.append((values, np.array([float(each in known) for each in pairs]), importance / importance.sum()))
    return tuple(round(float(value), 2) for value in regression(*map(np.concatenate, zip(*columns, strict=True))))


def regression(values: Floats, targets: Floats, importance: Floats) -> Floats:
    """Logistic regression by Newton's method: a weight for each column, and then a constant."""
    values = np.c_[values, np.ones(len(values))]
    weights = np.zeros(values.shape[1])
    for _ in range(20):
        expected = 1 / (1 + np.exp(-values @ weights))
        curvature = (values.T * (importance * expected * (1 - expected))) @ values
        weights += np.linalg.solve(curvature, values.T @ (importance * (targets - expected)))
    return weights


def left_out(name: str) -> list[tuple[Group, float]]:
    """The complexes of a network and their confidences, by weights that were fitted to the other species alone.

    Networks of one species share most of their pairs and their catalogue, so leaving out just one would prove little.
    """
    fitted_on = REFERENCES if name in REFERENCES else [*REFERENCES, *WITH_EVIDENCE]
    others = [each for each in fitted_on if is_human(each) != is_human(name)]
    own = examples(name)
    return complexes_among(own, confidence.confidences_of(own.outlines.measures.values, fitted(others)))


def complexes_among(
    own: Examples, confidences: Floats, least: float = adaptive.LEAST_CONFIDENCE
) -> list[tuple[Group, float]]:
    outlines, groups = own.outlines, own.groups
    with threads(None) as workers:
        families = adaptive.families_of(outlines, confidences, np.ones(len(groups), np.bool_), workers, least)
    group_of, members = dict(zip(map(tuple, outlines.sets.lists()), groups, strict=True)), families.sets.lists()
    return [(group_of[tuple(members[at])], families.confidences[at]) for at in np.unique(families.heads)]


if __name__ == "__main__":
    print(f"For {', '.join(confidence.MEASURES)} and the constant:")
    print(f"without evidence, fitted now: {fitted(list(REFERENCES))}")
    print(f"            in confidence.py: {confidence.WEIGHTS}")
    print(f"   with evidence, fitted now: {fitted([*REFERENCES, *WITH_EVIDENCE])}")
    print(f"            in confidence.py: {confidence.WEIGHTS_WITH_EVIDENCE}")
    print(f"For pairs, by {', '.join(dimers.MEASURES)} and the constant: {fitted_for_pairs()}")
    print(f"                in dimers.py: {dimers.WEIGHTS}")
