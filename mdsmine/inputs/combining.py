"""Make one network out of several. docs/reference/methods.md gives the rules in words."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from mdsmine.errors import Error, UsageError
from mdsmine.inputs.networks import amounts_of, evidence_of, graph_of, table_of
from mdsmine.inputs.sources import number_of_baits
from mdsmine.mining.arrays import Graph
from mdsmine.mining.cosines import cosines_of
from mdsmine.mining.graphs import from_pairs, strongest_weights, typical
from mdsmine.mining.strength import Evidence, background_of, own_weights, strengths_of
from mdsmine.model.evidence import BASES, CHANNEL_COLUMNS
from mdsmine.model.network import Contents, NetworkFacts, Protein, Tables, source_names
from mdsmine.model.summaries import Contribution
from mdsmine.progress import log
from mdsmine.workers.threads import Workers, in_background, threads
from mdsmine_loaders.errors import some
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.graphs import LISTS
from mdsmine_loaders.interactions import digest_of
from mdsmine_loaders.proteins.identifiers import with_plain_ids
from mdsmine_loaders.proteins.reconciling import Listed, Reconciled, reconciled

# A source with fewer interactions than this share of the largest's changes only what it touches.
_SMALL = 0.1
_BASIS = pl.Enum(list(BASES))
_REPLICATED, _EXPERIMENT, _INFERRED = (pl.lit(basis, _BASIS) for basis in BASES)
PAIR = ["first", "second"]
# A screen reports many pairs that share no other partner. This keeps them from burying a better attested source.
_COSINE_POWER = 0.125
# From this cosine on, a pair is so well borne out that it is raised all the way to its proteins' level.
_SURE_COSINE = 0.7
# Squared strengths are added up as whole numbers of these parts, so that their order cannot change the sum.
_PARTS = 10**9


class Combined(NamedTuple):
    tables: Tables
    facts: NetworkFacts
    contributions: list[Contribution]
    ids: Mapping[str, Mapping[str, str]]  # for each source, the id here of each of its own


def combined(name: str, sources: Mapping[str, Contents]) -> Combined:
    origins = _origins(sources)
    reading = {source: in_background(network.tables) for source, network in sources.items()}
    tables = {source: read() for source, read in reading.items()}
    whole = reconciled({source: _listed(source, each) for source, each in tables.items()})
    for warning in whole.warnings:
        log.warning("%s", warning)
    proteins = _table_of(whole)
    leader = _with_leader(origins, sources, whole, proteins["id"].to_list())
    with threads(None) as workers:
        pieces, units = [], {}
        # The sources are numbered in the order of their names.
        for number, source in enumerate(sorted(sources)):
            own = _pairs_of(source, tables[source], whole, proteins)
            evidence = evidence_of(tables[source].evidence, own, proteins.height)
            strengths, units[source] = on_common_scale(
                graph_of(Tables(proteins, own, None)),
                evidence and evidence.of_network(sources[source].facts),
                workers,
                leads=source == leader,
            )
            pieces.append(_rows_of(source, tables[source].evidence, own, strengths).with_columns(source=number))
        rows = pl.concat(pieces, how="diagonal_relaxed")
        strengths = agreed(rows, proteins.height, workers, None if leader is None else sorted(sources).index(leader))
    if leader is not None:
        strengths = as_in_leader(strengths, rows, units[leader])
        next(origin for origin in origins if "added" in origin)["unit"] = units[leader]
    pairs = _folded(rows, strengths)
    facts = NetworkFacts(
        name=name,
        format="combined",
        source=" + ".join(origin["name"] for origin in origins),
        options={},
        sha256=digest_of(proteins, pairs),
        proteins=proteins.height,
        interactions=pairs.height,
        baits=number_of_baits(pairs),
        evidence="sources",
        sources=origins,
    )
    for source in sources:
        if unsure := whole.ambiguous[source]:
            log.warning(
                'In "%s", %s protein(s) have no plain match, only a doubtful one, and were left apart: %s.',
                source,
                f"{len(unsure):,}",
                some(unsure),
            )
    return Combined(Tables(proteins, pairs, "sources"), facts, _contributions(list(sources), whole, rows), whole.ids)


def _origins(sources: Mapping[str, Contents]) -> list[NetworkFacts]:
    """The facts of the sources. One that was itself combined gives those of its own."""
    if len(sources) < 2:
        raise UsageError("Give two or more networks to combine.")
    origins: list[NetworkFacts] = []
    for name, network in sources.items():
        origins += network.facts["sources"] if source_names(network.facts) else [network.facts | {"name": name}]
    [(name, count)] = Counter(origin["name"] for origin in origins).most_common(1)
    if count > 1:
        raise Error(f'"{name}" would count twice, since a network that was combined holds it already. Leave one out.')
    digests = [origin["sha256"] for origin in origins if "sha256" in origin]
    if same := [origin["name"] for origin in origins if digests.count(origin.get("sha256", "")) > 1]:
        log.warning("%s come from the same file, so their agreement proves nothing.", " and ".join(same))
    return sorted((origin.copy() for origin in origins), key=lambda origin: origin["name"])


def _with_leader(
    origins: Sequence[NetworkFacts], sources: Mapping[str, Contents], whole: Reconciled, ids: Sequence[str]
) -> str | None:
    """The source beside which all others are small, if there is one.

    Its origin is marked with what they have `added`.
    """
    largest, second, *_ = sorted(origins, key=lambda each: -each.get("interactions", 0))
    earlier = set(largest.get("added", ()))  # It may have been combined before.
    for origin in origins:
        origin.pop("added", None)
        origin.pop("unit", None)
    if second.get("interactions", 0) >= _SMALL * largest.get("interactions", 0):
        return None
    [name] = (name for name, each in sources.items() if largest["name"] in (source_names(each.facts) or [name]))
    own = {here for at, (_, here) in enumerate(sorted(whole.ids[name].items())) if at not in earlier}
    largest["added"] = [at for at, each in enumerate(ids) if each not in own]
    return name


def _listed(name: str, source: Tables) -> Listed:
    """The proteins that have an interaction."""
    if source.pairs.is_empty():
        raise Error(f'The network "{name}" has no interactions. Leave it out.')
    linked = source.proteins[pl.concat([source.pairs[end] for end in PAIR]).unique().sort()]
    proteins = with_plain_ids(list(map(Protein._make, linked.select(Protein._fields).iter_rows())))
    return Listed(proteins, dict(linked.select("id", "aliases").drop_nulls().iter_rows()))


def _table_of(whole: Reconciled) -> pl.DataFrame:
    rows = [
        whole.proteins[each]._asdict() | {"aliases": whole.aliases.get(each) or None} for each in sorted(whole.proteins)
    ]
    return pl.DataFrame(rows, schema=PROTEIN_SCHEMA)


def _pairs_of(name: str, source: Tables, whole: Reconciled, proteins: pl.DataFrame) -> pl.DataFrame:
    """A source's pairs among the reconciled `proteins`."""
    place = {protein: at for at, protein in enumerate(proteins["id"])}
    places = pl.Series([place.get(whole.ids[name].get(each)) for each in source.proteins["id"]], dtype=pl.Int32)
    ends = [pl.lit(places.gather(source.pairs[end])) for end in PAIR]
    pairs = source.pairs.with_columns(first=pl.min_horizontal(ends), second=pl.max_horizontal(ends))
    pairs = pairs.filter(pl.col("first") != pl.col("second"))

    if "baits" in pairs.columns:
        pairs = pairs.with_columns(pl.col("baits").list.eval(pl.element().replace(whole.ids[name])))
    return pairs


