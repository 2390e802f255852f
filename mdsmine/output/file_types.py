"""An output is checked before the work: it must be writable, and be what its ending says."""

from pathlib import Path

from mdsmine.errors import UsageError
from mdsmine.files import check_writable
from mdsmine_loaders.flags import option_name

# Endings that promise a format. Any other, such as .txt, promises none.
_PROMISES = {
    *("tsv", "csv", "json", "gmt", "graphml", "html", "svg", "png", "pdf", "jpg", "jpeg", "xlsx", "xls", "xlsm", "ods"),
    *("docx", "doc", "xml", "xgmml", "gml", "cx", "cx2", "sif", "parquet", "gz", "zip", "bz2", "xz"),
}
PICTURES = ("svg", "png", "pdf")
_SAME = {"htm": "html"}


def ending_of(output: str | Path | None) -> str:
    ending = Path(output or "").suffix.lower().removeprefix(".")
    return _SAME.get(ending, ending)


def check(output: str | Path | None, kind: str, remedy: str = "") -> None:
    # One complex a line is separated by tabs.
    if (ending := ending_of(output)) in _PROMISES and ending != kind and (kind, ending) != ("lines", "tsv"):
        remedy = remedy or f"Give it the ending .{kind}."
        raise UsageError(f"{output} would not be what its ending says. Nothing was written.\n{remedy}")
    if output is not None:
        check_writable(output)


def picture_kind(path: str | Path | None, option: str) -> str:
    if path is not None and ending_of(path) not in PICTURES:
        raise UsageError(f"{option_name(option)} takes a file that ends in .svg, .png or .pdf, not {path}.")
    check(path, ending_of(path))
    return ending_of(path)


def table_kind(output: str | Path | None, *others: str) -> str:
    """The format of a table, by the ending of its file. One that promises nothing, such as .txt, gets tabs."""
    kinds, ending = ("tsv", "csv", "xlsx", "json", *others), ending_of(output)
    kind = ending if ending in kinds else "tsv"
    check(output, kind, f"End it in one of .{', .'.join(kinds)}.")
    return kind
