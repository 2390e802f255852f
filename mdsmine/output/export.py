"""The table of export formats, and those that are a few lines of text."""

import csv
import io
import json
from collections.abc import Callable, Mapping
from pathlib import Path

from mdsmine.errors import UsageError
from mdsmine.model.complex import Value, label_of
from mdsmine.model.result import Listing, Result
from mdsmine.output import tables
from mdsmine.output.cells import is_like_formula, one_cell, title_of
from mdsmine.output.graphml import graphml
from mdsmine.progress import log

IDS = ("name", "id", "systematic_name", "uniprot", "entrez")
# What each protein is written as, by its id.
Labels = Mapping[str, str]


def _lines(result: Result, labels: Labels) -> str:
    return _plain([row["members"] for row in _rows(result, labels)], labels)


def _gmt(result: Result, labels: Labels) -> str:
    rows = zip(result.complexes, _rows(result, labels), strict=True)
    return _plain([[f"complex_{label_of(each)}", title_of(each), *row["members"]] for each, row in rows], labels)


def _json(result: Result, labels: Labels) -> str:
    return json.dumps(_rows(result, labels), indent=2) + "\n"


def _tsv(result: Result, labels: Labels) -> str:
    def as_text(value: Value | list[str]) -> Value:
        value = "|".join(value) if isinstance(value, list) else value
        # A leading apostrophe keeps a spreadsheet from running a name as a formula.
        return "'" * is_like_formula(value) + one_cell(value) if isinstance(value, str) else value

    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(tables.COLUMNS)
    writer.writerows(map(as_text, tables.cells_of(row)) for row in _rows(result, labels))
    return text.getvalue()


# A format's name is also the ending of its files.
FORMATS: dict[str, Callable[[Result, Labels], str]] = {
    "lines": _lines,
    "tsv": _tsv,
    "json": _json,
    "gmt": _gmt,
    "graphml": graphml,
}


def choose(kind: str | None, ids: str, output: str | Path | None) -> str:
    """The format to write: `kind`, or else the one that the ending of `output` names, or else "lines"."""
    ending = Path(output or "").suffix.lower().removeprefix(".")
    kind = kind or (ending if ending in FORMATS else "lines")
    for flag, value, choices in (("--format", kind, FORMATS), ("--ids", ids, IDS)):
        if value not in choices:
            raise UsageError(f"{flag} must be one of {', '.join(choices)}, not {value}.")
    return kind


def render(result: Result, kind: str, ids: str) -> str:
    proteins = result.proteins.values()
    if lacking := sorted(protein.name for protein in proteins if not getattr(protein, ids)):
        some = ", ".join(lacking[:10]) + (", ..." if len(lacking) > 10 else "")
        log.warning(
            "%s of %s proteins have no %s, and are written by their id: %s", len(lacking), len(proteins), ids, some
        )
    return FORMATS[kind](result, {protein.id: getattr(protein, ids) or protein.id for protein in proteins})


def _rows(result: Result, labels: Labels) -> list[Listing]:
    rows = list(map(result.listing, result.complexes))
    for each, row in zip(result.complexes, rows, strict=True):
        row["members"] = [labels[member] for member in row["member_ids"]]
        if each.core is not None:
            core = set(map(str, each.core))
            row["core"] = [labels[member] for member in row["member_ids"] if member in core]
    return rows


def _plain(rows: list[list[str]], labels: Labels) -> str:
    if any(map(is_like_formula, labels.values())):
        log.warning("Some names start like a formula. For a spreadsheet, use the format tsv, which keeps them text.")
    return "".join("\t".join(map(one_cell, row)) + "\n" for row in rows)
