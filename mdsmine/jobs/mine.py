"""Pull a network, mine it, and store the complexes as a run."""

import time
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, replace
from functools import cache, partial

from mdsmine.analysis.status import labelled
from mdsmine.errors import Error, UsageError
from mdsmine.jobs.consent import with_consent
from mdsmine.jobs.pull import PulledNetwork
from mdsmine.jobs.session import Session
from mdsmine.jobs.store_run import Decoys, Destination, store_run
from mdsmine.jobs.stored_network import StoredContents, find
from mdsmine.jobs.stored_runs import list_networks
from mdsmine.jobs.surroundings import PulledSurroundings
from mdsmine.jobs.target import Target
from mdsmine.mining import assembly, methods
from mdsmine.mining.basis import grounds_of
from mdsmine.mining.methods import Uncut
from mdsmine.mining.options import MineOptions
from mdsmine.mining.outcomes import Outcome
from mdsmine.model import names
from mdsmine.model.result import DEFAULT_RUN, Result, listing_of
from mdsmine.model.summaries import MineSummary
from mdsmine.progress import Progress, log
from mdsmine.workers.dask_workers import on_dask
from mdsmine.workers.interface import Workers
from mdsmine.workers.threads import in_background, threads
from mdsmine_procedures import graph, networks, runs
from mdsmine_procedures.connection import Connection
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork

_BEST = 10
# Decoys are mined while the run is written, but only if they are quick: the transaction waits for them with its lock.
_QUICK_SECONDS = 5


@dataclass
class _Mined:
    outcome: Outcome
    roster: graph.Roster
    pulled: Uncut  # the whole network, or the surroundings of one protein
    partitions: int
    pull_seconds: float
    decoys: Decoys | None = None  # They are being mined, and this waits for them.


def mine_all(session: Session, target: Target, options: MineOptions, *, detach: bool) -> list[MineSummary]:
    if (target.network, target.around, target.node_label) != (None, None, None):
        raise UsageError("--all takes every network, so it goes with none of --network, --around and --node-label.")
    # Oldest first. With no network at all, `mine` says what to do.
    listed: list[str | None] = [each["name"] for each in reversed(list_networks(session.connect()))]
    summaries = []
    for count, name in enumerate(listed or [None], 1):
        summaries.append(mine(session, replace(target, network=name), options, detach=detach))
        log.info('Mined the network "%s", %s of %s.', name, count, len(listed))
    return summaries


