"""Delete what a drop has hidden: at once if it is little, and else in a process that nobody waits for.

Whatever that process does not get to, because it or the server is ended, the next `load` or `drop` deletes.
"""

import json
import os
import sys
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

from mdsmine.progress import Progress, log
from mdsmine.server import processes
from mdsmine_procedures import stages
from mdsmine_procedures.connection import Address, Connection

# Fewer are deleted within a few seconds.
_MANY_PAIRS = 200_000
# Unlike a command line, the environment is hidden from other users.
_ADDRESS = "SWEEP_ADDRESS"


def sweep(connection: Connection, progress: Progress) -> None:
    stages.sweep(connection, None, lambda deleted: progress("Deleting", deleted, None))


def sweep_without_waiting(connection: Connection, progress: Progress) -> None:
    with connection.reading() as transaction:
        hidden = [each.node.properties for each in stages.holders(transaction)]
    if sum(each.get("interactions", 0) for each in hidden if each.get("state") == "dropped") < _MANY_PAIRS:
        sweep(connection, progress)
        return
    environment = {**os.environ, _ADDRESS: json.dumps(asdict(connection.address))}
    processes.spawn([sys.executable, "-P", "-m", __name__], Path.cwd(), environment, Path(os.devnull))
    log.info("The database is freeing its space in the background.")


if __name__ == "__main__":
    with closing(Connection(Address(**json.loads(os.environ[_ADDRESS])))) as own:
        stages.sweep(own, None)
