"""From a file's bytes to blocks of whole lines in UTF-8, whatever its encoding and line ends."""

import codecs
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from mdsmine_loaders import limits
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.files.opening import Entry, UnpackError

T = TypeVar("T")
_FIRST_BLOCK, _BLOCK = 2**19, 2**24
# Short lines take many times their size once they are split.
_LINES_A_BLOCK = 400_000
_HEAD_LINES = 2000
# What spreadsheets and editors save text as, if not as UTF-8.
_ENCODINGS = ["utf_16", "utf_32", "utf_16_le", "utf_16_be", "cp1252", "latin_1"]
_BINARY = "this is binary data, not text"
_GIVE_TEXT = "Give a text table or Excel workbook: plain, or packed with gzip, zip, bzip2 or xz."
_NOT_TABLES = [
    (
        r"(?is)<(!doctype html|html|head|body|title|h1)\b|<[?!].{0,500}<html",
        "this is an HTML page, probably an error or login page saved in place of the download",
    ),
    (r"<\?xml|<[\w:]+ xmlns|<graphml", "this is XML, but neither GraphML nor XGMML"),
    (r'\{\s*("|$)|\[\s*([{\[]|$)', "this is JSON, but not CX or CYJS"),
    (r"\{\\rtf|%PDF-", "this is a formatted document, not a table"),
    (r"version https://git-lfs", "this is a Git LFS pointer, not the file that it points to"),
    (r">.*\n[A-Z*]{20,}\n", "this is a FASTA file of sequences"),
]


class Block(NamedTuple):
    line: int  # the number of its first line
    data: bytes  # ends in a newline


class Line(NamedTuple):
    number: int
    text: str


class Text(Origin):
    """An entry read as text: its first lines to look at, and then all of it, once."""

    def __init__(
        self, entry: Entry, on_progress: Callable[[int], None] = lambda line: None, *, may_be_fasta: bool = False
    ) -> None:
        super().__init__(entry.label)
        self.name = entry.name
        self._on_progress = on_progress
        blocks = self._blocks(entry)
        first = next((block for block in blocks if not block.data.isspace() and next(lines_of(block), None)), None)
        if first is None:
            raise self.fault(1, "the file is empty", "Check that it was downloaded or saved in full.")
        self.blocks: Iterator[Block] = chain([first], read_ahead(blocks))
        self.head = list(islice(lines_of(first), _HEAD_LINES))
        self.first_line, self.last_line = self.head[0].number, self.head[-1].number
        start = "\n".join(line.text for line in self.head[:20]).lstrip() + "\n"
        for pattern, cause in _NOT_TABLES:
            if re.match(pattern, start) and not (may_be_fasta and start.startswith(">")):
                raise self.fault(self.head[0].number, cause, "Download the table itself, as tab-separated text.")

    def lines(self) -> Iterator[Line]:
        """All of it, for a format that is no table."""
        for block in self.blocks:
            yield from lines_of(block)

    def _blocks(self, entry: Entry) -> Iterator[Block]:
        line, size, lines, open_line = 1, 0, 0, 0
        pending: list[bytes] = []
        try:
            for chunk in _with_newlines(in_utf8(entry.chunks(), self)):
                first, last = chunk.find(b"\n"), chunk.rfind(b"\n")
                if open_line + (len(chunk) if first < 0 else first) > limits.LINE_BYTES:
                    raise UnpackError(
                        f"the line is longer than the limit of {limits.LINE_BYTES // 2**20} MiB",
                        "Check that this is a table or a list, with its rows on lines of their own.",
                    )
                open_line = len(chunk) - last - 1 + (open_line if last < 0 else 0)
                size, lines = size + len(chunk), lines + chunk.count(b"\n")
                if last >= 0 and (size >= (_FIRST_BLOCK if line == 1 else _BLOCK) or lines >= _LINES_A_BLOCK):
                    data = b"".join([*pending, chunk[: last + 1]])
                    yield self._checked(line, data)
                    line, size, lines, pending = line + lines, 0, 0, [chunk[last + 1 :]]
                else:
                    pending.append(chunk)
        except UnpackError as error:
            raise self.fault(line + lines, *error.args) from None
        if data := b"".join(pending).rstrip(b"\x1a\n"):  # DOS programs end a file with Ctrl-Z.
            yield self._checked(line, data + b"\n")

    def _checked(self, line: int, data: bytes) -> Block:
        self._on_progress(line)
        if (at := data.find(b"\0")) >= 0:
            cause = "this is a tar archive" if data[257:262] == b"ustar" else _BINARY
            raise self.fault(line + data.count(b"\n", 0, at), cause, _GIVE_TEXT)
        if not data.isascii():
            data = data.replace(codecs.BOM_UTF8, b"").replace("\xa0".encode(), b" ")
        return Block(line, data)


def read_ahead(blocks: Iterator[T]) -> Iterator[T]:
    """Make the next block on a second thread, while the caller works on this one."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = pool.submit(next, blocks, None)
            yield block


def lines_of(block: Block) -> Iterator[Line]:
    """The lines that hold more than separators."""
    for number, text in enumerate(block.data.decode().split("\n"), block.line):
        if text.strip(' \t,;"'):
            yield Line(number, text)


def in_utf8(chunks: Iterator[bytes], origin: Origin) -> Iterator[bytes]:
    """UTF-8 passes as it is, since a detector can mistake it. Any other encoding is told by charset-normalizer."""
    utf8 = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in chunks:
            if b"\0" in chunk:  # UTF-16 passes for UTF-8 in all else.
                break
            yield utf8.decode(chunk).encode()
        else:
            chunk = b""
            utf8.decode(chunk, final=True)
            return
    except UnicodeDecodeError:
        pass
    from charset_normalizer import from_bytes

    chunk = utf8.getstate()[0] + chunk
    whole_characters = chunk[: max(4, len(chunk) // 4 * 4)]
    found = from_bytes(whole_characters, cp_isolation=_ENCODINGS, threshold=10, preemptive_behaviour=False).best()
    # Almost any bytes pass for UTF-16, but in a table many of them are 0.
    if found is None or (found.encoding.startswith("utf") and not found.bom and 8 * chunk.count(0) < len(chunk)):
        raise UnpackError(_BINARY, _GIVE_TEXT)
    encoding, errors = found.encoding, "strict"
    if not encoding.startswith("utf"):  # Windows-1252 is Latin-1 with a few more letters.
        encoding, errors = "cp1252", "replace"
        origin.warn(None, "not UTF-8, so read as Windows-1252. If accented letters look wrong, save it as UTF-8.")
    try:
        for text in codecs.iterdecode(chain([chunk], chunks), encoding, errors):
            yield text.encode()
    except UnicodeError:
        raise UnpackError(f"this is binary data, or {encoding} text that is cut off or damaged", _GIVE_TEXT) from None


def _with_newlines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        after_return = chunk.endswith(b"\r")
        yield chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in chunk else chunk
