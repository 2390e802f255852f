"""Made-up networks among real human genes."""

from itertools import combinations

import networkx as nx

from mdsmine_loaders.knowledge.tables import table_of

ARP23 = ["ACTR2", "ACTR3", "ARPC1B", "ARPC2", "ARPC3", "ARPC4", "ARPC5"]
GINS = ["GINS1", "GINS2", "GINS3", "GINS4"]
RETRIEVER = ["VPS35L", "VPS29", "VPS26C"]
ALDOLASES = ["ALDOA", "ALDOB", "ALDOC"]
UNRELATED = ["ENO1", "CFAP20", "TBC1D32", "SANBR", "NEPRO"]
NEWCOMER = "XYLT1"
_COLUMNS = {"entrez": ("entrez", ""), "uniprot": ("uniprot", ""), "ensembl": ("ids", "ENSG"), "string": ("ids", "ENSP")}


def named_graph(*groups):
    return nx.Graph(pair for group in groups for pair in combinations(group, 2))


def label_of(symbol, column):
    if column == "symbol":
        return symbol
    table, (name, start) = table_of(9606), _COLUMNS[column]
    [gene] = table.by_symbol(symbol).genes
    label = next(each for each in table.items(gene, name) if each.startswith(start))
    return f"9606.{label}" if column == "string" else label


def human(column="symbol"):
    """Three known complexes, one of them with a newcomer; a set of paralogues; and a set that is nothing."""
    graph = named_graph([*ARP23, NEWCOMER], GINS, RETRIEVER, ALDOLASES, UNRELATED)
    return nx.relabel_nodes(graph, lambda symbol: label_of(symbol, column))
