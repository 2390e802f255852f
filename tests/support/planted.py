"""Simulated networks with planted complexes. They stand in for the real files, and their answer is known."""

import gzip
import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

import networkx as nx

from mdsmine.simulate import simulate
from tests.support.files import STRING_YEAST, lines

ARP23 = ["ARC15", "ARC18", "ARC19", "ARC35", "ARC40", "ARP2", "ARP3"]


class Planted(NamedTuple):
    rows: list  # (a, b, weight)
    complexes: list  # sets of names

    def graph(self):
        graph = nx.Graph()
        graph.add_weighted_edges_from(self.rows)
        return graph


@cache
def planted(proteins=1500, pairs=7000):
    """Interactions within complexes weigh 0.7 to 1, and the others 0.1 to 0.8."""
    network, chance = simulate(proteins, pairs), random.Random(1)
    ends = zip(network.first.tolist(), network.second.tolist(), network.in_complex, strict=True)
    rows = [(f"P{a}", f"P{b}", chance.randint(*(700, 1000) if inner else (100, 800)) / 1000) for a, b, inner in ends]
    return Planted(rows, [frozenset(f"P{member}" for member in members) for members in network.complexes])


def recovered(known, found, above=0.6):
    """The share of `known` sets that one of `found` overlaps by more than `above`."""
    return sum(any(len(a & b) ** 2 > above * len(a) * len(b) for b in found) for a in known) / len(known)


def pull_down(new="NEWP1"):
    """A simulated SAINT table. Five Arp2/3 baits find the whole complex and `new`, and some junk at a low score."""
    rows = [(bait, prey, prey, 0.99, 0) for bait in ARP23[:5] for prey in (*ARP23, new) if bait != prey]
    return lines(
        [
            ("Bait", "Prey", "PreyGene", "SaintScore", "BFDR"),
            *rows,
            *((bait, "X", "JUNK", 0.1, 0.4) for bait in ARP23[:5]),
        ]
    )


def write_string_files(folder):
    """Simulated files under the names of STRING's for yeast, and of CYC2008. One complex has Arp2/3's names."""
    network = planted()
    rows = [*network.rows, *((a, b, 0.999) for a, b in combinations(ARP23, 2)), ("ARC18", "P1", 0.5)]
    names = sorted({name for row in rows for name in row[:2]})
    both_ways = [[f"4932.Y{a}", f"4932.Y{b}", round(w * 1000)] for x, y, w in rows for a, b in ((x, y), (y, x))]
    info = [[f"4932.Y{name}", name, 100, f"Simulated protein {name}"] for name in names]
    aliases = [
        [f"4932.Y{name}", alias, source]
        for at, name in enumerate(names)
        for alias, source in (
            (f"Q{at:05}", "UniProt_AC"),
            (900 + at, "UniProt_DR_GeneID"),
            (f"{name}_OLD", "SGD_SYNONYM"),
        )
    ]
    for name, text in {
        STRING_YEAST: lines([["protein1", "protein2", "combined_score"], *both_ways], " "),
        STRING_YEAST.replace("links", "links.detailed"): lines(
            [["protein1", "protein2", "experimental", "combined_score"], *([*row, row[2]] for row in both_ways)], " "
        ),
        "4932.protein.info.v12.0.txt.gz": lines(
            [["#string_protein_id", "preferred_name", "protein_size", "annotation"], *info]
        ),
        "4932.protein.aliases.v12.0.txt.gz": lines([["#string_protein_id", "alias", "source"], *aliases]),
    }.items():
        (folder / name).write_bytes(gzip.compress(text.encode()))
    known = {"Arp2/3 protein complex": ARP23} | {
        f"planted {at}": each for at, each in enumerate(network.complexes[::2])
    }
    members = [[f"Y{member}", member, title] for title, each in known.items() for member in sorted(each)]
    (folder / "CYC2008_complex.tab").write_text(lines([["ORF", "Name", "Complex"], *members]))
    return rows
