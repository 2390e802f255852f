"""Pull a network, mine it, and store the complexes as a run."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial

from mdsmine.analysis.catalogues import stamp_of
from mdsmine.errors import Error, UsageError, checked_name
from mdsmine.jobs.pull import PulledNetwork, PulledSurroundings
from mdsmine.jobs.session import Session, with_consent
from mdsmine.jobs.store_run import Destination, store_run
from mdsmine.jobs.stored_network import StoredContents, find
from mdsmine.jobs.stored_runs import list_networks
from mdsmine.mining import methods
from mdsmine.mining.options import MineOptions
from mdsmine.mining.runs import Miner
from mdsmine.model.network import PROFILES
from mdsmine.model.result import DEFAULT_RUN, listing_of
from mdsmine.model.summaries import MineSummary
from mdsmine.progress import Progress, log
from mdsmine.workers.dask_workers import on_dask
from mdsmine.workers.threads import Workers, in_background, threads
from mdsmine_loaders.flags import flag
from mdsmine_procedures import graph, networks, runs
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import IN_PLACE, StoredNetwork

_NEEDED = ("node_label", "relationship_type", "id_property")
_BEST = 10
# Decoys are mined while the run is written, but only if they are quick: the transaction waits for them with its lock.
_QUICK_SECONDS = 5


@dataclass
class Target:
    network: str | None
    run: str | None
    around: str | None
    scheduler: str | None
    node_label: str | None
    relationship_type: str | None
    id_property: str | None
    weight_property: str | None
    rescale: bool

    def __post_init__(self) -> None:
        given = {name: getattr(self, name) for name in (*_NEEDED, "weight_property")}
        self._graph = {
            name: checked_name(value, "label, type or property") for name, value in given.items() if value is not None
        }
        if self._graph and not self._graph.keys() >= set(_NEEDED):
            raise UsageError(
                f"To mine a graph in place, give {flag('node_label')}, {flag('relationship_type')} and "
                f"{flag('id_property')}."
            )
        if self.rescale and self.weight_property is None:
            raise UsageError(
                f"On mine, {flag('rescale', True)} goes with {flag('weight_property')}. For a file, give it to load."
            )
        if self.relationship_type == "MEMBER_OF":
            raise UsageError("MEMBER_OF is the type that mdsmine writes, so it cannot be mined.")
        if self.run is not None:
            checked_name(self.run, "run")

    def resolve(self, transaction: Transaction) -> tuple[StoredNetwork, bool]:
        """The network, and whether the database knows it yet."""
        if self.node_label is None:
            return networks.choose(transaction, self.network), True
        name = checked_name(self.node_label if self.network is None else self.network, "network")
        options = self._graph | ({"rescale": True} if self.rescale else {})
        network = StoredNetwork.new(name, {"format": IN_PLACE, "source": IN_PLACE}).with_options(options)
        if (known := networks.named(transaction, name)) is None:
            return network, False
        networks.check_same_graph(known, network)
        return known.with_options(options), True


def mine_all(session: Session, target: Target, options: MineOptions, *, detach: bool) -> list[MineSummary]:
    if (target.network, target.around, target.node_label) != (None, None, None):
        raise UsageError(
            f"{flag('all', True)} takes every network, so it goes with none of {flag('network')}, {flag('around')} "
            f"and {flag('node_label')}."
        )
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
        earlier = runs.named(transaction, network, checked_name(name, "run"))

    began = time.perf_counter()
    with _workers(target, options) as workers:
        miner = Miner(StoredContents(connection.reading, network), options, workers, name)
        with _pulling(connection, network, is_stored, centre, options, progress) as pulled:
            if isinstance(pulled, PulledNetwork) and centre:
                outcome = methods.find_adaptively(pulled, options, workers, pulled.roster.ids.index(centre.id))
                mined = miner.assembled(outcome, pulled, pulled.roster.ids, pulled.roster.names)
            elif isinstance(pulled, PulledNetwork):
                mined = miner.whole(pulled, pulled.roster.ids, pulled.roster.names)
            else:
                outcome = methods.search_around(options)(pulled, options, workers)
                near = methods.Uncut(pulled.graph, pulled.evidence, None, miner.network.facts["format"] == PROFILES)
                outcome = methods.rated_for(near, outcome, options)
                mined = miner.assembled(outcome, near, pulled.roster.ids, pulled.roster.names)
        if not centre and time.perf_counter() - began > _QUICK_SECONDS:
            progress("Mining a shuffled copy", 0, None)
            mined.decoys()
        found_at, run = time.perf_counter(), mined.result.run

        if centre:
            run["parameters"]["around"] = centre.id
        if network.in_place:
            run["parameters"]["graph"] = network.options
        if network.in_place and isinstance(pulled, PulledNetwork):
            network.properties.update(proteins=len(pulled.roster.ids), interactions=len(pulled.whole().weights) // 2)
        progress("Writing complexes", 0, None)
        stamp = None
        if options.knowledge:
            stamp = stamp_of(pulled.roster.ids if centre is None else miner.network.ids())
        destination = Destination(network, is_stored, earlier, False, target.node_label is not None, stamp)
        stored, _ = with_consent(
            lambda agreed: store_run(connection, destination._replace(detach=agreed), mined), session.consent(detach)
        )
        complexes = stored.complexes
        mined.add_decoys()

    seconds = {
        "pull": pulled.seconds,
        "mine": found_at - began - pulled.seconds,
        "write": time.perf_counter() - found_at,
    }
    name_of = dict(zip(pulled.roster.ids, pulled.roster.names, strict=True))
    return MineSummary(
        network=network.name,
        run=name,
        method=run["method"],
        parameters=run["parameters"],
        evidence=run.get("evidence"),
        co_purified=run.get("co_purified"),
        knowledge=stored.knowledge,
        partitions=pulled.partitions if isinstance(pulled, PulledNetwork) and options.is_partitioned else 1,
        complexes=run["complexes"],
        covered=run["covered"],
        variants=sum(len(each.variants) for each in complexes),
        tiers=run["tiers"],
        decoys=run.get("decoys"),
        pair_tiers=run.get("pair_tiers"),
        pair_decoys=run.get("pair_decoys"),
        unlisted_pairs=len(mined.result.dimers) if options.min_size > 2 else 0,
        replaced=earlier is not None,
        seconds={step: round(value, 3) for step, value in seconds.items()},
        best=[listing_of(each, name_of) for each in complexes[: None if centre else _BEST]],
    )


def _workers(target: Target, options: MineOptions) -> AbstractContextManager[Workers]:
    return threads(options.workers) if target.scheduler is None else on_dask(target.scheduler)


@contextmanager
def _pulling(
    connection: Connection,
    network: StoredNetwork,
    is_stored: bool,
    centre: graph.Located | None,
    options: MineOptions,
    progress: Progress,
) -> Iterator[PulledNetwork | PulledSurroundings]:
    try:
        with ExitStack() as reading:
            transaction = reading.enter_context(connection.reading())
            with_preys = options.uses_purifications and graph.has_baits(transaction, network)
            element = centre and graph.element_of(transaction, network, centre)
            # Whether proteins come down together by chance can be told only from all purifications.
            if element and not with_preys:
                yield PulledSurroundings(transaction, network, element)
                return
            pulled = PulledNetwork(
                connection, transaction, network, options.partition_size, progress, reading.close, with_preys=with_preys
            )
            if network.in_place and not pulled.roster.ids:
                label, kind = network.options["node_label"], network.options["relationship_type"]
                raise Error(
                    f'No two nodes labelled "{label}" are joined by a relationship of type "{kind}".\n'
                    "Letter case matters: CALL db.labels() and CALL db.relationshipTypes() list them."
                )
            yield pulled
    except (StoreError, Error):
        if is_stored:  # A drop that runs beside us shows first as odd data.
            with connection.reading() as transaction:
                networks.check_live(transaction, network)
        raise
