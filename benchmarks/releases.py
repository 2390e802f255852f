"""The speed of today's commands against that of earlier releases, which are taken from the git history."""

import compileall
import io
import os
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks import simulated
from benchmarks.common import DATA, ROOT, Results, table
from benchmarks.questions import BETA, SCREEN
from benchmarks.timing import command, mdsmine_db, seconds_of
from mdsmine.files import home_folder
from mdsmine.server.local import LocalServer

_FIRST, _PREVIOUS = "9dd5990", "76c2f5d"


@contextmanager
def _release(commit: str, folder: Path, *preparing: Sequence[object]) -> Iterator[Callable[..., object]]:
    """Runs a command of that release. Both it and ours get a server with a copy of what `preparing` has stored."""
    archive = subprocess.run(["git", "archive", "--format=zip", commit], cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder / "old")
    compileall.compile_dir(folder / "old", quiet=1)
    packages = os.pathsep.join(str(folder / "old" / each) for each in ("", "loaders", "procedures"))
    old = ["env", f"PYTHONPATH={packages}", sys.executable, "-P", "-m", "mdsmine"]
    for words in preparing:
        command(*old, *words)
    LocalServer().stop()
    shutil.copytree(home_folder(), folder / "old home")
    old.insert(1, f"MDSMINE_HOME={folder / 'old home'}")
    try:
        yield lambda *words: command(*old, *words, "--json")
    finally:
        command(*old, "server", "stop")


def against_the_first(folder: Path) -> Results:
    """`mine --theta 0.8` on a very large network. The first release had neither tiers nor decoys."""
    simulated.write_human_string(path := folder / "simulated-human.txt.gz")
    with _release(_FIRST, folder, ["load", path, "--min-score", 0]) as old:
        words = "mine", "--theta", 0.8
        before, now = seconds_of(partial(old, *words), partial(mdsmine_db, *words), repeats=4)
    row = [f"{before:.1f} s", f"{now:.1f} s", f"**{now / before:.2f}x**"]
    yield "decoys", table(["without tiers and decoys", "with them", "ratio"], [row])


def against_the_previous(folder: Path) -> Results:
    """The everyday commands on BioPlex. Each finds what the ones above it have stored."""
    lines, corum = DATA / "two-cell-lines", DATA / "references" / "corum_humanComplexes_2022.txt"
    simulated.write_human_string(human := folder / "simulated-human.txt.gz")
    steps: dict[str, list[object]] = {
        "`load --dry-run` of the simulated human STRING file": ["load", human, "--dry-run"],
        "`load --dry-run` of BioPlex": ["load", lines / "293T.tsv.gz", "--dry-run"],
        "`mine --no-knowledge`": ["mine", "--no-knowledge"],
        "`mine`, with knowledge": ["mine"],
        "`show MED6`, with knowledge": ["show", "MED6"],
        "`annotate` with CORUM": ["annotate", corum],
        "`mine`, with CORUM stored": ["mine"],
        "`complexes`": ["complexes"],
        "`show MED6`": ["show", "MED6"],
        "`hits --value`": ["hits", SCREEN, "--value", BETA],
    }
    rows = []
    with _release(
        _PREVIOUS, folder, ["load", lines / "293T.tsv.gz", "--names", lines / "entrez_to_symbol.tsv.gz"]
    ) as old:
        for title, words in steps.items():
            before, now = seconds_of(partial(old, *words), partial(mdsmine_db, *words), repeats=5)
            rows.append([title, f"{before:.2f} s", f"{now:.2f} s", f"**{now / before:.2f}x**"])
    yield "release", table(["command", "release 0.4", "now", "ratio"], rows)
