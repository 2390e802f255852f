"""The table on complexes of two."""

from typing import NamedTuple

import mdsmine
from benchmarks.common import mine, table
from benchmarks.scoring import network, pair_reference, plain, reference_lines

YEAST = ("yeast_literature", "STRING yeast, detailed", "collins", "krogan_extended")
HUMAN = "human_biogrid with counts"


class Figures(NamedTuple):
    """The shares of pairs are among those whose proteins the catalogue both lists."""

    pairs: int
    dimers_found: float
    exact: float
    exact_if_high: float
    exact_if_medium: float
    together: float


def figures(name: str, found: mdsmine.Complexes) -> Figures:
    known = reference_lines(pair_reference(name))
    listed = frozenset[str]().union(*known)
    dimers = known.intersection(frozenset(map(plain, edge)) for edge in network(name).to_networkx().edges)
    tiers = {frozenset(map(plain, each.members)): each.tier for each in found if each.size == 2}
    judged = [each for each in tiers if each <= listed]

    def exact(*wanted: str) -> float:
        chosen = [each for each in judged if tiers[each] in wanted]
        return len(dimers.intersection(chosen)) / len(chosen)

    together = sum(any(each <= whole for whole in known if len(whole) <= 100) for each in judged) / len(judged)
    found_share = len(dimers & tiers.keys()) / len(dimers)
    return Figures(len(tiers), found_share, exact("high", "medium"), exact("high"), exact("medium"), together)


def of_networks() -> str:
    rows = []
    for name in (*YEAST, HUMAN):
        count, *shares = figures(name, mine(network(name), min_size=2))
        rows.append([name, count, *(f"{share:.0%}" for share in shares)])
    header = ["network", "pairs", "known dimers found", "a known dimer", "if high", "if medium", "within one complex"]
    return table(header, rows)