def _rows_of(name: str, kind: str | None, pairs: pl.DataFrame, strengths: pl.DataFrame) -> pl.DataFrame:
    """What a source's pairs bring to the combined network."""
    carried = [column for column in (*LISTS, *CHANNEL_COLUMNS) if column in pairs.columns]
    rows = pairs.select(*PAIR, "weight", *carried, basis=_basis(kind, pairs))
    if kind != "sources":
        rows = rows.with_columns(sources=pl.lit([name]))
    return rows.join(strengths, on=PAIR, how="left").with_columns(pl.col("strength").fill_null(0))


def _basis(kind: str | None, pairs: pl.DataFrame) -> pl.Expr:
    """What each pair rests on within its source. It is null if the source does not say."""
    if kind == "sources" and "basis" in pairs.columns:
        return pl.col("basis").cast(_BASIS, strict=False)
    if kind not in ("publications", "counts", "channels"):
        return pl.lit(None, _BASIS)
    amounts = pl.lit(pl.Series(amounts_of(kind, pairs)))
    if kind == "publications":  # Two publications are two reports, which `agreed` counts.
        amounts = amounts.clip(0, 1)
    return pl.when(amounts >= 2).then(_REPLICATED).when(amounts > 0).then(_EXPERIMENT).otherwise(_INFERRED)


def _folded(rows: pl.DataFrame, strengths: pl.DataFrame) -> pl.DataFrame:
    """A row for each pair, sorted, from the rows of all sources."""
    channels = [name for name in CHANNEL_COLUMNS if name in rows.columns and rows[name].count()]
    pairs = rows.group_by(PAIR).agg(pl.col("weight", *channels).max(), basis=pl.col("basis").min())
    for name in LISTS:
        if name in rows.columns and rows[name].count():
            items = rows.select(*PAIR, name).explode(name, empty_as_null=True).drop_nulls().unique().sort(name)
            pairs = pairs.join(items.group_by(PAIR).agg(name), on=PAIR, how="left")
    basis = pl.when(pl.col("reports") > 1).then(_REPLICATED).otherwise("basis").cast(pl.String)
    return pairs.join(strengths, on=PAIR).with_columns(basis=basis).drop("reports").sort(PAIR)


def _contributions(names: Sequence[str], whole: Reconciled, rows: pl.DataFrame) -> list[Contribution]:
    distinct = rows.select(*PAIR, "source").unique()
    shared = distinct.filter(pl.len().over(PAIR) > 1)
    number = {name: at for at, name in enumerate(sorted(names))}
    return [
        Contribution(
            name=name,
            proteins=len(whole.ids[name]),
            matched=sum(whole.matched_by(name).values()),
            matched_by=whole.matched_by(name),
            ambiguous=len(whole.ambiguous[name]),
            interactions=int((distinct["source"] == number[name]).sum()),
            shared=int((shared["source"] == number[name]).sum()),
        )
        for name in names
    ]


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
