"""The known complexes among the proteins of a network: those of a user's reference, and the built-in ones."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import Error
from mdsmine.model.known import MAX_FDR, Catalogue, Knowledge, KnownSet, described
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Identified
from mdsmine.progress import log
from mdsmine.version import VERSION
from mdsmine_loaders import organisms
from mdsmine_loaders.flags import flag
from mdsmine_loaders.knowledge.tables import BUILTIN, HUMAN
from mdsmine_loaders.proteins.identifiers import with_plain_ids
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.proteins.organism import Organism, recognised
from mdsmine_loaders.proteins.set_members import Translation, positions_of, translate
from mdsmine_loaders.references.sets import Reference

# Below this share of matches, a reference may be of a related organism.
_FEW = 0.3


def translated(reference: Reference, lookup: ProteinIndex) -> tuple[Translation, Identified]:
    """A reference's members as proteins of a network. How they were matched is logged too."""
    for warning in reference.warnings:
        log.warning("%s", warning)
    translation = translate(reference, lookup)
    (main, _), *others = translation.kinds.most_common()
    matched, listed = translation.kinds.total(), translation.listed
    also = "".join(f", {count:,} of them by {kind}" for kind, count in others)
    said = f"{reference.label}: {matched:,} of its {listed:,} proteins matched those of the network by {main}{also}."
    if translation.share < _FEW:
        log.warning("%s That is few: check the organism.", said)
    else:
        log.info("%s", said)
    return translation, Identified(identifier=main, matched=matched, reference_proteins=listed)


def catalogue_of(reference: Reference, network: Contents, name: str, max_fdr: float) -> tuple[Catalogue, Identified]:
    """The sets that have a member in the network, and how their identifiers were matched."""
    (translation, identified), sets = translated(reference, lookup_of(network)), []
    for known, members in translation.sets:
        positions = positions_of(known, members)
        filled = [frozenset[str]().union(*(each.ids for each in position)) for position in positions]
        absent = [
            "/".join(each.name for each in position) for position, ids in zip(positions, filled, strict=True) if not ids
        ]
        sets.append(known_set(name, known.name, known.accession, filled, absent))
    catalogue = Catalogue(reference.format, reference.release, max_fdr, [each for each in sets if each.proteins])
    return catalogue, identified


def known_set(
    catalogue: str, name: str, accession: str | None, positions: Sequence[frozenset[str]], absent: Sequence[str]
) -> KnownSet:
    """A known set, from the network's proteins that can fill each of its `positions`."""
    filling = {protein: at for at, proteins in enumerate(positions) for protein in proteins}
    ids, is_shared = sorted(filling), any(len(proteins) > 1 for proteins in positions)
    filled = [filling[each] for each in ids] if is_shared else None
    return KnownSet(catalogue, name, accession, len(positions), ids, filled, absent=absent)


def carried_over(known: KnownSet, ids: Mapping[str, str], lookup: ProteinIndex) -> KnownSet:
    """A set of one source among the proteins of a combined network, where another source may supply what was absent."""
    positions: dict[object, frozenset[str]] = defaultdict(frozenset)
    for protein, position in zip(known.proteins, known.positions or known.proteins, strict=True):
        positions[position] |= {ids[protein]} if protein in ids else set()
    supplied = {name: frozenset(lookup.find_all(name.split("/")).values()) for name in known.absent or ()}
    absent = None if known.absent is None else [name for name in known.absent if not supplied[name]]
    return known_set(*known[:3], [*positions.values(), *supplied.values()], [])._replace(size=known.size, absent=absent)


def builtin_catalogue(organism: Organism, name: str, max_fdr: float) -> Catalogue:
    table, sets = organism.table, []
    for each in table.complexes():
        if not any(filled := list(map(organism.proteins_of, each.positions))):
            continue
        absent = ["/".join(table.symbols(genes)) for genes, ids in zip(each.positions, filled, strict=True) if not ids]
        sets.append(known_set(name, each.name, each.accession, filled, absent))
    knowledge = Knowledge(
        organism=organisms.common_name(organism.taxon),
        taxon=organism.taxon,
        borrowed_from=organisms.common_name(HUMAN) if organism.is_borrowed else None,
        sources=table.sources,
    )
    return Catalogue(BUILTIN, None, max_fdr, sets, knowledge)


def asked_catalogue(network: Contents, name: str, max_fdr: float, taxon: int | None) -> tuple[Catalogue, Identified]:
    """The built-in catalogue, as `annotate builtin` asks for it. `taxon` is that of the proteins that state none."""
    proteins = [each._replace(taxon=each.taxon or taxon) for each in with_plain_ids(network.describe())]
    organism, doubt = recognised(proteins)
    if organism is not None and taxon not in (None, organism.taxon):
        raise Error(
            _does_not_apply(network, f"It is of {organisms.describe(organism.taxon)}. Check {flag('organism')}.")
        )
    if organism is None or not (catalogue := builtin_catalogue(organism, name, max_fdr)).sets:
        raise Error(_does_not_apply(network, doubt))
    listed = {gene for each in organism.table.complexes() for position in each.positions for gene in position}
    matched = sum(bool(organism.proteins_of((gene,))) for gene in listed)
    if organism.is_borrowed and catalogue.knowledge:
        log.info("This is %s.", described(catalogue.knowledge))
    return catalogue, Identified(identifier="gene", matched=matched, reference_proteins=len(listed))


def _does_not_apply(network: Contents, doubt: str) -> str:
    cause = doubt or "None of its proteins is in a known complex."
    return f'The built-in catalogue does not apply to "{network.facts["name"]}". {cause}'


def stamp_of(ids: Sequence[str]) -> str:
    """A digest that changes with the network's proteins, and with the release that carries the tables."""
    return hashlib.sha256("\n".join([VERSION, *ids]).encode(errors="replace")).hexdigest()[:16]


def default_catalogue(network: Contents) -> dict[str, Catalogue]:
    """The built-in catalogue by its name, for a network that has no other. If it does not apply, a line says why."""
    proteins = with_plain_ids(network.describe())
    organism, doubt = recognised(proteins)
    catalogue = None if organism is None else builtin_catalogue(organism, BUILTIN, MAX_FDR)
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
