"""Read a network's proteins and interactions, whether we loaded them or the user did."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from mdsmine_loaders.flags import flag
from mdsmine_procedures.connection import Row, Transaction
from mdsmine_procedures.errors import StoreError
from mdsmine_procedures.model import StoredNetwork

# Few enough that hubs of thousands of partners fit a small heap.
_PROTEINS_A_QUERY = 500

# The number that says how well an interaction r is attested, by the network's kind of evidence. An interaction that
# the user has added counts as one experiment.
AMOUNTS = {
    "publications": "coalesce(toFloatOrNull(r.evidence), 1.0) * coalesce(r.worth, 1.0)",
    "counts": "coalesce(toFloatOrNull(r.evidence), 1.0)",
    "channels": "1 - (1 - coalesce(toFloatOrNull(r.experimental), 1.0))"
    " * (1 - coalesce(toFloatOrNull(r.experimental_transferred), 0.0))",
    "sources": "coalesce(toFloatOrNull(r.strength), 1.0)",
}

# id, name, systematic_name, uniprot, entrez, taxon, description
ProteinRow = tuple[str, str, str | None, str | None, str | None, int | None, str | None]


class Roster(NamedTuple):
    """Proteins, sorted by id."""

    ids: list[str]
    names: list[str]
    elements: list[str]
    parts: list[int]  # -1 where a protein has none


class Located(NamedTuple):
    """The protein that goes by a name."""

    id: str
    name: str
    element: str


class Resembling(NamedTuple):
    protein: ProteinRow
    aliases: list[str]
    element: str


class Link(NamedTuple):
    first: str
    second: str
    weight: object  # as stored, so not always a number
    properties: Row


class Partners(NamedTuple):
    """The interactions of some proteins, one after the other."""

    places: list[int]  # each protein's place among those asked for
    counts: list[int]
    elements: Iterable[str]
    weights: list[Any]  # as stored, so not always numbers
    amounts: list[float]  # of evidence, if they were asked for


def roster(transaction: Transaction, network: StoredNetwork, ids: Collection[str] | None = None) -> Roster:
    """The network's proteins, or those with these `ids`."""
    wanted = None if ids is None else list(ids)
    return _checked(network, network.rows(transaction, "graph.proteins", ids=wanted)[0])


def identify(transaction: Transaction, network: StoredNetwork, elements: Collection[str]) -> Roster:
    return _checked(network, network.rows(transaction, "graph.identify", elements=list(elements))[0])


def _checked(network: StoredNetwork, row: Row) -> Roster:
    ids: list[str] = row["ids"]
    key = network.options.get("id_property", "id")
    if "" in ids:
        raise StoreError(
            f'{ids.count(""):,} of the {len(ids):,} nodes of "{network.name}" have no text or number in the '
            f'property "{key}".\nGive each an id, or name another property with {flag("id_property")}.'
        )
    if len(set(ids)) < len(ids):
        shared, count = Counter(ids).most_common(1)[0]
        raise StoreError(
            f'{count} nodes of "{network.name}" have "{shared}" in the property "{key}", which must tell them '
            f"apart.\nMerge them, or name another property with {flag('id_property')}."
        )
    order = sorted(range(len(ids)), key=ids.__getitem__)
    return Roster(*([row[column][at] for at in order] for column in Roster._fields))


def partners(
    transaction: Transaction,
    network: StoredNetwork,
    elements: Sequence[str],
    *,
    both_ways: bool = False,
    evidence: str | None = None,
) -> Iterator[Partners]:
    """The outgoing interactions of `elements`, to any node; or `both_ways`, to the network's proteins."""
    amounts = f"collect({AMOUNTS[evidence]})" if evidence in AMOUNTS else "[]"
    cypher = network.statement("graph.neighbourhoods" if both_ways else "graph.outgoing", amounts=amounts)
    for start in range(0, len(elements), _PROTEINS_A_QUERY):
        row = transaction.one(cypher, network=network.name, elements=elements[start : start + _PROTEINS_A_QUERY])
        yield Partners(
            [start + place for place in row["places"]],
            list(map(len, row["partners"])),
            chain.from_iterable(row["partners"]),
            list(chain.from_iterable(row["weights"])),
            list(chain.from_iterable(row["amounts"])),
        )


def degrees(transaction: Transaction, network: StoredNetwork, ids: Collection[str]) -> dict[str, int]:
    return dict(network.rows(transaction, "graph.degrees", ids=list(ids))[0]["degrees"])


def baits(transaction: Transaction, network: StoredNetwork) -> set[str] | None:
    """None unless every interaction has some."""
    if network.rows(transaction, "graph.without_baits"):
        return None
    return set(network.rows(transaction, "graph.baits")[0]["baits"])


def publication_sizes(transaction: Transaction, network: StoredNetwork) -> dict[str, int]:
    return dict(network.rows(transaction, "graph.publication_sizes")[0]["sizes"])


def has_baits(transaction: Transaction, network: StoredNetwork) -> bool:
    """Whether any interaction says which protein was its bait. Releases before 0.5 did not record that."""
    if "baits" in network.properties:
        return bool(network.properties["baits"])
    if network.in_place or network.properties.get("format", "").startswith("string"):
        return False
    return bool(network.rows(transaction, "graph.any_baits"))


