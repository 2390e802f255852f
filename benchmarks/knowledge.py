"""What the built-in knowledge names, and what it costs."""

import statistics
from functools import partial
from pathlib import Path

import mdsmine
from benchmarks.common import DATA, Results, network_file, table
from benchmarks.timing import mdsmine_db, seconds_of

_NETWORKS = {
    "BioPlex 293T": DATA / "two-cell-lines" / "293T.tsv.gz",
    "collins": network_file("collins"),
    "STRING yeast": DATA / "formats" / "4932.protein.physical.links.v12.0.txt.gz",
}


def _first_mine() -> float:
    """It also stores the catalogue."""
    mdsmine_db("drop", "--source", "builtin", "--yes")
    return mdsmine_db("mine").seconds


def named_and_timed(folder: Path) -> Results:
    rows = []
    for name, path in _NETWORKS.items():
        found = mdsmine.mine(mdsmine.read(path))
        high = found.select(tier="high")
        mdsmine_db("load", path)
        plain, known = seconds_of(
            partial(mdsmine_db, "mine", "--no-knowledge"), partial(mdsmine_db, "mine"), repeats=11
        )
        turns = [(_first_mine(), mdsmine_db("mine", "--no-knowledge").seconds) for _ in range(7)]
        first, beside = map(statistics.median, zip(*turns, strict=True))
        counts = [f"{sum(bool(each.known_as) for each in listed):,} of {len(listed):,}" for listed in (found, high)]
        new = f"{len(found.select(status='new')):,} ({len(high.select(status='new'))})"
        rows.append([name, *counts, new, f"{plain:.2f} s", f"**{known / plain:.2f}x**", f"**{first / beside:.2f}x**"])
    header = [
        "network",
        "named",
        "in the high tier",
        "new (high tier)",
        "`mine --no-knowledge`",
        "`mine`",
        "the first `mine`",
    ]
    yield "knowledge", table(header, rows)
