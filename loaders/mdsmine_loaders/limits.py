"""Size limits for input files."""

import os

from mdsmine_loaders.errors import OptionError

LINE_BYTES = 4 * 2**20
IDENTIFIER_LENGTH = 1000
NESTING = 4
MEMBERS = 2000
# Interaction files shrink 5 to 30 times. Small files are exempt: their ratio says nothing.
EXPANSION = 500
EXPANSION_EXEMPT_BYTES = 32 * 2**20
# A sheet is read whole, unlike text.
WORKBOOK_BYTES = 2**30
SHEET_CELLS = 50_000_000
PAIRS = 50_000_000
# So are Parquet and the formats of graphs. Under these limits a graph is read within 4 GB: see benchmarks/documents.py.
PARQUET_BYTES = 2**30
XML_BYTES = 256 * 2**20
JSON_BYTES = 160 * 2**20
GML_BYTES = 100 * 2**20
# The attributes of edges that are looked at for a weight.
ATTRIBUTES = 200


def most_pairs() -> int:
    value = os.environ.get("MDSMINE_MAX_PAIRS") or str(PAIRS)
    if not value.isdecimal():
        raise OptionError(f"MDSMINE_MAX_PAIRS must be a whole number, not {value!r}.")
    return int(value)
