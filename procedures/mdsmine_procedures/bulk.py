"""Write a staged network's proteins and interactions, fast."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from mdsmine_procedures import schema, stages
from mdsmine_procedures.connection import BatchSize, Connection, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork
from mdsmine_procedures.statements import escaped, statement

if TYPE_CHECKING:
    import polars as pl

_THREADS = 2
_PAIRS_A_CELL = 30_000


def write_proteins(connection: Connection, network: StoredNetwork, proteins: "pl.DataFrame") -> None:
    """Create a node for each row. Its key ends in the row's number."""

    def write(start: int, size: int) -> int:
        rows = [
            {"key": schema.protein_key(network.prefix, place), "network": network.name}
            | {name: value for name, value in row.items() if value is not None and value != []}
            for place, row in enumerate(proteins.slice(start, size).iter_rows(named=True), start)
        ]
        stages.extend(connection, network, lambda each: each.rows(statement("networks.add_proteins"), proteins=rows))
        return len(rows)

    batches, done = BatchSize(10_000), 0
    while done < proteins.height:
        done += batches.fit(partial(write, done))


def write_interactions(
    connection: Connection, network: StoredNetwork, pairs: "pl.DataFrame", on_progress: Callable[[int], None]
) -> None:
    """Create a relationship from `first` to `second` for each row; other columns are its properties.

    Proteins are dealt into blocks, and the pairs between two blocks form a cell. Cells that
    share no block share no node, so two threads write them without waiting for locks.
    """
    blocks = max(1, round(math.sqrt(2 * pairs.height / _PAIRS_A_CELL)))
    # Neighbouring rows of proteins share pages of the store, so a block is a run of them.
    width = math.ceil(network.properties["proteins"] / blocks)
    cells = (pairs["first"].to_numpy() // width) * blocks + pairs["second"].to_numpy() // width
    order = np.argsort(cells, kind="stable")
    bounds = np.searchsorted(cells[order], np.arange(blocks * blocks + 1))
    writer = _CellWriter(connection, network, blocks)

    def write(low: int, high: int) -> None:
        cell = low * blocks + high
        writer.write(pairs[order[bounds[cell] : bounds[cell + 1]]], sorted({low, high}))

    # Cells with the same sum of blocks have no block in common.
    turns = sorted(((low + high) % blocks, low, high) for high in range(blocks) for low in range(high + 1))
    pool = ThreadPoolExecutor(_THREADS)
    try:
        waiting = {pool.submit(write, low, high) for _, low, high in turns}
        while waiting:
            finished, waiting = wait(waiting, timeout=0.2, return_when=FIRST_EXCEPTION)
            for future in finished:
                future.result()
            on_progress(sum(writer.written))
    finally:
        writer.stopped = True
        pool.shutdown(cancel_futures=True)


class _CellWriter:
    def __init__(self, connection: Connection, network: StoredNetwork, blocks: int) -> None:
        self._connection, self._network = connection, network
        self._locks = [threading.Lock() for _ in range(blocks)]
        self._batches = BatchSize(50_000)
        self.written: list[int] = []
        self.stopped = False

    def write(self, pairs: "pl.DataFrame", blocks: Sequence[int]) -> None:
        with ExitStack() as held:
            for block in blocks:
                held.enter_context(self._locks[block])
            done = 0
            while done < pairs.height and not self.stopped:
                count = self._batches.fit(partial(self._write_batch, pairs, done))
                self.written.append(count)
                done += count

    def _write_batch(self, pairs: "pl.DataFrame", start: int, size: int) -> int:
        batch, network = pairs.slice(start, size), self._network
        ends = np.concatenate([batch["first"].to_numpy(), batch["second"].to_numpy()])
        proteins, places = np.unique(ends, return_inverse=True)
        prefix = network.prefix
        columns = batch.drop("first", "second")
        slots = ", ".join(f"{escaped(name)}: $values[{at}][i]" for at, name in enumerate(columns.columns))
        parameters = {
            "keys": [schema.protein_key(prefix, protein) for protein in proteins.tolist()],
            "first": places[: batch.height].tolist(),
            "second": places[batch.height :].tolist(),
            "values": [column.to_list() for column in columns],
        }

        def work(transaction: Transaction) -> None:
            stages.check_claim(transaction, network)
            created = transaction.one(statement("networks.add_interactions", properties=slots), **parameters)
            if created["created"] != batch.height:
                stages.check_claim(transaction, network)
                raise StoreError("Something deleted the new nodes while they were loaded. Run the command again.")
            if len(self.written) % 16 == 15:  # Rarely, since it locks the one node that both threads share.
                stages.touch(transaction, network)

        self._connection.write(work)
        return batch.height
