"""Speed and memory, as ratios within one run. Needs Debian's `mcl` and `chromium`.

python -m benchmarks.speed [--write] [PART ...]
"""

import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, cast

import neo4j

import mdsmine
from benchmarks import (
    combining,
    commands,
    documents,
    experiments,
    importing,
    knowledge,
    purifications,
    releases,
    simulated,
)
from benchmarks.common import DATA, Results, growth, mine, network_file, run_parts, table
from benchmarks.scoring import STRING_DETAILED
from benchmarks.timing import command, mdsmine_db, medians_of, own_server, peak_allocation, seconds_of
from mdsmine.inputs.networks import MemoryNetwork
from mdsmine.model.network import contents_of
from mdsmine.server.local import USER, LocalServer

_METHODS: dict[str, dict[str, Any]] = {"adaptive": {}, "theta 0.8": {"theta": 0.8}}
_RECIPE = """
UNWIND $rows AS row
MERGE (a:Recipe {id: row.a}) MERGE (b:Recipe {id: row.b})
MERGE (a)-[r:INTERACTS_WITH]->(b) SET r.weight = row.weight
"""


def _flags(options: dict[str, Any]) -> list[object]:
    return [word for name, value in options.items() for word in (f"--{name}", value)]


def _mine_afresh(network: mdsmine.Network, **options: Any) -> None:
    """A Network keeps its partition between runs. Without it, the call pays for cutting too."""
    cast(MemoryNetwork, contents_of(network)).partitions.clear()
    mine(network, **options)


def _mine_by_default(network: mdsmine.Network, **options: Any) -> None:
    """With the built-in knowledge. Its tables have been read, but nothing that concerns this network is kept."""
    held = cast(MemoryNetwork, contents_of(network))
    held.partitions.clear()
    vars(held).pop("_described", None)
    mdsmine.mine(network, **options)


def _steps(seconds: float, summary: dict[str, Any]) -> str:
    steps = summary["seconds"]
    return " / ".join(f"{value:.2f}" for value in (seconds - sum(steps.values()), *steps.values()))


def against_mcl(folder: Path) -> Results:
    sources: dict[str, tuple[Path, dict[str, Any]]] = {
        "biogrid": (network_file("biogrid"), {}),
        "human_biogrid": (network_file("human_biogrid"), {}),
        "STRING yeast, all scores": (DATA / "formats" / "4932.protein.physical.links.v12.0.txt.gz", {"min_score": 0}),
    }
    rows, steps = [], []
    for name, (path, options) in sources.items():
        network, pairs = mdsmine.read(path, **options), folder / "pairs.abc"
        if options:
            edges = network.to_networkx().edges(data="weight")
            pairs.write_text("".join(f"{a}\t{b}\t{weight}\n" for a, b, weight in edges))
        mdsmine_db("load", path, *["--min-score", 0] * bool(options))
        theirs = partial(command, "mcl", pairs if options else path, "--abc", "-I", 3, "-te", 2, "-o", folder / "out")
        ours = (partial(mdsmine_db, "mine", *_flags(chosen)) for chosen in _METHODS.values())
        mcl, *wholes = medians_of(theirs, *ours)
        for (method, chosen), whole in zip(_METHODS.items(), wholes, strict=True):
            [memory] = seconds_of(partial(_mine_by_default, network, **chosen))
            ratios = (
                f"**{mcl.seconds / memory:.0f}x**",
                f"{whole.seconds:.2f} s, **{mcl.seconds / whole.seconds:.1f}x**",
            )
            rows.append([name, method, f"{mcl.seconds:.1f} s", *ratios])
            steps.append([name, method, _steps(whole.seconds, whole.json)])
    yield "steps", table(["network", "method", "start-up / pull / mine / write, s"], steps)
    header = ["network", "method", "`mcl`", "`mdsmine.mine`", "whole `mine`"]
    yield "mcl", table(header, rows)


def with_evidence(folder: Path) -> Results:
    sources: dict[str, list[object]] = {
        "STRING yeast, detailed": [STRING_DETAILED],
        "human_biogrid with counts": [DATA / "evidence" / "human_biogrid.tsv.gz", "--evidence", "count"],
        "yeast_intact_2006": [DATA / "evidence" / "yeast_intact_2006.tsv.gz"],
        "BioGRID Arabidopsis": [DATA / "evidence" / "arabidopsis.tab2.txt.gz"],
    }
    rows = []
    for name, words in sources.items():
        mdsmine_db("load", *words)
        # Each replaces a run of its own, so that neither pays for deleting the other's.
        calls = partial(mdsmine_db, "mine", "--no-evidence", "--run", "alone"), partial(mdsmine_db, "mine")
        alone, attested = seconds_of(*calls, repeats=7)
        rows.append([name, f"{alone:.2f} s", f"{attested:.2f} s", f"**{attested / alone:.2f}x**"])
    yield "evidence-speed", table(["network", "`mine --no-evidence`", "`mine`", "ratio"], rows)


