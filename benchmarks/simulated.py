"""Simulated input files. The same arguments always give the same bytes."""

import gzip
from pathlib import Path

import numpy as np
import polars as pl

from mdsmine.simulate import simulate
from mdsmine_loaders.knowledge import tables

HUMAN_PROTEINS, HUMAN_PAIRS, HUMAN_PAIRS_AT_400 = 19_700, 6_857_702, 930_000
PAIRS_A_PROTEIN = 20


def write_edge_list(path: Path, pairs: int) -> None:
    """A weighted network with a mean degree of 40, whatever its size."""
    network, random = simulate(pairs // PAIRS_A_PROTEIN, pairs), np.random.default_rng(1)
    weights = np.where(network.in_complex, random.integers(800, 1000, pairs), random.integers(150, 900, pairs))
    frame = pl.DataFrame({"a": network.first, "b": network.second, "weight": weights / 1000})
    frame = frame.with_columns(pl.format("P{}", end).alias(end) for end in "ab")
    frame.write_csv(path, separator="\t", include_header=False)


def write_human_string(path: Path) -> None:
    """A links file the size of STRING 12.0's for human: sorted by protein, each pair in both directions."""
    network, random = simulate(HUMAN_PROTEINS, HUMAN_PAIRS), np.random.default_rng(1)
    strong = random.random(HUMAN_PAIRS) < (HUMAN_PAIRS_AT_400 - network.in_complex.sum()) / HUMAN_PAIRS
    tail = random.random(HUMAN_PAIRS) ** 2.5
    scores = np.where(strong, 400 + 599 * tail, 150 + 250 * tail).astype(np.int64)
    scores = np.where(network.in_complex, random.integers(800, 1000, HUMAN_PAIRS), scores)
    ends = {"protein1": np.r_[network.first, network.second], "protein2": np.r_[network.second, network.first]}
    frame = pl.DataFrame(ends | {"combined_score": np.r_[scores, scores]})
    frame = frame.sample(fraction=1, shuffle=True, seed=1).sort("protein1", maintain_order=True)
    frame = frame.with_columns(
        pl.format("9606.ENSP{}", pl.col(end).cast(pl.String).str.zfill(11)).alias(end) for end in ends
    )
    with gzip.open(path, "wb", compresslevel=3) as file:
        for index, piece in enumerate(frame.iter_slices(1_000_000)):
            file.write(piece.write_csv(separator=" ", include_header=index == 0).encode())


_TAB3 = (
    "#BioGRID Interaction ID,Entrez Gene Interactor A,Entrez Gene Interactor B,BioGRID ID Interactor A,"
    "BioGRID ID Interactor B,Systematic Name Interactor A,Systematic Name Interactor B,Official Symbol Interactor A,"
    "Official Symbol Interactor B,Synonyms Interactor A,Synonyms Interactor B,Experimental System,"
    "Experimental System Type,Author,Publication Source,Organism ID Interactor A,Organism ID Interactor B,Throughput,"
    "Score,Modification,Qualifications,Tags,Source Database,SWISS-PROT Accessions Interactor A,"
    "TREMBL Accessions Interactor A,REFSEQ Accessions Interactor A,SWISS-PROT Accessions Interactor B,"
    "TREMBL Accessions Interactor B,REFSEQ Accessions Interactor B,Ontology Term IDs,Ontology Term Names,"
    "Ontology Term Categories,Ontology Term Qualifier IDs,Ontology Term Qualifier Names,Ontology Term Types,"
    "Organism Name Interactor A,Organism Name Interactor B"
)
_SYSTEMS = {
    "Affinity Capture-MS": 0.56,
    "Proximity Label-MS": 0.16,
    "Two-hybrid": 0.1,
    "Affinity Capture-Western": 0.08,
    "Co-fractionation": 0.06,
    "Reconstituted Complex": 0.04,
}


def write_human_biogrid(path: Path, pairs: int = 1_100_000, rows: int = 1_400_000) -> None:
    """A TAB 3 file the size of BioGRID's for human. A few large screens give most of its rows."""
    network, random = simulate(HUMAN_PROTEINS, pairs), np.random.default_rng(1)
    # Pairs within a complex are reported again far more often than others.
    chance = np.where(network.in_complex, 15.0, 1.0)
    reported = random.permutation(np.r_[np.arange(pairs), random.choice(pairs, rows - pairs, p=chance / chance.sum())])
    is_turned = random.random(rows) < 0.5
    first, second = network.first[reported], network.second[reported]
    frame = pl.DataFrame(
        {
            "A": np.where(is_turned, second, first),
            "B": np.where(is_turned, first, second),
            "system": random.choice(list(_SYSTEMS), rows, p=list(_SYSTEMS.values())),
            "study": (40_000 ** (random.random(rows) ** 1.5)).astype(np.int64),
        }
    )
    cells = dict.fromkeys(_TAB3.split(","), pl.lit("-")) | {
        "#BioGRID Interaction ID": pl.int_range(1, rows + 1),
        "Experimental System": pl.col("system"),
        "Experimental System Type": pl.lit("physical"),
        "Author": pl.format("Simulated {} (2020)", "study"),
        "Publication Source": pl.format("PUBMED:{}", pl.col("study") + 90_000_000),
        "Throughput": pl.lit("High Throughput"),
        "Source Database": pl.lit("BIOGRID"),
    }
    for side in "AB":
        number = (pl.col(side) + 1).cast(pl.String).str.zfill(5)
        cells |= {
            f"Entrez Gene Interactor {side}": pl.col(side) + 1,
            f"BioGRID ID Interactor {side}": pl.col(side) + 100_000,
            f"Official Symbol Interactor {side}": pl.format("SIM{}", side),
            f"Synonyms Interactor {side}": pl.format("SIMA{}|SIMB{}|SIMC{}", side, side, side),
            f"Organism ID Interactor {side}": pl.lit(9606),
            f"SWISS-PROT Accessions Interactor {side}": pl.format("P{}", number),
            f"TREMBL Accessions Interactor {side}": pl.format("Q{}|O{}", number, number),
            f"REFSEQ Accessions Interactor {side}": pl.concat_str(
                (pl.format(f"NP_00{isoform}{{}}", number) for isoform in range(6)), separator="|"
            ),
            f"Organism Name Interactor {side}": pl.lit("Homo sapiens"),
        }
    frame.select(**cells).write_csv(path, separator="\t")


def purifications(baits: int) -> pl.DataFrame:
    """Half of each complex of eight are baits. A bait brings down most of its complex, and four strangers."""
    chance, rows = np.random.default_rng(1), []
    for bait in range(0, 2 * baits, 2):
        own = [prey for prey in range(bait // 8 * 8, bait // 8 * 8 + 8) if chance.random() < 0.7]
        rows += [(f"P{bait}", f"P{prey}") for prey in (*own, *chance.integers(2 * baits, size=4))]
    return pl.DataFrame(rows, schema=["bait", "prey"], orient="row")


def deep_purifications(baits: int, preys: int) -> pl.DataFrame:
    """Nothing is filtered, and each five baits share most of their preys."""
    chance, frames = np.random.default_rng(1), []
    for bait in range(baits):
        pool = np.random.default_rng(bait // 5).choice(3 * preys, preys * 6 // 5, replace=False)
        names = [f"P{prey}" for prey in chance.choice(pool, preys, replace=False)]
        frames.append(pl.DataFrame({"bait": f"P{bait}", "prey": names}))
    return pl.concat(frames)


def conditions(proteins: int, replicates: int) -> pl.DataFrame:
    """Intensities of human genes in the groups KO and WT. Low ones are missing, and a twentieth of the genes change."""
    random, symbols = np.random.default_rng(1), pl.Series(tables.table_of(9606).column("symbol"))
    logs = random.normal(24, 2.5, (proteins, 1)) + random.normal(0, 0.3, (proteins, 2 * replicates))
    logs[::20, :replicates] += random.normal(0, 2, (len(logs[::20]), 1))
    values = np.where(logs + random.normal(0, 1, logs.shape) > 21, np.exp2(logs).round(), 0)
    names = [f"{group}_{number + 1}" for group in ("KO", "WT") for number in range(replicates)]
    return pl.DataFrame(values, names).insert_column(0, symbols.sample(proteins, seed=1).alias("gene"))


def fractions(proteins: int, count: int) -> pl.DataFrame:
    """Spectral counts. Each five proteins elute together, in several peaks."""
    random, places = np.random.default_rng(1), np.arange(count)
    peaks = random.uniform(0, count, (max(2, count // 100), proteins // 5, 1))
    shapes = np.repeat(sum(np.exp(-(((places - each) / 4) ** 2)) for each in peaks), 5, axis=0)
    values = random.poisson(shapes * random.lognormal(2.5, 1, (proteins, 1)) + 0.01)
    names = pl.Series("protein", [f"P{number}" for number in range(proteins)])
    return pl.DataFrame(values, [f"fraction_{place + 1}" for place in places]).insert_column(0, names)
