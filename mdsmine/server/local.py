"""Start, find and stop the Neo4j of one home."""

import contextlib
import json
import secrets
import subprocess
import time
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

import psutil

from mdsmine.errors import Error
from mdsmine.files import cache_folder, home_folder, write_whole
from mdsmine.progress import Progress, log, silent
from mdsmine.server import configuration, damage, processes
from mdsmine_procedures.connection import Address

USER = "neo4j"
_BOLT_PORT, _HTTP_PORT = 7687, 7474
_START_SECONDS = 300
_BROWSER_LOCK = "neo4j-browser-5.24.0.lock"


@dataclass(frozen=True)
class Running:
    pid: int
    port: int
    browser_port: int | None
    version: str
    ready: bool = False

    @property
    def uri(self) -> str:
        return f"bolt://127.0.0.1:{self.port}"


@dataclass
class LocalServer:
    """The server whose data is in `home`. The other fields matter only when it is started."""

    home: Path = field(default_factory=home_folder)
    lock: Path | None = None  # the jars of another version of Neo4j
    heap: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def _neo4j(self) -> Path:
        return self.home / "neo4j"

    @property
    def _record(self) -> Path:
        return self.home / "server.json"

    @property
    def log(self) -> Path:
        return self.home / "server.log"

    def password(self) -> str:
        try:
            return (self.home / "password").read_text(encoding="utf-8").strip()
        except FileNotFoundError:
            raise Error(f"{self.home / 'password'} is missing. Run `mdsmine-db server stop`, then start.") from None

    def store_version(self) -> str | None:
        """The version of Neo4j that last opened the store."""
        path = self.home / "neo4j-version"
        return path.read_text(encoding="utf-8").strip() if path.exists() else None

    def status(self) -> Running | None:
        """The server, if it is up. The record is believed only while its process is really ours."""
        running = self._recorded()
        return running if running and running.ready else None

    def start(self, *, browser: bool = False, progress: Progress = silent) -> Running:
        """The running server, started now if need be. Callers that come together get the same one."""
        running = self._started(browser, progress)
        if damage.is_unseen(self.home):
            progress("Counting the networks", 0, None)
            damage.report(self.home, self.address(running))
        return running

    def address(self, running: Running) -> Address:
        return Address(running.uri, USER, self.password(), "neo4j", running.pid)

    def _started(self, browser: bool, progress: Progress) -> Running:
        running = self.status()
        if running and (running.browser_port or not browser):
            return running
        with self._locked(progress, "Starting Neo4j"):
            running = self._recorded()
            # The command that launched it may have been killed before it was ready.
            if running and (running.browser_port or not browser) and (ready := self._await(running)):
                return ready
            self._end_processes()
            return self._launch(browser, progress)

    def stop(self, progress: Progress = silent) -> bool:
        """Stop the server. False if it was not running."""
        if not self.home.exists():
            return False
        with self._locked(progress, "Stopping Neo4j"):
            return self._end_processes()

    @contextlib.contextmanager
    def _locked(self, progress: Progress, step: str) -> Iterator[None]:
        from filelock import FileLock

        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        progress(step, 0, None)
        with FileLock(self.home / "server.lock"):
            yield

    def _recorded(self) -> Running | None:
        try:
            running = Running(**json.loads(self._record.read_text(encoding="utf-8")))
            return running if self._is_ours(psutil.Process(running.pid)) else None
        except (OSError, ValueError, TypeError, psutil.Error):
            return None

    def _is_ours(self, process: psutil.Process) -> bool:
        try:
            words = process.cmdline()
        except (psutil.Error, OSError, SystemError):  # macOS raises the last two for some processes of other users.
            return False
        is_neo4j = any(word.startswith("org.neo4j.server.") for word in words)
        return is_neo4j and configuration.home_argument(self._neo4j) in words

    def _end_processes(self) -> bool:
        """End this home's server, found by its command line: the record may be lost or stale."""
        ours = [process for process in psutil.process_iter() if self._is_ours(process)]
        for process in ours:
            processes.stop(process)
        self._record.unlink(missing_ok=True)
        return bool(ours)

    def _launch(self, browser: bool, progress: Progress) -> Running:
        from mdsmine.server import jars

        lock = self.lock or jars.LOCKS / f"neo4j-{configuration.VERSION}.lock"
        version = lock.stem.removeprefix("neo4j-")
        wrote = self.store_version()
        if wrote and configuration.version_key(wrote) > configuration.version_key(version):
            raise Error(
                f"The store in {self.home} was written by Neo4j {wrote}, and this mdsmine runs {version}.\n"
                "Upgrade mdsmine, or set MDSMINE_HOME to another folder. The store was not touched."
            )
        locks = [lock, jars.LOCKS / _BROWSER_LOCK] if browser else [lock]
        folders = [jars.fetched(each, cache_folder(), progress) for each in locks]
        progress("Starting Neo4j", 0, None)
        (self._neo4j / "conf").mkdir(parents=True, exist_ok=True)
        settings, has_copy = dict(self.settings), False
        # A port can be taken between our look and Neo4j's, so later tries take any free one.
        for attempt in range(4):
            is_taken = attempt > 0 and "already in use" in self._output()
            port = processes.free_port(0 if is_taken else _BOLT_PORT)
            browser_port = processes.free_port(0 if is_taken else _HTTP_PORT) if browser else None
            write_whole(
                self._neo4j / "conf" / "neo4j.conf", configuration.settings(version, port, browser_port, settings)
            )
            self._set_password(folders)
            write_whole(self.home / "neo4j-version", f"{version}\n")
            command = configuration.server_command(version, self._neo4j, folders, self.heap)
            pid = processes.spawn(command, self._neo4j, configuration.environment(self._neo4j), self.log)
            running = Running(pid, port, browser_port, version)
            write_whole(self._record, json.dumps(asdict(running)))
            if ready := self._await(running):
                log.info("Started Neo4j at %s. It stays up until `mdsmine-db server stop`.", ready.uri)
                return ready
            failure = self._database_failure()
            self._end_processes()
            if damage.is_cause(failure + self._output()) and not has_copy:
                progress("Repairing Neo4j's log", 0, None)
                damage.keep_log(self.home, self._neo4j / "data" / "transactions")
                settings, has_copy = settings | configuration.CUT_DAMAGED_LOG, True
            elif "already in use" not in self._output():
                break
        lines = [line.strip() for line in (failure or self._output()).splitlines() if line.strip()]
        cause = next((line for line in reversed(lines) if "ERROR" in line or "Caused by" in line), "".join(lines[-1:]))
        remedy = "Check free memory and disk space."
        if has_copy:
            remedy = (
                f"Its transaction log is damaged beyond repair. A copy is in {damage.copies(self.home)[-1]}. Restore "
                "a backup, or set MDSMINE_HOME to a new folder and load your files again."
            )
        raise Error(f"Neo4j did not start: {cause[:400]}\nIts log is {self.log}. {remedy}")

    def _set_password(self, folders: list[Path]) -> None:
        path, data = self.home / "password", self._neo4j / "data"
        if (data / "databases" / "system").exists():
            if not path.exists():
                raise Error(f"{path} is missing, and the store needs it. Restore it from your backup of that folder.")
            return
        write_whole(path, secrets.token_hex(20) + "\n", private=True)
        done = subprocess.run(
            configuration.password_command(folders, path),
            env=configuration.environment(self._neo4j),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
        if done.returncode:
            said = (done.stderr or done.stdout).decode(errors="replace").replace(self.password(), "...")
            raise Error(f"Could not set Neo4j's password: {said.strip()[:400]}")

    def _await(self, running: Running) -> Running | None:
        """Wait for the log to say so: logging in to find out could reach a stranger on the same port."""
        deadline = time.monotonic() + _START_SECONDS
        while not running.ready and "INFO  Started." not in self._output():
            time.sleep(0.1)
            if time.monotonic() > deadline or not self._recorded():
                return None
        if not running.ready and self._database_failure():
            return None
        ready = replace(running, ready=True)
        write_whole(self._record, json.dumps(asdict(ready)))
        return ready

    def _database_failure(self) -> str:
        """Neo4j says "Started." even if its database did not start. This gives the report of that, if there is one."""
        # The configuration is written just before each start.
        launched = datetime.fromtimestamp((self._neo4j / "conf" / "neo4j.conf").stat().st_mtime, UTC)
        return damage.failure_since(launched, self._neo4j / "logs" / "debug.log")

    def _output(self) -> str:
        return self.log.read_text(encoding="utf-8", errors="replace") if self.log.exists() else ""
