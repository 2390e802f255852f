"""Read interactions from a file, a data frame or a graph, with the reader that its content calls for."""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path

import polars as pl

from mdsmine_loaders import checks, organisms
from mdsmine_loaders.archives import choose
from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.formats import graph, registry
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.tables.frames import FrameTable
from mdsmine_loaders.tables.opening import Input

_RELEASE = re.compile(r"BIOGRID-.*?-(\d+\.\d+\.\d+)\.|links[a-z.]*\.v(\d+(?:\.\d+)?)\.")


def read_interactions(
    path: str | Path, options: ReadOptions, on_progress: Callable[[int], None] = lambda line: None
) -> Interactions:
    """The network in `path`. `on_progress` hears the line that reading has reached."""
    with opened(path) as source:
        entry, chosen = choose(str(path), source.entries, options)
        given = Input(entry, Path(path).expanduser(), on_progress)
        found = registry.recognise(given, chosen).read(chosen)
    found.member = None if entry.label == str(path) or entry.label == "standard input" else entry.name
    if chosen.member is not None and options.member is None:
        found.inputs["member"] = chosen.member
    if stated := _RELEASE.search(entry.name):
        found.release = stated[1] or stated[2]
    return completed(found, source.sha256, chosen)


def read_frame(frame: object, options: ReadOptions) -> Interactions:
    """The network in a pandas or polars data frame."""
    return _with_digest(registry.recognise(Input(FrameTable(frame)), options).read(options), options)


def read_graph(source: object, options: ReadOptions) -> Interactions:
    """The network in a networkx graph."""
    return _with_digest(graph.read(source, options), options)


def _with_digest(found: Interactions, options: ReadOptions) -> Interactions:
    return completed(found, digest_of(found.proteins, found.pairs), options)


def digest_of(*tables: pl.DataFrame) -> str:
    """Where there is no file to take a digest of, that of the content tells a repeated load from a changed one."""
    digest = hashlib.sha256()
    for table in tables:
        for block in table.iter_slices(100_000):
            digest.update(block.write_ndjson().encode())
    return digest.hexdigest()


def completed(found: Interactions, sha256: str, options: ReadOptions) -> Interactions:
    """A network with its digest, its organism, and the warnings about its names."""
    found.sha256 = sha256
    if not found.format.startswith(("biogrid", "mitab")):  # These have numbers of their own.
        found.proteins = identifiers.table_with_plain_ids(found.proteins)
    if options.taxon is not None:
        found.proteins = _of_organism(found.proteins, options.taxon)
    found.warnings += checks.warnings_about(found.proteins, found.pairs, may_have_others=options.keep_non_protein)
    return found


def _of_organism(proteins: pl.DataFrame, taxon: int) -> pl.DataFrame:
    stated = set(map(organisms.species, checks.species_counts(proteins)))
    if stated and taxon not in stated:
        listed = ", ".join(map(organisms.describe, sorted(stated)[:5]))
        raise OptionError(
            f"Its proteins are of {listed}, and not of {organisms.describe(taxon)}. Check {flag('organism')}."
        )
    return proteins if stated else proteins.with_columns(taxon=pl.lit(taxon, proteins.schema["taxon"]))
