"""Imports run one way: from the top of the list below to its bottom. They leave the interpreter as it was."""

import ast
import subprocess
import sys
from functools import cache
from itertools import combinations

import networkx as nx

from tests.support.files import ROOT

# A module may import from its own entry, and from those in the rows below it.
LAYERS = [
    ["mdsmine.__main__"],
    ["mdsmine.cli"],
    ["mdsmine.__init__"],
    ["mdsmine.api", "mdsmine.database", "mdsmine.experiments"],
    ["mdsmine.complexes", "mdsmine.jobs"],
    ["mdsmine.output", "mdsmine.inputs"],
    ["mdsmine.analysis", "mdsmine.mining", "mdsmine.server", "mdsmine.simulate"],
    ["mdsmine.model", "mdsmine.workers"],
    ["mdsmine.files"],
    ["mdsmine.errors", "mdsmine.progress", "mdsmine.version"],
    ["mdsmine_procedures"],
    ["mdsmine_loaders"],
]
LEVEL = {entry: level for level, row in enumerate(LAYERS) for entry in row}
# Who alone may import these. How a message is worded, and what a protein is, are open to all.
OPEN = {f"mdsmine_loaders.{name}" for name in ("errors", "flags", "options", "proteins.identifiers")}
RESERVED = {
    "neo4j": {"mdsmine_procedures"},
    "mdsmine_procedures": {"mdsmine.jobs", "mdsmine.server", "mdsmine.cli", "mdsmine.errors"},
    "mdsmine_loaders": {
        "mdsmine.inputs",
        "mdsmine.analysis",
        "mdsmine.jobs",
        "mdsmine.complexes",
        "mdsmine.server",
    },
    "numba": {"mdsmine.mining"},
}


def entry_of(module):
    parts = [*module.split("."), "__init__"]
    return ".".join(parts[:2]) if parts[0] == "mdsmine" else parts[0]


def modules():
    """The file of each module of the three packages."""
    folders = {"mdsmine": ROOT, "mdsmine_loaders": ROOT / "loaders", "mdsmine_procedures": ROOT / "procedures"}
    return {
        ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): path
        for package, folder in folders.items()
        for path in (folder / package).rglob("*.py")
    }


def imported_by(source, known):
    """The modules that some source imports: at its top, within a function, or only for its types."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            for alias in node.names:
                yield name if (name := f"{node.module}.{alias.name}") in known else node.module


@cache
def module_imports():
    known = modules()
    return {(name, each) for name, path in known.items() for each in imported_by(path.read_text("utf-8"), known)}


def imports():
    return {(entry_of(importer), entry_of(imported)) for importer, imported in module_imports()}


def test_no_modules_import_each_other_in_a_circle():
    graph = nx.DiGraph(list(module_imports()))
    assert graph.has_edge("mdsmine.jobs.stored_network", "mdsmine.jobs.stored_tables")  # within a function
    assert [each for each in nx.strongly_connected_components(graph) if len(each) > 1] == []


def test_no_import_runs_upwards():
    ours = {(a, b) for a, b in imports() if b.startswith("mdsmine") and a != b}
    assert len(ours) > 50
    assert not {(a, b) for a, b in ours if LEVEL[a] >= LEVEL[b]}


def test_the_driver_the_database_the_readers_and_numba_stay_where_they_belong():
    used = {(entry_of(a), entry_of(b)) for a, b in module_imports() if b not in OPEN}
    users = {name: {a for a, b in used if b == name != a} for name in RESERVED}
    assert users == RESERVED


def test_the_library_changes_no_setting_of_the_interpreter(tmp_path):
    program = """
import csv, gc, os, signal, sys
import numba, polars, scipy.stats  # What these set is their own affair.

def settings():
    handlers = signal.getsignal(signal.SIGINT), sys.excepthook, sys.unraisablehook
    limits = csv.field_size_limit(), sys.getrecursionlimit(), sys.getswitchinterval()
    return dict(os.environ), gc.isenabled(), gc.get_threshold(), handlers, limits

before, gc.disable = settings(), None
import mdsmine
mdsmine.Database
assert len(mdsmine.mine(mdsmine.read(sys.argv[1]))) == 1
assert settings() == before
"""
    # The last cell is longer than Python's own limit, and would fall apart at its commas if it were not read as CSV.
    note = "word, " * 30_000
    pairs = [f'"{a}","{b}","{note if a + b == "CD" else "short"}"\n' for a, b in combinations("ABCD", 2)]
    (tmp_path / "pairs.csv").write_text("source,target,note\n" + "".join(pairs))
    subprocess.run([sys.executable, "-c", program, tmp_path / "pairs.csv"], check=True)
