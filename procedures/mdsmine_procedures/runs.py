"""Runs and their complexes. A run appears, is replaced or disappears in one transaction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from mdsmine_loaders.flags import flag
from mdsmine_procedures import graph, schema
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork, StoredRun
from mdsmine_procedures.schema import statement

_ALL = 2**31 - 1


class StoredVariant(NamedTuple):
    relation: str
    properties: Row  # of the node, with its `proteins` and its `number` within the family


@dataclass
class StoredComplex:
    properties: Row  # of the node, whatever they are
    members: list[str]  # ids, sorted
    core: list[str]
    variants: list[StoredVariant]
    matches: Sequence[Row] = ()
    known: Sequence[Row] = ()


class Filter(NamedTuple):
    """Which complexes to read. By default, all."""

    holding: Sequence[str] | None = None  # those with any of these proteins, given by element id
    in_variants: Sequence[str] = ()  # and also those with a variant that has any of these, given by id
    accepted: Mapping[str, Sequence[object]] = {}  # by property, the values of which a complex must have one
    novel: bool = False
    limit: int | None = None


def listed(transaction: Transaction, network: StoredNetwork) -> list[StoredRun]:
    return [StoredRun(row["properties"]) for row in transaction.rows(statement("runs.all"), key=network.key)]


def named(transaction: Transaction, network: StoredNetwork, name: str) -> StoredRun | None:
    return next((run for run in listed(transaction, network) if run.name == name), None)


def choose(transaction: Transaction, network: StoredNetwork, name: str) -> StoredRun:
    if run := named(transaction, network, name):
        return run
    others = ", ".join(run.name for run in listed(transaction, network))
    remedy = f"Choose with {flag('run')} among: {others}." if others else "Mine it first: mdsmine-db mine"
    raise StoreError(f'The network "{network.name}" has no run "{name}". {remedy}')


def exists(transaction: Transaction, run: StoredRun) -> bool:
    """Whether this very run has been published."""
    return bool(transaction.rows(statement("runs.published"), key=run.key))


def check_removable(transaction: Transaction, network: StoredNetwork, run: StoredRun) -> None:
    network.check_unattached(transaction, "run", f'The run "{run.name}"', key=run.key)


def delete(transaction: Transaction, network: StoredNetwork, run: StoredRun, *, detach: bool, later: bool) -> None:
    """Remove `run`. With `later` it is only hidden, which takes less memory, and a sweep must follow."""
    if not detach:
        check_removable(transaction, network, run)
    if later:
        holder = StoredNetwork.new(network.name, {})
        transaction.rows(statement("runs.retire"), key=run.key, bin=holder.properties, prefix=holder.prefix)
    else:
        transaction.rows(statement("runs.delete"), key=run.key)


def create(transaction: Transaction, run: StoredRun) -> None:
    """Begin a run. It has no public labels until `publish`."""
    transaction.rows(statement("runs.create"), properties=run.properties)


def add(
    transaction: Transaction,
    network: StoredNetwork,
    run: StoredRun,
    roster: graph.Roster,
    complexes: Sequence[StoredComplex],
    prefix: str | None,
) -> None:
    """Add complexes to a begun run. With `prefix` they get keys, by which a sweep could find them."""
    place = {member: at for at, member in enumerate(sorted({one for each in complexes for one in each.members}))}
    element = dict(zip(roster.ids, roster.elements, strict=True))
    if not place.keys() <= element.keys():
        raise proteins_deleted(network)
    rows = []
    for each in complexes:
        core, members = ({place[member] for member in listed} for listed in (each.core, each.members))
        rows.append([each.properties, sorted(core), sorted(members - core), list(map(list, each.variants))])
    elements = [element[member] for member in place]
    transaction.rows(statement("runs.add_complexes"), key=run.key, elements=elements, complexes=rows, prefix=prefix)


def proteins_deleted(network: StoredNetwork) -> StoreError:
    return StoreError(f'Proteins of "{network.name}" were deleted meanwhile. Nothing was stored. Mine again.')


def publish(transaction: Transaction, network: StoredNetwork, run: StoredRun, latest: Row) -> None:
    """`latest` are the properties of the run that were not known when it was begun."""
    transaction.rows(
        statement("runs.publish"),
        network_key=network.key,
        key=run.key,
        latest=latest,
        format_version=schema.FORMAT_VERSION,
    )


def complexes(transaction: Transaction, network: StoredNetwork, run: StoredRun, wanted: Filter) -> list[StoredComplex]:
    """The run's complexes, by rank."""
    limit = _ALL if wanted.limit is None else min(wanted.limit, _ALL)
    parameters = wanted._asdict() | {"in_variants": list(wanted.in_variants), "limit": limit}
    start = "complexes_of_proteins" if wanted.holding is not None and not wanted.in_variants else "all_complexes"
    cypher = network.statement("runs.complexes", start=statement(f"runs.{start}"))
    rows = transaction.rows(cypher, network=network.name, key=run.key, **parameters)
    # Neo4j shows a reader what others commit meanwhile, so a replaced run could look cut short.
    if (present := named(transaction, network, run.name)) is None or present.key != run.key:
        raise StoreError(f'The run "{run.name}" was replaced or dropped meanwhile. Run the command again.')
    return list(map(_as_complex, rows))


def _as_complex(row: Row) -> StoredComplex:
    roles = {member: role for member, role in row["members"] if member is not None}
    members = sorted(roles)
    variants = sorted((StoredVariant(*each) for each in row["variants"]), key=lambda each: each.properties["number"])
    core, known = [each for each in members if roles[each] == "core"], sorted(row["known"], key=itemgetter("number"))
    return StoredComplex(row["properties"], members, core, variants, row["matches"], known)


def has_property(transaction: Transaction, run: StoredRun, name: str) -> bool:
    """Whether any of its complexes has this property. A run without complexes lacks none."""
    return not run.complexes or bool(transaction.rows(statement("runs.has_property"), key=run.key, name=name))


def update(transaction: Transaction, run: StoredRun, changes: Mapping[str, Row]) -> None:
    """Set properties of complexes and variants, or remove them with None. "12.2" is the second variant of rank 12."""
    transaction.rows(statement("runs.update"), key=run.key, changes=changes)


def members(transaction: Transaction, network: StoredNetwork, run: StoredRun, rank: int) -> list[str]:
    """The element ids of one complex's members."""
    return list(network.rows(transaction, "runs.members", key=run.key, rank=rank)[0]["elements"])
