"""Store a run in place of any earlier one of its name, and save what new names or catalogues change in a run."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from mdsmine.analysis.catalogues import default_catalogue
from mdsmine.analysis.finishing import Finished, KnownLinks, annotated, finished
from mdsmine.jobs.stored_network import OpenContents
from mdsmine.jobs.stored_runs import OpenRun, applying_to, catalogues_of
from mdsmine.mining.runs import Mined
from mdsmine.model.complex import Complex, ids_of, label_of, properties_of, with_variants
from mdsmine.model.known import Catalogue
from mdsmine.model.result import Result
from mdsmine.workers.threads import meanwhile
from mdsmine_loaders.flags import flag
from mdsmine_procedures import annotations, graph, networks, runs, schema, stages
from mdsmine_procedures.connection import BatchSize, Connection, Row, Transaction
from mdsmine_procedures.errors import AttachedError, StoreError, TooLargeError
from mdsmine_procedures.model import StoredNetwork, StoredRun, lock


def save_catalogue(contents: OpenContents, name: str, catalogue: Catalogue) -> Catalogue:
    """Store a catalogue, and return it with the keys of its sets."""
    sets = catalogue.sets or ()
    shared = {"source": name, "format": catalogue.format, "release": catalogue.release, "max_fdr": catalogue.max_fdr}
    own = ("name", "accession", "size", "proteins", "positions", "absent")
    rows = [shared | {each: getattr(known, each) for each in own} for known in sets]
    if catalogue.knowledge:
        rows[0] |= {"knowledge": json.dumps(catalogue.knowledge), "stamp": catalogue.stamp}
    keys = annotations.add(contents.transaction, contents.stored, contents.roster(), rows)
    return catalogue._replace(sets=[known._replace(key=key) for known, key in zip(sets, keys, strict=True)])


def save_properties(
    transaction: Transaction, run: StoredRun, stored: Sequence[Complex], renewed: Sequence[Complex]
) -> None:
    changes = {}
    for old, new in zip(with_variants(stored), with_variants(renewed), strict=True):
        before, after = properties_of(old), properties_of(new)
        if before != after:
            changes[label_of(new)] = {
                name: after.get(name) for name in before | after if before.get(name) != after.get(name)
            }
    if changes:
        runs.update(transaction, run, changes)


def save_links(transaction: Transaction, run: StoredRun, links: KnownLinks | None) -> None:
    if links is None:
        return
    figures = ("overlap", "score", "p_value", "fdr")
    matches = {
        rank: [(known.key, {name: match.get(name) for name in figures}) for known, match in found]
        for rank, found in links.matches.items()
    }
    resembles = {
        rank: [
            (known.key, {"number": number, "listed": resembled["listed"], "also": resembled["also"]})
            for number, (known, resembled) in enumerate(found, 1)
        ]
        for rank, found in links.known.items()
    }
    annotations.link(transaction, run, matches, resembles)


def finish_runs(
    transaction: Transaction,
    network: StoredNetwork,
    again: Callable[[Result], Finished],
    only: Callable[[StoredRun], bool] = lambda run: True,
) -> list[Result]:
    """Read each run of a network, finish it `again`, and save it."""
    results = []
    for run in filter(only, runs.listed(transaction, network)):
        stored = OpenRun(transaction, network, run).read(runs.Filter())
        result, links = again(stored)
        save_properties(transaction, run, stored.complexes, result.complexes)
        save_links(transaction, run, links)
        results.append(result)
    return results


def renew_default(contents: OpenContents, but: StoredRun | None = None) -> dict[str, Catalogue]:
    """Store the built-in catalogue anew, unless the network has its own, and finish the runs that take it.

    Returns the network's catalogues. `but` is a run that is about to be replaced.
    """
    transaction, network = contents.transaction, contents.stored
    stored = catalogues_of(transaction, network)
    if not all(each.is_default for each in stored.values()):
        return stored
    try:
        for name in stored:
            annotations.delete(transaction, network, name, detach=False)
    except AttachedError:  # The user's own relationships are worth more than a fresh catalogue.
        return stored
    renewed = {name: save_catalogue(contents, name, each) for name, each in default_catalogue(contents).items()}
    if renewed:
        networks.mark_format(transaction, network)
    if stored or renewed:
        finish_runs(
            transaction,
            network,
            lambda result: annotated(replace(result, catalogues=renewed), unmatched=renewed),
            only=lambda run: run.takes_builtin and run != but,
        )
    return renewed


def restore_default(transaction: Transaction, network: StoredNetwork) -> None:
    """Renew the built-in catalogue after names or catalogues have changed, if any run takes it."""
    if any(run.takes_builtin for run in runs.listed(transaction, network)) or catalogues_of(transaction, network):
        renew_default(OpenContents(transaction, network))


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
    """Store a run in one transaction, or in batches that one transaction publishes if the server lacks the memory.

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
        result = connection.write(partial(_commit, new, None), repeatable=True)
    except TooLargeError:
        with stages.cleared_on_failure(connection, stage):
            _write_stage(connection, new, stage)
            result = connection.write(partial(_commit, new, stage), repeatable=True)
    stages.sweep(connection, to.network.name)
    return result


def _as_properties(facts: Mapping[str, object]) -> Row:
    """The facts of a run with each dict as JSON, since Neo4j holds no maps in properties."""
    return {name: json.dumps(value) if isinstance(value, dict) else value for name, value in facts.items()}


def _as_stored(each: Complex) -> runs.StoredComplex:
    variants = []
    for variant in each.variants:
        properties = {**properties_of(variant), "proteins": ids_of(variant.members), "core": ids_of(variant.core or ())}
        variants.append(runs.StoredVariant(str(properties.pop("relation")), properties))
    inferred = {"inferred": each._inferred} if each._inferred else {}
    return runs.StoredComplex(properties_of(each) | inferred, ids_of(each.members), ids_of(each.core or ()), variants)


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
            f"was stored.\nRun it again to replace that run, or give {flag('run', 'NAME')} to keep both."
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
        result, links = finished(result, mined.inner_weights)
    if not stage:
        runs.create(transaction, run)
        runs.add(transaction, network, run, roster, list(map(_as_stored, result.complexes)), None)
    runs.publish(transaction, network, run, _as_properties(mined.decoys()))
    if stage:
        save_properties(transaction, run, mined.result.complexes, result.complexes)
    save_links(transaction, run, links)
    return result
