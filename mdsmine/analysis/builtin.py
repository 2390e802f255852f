"""The built-in catalogue, among the proteins of a network."""

import hashlib
from collections.abc import Iterable, Sequence

from mdsmine.analysis.identifiers import known_set
from mdsmine.analysis.lookup import with_plain_ids
from mdsmine.errors import Error
from mdsmine.model.known import MAX_FDR, Catalogue, Knowledge, described
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Identified
from mdsmine.progress import log
from mdsmine.version import VERSION
from mdsmine_loaders import organisms
from mdsmine_loaders.knowledge.recognising import Organism, recognised
from mdsmine_loaders.knowledge.tables import BUILTIN


def _catalogue_of(organism: Organism, name: str, max_fdr: float) -> Catalogue:
    table, sets = organism.table, []
    for each in table.complexes():
        filled = list(map(organism.proteins_of, each.positions))
        absent = ["/".join(table.symbols(genes)) for genes, ids in zip(each.positions, filled, strict=True) if not ids]
        sets.append(known_set(name, each.name, each.accession, filled, absent))
    knowledge = Knowledge(
        organism=organisms.common_name(organism.taxon),
        taxon=organism.taxon,
        borrowed_from=organisms.common_name(table.taxon) if organism.is_borrowed else None,
        sources=table.sources,
    )
    return Catalogue(BUILTIN, None, max_fdr, [each for each in sets if each.proteins], knowledge)


def asked_catalogue(network: Contents, name: str, max_fdr: float, taxon: int | None) -> tuple[Catalogue, Identified]:
    """For `annotate builtin`. `taxon` is that of the proteins that state none."""
    proteins = [each._replace(taxon=each.taxon or taxon) for each in with_plain_ids(network.describe())]
    organism, doubt = recognised(proteins)
    if organism is not None and taxon not in (None, organism.taxon):
        raise Error(_does_not_apply(network, f"It is of {organisms.describe(organism.taxon)}. Check --organism."))
    if organism is None or not (catalogue := _catalogue_of(organism, name, max_fdr)).sets:
        raise Error(_does_not_apply(network, doubt))
    listed = {gene for each in organism.table.complexes() for position in each.positions for gene in position}
    matched = sum(bool(organism.proteins_of((gene,))) for gene in listed)
    if organism.is_borrowed and catalogue.knowledge:
        log.info("This is %s.", described(catalogue.knowledge))
    kind = "name" if organism.is_borrowed else "gene"
    return catalogue, Identified(identifier=kind, matched=matched, reference_proteins=len(listed))


def _does_not_apply(network: Contents, doubt: str) -> str:
    cause = doubt or "None of its proteins is in a known complex."
    return f'The built-in catalogue does not apply to "{network.facts["name"]}". {cause}'


def stamp_of(ids: Sequence[str]) -> str:
    """It changes with the network's proteins, and with the release that carries the tables."""
    return hashlib.sha256("\n".join([VERSION, *ids]).encode(errors="replace")).hexdigest()[:16]


def default_catalogue(network: Contents) -> dict[str, Catalogue]:
    """The one for a network that has none of its own, by name. If there is none, a line says why."""
    proteins = with_plain_ids(network.describe())
    organism, doubt = recognised(proteins)
    catalogue = None if organism is None else _catalogue_of(organism, BUILTIN, MAX_FDR)
    if catalogue is None or not catalogue.sets:
        log.info("%s", _does_not_apply(network, doubt))
        return {}
    return {BUILTIN: catalogue._replace(stamp=stamp_of([each.id for each in proteins]))}


def mention_stepping_aside(before: Iterable[Catalogue], after: Catalogue) -> None:
    if after.knowledge is None and any(each.is_default for each in before):
        log.info("The built-in catalogue steps aside for yours. `mdsmine-db annotate builtin` would add it again.")


def mention_borrowing(result: Result) -> None:
    if result.knowledge and result.knowledge["borrowed_from"]:
        log.info("Its names and statuses rest on %s.", described(result.knowledge))
