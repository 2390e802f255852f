"""The tables on confidence: equal length, tiers, decoys, roles, and networks that played no part in the fit."""

import gzip
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

import mdsmine
from benchmarks import fit
from benchmarks.common import DATA, Results, mine, network_file, table
from benchmarks.scoring import (
    REFERENCES,
    WITH_EVIDENCE,
    Group,
    Share,
    clusterone,
    network,
    plain,
    pooled,
    score,
    together,
    upper,
)
from benchmarks.timing import command
from mdsmine.analysis import evaluation
from mdsmine.analysis.evaluation import shared_members
from mdsmine.model.tiers import TIERS, tier_of
from mdsmine_loaders.references.reading import read_reference

Rated = Sequence[tuple[Group, float]]
_MATCH = 0.25
_INFLATIONS = (1.8, 2.2, 3, 4)
_TITLES = {
    "collins": "Yeast, Collins et al.",
    "gavin": "Yeast, Gavin et al.",
    "krogan_core": "Yeast, Krogan et al.",
    "biogrid": "Yeast, BioGRID",
    "string_yeast700": "Yeast, STRING",
    "human_biogrid": "Human, BioGRID",
}


def rated(found: Sequence[mdsmine.Complex]) -> Rated:
    return list(zip(upper(each.members for each in found), (each.confidence or 0 for each in found), strict=True))


def precisions(known: Sequence[Group], found: Rated) -> list[Share]:
    """For each tier, how many match, among the complexes of which the catalogue lists half the members."""
    listed, shares = frozenset[str]().union(*known), []
    for tier in TIERS:
        judged = [each for each, value in found if tier_of(value) == tier and 2 * len(each & listed) >= len(each)]
        shared = shared_members(judged, known)
        shares.append(Share(len(set(shared.rows[shared.overlap > _MATCH])), len(judged)))
    return shares


def _exact(known: Sequence[Group], found: Rated) -> int:
    return len(set(known).intersection(each for each, _ in found))


def headline() -> Results:
    rows: list[list[object]] = []
    for name in (*WITH_EVIDENCE, *REFERENCES):
        known, found, unseen = pooled(name), rated(mine(network(name))), fit.left_out(name)
        exact = f"{_exact(known, found)} ({_exact(known, unseen)})"
        high = f"{precisions(known, found)[0]} ({precisions(known, unseen)[0]})"
        rows.append([name, len(known), exact, high])
    yield (
        "headline",
        table(["network", "known complexes", "found exactly", "high tier that match"], rows),
    )


def _by_mcl(name: str) -> list[list[Group]]:
    """MCL's clusters at each inflation."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        for inflation in _INFLATIONS:
            clusters = Path(folder, "clusters")
            command("mcl", network_file(name), "--abc", "-I", inflation, "-te", 2, "-o", clusters)
            found.append(upper(line.split("\t") for line in clusters.read_text().splitlines()))
    return found


def beside_peers() -> Results:
    """The README's table. MCL gets its best inflation for each network, and the others their defaults."""
    rows = []
    for name, title in _TITLES.items():
        known = set(pooled(name))
        ours, theirs = _exact(pooled(name), rated(mine(network(name)))), len(known.intersection(clusterone(name)))
        rows.append(
            [title, f"{len(known):,}", ours, theirs, max(len(known.intersection(each)) for each in _by_mcl(name))]
        )
    yield "beside-peers", table(["network", "known complexes", "mdsmine", "ClusterONE", "MCL"], rows)


def at_equal_length(name: str, found: Sequence[Group]) -> list[float]:
    """The composite score of as many complexes as ClusterONE has, and one-to-one F of them all."""
    best = score(network(name), REFERENCES[name], found[: len(clusterone(name))])
    return [best["composite"], score(network(name), REFERENCES[name], found)["one_to_one_f"]]


def equal_length() -> Results:
    rows = {}
    for name in REFERENCES:
        lists = [each for each, _ in rated(mine(network(name)))], [each for each, _ in fit.left_out(name)]
        ours, unseen, theirs = (at_equal_length(name, each) for each in (*lists, clusterone(name)))
        rows[name] = [
            ours[0],
            unseen[0],
            theirs[0],
            ours[1],
            unseen[1],
            theirs[1],
            len(lists[0]),
            len(clusterone(name)),
        ]
    rows["**mean**"] = [mean(column) for column in zip(*rows.values(), strict=True)]
    styles = "{:.2f} ({:.2f}) | {:.2f} | {:.3f} ({:.3f}) | {:.3f} | {:.0f} | {:.0f}"
    header = ["network", "composite", "ClusterONE", "one-to-one F", "ClusterONE", "complexes", "ClusterONE"]
    yield "equal-length", table(header, ([name, styles.format(*row)] for name, row in rows.items()))


def _roles(known: Sequence[Group], found: mdsmine.Complexes) -> list[Share]:
    """Among complexes that match, how many core members and how many attachments the known complex lists."""
    groups, listed = upper(each.members for each in found), defaultdict(list)
    shared = shared_members(groups, known)
    best = {
        row: column
        for overlap, row, column in sorted(zip(shared.overlap, shared.rows, shared.columns, strict=True))
        if overlap > _MATCH
    }
    for row, column in best.items():
        for member in found[row].members:
            listed[member in (found[row].core or ())].append(plain(member) in known[column])
    return [Share(sum(listed[is_core]), len(listed[is_core])) for is_core in (True, False)]


def _judged() -> Iterator[tuple[str, mdsmine.Network, list[Group]]]:
    """The networks without evidence, each with known complexes in its own ids. BioPlex played no part in the fit."""
    for name in REFERENCES:
        yield name, network(name), pooled(name)
    corum = read_reference(DATA / "references" / "corum_humanComplexes_2022.txt").sets
    for line in ("293T", "HCT116"):
        graph = mdsmine.read(DATA / "two-cell-lines" / f"{line}.tsv.gz")
        known = upper(each.members["Entrez"] for each in corum)
        yield f"BioPlex {line}", graph, evaluation.restrict(known, set(map(plain, graph.proteins)))


def tiers() -> Results:
    rows, roles = [], []
    for name, graph, known in _judged():
        found = mine(graph)
        counts = "/".join(str(sum(each.tier == tier for each in found)) for tier in TIERS)
        rows.append([name, *precisions(known, rated(found)), counts, "/".join(map(str, (found.decoys or {}).values()))])
        roles.append(_roles(known, found))
    yield "tiers", table(["network", *TIERS, "complexes", "shuffled"], rows)
    core, attachments = map(together, zip(*roles, strict=True))
    yield "roles", f"The matching curated complex lists {core} core members, and {attachments} attachments."


def e_coli() -> tuple[mdsmine.Network, list[Group]]:
    """STRING's network, and the Gene Ontology's complexes in it."""
    terms = defaultdict(set)
    with gzip.open(DATA / "references" / "511145.protein.enrichment.terms.v12.0.txt.gz", "rt") as file:
        for protein, category, term, description in (line.rstrip("\n").split("\t") for line in file):
            if category.startswith("Cellular Component") and ("complex" in description or "ribosom" in description):
                terms[term].add(protein)
    graph = mdsmine.read(DATA / "formats" / "511145.protein.physical.links.v12.0.txt.gz")
    return graph, evaluation.restrict(upper(terms.values()), set(map(plain, graph.proteins)))
