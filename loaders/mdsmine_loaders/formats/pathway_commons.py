"""Pathway Commons' extended SIF: a table of interactions, and below it a table of their participants."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

import polars as pl

from mdsmine_loaders import checks
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import filters
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.tables.delimited import REPEATED_HEADER, TextTable
from mdsmine_loaders.tables.opening import Input

_COLUMNS = {"a": ("participanta",), "type": ("interactiontype",), "b": ("participantb",)}


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    table = given.table_under(lambda keys: all(keys.intersection(each) for each in _COLUMNS.values()))
    return Reading(partial(_read, table)) if isinstance(table, TextTable) else None


def _read(table: TextTable, options: ReadOptions) -> Interactions:
    options.allow("extended SIF", *filters.TYPE_OPTIONS)
    origin, accessions = table.origin, dict[str, str]()
    pairs = PairCollector(origin)
    types = filters.InteractionTypes(origin, pairs, options)
    rows, schema = _rows(table, accessions), {"line": pl.UInt32} | dict.fromkeys(_COLUMNS, pl.String)
    while batch := list(islice(rows, 200_000)):
        frame = pairs.count(pl.DataFrame(batch, schema=schema, orient="row"))
        if not options.keep_non_protein:
            is_other = pl.col("a", "b").str.contains(checks.PREFIXED_ID)
            frame = pairs.drop(frame, checks.NO_PROTEIN, pl.any_horizontal(is_other))
        pairs.add(pairs.identified(types.keep(frame)))
    types.check()
    return pairs.finish("extended-sif", options, lambda said: {"uniprot": accessions.get(said["key"])})


def _rows(table: TextTable, accessions: dict[str, str]) -> Iterator[tuple[object, ...]]:
    """The interactions. Once they are all read, `accessions` has those of the participants."""
    places, participants_after = table.header.locate(_COLUMNS).values(), None
    for number, row in table.records():
        # In files that were joined, interactions follow again after a repeated header.
        if "participant" in (row[0].lower(), row[-1].lower()):
            participants_after = table.origin.left_out[REPEATED_HEADER]
        elif participants_after == table.origin.left_out[REPEATED_HEADER]:
            if (listed := re.findall(r"(?i)uniprot[^:;]*:([\w-]+)", ";".join(row[3:4]))) and (
                own := identifiers.protein_of(listed[0])
            ):
                accessions[row[0]] = own
        elif len(row) <= max(places):
            raise table.origin.fault(number, f"the row {quoted(' '.join(row))} is short", "Complete or remove the row.")
        else:
            yield number, *(row[place] for place in places)
