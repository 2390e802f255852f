"""Read stored networks and runs back into the model."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import cast

from mdsmine.analysis.placing import mention_pair
from mdsmine.analysis.status import labelled
from mdsmine.jobs.stored_network import Reading, StoredContents, as_known, described, find
from mdsmine.model import tiers
from mdsmine.model.complex import PROPERTIES, Complex, Match, Variant, best_first
from mdsmine.model.evidence import as_sound_as
from mdsmine.model.known import Catalogue, Resembled, statuses_in
from mdsmine.model.network import NetworkFacts, Protein
from mdsmine.model.result import Result, RunFacts
from mdsmine.model.selection import Selection
from mdsmine_procedures import annotations, graph, networks, runs
from mdsmine_procedures.connection import Connection, Row, Transaction
from mdsmine_procedures.model import StoredNetwork, StoredRun

# The other properties, such as `size`, follow from the members.
_FIELDS = {each.name for each in fields(Complex)} & {each.name for each in PROPERTIES}


def _choose(transaction: Transaction, network: str | None, run: str) -> tuple[StoredNetwork, StoredRun]:
    """The run, and its network as that run read it."""
    stored = networks.choose(transaction, network)
    chosen = runs.choose(transaction, stored, run)
    return stored.as_mined_by(chosen), chosen


def read_result(reading: Reading, network: str | None, run: str, selection: Selection) -> Result:
    with reading() as transaction:
        stored, chosen = _choose(transaction, network, run)
        facts = cast(RunFacts, chosen.public())
        sources = cast(dict[str, Catalogue], annotations.sources(transaction, stored))
        has_basis = selection.basis is None or runs.has_property(transaction, chosen, "basis")
        selection.check(cast(NetworkFacts, stored.public()), facts, has_basis=has_basis, is_annotated=bool(sources))
        asked = [find(transaction, stored, name) for name in selection.proteins]
        wanted = _filter(transaction, stored, chosen, selection, asked)
        # Releases before 0.3 stored no names of variants, or no status at all. That is worked out before the filter.
        is_unlabelled = bool(sources) and "has_named_variants" not in chosen.properties
        sets = as_known(annotations.by_source(transaction, stored)) if is_unlabelled else []
        found = runs.complexes(
            transaction, stored, chosen, wanted._replace(statuses=None, limit=None) if sets else wanted
        )
        members = {member for each in found for member in each.members}
        members.update(
            member for each in found for variant in each.variants for member in variant.properties["proteins"]
        )
        proteins = described(transaction, stored, members)
        networks.check_live(transaction, stored)
    name_of = {protein.id: protein.name for protein in proteins}
    complexes = [_complex(each, name_of) for each in found]
    complexes = selection.of(labelled(complexes, sets) if sets else complexes, {protein.id for protein in asked})
    result = Result(complexes, StoredContents(reading, stored, proteins), facts, sources, dimers=chosen.dimers)
    if complexes:  # Otherwise the caller says more.
        for protein in asked:
            mention_pair(result, protein.id)
    return result


def _filter(
    transaction: Transaction,
    network: StoredNetwork,
    run: StoredRun,
    selection: Selection,
    asked: Sequence[graph.Located],
) -> runs.Filter:
    """With this, Cypher reads no more than `selection` will keep."""
    if selection.holding is not None:
        return runs.Filter(holding=graph.roster(transaction, network, selection.holding).elements)
    if selection.touching is not None:
        exists = selection.touching in range(1, run.complexes + 1)
        return runs.Filter(holding=runs.members(transaction, network, run, int(selection.touching)) if exists else [])
    return runs.Filter(
        holding=None if selection.protein is None else [protein.element for protein in asked],
        in_variants=[protein.id for protein in asked if selection.variants],
        tiers=None if selection.tier is None else tiers.as_good_as(selection.tier),
        statuses=statuses_in(selection.status),
        bases=None if selection.basis is None else as_sound_as(selection.basis),
        seen_in=selection.seen_in,
        ranks=selection.ranks and list(map(int, selection.ranks)),
        novel=bool(selection.novel),
        limit=None if selection.limit is None else int(selection.limit),
    )


def locate(reading: Reading, network: str | None, run: str, name: str) -> tuple[Protein, Result]:
    """The protein that goes by a name, and its complexes."""
    with reading() as transaction:
        found = find(transaction, _choose(transaction, network, run)[0], name)
    return Protein(found.id, found.name), read_result(reading, network, run, Selection(holding=[found.id]))


def read_partners(reading: Reading, network: str | None, run: str, protein: str) -> Result:
    """The complexes that hold a partner of the protein with this id."""
    partners = read_result(reading, network, run, Selection(limit=0)).network.partners(protein)
    return read_result(reading, network, run, Selection(holding=list(partners)))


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
        known=tuple(cast(Resembled, {key: row[key] for key in Resembled.__annotations__}) for row in stored.known),
        core=frozenset(stored.core) if "tier" in stored.properties else None,
        variants=tuple(_variant(each, names) for each in stored.variants),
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
