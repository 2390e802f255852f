"""Change many interactions on two threads that never wait for each other's locks in Neo4j.

Proteins are dealt into blocks, and the interactions between two blocks form a cell. Cells that share no block share
no node. Working a cell at a time is also quicker on one thread: Neo4j chains each node's relationships together, and
within a cell most links of those chains are changed by one transaction and not by many.
"""

import math
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import ExitStack

_THREADS = 2
_PAIRS_A_CELL = 30_000


class Grid:
    def __init__(self, proteins: int, pairs: int) -> None:
        self.blocks = max(1, round(math.sqrt(2 * pairs / _PAIRS_A_CELL)))
        # Proteins that were written one after the other share pages of the store, so a block is a run of them.
        self.width = max(1, math.ceil(proteins / self.blocks))
        self.is_stopped = False  # Once it is, a cell's work should end after its current transaction.

    def work_through(self, work: Callable[[int, int], None], on_progress: Callable[[], None]) -> None:
        """Call `work` for each cell, with the lower and the higher of its two blocks."""
        blocks, locks = self.blocks, [threading.Lock() for _ in range(self.blocks)]

        def alone(low: int, high: int) -> None:
            with ExitStack() as held:
                for block in sorted({low, high}):
                    held.enter_context(locks[block])
                work(low, high)

        # Cells with the same sum of blocks have no block in common.
        turns = sorted(((low + high) % blocks, low, high) for high in range(blocks) for low in range(high + 1))
        pool = ThreadPoolExecutor(_THREADS)
        try:
            waiting = {pool.submit(alone, low, high) for _, low, high in turns}
            while waiting:
                finished, waiting = wait(waiting, timeout=0.2, return_when=FIRST_EXCEPTION)
                for future in finished:
                    future.result()
                on_progress()
        finally:
            self.is_stopped = True
            pool.shutdown(cancel_futures=True)
