"""The readers of networks, in the order in which they are asked."""

import re
from collections.abc import Callable
from typing import NamedTuple

from mdsmine_loaders.folding import Reading
from mdsmine_loaders.formats import (
    biogrid,
    cytoscape_table,
    edge_list,
    gml,
    json_graphs,
    matrix,
    mitab,
    sample_tables,
    sif,
    string_links,
    string_names,
    xml_graphs,
)
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.opening import Input


class Reader(NamedTuple):
    # Looks at the start of an input. None leaves it to the next reader, and a `ReadError` refuses it.
    recognise: Callable[[Input, ReadOptions], Reading | None]
    # Whether it is still asked when the user says which columns to take, or whether there is a header.
    takes_columns: bool = False


def _refuse_lookalikes(given: Input, options: ReadOptions) -> None:
    """Refuse the providers' other files, which the reader of edge lists would misread."""
    if (text := given.text) is None:
        return
    for kind in ("info", "aliases"):
        if table := string_names.recognise(text, kind):
            remedy = "Load the protein.physical.links file. This one is used by itself if it lies beside that."
            raise text.fault(table.first_line, f"this is STRING's {kind} file, which holds no links", remedy)
    if chemicals := given.table_under(lambda keys: "biogridchemicalinteractionid" in keys):
        cause = "this is BioGRID's file of chemicals, which holds no protein interactions"
        raise text.fault(chemicals.first_line, cause, "Load the .tab3.txt file that came with it.")
    for line in text.head[:5]:
        if re.search(r"(?i)(id(\(s\))?|symbol) interactor a .*interactor b", line.text.split("\t")[0]) and (
            len(cells.split(line.text, ",")) < 3 and len(cells.split(line.text, ";")) < 3
        ):
            cause = "the columns are separated by spaces, but their names and values hold spaces too"
            raise text.fault(line.number, cause, "Save the file with tabs, or load the original download.")


# A format that is not delimited text goes first. What none of these claims is read as an edge list.
READERS = (
    Reader(xml_graphs.recognise, takes_columns=True),
    Reader(gml.recognise_gml, takes_columns=True),
    Reader(json_graphs.recognise_cx, takes_columns=True),
    Reader(json_graphs.recognise_cyjs, takes_columns=True),
    Reader(gml.recognise_edges, takes_columns=True),
    Reader(biogrid.recognise),
    Reader(mitab.recognise),
    Reader(edge_list.recognise_hippie),
    Reader(string_links.recognise),
    Reader(_refuse_lookalikes),
    Reader(sample_tables.refuse_by_header),
    Reader(sif.recognise_extended),
    Reader(cytoscape_table.recognise, takes_columns=True),
    Reader(matrix.recognise),
    Reader(sif.recognise),
)


def recognise(given: Input, options: ReadOptions) -> Reading:
    for reader in READERS:
        if (reader.takes_columns or not options.sets_columns) and (reading := reader.recognise(given, options)):
            return reading
    return edge_list.recognise(given, options)
