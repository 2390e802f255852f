"""The folders in which mdsmine keeps things on this machine, and how it writes a file whole or not at all."""

import os
import secrets
from pathlib import Path

import platformdirs

from mdsmine.errors import Error


def write_whole(path: str | Path, content: str | bytes, *, private: bool = False) -> None:
    """Put `content` at `path` by one rename, so that a failure leaves what was there."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).expanduser()
    try:
        if target.exists() and not target.is_file():  # A pipe or /dev/stdout must not be replaced.
            target.write_bytes(data)
            return
        target = target.resolve()
        mode = 0o600 if private else target.stat().st_mode & 0o777 if target.exists() else 0o666
        draft = target.with_name(f".mdsmine-{secrets.token_hex(4)}.partial")
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Error(f"Cannot write {path}: {error.strerror}. Check the folder and its free space.") from None


def home_folder() -> Path:
    """The local server's data and password."""
    return _folder("MDSMINE_HOME", platformdirs.user_data_path("mdsmine", appauthor=False))


def cache_folder() -> Path:
    """What can be fetched again: Neo4j's jars and downloaded networks."""
    return _folder("MDSMINE_CACHE", platformdirs.user_cache_path("mdsmine", appauthor=False))


def _folder(variable: str, default: Path) -> Path:
    return Path(os.environ.get(variable) or default).expanduser().resolve()
