"""Read what the user names or holds: a file, a download, a data frame or a graph."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from mdsmine.errors import Error, UsageError
from mdsmine.files import cache_folder
from mdsmine.inputs.kinds import is_frame, is_graph, is_path
from mdsmine.model.evidence import kind_of
from mdsmine.model.network import NetworkFacts
from mdsmine.progress import Progress, log
from mdsmine_loaders import downloads, graphs
from mdsmine_loaders.errors import some
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import ReadOptions, as_paths

if TYPE_CHECKING:
    import networkx
    import pandas
    import polars

    from mdsmine_loaders.folding import Interactions
    from mdsmine_loaders.names.naming import Naming

Source: TypeAlias = "str | Path | polars.DataFrame | polars.LazyFrame | pandas.DataFrame | networkx.Graph"
_EXTENSIONS = (
    r"(\.(gz|zip|bz2|xz|txt|[tc]sv|tab[123]?|mitab\d*|sif|xls[xmb]?|ods|edges|edgelist|abc|dat"
    r"|graphml|xgmml|gml|cx2?|cyjs|parquet|gaf|gmt))+$"
)


def downloading(progress: Progress) -> downloads.OnProgress:
    return lambda name, done, total: progress(f"Downloading {name}", done, total)


def read_source(source: Source, options: ReadOptions, progress: Progress) -> "Interactions":
    """The tables of `source`. Its warnings are logged."""
    from mdsmine_loaders.checks import warnings_about_genes
    from mdsmine_loaders.interactions import read_frame, read_graph, read_interactions

    warnings = list(options.warnings)
    if isinstance(source, str) and (provider := downloads.provider_of(source)):
        got = downloads.download(*provider, options, cache_folder() / "downloads", downloading(progress))
        source, options, warnings = got.path, got.options, warnings + got.warnings
    elif options.release is not None:
        raise UsageError(f'{option_name("release")} is for downloads, such as "string:4932". Leave it out.')

    if options.against is not None or options.profiles:
        from mdsmine.inputs.experiments import profiles_in, pull_downs_in

        tables = profiles_in(source, options, progress) if options.profiles else pull_downs_in(source, options)
    elif is_path(source):
        path = os.fspath(source)  # type: ignore[arg-type]
        if Path(path).is_dir():
            raise Error(
                f"{path} cannot be read: it is a folder. Name a file, or give {flag('profiles', True)} for a folder "
                "of fractionations."
            )
        tables = read_interactions(path, options, lambda line: progress("Reading lines", line - 1, None))
    elif options.member is not None:
        raise UsageError(f"{option_name('member')} is for archives and workbooks. Leave it out.")
    elif is_frame(source):
        tables = read_frame(source, options)
    elif is_graph(source):
        tables = read_graph(source, options)
    else:
        kind = type(source).__name__
        raise UsageError(f"Give a file's name, a pandas or polars DataFrame, or a networkx graph, not {kind}.")
    if options.names:
        naming = named(tables.proteins, as_paths(options.names))
        tables.proteins, tables.inputs["names"] = naming.proteins, naming.sha256
        for example in naming.examples[:1]:
            log.info("For example, %s.", example)
    # The providers' own files have one id for each gene.
    if not tables.format.startswith(("biogrid", "mitab", "string")):
        warnings += warnings_about_genes(tables.proteins, tables.pairs)
    tables.warnings += warnings
    for warning in tables.warnings:
        log.warning("%s", warning)
    for note in tables.notes:
        log.info("%s", note)
    if tables.format == "string-links" and "experimental" not in tables.pairs.columns:
        log.info(
            "This file has only STRING's combined score. With its file links.detailed, `mine` would also favour what "
            "experiments have shown, and say which complexes are only inferred from databases and text mining."
        )
    return tables


def named(proteins: "polars.DataFrame", paths: Sequence[str], columns: Sequence[str] = ()) -> "Naming":
    """`proteins` with the names that these files give them. What was understood, and what is left over, is logged."""
    from mdsmine_loaders.names.naming import with_names

    naming = with_names(proteins, paths, columns)
    for note in naming.notes:
        log.info("%s", note)
    for warning in naming.warnings:
        log.warning("%s", warning)
    if unmatched := [each for each in proteins["id"] if each not in naming.found]:
        log.info(
            "%s of %s proteins were not found, and keep the names they had: %s",
            f"{len(unmatched):,}",
            f"{proteins.height:,}",
            some(unmatched),
        )
    return naming


def facts_of(source: Source, options: ReadOptions, tables: "Interactions") -> NetworkFacts:
    facts = NetworkFacts(
        name=name_after(source),
        format=tables.format,
        source=str(source).encode(errors="replace").decode() if is_path(source) else name_after(source),
        # A file of names counts by its content, wherever it lies.
        options=dict(sorted((options.given() | tables.inputs).items())),
        sha256=tables.sha256,
        proteins=tables.proteins.height,
        interactions=tables.pairs.height,
        baits=number_of_baits(tables.pairs),
    )
    if tables.release is not None:
        facts["release"] = tables.release
    has_channels = "experimental" in tables.pairs.columns
    if evidence := tables.evidence or kind_of(tables.format, facts["options"], has_channels=has_channels):
        facts["evidence"] = evidence
    if is_graph(source) and (sources := graphs.sources_of(source)):
        facts["sources"] = sources
    return facts


def number_of_baits(pairs: "polars.DataFrame") -> int:
    return pairs["baits"].explode(empty_as_null=False).drop_nulls().n_unique() if "baits" in pairs.columns else 0


def name_after(source: Source) -> str:
    """A file's name without its extensions. "v12.0" in STRING's names is no extension."""
    if not is_path(source):
        return "graph" if is_graph(source) else "table"
    if str(source) == "-":
        return "stdin"
    if isinstance(source, str) and (provider := downloads.provider_of(source)):
        return "-".join(provider)
    name = Path(source).name  # type: ignore[arg-type]
    bare = re.sub(_EXTENSIONS, "", name, flags=re.IGNORECASE)
    return (bare if bare != name else re.sub(r"\.[A-Za-z]+$", "", name)) or name
