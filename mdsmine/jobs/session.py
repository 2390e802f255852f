"""What the commands of one `Database` share: its connection, and the ways to reach the user."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from mdsmine.jobs.consent import Consent
from mdsmine.progress import Progress, log, silent
from mdsmine.server.settings import Settings
from mdsmine_procedures.connection import Connection, Transaction


def _asked_in_python(question: str) -> bool:
    try:
        return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False


@dataclass
class Session:
    """Nothing is contacted until it is needed."""

    settings: Settings
    progress: Progress = silent
    agrees: Callable[[str], bool] = _asked_in_python
    may_detach: Consent = lambda _: False
    _connection: Connection | None = field(default=None, init=False)

    def connect(self) -> Connection:
        if self._connection is None:
            self._connection = Connection(self.settings.address(self.progress))
        return self._connection

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """A read transaction. A result can outlive its `Database`, and then connects just for this."""
        if self._connection is not None:
            with self._connection.reading() as transaction:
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
