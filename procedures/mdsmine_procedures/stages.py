"""Nodes on their way in or out. They have no public labels, so no query of the user's sees them.

A stage is a network or run that is being written. Remains are one that was dropped, and waits to be swept away.
Either has one holder node, which records its state, and the keys of its other nodes start with the holder's prefix.

No command waits for another. A command takes over from any unfinished stage of the same name, and the command that
was writing that stage fails at its next step. So a client that has died blocks nothing.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from mdsmine_procedures import schema
from mdsmine_procedures.connection import BatchSize, Connection, Row, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork, lock
from mdsmine_procedures.schema import statement

_THREADS = 2
_PAIRS_A_CELL = 30_000


# A stage of another name that has written nothing for this long is taken for dead.
_STALE_SECONDS = 3600


def ensure_schema(connection: Connection) -> None:
    connection.ensure(statement("schema.unique_key"))
    connection.ensure(statement("schema.by_network"))


class Holder(NamedTuple):
    node: StoredNetwork
    is_live: bool  # It is a published network.
    is_stale: bool


class State(NamedTuple):
    stage: str | None  # "loading" or "dropped"; None once it is published or gone
    is_live: bool


def holders(transaction: Transaction) -> list[Holder]:
    rows = transaction.rows(statement("stages.all"), holders=schema.HOLDERS, stale_seconds=_STALE_SECONDS)
    return [Holder(StoredNetwork(row["properties"]), row["live"], bool(row["stale"])) for row in rows]


def state(transaction: Transaction, holder: StoredNetwork) -> State:
    row = transaction.one(statement("stages.state"), key=holder.key)
    return State(row["state"], row["live"])


def has_remains(transaction: Transaction, name: str) -> bool:
    return any(each.node.name == name and not each.is_live for each in holders(transaction))


def begin(transaction: Transaction, holder: StoredNetwork) -> None:
    transaction.rows(statement("stages.begin"), properties=holder.properties)


def take_over(transaction: Transaction, name: str, run: str | None = None) -> None:
    """End the stages of the network `name`: all, or those of one `run`. The caller holds the name's lock."""
    for holder, _, _ in holders(transaction):
        unfinished = holder.properties.get("state") == "loading"
        if unfinished and holder.name == name and run in (None, holder.properties.get("run")):
            discard(transaction, holder)


def check_claim(transaction: Transaction, holder: StoredNetwork) -> None:
    if state(transaction, holder).stage != "loading":
        what = "mine" if "run" in holder.properties else "load"
        raise StoreError(
            f'Another command began to change the network "{holder.name}", so this {what} gave way. '
            "Nothing of it was kept.\nSee `mdsmine-db networks`, and run it again if need be."
        )


def extend(connection: Connection, holder: StoredNetwork, write: Callable[[Transaction], object]) -> None:
    """Let `write` add nodes to a stage, in one transaction."""

    def work(transaction: Transaction) -> None:
        lock(transaction, holder.name)  # Without the lock, a sweep could end before these nodes are committed.
        check_claim(transaction, holder)
        write(transaction)
        touch(transaction, holder)

    connection.write(work)


def touch(transaction: Transaction, holder: StoredNetwork) -> None:
    transaction.rows(statement("stages.touch"), key=holder.key)


def discard(transaction: Transaction, holder: StoredNetwork) -> None:
    """Leave `holder` and its nodes to the sweep."""
    transaction.rows(statement("stages.discard"), key=holder.key)


def forget(transaction: Transaction, holder: StoredNetwork) -> None:
    """Delete `holder` alone."""
    transaction.rows(statement("stages.forget"), key=holder.key)


@contextmanager
def cleared_on_failure(connection: Connection, holder: StoredNetwork) -> Iterator[None]:
    try:
        yield
    except StoreError:
        with suppress(StoreError):  # If the server is gone, the next command on this name clears up.
            _abandon(connection, holder)
            sweep(connection, holder.name)
        raise


def sweep(connection: Connection, name: str | None, on_progress: Callable[[int], None] = lambda _: None) -> None:
    """Delete what was discarded, and dead stages: of the network `name`, or of any."""
    with connection.reading() as transaction:
        hidden = [each for each in holders(transaction) if not each.is_live]
    for holder, _, is_stale in hidden:
        if name not in (None, holder.name) or holder.properties["format_version"] > schema.FORMAT_VERSION:
            continue
        if holder.properties.get("state") == "dropped" or (is_stale and _abandon(connection, holder)):
            _delete(connection, holder, on_progress)


