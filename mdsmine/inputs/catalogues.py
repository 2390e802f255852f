"""Download the known complexes of a network's organism."""

from collections import Counter
from datetime import UTC, datetime

import polars as pl

from mdsmine import places
from mdsmine.errors import UsageError
from mdsmine.inputs.sources import downloading
from mdsmine.model.network import Contents
from mdsmine.progress import Progress
from mdsmine_loaders import downloads, organisms
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.names.naming import with_names
from mdsmine_loaders.references.reading import read_reference
from mdsmine_loaders.references.sets import Reference


def downloaded(
    catalogue: str, network: Contents, organism: int | str | None, release: str | None, progress: Progress
) -> Reference:
    proteins, cache, on_progress = network.describe(), places.cache() / "downloads", downloading(progress)
    taxon = _taxon(Counter(organisms.species(each.taxon) for each in proteins if each.taxon), organism)
    if catalogue == "complexportal":
        path, warnings = downloads.from_complex_portal(taxon, cache, on_progress)
        reference = read_reference(path)
        reference.warnings += warnings
        reference.label = "Complex Portal"
        reference.release = f"downloaded on {datetime.fromtimestamp(path.stat().st_mtime, UTC):%Y-%m-%d}"
        return reference

    is_string = network.facts["format"].startswith("string")
    release = release or (network.facts.get("release") if is_string else None) or downloads.STRING_RELEASE
    reference = read_reference(downloads.from_string("enrichment.terms", taxon, release, cache, on_progress))
    reference.label, reference.release = "STRING's cellular components", f"release {release}"
    members = {member for known in reference.sets for member in known.members["member"]}
    if members.isdisjoint(each.id for each in proteins):
        files = [downloads.from_string(kind, taxon, release, cache, on_progress) for kind in ("aliases", "info")]
        ids = pl.DataFrame([{"id": member, "name": member} for member in sorted(members)], schema=PROTEIN_SCHEMA)
        _add_identifiers(reference, with_names(ids, files).proteins)
    return reference


def _taxon(counts: Counter[int], organism: int | str | None) -> int:
    if organism is not None:
        if (taxon := organisms.taxon_of(organism)) is None:
            raise UsageError(f"The organism {organism!r} is not known by name. Give its NCBI taxon id.")
        return taxon
    if not counts:
        raise UsageError("The network does not say which organism it is of. Give --organism, such as human or 9606.")
    return min(counts, key=lambda taxon: (-counts[taxon], taxon))


def _add_identifiers(reference: Reference, proteins: pl.DataFrame) -> None:
    """STRING's terms list its own ids, which only a network from STRING has."""
    columns = {"ORF": {each: each.partition(".")[2] for each in proteins["id"]}}
    for column, kind in (("UniProt", "uniprot"), ("Entrez", "entrez"), ("gene name", "name")):
        columns[column] = dict(proteins.select("id", pl.coalesce(kind, "id").alias(kind)).iter_rows())
    for known in reference.sets:
        ids = known.members["member"]
        known.members = {column: [labels[each] for each in ids] for column, labels in columns.items()}
