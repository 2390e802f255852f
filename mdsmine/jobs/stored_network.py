"""A network in the database, read a piece at a time as analysis and output ask for it."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache, partial
from itertools import repeat
from typing import TYPE_CHECKING, cast

import numpy as np

from mdsmine.analysis.catalogues import default_catalogue
from mdsmine.analysis.lookup import only_protein
from mdsmine.errors import Error, as_errors
from mdsmine.jobs.stored_evidence import missing_worths, stored_kind
from mdsmine.mining.graphs import Pairs
from mdsmine.model.arrays import Ints, WeightTable
from mdsmine.model.known import Catalogue, KnownSet
from mdsmine.model.network import Interaction, NetworkFacts, Protein, Tables
from mdsmine.model.result import strongest
from mdsmine_loaders import graphs
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.identifiers import with_plain_ids
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_procedures import annotations, graph, networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork
from mdsmine_procedures.user_queries import plain

if TYPE_CHECKING:
    import networkx

# Opens a read transaction.
OpenReading = Callable[[], AbstractContextManager[Transaction]]


class StoredContents:
    """The `Contents` of a stored network. The proteins that have been described are kept, and need no database."""

    def __init__(self, reading: OpenReading, network: StoredNetwork, proteins: Sequence[Protein] = ()) -> None:
        self.facts = cast(NetworkFacts, network.public())
        self._database: tuple[OpenReading, StoredNetwork] | None = reading, network
        self._described = {protein.id: protein for protein in proteins}

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds neither the connection nor its password."""
        return vars(self) | {"_database": None}

    def __deepcopy__(self, memo: object) -> "StoredContents":
        return self

    @contextmanager
    def _reading(self, mark: str | None = None) -> Iterator[tuple[Transaction, StoredNetwork]]:
        """`mark` is that of what is read, if a later command can have changed it."""
        if self._database is None:
            raise Error("These complexes were pickled without their network. Get them from the database again.")
        reading, network = self._database
        with as_errors(), reading() as transaction:
            yield transaction, network
            networks.check_live(transaction, network)
            if mark is not None:
                networks.check_unchanged(transaction, network, mark)

    def nodes(self) -> list[str]:
        return self.ids()

    def ids(self) -> list[str]:
        with self._reading() as (transaction, network):
            return graph.roster(transaction, network).ids

    def describe(self, ids: Collection[str] | None = None) -> list[Protein]:
        missing = None if ids is None else [each for each in ids if each not in self._described]
        found = []
        if missing is None or missing:
            with self._reading(networks.NAMES) as (transaction, network):
                found = described(transaction, network, missing)
        if ids is None:
            return found
        self._described |= {protein.id: protein for protein in found}
        return [self._described[each] for each in sorted(ids) if each in self._described]

    def proteins(self, members: Collection[Hashable]) -> dict[Hashable, Protein]:
        return {protein.id: protein for protein in self.describe(list(map(str, members)))}

    def aliases(self) -> list[tuple[str, str]]:
        with self._reading(networks.NAMES) as (transaction, network):
            return graph.aliases(transaction, network)

    def interactions(self, ids: Collection[str]) -> Iterator[Interaction]:
        with self._reading() as (transaction, network):
            proteins = graph.roster(transaction, network, ids)
            yield from _usable(transaction, network, graph.links(transaction, network, proteins))

    def evidence(self, groups: Sequence[Collection[str]]) -> Iterator[Interaction]:
        with self._reading() as (transaction, network):
            yield from _usable(transaction, network, graph.evidence(transaction, network, groups))

    def weights(self) -> WeightTable:
        with self._reading() as (transaction, network):
            roster, scale = graph.roster(transaction, network), graph.weight_scale(transaction, network)
            place = {element: at for at, element in enumerate(roster.elements)}
            asked = np.arange(len(place), dtype=np.int32)
            batches = graph.partners(transaction, network, roster.elements)
            first, second, weights = Pairs.join([numbered(each, asked, place) for each in batches])
        kept = (second >= 0) & (second != first) & ~np.isnan(weights)
        ends = first[kept].astype(np.int64), second[kept].astype(np.int64)
        return WeightTable.of_pairs(roster.ids, *ends, weights[kept] / scale)

    def partners(self, ids: Collection[str]) -> dict[str, dict[str, float]]:
        with self._reading() as (transaction, network):
            asked, links = graph.roster(transaction, network, ids), list[tuple[str, str, object]]()
            for batch in graph.partners(transaction, network, asked.elements, both_ways=True):
                starts = (
                    asked.ids[at] for at, count in zip(batch.places, batch.counts, strict=True) for _ in range(count)
                )
                links += zip(starts, batch.elements, batch.weights, strict=True)
            roster = graph.identify(transaction, network, {element for _, element, _ in links})
            id_of, scale = dict(zip(roster.elements, roster.ids, strict=True)), graph.weight_scale(transaction, network)
        found: dict[str, dict[str, float]] = {protein: {} for protein in ids}
        usable = (
            (weight / scale, own, id_of[other]) for own, other, weight in links if isinstance(weight, int | float)
        )
        for weight, own, other in sorted(usable):
            if own != other:
                found[own][other] = weight
        return found

    def degrees(self, ids: Collection[str]) -> dict[str, int]:
        with self._reading() as (transaction, network):
            return graph.degrees(transaction, network, ids)

    def baits(self) -> set[str] | None:
        with self._reading() as (transaction, network):
            return graph.baits(transaction, network)

    def publication_sizes(self) -> dict[str, int]:
        with self._reading() as (transaction, network):
            return graph.publication_sizes(transaction, network)

    def known_sets(self, catalogues: Mapping[str, Catalogue]) -> list[KnownSet]:
        with self._reading(networks.CATALOGUES) as (transaction, network):
            stored = [KnownSet(*row) for row in annotations.known_sets(transaction, network) if row[0] in catalogues]
        if not stored and any(each.is_default for each in catalogues.values()):  # It has stepped aside since.
            return [known for each in default_catalogue(self).values() for known in each.sets or ()]
        return stored

    def tables(self) -> Tables:
        from mdsmine.jobs.stored_tables import stored_tables

        with self._reading(networks.NAMES) as (transaction, network):
            return stored_tables(transaction, network)

    def to_networkx(self) -> "networkx.Graph":
        import networkx

        copy = networkx.Graph()
        for protein in self.describe(self.ids()):
            copy.add_node(
                protein.id, **{key: value for key, value in protein._asdict().items() if value and key != "id"}
            )
        for alias, owner in self.aliases():
            if owner in copy:
                copy.nodes[owner].setdefault("aliases", []).append(alias)
        with self._reading() as (transaction, network):
            found = strongest(_usable(transaction, network, graph.every_interaction(transaction, network)))
            kind = stored_kind(transaction, network)
            worths = missing_worths(transaction, network, kind)
        copy.add_edges_from((a, b, {**evidence, "weight": weight}) for a, b, weight, evidence in found)
        networkx.set_edge_attributes(copy, worths, "worth")
        graphs.mark_evidence(copy, kind, self.facts.get("sources"))
        return copy


