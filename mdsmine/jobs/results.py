"""Read stored networks and runs back into the model."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Integral
from typing import cast

from mdsmine.errors import UsageError
from mdsmine.jobs.stored_network import Reading, StoredContents, described
from mdsmine.model.complex import PROPERTIES, Complex, Match, best_first
from mdsmine.model.network import NetworkFacts
from mdsmine.model.result import Result, RunFacts
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.connection import Connection

# The other properties, such as `size`, follow from the members.
_FIELDS = {each.name for each in fields(Complex)} & {each.name for each in PROPERTIES}


@dataclass(frozen=True)
class Selection:
    """Which complexes of a run to read. By default, all."""

    protein: str | None = None
    novel: bool = False
    limit: int | None = None
    touching: int | None = None  # the complex of this rank, and those that share a member with it

    def __post_init__(self) -> None:
        if self.limit is not None and not (isinstance(self.limit, Integral) and self.limit >= 0):
            raise UsageError(f"--limit must be a whole number, 0 or more, not {self.limit}.")


def read_result(reading: Reading, network: str | None, run: str, selection: Selection) -> Result:
    with reading() as transaction:
        stored = networks.choose(transaction, network)
        chosen = runs.choose(transaction, stored, run)
        stored = stored.as_mined_by(chosen)
        holding = None
        if selection.protein is not None:
            holding = [graph.find(transaction, stored, selection.protein).element]
        elif selection.touching is not None:
            exists = selection.touching in range(1, chosen.complexes + 1)
            holding = runs.members(transaction, stored, chosen, int(selection.touching)) if exists else []
        limit = None if selection.limit is None else int(selection.limit)
        found = runs.complexes(transaction, stored, chosen, holding=holding, novel=selection.novel, limit=limit)
        proteins = described(transaction, stored, {member for each in found for member in each.members})
        sources = annotations.sources(transaction, stored)
        networks.check_live(transaction, stored)
    names = {protein.id: protein.name for protein in proteins}
    complexes = [_complex(each, names) for each in found]
    return Result(complexes, StoredContents(reading, stored, proteins), cast(RunFacts, chosen.public()), sources)


def read_network(reading: Reading, network: str | None) -> StoredContents:
    with reading() as transaction:
        return StoredContents(reading, networks.choose(transaction, network))


def list_networks(connection: Connection) -> list[NetworkFacts]:
    with connection.reading() as transaction:
        return [cast(NetworkFacts, each.public()) for each in networks.listed(transaction)]


def list_runs(connection: Connection, network: str | None) -> list[RunFacts]:
    with connection.reading() as transaction:
        if network is None and not networks.listed(transaction):
            return []
        return [cast(RunFacts, run.public()) for run in runs.listed(transaction, networks.choose(transaction, network))]


def _complex(stored: runs.StoredComplex, names: Mapping[str, str]) -> Complex:
    # Neo4j gives a map's keys in any order.
    matches = best_first(cast(Match, {key: row[key] for key in Match.__annotations__}) for row in stored.matches)
    return Complex(
        members=frozenset(stored.members),
        names=tuple(sorted(names[member] for member in stored.members)),
        match=matches[0] if matches else None,
        matches=matches,
        **{name: value for name, value in stored.properties.items() if name in _FIELDS},
    )