def preys(transaction: Transaction, network: StoredNetwork, elements: Sequence[str]) -> Iterator[list[Any]]:
    """Groups of preys: the bait's id, their ids, whether it was the only bait, and what else their interactions say.

    That is their publications, systems and sources, as stored, so not always lists.
    """
    for start in range(0, len(elements), 4 * _PROTEINS_A_QUERY):
        some = elements[start : start + 4 * _PROTEINS_A_QUERY]
        yield from network.rows(transaction, "graph.preys", elements=some)[0]["groups"]


def weight_scale(transaction: Transaction, network: StoredNetwork) -> float:
    """What the stored weights are divided by."""
    if not network.options.get("rescale"):
        return 1.0
    return float(network.rows(transaction, "graph.largest_weight")[0]["largest"] or 1)


def describe(transaction: Transaction, network: StoredNetwork, ids: Collection[str] | None = None) -> list[ProteinRow]:
    """The proteins with these `ids`; or all, without their long descriptions."""
    rows = network.rows(transaction, "graph.describe", ids=None if ids is None else list(ids))[0]["proteins"]
    return sorted(map(tuple, rows), key=lambda row: row[0])


def aliases(transaction: Transaction, network: StoredNetwork) -> list[tuple[str, str]]:
    """Each alias, with the id of its protein."""
    rows = network.rows(transaction, "graph.aliases")[0]["proteins"]
    return [(alias, protein) for protein, listed in rows for alias in listed]


def resembling(transaction: Transaction, network: StoredNetwork, text: str) -> list[Resembling]:
    """The proteins that have `text` within any of their identifiers, in any letter case."""
    rows = network.rows(transaction, "graph.resembling", text=text)[0]["proteins"]
    return [Resembling(tuple(protein), listed, element) for protein, listed, element in rows]


def element_of(transaction: Transaction, network: StoredNetwork, protein: Located) -> str:
    """The element id, in this transaction, of a protein that was found in an earlier one."""
    if identify(transaction, network, [protein.element]).ids == [protein.id]:
        return protein.element
    if elements := roster(transaction, network, [protein.id]).elements:
        return elements[0]
    raise StoreError(f'The protein "{protein.name}" was deleted from "{network.name}" meanwhile.')


def links(transaction: Transaction, network: StoredNetwork, proteins: Roster) -> Iterator[Link]:
    """Each relationship between two of `proteins`, with its weight alone. This is far quicker than `evidence`."""
    id_of = dict(zip(proteins.elements, proteins.ids, strict=True))
    for batch in partners(transaction, network, proteins.elements):
        starts = (proteins.ids[at] for at, count in zip(batch.places, batch.counts, strict=True) for _ in range(count))
        for first, second, weight in zip(starts, map(id_of.get, batch.elements), batch.weights, strict=True):
            if second is not None and first != second:
                yield Link(first, second, weight, {})


def evidence(transaction: Transaction, network: StoredNetwork, groups: Sequence[Collection[str]]) -> list[Link]:
    """Each relationship within one of these groups of ids, with its properties, if it has more than a weight."""
    proteins = roster(transaction, network, set().union(*groups))
    place = {protein: at for at, protein in enumerate(proteins.ids)}
    together: list[set[int]] = [set() for _ in place]
    for group in groups:
        places = [place[each] for each in group if each in place]
        for at in places:
            together[at].update(places)
    parameters = {"elements": proteins.elements, "partners": list(map(list, together))}
    return [Link(*each) for each in network.rows(transaction, "graph.evidence", **parameters)[0]["links"]]


def columns(
    transaction: Transaction, network: StoredNetwork, elements: Sequence[str], names: Sequence[str]
) -> Iterator[Row]:
    """The outgoing interactions of `elements`, some at a time and by column.

    `places` are their starts among `elements`, and `partners` their ends. `values` has a list for each of `names`.
    """
    for start in range(0, len(elements), _PROTEINS_A_QUERY):
        some = elements[start : start + _PROTEINS_A_QUERY]
        yield network.rows(transaction, "graph.columns", elements=some, start=start, names=names)[0]


def has_channels(transaction: Transaction, network: StoredNetwork) -> bool:
    return bool(network.rows(transaction, "graph.has_channels")[0]["has_channels"])


def publications(transaction: Transaction, network: StoredNetwork) -> Iterator[tuple[str, str, list[str]]]:
    """The ids of the two proteins of each relationship, and its publications."""
    for row in network.rows(transaction, "graph.publications"):
        for partner, listed in zip(row["partners"], row["publications"], strict=True):
            yield row["id"], partner, listed


def every_interaction(transaction: Transaction, network: StoredNetwork) -> list[Link]:
    return [Link(*row.values()) for row in network.rows(transaction, "graph.every_interaction")]


def rename(transaction: Transaction, network: StoredNetwork, changes: Mapping[str, Row]) -> None:
    """Set properties of proteins, each given by its element id in this transaction."""
    network.rows(transaction, "graph.rename", changes=list(map(list, changes.items())))
