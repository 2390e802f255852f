"""`mine --theta 0.8` on a very large network, against the first release, which had neither tiers nor decoys."""

import io
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import simulated
from benchmarks.common import ROOT, table
from benchmarks.timing import command, mdsmine_db

_COMMIT = "9dd5990"


def against_it(folder: Path) -> Iterator[tuple[str, str]]:
    """Both mine the same stored network. The first release goes first, since it cannot read what ours stores."""
    archive = subprocess.run(["git", "archive", "--format=zip", _COMMIT], cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / "old")
    packages = os.pathsep.join(str(folder / "old" / each) for each in ("", "loaders", "procedures"))
    old = "env", f"PYTHONPATH={packages}", sys.executable, "-P", "-m", "mdsmine"
    simulated.write_human_string(path := folder / "simulated-human.txt.gz")
    command(*old, "load", path, "--min-score", 0)
    # The first of each five also compiles the kernels.
    before = command(*old, "mine", "--theta", 0.8, repeats=5).seconds
    now = mdsmine_db("mine", "--theta", 0.8, repeats=5).seconds
    row = [f"{before:.1f} s", f"{now:.1f} s", f"**{now / before:.2f}x**"]
    yield "decoys", table(["without tiers and decoys", "with them", "ratio"], [row])
