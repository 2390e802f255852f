"""Accuracy on real networks, beside other tools, and the paper's comparison redone.

python -m benchmarks.accuracy [--write]
"""

import argparse
import csv
import logging
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from matplotlib.figure import Figure

import mdsmine
from benchmarks import combining, evidence, pairs, paper, trust
from benchmarks.common import DATA, DOCS, publish, table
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


def _chart() -> Figure:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    lists = {"mdsmine": lambda name: mined(network(name)), "ClusterONE": clusterone}
    panels = figure.subplots(2, sharex=True)
    for at, (method, colour) in enumerate(zip(lists, ("#0072B2", "#E69F00"), strict=True)):
        figures = zip(*(trust.at_equal_length(name, lists[method](name)) for name in REFERENCES), strict=True)
        for axes, heights in zip(panels, figures, strict=True):
            axes.bar([x + (at - 0.5) * 0.36 for x in range(len(heights))], heights, 0.34, color=colour, label=method)
    for axes, title in zip(panels, ("composite at\nequal length", "one-to-one F"), strict=True):
        axes.set_ylabel(title)
        axes.set_xticks(range(len(REFERENCES)), REFERENCES)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2, frameon=False)
    return figure


def _tables() -> Iterator[tuple[str, str]]:
    yield "evidence", evidence.gain()
    yield "combining", combining.gain()
    yield "equal-length", trust.equal_length()
    yield "tiers", trust.tiers()
    yield "pairs", pairs.of_networks()
    yield "other-networks", trust.other_networks()
    ours = {
        (name, method): score(network(name), known, mined(network(name), keep_all=method != "mdsmine"))
        for name, known in REFERENCES.items()
        for method in ("mdsmine", "`--keep-all`")
    }
    yield "whole-lists", _means(peer_scores() | ours)
    yield "whole-lists-by-network", _by_network(peer_scores() | ours)
    yield "paper-counts", paper.counts()
    yield "paper-scores", paper.at_their_best()
    yield "branching", paper.branching()
    yield "evidence-left-out", evidence.left_out()
    yield "left-out", trust.left_out()
    yield "other-references", _other_references()
    for reference in paper.REFERENCES:
        yield f"paper-{reference}", paper.comparison(reference, PEERS, peer_scores(reference))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="put the tables and the chart into docs/")
    write = parser.parse_args().write
    logging.getLogger(mdsmine.__name__).setLevel(logging.ERROR)
    for name, text in _tables():
        publish(name, text, write=write)
    if write:
        _chart().savefig(DOCS / "accuracy.png", dpi=110)


if __name__ == "__main__":
    main()
