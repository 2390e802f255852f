"""Fetch networks from STRING and BioGRID, and catalogues from STRING and Complex Portal, into the cache."""

import os
import re
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from mdsmine_loaders.errors import OptionError, ReadError
from mdsmine_loaders.files.opening import UnpackError, opened
from mdsmine_loaders.flags import option_name
from mdsmine_loaders.knowledge.tables import BUILTIN
from mdsmine_loaders.options import ReadOptions

STRING_URL = "https://stringdb-downloads.org/download"
STRING_RELEASE = "12.0"
BIOGRID_URL = "https://downloads.thebiogrid.org/Download/BioGRID"
COMPLEXPORTAL_URL = "https://ftp.ebi.ac.uk/pub/databases/intact/complex/current/complextab"
CATALOGUES = ("complexportal", "string")
# The networks that come with the package.
EXAMPLES = {"yeast": Path(__file__).parent / "examples" / "4932.protein.physical.links.detailed.v12.0.txt.xz"}
ATTEMPTS = 5
FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 60
_LATEST_KEEPS = 7 * 24 * 3600  # BioGRID releases once a month, and Complex Portal less often.
# Complex Portal files these organisms under a strain.
_STRAINS = {4932: 559292, 511145: 83333}
_SOMETHING_ELSE = "the server sent something else, such as an error page"
_CUT_OFF = "the file arrived cut off or damaged"

# Hears a file's name, the bytes fetched, and the total if known.
OnProgress = Callable[[str, int, int | None], None]


@dataclass
class Download:
    path: Path
    options: ReadOptions
    warnings: list[str] = field(default_factory=list)


def provider_of(source: str) -> tuple[str, str] | None:
    """The provider and organism in a source such as "string:4932", unless a file has that name."""
    match = re.fullmatch(r"(?i)(string|biogrid|example):(.*)", source)
    return (match[1].lower(), match[2]) if match and not os.path.lexists(source) else None


def download(provider: str, organism: str, options: ReadOptions, cache: Path, on_progress: OnProgress) -> Download:
    if provider == "example":
        if organism.lower() not in EXAMPLES or options.release is not None:
            raise OptionError(f"The only example is example:yeast, and it takes no {option_name('release')}.")
        return Download(EXAMPLES[organism.lower()], replace(options, names=options.names or BUILTIN))
    wanted = replace(options, organism=organism)
    if not organism or options.organism not in (None, wanted.organism):
        raise OptionError(f"Name one organism, after the colon, as in {provider}:4932.")
    check_release(options.release)
    if provider == "biogrid":
        return _biogrid(wanted, cache / "biogrid", on_progress)
    if not isinstance(wanted.organism, int):
        raise OptionError(f"The organism {organism!r} is not known by name. Give its NCBI taxon id.")
    # The names come to lie beside the links, where the reader looks for them.
    links, *_ = [
        from_string(kind, wanted.organism, options.release, cache, on_progress)
        for kind in ("physical.links.detailed", "info", "aliases")
    ]
    return Download(links, options)


def check_release(release: str | None) -> None:
    if release is not None and not re.fullmatch(r"\d+(\.\d+){1,2}", release):
        raise OptionError(f"{option_name('release')} takes a version, such as 12.0 for STRING or 4.4.245 for BioGRID.")


def from_string(kind: str, taxon: int, release: str | None, cache: Path, on_progress: OnProgress) -> Path:
    """One of STRING's files for an organism, such as its "info" or its "enrichment.terms"."""
    base = (os.environ.get("MDSMINE_STRING_URL") or STRING_URL).rstrip("/")
    if (taxon, release) == (284812, "11.0"):  # That release has fission yeast under its species.
        taxon = 4896
    folder = f"protein.{kind}.v{release or STRING_RELEASE}"
    path = cache / "string" / f"{taxon}.{folder}.txt.gz"
    if not path.exists():
        _fetch(f"{base}/{folder}/{path.name}", path, on_progress)
    return path


def from_complex_portal(taxon: int, cache: Path, on_progress: OnProgress) -> tuple[Path, list[str]]:
    """The organism's complexes, and any warning."""
    base = (os.environ.get("MDSMINE_COMPLEXPORTAL_URL") or COMPLEXPORTAL_URL).rstrip("/")
    path = cache / "complexportal" / f"{_STRAINS.get(taxon, taxon)}.tsv"
    return path, _refresh(f"{base}/{path.name}", path, "Complex Portal", on_progress)


