"""Remove a network or a run."""

from functools import partial

from mdsmine.errors import Error, UsageError
from mdsmine.jobs.consent import Consent, with_consent
from mdsmine.jobs.session import Session
from mdsmine.model.summaries import Dropped
from mdsmine.progress import Progress
from mdsmine_procedures import networks, runs, stages
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.errors import AttachedError, TooLargeError
from mdsmine_procedures.model import lock


def drop(session: Session, network: str | None, run: str | None, *, detach: bool, ask: bool) -> Dropped:
    if network is None and run is None:
        raise UsageError("Say what to drop: --network NAME, or --run NAME.")
    connection = session.connect()
    if ask:
        # From here on the network is the one that the user was asked about, even if another becomes the default.
        network, what = _describe(connection, network, run)
        if not session.agrees(f"{what} Drop it?"):
            raise Error("Nothing was dropped. Answer y, or give --yes.")
    if run is not None:
        return _drop_run(connection, network, run, session.consent(detach))
    return _drop_network(connection, str(network), session.consent(detach), session.progress)


def _describe(connection: Connection, name: str | None, run: str | None) -> tuple[str, str]:
    """The name of the network that is meant, and what a drop would remove, for the user to think over."""
    with connection.reading() as transaction:
        if name and run is None and stages.has_remains(transaction, name) and not networks.named(transaction, name):
            return name, f'An unfinished load or drop has left parts of the network "{name}".'
        network = networks.choose(transaction, name)
        try:
            if run is None:
                inside = networks.contents(transaction, network)
                what = f'The network "{network.name}" has {len(inside.runs)} run(s)'
                what += f" and {inside.annotations:,} annotations."
                network.check_unattached(transaction, "network", "It")
            else:
                chosen = runs.choose(transaction, network, run)
                what = f'The run "{run}" of the network "{network.name}" has {chosen.complexes:,} complexes.'
                runs.check_removable(transaction, network, chosen)
        except AttachedError as error:
            return network.name, f"{what} {error.situation}"
        return network.name, what


def _drop_network(connection: Connection, name: str, consent: Consent, progress: Progress) -> Dropped:
    removed, _ = with_consent(lambda detach: networks.drop(connection, name, detach=detach), consent)
    sweep(connection, progress)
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


def sweep(connection: Connection, progress: Progress) -> None:
    stages.sweep(connection, None, lambda deleted: progress("Deleting", deleted, None))
