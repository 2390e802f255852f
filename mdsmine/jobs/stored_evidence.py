"""The weights and the evidence of a stored network, whichever release loaded it and whoever edited it."""

from mdsmine.errors import Error
from mdsmine.model.evidence import kind_of
from mdsmine_loaders.flags import flag
from mdsmine_procedures import graph
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork


def wrong_weight(first: str, second: str, weight: object) -> Error:
    return Error(
        f"The weight between {first} and {second} is {weight!r}, not a number on 0-1. Nothing was stored.\n"
        f"Correct it in Cypher. For a graph of your own, check {flag('weight_property')}, or give "
        f"{flag('rescale', True)} to divide by the largest weight."
    )


def stored_kind(transaction: Transaction, network: StoredNetwork) -> str | None:
    """A network's kind of evidence. Releases before 0.3 did not record it, so there it follows from the format."""
    if "evidence" in network.properties:
        return str(network.properties["evidence"])
    format = network.properties.get("format", "")
    has_channels = format.startswith("string") and graph.has_channels(transaction, network)
    return kind_of(format, network.options, has_channels=has_channels)


def lacks_worths(network: StoredNetwork, kind: str | None) -> bool:
    """Whether the network has publications without their `worth`, as releases before 0.3 stored them."""
    return kind == "publications" and "evidence" not in network.properties


def missing_worths(transaction: Transaction, network: StoredNetwork, kind: str | None) -> dict[tuple[str, str], float]:
    """The `worth` that was not stored, where it is not 1. The lower id of a pair comes first."""
    if not lacks_worths(network, kind):
        return {}
    import polars as pl

    from mdsmine_loaders.studies import worths_of

    schema = pl.Schema({"a": pl.String(), "b": pl.String(), "publications": pl.List(pl.String)})
    pairs = pl.DataFrame(list(graph.publications(transaction, network)), schema=schema, orient="row").drop_nulls()
    ids = pl.Enum(pl.concat([pairs["a"], pairs["b"]]).unique())
    numbered = pairs.with_columns(first=pl.col("a").cast(ids).to_physical(), second=pl.col("b").cast(ids).to_physical())
    screened = pairs.select("a", "b", worth=worths_of(numbered)).filter(pl.col("worth") != 1)
    return {(min(a, b), max(a, b)): worth for a, b, worth in screened.iter_rows()}
