"""The table on complexes of two."""

from typing import NamedTuple

import mdsmine
from benchmarks.common import Results, mine, table
from benchmarks.scoring import Share, network, pair_reference, plain, reference_lines

YEAST = ("yeast_literature", "STRING yeast, detailed", "collins", "krogan_extended")
HUMAN = "human_biogrid with counts"


class Figures(NamedTuple):
    """The shares of pairs are among those whose proteins the catalogue both lists."""

    pairs: int
    dimers_found: Share
    exact_if_high: Share
    exact_if_medium: Share
    together: Share


def figures(name: str, found: mdsmine.Complexes) -> Figures:
    known = reference_lines(pair_reference(name))
    listed = frozenset[str]().union(*known)
    dimers = known.intersection(frozenset(map(plain, edge)) for edge in network(name).to_networkx().edges)
    tiers = {frozenset(map(plain, each.members)): each.tier for each in found if each.size == 2}
    judged = [each for each in tiers if each <= listed]

    def exact(tier: str) -> Share:
        chosen = [each for each in judged if tiers[each] == tier]
        return Share(len(dimers.intersection(chosen)), len(chosen))

    together = Share(sum(any(each <= whole for whole in known if len(whole) <= 100) for each in judged), len(judged))
    found_share = Share(len(dimers & tiers.keys()), len(dimers))
    return Figures(len(tiers), found_share, exact("high"), exact("medium"), together)


def of_networks() -> Results:
    rows = ([name, *figures(name, mine(network(name), min_size=2))] for name in (*YEAST, HUMAN))
    header = ["network", "pairs", "known pairs found", "high: known", "medium: known", "within one complex"]
    yield "pairs", table(header, rows)
