"""The formats of `export`: lines, tables, workbooks, JSON, GMT, and GraphML for Cytoscape."""

import io
import json
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from mdsmine.errors import UsageError
from mdsmine.model.complex import PROPERTIES, Value, Variant, ids_of, label_of, properties_of, roles_of, title_of
from mdsmine.model.network import Interaction, weights_of
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Listing, Result, strongest
from mdsmine.output import file_types, sheets, tables
from mdsmine.output.text import flat, guarded, is_like_formula, one_cell
from mdsmine.progress import log
from mdsmine_loaders.errors import some
from mdsmine_loaders.flags import flag, option_name

# For each unit of the map. That leaves room for nodes of Cytoscape's usual size.
_PIXELS = 40
_Position = dict[str, float]

IDS = ("name", "id", "systematic_name", "uniprot", "entrez")
# What each protein is written as, by its id.
Labels = Mapping[str, str]


def _lines(result: Result, labels: Labels) -> str:
    if any(map(is_like_formula, labels.values())):
        log.warning("Some names start like a formula. For a spreadsheet, use the format tsv, which keeps them text.")
    # A line that started with # would be a comment.
    rows = (sorted(row["members"], key=lambda name: name.startswith("#")) for row in _listings(result, labels))
    return "".join("\t".join(map(one_cell, row)) + "\n" for row in rows)


def _gmt(result: Result, labels: Labels) -> str:
    rows = zip(result.complexes, _listings(result, labels), strict=True)
    lines = ([f"complex_{label_of(each)}", title_of(each), *row["members"]] for each, row in rows)
    return "".join("\t".join(map(guarded, line)) + "\n" for line in lines)


def _json(result: Result, labels: Labels) -> str:
    return json.dumps(_listings(result, labels), indent=2) + "\n"


def _sheet(result: Result, labels: Labels) -> sheets.Sheet:
    return sheets.Sheet("complexes", tables.COLUMNS, list(map(tables.cells_of, _listings(result, labels))))


def _table(result: Result, labels: Labels, *, separator: str) -> str:
    return sheets.delimited(_sheet(result, labels), separator)


def _workbook(result: Result, labels: Labels, overlay: Overlay | None = None) -> bytes:
    from mdsmine.output import run_sheets

    pages = run_sheets.pages_of(result, _sheet(result, labels), labels, overlay)
    return sheets.workbook(pages, sheets.parameters_of(result) | {"value": overlay and overlay.title})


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
        log.warning(
            "%s of %s proteins have no %s, and are written by their id: %s",
            len(lacking),
            len(proteins),
            ids,
            some(lacking),
        )
    labels = {protein.id: getattr(protein, ids) or protein.id for protein in proteins}
    return FORMATS[kind](result, labels) if overlay is None else _workbook(result, labels, overlay)


def _listings(result: Result, labels: Labels) -> list[Listing]:
    rows = list(map(result.listing, result.complexes))
    for each, row in zip(result.complexes, rows, strict=True):
        row["members"] = [labels[member] for member in row["member_ids"]]
        if each.core is not None:
            core = set(map(str, each.core))
            row["core"] = [labels[member] for member in row["member_ids"] if member in core]
    return rows


def graphml(result: Result, labels: Mapping[str, str]) -> str:
    import networkx

    # A protein could be called "complex:1".
    prefix = "complex:"
    while any(protein.startswith(prefix) for protein in result.proteins):
        prefix = f"_{prefix}"
    graph, interactions = networkx.Graph(), strongest(result.network.interactions(result.ranks_of.keys()))
    of_complexes, of_proteins = _positions(result, interactions)
    for protein in result.proteins.values():
        facts = protein._asdict() | {"kind": "protein", "label": labels[protein.id]} | of_proteins[protein.id]
        graph.add_node(one_cell(protein.id), **_attributes(facts))
    for first, second, weight, _ in interactions:
        if not result.ranks_of[first].isdisjoint(result.ranks_of[second]):
            graph.add_edge(one_cell(first), one_cell(second), type="INTERACTS_WITH", weight=weight)
    for each, position in zip(result.complexes, of_complexes, strict=True):
        node, match = f"{prefix}{label_of(each)}", each.match["name"] if each.match else None
        facts = properties_of(each) | {
            "complex_id": each.id,
            "kind": type(each).__name__.lower(),
            "label": title_of(each),
            "match": match,
        }
        graph.add_node(node, **_attributes(facts | position))
        for member, role in roles_of(each).items():
            graph.add_edge(one_cell(member), node, **_attributes({"type": "MEMBER_OF", "role": role}))
        if isinstance(each, Variant) and f"{prefix}{each.rank}" in graph:
            graph.add_edge(node, f"{prefix}{each.rank}", type="VARIANT_OF")
    text = io.BytesIO()
    networkx.write_graphml_xml(graph, text, named_key_ids=True)
    # networkx writes Python's True and False, which GraphML does not allow.
    flags = "|".join(each.name for each in PROPERTIES if each.kind is bool)
    return re.sub(
        rf'(<data key="(?:{flags})">)(True|False)', lambda found: found[1] + found[2].lower(), text.getvalue().decode()
    )


def _positions(result: Result, interactions: Sequence[Interaction]) -> tuple[list[_Position], dict[str, _Position]]:
    """Each complex lies where it does on the map. Each protein lies in the picture of its best complex, around that."""
    from mdsmine.output.pictures import complex_layout, map_layout

    members, names = (
        [ids_of(each.members) for each in result.complexes],
        {key: each.name for key, each in result.proteins.items()},
    )
    weights = weights_of(interactions)
    found = map_layout.lay_out(result.complexes, weights)
    layouts = complex_layout.lay_out(members, names, weights)
    of_complexes, of_proteins = [], dict[str, _Position]()
    for ids, centre, radius, layout in zip(members, found.places, found.radii, layouts, strict=True):
        reach = max((math.hypot(*place) for place in layout.places.tolist()), default=0)
        places = (centre + layout.places * 0.85 * radius / max(reach, 1)) * _PIXELS
        of_complexes.append(_position(centre * _PIXELS))
        for member, place in zip(ids, places, strict=True):
            of_proteins.setdefault(member, _position(place))
    return of_complexes, of_proteins


def _position(place: Iterable[float]) -> _Position:
    return {axis: round(float(value), 1) for axis, value in zip("xy", place, strict=True)}


def _attributes(facts: Mapping[str, Value]) -> dict[str, object]:
    """GraphML has no null and no lists, and reserves "id"."""
    known = {name: flat(value) for name, value in facts.items() if value is not None and name != "id"}
    return {name: one_cell(value) if isinstance(value, str) else value for name, value in known.items()}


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
