"""`mine --theta 0.8` on a very large network, against the first release, which had neither tiers nor decoys."""

import io
import os
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import simulated
from benchmarks.common import ROOT, table
from benchmarks.timing import command, mdsmine_db, seconds_of
from mdsmine import places
from mdsmine.server.local import LocalServer

_COMMIT = "9dd5990"


def against_it(folder: Path) -> Iterator[tuple[str, str]]:
    """Each has a server of its own with a copy of one store, since the first release cannot read what ours writes."""
    archive = subprocess.run(["git", "archive", "--format=zip", _COMMIT], cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / "old")
    packages = os.pathsep.join(str(folder / "old" / each) for each in ("", "loaders", "procedures"))
    old = ["env", f"PYTHONPATH={packages}", sys.executable, "-P", "-m", "mdsmine"]
    simulated.write_human_string(path := folder / "simulated-human.txt.gz")
    command(*old, "load", path, "--min-score", 0)
    LocalServer().stop()
    shutil.copytree(places.home(), folder / "old home")
    old.insert(1, f"MDSMINE_HOME={folder / 'old home'}")
    try:
        words = "mine", "--theta", 0.8
        before, now = seconds_of(partial(command, *old, *words), partial(mdsmine_db, *words), repeats=4)
    finally:
        command(*old, "server", "stop")
    row = [f"{before:.1f} s", f"{now:.1f} s", f"**{now / before:.2f}x**"]
    yield "decoys", table(["without tiers and decoys", "with them", "ratio"], [row])
