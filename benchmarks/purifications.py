"""What co-purification adds and costs, and the fit of its confidence.

python -m benchmarks.purifications prints the fit. `benchmarks.accuracy` and `benchmarks.speed` run the rest.
"""

import sys
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import cast

import numpy as np
import polars as pl

import mdsmine
from benchmarks import fit, simulated, trust
from benchmarks.common import DATA, Results, growth, mine, table
from benchmarks.scoring import WITH_EVIDENCE, Group, network, plain, sets_in
from benchmarks.timing import command, mdsmine_db, peak_allocation, seconds_of
from mdsmine.analysis import evaluation
from mdsmine.inputs.networks import MemoryNetwork
from mdsmine.mining import adaptive, co_purification, confidence
from mdsmine.mining.support import supported
from mdsmine.model.arrays import Floats
from mdsmine.model.network import contents_of
from mdsmine.workers.threads import threads

_LINES = DATA / "two-cell-lines"
FITTED_ON = ("Gavin 2006", "yeast_intact_2006", "BioPlex 293T", "BioPlex HCT116")
# Two screens within yeast_intact_2006, by their PubMed ids.
_SCREENS = {"Gavin 2002": "11805826", "Ho 2002": "11805837"}
_OTHERS = (*_SCREENS, "BioPlex 293T + BioPlex HCT116", "Gavin 2006 + Gavin 2002")


@cache
def with_baits(name: str) -> mdsmine.Network:
    if " + " in name:
        return mdsmine.combine({each: with_baits(each) for each in name.split(" + ")})
    if _is_human(name):
        return mdsmine.read(_LINES / f"{name.split()[1]}.tsv.gz", bait=1, names=_LINES / "entrez_to_symbol.tsv.gz")
    if name in _SCREENS:
        rows = pl.read_csv(WITH_EVIDENCE["yeast_intact_2006"][0], separator="\t", infer_schema=False)
        return mdsmine.read(rows.filter(pubmed=_SCREENS[name]).select("bait", "prey"))
    if name == "Gavin 2006":
        return mdsmine.read(DATA / "experiments" / "purifications" / "gavin2006.tsv.gz")
    return network(name)


def _is_human(name: str) -> bool:
    return name.startswith("BioPlex")


def _held(name: str) -> MemoryNetwork:
    return cast(MemoryNetwork, contents_of(with_baits(name)))


def known_in(name: str) -> list[Group]:
    reference = DATA / "benchmark" / "references" / ("corum_symbol.txt" if _is_human(name) else "cyc2008.txt")
    return evaluation.restrict(sets_in(reference), set(map(plain, _held(name).names)))


@cache
def _examples(name: str) -> tuple[fit.Examples, Floats]:
    """The outlines, and the share of each one's support that is observed."""
    held, purifications = _held(name), _held(name).purified()
    with threads(None) as workers:
        blend = purifications and co_purification.blended(held.whole(), held.attested(), purifications, workers)
        assert blend is not None
        support = supported(blend.graph, workers, evidence=blend.evidence)
        outlines, _ = adaptive.rated_outlines(blend.graph, support, blend.evidence, workers)
        shares = co_purification.observed_shares(blend, support, outlines.sets, workers)
    groups = [frozenset(plain(held.names[member]) for member in each) for each in outlines.sets.lists()]
    return fit.examples_of(outlines, groups, known_in(name)), shares


def fitted(names: Sequence[str] = FITTED_ON) -> tuple[float, ...]:
    columns = (
        (co_purification.measures_of(own.outlines, shares), own.overlaps, own.importance)
        for own, shares in map(_examples, names)
    )
    return fit.sharply_fitted(*map(np.concatenate, zip(*columns, strict=True)))


def _fitted_on_the_other_species(name: str) -> trust.Rated:
    own, shares = _examples(name)
    weights = fitted([each for each in FITTED_ON if _is_human(each) != _is_human(name)])
    confidences = confidence.confidences_of(co_purification.measures_of(own.outlines, shares), weights)
    return fit.complexes_among(own, co_purification.discounted(confidences, shares), co_purification.LEAST_CONFIDENCE)


def figures(known: Sequence[Group], found: trust.Rated) -> list[object]:
    """The known complexes that are found exactly and closely, and the precision of the high tier."""
    shared = evaluation.shared_members(known, [each for each, _ in found])
    exact, close = (len(set(shared.rows[shared.overlap >= least])) for least in (1, 0.5))
    return [exact, close, trust.precisions(known, found)[0]]


def rated(found: mdsmine.Complexes) -> trust.Rated:
    return [(frozenset(map(plain, each.names)), each.confidence or 0) for each in found]


def gain() -> Results:
    rows = []
    for name in (*FITTED_ON, *_OTHERS):
        found = mine(with_baits(name))
        lists = rated(mine(with_baits(name), co_purification=False)), rated(found), _fitted_on_the_other_species(name)
        columns = zip(*(figures(known_in(name), each) for each in lists), strict=True)
        high = sum(each.tier == "high" for each in found), (found.decoys or {})["high"]
        rows.append([name, *("{}→{} ({})".format(*column) for column in columns), *high])
    header = ["network", "found exactly", "found closely", "precision of the high tier", "high tier", "shuffled"]
    yield "purifications", table(header, rows)


def speed(folder: Path) -> Results:
    mdsmine_db("load", _LINES / "293T.tsv.gz", "--bait", 1)
    calls = partial(mdsmine_db, "mine", "--no-co-purification", "--run", "alone"), partial(mdsmine_db, "mine")
    without, whole = seconds_of(*calls, repeats=9)
    screens = [mdsmine.read(simulated.purifications(baits)) for baits in (3000, 30_000)]
    mines = [partial(_mine_afresh, each) for each in screens]
    simulated.deep_purifications(50, 5000).write_csv(deep := folder / "deep.csv")
    program = "import mdsmine, sys; mdsmine.mine(mdsmine.read(sys.argv[1]))"
    largest = command(sys.executable, "-c", program, deep)
    rows = [
        ["whole `mine` of BioPlex 293T, s", "without, and with", *growth(without, whole)],
        ["`mdsmine.mine`, s", "3,000 and 30,000 simulated baits", *growth(*seconds_of(*mines, repeats=7))],
        ["`mdsmine.mine`, MB", "the same", *growth(*map(peak_allocation, mines))],
    ]
    deepest = f"Reading and mining 50 simulated baits with 5,000 preys each takes {largest.megabytes:,.0f} MB."
    yield "purification-speed", f"{table(['', 'compared', 'first', 'second', 'ratio'], rows)}\n\n{deepest}"


def _mine_afresh(screen: mdsmine.Network) -> None:
    """A Network keeps its purifications between runs."""
    vars(contents_of(screen)).pop("_purified", None)
    mine(screen)


if __name__ == "__main__":
    print(f"      fitted now: {fitted()}\nin confidence.py: {confidence.WEIGHTS_WITH_PURIFICATIONS}")
