"""The tables on what the evidence adds: each network mined with `--no-evidence`, and without that flag."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import mdsmine
from benchmarks import fit, trust
from benchmarks.common import DATA, mine, table
from benchmarks.scoring import STRING_DETAILED, WITH_EVIDENCE, Group, known_in, network, references_of
from mdsmine.analysis import scores
from mdsmine.model.tiers import tier_of


class Figures(NamedTuple):
    exact: int
    composite: float
    one_to_one_f: float
    high: int
    precision: float
    fusions: int


_HEADER = ["found exactly", "composite", "one-to-one F", "high tier", "its precision", "fusions"]
_STYLES = ("d", ".2f", ".2f", "d", ".2f", "d")


def figures(known: Sequence[Group], found: trust.Rated, length: int) -> Figures:
    """The composite score is that of the best `length` complexes."""
    groups = [each for each, _ in found]
    return Figures(
        exact=len(set(known).intersection(groups)),
        composite=scores.evaluate(known, groups[:length])["composite"],
        one_to_one_f=scores.evaluate(known, groups)["one_to_one_f"],
        high=sum(tier_of(confidence) == "high" for _, confidence in found),
        precision=trust.precisions(known, found)[0],
        fusions=sum(_is_fusion(each, known) for each in groups),
    )


def _is_fusion(found: Group, known: Sequence[Group]) -> bool:
    """Whether it holds 70% of each of two known complexes that share less than half of the smaller."""
    inside = [each for each in known if len(each & found) >= 0.7 * len(each)]
    return any(2 * len(one & other) < min(len(one), len(other)) for one, other in combinations(inside, 2))


def _row(name: str, graph: mdsmine.Network, known: Sequence[Group]) -> list[object]:
    alone, attested = mine(graph, evidence=False), mine(graph)
    before, after = (figures(known, trust.rated(each), len(alone)) for each in (alone, attested))
    changes = (f"{a:{style}} → {b:{style}}" for a, b, style in zip(before, after, _STYLES, strict=True))
    return [name, len(known), *changes, (attested.decoys or {})["high"]]


def _fitted() -> Iterator[tuple[str, mdsmine.Network, list[Group]]]:
    for name in WITH_EVIDENCE:
        yield name, network(name), known_in(network(name), references_of(name)[0])


def _others() -> Iterator[tuple[str, mdsmine.Network, list[Group]]]:
    for name, graph in (
        ("STRING yeast, experiments alone", mdsmine.read(STRING_DETAILED, channels=["experimental"])),
        ("STRING yeast, plain links", mdsmine.read(DATA / "formats" / "4932.protein.physical.links.v12.0.txt.gz")),
        ("BioGRID yeast, 2,910 pairs", mdsmine.read(DATA / "formats" / "biogrid.tab")),
    ):
        yield name, graph, known_in(graph, "cyc2008")
    yield "STRING E. coli, plain links", *trust.e_coli()


def gain() -> str:
    rows = [_row(*each) for each in (*_fitted(), *_others())]
    return table(["network", "known complexes", *_HEADER, "high when shuffled"], rows)


def left_out() -> str:
    rows = []
    for name, graph, known in _fitted():
        found = figures(known, fit.left_out(name), len(mine(graph, evidence=False)))
        rows.append([name, *map(format, found, _STYLES)])
    return table(["left out", *_HEADER], rows)
