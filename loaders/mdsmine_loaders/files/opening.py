"""From a path to the files inside it: compression, archives and workbooks, told by content."""

import bz2
import hashlib
import io
import lzma
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from mdsmine_loaders import limits
from mdsmine_loaders.errors import ReadError, fault
from mdsmine_loaders.files import workbook

try:  # Three times as fast as zlib, but not built for every processor.
    from isal.igzip import open as open_gzip
    from isal.isal_zlib import error as InflateError
except ImportError:
    from gzip import open as open_gzip  # type: ignore[assignment,unused-ignore]
    from zlib import error as InflateError  # type: ignore[assignment,unused-ignore]

_COMPRESSIONS: list[tuple[bytes, Callable[..., Any]]] = [
    (b"\x1f\x8b", open_gzip),
    (b"\xfd7zXZ\x00", lzma.open),
    *((b"BZh%d%s" % (level, mark), bz2.open) for level in range(1, 10) for mark in (b"1AY&SY", b"\x17rE8P")),
]
_DAMAGE: tuple[Any, ...] = (OSError, ValueError, zlib.error, InflateError, lzma.LZMAError, zipfile.BadZipFile)
# The names of members and sheets that accompany the data.
NO_DATA = r"(?i)_negative\b|^(read.?me|licen[cs]e|notes?|legend|about|cover)\b|^parameters$"
_AGAIN = "Download or copy the file again."


class UnpackError(Exception):
    """Unpacking stopped. The arguments are the cause and the remedy; the reader knows the line."""


@dataclass
class _Allowance:
    """The bytes that may still come out of one file, through all its layers."""

    left: int


@dataclass(frozen=True)
class Entry:
    """One file's bytes, wherever they are packed."""

    label: str  # for messages
    name: str  # the file's or member's own name
    opener: Callable[[ExitStack], Any]
    allowance: _Allowance
    seekable: bool = False

    def chunks(self) -> Iterator[bytes]:
        try:
            with ExitStack() as stack:
                stream = self.opener(stack)
                while chunk := stream.read1(2**18):
                    self.allowance.left -= len(chunk)
                    if self.allowance.left < 0:
                        raise UnpackError(
                            f"it expands past the limit of {limits.EXPANSION} times its size",
                            "No real interaction file does. If this one is real, unpack it first.",
                        )
                    yield chunk
        except EOFError:
            raise UnpackError("the compressed data is cut off here", _AGAIN) from None
        except RuntimeError as error:  # A password, or a compression method that Python lacks.
            raise UnpackError(f"it cannot be unpacked ({error})", "Unpack it yourself first.") from None
        except _DAMAGE as error:
            raise UnpackError(f"the compressed data is damaged ({error})", _AGAIN) from None


@dataclass(frozen=True)
class Opened:
    entries: list[Entry]
    sha256: str


@contextmanager
def opened(path: str | Path) -> Iterator[Opened]:
    """The plain files in `path`, which is "-" for standard input."""
    piped = str(path) == "-"
    label = "standard input" if piped else str(path)
    with ExitStack() as stack:
        file = Path(path).expanduser()
        try:
            if piped:
                file = _spool(stack, partial(shutil.copyfileobj, sys.stdin.buffer))
            elif not file.is_file():
                with file.open("rb") as pipe:
                    file = _spool(stack, partial(shutil.copyfileobj, pipe))
            with file.open("rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
        except FileNotFoundError:
            raise ReadError(f"{label}: no such file. Check the name and the folder.") from None
        except OSError as error:
            cause = "it is a folder" if file.is_dir() else error.strerror
            raise ReadError(f"{label} cannot be read: {cause}. Name a file that you may read.") from None
        allowance = _Allowance(max(limits.EXPANSION_EXEMPT_BYTES, limits.EXPANSION * file.stat().st_size))
        entry = Entry(label, Path(path).name, partial(_open_file, file), allowance, seekable=True)
        yield Opened(_unpack(entry, 0, stack), digest)


def only_entry(label: str, entries: list[Entry], member: str | None, remedy: str) -> Entry:
    """The file or sheet named `member`, or else the only one. Sheets of notes or parameters are passed over."""
    if member is not None:
        tables = [entry for entry in entries if entry.name.lower() == member.lower()]
    elif [entry.name for entry in entries[:2]] == ["complexes", "parameters"]:  # A workbook that `export` wrote.
        tables = entries[:1]
    else:
        tables = [entry for entry in entries if not re.search(NO_DATA, entry.name)] or entries
    if len(tables) != 1:
        names = ", ".join(entry.name for entry in entries[:30])
        raise fault(label, None, f"it holds {len(entries)} files or sheets ({names})", remedy)
    return tables[0]


def _open_file(path: Path, stack: ExitStack) -> IO[bytes]:
    return stack.enter_context(path.open("rb"))


def _spool(stack: ExitStack, write: Callable[[IO[bytes]], object]) -> Path:
    path = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="mdsmine-"))) / "spool"
    with path.open("wb") as stream:
        write(stream)
    return path


