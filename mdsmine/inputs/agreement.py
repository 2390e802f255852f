"""The strength of each pair of a combined network, from those in its sources. See docs/reference/methods.md."""

import numpy as np
import polars as pl

from mdsmine.inputs.held import table_of
from mdsmine.mining.arrays import Graph
from mdsmine.mining.background import background_of
from mdsmine.mining.cosines import cosines_of
from mdsmine.mining.graphs import from_pairs, strongest_weights, typical
from mdsmine.mining.strength import Evidence, own_weights, strengths_of
from mdsmine.workers.interface import Workers

PAIR = ["first", "second"]
# A screen reports many pairs that share no other partner. This keeps them from burying a better attested source.
_COSINE_POWER = 0.125
# From this cosine on, a pair is so well borne out that it is raised all the way to its proteins' level.
_SURE_COSINE = 0.7
# Squared strengths are added up as whole numbers of these parts, so that their order cannot change the sum.
_PARTS = 10**9


def on_common_scale(
    graph: Graph, evidence: Evidence | None, workers: Workers, *, leads: bool = False
) -> tuple[pl.DataFrame, float]:
    """Each pair's `strength` in one source, as a multiple of that source's typical one, which is returned too.

    A source that `leads` is to be mined as it would be by itself, so its pairs also keep their `own` strengths.
    """
    if evidence is not None and evidence.kind == "sources":
        own, unit, cosines = own_weights(graph, evidence), evidence.unit or 1.0, None
    else:
        own = strengths_of(graph, evidence, background_of(graph))
        unit, cosines = typical(strongest_weights(own)), None if leads else cosines_of(own, workers)
    shares = own.weights / unit if cosines is None else own.weights / unit * cosines**_COSINE_POWER
    table = table_of(own._replace(weights=shares), "strength")
    return table.with_columns(own=table_of(own)["weight"]) if leads else table, unit


def as_in_leader(strengths: pl.DataFrame, rows: pl.DataFrame, unit: float) -> pl.DataFrame:
    """The `agreed` strengths on the leading source's scale. A pair that it alone has keeps every digit of its own."""
    alone = rows.group_by(PAIR).agg(pl.when(pl.col("source").n_unique() == 1).then(pl.col("own").max()))
    strength = pl.coalesce("own", pl.col("strength") * unit)
    return strengths.join(alone, on=PAIR, how="left").select(*PAIR, "reports", strength=strength)


def agreed(rows: pl.DataFrame, order: int, workers: Workers, leader: int | None = None) -> pl.DataFrame:
    """Each pair's `strength`, and its number of independent `reports`, from the `rows` of all sources.

    A report is a publication, or a source that names none for this pair. A source's squared strength is shared out
    among its reports, and a publication that two sources hold counts once, with the larger share.
    """
    listed = pl.col("publications") if "publications" in rows.columns else pl.lit(None, pl.List(pl.String))
    share = pl.col("strength") ** 2 / listed.list.len().fill_null(1).clip(1)
    shares = rows.select(
        *PAIR, "source", "strength", gap=_gaps(rows, order, leader), publication=listed, share=(share * _PARTS).round()
    ).explode("publication", empty_as_null=True)
    by_report = shares.group_by(
        *PAIR, "publication", pl.when(pl.col("publication").is_null()).then("source").alias("by")
    )
    reports = by_report.agg(
        pl.col("share", "strength", "gap").max(), is_own=pl.col("source").min() == pl.col("source").max()
    )
    pairs = reports.group_by(PAIR).agg(reports=pl.len(), total=(pl.col("share").cast(pl.Int64).sum() / _PARTS).sqrt())

    # A pull-down cannot be as sure as a hundred papers are, so a new subunit of a famous complex would never join it.
    graph = _graph_of(pairs, "total", order)
    cosines = table_of(graph._replace(weights=cosines_of(graph, workers)), "cosine")
    raised = pl.col("strength") * pl.col("gap") ** (pl.col("cosine") / _SURE_COSINE).pow(2).clip(0, 1)
    highest = reports.filter("is_own").join(cosines, on=PAIR).group_by(PAIR).agg(raised=raised.max())
    pairs = pairs.join(highest, on=PAIR, how="left")
    return pairs.select(*PAIR, "reports", strength=pl.max_horizontal("total", "raised").round(5))


def _gaps(rows: pl.DataFrame, order: int, leader: int | None) -> pl.Series:
    """For each row, how many times stronger one of its two proteins gets in any source than in the row's own."""
    sources = rows["source"].to_numpy()
    first, second = (rows[end].to_numpy() for end in PAIR)
    anywhere, gaps = strongest_weights(_graph_of(rows, "strength", order)), np.ones(rows.height)
    for source in set(sources.tolist()) - {leader}:  # A small source raises none of the leader's other pairs.
        is_its = sources == source
        here = strongest_weights(_graph_of(rows.filter(is_its), "strength", order))
        ratios = np.divide(anywhere, here, out=np.ones(order), where=here > 0)
        gaps[is_its] = np.maximum(ratios[first[is_its]], ratios[second[is_its]])
    return pl.Series(gaps)


def _graph_of(pairs: pl.DataFrame, column: str, order: int) -> Graph:
    return from_pairs(order, *(pairs[name].to_numpy() for name in (*PAIR, column)))
