"""HIPPIE's table, which has no header: two entry names with their Entrez numbers, a score, and the evidence."""

import re
from functools import partial

import polars as pl

from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.formats import columns, edge_list, evidence
from mdsmine_loaders.formats.reader import Input, Reading
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import Table
from mdsmine_loaders.text import cells
from mdsmine_loaders.text.delimited import Layout, TextTable

TAKES_COLUMNS = False
_HUMAN = 9606


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    if given.text is None or options.evidence is not None:
        return None
    for separator in "\t;,":
        rows = [(line.number, cells.split(line.text, separator)) for line in given.text.head[:200]]
        pairs = [(number, row) for number, row in rows if len(row) in (5, 6) and cells.is_number(row[1])]
        if 2 * sum(row[1].isdecimal() and bool(re.search(evidence.PACKED, row[-1])) for _, row in pairs) > len(rows):
            return Reading(partial(_read, TextTable(given.text, Layout(separator, 6, pairs[0][0]))))
    return None


def _read(table: Table, options: ReadOptions) -> Interactions:
    choice = columns.Choice(1, 3, 4, {"name_a": 0, "name_b": 2, "publications": 5})
    found = edge_list.read(table, choice, options, least=5)
    found.format, found.columns = "hippie", {}
    found.proteins = found.proteins.with_columns(entrez="id", taxon=pl.lit(_HUMAN, pl.Int64))
    return found
