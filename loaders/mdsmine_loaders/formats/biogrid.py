"""BioGRID's TAB 1, TAB 2 and TAB 3."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import polars as pl

from mdsmine_loaders.errors import OptionError, Origin
from mdsmine_loaders.flags import option_name
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import filters
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.columns import Table, refuse
from mdsmine_loaders.tables.opening import Input

# "{}" is the side, a or b.
_PROTEIN_COLUMNS = {
    "id": ("biogrididinteractor{}", "interactor{}"),
    "name": ("officialsymbolinteractor{}", "officialsymbol{}", "officialsymbolfor{}"),
    "systematic_name": ("systematicnameinteractor{}",),
    "entrez": ("entrezgeneinteractor{}",),
    "uniprot": ("swissprotaccessionsinteractor{}",),
    "aliases": ("synonymsinteractor{}", "synonymnsinteractor{}", "aliasesfor{}"),
    "taxon": ("organismidinteractor{}", "organisminteractor{}", "organism{}id"),
}
_COLUMNS = {
    f"{name}_{side}": tuple(key.format(side) for key in keys)
    for name, keys in _PROTEIN_COLUMNS.items()
    for side in "ab"
} | {
    "system": ("experimentalsystem",),
    "type": ("experimentalsystemtype",),
    "publications": ("publicationsource", "pubmedid"),
    "throughput": ("throughput",),
}
_MISSING = ["", "-", "N/A"]
# TAB 1 does not say which rows are genetic.
_GENETIC = r"(?i)^(dosage|synthetic|phenotypic|epistatic)|(negative|positive) genetic"
_RNA = ["affinity capture-rna", "protein-rna"]


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    def accepts(keys: set[str]) -> bool:
        has = {name for name, spellings in _COLUMNS.items() if keys.intersection(spellings)}
        return "system" in has and ({"id_a", "id_b"} <= has or {"name_a", "name_b"} <= has)

    if (table := given.table_under(accepts)) is None:
        return None
    preamble = "\n".join(line.text for line in given.text.head[:60]) if given.text else ""
    stated = re.search(r"File Version: (\S+\d)", preamble)
    return Reading(partial(_read, table, stated[1] if stated else None), partial(_taxa, table))


def _taxa(table: Table) -> list[str]:
    columns = table.header.locate(_COLUMNS)
    if not {"taxon_a", "taxon_b"} <= columns.keys():
        return []
    return [row[columns[name]] for row in table.sample() for name in ("taxon_a", "taxon_b")]


def _read(table: Table, release: str | None, options: ReadOptions) -> Interactions:
    origin, header = table.origin, table.header
    columns = header.locate(_COLUMNS)
    by_biogrid_id = header.find("biogrididinteractora") is not None
    version = 3 if header.find("publicationsource") is not None else 2 if header.find("interactora") is None else 1
    options.allow(f"BioGRID TAB {version}, whose weights are all 1", *filters.EXPERIMENT_OPTIONS, "throughput")
    if options.throughput and "throughput" not in columns:
        raise OptionError(f"{option_name('throughput')} needs the Throughput column, which {origin.label} lacks.")
    if not {"id_a", "id_b"} <= columns.keys():
        columns |= {"id_a": columns["name_a"], "id_b": columns["name_b"]}
        origin.warn(None, "the BioGRID id columns are missing, so proteins are told apart by symbol.")
    least = max(columns.values()) + 1 if version > 1 else None  # Re-saving can leave the last cells empty.

    pairs = PairCollector(origin, facts=list(_PROTEIN_COLUMNS))
    rules = filters.Experiments(origin, pairs, options)
    for frame in table.frames(columns, least):
        frame = rules.keep(_prepared(origin, pairs.count(frame), by_biogrid_id))
        if options.throughput:
            wanted = pl.col("throughput").str.to_lowercase().str.contains(options.throughput).fill_null(False)
            frame = pairs.drop(frame, "other throughput", ~wanted)
        pairs.add(frame)
    rules.check_systems()
    found = pairs.finish(f"biogrid-tab{version}", options, lambda said: _describe(said, version))
    found.release = release
    return found


def _prepared(origin: Origin, frame: pl.DataFrame, by_biogrid_id: bool) -> pl.DataFrame:
    frame = frame.with_columns(pl.lit("").alias(name) for name in _COLUMNS if name not in frame.columns)
    frame = frame.with_columns(pl.when(~pl.col(name).is_in(_MISSING)).then(name).alias(name) for name in _COLUMNS)
    # pandas writes the whole numbers of a column with gaps as 7157.0.
    whole = ["taxon_a", "taxon_b", "entrez_a", "entrez_b", "publications"]
    if by_biogrid_id:
        whole += ["id_a", "id_b"]
    frame = frame.with_columns(pl.col(whole).str.replace(r"^(\d+)[.,]0+$", "${1}"))
    shifted = "The columns may have shifted. Correct the row, or download the file again."
    for side in "ab":
        taxon, key = pl.col(f"taxon_{side}"), pl.col(f"id_{side}")
        bad = ~taxon.str.contains(r"^[0-9]{1,9}$")
        refuse(origin, frame, bad, f"taxon_{side}", "the organism {} is not a taxon id", shifted)
        if not by_biogrid_id:
            key = pl.when(key.is_not_null()).then(pl.concat_str(taxon, key, separator=".", ignore_nulls=True))
        frame = frame.with_columns(key.fill_null("").alias(side), taxon.cast(pl.Int64))
    kind, system = pl.col("type").str.to_lowercase(), pl.col("system")
    bad = ~kind.is_in(["physical", "genetic"])
    refuse(origin, frame, bad, "type", "the system type {} is neither physical nor genetic", shifted)
    return frame.with_columns(
        genetic=pl.coalesce(kind == "genetic", system.str.contains(_GENETIC)),
        bait_a=system.str.contains(filters.WITH_A_BAIT).fill_null(False),
        bait_b=False,
        rna=system.str.to_lowercase().is_in(_RNA),
        publications=pl.col("publications").str.replace_all(r"(?i)pubmed:|\s", "").str.split(";"),
    )


def _describe(said: Mapping[str, Any], version: int) -> dict[str, object]:
    accessions, synonyms = (re.findall(r"[^|]+", said[name] or "") for name in ("uniprot", "aliases"))
    protein = {**said} | {"uniprot": next(iter(accessions), None), "aliases": synonyms + accessions[1:]}
    if version == 1:  # Its id is the systematic name, or for lack of one the Entrez id.
        entrez = re.fullmatch(r"ET?G(\d+)", said["id"])
        protein |= {"entrez": entrez[1]} if entrez else {"systematic_name": said["id"]}
    return protein
