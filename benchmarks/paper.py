"""The experiments of Ma et al. (RECOMB 2016), redone."""

import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from benchmarks.common import table
from benchmarks.scoring import YEAST, Scores, cell, clusterone, mined, network, score

REFERENCES = ("mips", "sgd", "compleat")
THETAS = (0.9, 0.8, 0.7, 0.6, 0.5)
# Complexes and proteins covered at each theta, from the paper's Supplementary Tables I and II.
PUBLISHED = {
    ("collins", "MDS"): [(189, 750), (225, 901), (235, 1005), (240, 1086), (300, 1210)],
    ("collins", "Diverse"): [(141, 702), (170, 846), (193, 963), (212, 1058), (228, 1138)],
    ("gavin", "MDS"): [(2, 6), (20, 60), (50, 169), (105, 384), (178, 644)],
    ("gavin", "Diverse"): [(1, 3), (5, 19), (28, 111), (94, 373), (156, 622)],
    ("krogan_core", "MDS"): [(211, 573), (232, 701), (260, 814), (382, 1070), (648, 1443)],
    ("krogan_core", "Diverse"): [(121, 483), (157, 626), (185, 739), (230, 918), (266, 1061)],
    ("krogan_extended", "MDS"): [(204, 572), (222, 691), (272, 837), (397, 1097), (679, 1487)],
    ("krogan_extended", "Diverse"): [(123, 491), (157, 626), (189, 754), (234, 934), (270, 1078)],
    ("biogrid", "MDS"): [(897, 2689), (984, 2951), (1061, 3181), (1198, 3593), (1263, 3788)],
    ("biogrid", "Diverse"): [(584, 2335), (656, 2623), (707, 2827), (799, 3194), (842, 3367)],
}


@cache
def _found(name: str, form: str, theta: float, *, unweighted: bool) -> list[frozenset[str]]:
    gamma = None if form == "MDS" else 5 if name == "collins" else 4
    return mined(network(name, unweighted=unweighted), theta=theta, as_published=True, gamma=gamma)


def _covered(found: Sequence[frozenset[str]]) -> int:
    return len(frozenset().union(*found))


def counts() -> str:
    rows = []
    for (name, form), published in PUBLISHED.items():
        cells = []
        for theta, theirs in zip(THETAS, published, strict=True):
            found = _found(name, form, theta, unweighted=False)
            ours = len(found), _covered(found)
            mark = "" if all(abs(a - b) <= 0.04 * b for a, b in zip(ours, theirs, strict=True)) else "**"
            cells.append(f"{mark}{ours[0]}/{ours[1]}{mark} ({theirs[0]}/{theirs[1]})")
        rows.append([name, form, *cells])
    return table(["network", "form", *map(str, THETAS)], rows)


def comparison(reference: str, peers: Sequence[str], known: Mapping[tuple[str, str], Scores]) -> str:
    rows = []
    for unweighted in (False, True):
        for form in ("MDS", "Diverse"):
            for theta in THETAS:
                found = (_found(name, form, theta, unweighted=unweighted) for name in YEAST)
                cells = [cell(score(network(name), [reference], each)) for name, each in zip(YEAST, found, strict=True)]
                rows.append([f"{form} {theta}{', unweighted' * unweighted}", *cells])
    for unweighted in (False, True):
        graphs = (network(name, unweighted=unweighted) for name in YEAST)
        rows.append(
            [f"adaptive{', unweighted' * unweighted}", *(cell(score(g, [reference], mined(g))) for g in graphs)]
        )
    rows.append(["ClusterONE", *(cell(score(network(name), [reference], clusterone(name))) for name in YEAST)])
    for peer in peers[1:] if known else ():
        rows.append([peer, *(cell(known[name, peer]) for name in YEAST)])
    return table(["composite / F", *YEAST], rows)


def at_their_best() -> str:
    """For each network and reference, the paper's method at the theta that gives it the highest composite score."""
    rows = []
    for reference in REFERENCES:
        cells: dict[str, list[str]] = defaultdict(list)
        for name in YEAST:
            lists = {
                form: [_found(name, form, theta, unweighted=False) for theta in THETAS] for form in ("MDS", "Diverse")
            }
            lists |= {"adaptive": [mined(network(name))], "ClusterONE": [clusterone(name)]}
            for method, tried in lists.items():
                best = max(score(network(name), [reference], found)["composite"] for found in tried)
                cells[method].append(f"{best:.2f}")
        rows += [[f"{reference.upper()}, {method}", *each] for method, each in cells.items()]
    return table(["composite", *YEAST], rows)


def branching() -> str:
    settings: dict[str, dict[str, Any]] = {
        "greedy top-k, no branching": {"partition_size": 10**6},
        "leftmost + SIEVE": {"branching": 1},
        "branching 0.3 + SIEVE": {"branching": 0.3},
        "branching 0.1 + SIEVE": {"branching": 0.1},
        "leftmost, all sets": {"branching": 1, "keep_all": True},
        "branching 0.1, all sets": {"branching": 0.1, "keep_all": True},
    }
    rows = []
    for title, options in settings.items():
        mined(network("gavin"), theta=0.7, k=200, **options)
        cells = []
        for name in YEAST:
            began = time.perf_counter()
            found = mined(network(name), theta=0.7, k=200, **options)
            cells.append(f"{_covered(found)} ({time.perf_counter() - began:.2f} s)")
        rows.append([title, *cells])
    return table(["proteins covered (time)", *YEAST], rows)
