"""The tables on what the evidence adds: each network mined with `--no-evidence`, and without that flag."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import mdsmine
from benchmarks import trust
from benchmarks.common import DATA, Results, mine, table
from benchmarks.scoring import STRING_DETAILED, WITH_EVIDENCE, Group, Share, known_in, network, references_of
from mdsmine.analysis import evaluation
from mdsmine.model.tiers import tier_of


class Figures(NamedTuple):
    exact: int
    composite: float
    one_to_one_f: float
    high: int
    precision: Share
    fusions: int


def figures(known: Sequence[Group], found: trust.Rated, length: int) -> Figures:
    """The composite score is that of the best `length` complexes."""
    groups = [each for each, _ in found]
    return Figures(
        exact=len(set(known).intersection(groups)),
        composite=evaluation.scores_of(known, groups[:length])["composite"],
        one_to_one_f=evaluation.scores_of(known, groups)["one_to_one_f"],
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
    a, b = (figures(known, trust.rated(each), len(alone)) for each in (alone, attested))
    gains = f"{a.exact}→{b.exact}", f"{a.composite:.2f}→{b.composite:.2f}", f"{a.fusions}→{b.fusions}"
    return [name, *gains, f"{a.high}→{b.high}", f"{a.precision}→{b.precision}", (attested.decoys or {})["high"]]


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


def gain() -> Results:
    header = ["network", "found exactly", "composite", "fusions", "high tier", "its precision", "shuffled"]
    yield "evidence", table(header, (_row(*each) for each in (*_fitted(), *_others())))
