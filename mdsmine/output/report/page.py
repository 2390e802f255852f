"""Put a report's data, style and script into one file. It is for sharing, so nothing in it names a folder."""

import base64
import hashlib
import html
import json
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import NamedTuple

from mdsmine.analysis.details import Marked
from mdsmine.model.complex import Complex, ids_of, inferred_in, properties_of, roles_of, title_of
from mdsmine.model.network import Protein, Weights
from mdsmine.model.overlay import Overlay
from mdsmine.output import text
from mdsmine.output.pictures import complex_layout, lettering, map_layout
from mdsmine.output.pictures.colours import MARKED, UNMEASURED, Key, ink_on, scale_of
from mdsmine_loaders.errors import some

Data = dict[str, object]
_LONGEST_DESCRIPTION, _BAITS = 240, 6
# Each may use what the ones before it define.
_SCRIPTS = ("basics", "values", "map", "drawing", "details", "table", "search", "known", "about", "start")
_OF_VALUES = (
    "Each complex's values are tested against those of all other measured proteins, by a two-sided Mann-Whitney test. "
    "The FDR is the false discovery rate of that test. It is blank if fewer than three members were measured, since "
    "the complex was then not tested."
)
_OF_A_LIST = (
    "Each complex is tested for holding more of your genes than chance would give, by a hypergeometric test. The FDR "
    "is the false discovery rate of that test. It is blank if the complex did not pass."
)


class Content(NamedTuple):
    title: str
    overview: Data  # all that the first screen needs
    details: Data  # read only when a complex is shown


class ShownComplex(NamedTuple):
    """A complex, with what only its kind of page knows of it."""

    complex: Complex
    keys: Mapping[str, Key]  # each member's colour
    row: Data  # more for the table
    # Lists below its picture. Each item has `text`, and perhaps an `accession` or a `publication`.
    sections: list[tuple[str, list[Data]]]
    marked: Marked | None = None
    held: Mapping[str, Sequence[str]] = {}  # the members that are held by co-purification, with their baits


def content_of(
    title: str,
    entries: Sequence[ShownComplex],
    proteins: Mapping[str, Protein],
    weights: Weights,
    evidence: Mapping[tuple[str, str], str],
    about: Data,
    overlay: Overlay | None = None,
) -> Content:
    """`weights` has the interactions among all members. `evidence` is by the pair's ids, the lower first."""
    complexes, ids = [entry.complex for entry in entries], sorted(proteins)
    place, members = {protein: at for at, protein in enumerate(ids)}, [ids_of(each.members) for each in complexes]
    found = map_layout.lay_out(complexes, weights, overlay)
    inferred = {pair for each in complexes for pair in inferred_in(each).pairs()}
    layouts = complex_layout.lay_out(members, {key: each.name for key, each in proteins.items()}, weights, inferred)
    # Many interactions have the same evidence, and many members the same colour, so each is written once.
    notes, keys = {"": 0}, dict[Key, int]()
    rows, drawings = [], []
    for at, (entry, own, layout) in enumerate(zip(entries, members, layouts, strict=True)):
        disc = [*found.places[at].round(1).tolist(), round(found.radii[at], 1)]
        row = {"title": title_of(entry.complex), "members": [place[member] for member in own], "disc": disc}
        rows.append(properties_of(entry.complex) | row | entry.row)
        legend = [keys.setdefault(key, len(keys)) for key in dict.fromkeys(entry.keys.values())]
        roles = roles_of(entry.complex)
        boxes = [
            [round(x), round(y), round(width), keys[entry.keys[member]], int(roles[member] == "attachment")]
            for member, (x, y), width in zip(own, layout.places.tolist(), layout.widths, strict=True)
        ]
        lines = [
            value
            for a, b, weight, is_main in layout.lines
            for value in (
                a,
                b,
                round(weight, 3),
                int(is_main),
                notes.setdefault(evidence.get((own[a], own[b]), ""), len(notes)),
            )
        ]
        drawing: Data = {"boxes": boxes, "lines": lines, "legend": legend, "sections": entry.sections}
        if layout.is_plain:
            drawing["isPlain"] = True
        if entry.marked:
            drawing["marked"] = _marks(entry.marked, own, layout)
        if entry.held:
            drawing["held"] = {own.index(member): some(baits, _BAITS) for member, baits in entry.held.items()}
        drawings.append(drawing)
    captions = [[at, lines] for at, lines in found.captions.items()]
    links = [end for a, b, _ in found.links for end in (a, b)]
    overview = about | {
        "names": [proteins[each].name for each in ids],
        "complexes": rows,
        "map": {
            "bounds": [round(each, 1) for each in found.bounds],
            "font": round(found.font, 2),
            "captions": captions,
            "links": links,
        },
    }
    details: Data = {"proteins": [_described(proteins[each]) for each in ids], "complexes": drawings}
    details |= {"notes": list(notes), "keys": list(keys)}
    if overlay is not None:
        overview["values"], details["values"] = _values(overlay, complexes, ids)
    return Content(title, overview, details)


