"""Put a run in place of any earlier one of its name, as one atomic step."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from mdsmine.analysis.finishing import finish
from mdsmine.jobs.saving import renew_default, save_links, save_properties
from mdsmine.jobs.stored_network import OpenContents
from mdsmine.jobs.stored_runs import OpenRun, applying_to, catalogues_of
from mdsmine.mining.runs import Mined
from mdsmine.model.complex import Complex, ids_of, properties_of
from mdsmine.model.result import Result
from mdsmine.workers.threads import meanwhile
from mdsmine_procedures import graph, networks, runs, schema, stages
from mdsmine_procedures.connection import BatchSize, Connection, Row, Transaction
from mdsmine_procedures.errors import StoreError, TooLargeError
from mdsmine_procedures.model import StoredNetwork, StoredRun, lock


class Destination(NamedTuple):
    network: StoredNetwork
    is_stored: bool  # False for a graph that is mined in place for the first time
    earlier: StoredRun | None  # the run of that name when mining began
    detach: bool
    becomes_default: bool  # as a network does when it is loaded
    stamp: str | None  # that the default catalogue must have, if the run takes it


class _NewRun(NamedTuple):
    to: Destination
    run: StoredRun
    mined: Mined


def store_run(connection: Connection, to: Destination, mined: Mined) -> Result:
    """In one transaction. If the server lacks the memory, staged in batches and then published in one.

    The result is finished under the network's lock, so that it has the names and the catalogues of that moment.
    """
    result = mined.result
    stage = StoredNetwork.new(to.network.name, {"run": result.run["name"]})
    # The time is the server's, at the commit.
    own = {"dimers": json.dumps(result.dimers), "key": schema.run_key(stage.prefix), "mined_at": None}
    takes = {"takes_builtin": True} if to.stamp else {}
    new = _NewRun(to, StoredRun(_as_properties(result.run) | own | takes), mined)
    if not to.is_stored:
        stages.ensure_schema(connection)
    try:
        finished = connection.write(partial(_commit, new, None), repeatable=True)
    except TooLargeError:
        with stages.cleared_on_failure(connection, stage):
            _write_stage(connection, new, stage)
            finished = connection.write(partial(_commit, new, stage), repeatable=True)
    stages.sweep(connection, to.network.name)
    return finished


def _as_properties(facts: Mapping[str, object]) -> Row:
    """Neo4j holds no maps in properties."""
    return {name: json.dumps(value) if isinstance(value, dict) else value for name, value in facts.items()}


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

    def write(batch: list[runs.StoredComplex], transaction: Transaction) -> None:
        proteins = graph.roster(transaction, new.to.network, {member for each in batch for member in each.members})
        runs.add(transaction, new.to.network, new.run, proteins, batch, stage.prefix)

    def add(start: int, size: int) -> int:
        batch = list(map(_as_stored, new.mined.result.complexes[start : start + size]))
        stages.extend(connection, stage, partial(write, batch))
        return len(batch)

    connection.write(begin)
    batches, done = BatchSize(2000), 0
    while done < len(new.mined.result.complexes):
        done += batches.fit(partial(add, done))


def _commit(new: _NewRun, stage: StoredNetwork | None, transaction: Transaction) -> Result:
    to, run, mined, network = new.to, new.run, new.mined, new.to.network
    lock(transaction, network.name)
    if runs.exists(transaction, run):  # An earlier try did commit.
        return OpenRun(transaction, network, runs.choose(transaction, network, run.name)).read(runs.Filter())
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

    present = runs.named(transaction, network, run.name)
    if present and (to.earlier is None or present.key != to.earlier.key):
        raise StoreError(
            f'Another command stored the run "{run.name}" meanwhile, so this one gave way. Nothing '
            "was stored.\nRun it again to replace that run, or give --run NAME to keep both."
        )
    members = set().union(*mined.inner_weights)
    contents, catalogues = OpenContents(transaction, network), catalogues_of(transaction, network)
    if len(contents.proteins(members)) < len(members):
        raise runs.proteins_deleted(network)
    if to.stamp and all(each.stamp != to.stamp for each in catalogues.values()):
        catalogues = renew_default(contents, but=present)
    roster, catalogues = contents.roster(), applying_to(run, catalogues)
    result = replace(mined.result, network=contents, catalogues=catalogues).with_sets_read()

    def make_room() -> None:
        if present:
            runs.delete(transaction, network, present, detach=to.detach, later=stage is not None)

    # The server does that while the result is finished here, which is why all that this needs has been read.
    with meanwhile(make_room):
        result, links = finish(result, inner_weights=mined.inner_weights, unmatched=catalogues or None)
    if not stage:
        runs.create(transaction, run)
        runs.add(transaction, network, run, roster, list(map(_as_stored, result.complexes)), None)
    runs.publish(transaction, network, run, _as_properties(mined.decoys()))
    if stage:
        save_properties(transaction, run, mined.result.complexes, result.complexes)
    save_links(transaction, run, links)
    return result
