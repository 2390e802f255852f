"""Where the real data lies, and how a result gets into the docs."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import mdsmine

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("MDSMINE_TEST_DATA") or ROOT.parent / "shared" / "data").resolve()
DOCS = ROOT / "docs"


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


def publish(name: str, text: str, *, write: bool) -> None:
    """Print a result. With `write`, also put it between the marks for `name`, if the docs have them."""
    print(f"\n## {name}\n\n{text}", flush=True)
    marks = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    for page in DOCS.glob("*.md") if write else ():
        filled = marks.sub(lambda found: f"{found[1]}{text}\n{found[2]}", page.read_text(encoding="utf-8"))
        page.write_text(filled, encoding="utf-8")
