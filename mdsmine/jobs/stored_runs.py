"""Read stored networks and runs back into the model."""

import json
from collections.abc import Mapping
from dataclasses import fields, replace
from functools import partial
from typing import NamedTuple, cast

from mdsmine.analysis.finishing import annotated
from mdsmine.analysis.lookup import mention_pair
from mdsmine.jobs.stored_network import OpenContents, OpenReading, StoredContents, find
from mdsmine.model.complex import PROPERTIES, Complex, Match, Variant, best_first
from mdsmine.model.known import Catalogue, Resembled
from mdsmine.model.network import NetworkFacts, Protein
from mdsmine.model.result import Result, RunFacts
from mdsmine.model.selection import Selection
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.connection import Connection, Row, Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun

# The other properties, such as `size`, follow from the members.
_FIELDS = {each.name for each in fields(Complex)} & {each.name for each in PROPERTIES}


class Touching(NamedTuple):
    """The complex of this rank, and those that share a member with it."""

    rank: int
    protein: str | None = None  # The complexes of this protein's partners are wanted too.


def catalogues_of(transaction: Transaction, network: StoredNetwork) -> dict[str, Catalogue]:
    """A network's catalogues by name, without their sets, which are read when they are needed."""
    return {
        name: Catalogue(
            row["format"], row["release"], row["max_fdr"], None, json.loads(row["knowledge"] or "null"), row["stamp"]
        )
        for name, row in annotations.catalogues(transaction, network).items()
    }


def applying_to(run: StoredRun, catalogues: Mapping[str, Catalogue]) -> dict[str, Catalogue]:
    return {name: each for name, each in catalogues.items() if run.takes_builtin or not each.is_default}


class OpenRun:
    """A stored run within one transaction."""

    def __init__(self, transaction: Transaction, network: StoredNetwork, run: StoredRun) -> None:
        self.transaction, self.run, self.network = transaction, run, network.as_mined_by(run)
        self.contents = OpenContents(transaction, self.network)
        facts, catalogues = cast(RunFacts, run.public()), applying_to(run, catalogues_of(transaction, network))
        self.empty = Result([], self.contents, facts, catalogues, run.dimers)

    def read(self, wanted: runs.Filter) -> Result:
        """The wanted complexes, just as they are stored."""
        found = runs.complexes(self.transaction, self.network, self.run, wanted)
        ids = {member for each in found for member in each.members}
        ids.update(member for each in found for variant in each.variants for member in variant.properties["proteins"])
        names = {protein.id: protein.name for protein in self.contents.describe(ids)}
        return replace(self.empty, complexes=[_complex(each, names) for each in found])

    def labelled(self, wanted: runs.Filter) -> Result:
        """The same with statuses and the names of variants, which releases before 0.3 did not store."""
        if not self.empty.catalogues or "has_named_variants" in self.run.properties:
            return self.read(wanted)
        accepted = {name: values for name, values in wanted.accepted.items() if name != "status"}
        return annotated(self.read(wanted._replace(accepted=accepted, limit=None)), unmatched=()).result

    def selected(self, selection: Selection) -> Result:
        """The complexes of a selection. Cypher reads no more than it will keep."""
        selection.check(self.empty, partial(runs.has_property, self.transaction, self.run))
        asked = [find(self.transaction, self.network, name) for name in selection.proteins]
        wanted = runs.Filter(
            holding=None if selection.protein is None else [protein.element for protein in asked],
            in_variants=[protein.id for protein in asked if selection.variants],
            accepted=selection.accepted,
            novel=bool(selection.novel),
            limit=None if selection.limit is None else int(selection.limit),
        )
        result = self.labelled(wanted)
        result = replace(result, complexes=selection.of(result.complexes, {protein.id for protein in asked}))
        for protein in asked if result.complexes else ():  # Otherwise the caller says more.
            mention_pair(result, protein.id)
        return result

    def touching(self, rank: int, protein: str | None) -> Result:
        exists = rank in range(1, self.run.complexes + 1)
        members = runs.members(self.transaction, self.network, self.run, int(rank)) if exists else []
        if protein is not None:
            partners = graph.roster(self.transaction, self.network, self.contents.partners([protein])[protein])
            members = list({*members, *partners.elements})
        return self.labelled(runs.Filter(holding=members))

    def detached_from_transaction(self, result: Result, reading: OpenReading) -> Result:
        """The result for use after the transaction. It keeps the proteins that have been described so far."""
        networks.check_live(self.transaction, self.network)
        contents = StoredContents(reading, self.network, self.contents.known_proteins())
        whole = partial(read_result, reading, self.network.name, self.run.name, Selection())
        return replace(result, network=contents, read_whole=whole)


def _opened(transaction: Transaction, network: str | None, run: str) -> OpenRun:
    stored = networks.choose(transaction, network)
    return OpenRun(transaction, stored, runs.choose(transaction, stored, run))


def read_result(reading: OpenReading, network: str | None, run: str, asked: Selection | Touching) -> Result:
    with reading() as transaction:
        opened = _opened(transaction, network, run)
        result = opened.selected(asked) if isinstance(asked, Selection) else opened.touching(*asked)
        return opened.detached_from_transaction(result, reading)


def locate(reading: OpenReading, network: str | None, run: str, name: str) -> tuple[Protein, Result]:
    """The protein that goes by a name, with its complexes. If it has none, with those of its partners."""
    with reading() as transaction:
        opened = _opened(transaction, network, run)
        found = find(transaction, opened.network, name)
        result = opened.labelled(runs.Filter(holding=[found.element]))
        if not result.complexes:
            partners = graph.roster(transaction, opened.network, opened.contents.partners([found.id])[found.id])
            result = opened.labelled(runs.Filter(holding=partners.elements))
        return Protein(found.id, found.name), opened.detached_from_transaction(result, reading)


def read_network(reading: OpenReading, network: str | None) -> StoredContents:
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
        known=tuple(cast(Resembled, {key: row[key] for key in Resembled.__annotations__}) for row in stored.known),
        core=frozenset(stored.core) if "tier" in stored.properties else None,
        variants=tuple(_variant(each, names) for each in stored.variants),
        _inferred=stored.properties.get("inferred"),
        **_fields(stored.properties),
    )


def _variant(stored: runs.StoredVariant, names: Mapping[str, str]) -> Variant:
    # A variant only lists its proteins, so one that the user has deleted is still in that list.
    members = [member for member in stored.properties["proteins"] if member in names]
    return Variant(
        members=frozenset(members),
        names=tuple(sorted(names[member] for member in members)),
        core=frozenset(stored.properties["core"]).intersection(members),
        relation=stored.relation,
        number=stored.properties["number"],
        **_fields(stored.properties),
    )


def _fields(properties: Row) -> Row:
    present = {name: value for name, value in properties.items() if name in _FIELDS}
    return {name: tuple(value) if isinstance(value, list) else value for name, value in present.items()}
