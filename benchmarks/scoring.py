"""Score complexes against the benchmark's references, as `mdsmine-db evaluate` does."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple, cast

import mdsmine
from benchmarks.common import DATA, mine, network_file
from mdsmine.analysis import evaluation
from mdsmine_loaders.references.reading import read_reference

Scores = dict[str, float]
Group = frozenset[str]
YEAST = ["collins", "gavin", "krogan_core", "krogan_extended", "biogrid"]
REFERENCES = {name: ["mips", "sgd"] for name in YEAST} | {
    "string_yeast700": ["cyc2008"],
    "human_biogrid": ["corum_uniprot"],
}

STRING_DETAILED = DATA / "formats" / "4932.protein.physical.links.detailed.v12.0.txt.gz"
# The networks that say how well each pair is attested: the file, how to read it, and the reference.
WITH_EVIDENCE: dict[str, tuple[Path, dict[str, Any], str]] = {
    "yeast_literature": (DATA / "evidence" / "yeast_literature.tsv.gz", {"evidence": "count"}, "cyc2008"),
    "human_biogrid with counts": (
        DATA / "evidence" / "human_biogrid.tsv.gz",
        {"evidence": "count", "columns": ["SymbolA", "SymbolB"]},
        "corum_symbol",
    ),
    "yeast_intact_2006": (DATA / "evidence" / "yeast_intact_2006.tsv.gz", {}, "cyc2008"),
    "STRING yeast, detailed": (STRING_DETAILED, {}, "cyc2008"),
}


class Share(NamedTuple):
    """It is always written with its denominator."""

    part: int
    of: int

    @property
    def value(self) -> float:
        return self.part / self.of

    def __str__(self) -> str:
        return f"{self.value:.0%} of {self.of:,}" if self.of else "none judged"


def together(shares: Iterable[Share]) -> Share:
    return Share(*map(sum, zip(*shares, strict=True)))


@cache
def network(name: str, *, unweighted: bool = False) -> mdsmine.Network:
    if name in WITH_EVIDENCE:
        path, options, _ = WITH_EVIDENCE[name]
        return mdsmine.read(path, **options)
    return mdsmine.read(network_file(name), unweighted=unweighted)


def is_human(name: str) -> bool:
    """All other networks of the fit are yeast's."""
    return name.startswith("human")


def references_of(name: str) -> list[str]:
    return [WITH_EVIDENCE[name][2]] if name in WITH_EVIDENCE else REFERENCES[name]


def pair_reference(name: str) -> str:
    """MIPS and SGD list no complexes of two."""
    return "cyc2008" if name in YEAST else references_of(name)[0]


@cache
def reference_lines(reference: str) -> frozenset[Group]:
    """All its complexes, those of two included."""
    text = (DATA / "benchmark" / "references" / f"{reference}.txt").read_text()
    return frozenset(frozenset(line.upper().split()) for line in text.splitlines())


def plain(protein: object) -> str:
    """As the references write it: in capitals, and without STRING's taxon."""
    return re.sub(r"^\d+\.", "", str(protein).upper())


@cache
def sets_in(path: Path) -> list[frozenset[str]]:
    return upper(known.members["member"] for known in read_reference(path).sets)


def upper(groups: Iterable[Iterable[object]]) -> list[frozenset[str]]:
    return evaluation.distinct(frozenset(map(plain, group)) for group in groups)


def mined(graph: mdsmine.Network, **options: object) -> list[frozenset[str]]:
    return upper(each.members for each in mine(graph, **options))


def clusterone(name: str) -> list[frozenset[str]]:
    return sets_in(DATA / "benchmark" / "clusterone" / f"{name}.txt")


def known_in(graph: mdsmine.Network, reference: str) -> list[Group]:
    """The reference's complexes, cut to the proteins of `graph`."""
    known = sets_in(DATA / "benchmark" / "references" / f"{reference}.txt")
    return evaluation.restrict(known, set(map(plain, graph.proteins)))


def pooled(name: str) -> list[Group]:
    """The complexes of all a network's references."""
    return upper(each for reference in references_of(name) for each in known_in(network(name), reference))


def score(graph: mdsmine.Network, references: Sequence[str], found: Sequence[frozenset[str]]) -> Scores:
    """The mean over `references`."""
    return average([cast(Scores, evaluation.scores_of(known_in(graph, name), found)) for name in references])


def average(results: Sequence[Scores]) -> Scores:
    return {key: mean(result[key] for result in results) for key in results[0]}


def cell(result: Scores | None) -> str:
    return "" if result is None else f"{result['composite']:.2f} / {result['f']:.2f}"


def counted(result: Scores | None) -> str:
    return "" if result is None else f"{cell(result)} ({result['complexes']:.0f})"