def mine(session: Session, target: Target, options: MineOptions, *, detach: bool) -> MineSummary:
    if target.around is not None:
        methods.search_around(options)  # A wrong call is refused before a server is started for it.
    if target.scheduler is None:
        in_background(partial(methods.warm_up, options))
    connection, progress = session.connect(), session.progress
    progress("Reading the network", 0, None)
    with connection.reading() as transaction:
        network, is_stored = target.resolve(transaction)
        centre = None if target.around is None else find(transaction, network, target.around)
        name = target.run if target.run is not None else f"around-{centre.name}"[:200] if centre else DEFAULT_RUN
        earlier = runs.named(transaction, network, names.checked(name, "run"))

    def check(detach: bool) -> None:
        with connection.reading() as transaction:
            if earlier and not detach:
                runs.check_removable(transaction, network, earlier)

    _, detach = with_consent(check, session.consent(detach))
    began = time.perf_counter()
    with _workers(target, options) as workers:
        mined = _pull_and_find(connection, network, is_stored, centre, options, workers, progress)
        roster, pulled, decoys = mined.roster, mined.pulled, mined.decoys
        contents = StoredContents(connection.reading, network)
        grounds = grounds_of(mined.outcome, pulled.graph, pulled.evidence, roster.ids, contents.evidence)
        if decoys and time.perf_counter() - began > _QUICK_SECONDS:
            progress("Mining a shuffled copy", 0, None)
            decoys()
        found_at = time.perf_counter()

        run = assembly.facts_of(mined.outcome, options, pulled.evidence, network.name, name)
        complexes = assembly.complexes_of(mined.outcome, grounds, roster.ids, roster.names, roster.names)
        if centre:
            run["parameters"]["around"] = centre.id
        if network.in_place:
            run["parameters"]["graph"] = network.options
        if network.in_place and not centre:
            network.properties.update(proteins=len(roster.ids), interactions=len(pulled.graph.weights) // 2)
        progress("Writing complexes", 0, None)
        destination = Destination(network, is_stored, earlier, detach, becomes_default=target.node_label is not None)
        dimers = assembly.dimers_in(mined.outcome, roster.ids)
        known = store_run(connection, destination, Result(complexes, contents, run, dimers=dimers), decoys)
        if decoys:
            assembly.add_decoys(run, decoys())

    seconds = {"pull": mined.pull_seconds, "mine": found_at - began - mined.pull_seconds}
    seconds["write"] = time.perf_counter() - found_at
    name_of = dict(zip(roster.ids, roster.names, strict=True))
    best = complexes[: None if centre else _BEST]
    return MineSummary(
        network=network.name,
        run=name,
        method=run["method"],
        parameters=run["parameters"],
        evidence=run.get("evidence"),
        partitions=mined.partitions,
        complexes=run["complexes"],
        covered=run["covered"],
        variants=sum(len(each.variants) for each in complexes),
        tiers=run["tiers"],
        decoys=run.get("decoys"),
        pair_tiers=run.get("pair_tiers"),
        pair_decoys=run.get("pair_decoys"),
        unlisted_pairs=len(dimers) if options.min_size > 2 else 0,
        replaced=earlier is not None,
        seconds={step: round(value, 3) for step, value in seconds.items()},
        best=[listing_of(each, name_of) for each in (labelled(best, known) if known else best)],
    )


def _workers(target: Target, options: MineOptions) -> AbstractContextManager[Workers]:
    return threads(options.workers) if target.scheduler is None else on_dask(target.scheduler)


def _pull_and_find(
    connection: Connection,
    network: StoredNetwork,
    is_stored: bool,
    centre: graph.Located | None,
    options: MineOptions,
    workers: Workers,
    progress: Progress,
) -> _Mined:
    try:
        if centre is None:
            return _find_all(connection, network, options, workers, progress)
        with connection.reading() as transaction:
            near = PulledSurroundings(transaction, network, graph.element_of(transaction, network, centre))
            outcome = methods.search_around(options)(near, options, workers)
            return _Mined(outcome, near.roster, Uncut(near.graph, near.evidence), 1, near.seconds)
    except (StoreError, Error):
        if is_stored:  # A drop that runs beside us shows first as odd data.
            with connection.reading() as transaction:
                networks.check_live(transaction, network)
        raise


def _find_all(
    connection: Connection, network: StoredNetwork, options: MineOptions, workers: Workers, progress: Progress
) -> _Mined:
    @cache
    def decoys() -> Decoys:
        return in_background(partial(methods.find_decoys, source, options, workers))

    def on_pulled() -> None:
        reading.close()
        # Shuffling takes one core for long. The decoys of a small network are better mined while the run is written.
        if source.is_large:
            decoys()

    with ExitStack() as reading:
        transaction = reading.enter_context(connection.reading())
        source = PulledNetwork(connection, transaction, network, options.partition_size, progress, on_pulled)
        if network.in_place and not source.roster.ids:
            label, kind = network.options["node_label"], network.options["relationship_type"]
            raise Error(
                f'No two nodes labelled "{label}" are joined by a relationship of type "{kind}".\n'
                "Letter case matters: CALL db.labels() and CALL db.relationshipTypes() list them."
            )
        outcome = methods.find(source, options, workers)
        partitions = source.partitions if options.is_partitioned else 1
        pulled = Uncut(source.whole(), source.attested())
        return _Mined(outcome, source.roster, pulled, partitions, source.seconds, decoys())
