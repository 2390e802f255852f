"""How well `subunits`, `show`, `compare` and `hits` answer questions whose answers are known.

python -m benchmarks.questions [--write] [PART ...]
"""

import random
import statistics
from collections import Counter
from functools import cache
from typing import NamedTuple

import networkx as nx
import polars as pl

import mdsmine
from benchmarks import experiments
from benchmarks.common import DATA, Results, mine, network_file, run_parts, table
from benchmarks.scoring import Share
from mdsmine.model.summaries import Compared, Subunit
from mdsmine_loaders.references.reading import read_reference

CYC2008 = DATA / "references" / "CYC2008_complex.tab"
PORTAL = DATA / "references" / "complexportal_559292.tsv"
CORUM = DATA / "references" / "corum_humanComplexes_2022.txt"
SCREEN, BETA = DATA / "screens" / "crispr.gene_summary.txt.gz", "Pmel1_Input|beta"
_SEEDS = range(5)


class Recovery(NamedTuple):
    hidden: int
    found: int
    proposed: int


def hide_members(found: mdsmine.Complexes, known: dict[str, list[str]], seed: int) -> Recovery:
    """Take one member out of each known complex that has four or more in the network, and look for it."""
    chance, present = random.Random(seed), set(map(str, found.network.proteins))
    there = {name: sorted(present.intersection(members)) for name, members in known.items()}
    hidden = {(name, chance.choice(members)) for name, members in there.items() if len(members) >= 4}
    thinned = {name: [each for each in members if (name, each) not in hidden] for name, members in known.items()}
    proposed = found.annotate(thinned).subunits()
    return Recovery(len(hidden), len(hidden & {(row["known"], row["protein_id"]) for row in proposed}), len(proposed))


def damage(graph: nx.Graph, seed: int, *, emptied: int = 20, removed: int = 10) -> dict[str, Counter[str]]:
    """Thin a network twice by a tenth, and damage some high-tier complexes in the second copy.

    Returns the outcomes of the complexes that lost their inner interactions, of those that lost their proteins, and of
    those that share no protein with either.
    """
    chance = random.Random(seed)
    edges = sorted(graph.edges(data=True), key=lambda edge: edge[:2])
    one, two = (nx.Graph([edge for edge in edges if chance.random() >= 0.1]) for _ in range(2))
    first = mine(one)
    high, chosen, touched = [each for each in first if each.tier == "high"], list[mdsmine.Complex](), set[object]()
    for each in chance.sample(high, len(high)):
        if touched.isdisjoint(each.members) and len(chosen) < emptied + removed:
            chosen.append(each)
            touched |= each.members
    for each in chosen[:emptied]:
        two.remove_edges_from(list(two.subgraph(each.members).edges))
    for each in chosen[emptied:]:
        two.remove_nodes_from(each.members)
    outcomes = {row["first_rank"]: row["outcome"] for row in first.compare(mine(two))}
    groups = {"emptied": chosen[:emptied], "removed": chosen[emptied:]}
    groups["untouched"] = [each for each in high if touched.isdisjoint(each.members)]
    return {name: Counter(outcomes[each.rank] for each in group) for name, group in groups.items()}


def false_alarms(found: mdsmine.Complexes, size: int, lists: int) -> int:
    """How many random lists of genes are enriched in any complex."""
    chance, proteins = random.Random(size), list(map(str, found.network.proteins))
    return sum(bool(found.hits(chance.sample(proteins, size))["complexes"]) for _ in range(lists))


def shuffled_alarms(found: mdsmine.Complexes, values: dict[str, float], shuffles: int, *, known: bool = False) -> int:
    """How many shuffles of the values among their genes make any complex move."""
    chance, numbers = random.Random(1), list(values.values())
    draws = (dict(zip(values, chance.sample(numbers, len(numbers)), strict=True)) for _ in range(shuffles))
    return sum(bool(found.hits(each, known=known)["complexes"]) for each in draws)


def power(found: mdsmine.Complexes, trials: int) -> float:
    """In simulated values, the share of times that one complex of eight or more is found, if it alone is shifted."""
    chance, detected = random.Random(1), 0
    large, proteins = [each for each in found if each.size >= 8], found.network.proteins
    for _ in range(trials):
        shifted, shift = chance.choice(large), chance.choice((-2, 2))
        values = {str(each): chance.gauss(shift if each in shifted.members else 0, 1) for each in proteins}
        detected += any(row["rank"] == shifted.rank for row in found.hits(values)["complexes"])
    return detected / trials


def cell_line(name: str) -> mdsmine.Complexes:
    lines = DATA / "two-cell-lines"
    return mine(mdsmine.read(lines / f"{name}.tsv.gz", names=lines / "entrez_to_symbol.tsv.gz"))


def found_over_expected(rows: list[Compared]) -> float:
    kept = [row for row in rows if row["outcome"] == "kept" and row["tier"] == "high"]
    return statistics.median((row["found"] or 0) / (row["expected"] or 1) for row in kept)


def _on_bioplex() -> Results:
    found = cell_line("293T")
    screen = pl.read_csv(SCREEN, separator="\t", columns=["Gene", BETA], infer_schema_length=None)
    values = dict(screen.drop_nulls().iter_rows())
    alarms = shuffled_alarms(found, values, 200), shuffled_alarms(found.annotate(CORUM), values, 200, known=True)
    ratio = found_over_expected(found.compare(cell_line("HCT116")))
    rows = [
        ["`hits --value`: shuffles of a CRISPR screen that give any complex", f"{alarms[0]} of 200"],
        ["The same with `--known`, for CORUM", f"{alarms[1]} of 200"],
        ["`hits --value`: a simulated shift of two standard deviations is found", f"{power(found, 200):.0%} of 200"],
        ["`compare` with HCT116: median of found over expected, if kept and of the high tier", f"{ratio:.2f}"],
    ]
    yield "on-bioplex", table(["on BioPlex 293T", ""], rows)


