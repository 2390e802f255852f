"""The table of export formats, and those that are a few lines of text."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from mdsmine.errors import UsageError
from mdsmine.model.complex import label_of, title_of
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Listing, Result
from mdsmine.output import file_types, run_sheets, sheets, tables
from mdsmine.output.graphml import graphml
from mdsmine.output.text import guarded, is_like_formula, one_cell
from mdsmine.progress import log
from mdsmine_loaders.flags import flag, option_name

IDS = ("name", "id", "systematic_name", "uniprot", "entrez")
# What each protein is written as, by its id.
Labels = Mapping[str, str]


def _lines(result: Result, labels: Labels) -> str:
    if any(map(is_like_formula, labels.values())):
        log.warning("Some names start like a formula. For a spreadsheet, use the format tsv, which keeps them text.")
    # A line that started with # would be a comment.
    rows = (sorted(row["members"], key=lambda name: name.startswith("#")) for row in _rows(result, labels))
    return "".join("\t".join(map(one_cell, row)) + "\n" for row in rows)


def _gmt(result: Result, labels: Labels) -> str:
    rows = zip(result.complexes, _rows(result, labels), strict=True)
    lines = ([f"complex_{label_of(each)}", title_of(each), *row["members"]] for each, row in rows)
    return "".join("\t".join(map(guarded, line)) + "\n" for line in lines)


def _json(result: Result, labels: Labels) -> str:
    return json.dumps(_rows(result, labels), indent=2) + "\n"


def _sheet(result: Result, labels: Labels) -> sheets.Sheet:
    return sheets.Sheet("complexes", tables.COLUMNS, list(map(tables.cells_of, _rows(result, labels))))


def _table(result: Result, labels: Labels, *, separator: str) -> str:
    return sheets.delimited(_sheet(result, labels), separator)


def _workbook(result: Result, labels: Labels, overlay: Overlay | None = None) -> bytes:
    pages = run_sheets.pages_of(result, _sheet(result, labels), labels, overlay)
    return sheets.workbook(pages, sheets.parameters_of(result) | {"value": overlay and overlay.title})


# A format's name is also the ending of its files.
FORMATS: dict[str, Callable[[Result, Labels], str | bytes]] = {
    "lines": _lines,
    "tsv": partial(_table, separator="\t"),
    "csv": partial(_table, separator=","),
    "xlsx": _workbook,
    "json": _json,
    "gmt": _gmt,
    "graphml": graphml,
}
# This format needs the proteins' sequences as well, and is a JSON file.
ALPHAFOLD = "alphafold"


def choose(
    kind: str | None, ids: str, output: str | Path | None, sequences: str | Path | None, pairs: bool = False
) -> str:
    """The format to write: `kind`, or else the one that the ending of `output` names, or else "lines"."""
    ending, formats = file_types.ending_of(output), [*FORMATS, ALPHAFOLD]
    kind = kind or (ALPHAFOLD if pairs or sequences is not None else ending if ending in FORMATS else "lines")
    for name, value, choices in (("format", kind, formats), ("ids", ids, IDS)):
        if value not in choices:
            raise UsageError(f"{option_name(name)} must be one of {', '.join(choices)}, not {value}.")
    if pairs and kind != ALPHAFOLD:
        raise UsageError(f"{flag('pairs', True)} is for the format alphafold. Leave it out.")
    if (kind == ALPHAFOLD) != (sequences is not None):
        raise UsageError(
            f"The format alphafold, and no other, needs {flag('sequences')} with a FASTA file of the proteins."
        )
    if kind == "xlsx" and output is None:
        raise UsageError(f"A workbook cannot be printed. Give {flag('output')} with a file that ends in .xlsx.")
    if kind == ALPHAFOLD:
        file_types.check(output, "json")
    else:
        file_types.check(output, kind, f"End it in the format's name, or in .txt. The formats: {', '.join(formats)}.")
    return kind


def render(result: Result, kind: str, ids: str, overlay: Overlay | None) -> str | bytes:
    """Only a workbook takes an `overlay`."""
    proteins = result.proteins.values()
    if lacking := sorted(protein.name for protein in proteins if not getattr(protein, ids)):
        some = ", ".join(lacking[:10]) + (", ..." if len(lacking) > 10 else "")
        log.warning(
            "%s of %s proteins have no %s, and are written by their id: %s", len(lacking), len(proteins), ids, some
        )
    labels = {protein.id: getattr(protein, ids) or protein.id for protein in proteins}
    return FORMATS[kind](result, labels) if overlay is None else _workbook(result, labels, overlay)


def _rows(result: Result, labels: Labels) -> list[Listing]:
    rows = list(map(result.listing, result.complexes))
    for each, row in zip(result.complexes, rows, strict=True):
        row["members"] = [labels[member] for member in row["member_ids"]]
        if each.core is not None:
            core = set(map(str, each.core))
            row["core"] = [labels[member] for member in row["member_ids"] if member in core]
    return rows
