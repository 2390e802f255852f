"""A network in the database, read a piece at a time as analysis and output ask for it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, cast

from mdsmine.errors import Error, as_errors
from mdsmine.model.network import Interaction, NetworkFacts, Protein
from mdsmine_procedures import graph, networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork
from mdsmine_procedures.user_queries import plain

if TYPE_CHECKING:
    import networkx

# Opens a read transaction.
Reading = Callable[[], AbstractContextManager[Transaction]]


class StoredContents:
    """The `Contents` of a stored network. The proteins that have been described are kept, and need no database."""

    def __init__(self, reading: Reading, network: StoredNetwork, proteins: Sequence[Protein] = ()) -> None:
        self.facts = cast(NetworkFacts, network.public())
        self._database: tuple[Reading, StoredNetwork] | None = reading, network
        self._described = {protein.id: protein for protein in proteins}

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds neither the connection nor its password."""
        return vars(self) | {"_database": None}

    def __deepcopy__(self, memo: object) -> "StoredContents":
        return self

    @contextmanager
    def _reading(self) -> Iterator[tuple[Transaction, StoredNetwork]]:
        if self._database is None:
            raise Error("These complexes were pickled without their network. Get them from the database again.")
        reading, network = self._database
        with as_errors(), reading() as transaction:
            yield transaction, network
            networks.check_live(transaction, network)

    def nodes(self) -> list[str]:
        return self.ids()

    def ids(self) -> list[str]:
        with self._reading() as (transaction, network):
            return graph.roster(transaction, network).ids

    def describe(self, ids: Collection[str] | None = None) -> list[Protein]:
        missing = None if ids is None else [each for each in ids if each not in self._described]
        found = []
        if missing is None or missing:
            with self._reading() as (transaction, network):
                found = described(transaction, network, missing)
        if ids is None:
            return found
        self._described |= {protein.id: protein for protein in found}
        return [self._described[each] for each in sorted(ids) if each in self._described]

    def aliases(self, pattern: str) -> list[tuple[str, str]]:
        with self._reading() as (transaction, network):
            return graph.aliases(transaction, network, pattern)

    def interactions(self, ids: Collection[str], *, with_evidence: bool = False) -> Iterator[Interaction]:
        with self._reading() as (transaction, network):
            roster, scale = graph.roster(transaction, network, ids), graph.weight_scale(transaction, network)
            links = graph.evidence if with_evidence else graph.links
            for a, b, weight, properties in links(transaction, network, roster):
                if isinstance(weight, int | float):
                    evidence = {name: plain(value) for name, value in properties.items() if name != "weight"}
                    yield Interaction(min(a, b), max(a, b), weight / scale, evidence)

    def to_networkx(self) -> "networkx.Graph":
        import networkx

        ids, copy = self.ids(), networkx.Graph()
        for protein in self.describe(ids):
            copy.add_node(
                protein.id, **{key: value for key, value in protein._asdict().items() if value and key != "id"}
            )
        # Of parallel relationships the strongest comes last, and stays.
        for first, second, weight, evidence in sorted(
            self.interactions(ids, with_evidence=True), key=lambda each: each[:3]
        ):
            copy.add_edges_from([(first, second, {**evidence, "weight": weight})])
        return copy


def described(transaction: Transaction, network: StoredNetwork, ids: Collection[str] | None = None) -> list[Protein]:
    return [Protein(*row) for row in graph.describe(transaction, network, ids)]
