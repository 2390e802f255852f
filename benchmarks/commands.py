"""The speed of the commands other than `mine`, and of a newcomer's first. `benchmarks.speed` runs these."""

import gzip
import os
import shutil
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import mdsmine
from benchmarks import simulated
from benchmarks.common import DATA, Results, growth, mine, network_file, table
from benchmarks.questions import BETA, SCREEN
from benchmarks.timing import command, mdsmine_db, peak_allocation, seconds_of
from mdsmine.model.result import Listing
from mdsmine.server.local import LocalServer

_REPEATS = 3
# numba must still be imported late and on the same thread, so its cache is put back when the first kernel is called.
_SLOW_CACHE = """
from mdsmine.mining.compiling import _Deferred
quick = _Deferred._compiled
def slow(self):
    from mdsmine.mining import numba_setup
    numba_setup._QuickCache = numba_setup.caching.FunctionCache
    return quick(self)
_Deferred._compiled = slow
"""


def on_bioplex(folder: Path) -> Results:
    """Each command against `load`, on a server that has done all of them once before."""
    lines, corum = DATA / "two-cell-lines", DATA / "references" / "corum_humanComplexes_2022.txt"
    symbols, genes, fasta = lines / "entrez_to_symbol.tsv.gz", folder / "genes.txt", folder / "simulated.fa"
    rows = [line.split() for line in gzip.decompress(symbols.read_bytes()).decode().splitlines()]
    genes.write_text("\n".join(symbol for _, symbol in rows[::40]))
    fasta.write_text("".join(f">{number}\n{'ACDEFGHIKL' * 40}\n" for number, _ in rows))
    mdsmine_db("load", lines / "HCT116.tsv.gz")
    mdsmine_db("mine")
    steps: dict[str, list[object]] = {
        "`load`": ["load", lines / "293T.tsv.gz"],
        "`mine`": ["mine"],
        "`names`": ["names", symbols],
        "`annotate`": ["annotate", corum, "--source", "corum"],
        "`subunits`": ["subunits"],
        "`hits`": ["hits", genes],
        "`hits --value`": ["hits", SCREEN, "--value", BETA],
        "`compare`": ["compare", "293T", "HCT116"],
        "`export` as a workbook": ["export", "--output", folder / "all.xlsx"],
        "`export` of AlphaFold jobs": ["export", "--sequences", fasta, "--output", folder / "jobs.json"],
        "`map`": ["map", "--output", folder / "map.svg"],
        "`report`": ["report", "--output", folder / "report.html"],
        "`cite`": ["cite"],
        "`drop --source`": ["drop", "--source", "corum", "--yes"],
        "`drop`": ["drop", "--network", "293T", "--yes"],
    }
    rounds = [
        [mdsmine_db(*words, json=words[0] != "export").seconds for words in steps.values()] for _ in range(_REPEATS + 1)
    ]
    times = [statistics.median(each[1:]) for each in zip(*rounds, strict=True)]
    listed = (
        [title, f"{seconds:.1f} s", f"**{seconds / times[0]:.2f}**"]
        for title, seconds in zip(steps, times, strict=True)
    )
    yield "bioplex", table(["command", "time", "as a share of `load`"], listed)
    yield "page", _opening(folder / "report.html")


def _opening(report: Path) -> str:
    """Until the page has drawn its map, its table and its first complex, and the browser has painted them."""
    from playwright.sync_api import Browser, sync_playwright

    (blank := report.with_name("blank.html")).write_text("<!doctype html><title>Blank</title><p>Blank")
    flags = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]

    def show(browser: Browser, path: Path) -> None:
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.goto(path.as_uri())
        page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        assert path == blank or page.evaluate("document.body.dataset.ready")
        page.close()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        empty, full = seconds_of(partial(show, browser, blank), partial(show, browser, report), repeats=9)
        browser.close()
    row = [f"{report.stat().st_size / 1e6:.1f} MB", f"{empty:.2f} s", f"{full:.2f} s", f"**{full / empty:.1f}x**"]
    return table(["the report's size", "a blank page", "the report", "ratio"], [row])


