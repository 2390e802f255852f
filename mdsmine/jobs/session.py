"""What the commands of one `Database` share: its connection, and the ways to reach the user."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from mdsmine.progress import Progress, log, silent
from mdsmine.server.settings import Settings
from mdsmine.workers.threads import in_background
from mdsmine_procedures.connection import Address, Connection, Transaction
from mdsmine_procedures.errors import AttachedError

T = TypeVar("T")

# Hears what would be removed, and says whether it may be.
Consent = Callable[[str], bool]


def with_consent(attempt: Callable[[bool], T], consent: Consent) -> tuple[T, bool]:
    """Try `attempt(detach=False)`, and again with True if that is needed and allowed."""
    try:
        return attempt(False), False
    except AttachedError as error:
        if not consent(error.situation):
            raise
    return attempt(True), True


def _asked_in_python(question: str) -> bool:
    try:
        return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False


@dataclass
class Session:
    """A connection that is made when it is first needed, and the ways to ask and to inform the user."""

    settings: Settings
    progress: Progress = silent
    agrees: Callable[[str], bool] = _asked_in_python
    may_detach: Consent = lambda _: False
    _connection: Connection | None = field(default=None, init=False)
    _starting: Callable[[], Address] | None = field(default=None, init=False)
    _latest: tuple[str, int, int | None] = field(default=("Connecting to Neo4j", 0, None), init=False)
    _is_awaited: bool = field(default=False, init=False)

    def start_early(self) -> None:
        """Let the local server start while the caller does something else. `connect` then waits for it."""
        if self._starting is None and self._connection is None:
            self._starting = in_background(partial(self.settings.address, self._relay))

    def _relay(self, step: str, done: int, total: int | None) -> None:
        """The start's progress is shown only once somebody waits for it."""
        self._latest = step, done, total
        if self._is_awaited:
            self.progress(step, done, total)

    def connect(self) -> Connection:
        if self._connection is not None and self._connection.address.has_died():
            self.close()
        if self._connection is None:
            starting, self._starting, self._is_awaited = self._starting, None, True
            try:
                self.progress(*self._latest)
                address = starting() if starting else self.settings.address(self.progress)
            finally:
                self._is_awaited = False
            self._connection = Connection(address)
        return self._connection

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """A read transaction. A result can outlive its `Database`, and then connects just for this."""
        if self._connection is not None:
            with self.connect().reading() as transaction:
                yield transaction
        else:
            with closing(Connection(self.settings.address(self.progress))) as own, own.reading() as transaction:
                yield transaction

    def consent(self, detach: bool) -> Consent:
        def consent(situation: str) -> bool:
            if detach:
                log.warning("%s", situation.replace("would go", "go"))
            return detach or self.may_detach(situation)

        return consent