def _random_lists() -> Results:
    found = mine(mdsmine.read(network_file("collins")))
    alarms = sum(false_alarms(found, size, 200) for size in (10, 50, 300))
    yield (
        "random-lists",
        f"Of 600 random lists of 10, 50 or 300 proteins of collins, `hits` finds a complex for {alarms}.",
    )


def _nearest() -> Results:
    """Hide a member of each known complex, in as many draws as give 200, and ask where its partners point."""
    chance, graph, rows = random.Random(1), _collins().network.to_networkx(), []
    shuffled = mine(nx.double_edge_swap(graph.copy(), 5 * len(graph.edges), 100 * len(graph.edges), seed=1))
    for title, path in (("CYC2008", CYC2008), ("Complex Portal", PORTAL)):
        known = {each.name: sorted(each.proteins) for each in _collins().annotate(path)._result().known_sets()}
        large, is_right = [name for name, members in known.items() if len(members) >= 4], list[bool]()
        while wanted := min(200 - len(is_right), len(large)):
            hidden = {name: chance.choice(known[name]) for name in chance.sample(large, wanted)}
            thinned = _collins().annotate({name: set(each) - {hidden.get(name, "")} for name, each in known.items()})
            for name, protein in hidden.items():
                is_right.append([row["name"] for row in thinned.show(protein)["nearest_known"][:1]] == [name])
        by_chance = shuffled.annotate(known)
        false = sum(bool(by_chance.show(each)["nearest_known"]) for each in graph)
        rows.append([title, Share(sum(is_right), len(is_right)), Share(false, len(graph))])
    yield "nearest", table(["catalogue", "the first is right", "proteins with any, if shuffled"], rows)


def _borne_out() -> Results:
    """CORUM bears a complex out if one of its sets holds two of the members, and at least half of them."""
    first, second = (mdsmine.read(DATA / "two-cell-lines" / f"{line}.tsv.gz") for line in ("293T", "HCT116"))
    found, corum = mdsmine.mine(first), [set(each.members["Entrez"]) for each in read_reference(CORUM).sets]
    lists = {
        "`--status new`": found.select(status="new"),
        "and `--no-paralogues`": found.select(status="new", paralogues=False),
        "and `--confirm-in HCT116`": found.select(status="new", paralogues=False, confirm_in=second),
    }
    counts = (
        sum(any(len(known & each.members) >= max(2, each.size / 2) for known in corum) for each in listed[:50])
        for listed in lists.values()
    )
    yield "borne-out", table(["the first 50", *lists], [["borne out", *counts]])


@cache
def _collins() -> mdsmine.Complexes:
    names = [DATA / "formats" / f"4932.protein.{kind}.v12.0.txt.gz" for kind in ("aliases", "info")]
    return mine(mdsmine.read(network_file("collins"), names=names))


def _subunits() -> Results:
    known = {each.name: each.members["ORF"] for each in read_reference(CYC2008).sets}
    draws = [hide_members(_collins(), known, seed) for seed in _SEEDS]
    hidden, found, proposed = map(sum, zip(*draws, strict=True))
    yield (
        "subunits",
        f"`subunits` proposes {Share(found, hidden)} hidden members again, in lists of {proposed} rows in all.",
    )


def _comparison() -> Results:
    graph = mdsmine.read(network_file("biogrid")).to_networkx()
    trials = [damage(graph, seed) for seed in _SEEDS]
    outcomes, rows = ("kept", "changed", "lost", "not_measured"), []
    for group, title in (
        ("emptied", "inner interactions removed"),
        ("removed", "proteins removed"),
        ("untouched", "untouched"),
    ):
        counts = sum((trial[group] for trial in trials), Counter[str]())
        rows.append([title, counts.total(), *(f"{counts[each] / counts.total():.0%}" for each in outcomes)])
    yield "comparison", table(["high-tier complexes", "count", *outcomes], rows)


def _confirmed_later() -> Results:
    collins = _collins()
    then, now = collins.annotate(CYC2008), collins.annotate(PORTAL)
    new = [later for each, later in zip(then, now, strict=True) if (each.status, each.tier) == ("new", "high")]
    sets = [set(each.members["UniProt"]) for each in read_reference(PORTAL).sets]
    accession = dict(collins.network.to_networkx().nodes(data="uniprot"))

    def is_confirmed(row: Subunit) -> bool:
        [host] = [known for known in then[row["rank"] - 1].known if known["name"] == row["known"]]
        listed = {accession[member] for member in host["listed"]}
        return any(accession[row["protein_id"]] in each and 2 * len(listed & each) >= len(listed) for each in sets)

    rows = [["complexes", len(new), sum(each.status != "new" for each in new)]]
    added = [row for row in then.subunits() if row["tier"] == "high"]
    for role in ("core", "attachment"):
        own = [row for row in added if row["role"] == role]
        rows.append([f"subunits, {role}", len(own), sum(map(is_confirmed, own))])
    yield "confirmed", table(["high tier, new by CYC2008", "count", "in Complex Portal"], rows)


if __name__ == "__main__":
    parts = {"subunits": _subunits, "confirmed": _confirmed_later, "nearest": _nearest, "comparison": _comparison}
    parts |= {"contrast": experiments.false_alarms}
    run_parts(__doc__, parts | {"lists": _random_lists, "bioplex": _on_bioplex, "new": _borne_out}, details=())