class OpenContents(StoredContents):
    """`StoredContents` within one transaction, whose caller checks that the network is still there."""

    def __init__(self, transaction: Transaction, network: StoredNetwork) -> None:
        super().__init__(lambda: nullcontext(transaction), network)
        self.transaction, self.stored = transaction, network
        self.roster = cache(partial(graph.roster, transaction, network))

    def ids(self) -> list[str]:
        return self.roster().ids

    @contextmanager
    def _reading(self, mark: str | None = None) -> Iterator[tuple[Transaction, StoredNetwork]]:
        yield self.transaction, self.stored

    def known_proteins(self) -> list[Protein]:
        return list(self._described.values())


def numbered(partners: graph.Partners, asked: Ints, place: Mapping[str, int]) -> Pairs:
    """The `partners` of the proteins `asked`. One that has no `place` is -1, and a weight that is no number is NaN."""
    first = np.repeat(asked[partners.places], partners.counts)
    second = np.fromiter(map(place.get, partners.elements, repeat(-1)), np.int32, len(first))
    values = partners.weights
    if not set(map(type, values)) <= {float, int}:
        values = [value if type(value) in (float, int) else np.nan for value in values]
    return Pairs(first, second, np.array(values, np.float64))


def _usable(transaction: Transaction, network: StoredNetwork, links: Iterable[graph.Link]) -> Iterator[Interaction]:
    scale = graph.weight_scale(transaction, network)
    for a, b, weight, properties in links:
        if isinstance(weight, int | float):
            evidence = properties and {name: plain(value) for name, value in properties.items() if name != "weight"}
            yield Interaction(a, b, weight / scale, evidence) if a < b else Interaction(b, a, weight / scale, evidence)


def find(transaction: Transaction, network: StoredNetwork, name: str) -> graph.Located:
    """The one protein that goes by `name`. Cypher fetches those that may, and the index decides among them.

    Only a name that the network lacks needs all proteins, by which its organism is told.
    """
    rows = graph.resembling(transaction, network, identifiers.stem_of(name.strip()))
    aliases = [(alias, row.protein[0]) for row in rows for alias in row.aliases]
    lookup = ProteinIndex((Protein(*row.protein) for row in rows), lambda: aliases, knowledge=False)
    match = lookup.match(name.strip())
    if match is None or (match.kind == "alias" and not match.is_exact):  # It may be another organism's symbol.
        lookup = ProteinIndex(with_plain_ids(described(transaction, network)), lambda: aliases)
    found, elements = only_protein(lookup, name, network.name), {row.protein[0]: row.element for row in rows}
    return graph.Located(
        found.id, found.name, elements.get(found.id) or graph.roster(transaction, network, [found.id]).elements[0]
    )


def described(transaction: Transaction, network: StoredNetwork, ids: Collection[str] | None = None) -> list[Protein]:
    return [Protein(*row) for row in graph.describe(transaction, network, ids)]
