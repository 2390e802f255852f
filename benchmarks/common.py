"""Where the real data lies, and how a result gets into the docs."""

import argparse
import logging
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import mdsmine
from mdsmine.files import cache_folder

ROOT = Path(__file__).resolve().parent.parent
FETCHED = cache_folder() / "benchmark-data"
DATA = Path(os.environ.get("MDSMINE_TEST_DATA") or FETCHED).resolve()
# Tables, each with the name of its marks.
Results = Iterator[tuple[str, str]]


def network_file(name: str) -> Path:
    return DATA / "benchmark" / "networks" / f"{name}.txt"


def mine(graph: object, **options: Any) -> "mdsmine.Complexes":
    """Without the built-in knowledge, which holds many of the complexes that results are judged by."""
    return mdsmine.mine(graph, knowledge=False, **options)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def growth(low: float, high: float) -> list[str]:
    return [f"{low:.3g}", f"{high:.3g}", f"**{high / low:.1f}x**"]


def show(name: str, text: str) -> None:
    print(f"\n## {name}\n\n{text}", flush=True)


def publish(name: str, text: str, *, write: bool, root: Path = ROOT) -> None:
    """Print a result that the docs hold. With `write`, also put it between the marks for `name` there."""
    show(name, text)
    marks = re.compile(rf"(<!-- {re.escape(name)} -->\n)(?:(?!<!--).)*(<!-- end -->)", re.DOTALL)
    pages = {page: page.read_text(encoding="utf-8") for page in (root / "README.md", *root.glob("docs/**/*.md"))}
    marked = [page for page, old in pages.items() if marks.search(old)]
    if not marked:
        raise SystemExit(f'No page has the marks "<!-- {name} -->" and "<!-- end -->". Put them where this belongs.')
    for page in marked if write else ():
        page.write_text(marks.sub(lambda found: f"{found[1]}{text}\n{found[2]}", pages[page]), encoding="utf-8")


def run_parts(description: str | None, parts: Mapping[str, Callable[[], Results]], details: Collection[str]) -> None:
    """The command line of a benchmark. The tables named in `details` are only printed, since the docs omit them."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default, all")
    parser.add_argument("--write", action="store_true", help="put the tables into the docs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"there is no part {', '.join(sorted(unknown))}; choose among {', '.join(parts)}")
    logging.getLogger(mdsmine.__name__).setLevel(logging.ERROR)
    failures = []
    for part in arguments.parts or parts:
        try:
            for name, text in parts[part]():
                if name in details:
                    show(name, text)
                else:
                    publish(name, text, write=arguments.write)
        except (FileNotFoundError, mdsmine.Error) as error:
            failures.append(f"The part {part} was not finished: {error}")
    if failures:
        raise SystemExit("\n".join([*failures, "If a file is missing, `make data` fetches it or says why it cannot."]))
