"""One connection to Neo4j: its transactions, and how they are tried again."""

import logging
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import neo4j
from neo4j import exceptions

from mdsmine_loaders.flags import flag
from mdsmine_procedures import failures
from mdsmine_procedures.errors import StoreError, TooLargeError
from mdsmine_procedures.failures import FAILURES, code_of, is_passing, patiently

T = TypeVar("T")
Row = dict[str, Any]
OLDEST_SERVER = (5, 26)
# The server ends a transaction after this long, so a frozen client cannot keep its locks.
_WRITE_SECONDS = 600

logging.getLogger("neo4j").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Address:
    uri: str
    user: str
    password: str | None = field(repr=False)
    database: str | None = None
    pid: int | None = None  # of the local server

    def has_died(self) -> bool:
        """Whether this is the local server, and its process has ended. Waiting for it is then of no use."""
        if self.pid is None:
            return False
        import psutil

        try:
            return bool(psutil.Process(self.pid).status() == psutil.STATUS_ZOMBIE)
        except psutil.NoSuchProcess:
            return True


class Transaction:
    def __init__(self, inner: neo4j.Transaction) -> None:
        self._inner, self._turn = inner, threading.Lock()
        self._failure: Exception | None = None

    def rows(self, cypher: str, /, **parameters: Any) -> list[Row]:
        """Threads take turns, so that one can compute while another waits. Each hears of the first failure."""
        with self._turn:
            if self._failure is not None:
                raise self._failure
            try:
                return self._run(cypher, parameters)
            except FAILURES as error:
                self._failure = error
                raise

    def _run(self, cypher: str, parameters: dict[str, Any]) -> list[Row]:
        return [dict(record) for record in self._inner.run(cypher, parameters)]

    def one(self, cypher: str, /, **parameters: Any) -> Row:
        """The row of a statement that aggregates."""
        return self.rows(cypher, **parameters)[0]


