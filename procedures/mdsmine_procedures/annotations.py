"""The known sets of a network's catalogues, and their links to the complexes of a run."""

from collections.abc import Mapping, Sequence
from typing import Any

from mdsmine_procedures import graph, schema
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun
from mdsmine_procedures.schema import statement

# By the rank of a complex: the key of each annotation, and the properties of the relationship to it.
Links = Mapping[int, Sequence[tuple[str, Row]]]


def catalogues(transaction: Transaction, network: StoredNetwork) -> dict[str, Row]:
    """Each one's number of `annotations`, and its `format`, `release`, `max_fdr`, `knowledge` and `stamp`, by name."""
    rows = transaction.rows(statement("annotations.catalogues"), prefix=schema.annotations_prefix(network.prefix))
    return {row.pop("name"): row for row in rows}


def known_sets(transaction: Transaction, network: StoredNetwork) -> list[list[Any]]:
    """Each one's catalogue, name, accession, size, proteins, positions, key and absent members."""
    return list(transaction.one(statement("annotations.all"), prefix=schema.annotations_prefix(network.prefix))["sets"])


def delete(transaction: Transaction, network: StoredNetwork, catalogue: str, *, detach: bool) -> None:
    if not detach:
        check_removable(transaction, network, catalogue)
    transaction.rows(statement("annotations.delete"), network=network.name, source=catalogue)


def check_removable(transaction: Transaction, network: StoredNetwork, catalogue: str) -> None:
    network.check_unattached(transaction, "annotations", f'The source "{catalogue}"', source=catalogue)


def add(
    transaction: Transaction, network: StoredNetwork, roster: graph.Roster, annotations: Sequence[Row]
) -> list[str]:
    """Store nodes with these properties, among which are the ids of their `proteins`. Returns their keys."""
    keys = schema.new_annotation_keys(network.prefix, len(annotations))
    # The user's own nodes gain nothing but MEMBER_OF.
    element = {} if network.in_place else dict(zip(roster.ids, roster.elements, strict=True))
    listed = element.keys() & {protein for each in annotations for protein in each["proteins"]}
    place = {protein: at for at, protein in enumerate(sorted(listed))}
    rows = [
        [each | {"key": key, "network": network.name}, [place[one] for one in each["proteins"] if one in place]]
        for each, key in zip(annotations, keys, strict=True)
    ]
    transaction.rows(statement("annotations.create"), elements=[element[each] for each in place], annotations=rows)
    return keys


def link(transaction: Transaction, run: StoredRun, matches: Links, resembles: Links) -> None:
    """Add these `MATCHES`, and put these `RESEMBLES` in place of the earlier ones."""
    for name, links in (("annotations.match", matches), ("annotations.resemble", resembles)):
        transaction.rows(statement(name), key=run.key, links={str(rank): each for rank, each in links.items()})
