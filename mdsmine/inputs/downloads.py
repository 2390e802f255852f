"""Download the known complexes of a network's organism."""

import re
from collections import Counter
from datetime import UTC, datetime

import polars as pl

from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import UsageError
from mdsmine.files import cache_folder
from mdsmine.inputs.sources import downloading
from mdsmine.model.network import Contents
from mdsmine.progress import Progress, log
from mdsmine_loaders import downloads, organisms
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.names.naming import with_names
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.references.reading import read_reference
from mdsmine_loaders.references.sets import Reference


def downloaded(
    catalogue: str, network: Contents, organism: int | str | None, release: str | None, progress: Progress
) -> Reference:
    lookup, cache, on_progress = lookup_of(network), cache_folder() / "downloads", downloading(progress)
    proteins = lookup.proteins.values()
    stated = Counter(organisms.species(each.taxon) for each in proteins if each.taxon)
    taxon = _taxon(stated or Counter([lookup.organism.taxon] if lookup.organism else []), organism)
    if catalogue == "complexportal":
        path, warnings = downloads.from_complex_portal(taxon, cache, on_progress)
        reference = read_reference(path)
        reference.warnings += warnings
        reference.label = "Complex Portal"
        reference.release = f"downloaded on {datetime.fromtimestamp(path.stat().st_mtime, UTC):%Y-%m-%d}"
        # Complex Portal lists only accessions, which a network of ORFs, symbols or Entrez numbers lacks.
        with_accession = sum(bool(each.uniprot or identifiers.protein_of(each.id)) for each in proteins)
        if lookup.organism is None and 2 * with_accession < len(proteins):
            try:
                _add_identifiers(reference, "UniProt", taxon, None, on_progress)
            except ReadError as error:
                cause = str(error).partition(". Nothing was loaded")[0]
                log.warning("The network lacks accessions, and STRING's names could not stand in for them. %s.", cause)
        return reference

    is_string = network.facts["format"].startswith("string")
    release = release or (network.facts.get("release") if is_string else None) or downloads.STRING_RELEASE
    reference = read_reference(downloads.from_string("enrichment.terms", taxon, release, cache, on_progress))
    reference.label, reference.release = "STRING's cellular components", f"release {release}"
    members = {member for known in reference.sets for member in known.members["member"]}
    if members.isdisjoint(each.id for each in proteins):
        _add_identifiers(reference, "member", taxon, release, on_progress)
    return reference


def _taxon(counts: Counter[int], organism: int | str | None) -> int:
    if organism is not None:
        if (taxon := organisms.taxon_of(organism)) is None:
            raise UsageError(f"The organism {organism!r} is not known by name. Give its NCBI taxon id.")
        return taxon
    if not counts:
        raise UsageError(
            f"The network does not say which organism it is of. Give {flag('organism')}, such as human or 9606."
        )
    return min(counts, key=lambda taxon: (-counts[taxon], taxon))


def _add_identifiers(
    reference: Reference, column: str, taxon: int, release: str | None, on_progress: downloads.OnProgress
) -> None:
    """List each set's members by other kinds of identifier too, looked up from `column` in STRING's files of names."""
    files = [
        downloads.from_string(kind, taxon, release, cache_folder() / "downloads", on_progress)
        for kind in ("aliases", "info")
    ]
    members = sorted({member for known in reference.sets for member in known.members[column]})
    unnamed = pl.DataFrame([{"id": member, "name": member} for member in members], schema=PROTEIN_SCHEMA)
    labels = {}
    for row in with_names(unnamed, files).proteins.iter_rows(named=True):
        of_string = [
            each.partition(".")[2] for each in (row["id"], *(row["aliases"] or ())) if re.match(r"\d+\.\w", each)
        ]
        found = {
            "UniProt": row["uniprot"],
            "ORF": next(iter(of_string), None),
            "Entrez": row["entrez"],
            "gene name": row["name"],
        }
        labels[row["id"]] = {kind: label or "" for kind, label in found.items()}
    for known in reference.sets:
        own = [labels[member] for member in known.members[column]]
        others = {kind: [each[kind] for each in own] for kind in ("UniProt", "ORF", "Entrez", "gene name")}
        known.members |= {kind: names for kind, names in others.items() if kind != column}