def _abandon(connection: Connection, holder: StoredNetwork) -> bool:
    """Discard a stage, unless it has been published meanwhile."""

    def work(transaction: Transaction) -> bool:
        lock(transaction, holder.name)
        unpublished = state(transaction, holder).stage is not None
        if unpublished:
            discard(transaction, holder)
        return unpublished

    return connection.write(work, repeatable=True)


def _delete(connection: Connection, holder: StoredNetwork, on_progress: Callable[[int], None]) -> None:
    def batch(name: str, after: str, limit: int) -> Row:
        def work(transaction: Transaction) -> Row:
            lock(transaction, holder.key)  # Two clients may sweep at once.
            return transaction.one(statement(name), after=after, end=schema.end_of(holder.prefix), limit=limit)

        return connection.write(work, repeatable=True)

    deleted = _delete_interactions(connection, holder, on_progress)
    # Relationships go first: a limit on nodes says nothing about the size of a transaction.
    for name, size in (("stages.sweep_relationships", 50_000), ("stages.sweep_nodes", 5000)):
        batches = BatchSize(size)
        done: Row = {"deleted": 1, "reached": holder.prefix}
        while done["deleted"]:
            done = batches.fit(partial(batch, name, done["reached"]))
            deleted += done["deleted"]
            on_progress(deleted)
    connection.write(lambda transaction: forget(transaction, holder), repeatable=True)


def _delete_interactions(connection: Connection, holder: StoredNetwork, on_progress: Callable[[int], None]) -> int:
    """Delete them in the cells that they were written in, which is three times as quick as protein by protein."""
    if holder.in_place or "interactions" not in holder.properties:
        return 0
    grid = Grid(holder.properties["proteins"], holder.properties["interactions"])
    batches, counts = BatchSize(50_000), list[int]()

    def keys_of(block: int) -> list[str]:
        return [
            schema.protein_key(holder.prefix, place) for place in range(block * grid.width, (block + 1) * grid.width)
        ]

    def delete_some(low: int, high: int, limit: int) -> bool:
        """True if more may be left."""
        cell = {"starts": keys_of(low), "ends": keys_of(high), "limit": limit}
        done = connection.write(lambda each: each.one(statement("stages.sweep_cell"), **cell), repeatable=True)
        counts.append(done["deleted"])
        return bool(done["deleted"] == limit)

    def delete(low: int, high: int) -> None:
        while not grid.is_stopped and batches.fit(partial(delete_some, low, high)):
            pass

    grid.work_through(delete, lambda: on_progress(sum(counts)))
    return sum(counts)


class Grid:
    """Changes many interactions on two threads that never wait for each other's locks in Neo4j.

    Proteins are dealt into blocks, and the interactions between two blocks form a cell. Cells that share no block
    share no node. Working a cell at a time is also quicker on one thread: Neo4j chains each node's relationships
    together, and within a cell most links of those chains are changed by one transaction and not by many.
    """

    def __init__(self, proteins: int, pairs: int) -> None:
        self.blocks = max(1, round(math.sqrt(2 * pairs / _PAIRS_A_CELL)))
        # Proteins that were written one after the other share pages of the store, so a block is a run of them.
        self.width = max(1, math.ceil(proteins / self.blocks))
        self.is_stopped = False  # Once it is, a cell's work should end after its current transaction.

    def work_through(self, work: Callable[[int, int], None], on_progress: Callable[[], None]) -> None:
        """Call `work` for each cell, with the lower and the higher of its two blocks."""
        blocks = self.blocks
        # Cells with the same sum of blocks have no block in common, so in this order a free one is soon found.
        waiting = sorted(
            ((low, high) for high in range(blocks) for low in range(high + 1)), key=lambda cell: sum(cell) % blocks
        )
        running: dict[Future[None], tuple[int, int]] = {}
        with ThreadPoolExecutor(_THREADS) as pool:
            try:
                while waiting or running:
                    busy = {block for cell in running.values() for block in cell}
                    free = next((cell for cell in waiting if busy.isdisjoint(cell)), None)
                    if free is not None and len(running) < _THREADS:
                        waiting.remove(free)
                        running[pool.submit(work, *free)] = free
                        continue
                    for future in wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done:
                        del running[future]
                        future.result()
                    on_progress()
            finally:
                self.is_stopped = True
