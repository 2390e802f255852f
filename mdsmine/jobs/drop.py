"""Remove a network, a run or a catalogue."""

from functools import partial

from mdsmine.analysis.finishing import annotated
from mdsmine.errors import Error, UsageError
from mdsmine.jobs.session import Consent, Session, with_consent
from mdsmine.jobs.store_run import finish_runs, restore_default
from mdsmine.jobs.stored_runs import catalogues_of
from mdsmine.jobs.sweeping import sweep_without_waiting
from mdsmine.model.summaries import Dropped
from mdsmine.output import text
from mdsmine.progress import Progress
from mdsmine_loaders.flags import flag
from mdsmine_procedures import annotations, networks, runs, stages
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.errors import AttachedError, TooLargeError
from mdsmine_procedures.model import StoredNetwork, lock


def drop(
    session: Session, network: str | None, run: str | None, catalogue: str | None, *, detach: bool, ask: bool
) -> Dropped:
    if (network, run, catalogue) == (None, None, None):
        raise UsageError(
            f"Say what to drop: {flag('network', 'NAME')}, {flag('run', 'NAME')} or {flag('source', 'NAME')}."
        )
    if run is not None and catalogue is not None:
        raise UsageError(
            f"Give either {flag('run')} or {flag('source')}. A source belongs to the network, and serves all its runs."
        )
    connection = session.connect()
    if ask:
        session.progress("Looking at what would go", 0, None)
        # From here on the network is the one that the user was asked about, even if another becomes the default.
        network, what = _describe(connection, network, run, catalogue)
        if not session.agrees(f"{what} Drop it?"):
            raise Error(f"Nothing was dropped. Answer y, or give {flag('yes', True)}.")
    session.progress("Deleting", 0, None)
    if catalogue is not None:
        return _drop_catalogue(connection, network, catalogue, session.consent(detach))
    if run is not None:
        return _drop_run(connection, network, run, session.consent(detach))
    return _drop_network(connection, str(network), session.consent(detach), session.progress)


def _describe(connection: Connection, name: str | None, run: str | None, catalogue: str | None) -> tuple[str, str]:
    """The name of the network that is meant, and what a drop would remove, for the user to think over."""
    with connection.reading() as transaction:
        is_whole = run is None and catalogue is None
        if name and is_whole and stages.has_remains(transaction, name) and not networks.named(transaction, name):
            return name, f'An unfinished load or drop has left parts of the network "{name}".'
        network = networks.choose(transaction, name)
        try:
            if catalogue is not None:
                count = _size_of(transaction, network, catalogue)
                what = f'The source "{catalogue}" of the network "{network.name}" has {count:,} annotations.'
                annotations.check_removable(transaction, network, catalogue)
            elif run is None:
                inside = networks.contents(transaction, network)
                what = f'The network "{network.name}" has {len(inside.runs)} run(s)'
                what += f" and {inside.annotations:,} annotations."
                network.check_unattached(transaction, "network", "It")
            else:
                chosen = runs.choose(transaction, network, run)
                what = f'The run "{run}" of the network "{network.name}" has {text.complexes(chosen.complexes)}.'
                runs.check_removable(transaction, network, chosen)
        except AttachedError as error:
            return network.name, f"{what} {error.situation}"
        return network.name, what


def _drop_network(connection: Connection, name: str, consent: Consent, progress: Progress) -> Dropped:
    removed, _ = with_consent(lambda detach: networks.drop(connection, name, detach=detach), consent)
    sweep_without_waiting(connection, progress)
    return {"network": name, "dropped_runs": removed.runs, "dropped_annotations": removed.annotations}


def _drop_run(connection: Connection, name: str | None, run: str, consent: Consent) -> Dropped:
    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        if not stages.has_remains(transaction, network.name):
            runs.choose(transaction, network, run)

    def delete(detach: bool, later: bool, transaction: Transaction) -> None:
        lock(transaction, network.name)
        stages.take_over(transaction, network.name, run)
        if present := runs.named(transaction, network, run):
            runs.delete(transaction, network, present, detach=detach, later=later)

    def attempt(detach: bool) -> None:
        try:
            connection.write(partial(delete, detach, False), repeatable=True)
        except TooLargeError:
            connection.write(partial(delete, detach, True), repeatable=True)

    with_consent(attempt, consent)
    stages.sweep(connection, network.name)
    return {"network": network.name, "dropped_runs": [run], "dropped_annotations": 0}


def _size_of(transaction: Transaction, network: StoredNetwork, catalogue: str) -> int:
    catalogues = annotations.catalogues(transaction, network)
    if catalogue not in catalogues:
        others = f"Its sources: {', '.join(catalogues)}." if catalogues else "It has no annotations."
        raise Error(f'The network "{network.name}" has no source "{catalogue}". {others}')
    return int(catalogues[catalogue]["annotations"])


def _drop_catalogue(connection: Connection, name: str | None, catalogue: str, consent: Consent) -> Dropped:
    with connection.reading() as transaction:
        network = networks.choose(transaction, name)
        count = _size_of(transaction, network, catalogue)

    def work(detach: bool, transaction: Transaction) -> None:
        lock(transaction, network.name)
        networks.check_live(transaction, network)
        dropped = catalogues_of(transaction, network).get(catalogue)
        annotations.delete(transaction, network, catalogue, detach=detach)
        networks.mark_change(transaction, network, networks.CATALOGUES)
        if annotations.catalogues(transaction, network):
            networks.mark_format(transaction, network)
        finish_runs(transaction, network, partial(annotated, unmatched=()))
        if dropped is not None and dropped.knowledge is None:
            restore_default(transaction, network)

    with_consent(lambda detach: connection.write(partial(work, detach), repeatable=True), consent)
    return {"network": network.name, "dropped_runs": [], "dropped_annotations": count}
