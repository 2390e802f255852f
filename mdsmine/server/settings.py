"""Which Neo4j to talk to: options first, then a credentials file, then the environment, then our own."""

import io
import os
from dataclasses import dataclass, field
from pathlib import Path

from mdsmine.errors import Error, UsageError
from mdsmine.progress import Progress
from mdsmine_loaders.flags import flag
from mdsmine_procedures.connection import Address


@dataclass(frozen=True)
class Settings:
    uri: str | None = None
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    database: str | None = None
    env_file: str | Path | None = None

    def address(self, progress: Progress) -> Address:
        """The user's server if one is named. Otherwise the local one, started if need be."""
        known = dict(os.environ)
        if self.env_file is not None:
            listed = _read_env_file(Path(self.env_file).expanduser())
            # The environment's password is for the environment's server.
            known = listed if "NEO4J_URI" in listed else known | listed
            if not (self.uri or known.get("NEO4J_URI")):
                raise Error(f"{self.env_file} has no line NEO4J_URI=... Add it, or give {flag('uri')}.")
        if uri := self.uri or known.get("NEO4J_URI"):
            user = self.user or known.get("NEO4J_USERNAME") or known.get("NEO4J_USER") or "neo4j"
            password = self.password or known.get("NEO4J_PASSWORD") or None
            return Address(uri.strip(), user, password, self.database or known.get("NEO4J_DATABASE") or None)
        if self.password or {self.user, self.database} - {None, "neo4j"}:
            raise UsageError(f"A user, password or database goes with a server of your own. Give {flag('uri')} too.")
        from mdsmine.server.local import LocalServer

        server = LocalServer()
        return server.address(server.start(progress=progress))

    def must_start(self) -> bool:
        """Whether the local server is meant, and is not up yet."""
        from mdsmine.server.local import LocalServer

        is_named = any((self.uri, self.env_file, self.user, self.password, self.database, os.environ.get("NEO4J_URI")))
        return not is_named and LocalServer().status() is None


def _read_env_file(path: Path) -> dict[str, str]:
    from dotenv import dotenv_values

    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        raise Error(f"{path} is not UTF-8 text. Save it as UTF-8, with lines such as NEO4J_URI=...") from None
    # No interpolation: a password may hold a dollar sign.
    values = dotenv_values(stream=io.StringIO(text, newline=None), interpolate=False)
    return {name: value for name, value in values.items() if value}