def _on_dask() -> str:
    from distributed import LocalCluster

    rows = []
    where: dict[str, Any] = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **where) as cluster:
        for method, options in _METHODS.items():
            for title, flags in (("2 threads", []), ("2 Dask workers", ["--scheduler", cluster.scheduler_address])):
                run = mdsmine_db("mine", *_flags(options), *flags, repeats=3)
                rows.append([method, title, f"{run.seconds:.1f} s", _steps(run.seconds, run.json)])
    return table(["method", "on", "whole `mine`", "start-up / pull / mine / write, s"], rows)


def _two_sizes(folder: Path) -> tuple[Path, Path]:
    simulated.write_edge_list(small := folder / "small.txt", 100_000)
    simulated.write_edge_list(large := folder / "large.txt", 1_000_000)
    return small, large


def in_memory(folder: Path) -> Results:
    networks, rows = list(map(mdsmine.read, _two_sizes(folder))), []
    for method, options in _METHODS.items():
        calls = [partial(_mine_afresh, each, **options) for each in networks]
        rows.append([f"{method}, s", *growth(*seconds_of(*calls, repeats=21))])
        rows.append([f"{method}, MB", *growth(*map(peak_allocation, calls))])
    yield "growth", table(["`mdsmine.mine`", "100,000 pairs", "1,000,000 pairs", "growth"], rows)


