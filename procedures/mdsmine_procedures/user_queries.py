"""Run the user's own Cypher, and give its values as JSON can hold them."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from neo4j import Result, exceptions, graph, spatial, time

from mdsmine_loaders.flags import flag
from mdsmine_procedures.connection import Connection, Row
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.failures import patiently


def run(connection: Connection, cypher: str, parameters: Mapping[str, Any], *, write: bool) -> tuple[list[Row], Row]:
    """The rows, and the counts of what changed."""
    if not cypher.strip():
        raise StoreError("The query is empty. Give Cypher such as: MATCH (c:Complex) RETURN c LIMIT 5")
    attempt = partial(_run_once, connection, cypher, parameters, write)
    with connection.explained():
        # A query that writes may have committed some of its batches, so it is never repeated.
        return attempt() if write else patiently(attempt, connection.may_pass)


def _run_once(connection: Connection, cypher: str, parameters: Mapping[str, Any], write: bool) -> tuple[list[Row], Row]:
    with connection.session(write=write) as session:
        try:
            if write:  # On its own, so that CALL { } IN TRANSACTIONS works.
                return _consumed(session.run(cypher, dict(parameters)))
            # The server refuses writes in read mode. Nor is this transaction ever committed.
            transaction = session.begin_transaction()
            try:
                return _consumed(transaction.run(cypher, dict(parameters)))
            finally:
                transaction.close()
        except exceptions.Neo4jError as error:
            code, said = error.code or "", (error.message or "").strip()
            if not write and ("AccessMode" in code or "IN TRANSACTIONS" in said):
                raise StoreError(
                    f"This query would write, and nothing was changed. Give {flag('write', True)} to allow it."
                ) from None
            if "ParameterMissing" in code:
                raise StoreError(f"{said}. Give each as {flag('param', 'NAME=VALUE')}.") from None
            if "SyntaxError" in code or "SemanticError" in code:
                raise StoreError(f"The Cypher is not valid: {said}") from None
            raise
        except (OverflowError, TypeError, ValueError) as error:
            raise StoreError(f"A parameter cannot be sent to Neo4j: {error}") from None


def _consumed(result: Result) -> tuple[list[Row], Row]:
    rows = [plain(dict(record)) for record in result]
    counters = vars(result.consume().counters)
    return rows, {name: count for name, count in counters.items() if count and not name.startswith("_")}


def plain(value: Any) -> Any:
    """A node or relationship as its properties, a path as a list of those, a time as ISO text."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, time.Date | time.Time | time.DateTime | time.Duration):
        return value.iso_format()
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, graph.Path):
        steps = (part for pair in zip(value.relationships, value.nodes[1:], strict=True) for part in pair)
        return [plain(part) for part in (value.start_node, *steps)]
    if isinstance(value, list | bytes | bytearray | spatial.Point):
        return [plain(item) for item in value]
    return str(value)