class _ReadTransaction(Transaction):
    """Reads change nothing, and Neo4j shows them what others commit meanwhile in any case.

    So after a passing error, the statement that met it is simply run again in a new transaction.
    """

    def __init__(self, new_session: Callable[[], neo4j.Session], may_pass: Callable[[Exception], bool]) -> None:
        self._new_session, self._may_pass = new_session, may_pass
        self._session: neo4j.Session | None = None

    def rows(self, cypher: str, /, **parameters: Any) -> list[Row]:
        return patiently(partial(self._rows, cypher, parameters), self._may_pass)

    def _rows(self, cypher: str, parameters: dict[str, Any]) -> list[Row]:
        try:
            if self._session is None:
                self._session = self._new_session()
                self._inner = self._session.begin_transaction()
            return self._run(cypher, parameters)
        except FAILURES:
            self.close()
            raise

    def close(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            with suppress(*FAILURES):
                session.close()


class Connection:
    def __init__(self, address: Address) -> None:
        self.address = address
        if "@" in address.uri:
            raise StoreError("Leave the user and password out of the URI. Set NEO4J_USERNAME and NEO4J_PASSWORD.")
        try:
            self._driver = neo4j.GraphDatabase.driver(
                address.uri if "://" in address.uri else f"bolt://{address.uri}",
                auth=None if address.password is None else (address.user, address.password),
                connection_timeout=10,
                connection_acquisition_timeout=20,
                liveness_check_timeout=30,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
        except (exceptions.ConfigurationError, ValueError):
            raise StoreError(
                f"{address.uri} is not a Neo4j address. It should look like bolt://host:7687 or neo4j+s://host."
            ) from None
        try:
            self._check_server()
        except BaseException:
            self.close()
            raise

    def _check_server(self) -> None:
        try:
            # A server that answers but is not ready is waited for. A wrong address fails at once.
            agent = patiently(self._agent, lambda error: isinstance(error, exceptions.Neo4jError) and is_passing(error))
        except exceptions.Neo4jError as error:
            raise self._failure(error) from None
        except (exceptions.DriverError, ValueError, OSError) as error:
            raise failures.refusal(error, self.address.uri) from None
        if tuple(map(int, re.findall(r"\d+", agent.partition("/")[2])[:2])) < OLDEST_SERVER:
            raise failures.too_old(self.address.uri, agent)

    def _agent(self) -> str:
        with self.session(write=False) as session:
            return session.run("RETURN 1").consume().server.agent

    def close(self) -> None:
        self._driver.close()

    def session(self, *, write: bool) -> neo4j.Session:
        return self._driver.session(
            database=self.address.database,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            # On a cluster, each transaction then sees what the ones before it wrote.
            bookmark_manager=self._driver.execute_query_bookmark_manager,
            fetch_size=-1,
        )

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Raise the driver's errors as `StoreError`."""
        try:
            yield
        except FAILURES as error:
            raise self._failure(error) from None

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """One read transaction. Element ids hold within it."""
        with (
            self.explained(),
            closing(_ReadTransaction(partial(self.session, write=False), self.may_pass)) as transaction,
        ):
            yield transaction

    def may_pass(self, error: Exception) -> bool:
        return is_passing(error) and not self.address.has_died()

    def write(self, work: Callable[[Transaction], T], *, repeatable: bool = False) -> T:
        """Run `work` in one transaction, again if that surely was rolled back.

        When the connection breaks at commit, nobody knows whether it was. Only `repeatable`
        work, which notices that it has been done, is tried again then. (The driver's own retry
        would repeat a transaction that is too large for the server for half a minute.)
        """

        def attempt() -> T:
            with self.session(write=True) as session, session.begin_transaction(timeout=_WRITE_SECONDS) as inner:
                return work(Transaction(inner))

        def may_pass(error: Exception) -> bool:
            if isinstance(error, exceptions.IncompleteCommit):
                return repeatable
            return self.may_pass(error) or "EntityNotFound" in code_of(error)

        with self.explained():
            return patiently(attempt, may_pass)

    def ensure(self, schema: str) -> None:
        """Create an index or constraint, which another client may be creating too."""
        with suppress(_AlreadyThereError):
            self.write(lambda transaction: _create(transaction, schema), repeatable=True)

    def _failure(self, error: Exception) -> StoreError:
        uri, code = self.address.uri, code_of(error)
        if self.address.has_died():
            return StoreError(
                "The local Neo4j has stopped, so the connection was lost. Every network and run is whole.\n"
                "Run the command again: the next command starts the server."
            )
        if isinstance(error, exceptions.AuthError) or "AuthenticationRateLimit" in code:
            wrong = "no password was given" if self.address.password is None else "the user or password is wrong"
            return StoreError(
                f"Neo4j at {uri} refused the login of {self.address.user}: {wrong}.\n"
                f"Set NEO4J_USERNAME and NEO4J_PASSWORD, or give {flag('env_file')}. After three failures, wait 5 "
                "seconds."
            )
        if "DatabaseNotFound" in code:
            return StoreError(f"Neo4j at {uri} has no database {self.address.database}. Check {flag('database')}.")
        return failures.failure(error, uri)


class _AlreadyThereError(Exception):
    pass


def _create(transaction: Transaction, schema: str) -> None:
    try:
        transaction.rows(schema)
    except exceptions.ClientError as error:
        if "EquivalentSchemaRule" in code_of(error):
            raise _AlreadyThereError from None
        raise


class BatchSize:
    """How many items one transaction takes. It shrinks until the server has room for them."""

    def __init__(self, size: int) -> None:
        self.size = size

    def fit(self, attempt: Callable[[int], T]) -> T:
        while True:
            tried = self.size
            try:
                return attempt(tried)
            except TooLargeError:
                if tried <= 50:
                    raise
                self.size = min(self.size, tried // 2)
