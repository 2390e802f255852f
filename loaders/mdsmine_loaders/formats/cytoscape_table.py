"""Cytoscape's edge tables, in which one column names the whole interaction: "A (pp) B".

AlphaPulldown's tables, which name it "A_and_B", are read the same way.
"""

import re
from functools import partial

import polars as pl

from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import evidence, filters, layout
from mdsmine_loaders.formats.layout import EDGE_NAME
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Header, Table, refuse
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

_NAMES = ("name", "sharedname", "edge", "edgename", "edgeid", "id", "canonicalname", "jobs", "job")
_JOINED = r"^(\S+?)_and_(\S+)$"


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    if given.text is not None and not any(" (" in line.text or "_and_" in line.text for line in given.text.head[:300]):
        return None
    table = given.table_under(lambda keys: not keys.isdisjoint(_NAMES))
    if given.text is not None and (table is None or _edge_column(table) is None):
        table = _without_known_header(given.text)
    if table is None or (place := _edge_column(table)) is None:
        return None
    # Columns of their own for the two ends are safer, since a name can go stale when nodes are renamed.
    header = table.header
    has_ends = {"source", "target"} <= set(header.keys) or bool(options.columns)
    if header and header.keys[place] not in _NAMES:
        has_ends = has_ends or sum(map(words.heads_partners, header[place + 1 :])) > 1
    return None if has_ends else Reading(partial(_read, table, place))


def _is_edge(cell: str) -> bool:
    """A citation such as "Gavin (2006) Nature" has the same form, with a year for its type."""
    found = re.match(EDGE_NAME, cell)
    return not found[2].isdecimal() if found else re.match(_JOINED, cell) is not None


def _without_known_header(text: Text) -> Table | None:
    """A bare list of such names, perhaps with numbers beside them or one line above them."""
    lines = [line for line in text.head if not cells.is_comment(line.text)]
    for separator in "\t;,":
        rows = [cells.split(line.text, separator) for line in lines[:50]]
        start = int(bool(rows) and not (rows[0] and _is_edge(rows[0][0])))
        named = [row[0] for row in rows[start:] if row and _is_edge(row[0])]
        if 2 * len(named) > len(rows[start:]) and not any(re.search(r"[;,][\d.]+$", name) for name in named):
            width = cells.usual_width(rows[start:])
            header = Header(rows[0] if start and len(rows[0]) == width else [])
            return TextTable(text, separator, width, lines[start].number, header)
    return None


def _edge_column(table: Table) -> int | None:
    rows = table.sample()
    places = [0, *(at for at, key in enumerate(table.header.keys) if key in _NAMES)]
    return next((at for at in places if 2 * sum(_is_edge(row[at]) for row in rows) > len(rows)), None)


def _read(table: Table, place: int, options: ReadOptions) -> Interactions:
    allowed = ("min_score", "rescale", "weight", "header", *evidence.OPTIONS, *filters.TYPE_OPTIONS)
    options.allow("a Cytoscape table", *allowed)
    origin, places = table.origin, {"edge": place} | evidence.places_in(table, options, [place])
    evidence.check_minimum(origin, places, options)
    weight = layout.weight_beside(table, list(places.values()), options)
    if filters.uses_weights(origin, options, present=weight is not None) and weight is not None:
        places["weight"] = weight
    pairs = PairCollector(origin, values=evidence.values_of(places))
    types = filters.InteractionTypes(origin, pairs, options)
    for frame in table.frames(places, max(place, places.get("weight", 0)) + 1):
        edge = pl.col("edge")
        frame = pairs.count(frame).with_columns(edge.str.replace(_JOINED, "${1} () ${2}"))
        cause = 'the name {} is not of the form "A (pp) B"'
        refuse(origin, frame, (edge != "") & ~edge.str.contains(EDGE_NAME), "edge", cause, "Correct or remove the row.")
        parts = {
            name: edge.str.extract(EDGE_NAME, group).fill_null("") for group, name in enumerate(("a", "type", "b"), 1)
        }
        frame = types.keep(pairs.identified(frame.with_columns(**parts)))
        pairs.add(filters.weighed(origin, pairs, evidence.prepared(origin, frame), options))
    types.check()
    found = pairs.finish("cytoscape-table", options, lambda _: {})
    found.columns = {role: table.header[at] for role, at in places.items()} if table.header else {}
    return found
