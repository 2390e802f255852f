"""Score complexes against the benchmark's references, as `mdsmine-db evaluate` does."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from statistics import mean
from typing import cast

import mdsmine
from benchmarks.common import DATA, network_file
from mdsmine.analysis import scores
from mdsmine_loaders.references.reading import read_reference

Scores = dict[str, float]


@cache
def network(name: str, *, unweighted: bool = False) -> mdsmine.Network:
    return mdsmine.read(network_file(name), unweighted=unweighted)


@cache
def sets_in(path: Path) -> list[frozenset[str]]:
    return upper(known.members["member"] for known in read_reference(path).sets)


def upper(groups: Iterable[Iterable[object]]) -> list[frozenset[str]]:
    return scores.distinct(frozenset(str(member).upper() for member in group) for group in groups)


def mined(graph: mdsmine.Network, **options: object) -> list[frozenset[str]]:
    return upper(each.members for each in mdsmine.mine(graph, **options))  # type: ignore[arg-type]


def clusterone(name: str) -> list[frozenset[str]]:
    return sets_in(DATA / "benchmark" / "clusterone" / f"{name}.txt")


def score(graph: mdsmine.Network, references: Sequence[str], found: Sequence[frozenset[str]]) -> Scores:
    """The mean over `references`."""
    proteins = {str(protein).upper() for protein in graph.proteins}
    known = (sets_in(DATA / "benchmark" / "references" / f"{name}.txt") for name in references)
    return average([cast(Scores, scores.evaluate(scores.restrict(each, proteins), found)) for each in known])


def average(results: Sequence[Scores]) -> Scores:
    return {key: mean(result[key] for result in results) for key in results[0]}


def cell(result: Scores | None) -> str:
    return "" if result is None else f"{result['composite']:.2f} / {result['f']:.2f}"


def counted(result: Scores | None) -> str:
    return "" if result is None else f"{cell(result)} ({result['complexes']:.0f})"