def _biogrid(options: ReadOptions, cache: Path, on_progress: OnProgress) -> Download:
    base = (os.environ.get("MDSMINE_BIOGRID_URL") or BIOGRID_URL).rstrip("/")
    folder = f"Release-Archive/BIOGRID-{options.release}" if options.release else "Latest-Release"
    found = Download(cache / f"BIOGRID-ORGANISM-{options.release or 'LATEST'}.tab3.zip", options)
    if not (options.release and found.path.exists()):
        found.warnings += _refresh(f"{base}/{folder}/{found.path.name}", found.path, "BioGRID", on_progress)
    return found


def _refresh(url: str, path: Path, provider: str, on_progress: OnProgress) -> list[str]:
    """Fetch a file that changes with each release, unless our copy is recent. An old copy is better than none."""
    cached = path.exists()
    if not cached or time.time() - path.stat().st_mtime > _LATEST_KEEPS:
        try:
            _fetch(url, path, on_progress)
        except ReadError:
            if not cached:
                raise
            return [f"{provider} could not be reached, so an earlier download was used."]
    return []


def _fetch(url: str, target: Path, on_progress: OnProgress) -> None:
    if cause := fetch(url, target, _damage, on_progress):
        address = re.sub(r"//[^/]*@", "//", url)
        raise ReadError(
            f"Could not download {address}: {cause}. Nothing was loaded.\n"
            "Check the taxon id and the connection, or download the file yourself and load that."
        )


def fetch(
    url: str, target: Path, damage: Callable[[Path], str] = lambda path: "", on_progress: OnProgress = lambda *_: None
) -> str:
    """Download a file, with several tries. Returns what went wrong, or "" if nothing did.

    Only a file in which `damage` finds no fault gets the name `target`.
    """
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix="partial-") as folder:
        partial, cause, pause = Path(folder) / target.name, "", 0.0
        for attempt in range(ATTEMPTS):
            time.sleep(pause)
            cause, asked = _try_once(url, partial, on_progress)
            if not (cause := cause or damage(partial)):
                partial.replace(target)
                break
            if asked is None:
                break
            pause = min(_LONGEST_PAUSE, max(asked, FIRST_PAUSE * 2**attempt))
    return cause


def _try_once(url: str, path: Path, on_progress: OnProgress) -> tuple[str, float | None]:
    """What went wrong, if anything, and the seconds that the server asks us to wait. None if no wait would help."""
    import requests
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    setting = os.environ.get("MDSMINE_DOWNLOAD_TIMEOUT") or "60"
    if not re.fullmatch(r"\d*\.?\d+", setting) or not float(setting):
        raise OptionError(f"MDSMINE_DOWNLOAD_TIMEOUT must be a number of seconds, not {setting!r}.")
    try:
        with requests.get(url, stream=True, timeout=float(setting), headers={"Accept-Encoding": "identity"}) as answer:
            status, length = answer.status_code, answer.headers.get("Content-Length", "")
            if status == 200:
                with path.open("wb") as file:
                    for chunk in answer.iter_content(2**18):
                        file.write(chunk)
                        on_progress(path.name, file.tell(), int(length) if length.isdecimal() else None)
                return "", 0
    except requests.RequestException as error:
        is_slow = isinstance(error, requests.Timeout) or "timed out" in str(error)
        return "the server did not answer in time" if is_slow else "the connection failed or broke off", 0
    if status < 500 and status not in (408, 429):
        return f"the server {'does not have' if status in (404, 410) else 'refused'} it, and answered {status}", None
    try:  # The header is a number of seconds, or a date.
        asked = Retry().parse_retry_after(answer.headers.get("Retry-After", "0"))
    except InvalidHeader:
        asked = 0
    return f"the server is busy or failing, and answered {status}", asked


def _damage(path: Path) -> str:
    """What is wrong with a download, or "" if nothing is."""
    if path.suffix == ".tsv":  # Complex Portal's table has no checksum, but a whole one ends with a whole row.
        lines = path.read_bytes().strip(b"\r\n").split(b"\n")
        if b"complex ac" not in lines[0][:20].lower():
            return _SOMETHING_ELSE
        return "" if len(lines) > 1 and lines[-1].count(b"\t") == lines[0].count(b"\t") else _CUT_OFF
    try:
        with opened(path) as source:
            if not source.entries or source.entries[0].seekable:
                return _SOMETHING_ELSE
            for entry in source.entries:
                for _ in entry.chunks():
                    pass
    except (ReadError, UnpackError):
        return _CUT_OFF
    return ""
