"""Read a source, cut it into parts, and store it as a network."""

import json
import time
from contextlib import suppress

from mdsmine.errors import checked_name
from mdsmine.inputs.networks import graph_of
from mdsmine.inputs.sources import Source, facts_of, name_after, read_source
from mdsmine.jobs.session import Session, with_consent
from mdsmine.jobs.sweeping import sweep
from mdsmine.mining.compiling import compiling_meanwhile
from mdsmine.mining.options import PARTITION_SIZE
from mdsmine.mining.partition import partition
from mdsmine.model.network import NetworkFacts, Protein, Tables
from mdsmine.model.summaries import LoadSummary, Stored
from mdsmine.progress import log
from mdsmine.workers.threads import in_background, threads
from mdsmine_loaders.checks import species_counts
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.organism import recognised
from mdsmine_procedures import bulk, graph, networks, stages
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork

_WARM_UP_PROTEINS = 5000
_ENOUGH_TO_TELL, _MANY_OUTDATED = 2000, 0.02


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
    """Read a source and store it. The database is not changed until all of it has been read."""
    name = checked_name(name_after(source) if name is None else name, "network")
    is_cold, began = not dry_run and session.settings.must_start(), time.monotonic()

    def progress(step: str, done: int, total: int | None) -> None:
        # A wrong file fails at once, and starts nothing. One that is still being read after a second is likely right.
        if is_cold and time.monotonic() - began > 1:
            session.start_early()
        session.progress(step, done, total)

    with compiling_meanwhile(session.progress, is_wanted=is_cold):
        progress("Reading the file", 0, None)
        tables = read_source(source, options, progress)
        summary = _summary(name, tables)
        if not options.names:
            _advise_names(tables)
        if dry_run:
            return summary
        facts = facts_of(source, options, tables) | {"name": name}
        stored = store(session, facts, Tables(tables.proteins, tables.pairs, None), replace=replace, detach=detach)
        if is_cold:
            _warm_up(session, name)
        return {**summary, **stored}


def _advise_names(tables: Interactions) -> None:
    """Mention `names builtin` if that would give the proteins symbols, or bring many of theirs up to date."""
    some = tables.proteins.select(Protein._fields).gather_every(max(1, tables.proteins.height // _ENOUGH_TO_TELL))
    proteins = {row[0]: Protein(*row) for row in some.iter_rows()}
    organism, _ = recognised(proteins.values())
    if organism is None:
        return
    symbols = {protein: organism.table.symbols(named.genes) for protein, named in organism.genes.items()}
    other = [(proteins[each].name, own[0]) for each, own in symbols.items() if proteins[each].name not in own]
    unnamed = [pair for pair in other if identifiers.is_identifier(pair[0])]
    if 2 * len(unnamed) > len(proteins):
        log.info(
            "Its proteins have no symbols. `mdsmine-db names builtin` gives them some, such as %s for %s.",
            *reversed(unnamed[0]),
        )
    elif len(other) >= max(3, _MANY_OUTDATED * len(proteins)):
        log.info(
            "Many of its symbols are out of date, such as %s, which is now %s. `mdsmine-db names builtin` renames "
            "them.",
            *other[0],
        )


def _warm_up(session: Session, name: str) -> None:
    """A server that has just started is slow at its first pull. This pays for that while the miner is compiled."""
    with suppress(StoreError), session.reading() as transaction:
        network = networks.choose(transaction, name)
        list(graph.partners(transaction, network, graph.roster(transaction, network).elements[:_WARM_UP_PROTEINS]))


def _summary(name: str, tables: Interactions) -> LoadSummary:
    return {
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


def store(
    session: Session,
    facts: NetworkFacts,
    tables: Tables,
    *,
    replace: bool,
    detach: bool,
    then: networks.Addition | None = None,
) -> Stored:
    """Put a network into the database, whole or not at all, with whatever `then` adds to it."""
    # Neo4j holds no maps in properties.
    properties = {name: json.dumps(value) if isinstance(value, dict | list) else value for name, value in facts.items()}
    network = StoredNetwork.new(facts["name"], properties | {"partition_size": PARTITION_SIZE})
    summary = Stored(network=network.name, status="loaded", dropped_runs=[], dropped_annotations=0)
    with threads(1) as workers:
        # The parts are needed only at the end, so they are cut while the server starts and the rest is written.
        parts = in_background(lambda: partition(graph_of(tables), PARTITION_SIZE, workers).tolist())
        connection, progress, consent = session.connect(), session.progress, session.consent(detach)
        progress("Preparing the database", 0, None)
        begun, detach = with_consent(
            lambda may: networks.begin(connection, network, replace=replace, detach=may), consent
        )
        sweep(connection, progress)
        if not begun:
            return summary | {"status": "unchanged"}
        with stages.cleared_on_failure(connection, network):
            step, total = "Writing interactions", tables.pairs.height
            progress(step, 0, total)
            bulk.write_proteins(connection, network, tables.proteins)
            bulk.write_interactions(connection, network, tables.pairs, lambda done: progress(step, done, total))
            progress("Checking and publishing the network", 0, None)
            removed = networks.publish(connection, network, parts(), detach=detach, then=then)
    sweep(connection, progress)
    if removed is None:
        return summary
    return summary | {
        "status": "replaced",
        "dropped_runs": removed.runs,
        "dropped_annotations": removed.annotations,
    }
