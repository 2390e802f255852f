"""Read a source, cut it into parts, and store it as a network."""

import json

import polars as pl

from mdsmine.inputs.held import graph_of
from mdsmine.inputs.sources import Source, facts_of, name_after, read_source
from mdsmine.jobs.consent import with_consent
from mdsmine.jobs.drop import sweep
from mdsmine.jobs.session import Session
from mdsmine.mining.options import PARTITION_SIZE
from mdsmine.mining.partition import partition
from mdsmine.model import names
from mdsmine.model.summaries import LoadSummary
from mdsmine.progress import Progress
from mdsmine.workers.threads import threads
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.name_checks import species_counts
from mdsmine_loaders.options import ReadOptions
from mdsmine_procedures import bulk, networks, stages
from mdsmine_procedures.connection import Connection
from mdsmine_procedures.model import StoredNetwork


def load(
    session: Session,
    source: Source,
    options: ReadOptions,
    *,
    name: str | None,
    replace: bool,
    dry_run: bool,
    detach: bool,
) -> LoadSummary:
    """The database is not touched, or started, until the whole source has been read."""
    name = names.checked(name_after(source) if name is None else name, "network")
    progress, consent = session.progress, session.consent(detach)
    tables = read_source(source, options, progress)
    summary: LoadSummary = {
        "network": name,
        "status": "dry run",
        "format": tables.format,
        "release": tables.release,
        "member": tables.member,
        "columns": tables.columns,
        "rows": tables.rows,
        "proteins": tables.proteins.height,
        "interactions": tables.pairs.height,
        "left_out": tables.left_out,
        "species": {str(taxon): count for taxon, count in species_counts(tables.proteins).items()},
        "named": int((tables.proteins["name"] != tables.proteins["id"]).sum()),
        "warnings": tables.warnings,
        "dropped_runs": [],
        "dropped_annotations": 0,
    }
    if dry_run:
        return summary

    connection = session.connect()
    facts = facts_of(source, options, tables)
    network = StoredNetwork.new(
        name, {**facts, "options": json.dumps(facts["options"]), "partition_size": PARTITION_SIZE}
    )
    begun, detach = with_consent(lambda may: networks.begin(connection, network, replace=replace, detach=may), consent)
    sweep(connection, progress)
    if not begun:
        return summary | {"status": "unchanged"}

    removed = _store(connection, network, tables, detach, progress)
    sweep(connection, progress)
    if removed is None:
        return summary | {"status": "loaded"}
    return summary | {
        "status": "replaced",
        "dropped_runs": removed.runs,
        "dropped_annotations": removed.annotations,
    }


def _store(
    connection: Connection, network: StoredNetwork, tables: Interactions, detach: bool, progress: Progress
) -> networks.Removed | None:
    with stages.cleared_on_failure(connection, network):
        progress("Partitioning", 0, None)
        with threads(1) as workers:
            parts = partition(graph_of(tables), PARTITION_SIZE, workers)
        step, total = "Writing interactions", tables.pairs.height
        progress(step, 0, total)
        bulk.write_proteins(connection, network, tables.proteins.with_columns(partition=pl.Series(parts)))
        bulk.write_interactions(connection, network, tables.pairs, lambda done: progress(step, done, total))
        return networks.publish(connection, network, detach=detach)
