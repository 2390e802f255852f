"""What to mine: a loaded network, or a graph of the user's own, in place."""

from dataclasses import dataclass

from mdsmine.errors import UsageError
from mdsmine.model import names
from mdsmine_procedures import networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import IN_PLACE, StoredNetwork

_NEEDED = ("node_label", "relationship_type", "id_property")


@dataclass
class Target:
    network: str | None
    run: str | None
    around: str | None
    scheduler: str | None
    node_label: str | None
    relationship_type: str | None
    id_property: str | None
    weight_property: str | None
    rescale: bool

    def __post_init__(self) -> None:
        given = {name: getattr(self, name) for name in (*_NEEDED, "weight_property")}
        self._graph = {
            name: names.checked(value, "label, type or property") for name, value in given.items() if value is not None
        }
        if self._graph and not self._graph.keys() >= set(_NEEDED):
            raise UsageError("To mine a graph in place, give --node-label, --relationship-type and --id-property.")
        if self.rescale and self.weight_property is None:
            raise UsageError("On mine, --rescale goes with --weight-property. For a file, give it to load.")
        if self.relationship_type == "MEMBER_OF":
            raise UsageError("MEMBER_OF is the type that mdsmine writes, so it cannot be mined.")
        if self.run is not None:
            names.checked(self.run, "run")

    def resolve(self, transaction: Transaction) -> tuple[StoredNetwork, bool]:
        """The network, and whether the database knows it yet."""
        if self.node_label is None:
            return networks.choose(transaction, self.network), True
        name = names.checked(self.node_label if self.network is None else self.network, "network")
        options = self._graph | ({"rescale": True} if self.rescale else {})
        network = StoredNetwork.new(name, {"format": IN_PLACE, "source": IN_PLACE}).with_options(options)
        if (known := networks.named(transaction, name)) is None:
            return network, False
        networks.check_same_graph(known, network)
        return known.with_options(options), True
