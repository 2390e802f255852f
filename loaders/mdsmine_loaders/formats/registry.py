"""The readers, in the order in which they are asked."""

from mdsmine_loaders.formats import biogrid, edge_list, lookalikes, mitab, sif, string_links
from mdsmine_loaders.formats.reader import Input, Reader, Reading
from mdsmine_loaders.options import ReadOptions

# A format that is not delimited text goes first. What none of these claims is read as an edge list.
READERS: tuple[Reader, ...] = (biogrid, mitab, string_links, lookalikes, sif)


def recognise(given: Input, options: ReadOptions) -> Reading:
    for reader in READERS:
        if (reader.TAKES_COLUMNS or not options.sets_columns) and (reading := reader.recognise(given, options)):
            return reading
    return edge_list.recognise(given, options)
