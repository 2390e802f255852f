"""Put the real files that the benchmarks and some tests read into the cache. data.tsv lists and credits them.

python -m benchmarks.data [--from FOLDER]
"""

import argparse
import csv
import gzip
import hashlib
import io
import tempfile
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from benchmarks.common import FETCHED
from mdsmine_loaders import downloads


class Listed(NamedTuple):
    file: str
    sha256: str  # of its content without gzip, and with LF for CRLF
    address: str  # Empty if it is published nowhere in this form. After a "#" stands its name in a zip.
    credit: str


class Missing(NamedTuple):
    file: Listed
    cause: str


class _UnavailableError(Exception):
    pass


def manifest() -> list[Listed]:
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8", newline="") as file:
        return [Listed(**row) for row in csv.DictReader(file, delimiter="\t")]


def _unpacked(content: bytes) -> bytes:
    try:
        return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    except (OSError, EOFError, zlib.error):
        return content  # The checksum then tells that it is damaged.


def checksum(content: bytes) -> str:
    return hashlib.sha256(_unpacked(content).replace(b"\r\n", b"\n")).hexdigest()


def _download(url: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "download"
        if cause := downloads.fetch(url, path):
            raise _UnavailableError(f"{url}: {cause}")
        return path.read_bytes()


def _published(download: Callable[[str], bytes], listed: Listed) -> bytes:
    url, _, entry = listed.address.partition("#")
    if not url:
        raise _UnavailableError("it is not published in this form")
    if not entry:
        return download(url)
    try:
        archive = zipfile.ZipFile(io.BytesIO(download(url)))
        return archive.read(next(name for name in archive.namelist() if PurePosixPath(name).name == entry))
    except (zipfile.BadZipFile, StopIteration):
        raise _UnavailableError(f"{url} is no zip with {entry} in it") from None


def _copied(folder: Path, listed: Listed) -> bytes:
    if not (folder / listed.file).is_file():
        raise _UnavailableError(f"it is not in {folder}")
    return (folder / listed.file).read_bytes()


def _store(path: Path, content: bytes) -> None:
    if path.suffix == ".gz" and not content.startswith(b"\x1f\x8b"):
        content = gzip.compress(content)
    path.parent.mkdir(parents=True, exist_ok=True)
    (partial_file := path.with_name(f"{path.name}.partial")).write_bytes(content)
    partial_file.replace(path)


def fetch(files: Sequence[Listed], target: Path, folder: Path | None = None) -> list[Missing]:
    """Only a file with the right checksum is stored, and one that is there already is kept."""
    content_of = partial(_published, cache(_download)) if folder is None else partial(_copied, folder)
    missing = []
    for listed in files:
        path = target / listed.file
        if path.is_file() and checksum(path.read_bytes()) == listed.sha256:
            continue
        path.unlink(missing_ok=True)
        try:
            if checksum(content := content_of(listed)) != listed.sha256:
                raise _UnavailableError("its checksum is not the one in benchmarks/data.tsv")
            _store(path, content)
        except _UnavailableError as error:
            missing.append(Missing(listed, str(error)))
    return missing


def _rows(text: str) -> Iterable[dict[str, str]]:
    return csv.DictReader(io.StringIO(text), delimiter="\t")


def _cyc2008(text: str) -> Iterable[Iterable[str]]:
    members = defaultdict(list)
    for row in _rows(text):
        members[row["Complex"]].append(row["ORF"])
    return members.values()


def _corum_accessions(text: str) -> Iterable[Iterable[str]]:
    for row in _rows(text):
        yield sorted({each.partition("-")[0] for each in row["subunits(UniProt IDs)"].split(";")})


def _corum_symbols(text: str) -> Iterable[Iterable[str]]:
    for row in _rows(text):
        yield sorted({each for each in row["subunits(Gene name)"].split(";") if each != "None" and " " not in each})


def _links_from_700(text: str) -> Iterable[Iterable[str]]:
    for a, b, score in (line.replace("4932.", "").split() for line in text.splitlines()[1:]):
        if a < b and int(score) >= 700:
            yield a, b, str(int(score) / 1000)


# The files that are made from others: the origin, and what gives the cells of each line.
MADE = {
    "benchmark/references/cyc2008.txt": ("references/CYC2008_complex.tab", _cyc2008),
    "benchmark/references/corum_uniprot.txt": ("references/corum_humanComplexes_2022.txt", _corum_accessions),
    "benchmark/references/corum_symbol.txt": ("references/corum_humanComplexes_2022.txt", _corum_symbols),
    "benchmark/networks/string_yeast700.txt": ("formats/4932.protein.physical.links.v12.0.txt.gz", _links_from_700),
}


def make_the_rest(target: Path) -> None:
    for file, (origin, lines_of) in MADE.items():
        if (target / origin).is_file():
            lines = lines_of(_unpacked((target / origin).read_bytes()).decode())
            _store(target / file, "".join("\t".join(cells) + "\n" for cells in lines).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--from", dest="folder", type=Path, help="a copy of the files, in place of the downloads")
    folder, files = parser.parse_args().folder, manifest()
    missing = fetch(files, FETCHED, folder)
    make_the_rest(FETCHED)
    for listed, cause in missing:
        print(f"Missing {listed.file}: {cause}.")
    print(f"{len(files) - len(missing)} of {len(files)} files are in {FETCHED}.")
    if any(folder or each.file.address for each in missing):
        raise SystemExit(
            "Tables that need the missing files cannot be made. docs/reference/benchmarks.md says which these are."
        )


if __name__ == "__main__":
    main()
