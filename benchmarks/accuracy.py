"""Accuracy on real networks, beside other tools, and the paper's comparison redone.

python -m benchmarks.accuracy [--write] [PART ...]
"""

import csv
from collections import defaultdict
from functools import cache

from benchmarks import combining, evidence, experiments, pairs, paper, purifications, trust
from benchmarks.common import DATA, Results, run_parts, table
from benchmarks.scoring import REFERENCES, YEAST, Scores, average, cell, clusterone, counted, mined, network, score

PEERS = ("ClusterONE", "MCL", "EWCA", "GANE")
_METHODS = ("mdsmine", "`--keep-all`", *PEERS)


@cache
def peer_scores(reference: str | None = None) -> dict[tuple[str, str], Scores]:
    """By network and method: against one reference, or the mean over those listed."""
    rows = defaultdict(list)
    with (DATA / "benchmark" / "peers.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if reference in (None, row.pop("reference")):
                key = row.pop("network"), row.pop("method")
                rows[key].append({name: float(value) for name, value in row.items()})
    return {key: average(results) for key, results in rows.items()}


def _means(results: dict[tuple[str, str], Scores]) -> str:
    columns = {"composite": ".2f", "f": ".2f", "frac": ".2f", "acc": ".2f", "mmr": ".2f"}
    columns |= {"complexes": ".0f", "near_copies": ".0f"}
    means = {method: average([results[name, method] for name in YEAST]) for method in _METHODS}
    rows = ([method, *(format(each[key], form) for key, form in columns.items())] for method, each in means.items())
    return table(["", "composite", "F", "frac", "acc", "mmr", "complexes", "near copies"], rows)


def _by_network(results: dict[tuple[str, str], Scores]) -> str:
    rows = ([name, *(counted(results.get((name, method))) for method in _METHODS)] for name in REFERENCES)
    return table(["composite / F (complexes)", *_METHODS], rows)


def _other_references() -> str:
    rows = []
    for name in [*YEAST, "string_yeast700"]:
        both = mined(network(name))[: len(clusterone(name))], clusterone(name)
        others = ["compleat", "mips" if name == "string_yeast700" else "cyc2008"]
        rows += [[name, other, *(cell(score(network(name), [other], found)) for found in both)] for other in others]
    return table(["network", "reference", "mdsmine", "ClusterONE"], rows)


def _whole_lists() -> Results:
    ours = {
        (name, method): score(network(name), known, mined(network(name), keep_all=method != "mdsmine"))
        for name, known in REFERENCES.items()
        for method in ("mdsmine", "`--keep-all`")
    }
    yield "whole-lists", _means(peer_scores() | ours)
    yield "by-network", _by_network(peer_scores() | ours)
    yield "other-references", _other_references()


def _paper() -> Results:
    yield "paper-counts", paper.counts()
    yield "branching", paper.branching()
    yield "paper-scores", paper.at_their_best()
    for reference in paper.REFERENCES:
        yield reference, paper.comparison(reference, PEERS, peer_scores(reference))


if __name__ == "__main__":
    parts = {
        "readme": trust.beside_peers,
        "headline": trust.headline,
        "evidence": evidence.gain,
        "combining": combining.gain,
    }
    parts |= {"equal-length": trust.equal_length, "tiers": trust.tiers, "pairs": pairs.of_networks}
    parts |= {"peers": _whole_lists, "paper": _paper, "purifications": purifications.gain}
    parts |= {"profiles": experiments.of_profiles}
    run_parts(
        __doc__, parts, details={"by-network", "other-references", "branching", "paper-scores", *paper.REFERENCES}
    )
