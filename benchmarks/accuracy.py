"""Accuracy on real networks, beside other tools, and the paper's comparison redone.

python -m benchmarks.accuracy [--write]
"""

import argparse
import csv
import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from matplotlib.figure import Figure

import mdsmine
from benchmarks import combining, evidence, pairs, paper, trust
from benchmarks.common import DATA, DOCS, publish, table
from benchmarks.scoring import REFERENCES, YEAST, Scores, average, cell, clusterone, counted, mined, network, score

PEERS = ("ClusterONE", "MCL", "EWCA", "GANE")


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


def _headline(results: dict[tuple[str, str], Scores], methods: Sequence[str]) -> str:
    rows = [[name, *(counted(results.get((name, method))) for method in methods)] for name in REFERENCES]
    for title, names in (("**mean of the first five**", YEAST), ("**mean of all seven**", list(REFERENCES))):
        complete = (all((name, method) in results for name in names) for method in methods)
        means = (
            average([results[n, m] for n in names]) if whole else None
            for m, whole in zip(methods, complete, strict=True)
        )
        rows.append([title, *(f"{m['composite']:.3f} / {m['f']:.3f}" if m else "" for m in means)])
    for title, key, how in (
        ("near copies in all", "near_copies", "sum"),
        *((f"{k}, first five", k, "mean") for k in ("frac", "acc", "mmr")),
    ):
        values = [
            [results[name, m][key] for name in (REFERENCES if how == "sum" else YEAST) if (name, m) in results]
            for m in methods
        ]
        rows.append(
            [title, *(f"{sum(each):.0f}" if how == "sum" else f"{sum(each) / len(each):.3f}" for each in values)]
        )
    return table(["composite / F (complexes)", *methods], rows)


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
    yield "evidence-left-out", evidence.left_out()
    yield "combining", combining.gain()
    yield "equal-length", trust.equal_length()
    yield "tiers", trust.tiers()
    yield "pairs", pairs.of_networks()
    yield "left-out", trust.left_out()
    yield "other-networks", trust.other_networks()
    yield "other-references", _other_references()
    ours = {
        (name, method): score(network(name), known, mined(network(name), keep_all=method != "mdsmine"))
        for name, known in REFERENCES.items()
        for method in ("mdsmine", "`--keep-all`")
    }
    yield "whole-lists", _headline(peer_scores() | ours, ("mdsmine", "`--keep-all`", *PEERS))
    yield "paper-counts", paper.counts()
    for reference in ("mips", "sgd", "compleat"):
        yield f"paper-{reference}", paper.comparison(reference, PEERS, peer_scores(reference))
    yield "branching", paper.branching()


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
