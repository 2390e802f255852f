"""The tables on confidence: equal length, tiers, decoys, roles, and networks that played no part in the fit."""

import gzip
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import mean

import mdsmine
from benchmarks import fit
from benchmarks.common import DATA, mine, table
from benchmarks.scoring import REFERENCES, Group, clusterone, known_in, network, plain, score, upper
from mdsmine.analysis import scores
from mdsmine.analysis.scores import shared_members
from mdsmine.model.tiers import TIERS, tier_of
from mdsmine_loaders.references.reading import read_reference

Rated = Sequence[tuple[Group, float]]
_MATCH = 0.25


def rated(found: mdsmine.Complexes) -> Rated:
    return list(zip(upper(each.members for each in found), (each.confidence or 0 for each in found), strict=True))


def _pooled(name: str) -> list[Group]:
    return [each for reference in REFERENCES[name] for each in known_in(network(name), reference)]


def precisions(known: Sequence[Group], found: Rated) -> list[float]:
    """For each tier, the share that match, among the complexes of which the catalogue lists half the members."""
    listed, shares = frozenset[str]().union(*known), []
    for tier in TIERS:
        judged = [each for each, value in found if tier_of(value) == tier and 2 * len(each & listed) >= len(each)]
        shared = shared_members(judged, known)
        shares.append(len(set(shared.rows[shared.overlap > _MATCH])) / len(judged) if judged else float("nan"))
    return shares


def with_means(header: Sequence[str], rows: dict[str, list[float]], styles: Sequence[str]) -> str:
    means = [mean(column) for column in zip(*rows.values(), strict=True)]
    lines = [[name, *map(format, row, styles)] for name, row in rows.items()]
    return table(header, [*lines, ["**mean**", *(f"**{each}**" for each in map(format, means, styles))]])


def at_equal_length(name: str, found: Sequence[Group]) -> list[float]:
    """The composite score of as many complexes as ClusterONE has, and one-to-one F of them all."""
    best = score(network(name), REFERENCES[name], found[: len(clusterone(name))])
    return [best["composite"], score(network(name), REFERENCES[name], found)["one_to_one_f"]]


def equal_length() -> str:
    rows = {}
    for name in REFERENCES:
        found = [each for each, _ in rated(mine(network(name)))]
        ours, theirs = at_equal_length(name, found), at_equal_length(name, clusterone(name))
        crowding = score(network(name), REFERENCES[name], found)["complexes_a_protein"]
        rows[name] = [ours[0], theirs[0], ours[1], theirs[1], len(found), len(clusterone(name)), crowding]
    header = [
        "network",
        "composite at equal length",
        "ClusterONE",
        "one-to-one F",
        "ClusterONE",
        "complexes",
        "ClusterONE",
        "complexes a protein",
    ]
    return with_means(header, rows, [".2f", ".2f", ".3f", ".3f", ".0f", ".0f", ".2f"])


def _roles(known: Sequence[Group], found: mdsmine.Complexes) -> list[float]:
    """Among complexes that match, the share of core members and of attachments that the known complex lists."""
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
    return [mean(listed[True]), mean(listed[False])]


def _trust_row(known: Sequence[Group], found: mdsmine.Complexes) -> list[float]:
    decoys = found.decoys or {}
    counts = [sum(each.tier == tier for each in found) for tier in TIERS]
    return [*precisions(known, rated(found)), *counts, *decoys.values(), *_roles(known, found)]


_TRUST_HEADER = [
    "network",
    "precision: high",
    "medium",
    "low",
    "complexes: high",
    "medium",
    "low",
    "shuffled: high",
    "medium",
    "low",
    "listed: core",
    "attachments",
]
_TRUST_STYLES = [*[".2f"] * 3, *[".0f"] * 6, ".0%", ".0%"]


def tiers() -> str:
    rows = {name: _trust_row(_pooled(name), mine(network(name))) for name in REFERENCES}
    return with_means(_TRUST_HEADER, rows, _TRUST_STYLES)


def left_out() -> str:
    rows = {}
    for name in REFERENCES:
        found = fit.left_out(name)
        rows[name] = [*at_equal_length(name, [each for each, _ in found]), *precisions(_pooled(name), found)]
    header = ["left out", "composite at equal length", "one-to-one F", "precision: high", "medium", "low"]
    return with_means(header, rows, [".2f", ".3f", ".2f", ".2f", ".2f"])


def _unseen() -> Iterator[tuple[str, mdsmine.Network, list[Group]]]:
    """Networks that no constant was chosen on, each with known complexes in its own ids."""
    corum = upper(
        known.members["Entrez"] for known in read_reference(DATA / "references" / "corum_humanComplexes_2022.txt").sets
    )
    for line in ("293T", "HCT116"):
        yield f"BioPlex {line}", mdsmine.read(DATA / "two-cell-lines" / f"{line}.tsv.gz"), corum


def e_coli() -> tuple[mdsmine.Network, list[Group]]:
    """STRING's network, and the Gene Ontology's complexes in it."""
    terms = defaultdict(set)
    with gzip.open(DATA / "references" / "511145.protein.enrichment.terms.v12.0.txt.gz", "rt") as file:
        for protein, category, term, description in (line.rstrip("\n").split("\t") for line in file):
            if category.startswith("Cellular Component") and ("complex" in description or "ribosom" in description):
                terms[term].add(protein)
    graph = mdsmine.read(DATA / "formats" / "511145.protein.physical.links.v12.0.txt.gz")
    return graph, scores.restrict(upper(terms.values()), set(map(plain, graph.proteins)))


def other_networks() -> str:
    rows = {}
    for name, graph, known in _unseen():
        rows[name] = _trust_row(scores.restrict(known, set(map(plain, graph.proteins))), mine(graph))
    return with_means(_TRUST_HEADER, rows, _TRUST_STYLES)
