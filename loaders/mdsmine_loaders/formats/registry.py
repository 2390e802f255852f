"""The readers, in the order in which they are asked."""

from mdsmine_loaders.files import parquet
from mdsmine_loaders.formats import (
    biogrid,
    cx,
    cyjs,
    cytoscape_table,
    edge_list,
    gml,
    hippie,
    lookalikes,
    matrix,
    mitab,
    pathway_commons,
    sif,
    string_links,
    xml_graphs,
)
from mdsmine_loaders.formats.reader import Input, Reader, Reading
from mdsmine_loaders.options import ReadOptions

# A format that is not delimited text goes first. What none of these claims is read as an edge list.
READERS: tuple[Reader, ...] = (
    xml_graphs,
    gml,
    cx,
    cyjs,
    biogrid,
    mitab,
    hippie,
    string_links,
    lookalikes,
    pathway_commons,
    cytoscape_table,
    matrix,
    sif,
)


def recognise(given: Input, options: ReadOptions) -> Reading:
    if given.entry is not None and parquet.is_parquet(given.entry):
        given = Input(table=parquet.ParquetTable(given.entry), path=given.path)
    for reader in READERS:
        if (reader.TAKES_COLUMNS or not options.sets_columns) and (reading := reader.recognise(given, options)):
            return reading
    return edge_list.recognise(given, options)
