"""The memory that a simulated file of each graph format takes to read, just under its limit; and a wide table."""

import sys
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from benchmarks import simulated
from benchmarks.common import Results, table
from benchmarks.timing import command, mdsmine_db
from mdsmine_loaders import limits

_PROTEINS = range(1000, 9000)
_MOST_MEGABYTES = 4000
_READ = "import sys, mdsmine; mdsmine.read(sys.argv[1])"


class _Format(NamedTuple):
    """Short names, one weight and no white space put many pairs into a file. Real files hold fewer."""

    limit: int
    whole: str  # with places for the nodes and for the edges
    node: str
    edge: str
    between: str = ""


_FORMATS = {
    "GraphML": _Format(
        limits.XML_BYTES,
        '<graphml><key id="w" for="edge" attr.name="weight"/><graph>%s%s</graph></graphml>',
        '<node id="P%(a)d"/>',
        '<edge source="P%(a)d" target="P%(b)d"><data key="w">0.5</data></edge>',
    ),
    "GraphML without weights": _Format(
        limits.XML_BYTES,
        "<graphml><graph>%s%s</graph></graphml>",
        '<node id="P%(a)d"/>',
        '<edge source="P%(a)d" target="P%(b)d"/>',
    ),
    "CX2": _Format(
        limits.JSON_BYTES,
        '[{"CXVersion":"2.0"},{"nodes":[%s]},{"edges":[%s]}]',
        '{"id":%(a)d,"v":{"name":"P%(a)d"}}',
        '{"id":%(at)d,"s":%(a)d,"t":%(b)d,"v":{"weight":0.5}}',
        ",",
    ),
    "CYJS": _Format(
        limits.JSON_BYTES,
        '{"elements":{"nodes":[%s],"edges":[%s]}}',
        '{"data":{"id":"%(a)d","name":"P%(a)d"}}',
        '{"data":{"source":"%(a)d","target":"%(b)d","weight":0.5}}',
        ",",
    ),
    "GML": _Format(
        limits.GML_BYTES,
        "graph [\n%s%s]\n",
        'node [ id %(a)d label "P%(a)d" ]\n',
        "edge [ source %(a)d target %(b)d weight 0.5 ]\n",
    ),
}


def _fill(file: Path, form: _Format) -> int:
    """Write as many pairs as the limit allows, and return their number."""
    nodes, edges = form.between.join(form.node % {"a": protein} for protein in _PROTEINS), list[str]()
    room = form.limit - len(form.whole) - len(nodes)
    for at, (a, b) in enumerate(combinations(_PROTEINS, 2)):
        edge = form.edge % {"at": at, "a": a, "b": b}
        room -= len(edge) + len(form.between)
        if room < 0:
            break
        edges.append(edge)
    file.write_bytes((form.whole % (nodes, form.between.join(edges))).encode())
    return len(edges)


def at_their_limits(folder: Path) -> Results:
    rows, file = [], folder / "document.txt"
    for name, form in _FORMATS.items():
        pairs = _fill(file, form)
        read = command(sys.executable, "-c", _READ, file)
        memory = f"{read.megabytes:,.0f} MB, **{read.megabytes / _MOST_MEGABYTES:.2f}**"
        rows.append([name, f"{form.limit // 2**20} MiB", f"{pairs:,}", f"{read.seconds:.0f} s", memory])
    yield "documents", table(["format", "size", "pairs", "time", "peak memory, and its share of 4 GB"], rows)


def wide_table(folder: Path) -> Results:
    """`hits --value` on one column of simulated values."""
    simulated.write_edge_list(network := folder / "network.txt", 400_000)
    mdsmine_db("load", network)
    mdsmine_db("mine")
    runs = []
    for columns in (10, 1100):
        values = pl.DataFrame(np.random.default_rng(1).normal(size=(20_000, columns)))
        genes = pl.format("P{}", pl.int_range(pl.len())).alias("gene")
        values.select(genes, pl.all()).write_csv(folder / "values.csv")
        runs.append(mdsmine_db("hits", folder / "values.csv", "--value", "column_5", repeats=3))
    narrow, wide = runs
    ratios = (
        f"**{wide.megabytes / narrow.megabytes:.1f}x** the memory and {wide.seconds / narrow.seconds:.1f}x the time"
    )
    yield "wide", f"With 1,100 columns of 20,000 values, `hits --value` takes {ratios} that it takes with 10."