def _unpack(entry: Entry, depth: int, stack: ExitStack) -> list[Entry]:
    try:
        head = next(entry.chunks(), b"")
        decompress = next((how for magic, how in _COMPRESSIONS if head.startswith(magic)), None)
        is_zip, is_old_excel = head.startswith((b"PK\x03\x04", b"PK\x05\x06")), head.startswith(workbook.XLS)
        if not (decompress or is_zip or is_old_excel):
            return [entry]
        if depth == limits.NESTING:
            raise UnpackError(f"archives are nested past the limit of {limits.NESTING}", "Unpack it first.")
        if decompress:
            inner = replace(entry, seekable=False, opener=partial(_open_compressed, decompress, entry))
            return _unpack(inner, depth + 1, stack)
        if entry.seekable:
            stream = entry.opener(stack)
        else:
            stream = _open_file(_spool(stack, lambda spool: spool.writelines(entry.chunks())), stack)
        if is_old_excel:
            return _sheets(entry, stream)
        return _members(entry, stream, depth, stack)
    except UnpackError as error:
        raise fault(entry.label, 1, *error.args) from None


def _open_compressed(decompress: Callable[..., Any], outer: Entry, stack: ExitStack) -> Any:
    return stack.enter_context(decompress(outer.opener(stack), "rb"))


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, stack: ExitStack) -> IO[bytes]:
    return stack.enter_context(archive.open(member))


def _members(entry: Entry, stream: IO[bytes], depth: int, stack: ExitStack) -> list[Entry]:
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream))
    except (*_DAMAGE, RuntimeError):
        raise UnpackError("the zip archive is cut off or damaged", _AGAIN) from None
    if len(archive.infolist()) > limits.MEMBERS:
        raise UnpackError(f"it holds more files than the limit of {limits.MEMBERS}", "Unpack the one you need.")
    members = [
        Entry(f"{entry.label} ({info.filename})", name, partial(_open_member, archive, info), entry.allowance)
        for info in archive.infolist()
        if (name := PurePosixPath(info.filename).name) and not info.is_dir() and not name.startswith(".")
    ]
    if workbook.PARTS.intersection(archive.namelist()):
        workbook.check_size(entry.label, (member.chunks() for member in members))
        return _sheets(entry, stream)
    found: list[Entry] = []
    for member in members:
        found += _unpack(member, depth + 1, stack)
        if len(found) > limits.MEMBERS:
            raise UnpackError(f"it holds more files than the limit of {limits.MEMBERS}", "Unpack it first.")
    return found


def _sheets(entry: Entry, stream: IO[bytes]) -> list[Entry]:
    def sheet(name: str, text: bytes) -> Entry:
        label = f"{entry.label} (sheet {name})"
        return Entry(label, name, lambda _: io.BytesIO(text), _Allowance(sys.maxsize))

    stream.seek(0)
    return [sheet(name, text) for name, text in workbook.sheets(entry.label, stream)]
