"""A file that we write is what its ending says, or else the call is refused."""

from pathlib import Path

from mdsmine.errors import UsageError

# Endings that promise a format. Any other, such as .txt, promises none.
_PROMISES = {
    *("tsv", "csv", "json", "gmt", "graphml", "html", "svg", "png", "pdf", "jpg", "jpeg", "xlsx", "xls", "xlsm", "ods"),
    *("docx", "doc", "xml", "xgmml", "gml", "cx", "cx2", "sif", "parquet", "gz", "zip", "bz2", "xz"),
}
_SAME = {"htm": "html"}


def ending_of(output: str | Path | None) -> str:
    ending = Path(output or "").suffix.lower().removeprefix(".")
    return _SAME.get(ending, ending)


def check(output: str | Path | None, kind: str, remedy: str = "") -> None:
    # One complex a line is separated by tabs.
    if (ending := ending_of(output)) in _PROMISES and ending != kind and (kind, ending) != ("lines", "tsv"):
        remedy = remedy or f"Give it the ending .{kind}."
        raise UsageError(f"{output} would not be what its ending says. Nothing was written.\n{remedy}")
