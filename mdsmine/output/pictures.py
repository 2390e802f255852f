"""The kinds of file that a picture can be. This is asked before anything is read or drawn."""

from pathlib import Path

from mdsmine.errors import UsageError


def kind_of(plot: str | Path | None) -> str:
    kind = Path(plot or "").suffix.lower().removeprefix(".")
    if plot is not None and kind not in ("svg", "png", "pdf"):
        raise UsageError(f"--plot takes a file that ends in .svg, .png or .pdf, not {plot}.")
    return kind
