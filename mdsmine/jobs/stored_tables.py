"""A stored network as two tables, with its evidence."""

from collections.abc import Sequence
from itertools import chain

import polars as pl

from mdsmine.jobs.stored_evidence import lacks_worths, stored_kind, wrong_weight
from mdsmine.model.evidence import PROPERTIES_OF
from mdsmine.model.network import Protein, Tables
from mdsmine_loaders.folding import PROTEIN_SCHEMA
from mdsmine_loaders.graphs import LISTS
from mdsmine_loaders.studies import worths_of
from mdsmine_procedures import graph
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork

_SEPARATOR = "\x1f"


def stored_tables(transaction: Transaction, network: StoredNetwork) -> Tables:
    """A stored network's proteins and pairs. A pair that the user has added a second time comes twice."""
    roster, kind = graph.roster(transaction, network), stored_kind(transaction, network)
    pairs = _pairs(
        transaction, network, roster, list(dict.fromkeys([*PROPERTIES_OF.get(kind or "", ()), "systems", "baits"]))
    )
    if lacks_worths(network, kind):
        pairs = pairs.with_columns(worth=worths_of(pairs))
    return Tables(stored_proteins(transaction, network, roster.ids), pairs, kind)


def stored_proteins(transaction: Transaction, network: StoredNetwork, ids: Sequence[str]) -> pl.DataFrame:
    aliases: dict[str, list[str]] = {}
    for alias, protein in graph.aliases(transaction, network):
        aliases.setdefault(protein, []).append(alias)
    described = (Protein(*row) for row in graph.describe(transaction, network, ids))
    return pl.DataFrame([each._asdict() | {"aliases": aliases.get(each.id)} for each in described], PROTEIN_SCHEMA)


def _pairs(
    transaction: Transaction, network: StoredNetwork, roster: graph.Roster, names: Sequence[str]
) -> pl.DataFrame:
    batches = list(graph.columns(transaction, network, roster.elements, names))
    starts, partners, weights = (
        list(chain.from_iterable(batch[key] for batch in batches)) for key in ("places", "partners", "weights")
    )
    place = {element: at for at, element in enumerate(roster.elements)}
    ends = {"first": pl.Series(starts, dtype=pl.Int32), "second": pl.Series(map(place.get, partners), dtype=pl.Int32)}
    pairs = pl.DataFrame(ends | {"weight": _column("weight", weights) / graph.weight_scale(transaction, network)})
    for at, name in enumerate(names):
        values = list(chain.from_iterable(batch["values"][at] for batch in batches))
        pairs = pairs.with_columns(_column(name, values).alias(name))

    is_inner = pairs["first"] != pairs["second"]  # It is null for a partner outside the network.
    wrong = (is_inner & ~pairs["weight"].is_between(0, 1).fill_null(False)).arg_true()
    if len(wrong):
        row = wrong[0]
        raise wrong_weight(roster.ids[starts[row]], roster.ids[place[partners[row]]], weights[row])
    return pairs.filter(is_inner)


def _column(name: str, values: list[object]) -> pl.Series:
    """One property of all pairs. A value of another type than `load` gives it counts as missing."""
    if name in LISTS:
        # polars takes one text for each row many times faster than it takes a list.
        texts = [_SEPARATOR.join(map(str, value)) if value and type(value) is list else None for value in values]
        return pl.Series(texts, dtype=pl.String).str.split(_SEPARATOR)
    if name == "basis":
        return pl.Series([value if type(value) is str else None for value in values], dtype=pl.String)
    return pl.Series([value if type(value) in (float, int) else None for value in values], dtype=pl.Float64)
