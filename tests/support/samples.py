"""Simulated tables of proteins by samples, and each program's way to write them."""

import numpy as np
import polars as pl

from mdsmine_loaders.knowledge.tables import table_of

ARP = ["ACTR2", "ACTR3", "ARPC1B", "ARPC2", "ARPC3", "ARPC4", "ARPC5"]
COPS = ["GPS1", "COPS2", "COPS3", "COPS4", "COPS5", "COPS6", "COPS7A", "COPS8"]
GINS = ["GINS1", "GINS2", "GINS3", "GINS4"]
STRANGER = "C1orf198"


def logarithms(groups, replicates=3, count=400, seed=1):
    """Human genes in which nothing changes. Each has a variance of its own."""
    random, named = np.random.default_rng(seed), [*ARP, *COPS, *GINS, STRANGER]
    table = table_of(9606)
    others = [each for at, each in enumerate(table.column("symbol")) if table.column("uniprot")[at] and at % 20 == 0]
    genes = list(dict.fromkeys(named + others))[:count]
    scatter = np.sqrt(0.06 * 5 / random.chisquare(5, (count, 1)))
    levels = np.r_[np.full((len(named), 1), 25.0), random.normal(25, 2, (count - len(named), 1))]
    values = levels + random.normal(size=(count, len(groups) * replicates)) * scatter
    names = [f"{group}_{number + 1}" for group in groups for number in range(replicates)]
    return pl.DataFrame(values.round(4), names).insert_column(0, pl.Series("gene", genes))


def shifted(table, group, genes, by):
    """`by` None makes the values missing."""
    own = pl.col(f"^{group}_.*$")
    return table.with_columns(pl.when(pl.col("gene").is_in(genes)).then(own + by).otherwise(own).name.keep())


def intensities(table, seed=1):
    """Low values are often missing, and then 0."""
    logs = table.drop("gene").to_numpy()
    is_seen = logs + np.random.default_rng(seed).normal(size=logs.shape) > 21
    values = np.where(is_seen, np.exp2(logs).round(), 0).astype(np.int64)
    return pl.DataFrame(values, table.columns[1:]).insert_column(0, table["gene"])


def pull_downs(groups=("ARPC2", "COPS5", "IgG")):
    """The first group brings down Arp2/3 without ARPC5, and a stranger. The others lack half of these."""
    first, second, control = groups
    table = shifted(logarithms(groups), first, [*ARP[:-1], STRANGER], 6)
    table = shifted(shifted(table, second, ARP[:3], None), control, ARP[:3], None)
    return intensities(shifted(table, second, COPS, 6))


def _accessions(table):
    genes = table_of(9606)
    return pl.Series([genes.items(genes.by_symbol(each).genes[0], "uniprot")[0] for each in table["gene"]])


def _named(table, form, values=None):
    return table.drop("gene").select((pl.all() if values is None else values).name.map(form.format))


def as_maxquant(table):
    total = table.select(pl.sum_horizontal(pl.exclude("gene")).alias("Intensity"))
    start = pl.DataFrame({"Protein IDs": _accessions(table), "Majority protein IDs": _accessions(table)})
    start = start.with_columns(
        (pl.format("sp|x|y Some protein OS=Homo sapiens OX=9606 GN={} PE=1", table["gene"])).alias("Fasta headers")
    )
    parts = [_named(table, "Peptides {}", pl.all() % 7), total, _named(table, "Intensity {}", pl.all() // 3 + 5)]
    whole = pl.concat([start, *parts, _named(table, "LFQ intensity {}")], how="horizontal")
    marks = ["Only identified by site", "Reverse", "Potential contaminant"]
    whole = whole.with_columns(pl.lit("").alias(mark) for mark in marks)
    extra = [
        whole[:1].with_columns(pl.lit("+").alias(mark), pl.lit(f"Q0000{at}").alias("Majority protein IDs"))
        for at, mark in enumerate(marks)
    ]
    return pl.concat([whole, *extra])


def as_fragpipe(table):
    ids = _accessions(table)
    start = pl.DataFrame({"Protein": "sp|" + ids + "|X_HUMAN", "Protein ID": ids, "Entry Name": "X_HUMAN"})
    start = start.with_columns(table["gene"].alias("Gene"), pl.lit(12).alias("Combined Total Spectral Count"))
    counts = [_named(table, f"{{}} {kind}Spectral Count", pl.all() % 9) for kind in ("", "Unique ", "Total ")]
    return pl.concat([start, *counts, _named(table, "{} MaxLFQ Intensity")], how="horizontal")


def as_diann(table):
    start = pl.DataFrame({"Protein.Group": _accessions(table), "Genes": table["gene"], "N.Sequences": 7})
    return pl.concat([start, _named(table, "D:\\runs\\{}.raw", pl.all().replace(0, None))], how="horizontal")


def as_spectronaut(table):
    start = pl.DataFrame({"PG.ProteinGroups": _accessions(table), "PG.Genes": table["gene"], "PG.Qvalue": 0.001})
    values = _named(table, "[1] {}.raw.PG.Quantity", pl.all().cast(str).replace("0", "Filtered"))
    return pl.concat([start, values], how="horizontal")


def fractionation(seed, fractions=60):
    """Spectral counts. The members of each of three complexes elute together."""
    random, genes = np.random.default_rng(seed), logarithms(["x"])["gene"]
    peaks = random.uniform(3, fractions - 3, len(genes))
    for members in (ARP, COPS, GINS):
        peaks[genes.is_in(members)] = random.uniform(3, fractions - 3)
    counts = random.poisson(40 * np.exp(-(((np.arange(fractions) - peaks[:, None]) / 2.5) ** 2)))
    table = pl.DataFrame(counts, [f"F{number + 1}" for number in range(fractions)])
    return table.select(genes, pl.sum_horizontal(pl.all()).alias("TotalCount"), pl.all())
