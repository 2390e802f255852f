"""The tables on `combine`: what it gains over each source, and what it costs."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import median

import mdsmine
from benchmarks import evidence, simulated
from benchmarks.common import DATA, Results, mine, table
from benchmarks.scoring import STRING_DETAILED, network, plain, sets_in
from benchmarks.timing import mdsmine_db
from mdsmine.analysis import evaluation

_LINES = DATA / "two-cell-lines"
_SYMBOLS = _LINES / "entrez_to_symbol.tsv.gz"
_HUMAN = DATA / "evidence" / "human_biogrid.tsv.gz"
# The sources, their reference, and the length of list at which the composite score is taken.
CASES = {
    ("gavin", "krogan_extended"): ("cyc2008", 322),
    ("293T", "HCT116"): ("corum_symbol", 1059),
    ("293T", "HCT116", "human_biogrid with counts"): ("corum_symbol", 1181),
    ("collins", "yeast_intact_2006"): ("cyc2008", 350),
    ("gavin", "krogan_extended", "yeast_literature"): ("cyc2008", 465),
    ("STRING yeast, detailed", "krogan_extended"): ("cyc2008", 501),
}


@cache
def source(name: str) -> mdsmine.Network:
    if name in ("293T", "HCT116"):
        return mdsmine.read(_LINES / f"{name}.tsv.gz", names=_SYMBOLS)
    return mdsmine.read(_HUMAN, evidence="count") if name.startswith("human") else network(name)


def figures(names: Sequence[str], both: mdsmine.Network, found: mdsmine.Complexes) -> evidence.Figures:
    """Over the proteins of `both`, whichever network the complexes were `found` in."""
    reference, length = CASES[tuple(names)]
    by_symbol = reference == "corum_symbol"
    labels = [name or each for each, name in both.to_networkx().nodes(data="name")] if by_symbol else both.proteins
    known = evaluation.restrict(
        sets_in(DATA / "benchmark" / "references" / f"{reference}.txt"), set(map(plain, labels))
    )
    rated = [(frozenset(map(plain, each.names if by_symbol else each.members)), each.confidence or 0) for each in found]
    return evidence.figures(known, rated, length)


def gain() -> Results:
    rows = []
    for names in CASES:
        both = mdsmine.combine({name: source(name) for name in names})
        alone = max((figures(names, both, mine(source(name))) for name in names), key=lambda each: each[1])
        merged, combined = (figures(names, both, mine(both, evidence=used)) for used in (False, True))
        cells = (f"{each.composite:.2f}, {each.exact}" for each in (alone, merged, combined))
        rows.append([" + ".join(names), *cells, combined.precision])
    yield (
        "combining",
        table(["composite, exact", "best source alone", "highest weight", "`combine`", "its high tier"], rows),
    )


def speed(folder: Path) -> Results:
    cases: dict[str, list[list[object]]] = {
        "293T + HCT116": [[_LINES / "293T.tsv.gz"], [_LINES / "HCT116.tsv.gz"]],
        "STRING yeast + yeast_intact_2006": [[STRING_DETAILED], [DATA / "evidence" / "yeast_intact_2006.tsv.gz"]],
    }
    for pairs in (100_000, 1_000_000):
        # Each has two thirds of one network, and they share half of that.
        simulated.write_edge_list(whole := folder / "whole.txt", pairs * 3 // 2)
        lines = whole.read_text().splitlines(keepends=True)
        paths = [folder / f"{pairs}-{left_out}.txt" for left_out in range(2)]
        for left_out, path in enumerate(paths):
            path.write_text("".join(line for at, line in enumerate(lines) if at % 3 != left_out))
        cases[f"simulated, {pairs:,} pairs in each"] = [[path] for path in paths]
    mdsmine_db("demo")
    rows, combining = [], []
    for title, files in cases.items():
        loads, runs = [], []
        for attempt in range(1 if "1,000,000" in title else 3):
            names = [f"{title} {attempt} {place}" for place in range(len(files))]
            loaded = [mdsmine_db("load", *words, "--network", name) for name, words in zip(names, files, strict=True)]
            loads.append(sum(each.seconds for each in loaded))
            runs.append(mdsmine_db("combine", *names, "--network", f"{title} {attempt}"))
        combining.append(run := sorted(runs)[len(runs) // 2])
        ratio = f"**{run.seconds / median(loads):.2f}**"
        rows.append([title, f"{median(loads):.1f} s", f"{run.seconds:.1f} s", ratio, f"{run.megabytes:,.0f} MB"])
    small, large = combining[-2:]
    growth = f"**{large.seconds / small.seconds:.1f}x**", "", f"**{large.megabytes / small.megabytes:.1f}x**"
    rows.append(["growth for ten times the pairs", "", *growth])
    yield "combine-speed", table(["sources", "their loads", "`combine`", "ratio", "its memory"], rows)
