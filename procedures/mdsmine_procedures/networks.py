"""Networks: which there are, and how one is published, replaced and dropped, under its name's lock."""

import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mdsmine_loaders.flags import flag
from mdsmine_procedures import annotations, runs, stages
from mdsmine_procedures.connection import Connection, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork, lock
from mdsmine_procedures.schema import FORMAT_VERSION, statement

# Each of these properties gets a new value when the proteins' names change, or a catalogue is replaced or dropped.
NAMES, CATALOGUES = "names_mark", "sources_mark"
# Stores more with a network, in the transaction that publishes it.
Addition = Callable[[Transaction, StoredNetwork], None]


@dataclass
class Removed:
    """What went with a network."""

    runs: list[str]
    annotations: int


def listed(transaction: Transaction) -> list[StoredNetwork]:
    """The whole networks, the one loaded last first."""
    return [each.node for each in stages.holders(transaction) if each.is_live]


def named(transaction: Transaction, name: str) -> StoredNetwork | None:
    return next((network.check_format() for network in listed(transaction) if network.name == name), None)


def choose(transaction: Transaction, name: str | None) -> StoredNetwork:
    """The network `name`, or the one loaded last."""
    present = listed(transaction)
    if not present:
        raise StoreError("There is no network in the database. Load one first: mdsmine-db load FILE")
    for network in present:
        if name in (None, network.name):
            return network.check_format()
    raise StoreError(f'There is no network "{name}". The networks: {", ".join(each.name for each in present)}.')


def begin(connection: Connection, network: StoredNetwork, *, replace: bool, detach: bool) -> bool:
    """Claim the name of `network` and stage it. False if the same content is there already."""

    def work(transaction: Transaction) -> bool:
        lock(transaction, network.name)
        if stages.state(transaction, network).stage == "loading":
            return True
        old = named(transaction, network.name)
        if old and not replace:
            # The counts differ where a later release reads the same file differently.
            compared = ("sha256", "options", "proteins", "interactions")
            if any(old.properties.get(name) != network.properties.get(name) for name in compared):
                raise StoreError(
                    f'The network "{network.name}" exists, with other content or options. Nothing was loaded.\n'
                    f"Give {flag('replace', True)} to replace it and drop its runs, or {flag('network', 'NAME')} to "
                    "keep both."
                )
            stages.take_over(transaction, network.name)
            make_default(transaction, old)
            return False
        if old and not detach:
            old.check_unattached(transaction, "network", f'The network "{old.name}"')
        stages.take_over(transaction, network.name)
        stages.begin(transaction, network)
        return True

    stages.ensure_schema(connection)
    return connection.write(work, repeatable=True)


def make_default(transaction: Transaction, network: StoredNetwork) -> None:
    if listed(transaction)[0].key != network.key:
        transaction.rows(statement("networks.use"), key=network.key)


def publish(
    connection: Connection, network: StoredNetwork, parts: Sequence[int], *, detach: bool, then: Addition | None
) -> Removed | None:
    """Move the public labels from any old network of this name to the staged one, in one step.

    `parts` has the partition of each protein, in the order in which they were written.
    """
    removed = None

    def work(transaction: Transaction) -> None:
        nonlocal removed
        lock(transaction, network.name)
        if stages.state(transaction, network).is_live:
            return
        stages.check_claim(transaction, network)
        if old := named(transaction, network.name):
            removed = _retire(transaction, old, detach)
        counted = transaction.one(statement("networks.publish_proteins"), prefix=network.prefix, parts=parts)
        if any(counted[name] != network.properties[name] for name in counted):
            raise StoreError("Something changed the new nodes while they were loaded. Run the command again.")
        transaction.rows(statement("networks.publish"), key=network.key)
        if then is not None:
            then(transaction, network)

    connection.write(work, repeatable=True)
    return removed


