"""The memory that a simulated file of each graph format takes to read, just under its limit on size."""

import sys
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import table
from benchmarks.timing import command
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


def at_their_limits(folder: Path) -> Iterator[tuple[str, str]]:
    rows, file = [], folder / "document.txt"
    for name, form in _FORMATS.items():
        pairs = _fill(file, form)
        read = command(sys.executable, "-c", _READ, file)
        memory = f"{read.megabytes:,.0f} MB, **{read.megabytes / _MOST_MEGABYTES:.2f}**"
        rows.append([name, f"{form.limit // 2**20} MiB", f"{pairs:,}", f"{read.seconds:.0f} s", memory])
    yield "documents", table(["format", "size", "pairs", "time", "peak memory, and its share of 4 GB"], rows)
