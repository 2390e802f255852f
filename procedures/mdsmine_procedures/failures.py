"""The driver's errors: which are worth another try, for how long, and what each means to the user."""

import os
import random
import re
import time
from collections.abc import Callable
from typing import TypeVar

from neo4j import exceptions

from mdsmine_loaders.flags import flag
from mdsmine_procedures.errors import StoreError, TooLargeError

T = TypeVar("T")
FAILURES = (exceptions.Neo4jError, exceptions.DriverError)
_RETRY_SECONDS, _CONTENTION_SECONDS = 30, 60
_NEEDS = "mdsmine needs Neo4j 5.26 or newer.\nUpgrade it, or leave NEO4J_URI unset to use the local server."
# How Neo4j words a write that failed, and its refusals from then on.
_DISK = re.compile(
    r"(?i)no space|disk space|OutOfDiskSpace|too large|append transaction|critical error|panic|IOException"
)


def code_of(error: Exception) -> str:
    return (error.code or "") if isinstance(error, exceptions.Neo4jError) else ""


def is_memory(error: Exception) -> bool:
    return "OutOfMemory" in code_of(error) or "MemoryLimit" in code_of(error)


def is_passing(error: Exception) -> bool:
    """Whether the same work may well succeed a moment later. A lack of memory counts as such only to the driver."""
    return isinstance(error, FAILURES) and error.is_retryable() and not is_memory(error)


def patiently(attempt: Callable[[], T], may_pass: Callable[[Exception], bool]) -> T:
    """Call `attempt` until it succeeds, meets an error that will not pass, or has failed for too long."""
    since = None
    while True:
        try:
            return attempt()
        except FAILURES as error:
            since = since or time.monotonic()
            waited = time.monotonic() - since
            if not may_pass(error) or waited > _seconds_to_try(error):
                raise
            time.sleep(min(1.0, 0.05 + waited / 2) * random.uniform(0.5, 1))


def _seconds_to_try(error: Exception) -> float:
    setting = os.environ.get("MDSMINE_RETRY_SECONDS") or str(_RETRY_SECONDS)
    if not re.fullmatch(r"\d*\.?\d+", setting):
        raise StoreError(f"MDSMINE_RETRY_SECONDS must be a number of seconds, not {setting!r}.")
    return _CONTENTION_SECONDS if "Deadlock" in code_of(error) else float(setting)


def too_old(uri: str, version: str | None) -> StoreError:
    what = f"is {version}, which is too old" if version else "is too old, or not Neo4j"
    return StoreError(f"The server at {uri} {what}: {_NEEDS}")


def refusal(error: Exception, uri: str) -> StoreError:
    """Why no server answered at first contact."""
    causes, cause = repr(error), error.__cause__
    while cause is not None:
        causes, cause = f"{causes} {cause!r}", cause.__cause__
    if re.search(r"SSL|CERTIFICATE|[sS]ecure connection|encrypted", causes):
        return StoreError(
            f"Cannot set up TLS with {uri}: it offers none, or its certificate is not trusted.\nName your "
            "certificate authority's file in SSL_CERT_FILE, or use +ssc in place of +s for a self-signed one."
        )
    # The driver speaks to Neo4j 4.4, but refuses to send it our settings.
    if re.search(r"(?i)protocol version|does not support communication|not supported for the Bolt Protocol", causes):
        return too_old(uri, "Neo4j 4.4" if re.search(r"Protocol (Version\()?4[.,] ?4", causes) else None)
    return StoreError(
        f"Cannot reach Neo4j at {uri}.\nCheck that it runs, the host, the Bolt port (usually 7687), and "
        f"whether it needs TLS (neo4j+s://). With no NEO4J_URI or {flag('uri')}, the local server is used."
    )


def failure(error: Exception, uri: str) -> StoreError:
    """Why a transaction failed."""
    code, said = code_of(error), str(getattr(error, "message", "")).strip()
    if is_memory(error):
        return TooLargeError(
            f"Neo4j at {uri} ran out of memory for one transaction, which was undone.\n"
            "Give it a larger heap (MDSMINE_HEAP, for the local server), or store less at once."
        )
    if isinstance(error, exceptions.DriverError):
        return StoreError(
            f"The connection to Neo4j at {uri} was lost. Every network and run is whole, either as it was "
            "or as it was to become.\nWhen the server is back, run the command again."
        )
    if "ClientError" not in code and _DISK.search(f"{code} {said}"):
        return StoreError(
            f"Neo4j at {uri} failed: {said}\nIts disk may be full. Stop it (`mdsmine-db server stop` for "
            "the local one), then make room, start it, and run the command again."
        )
    if is_passing(error):
        return StoreError(
            f"Neo4j at {uri} stayed unavailable, though it was tried again and again: {said}\nIt may be starting, "
            "stopping or overloaded. Its log tells which. Run the command again when it is back."
        )
    if "DatabaseError" in code:
        return StoreError(f"Neo4j at {uri} failed: {said}\nIts log has the cause. Every network and run is whole.")
    return StoreError(f"Neo4j refused: {said}")
