"""`load` on a BioGRID file of human size, against Neo4j's offline import. `benchmarks.speed` runs this."""

import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import polars as pl

from benchmarks import simulated
from benchmarks.common import Results, table
from benchmarks.timing import mdsmine_db
from mdsmine.files import cache_folder
from mdsmine.inputs.sources import read_source
from mdsmine.progress import silent
from mdsmine.server import configuration, jars
from mdsmine_loaders.options import ReadOptions

_TYPES = {pl.Float64: "double", pl.Int64: "long", pl.String: "string", pl.List: "string[]"}


def whole_biogrid(folder: Path) -> Results:
    path = folder / "simulated-human.tab3.txt"
    simulated.write_human_biogrid(path)
    mdsmine_db("demo")
    importing = _offline_import(path, folder / "import")
    reading = mdsmine_db("load", path, "--dry-run", repeats=3)
    # They take turns, so that a slow spell of the machine hits both alike.
    imports, loads = [importing()], {}
    for turn in ("first", "second"):
        loads[turn] = mdsmine_db("load", path, "--network", turn)
        imports.append(importing())
    limit = statistics.median(imports)
    rows = [["`load --dry-run`", f"{reading.seconds:.1f} s", f"{reading.megabytes:,.0f} MB", ""]]
    for turn, run in loads.items():
        ratio = f"**{(run.seconds - reading.seconds) / limit:.2f}x**"
        rows.append([f"`load`, the server's {turn}", f"{run.seconds:.1f} s", f"{run.megabytes:,.0f} MB", ratio])
    rows.append(["`neo4j-admin database import`", f"{limit:.1f} s", "", ""])
    yield "biogrid", table(["command", "time", "peak memory", "its write, against the import"], rows)


def _offline_import(path: Path, home: Path) -> Callable[[], float]:
    """Make CSV files of what `load` stores. The call imports them into an empty store, and returns its seconds."""
    read = read_source(path, ReadOptions(), silent)
    (home / "conf").mkdir(parents=True)
    (home / "conf" / "neo4j.conf").write_text(configuration.settings(configuration.VERSION, 0, None, {}))
    proteins, pairs = home / "proteins.csv", home / "pairs.csv"
    _write_csv(read.proteins.with_row_index(":ID"), proteins)
    _write_csv(read.pairs.rename({"first": ":START_ID", "second": ":END_ID"}), pairs)
    library = jars.fetched(jars.LOCKS / f"neo4j-{configuration.VERSION}.lock", cache_folder(), silent)
    words = [*configuration.admin_command([library], "4g"), "database", "import", "full", "neo4j", "--id-type=integer"]
    words += [f"--nodes=Protein={proteins}", f"--relationships=INTERACTS_WITH={pairs}"]

    def seconds() -> float:
        shutil.rmtree(home / "data", ignore_errors=True)
        began = time.perf_counter()
        subprocess.run(words, env=configuration.environment(home), check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began

    return seconds


def _write_csv(frame: pl.DataFrame, path: Path) -> None:
    typed = {name: f"{name}:{_TYPES[kind.base_type()]}" for name, kind in frame.schema.items() if name[0] != ":"}
    frame.with_columns(pl.col(pl.List(pl.String)).list.join(";")).rename(typed).write_csv(path)