def register(transaction: Transaction, network: StoredNetwork) -> StoredNetwork:
    """Make `network` the description of a graph that is mined in place. The caller holds the lock."""
    old = named(transaction, network.name)
    if old is None:
        stages.take_over(transaction, network.name)
        stages.begin(transaction, network)
        transaction.rows(statement("networks.publish"), key=network.key)
        return network
    check_same_graph(old, network)
    latest = {
        name: value for name, value in network.properties.items() if name in ("options", "proteins", "interactions")
    }
    transaction.rows(statement("networks.update"), key=old.key, latest=latest)
    return StoredNetwork(old.properties | latest)


def mark_format(transaction: Transaction, network: StoredNetwork) -> None:
    """From now on, a release that knows only an earlier format refuses the network."""
    transaction.rows(statement("networks.update"), key=network.key, latest={"format_version": FORMAT_VERSION})


def mark_change(transaction: Transaction, network: StoredNetwork, mark: str) -> None:
    """From now on, what was read before is out of date in this respect."""
    transaction.rows(statement("networks.update"), key=network.key, latest={mark: uuid.uuid4().hex})


def check_unchanged(transaction: Transaction, network: StoredNetwork, mark: str) -> None:
    present = named(transaction, network.name)
    if present and present.key == network.key and present.properties.get(mark) != network.properties.get(mark):
        what = "names of the proteins" if mark == NAMES else "annotations"
        raise StoreError(
            f'These complexes are out of date: the {what} in "{network.name}" have changed since they were read.\n'
            "Get them from the database again."
        )


def check_same_graph(old: StoredNetwork, network: StoredNetwork) -> None:
    if not old.in_place or any(old.options[key] != network.options[key] for key in ("node_label", "id_property")):
        raise StoreError(
            f'The network "{old.name}" exists, and is not these nodes with this id.\n'
            f"Give {flag('network', 'NAME')} to keep both, or drop the other first."
        )


def contents(transaction: Transaction, network: StoredNetwork) -> Removed:
    """What would go with `network`."""
    return Removed(
        [run.name for run in runs.listed(transaction, network)],
        # The default catalogue is nothing that the user has stored, or could lose.
        sum(each["annotations"] for each in annotations.catalogues(transaction, network).values() if not each["stamp"]),
    )


def shortfalls(transaction: Transaction, network: StoredNetwork) -> list[str]:
    """Where the database differs from the counts that were recorded for a network and its runs, in words."""
    counts = []
    if not network.in_place:
        found = transaction.one(statement("networks.count"), network=network.name)
        counts += [(what, count, network.properties[what]) for what, count in found.items()]
    for run in runs.listed(transaction, network):
        whole = transaction.one(statement("runs.count"), key=run.key)["whole"]
        counts.append((f'whole complexes in the run "{run.name}"', whole, run.complexes))
    return [f"{count:,} {what} in place of {recorded:,}" for what, count, recorded in counts if count != recorded]


def drop(connection: Connection, name: str, *, detach: bool) -> Removed:
    """Retire the network `name`, or whatever an interrupted load or drop left of it."""
    removed: Removed | None = None

    def work(transaction: Transaction) -> Removed:
        nonlocal removed
        lock(transaction, name)
        if removed is None and not stages.has_remains(transaction, name):
            choose(transaction, name)
        stages.take_over(transaction, name)
        old = named(transaction, name)
        removed = _retire(transaction, old, detach) if old else removed or Removed([], 0)
        return removed

    return connection.write(work, repeatable=True)


def _retire(transaction: Transaction, network: StoredNetwork, detach: bool) -> Removed:
    removed = contents(transaction, network)
    if not detach:
        network.check_unattached(transaction, "network", f'The network "{network.name}"')
    transaction.rows(statement("networks.adopt"), network=network.name, prefix=network.prefix)
    transaction.rows(statement("networks.hide"), prefix=network.prefix)
    stages.discard(transaction, network)
    return removed


def check_live(transaction: Transaction, network: StoredNetwork) -> None:
    """Fail if `network` was dropped or replaced since it was looked up."""
    if not stages.state(transaction, network).is_live:
        raise StoreError(
            f'The network "{network.name}" was dropped or replaced by another command meanwhile. '
            "Nothing was changed.\nSee `mdsmine-db networks`, and run the command again."
        )
