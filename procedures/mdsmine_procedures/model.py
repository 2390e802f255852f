"""What the database holds of a network and a run. docs/reference/graph-model.md is the full picture."""

import json
from dataclasses import dataclass
from typing import Any

from mdsmine_procedures import schema
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.errors import AttachedError, StoreError
from mdsmine_procedures.schema import FORMAT_VERSION, escaped, statement

IN_PLACE = "neo4j"
_NETWORK_PROPERTIES = (
    "name", "format_version", "format", "source", "release", "sha256", "options", "proteins", "interactions",
    "loaded_at", "evidence", "sources", "baits",
)  # fmt: skip
_RUN_PROPERTIES = (
    "network",
    "name",
    "method",
    "parameters",
    "version",
    "complexes",
    "covered",
    "mined_at",
    "tiers",
    "decoys",
    "pair_tiers",
    "pair_decoys",
    "like_chance",
    "evidence",
    "co_purified",
)


@dataclass(frozen=True)
class StoredRun:
    """A `Run` node."""

    properties: Row

    @property
    def name(self) -> str:
        return str(self.properties["name"])

    @property
    def key(self) -> str:
        return str(self.properties["key"])

    @property
    def complexes(self) -> int:
        return int(self.properties["complexes"])

    @property
    def takes_builtin(self) -> bool:
        """Whether it was mined with knowledge, so that a network's default catalogue applies to it."""
        return "takes_builtin" in self.properties

    @property
    def dimers(self) -> list[tuple[str, str]]:
        return [(a, b) for a, b in json.loads(self.properties.get("dimers", "[]"))]

    def public(self) -> Row:
        return _public(self.properties, _RUN_PROPERTIES)


@dataclass(frozen=True)
class StoredNetwork:
    """A `Network` node: one that was loaded, or a description of the user's own graph."""

    properties: Row

    @staticmethod
    def new(name: str, properties: Row) -> "StoredNetwork":
        """A network that is not in the database yet."""
        known = {key: value for key, value in properties.items() if value is not None}
        own = {"key": schema.new_holder_key(), "name": name, "network": name, "format_version": FORMAT_VERSION}
        return StoredNetwork(known | own)

    @property
    def name(self) -> str:
        return str(self.properties["name"])

    @property
    def key(self) -> str:
        return str(self.properties["key"])

    @property
    def prefix(self) -> str:
        """How the keys of the nodes that belong to it begin."""
        return schema.prefix_of(self.key)

    @property
    def options(self) -> dict[str, Any]:
        return dict(json.loads(self.properties.get("options", "{}")))

    @property
    def in_place(self) -> bool:
        return self.properties.get("format") == IN_PLACE

    def public(self) -> Row:
        return _public(self.properties, _NETWORK_PROPERTIES)

    def with_options(self, options: Row) -> "StoredNetwork":
        return StoredNetwork(self.properties | {"options": json.dumps(options, sort_keys=True)})

    def as_mined_by(self, run: StoredRun) -> "StoredNetwork":
        """Runs on one graph of the user's can differ in the relationships and weights that they read."""
        return self.with_options(json.loads(run.properties["parameters"]).get("graph", self.options))

    def rows(self, transaction: Transaction, name: str, /, **parameters: Any) -> list[Row]:
        """Run a statement whose slots speak of this network's nodes and relationships."""
        return transaction.rows(self.statement(name), network=self.name, **parameters)

    def statement(self, name: str, **slots: str) -> str:
        return statement(name, **self._slots(), **slots)

    def _slots(self) -> dict[str, str]:
        # `is_protein` tests a node p that was reached from another. coalesce() hides that test from the planner.
        # Otherwise a plan that was made while the database was small would scan all proteins again for each row.
        if self.in_place:
            options = self.options
            label, weight = escaped(options["node_label"]), options.get("weight_property")
            slots = {
                "proteins": f"{label}&!Mdsmine",
                "is_protein": f"coalesce(p:{label}&!Mdsmine, false)",
                "interacts": escaped(options["relationship_type"]),
                "id": escaped(options["id_property"]),
                "weight": f"r.{escaped(weight)}" if weight else "1.0",
                "own_member": f"type(r) = 'MEMBER_OF' AND endNode(r):Mdsmine AND startNode(r):{label}",
            }
        else:
            slots = {
                "proteins": "Mdsmine&Protein {network: $network}",
                "is_protein": "coalesce(p:Mdsmine&Protein AND p.network = $network, false)",
                "interacts": "INTERACTS_WITH",
                "id": "id",
                "weight": "coalesce(r.weight, 1.0)",
                "own_member": "false",
            }
        return slots | {"foreign": statement("attached.foreign", **slots)}

    def check_format(self) -> "StoredNetwork":
        if (version := self.properties.get("format_version", FORMAT_VERSION)) > FORMAT_VERSION:
            raise StoreError(
                f'The network "{self.name}" has format version {version}, and this mdsmine knows up to '
                f"{FORMAT_VERSION}. Upgrade mdsmine. Nothing was changed."
            )
        return self

    def check_unattached(self, transaction: Transaction, scope: str, what: str, **parameters: Any) -> None:
        """Refuse to remove `what` while the user's own relationships hang on its nodes."""
        if rows := self.rows(transaction, f"attached.{scope}", **parameters):
            raise AttachedError(what, ", ".join(f"{row['count']:,} {row['type']}" for row in rows))


def _public(properties: Row, names: tuple[str, ...]) -> Row:
    """The documented properties of a node, with its JSON parsed and its times as text."""
    shown = {name: properties[name] for name in names if name in properties}
    for name, value in shown.items():
        if name in ("options", "parameters", "tiers", "decoys", "pair_tiers", "pair_decoys", "sources"):
            shown[name] = json.loads(value)
        elif name.endswith("_at"):
            shown[name] = value.to_native().isoformat(timespec="seconds")
    return shown


def lock(transaction: Transaction, name: str) -> None:
    """Hold the lock `name` until the transaction ends, or its client dies."""
    transaction.rows(statement("schema.lock"), key=schema.lock_key(name))
