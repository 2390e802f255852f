"""Known complexes and gene sets, and their matches with the complexes of a run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mdsmine_procedures import graph, schema
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun
from mdsmine_procedures.statements import statement


class StoredSet(NamedTuple):
    """An `Annotation` node."""

    name: str
    accession: str | None
    size: int
    proteins: list[str]  # ids
    max_fdr: float
    positions: list[int] | None = None  # if several proteins can fill one: the number of each protein's
    key: str = ""  # once it is stored


class StoredMatch(NamedTuple):
    """A `MATCHES` relationship."""

    rank: int
    annotation: str  # its key
    overlap: int
    score: float
    p_value: float
    fdr: float


class StoredLabel(NamedTuple):
    """A complex's status, and its `RESEMBLES` relationships."""

    status: str
    known_as: str | None
    # Each annotation's key, with the ids of the members that it lists, and of those that its other entries do.
    sets: list[tuple[str, list[str], list[str]]]
    variants: dict[str, str | None]  # the `known_as` of each, by its number


def sources(transaction: Transaction, network: StoredNetwork) -> dict[str, Row]:
    """Each source's number of `annotations`, its `format` and its `release`."""
    rows = transaction.rows(statement("annotations.sources"), prefix=schema.annotations_prefix(network.prefix))
    return {row.pop("source"): row for row in rows}


def by_source(transaction: Transaction, network: StoredNetwork) -> dict[str, list[StoredSet]]:
    grouped = defaultdict(list)
    for row in transaction.rows(statement("annotations.all"), prefix=schema.annotations_prefix(network.prefix)):
        grouped[row.pop("source")].append(StoredSet(**row))
    return grouped


def delete(transaction: Transaction, network: StoredNetwork, source: str, *, detach: bool) -> None:
    if not detach:
        check_removable(transaction, network, source)
    transaction.rows(statement("annotations.delete"), network=network.name, source=source)


def check_removable(transaction: Transaction, network: StoredNetwork, source: str) -> None:
    network.check_unattached(transaction, "annotations", f'The source "{source}"', source=source)


def add(
    transaction: Transaction, network: StoredNetwork, source: str, annotations: Sequence[StoredSet], origin: Row
) -> list[StoredSet]:
    """Store the annotations of `source`, with the `format` and `release` in `origin`. Returns them with their keys."""
    keys = schema.new_annotation_keys(network.prefix, len(annotations))
    keyed = [each._replace(key=key) for each, key in zip(annotations, keys, strict=True)]
    rows = [each._asdict() | origin | {"network": network.name, "source": source} for each in keyed]
    transaction.rows(statement("annotations.create"), annotations=rows)
    if not network.in_place:  # The user's own nodes gain nothing but MEMBER_OF.
        proteins = graph.roster(transaction, network)
        element = dict(zip(proteins.ids, proteins.elements, strict=True))
        links = [[row.key, [element[each] for each in row.proteins if each in element]] for row in keyed]
        transaction.rows(statement("annotations.link"), links=links)
    return keyed


def add_matches(transaction: Transaction, run: StoredRun, matches: Sequence[StoredMatch]) -> None:
    by_rank = defaultdict(list)
    for match in matches:
        by_rank[str(match.rank)].append(match._asdict())
    transaction.rows(statement("annotations.match"), key=run.key, matches=by_rank)


def label(transaction: Transaction, run: StoredRun, labels: Mapping[int, StoredLabel]) -> None:
    """Give the complexes of these ranks their labels, and take them from all others."""
    by_rank = {str(rank): each._asdict() for rank, each in labels.items()}
    transaction.rows(statement("annotations.label"), key=run.key, labels=by_rank)
