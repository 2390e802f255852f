"""Small inputs whose right answer is plain."""

import io
import zipfile
from itertools import combinations
from pathlib import Path

from benchmarks.common import DATA, ROOT
from mdsmine.server.jars import LOCKS

__all__ = ["DATA", "ROOT"]

FAULTS = ROOT / "tests" / "fixtures" / "faults"
STRING_YEAST = "4932.protein.physical.links.v12.0.txt.gz"
HOSTILE = [
    "</script><b>",
    "=1+1",
    "back`tick",
    "it's",
    'a"quote',
    "[bold]x",
    "$x^2$",
    "\\u0060",
    "@SUM(A1)",
    "{{data}}",
]

TAB2 = [
    "#BioGRID Interaction ID",
    *(
        f"{name} Interactor {side}"
        for name in ("Entrez Gene", "BioGRID ID", "Systematic Name", "Official Symbol", "Synonyms")
        for side in "AB"
    ),
    *("Experimental System", "Experimental System Type", "Author", "Pubmed ID"),
    *("Organism Interactor A", "Organism Interactor B", "Throughput", "Score", "Source Database"),
]


def lock_of(version):
    name = f"neo4j-{version}.lock"
    return LOCKS / name if (LOCKS / name).exists() else Path(__file__).parent.parent / "locks" / name


def lines(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def cliques(*groups, weight=None):
    """An edge list. A group is a list of names, or a string of one-letter names."""
    return lines([a, b, *[weight] * (weight is not None)] for group in groups for a, b in combinations(group, 2))


def tab2_row(a, b, system="Two-hybrid", kind="physical", pubmed=1, taxa=(559292, 559292), throughput="Low", names=None):
    """The proteins are numbers: 1 has the BioGRID id 1, the Entrez id 901, and the names Y1W, GEN1 and OLD1."""
    names = names or (f"GEN{a}", f"GEN{b}")
    return [
        *(7, 900 + a, 900 + b, a, b, f"Y{a}W", f"Y{b}W", *names, f"OLD{a}|SHARED", f"OLD{b}|SHARED"),
        *(system, kind, "Simulated A (2020)", pubmed, *taxa, f"{throughput} Throughput", "-", "BIOGRID"),
    ]


def tab2(*rows):
    return lines([TAB2, *rows])


def zipped(**members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packer:
        for name, content in members.items():
            packer.writestr(name, content)
    return archive.getvalue()


def pairs_of(network):
    return {frozenset((a, b)): weight for a, b, weight in network.to_networkx().edges(data="weight")}


def pairs(*triples):
    return {frozenset(triple[:2]): triple[2] if len(triple) > 2 else 1.0 for triple in triples}


def members_of(complexes):
    return {each.members for each in complexes}


def sets(*groups):
    return {frozenset(group) for group in groups}