def scale(folder: Path) -> Results:
    small, large = _two_sizes(folder)
    for path in (small, large):
        mdsmine_db("load", path)
    by_degree = sorted((degree, protein) for protein, degree in mdsmine.read(large).to_networkx().degree)
    typical = by_degree[len(by_degree) * 3 // 4][1]
    grown, around = [], []
    for method, options in _METHODS.items():
        runs = [mdsmine_db("mine", "--network", path.stem, *_flags(options), repeats=3) for path in (small, large)]
        grown.append([f"{method}, s", *growth(*(each.seconds for each in runs))])
        grown.append([f"{method}, MB", *growth(*(each.megabytes for each in runs))])
        near, whole = mdsmine_db("mine", "--around", typical, *_flags(options), repeats=3), runs[1]
        times = f"{whole.seconds:.2f} s", f"{near.seconds:.2f} s", f"**{whole.seconds / near.seconds:.1f}x**"
        around.append([method, *times, _steps(near.seconds, near.json)])
    yield "dask", _on_dask()
    yield "whole-growth", table(["whole `mine`", "100,000 pairs", "1,000,000 pairs", "growth"], grown)
    yield "around", table(["method", "whole `mine`", "`--around`", "gain", "start-up / pull / mine / write, s"], around)


def hubs(folder: Path) -> Results:
    """Five baits, and preys that each bind one to three of them, as in affinity purification."""
    networks = []
    for preys in (10_000, 100_000):
        chance, path = random.Random(1), folder / f"{preys}.txt"
        pairs = ((bait, prey) for prey in range(preys) for bait in chance.sample(range(5), chance.randint(1, 3)))
        path.write_text("".join(f"B{bait}\tP{prey}\n" for bait, prey in pairs))
        networks.append(mdsmine.read(path))
    low, high = seconds_of(*(partial(mdsmine.mine, each) for each in networks))
    yield (
        "hubs",
        table(
            ["10,000 preys", "100,000 preys", "growth"], [[f"{low:.3f} s", f"{high:.3f} s", f"**{high / low:.1f}x**"]]
        ),
    )


def two_workers(folder: Path) -> Results:
    simulated.write_edge_list(folder / "large.txt", 1_000_000)
    network, workers = mdsmine.read(folder / "large.txt"), []
    for method, options in _METHODS.items():
        for cut, call in (("at each call", _mine_afresh), ("once, as by `load`", mdsmine.mine))[: 1 + bool(options)]:
            one, two = seconds_of(*(partial(call, network, workers=count, **options) for count in (1, 2)), repeats=9)
            workers.append([method, cut if options else "", f"{one:.2f} s", f"{two:.2f} s", f"**{one / two:.2f}x**"])
    yield "workers", table(["method", "partitioned", "1 worker", "2 workers", "gain"], workers)


def _recipe_seconds(rows: list[dict[str, Any]], label: str) -> float:
    """The usual way, given the pairs already read and deduplicated, and a uniqueness constraint."""
    server = LocalServer()
    login = USER, server.password()
    with neo4j.GraphDatabase.driver(server.start().uri, auth=login, telemetry_disabled=True) as driver:
        driver.execute_query(f"CREATE CONSTRAINT FOR (p:{label}) REQUIRE p.id IS UNIQUE")
        began = time.perf_counter()
        for start in range(0, len(rows), 10_000):
            driver.execute_query(_RECIPE.replace("Recipe", label), rows=rows[start : start + 10_000])
        return time.perf_counter() - began


def _until_swept() -> float:
    began, hidden = time.perf_counter(), "MATCH (n:Mdsmine {network: $name}) RETURN count(n) AS left"
    with mdsmine.connect() as db:
        while db.query(hidden, param={"name": "first"})[0]["left"]:
            time.sleep(0.5)
    return time.perf_counter() - began


def full_size(folder: Path) -> Results:
    path = folder / "simulated-human.txt.gz"
    simulated.write_human_string(path)
    mdsmine_db("demo")
    rows = []

    def measure(what: str, *words: object) -> float:
        run = mdsmine_db(*words)
        size = next(f"{run.json[key]:,} {key}" for key in ("interactions", "complexes") if key in run.json)
        rows.append([what, size, f"{run.seconds:.1f} s", f"{run.megabytes:,.0f} MB"])
        return run.seconds

    measure("`load --dry-run --min-score 0.99`", "load", path, "--dry-run", "--min-score", 0.99)
    measure("`load --dry-run`", "load", path, "--dry-run")
    first = measure("`load`, the server's first", "load", path, "--network", "first")
    second = measure("`load`, its second", "load", path)
    pairs = [{"a": a, "b": b, "weight": w} for a, b, w in mdsmine.read(path).to_networkx().edges(data="weight")]
    for order in ("Sorted", "Shuffled"):
        recipe = _recipe_seconds(pairs, order)
        gain = f"`load` is **{recipe / first:.1f}x** and **{recipe / second:.1f}x** as fast"
        rows.append([f"UNWIND and MERGE, {order.lower()} pairs", gain, f"{recipe:.1f} s", ""])
        random.Random(1).shuffle(pairs)
    dropping = mdsmine_db("drop", "--network", "first", "--yes")
    share = f"**{dropping.seconds / second:.2f}** of the second `load`"
    rows.append(["`drop`", share, f"{dropping.seconds:.1f} s", f"{dropping.megabytes:,.0f} MB"])
    rows.append(["its space is free after", "", f"{dropping.seconds + _until_swept():.1f} s", ""])
    measure("`mine`", "mine")
    measure("`load --min-score 0`", "load", path, "--min-score", 0, "--network", "all")
    measure("`mine` on that", "mine")
    yield "load", table(["command", "result", "time", "peak memory"], rows)


def _with_server(part: Callable[[Path], Results]) -> Results:
    with own_server() as folder:
        yield from part(folder)


if __name__ == "__main__":
    parts = {"mcl": against_mcl, "growth": in_memory, "scale": scale, "hubs": hubs, "workers": two_workers}
    parts |= {"load": full_size, "bioplex": commands.on_bioplex, "pictures": commands.pictures}
    parts |= {"lookup": commands.looking_up, "first": commands.first_use, "evidence": with_evidence}
    parts |= {"combine": combining.speed, "documents": documents.at_their_limits, "biogrid": importing.whole_biogrid}
    parts |= {"tricks": commands.tricks, "decoys": releases.against_the_first, "release": releases.against_the_previous}
    parts |= {
        "knowledge": knowledge.named_and_timed,
        "experiments": experiments.speed,
        "wide": documents.wide_table,
        "purifications": purifications.speed,
    }
    details = {"steps", "dask", "around", "whole-growth", "hubs", "workers", "page", "pictures", "lookup", "first"}
    details |= {"evidence-speed", "combine-speed", "decoys", "release", "bioplex", "tricks", "biogrid", "documents"}
    run_parts(__doc__, {name: partial(_with_server, part) for name, part in parts.items()}, details)