def _values(overlay: Overlay, complexes: Sequence[Complex], ids: Sequence[str]) -> tuple[Data, list[list[object]]]:
    """The scale with each complex's value, FDR, significance and colour; and each protein's value, colour and ink."""
    scale, significant = scale_of(overlay), set(overlay.significant)
    of_complexes = []
    for rank in (each.rank for each in complexes):
        value = overlay.complexes.get(rank)
        of_complexes.append([value, overlay.fdr.get(rank), rank in significant, scale.colour(value)])
    of_proteins: list[list[object]] = []
    for value in map(overlay.proteins.get, ids):
        of_proteins.append([value, scale.colour(value), ink_on(scale.colour(value))])
    words = {"title": overlay.title, "summary": overlay.summary, "finding": overlay.finding, "isList": overlay.is_list}
    words["explanation"] = _OF_A_LIST if overlay.is_list else _OF_VALUES
    bar = {"stops": scale.stops, "ticks": scale.ticks(), "unmeasured": UNMEASURED}
    return words | bar | {"complexes": of_complexes}, of_proteins


def _marks(marked: Marked, members: Sequence[str], layout: complex_layout.Layout) -> Data:
    """The lines and the members are given by their places."""
    pairs = ((members[line.first], members[line.second]) for line in layout.lines)
    return {
        "source": marked.source,
        "colour": MARKED,
        "lines": [at for at, pair in enumerate(pairs) if pair in marked.pairs],
        "members": [at for at, member in enumerate(members) if member in marked.members],
    }


def _described(protein: Protein) -> list[str | None]:
    description = text.cut(protein.description or "", _LONGEST_DESCRIPTION)
    return [
        lettering.label(protein.name),
        protein.id,
        protein.systematic_name,
        protein.uniprot,
        protein.entrez,
        description,
    ]


def searchable(names: Mapping[str, Sequence[Sequence[str]]], ids: Sequence[str]) -> Data:
    """`names` are the `other_names` of the proteins, and `ids` are in the order of the page."""
    return {"otherNames": [["\t".join(kind) for kind in names.get(each, ())] for each in ids]}


def render_page(content: Content) -> str:
    return filled("page.html", content.title, _SCRIPTS, data=content.overview, details=content.details)


def filled(template: str, title: str, scripts: Sequence[str], **data: object) -> str:
    """A page with its style, its scripts, and each piece of `data` in the slot of that name."""

    def read(name: str) -> str:
        return (files("mdsmine.output.report") / name).read_text(encoding="utf-8")

    def as_json(value: object) -> str:
        # With no "<" left, no name can close the element that holds the data.
        return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")

    script = "\n".join(read(f"scripts/{name}.js") for name in scripts)
    slots = {
        "title": html.escape(title),
        "style": read("page.css"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    } | {name: as_json(value) for name, value in data.items()}
    page = read(template).replace("{{head}}", read("head.html"))
    return re.sub(r"\{\{(\w+)\}\}", lambda mark: slots[mark[1]], page)
