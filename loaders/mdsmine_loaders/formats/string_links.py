"""STRING's links files, and the exports of its website and API."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from mdsmine_loaders.errors import OptionError, Origin
from mdsmine_loaders.files.decoding import read_ahead
from mdsmine_loaders.folding import LOW_SCORE, Interactions, PairCollector, Reading, below
from mdsmine_loaders.formats import string_names
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Header, Table, numbers, refuse
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

PRIOR = 0.041
DEFAULT_MIN_SCORE = 0.4
_COLUMNS = {
    "a": ("protein1", "node1stringid", "node1externalid", "stringida", "node1"),
    "b": ("protein2", "node2stringid", "node2externalid", "stringidb", "node2"),
    "name_a": ("node1", "preferrednamea"),
    "name_b": ("node2", "preferrednameb"),
    "weight": ("combinedscore", "score"),
}
# Our name for each channel, and its spellings in downloads, on the website and in the API.
_CHANNELS = {
    "neighborhood": ("neighborhood", "neighborhoodonchromosome", "nscore"),
    "fusion": ("fusion", "genefusion", "fscore"),
    "cooccurrence": ("cooccurence", "cooccurrence", "phylogeneticcooccurrence", "pscore"),
    "coexpression": ("coexpression", "ascore"),
    "experimental": ("experimental", "experiments", "experimentallydeterminedinteraction", "escore"),
    "database": ("database", "databaseannotated", "dscore"),
    "textmining": ("textmining", "automatedtextmining", "tscore"),
}
_SCORES = (
    _CHANNELS
    | {f"{name}_transferred": tuple(f"{key}transferred" for key in keys) for name, keys in _CHANNELS.items()}
    | {"homology": ("homology",)}
)
_FUNCTIONAL = {"neighborhood", "fusion", "cooccurrence", "coexpression"}
_ID = re.compile(r"([0-9]{1,9})\.(.*[^\d.].*)")


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    def accepts(keys: set[str]) -> bool:
        return any(
            keys >= needed
            for needed in (
                {"protein1", "protein2", "combinedscore"},
                {"node1", "node2", "combinedscore"},
                {"stringida", "stringidb", "score"},
            )
        )

    table = given.table_under(accepts)
    return None if table is None else Reading(partial(_read, table, given.path))


def recognise_rows(table: TextTable, path: Path | None) -> Reading | None:
    """A links file that lost its header, told by its ids and its scores up to 1000."""
    rows = table.sample()
    if not rows or table.width not in (3, 6, 10, 16):
        return None
    if not all(_ID.fullmatch(row[0]) and _ID.fullmatch(row[1]) for row in rows):
        return None
    scores = [cells.number(row[-1]) for row in rows if cells.is_number(row[-1])]
    if not scores or not 1 < max(scores) <= 1000:
        return None
    channels = ["experimental", "database", "textmining"] if table.width == 6 else [""] * (table.width - 3)
    header = Header(["protein1", "protein2", *channels, "combined_score"])
    return Reading(partial(_read, replace(table, header=header), path))


def _read(table: Table, path: Path | None, options: ReadOptions) -> Interactions:
    options.allow("a STRING file", "min_score", "channels", "exclude_channels", "info", "aliases")
    origin, header = table.origin, table.header
    columns, scores = header.locate(_COLUMNS), header.locate(_SCORES)
    chosen = _chosen_channels(origin, list(scores), options)
    bulk = header.find("protein1") is not None
    min_score = (DEFAULT_MIN_SCORE if bulk else 0.0) if options.min_score is None else options.min_score
    first_scores = (row[columns["weight"]] for row in table.sample())
    scale = 1000 if any(cells.is_number(cell) and cells.number(cell) > 1 for cell in first_scores) else 1
    _warn_if_functional(origin, list(scores), is_signed={"positive", "negative"} <= set(header.keys))

    named = {"name_a", "name_b"} <= columns.keys()
    taxa = header.locate({"taxon": ("ncbitaxonid",)})
    pairs = PairCollector(origin, facts=["taxon", "name"] if named else ["taxon"], values=["weight", *scores])
    for frame in read_ahead(table.frames(columns | scores | taxa)):
        frame = _on_unit_scale(origin, pairs.count(frame), ["weight", *chosen], scale)
        if chosen:
            frame = pairs.drop(frame, "no evidence in the chosen channels", pl.max_horizontal(chosen) == 0)
            frame = frame.with_columns(weight=recombined(chosen))
        frame = pairs.drop(frame, LOW_SCORE, below(min_score))
        frame = _on_unit_scale(origin, frame, [name for name in scores if name not in chosen], scale)
        pairs.add(pairs.keep_species(_with_taxa(frame), options))
    found = pairs.finish("string-links" if bulk else "string-export", options, _describe)
    string_names.add_names(found, path, options)
    return found


def recombined(channels: list[str]) -> pl.Expr:
    """STRING's combined score: take the prior out of each channel, and add it back once."""
    doubt = pl.lit(1.0)
    for name in channels:
        doubt = doubt * (1 - (pl.col(name) - PRIOR).clip(0) / (1 - PRIOR))
    return _in_thousandths((((1 - doubt) * (1 - PRIOR) + PRIOR) * 1000 + 1e-6).floor())


