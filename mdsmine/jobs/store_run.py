"""Put a run in place of any earlier one of its name, as one atomic step."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mdsmine.jobs.annotate import label_run, match_run
from mdsmine.jobs.stored_network import as_known
from mdsmine.model.complex import Complex, ids_of, properties_of
from mdsmine.model.known import KnownSet
from mdsmine.model.result import Result
from mdsmine.model.tiers import TierCounts
from mdsmine_procedures import annotations, graph, networks, runs, schema, stages
from mdsmine_procedures.connection import BatchSize, Connection, Transaction
from mdsmine_procedures.errors import StoreError, TooLargeError
from mdsmine_procedures.model import StoredNetwork, StoredRun, lock

# Waits for the counts of the shuffled copy, which are the last thing that a run needs.
Decoys = Callable[[], TierCounts]


class Destination(NamedTuple):
    network: StoredNetwork
    is_stored: bool  # False for a graph that is mined in place for the first time
    earlier: StoredRun | None  # the run of that name when mining began
    detach: bool
    becomes_default: bool  # as a network does when it is loaded


class _NewRun(NamedTuple):
    to: Destination
    run: StoredRun
    complexes: list[runs.StoredComplex]
    decoys: Decoys | None


def store_run(connection: Connection, to: Destination, result: Result, decoys: Decoys | None) -> list[KnownSet]:
    """In one transaction. If the server lacks the memory, staged in batches and then published in one.

    Returns the known sets that gave the complexes their status.
    """
    facts = result.run
    stage = StoredNetwork.new(to.network.name, {"run": facts["name"]})
    # Neo4j holds no maps in properties, and the time is the server's, at the commit.
    properties = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in facts.items()}
    properties["dimers"] = json.dumps(result.dimers)
    run = StoredRun(properties | {"key": schema.run_key(stage.prefix), "mined_at": None})
    new = _NewRun(to, run, list(map(_as_stored, result.complexes)), decoys)
    if not to.is_stored:
        stages.ensure_schema(connection)
    try:
        known = connection.write(partial(_commit, new, None), repeatable=True)
    except TooLargeError:
        with stages.cleared_on_failure(connection, stage):
            _write_stage(connection, new, stage)
            known = connection.write(partial(_commit, new, stage), repeatable=True)
    stages.sweep(connection, to.network.name)
    return known


def _as_stored(each: Complex) -> runs.StoredComplex:
    variants = []
    for variant in each.variants:
        properties = {**properties_of(variant), "proteins": ids_of(variant.members), "core": ids_of(variant.core or ())}
        variants.append(runs.StoredVariant(str(properties.pop("relation")), properties))
    return runs.StoredComplex(properties_of(each), ids_of(each.members), ids_of(each.core or ()), variants)


def _write_stage(connection: Connection, new: _NewRun, stage: StoredNetwork) -> None:
    def begin(transaction: Transaction) -> None:
        lock(transaction, stage.name)
        stages.take_over(transaction, stage.name, new.run.name)
        stages.begin(transaction, stage)
        runs.create(transaction, new.run)

    def add(start: int, size: int) -> int:
        batch = new.complexes[start : start + size]
        stages.extend(connection, stage, lambda each: runs.add(each, new.to.network, new.run, batch, stage.prefix))
        return len(batch)

    connection.write(begin)
    batches, done = BatchSize(2000), 0
    while done < len(new.complexes):
        done += batches.fit(partial(add, done))


def _decoy_properties(new: _NewRun) -> dict[str, str]:
    if new.decoys is None:
        return {}
    counts = new.decoys()
    of_pairs = {"pair_decoys": json.dumps(counts.pairs)} if "pair_tiers" in new.run.properties else {}
    return {"decoys": json.dumps(counts.complexes)} | of_pairs


def _commit(new: _NewRun, stage: StoredNetwork | None, transaction: Transaction) -> list[KnownSet]:
    to, run, network = new.to, new.run, new.to.network
    lock(transaction, network.name)
    if runs.exists(transaction, run):  # An earlier try did commit.
        return as_known(annotations.by_source(transaction, network))
    if to.is_stored:
        networks.check_live(transaction, network)
    if stage:
        stages.check_claim(transaction, stage)
        stages.forget(transaction, stage)
    stages.take_over(transaction, network.name, run.name)
    if network.in_place:
        network = networks.register(transaction, network)
    if to.becomes_default:
        networks.make_default(transaction, network)

    if present := runs.named(transaction, network, run.name):
        if to.earlier is None or present.key != to.earlier.key:
            raise StoreError(
                f'Another command stored the run "{run.name}" meanwhile, so this one gave way. Nothing '
                "was stored.\nRun it again to replace that run, or give --run NAME to keep both."
            )
        runs.delete(transaction, network, present, detach=to.detach, later=stage is not None)
    if not stage:
        runs.create(transaction, run)
        runs.add(transaction, network, run, new.complexes, None)
    runs.publish(transaction, network, run, _decoy_properties(new))
    if sources := annotations.by_source(transaction, network):
        match_run(transaction, run, new.complexes, sources.values(), set(graph.roster(transaction, network).ids))
        label_run(transaction, run, new.complexes, sources)
    return as_known(sources)
