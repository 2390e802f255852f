"""Imports run one way: from the top of the list below to its bottom. They leave the interpreter as it was."""

import ast
import subprocess
import sys
from itertools import combinations

from tests.support.files import ROOT

# A module may import from its own entry, and from those in the rows below it.
LAYERS = [
    ["mdsmine.__main__"],
    ["mdsmine.cli"],
    ["mdsmine.__init__"],
    ["mdsmine.api", "mdsmine.database"],
    ["mdsmine.complexes", "mdsmine.jobs"],
    ["mdsmine.output", "mdsmine.inputs"],
    ["mdsmine.analysis", "mdsmine.mining", "mdsmine.server", "mdsmine.simulate"],
    ["mdsmine.model", "mdsmine.workers", "mdsmine.files"],
    ["mdsmine.errors", "mdsmine.progress"],
    ["mdsmine.keywords", "mdsmine.places", "mdsmine.version"],
    ["mdsmine_loaders", "mdsmine_procedures"],
]
LEVEL = {entry: level for level, row in enumerate(LAYERS) for entry in row}
# Who alone may import these. The errors of the two lower packages are open to all.
RESERVED = {
    "neo4j": {"mdsmine_procedures"},
    "mdsmine_procedures": {"mdsmine.jobs", "mdsmine.server", "mdsmine.cli", "mdsmine.errors"},
    "mdsmine_loaders": {
        "mdsmine.inputs",
        "mdsmine.analysis",
        "mdsmine.jobs",
        "mdsmine.api",
        "mdsmine.cli",
        "mdsmine.database",
        "mdsmine.errors",
    },
    "numba": {"mdsmine.mining"},
}


def entry_of(module):
    parts = [*module.split("."), "__init__"]
    return ".".join(parts[:2]) if parts[0] == "mdsmine" else parts[0]


def imports():
    """Every import in the three packages, also those within functions, as (importer, imported)."""
    for folder, package in (
        (ROOT, "mdsmine"),
        (ROOT / "loaders", "mdsmine_loaders"),
        (ROOT / "procedures", "mdsmine_procedures"),
    ):
        for path in (folder / package).rglob("*.py"):
            importer = entry_of(".".join(path.relative_to(folder).with_suffix("").parts))
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import):
                    yield from ((importer, entry_of(alias.name)) for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    assert not node.level, path
                    yield from ((importer, entry_of(f"{node.module}.{alias.name}")) for alias in node.names)


def test_no_import_runs_upwards():
    ours = {(a, b) for a, b in imports() if b.startswith("mdsmine") and a != b}
    assert len(ours) > 50
    assert not {(a, b) for a, b in ours if LEVEL[a] >= LEVEL[b]}


def test_the_driver_the_database_the_readers_and_numba_stay_where_they_belong():
    users = {name: {a for a, b in imports() if b == name != a} for name in RESERVED}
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