def _in_thousandths(score: pl.Expr) -> pl.Expr:
    # Polars divides by multiplying with 0.001, which would make 700 into 0.7000000000000001.
    return (score / 1000).round(9)


def _on_unit_scale(origin: Origin, frame: pl.DataFrame, names: list[str], scale: int) -> pl.DataFrame:
    remedy = "Correct the row, or download the file again."
    for name in names:
        values = numbers(origin, frame, name, "score", remedy)
        wrong = ~values.is_between(0, scale)
        if scale > 1:
            wrong |= values.is_between(0, 1, closed="none")
        cause = f"the score {{}} is not on the scale 0-{scale} of the first rows"
        refuse(origin, frame, pl.lit(wrong), name, cause, remedy)
        frame = frame.with_columns((_in_thousandths(pl.lit(values)) if scale > 1 else values).alias(name))
    return frame


def _with_taxa(frame: pl.DataFrame) -> pl.DataFrame:
    def taxon(side: str) -> pl.Expr:
        prefix = pl.col(side).str.split_exact(".", 1)
        ours = pl.when(prefix.struct[1].is_not_null()).then(prefix.struct[0].cast(pl.UInt32, strict=False))
        stated = pl.col("taxon").cast(pl.UInt32, strict=False) if "taxon" in frame.columns else pl.lit(None)
        return pl.coalesce(ours, stated).cast(pl.Int64)

    return frame.with_columns(taxon_a=taxon("a"), taxon_b=taxon("b"))


def _chosen_channels(origin: Origin, present: list[str], options: ReadOptions) -> list[str]:
    """The score columns to recombine, or none if the file's own combined score stands."""

    def channel(name: str) -> str:
        for ours, keys in _CHANNELS.items():
            if cells.column_key(name) in keys:
                return ours
        raise OptionError(f"STRING has no channel {name!r}. Choose among {', '.join(_CHANNELS)}.")

    wanted, unwanted = set(map(channel, options.channels)), set(map(channel, options.exclude_channels))
    if not wanted and not unwanted:
        return []
    available = [name for name in _CHANNELS if name in present]
    if not available:
        raise OptionError(f"{origin.label} has no channel scores. Use STRING's links.detailed or links.full file.")
    kept = (wanted or set(available)) - unwanted
    if not kept or not kept <= set(available):
        raise OptionError(f"{origin.label} has the channels {', '.join(available)}. Keep one or more of those.")
    return [name for name in present if name.removesuffix("_transferred") in kept]


def _warn_if_functional(origin: Origin, scores: list[str], *, is_signed: bool) -> None:
    advice = "For complexes, use STRING's physical network (protein.physical.links)."
    if "regulatory" in origin.label.lower().rpartition("/")[2] or is_signed:
        origin.warn(None, f"it holds regulatory links, which are not physical interactions. {advice}")
        return
    if "physical" in origin.label.lower().rpartition("/")[2]:
        return
    if _FUNCTIONAL.intersection(scores) or not scores:
        origin.warn(None, f"it may hold functional associations, not only physical links. {advice}")


def _describe(said: Mapping[str, Any]) -> dict[str, object]:
    locus = said["key"].partition(".")[2] if said["key"].startswith(f"{said['taxon']}.") else None
    return {"name": said.get("name") or locus, "taxon": said["taxon"], "systematic_name": locus}
