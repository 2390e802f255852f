"""The folders in which mdsmine keeps things on this machine, and how it writes a file whole or not at all."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from mdsmine.errors import Error


def write_whole(path: str | Path, content: str | bytes, *, private: bool = False) -> None:
    """Put `content` at `path` by one rename, so that a failure leaves what was there."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).expanduser()
    try:
        if (descriptor := _descriptor_of(target)) is not None or _is_stream(target):
            with target.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as stream:
                stream.write(data)
        else:
            _replace(target.resolve(), data, private=private)
    except BrokenPipeError:
        pass  # A reader such as `head` has had enough.
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def check_writable(path: str | Path) -> None:
    """Refuse an output before the work that would fill it."""
    target = Path(path).expanduser()
    try:
        if target.is_dir():
            raise _unwritable(path, "it is a folder")
        if _descriptor_of(target) is None and not _is_stream(target):
            tempfile.TemporaryFile(dir=target.resolve().parent).close()
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(path: str | Path, cause: str | None) -> Error:
    return Error(f"Cannot write {path}: {cause}. Check the folder and its free space.")


def _descriptor_of(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for. The shell may have opened it for appending."""
    if numbered := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", str(path)):
        return int(numbered[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(str(path))


def _is_stream(path: Path) -> bool:
    """Whether this is a pipe or a device, which must not be replaced."""
    return path.exists() and not path.is_file()


def _replace(target: Path, data: bytes, *, private: bool) -> None:
    mode = 0o600 if private else target.stat().st_mode & 0o777 if target.exists() else None
    draft = target.with_name(f".mdsmine-{secrets.token_hex(4)}.partial")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode or 0o666)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with suppress(PermissionError):  # Some shared drives have no modes.
                draft.chmod(mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def home_folder() -> Path:
    """The local server's data and password."""
    return _folder("MDSMINE_HOME", platformdirs.user_data_path("mdsmine", appauthor=False))


def cache_folder() -> Path:
    """What can be fetched again: Neo4j's jars and downloaded networks."""
    return _folder("MDSMINE_CACHE", platformdirs.user_cache_path("mdsmine", appauthor=False))


def _folder(variable: str, default: Path) -> Path:
    return Path(os.environ.get(variable) or default).expanduser().resolve()