def pictures(folder: Path) -> Results:
    """The network that `compare` takes as its second lacks every tenth pair of the first."""
    whole, thinned, sizes = folder / "whole.txt", folder / "thinned.txt", []
    for pairs in (100_000, 1_000_000):
        simulated.write_edge_list(whole, pairs)
        thinned.write_text("".join(line for at, line in enumerate(whole.read_text().splitlines(True)) if at % 10))
        sizes.append([mine(mdsmine.read(path)) for path in (whole, thinned)])
    calls: dict[str, list[Callable[[], object]]] = {
        "map": [partial(found.map, output=folder / "map.svg") for found, _ in sizes],
        "report": [partial(found.report, output=folder / "report.html") for found, _ in sizes],
        "compare": [partial(found.compare, other) for found, other in sizes],
    }
    rows = []
    for name, both in calls.items():
        rows.append([f"`{name}`, s", *growth(*seconds_of(*both, repeats=_REPEATS))])
        rows.append([f"`{name}`, MB allocated", *growth(*map(peak_allocation, both))])
    yield "pictures", table(["", *(f"{len(found):,} complexes" for found, _ in sizes), "growth"], rows)


def looking_up(folder: Path) -> Results:
    names, proteins = ("collins", "human_biogrid"), {}
    for name in names:
        mdsmine_db("load", network_file(name))
        mdsmine_db("mine")
        # The first complex of seven members, so that both networks give an answer of one size.
        proteins[name] = next(each for each in mdsmine_db("complexes").json if each["size"] == 7)
    rows = []
    asked: dict[str, Callable[[Listing], list[object]]] = {
        "`show RANK`": lambda each: ["show", each["rank"]],
        "`show PROTEIN`": lambda each: ["show", each["core"][0]],
        "`complexes --protein`": lambda each: ["complexes", "--protein", each["core"][0]],
        "`complexes --limit 10`": lambda each: ["complexes", "--limit", 10],
    }
    for title, words in asked.items():
        small, large = seconds_of(
            *(partial(mdsmine_db, *words(proteins[name]), "--network", name) for name in names), repeats=7
        )
        rows.append([title, f"{small:.2f} s", f"{large:.2f} s", f"**{large / small:.2f}x**"])
    yield "lookup", table(["command", *names, "ratio"], rows)


def first_use(folder: Path) -> Results:
    """A new home and nothing compiled. Neo4j's jars are in the cache already."""
    LocalServer().stop()
    os.environ |= {"MDSMINE_HOME": str(folder / "new home"), "NUMBA_CACHE_DIR": str(folder / "kernels")}
    try:
        began = time.perf_counter()
        mdsmine_db("load", DATA / "formats" / "4932.protein.physical.links.v12.0.txt.gz")
        loading = time.perf_counter() - began
        first, second = (mdsmine_db("mine").seconds for _ in range(2))
    finally:
        LocalServer().stop()
        del os.environ["NUMBA_CACHE_DIR"]
    row = [f"{loading:.1f} s", f"{first:.1f} s", f"{second:.1f} s", f"**{first / second:.2f}x**"]
    yield "first", table(["the first `load`", "the first `mine`", "the second", "ratio"], [row])


def tricks(folder: Path) -> Results:
    """`mine` with each trick for a quick start turned off in turn."""
    without = {
        "none": "",
        "`collect_seldom`": "quick_start.collect_seldom = lambda: None",
        "`switch_often`": "quick_start.switch_often = lambda: None",
        "`import_driver_alone`": "quick_start.import_driver_alone = lambda: None",
        "`exit_at_once`": "quick_start.exit_at_once = sys.exit",
        "`numba_setup._QuickCache`": _SLOW_CACHE,
    }
    mdsmine_db("load", network_file("human_biogrid"))
    programs = (f"import sys\nfrom mdsmine.cli import main, quick_start\n{line}\nmain()" for line in without.values())
    times = seconds_of(*(partial(command, sys.executable, "-c", each, "mine") for each in programs), repeats=40)
    rows = (
        [name, f"{each:.2f} s", f"**{1 - times[0] / each:.0%}**"] for name, each in zip(without, times, strict=True)
    )
    yield "tricks", table(["trick turned off", "whole `mine`", "share that it saves"], rows)
