"""Who provides each file, under which licence, and where it is found."""

import hashlib
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from mdsmine.files import cache_folder
from mdsmine_loaders import downloads

_HGNC_URL = "https://storage.googleapis.com/public-download-files/hgnc/tsv/tsv"
_GO_URL = "https://current.geneontology.org"
_HCOP_URL = "https://storage.googleapis.com/public-download-files/hcop"
# The tables of Complex Portal and HCOP do not say when they were made.
# These copies are known by the start of their SHA-256.
_DATED = {"077e75e8269b6a99": "2022-07-11", "6a675732ec542860": "2022-07-11", "a28c5b311e271310": "2022-09"}


class Provider(NamedTuple):
    licence: str
    credit: str
    address: str


HGNC, PORTAL, GO, STRING, HCOP = "HGNC", "Complex Portal", "Gene Ontology", "STRING", "HCOP"
PROVIDERS = {
    HGNC: Provider("CC0 1.0", "HUGO Gene Nomenclature Committee", "https://www.genenames.org"),
    PORTAL: Provider("CC0 1.0", "The curators of Complex Portal, EMBL-EBI", "https://www.ebi.ac.uk/complexportal"),
    GO: Provider("CC BY 4.0", "The Gene Ontology Consortium and UniProt-GOA", "https://geneontology.org"),
    STRING: Provider("CC BY 4.0", "The STRING Consortium", "https://string-db.org"),
    HCOP: Provider("CC0 1.0", "HGNC's comparison of orthology predictions", "https://www.genenames.org/tools/hcop/"),
}


class Files:
    """The providers' files: in a folder or any below it, or else as they are published today."""

    def __init__(self, folder: Path | None) -> None:
        self._folder, self._cache = folder, cache_folder() / "downloads"

    def _local(self, *patterns: str) -> Path | None:
        if self._folder is None:
            return None
        found = [path for pattern in patterns for path in sorted(self._folder.rglob(pattern))]
        if not found:
            raise SystemExit(f"{self._folder} has no file {' or '.join(patterns)}. Nothing was written.")
        return found[0]

    def _fetched(self, variable: str, base: str, name: str) -> Path:
        path = self._cache / "knowledge" / Path(name).name
        path.parent.mkdir(parents=True, exist_ok=True)
        if cause := downloads.fetch(f"{os.environ.get(variable) or base}/{name}", path):
            raise SystemExit(f"Could not download {name}: {cause}. Nothing was written.")
        return path

    def hgnc(self) -> Path:
        return self._local("hgnc_complete_set.txt*") or self._fetched(
            "MDSMINE_HGNC_URL", _HGNC_URL, "hgnc_complete_set.txt"
        )

    def ontology(self) -> Path:
        return self._local("go-basic.obo*", "go_2024.obo*") or self._fetched(
            "MDSMINE_GO_URL", _GO_URL, "ontology/go-basic.obo"
        )

    def annotations(self, published: str, copy: str) -> Path:
        name = f"{published}.gaf.gz"
        return self._local(name, copy) or self._fetched("MDSMINE_GO_URL", _GO_URL, f"annotations/gaf/{name}")

    def hcop(self) -> tuple[Path, str]:
        """The table, and its release."""
        name = "human_all_hcop_sixteen_column.txt.gz"
        path = self._local(name, "hcop_orthologues.tsv*") or self._fetched("MDSMINE_HCOP_URL", _HCOP_URL, name)
        return path, self._release_of(path)

    def string(self, kind: str, taxon: int) -> Path:
        local = self._local(f"{taxon}.protein.{kind}.v*")
        return local or downloads.from_string(kind, taxon, None, self._cache, _unheard)

    def portal(self, strain: int) -> tuple[Path, str]:
        """The table, and its release."""
        path = self._local(f"{strain}.tsv*", f"complexportal_{strain}.tsv*")
        path = path or downloads.from_complex_portal(strain, self._cache, _unheard)[0]
        return path, self._release_of(path)

    def _release_of(self, path: Path) -> str:
        if self._folder is None:
            return f"{datetime.fromtimestamp(path.stat().st_mtime, UTC):%Y-%m}"
        return _DATED.get(hashlib.sha256(path.read_bytes()).hexdigest()[:16], "undated")


def _unheard(name: str, done: int, total: int | None) -> None:
    pass
