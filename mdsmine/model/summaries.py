"""What commands report. Each is a plain dict when it runs, and is what the command prints with --json."""

from typing import TypedDict

from mdsmine.model.known import Knowledge
from mdsmine.model.result import Listing


class Dropped(TypedDict):
    network: str
    dropped_runs: list[str]
    dropped_annotations: int


class Stored(Dropped):
    status: str


class LoadSummary(Stored):
    format: str
    release: str | None
    member: str | None
    columns: dict[str, str]
    rows: int
    proteins: int
    interactions: int
    left_out: dict[str, int]
    species: dict[str, int]
    named: int  # the proteins that have a name other than their id
    warnings: list[str]


class Contribution(TypedDict):
    """One source of a combined network."""

    name: str
    proteins: int
    matched: int  # those of them that another source has too
    matched_by: dict[str, int]  # by the kind of identifier
    ambiguous: int  # those that were left apart, since it is not plain which protein they are
    interactions: int
    shared: int  # those of them that another source has too


def described(source: Contribution) -> str:
    kinds = ", ".join(f"{count:,} by {kind.replace('_', ' ')}" for kind, count in source["matched_by"].items())
    return (
        f'"{source["name"]}": {source["matched"]:,} of its {source["proteins"]:,} proteins are in another source too '
        f"({kinds}), and {source['shared']:,} of its {source['interactions']:,} interactions."
    )


class CombineSummary(Stored):
    proteins: int
    interactions: int
    sources: list[Contribution]


class MineSummary(TypedDict):
    network: str
    run: str
    method: str
    parameters: dict[str, object]
    evidence: str | None  # what was used beside the weights
    co_purified: int | None  # the number of inferred pairs, if the network's purifications were used
    knowledge: Knowledge | None
    partitions: int
    complexes: int
    covered: int
    variants: int
    tiers: dict[str, int]
    decoys: dict[str, int] | None  # None for a run around one protein
    pair_tiers: dict[str, int] | None  # the pairs among the `tiers`, with a `min_size` of 2
    pair_decoys: dict[str, int] | None
    unlisted_pairs: int  # those that a `min_size` of 2 would add
    replaced: bool
    seconds: dict[str, float]
    best: list[Listing]


class Identified(TypedDict):
    """How a reference's proteins were found in the network."""

    identifier: str
    matched: int
    reference_proteins: int


class Scores(TypedDict):
    references: int
    complexes: int
    near_copies: int
    frac: float
    acc: float
    mmr: float
    composite: float
    f: float
    one_to_one_f: float
    complexes_a_protein: float


class Evaluation(Scores, Identified):
    network: str
    run: str | None


class RunMatches(TypedDict):
    complexes: int
    matched: int


class AnnotateSummary(Identified):
    network: str
    source: str
    format: str
    annotations: int
    runs: dict[str, RunMatches]
    statuses: dict[str, dict[str, int]]  # for each run, the number of complexes of each status


class ReportSummary(TypedDict):
    network: str
    run: str
    complexes: int
    output: str


class NamesSummary(TypedDict):
    network: str
    found: int  # the proteins that the files list
    named: int  # those of them that gained or changed anything
    renamed: int  # those that have another symbol now
    unnamed: int  # the proteins that the files do not list
    unmatched: list[str]  # the ids of those
    examples: list[str]


class Subunit(TypedDict):
    protein: str
    protein_id: str
    rank: int
    tier: str | None
    role: str | None
    known: str
    source: str
    tie: float
    partners: int
    also_in: list[str]
    description: str | None
    paralogue_of: list[str]
    bait_only: bool | None
    confirmed: float | None
    reported: float | None


class Tested(TypedDict):
    """A mined complex, or a known one, which has a `source` in place of a rank, a tier and a status."""

    rank: int | None
    name: str
    tier: str | None
    status: str | None
    size: int


class Enrichment(Tested):
    hits: list[str]
    p_value: float
    fdr: float
    source: str | None
    similar: list[str]  # the near copies of a known complex that this row stands for too


class Partner(TypedDict):
    name: str
    id: str
    weight: float
    ranks: list[int]


class Holding(TypedDict):
    """A known complex that lists a protein."""

    name: str
    source: str
    size: int
    present: int  # in the network


class Nearest(TypedDict):
    """A known complex that a protein's partners point to."""

    name: str
    source: str
    partners: int
    p_value: float
    through: list[str]  # the names of those partners


class Hits(TypedDict):
    network: str
    run: str
    genes: int
    background: int
    complexes: list[Enrichment]
    unknown: list[str]
    unplaced: list[str]
    placed: dict[str, list[int]]
    partners: list[Partner]


class Shift(Tested):
    measured: int
    median: float
    direction: str
    p_value: float
    fdr: float
    source: str | None
    similar: list[str]
    column: str


class Shifts(TypedDict):
    network: str
    run: str
    genes: int  # the proteins of the network that have a value
    missing: int  # the rows without one
    unknown: list[str]
    complexes: list[Shift]


def coverage_of(found: Shifts) -> str:
    return (
        f"{found['genes']:,} proteins have a value. {found['missing']:,} rows lack one, and {len(found['unknown']):,} "
        "names are unknown to this network."
    )


class Compared(TypedDict):
    outcome: str
    first_rank: int | None
    second_rank: int | None
    name: str
    tier: str | None
    members: list[str]
    gained: list[str]
    lost: list[str]
    absent: list[str]
    expected: float | None
    found: int | None
    # Across species: the members for which the other has no orthologue, and the orthologues in the other network.
    no_orthologue: list[str]
    orthologues: list[str]
    unseen: list[str]  # in a complex that is kept: the members that the other network has, but ties to no other member


class Citation(TypedDict):
    network: str
    run: str
    text: str
    references: list[str]
