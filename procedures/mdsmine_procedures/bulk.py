"""Write a staged network's proteins and interactions, fast."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from mdsmine_procedures import schema, stages
from mdsmine_procedures.connection import BatchSize, Connection, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork
from mdsmine_procedures.schema import escaped, statement

if TYPE_CHECKING:
    import polars as pl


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
    """Create a relationship from `first` to `second` for each row. The other columns are its properties."""
    grid, writer = stages.Grid(network.properties["proteins"], pairs.height), _CellWriter(connection, network)
    cells = (pairs["first"].to_numpy() // grid.width) * grid.blocks + pairs["second"].to_numpy() // grid.width
    order = np.argsort(cells, kind="stable")
    bounds = np.searchsorted(cells[order], np.arange(grid.blocks**2 + 1))

    def write(low: int, high: int) -> None:
        cell = low * grid.blocks + high
        own, done = pairs[order[bounds[cell] : bounds[cell + 1]]], 0
        while done < own.height and not grid.is_stopped:
            done += writer.write(own, done)

    grid.work_through(write, lambda: on_progress(sum(writer.written)))


class _CellWriter:
    def __init__(self, connection: Connection, network: StoredNetwork) -> None:
        self._connection, self._network = connection, network
        self._batches = BatchSize(50_000)
        self.written: list[int] = []

    def write(self, pairs: "pl.DataFrame", start: int) -> int:
        """Write one batch from the row `start` on, and return its size."""
        count = self._batches.fit(partial(self._write_batch, pairs, start))
        self.written.append(count)
        return count

    def _write_batch(self, pairs: "pl.DataFrame", start: int, size: int) -> int:
        batch, network = pairs.slice(start, size), self._network
        ends = np.concatenate([batch["first"].to_numpy(), batch["second"].to_numpy()])
        proteins, places = np.unique(ends, return_inverse=True)
        prefix = network.prefix
        columns = {column.name: _coded(column) for column in batch.drop("first", "second")}
        slots = ", ".join(f"{escaped(name)}: $values[{at}][$codes[{at}][i]]" for at, name in enumerate(columns))
        parameters = {
            "keys": [schema.protein_key(prefix, protein) for protein in proteins.tolist()],
            "first": places[: batch.height].tolist(),
            "second": places[batch.height :].tolist(),
            "values": [values for values, _ in columns.values()],
            "codes": [codes for _, codes in columns.values()],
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


def _coded(column: "pl.Series") -> tuple[list[object], list[int]]:
    """A column's distinct values, and each row's place among them. Small numbers are far cheaper to send than lists."""
    import polars as pl

    twins = column.to_frame("value").with_row_index().select(pl.col("index").first().over("value"))
    firsts, codes = np.unique(twins.to_series().to_numpy(), return_inverse=True)
    return column.gather(firsts).to_list(), codes.tolist()
