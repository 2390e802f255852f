"""Change many interactions on two threads that never wait for each other's locks in Neo4j.

Proteins are dealt into blocks, and the interactions between two blocks form a cell. Cells that share no block share
no node. Working a cell at a time is also quicker on one thread: Neo4j chains each node's relationships together, and
within a cell most links of those chains are changed by one transaction and not by many.
"""

import math
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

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
