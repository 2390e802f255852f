"""Put a run's data, the style and the script into one file that asks for nothing else."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files
from pathlib import PurePath

from mdsmine.model.complex import PROPERTIES, ids_of, properties_of, roles_of
from mdsmine.model.result import Result


def _data(result: Result) -> dict[str, object]:
    """What the script shows, and no more. The page is for sharing, so it names no folder."""
    place = {protein: at for at, protein in enumerate(result.proteins)}
    partners: list[list[float]] = [[] for _ in place]
    for first, second, weight, _ in result.interactions():
        partners[place[first]] += [place[second], round(weight, 4)]
    present = properties_of(result.complexes[0]) if result.complexes else [each.name for each in PROPERTIES]
    facts = result.network.facts
    network = {name: facts.get(name) for name in ("name", "format", "release", "options", "proteins", "interactions")}
    return {
        "network": network | {"source": PurePath(facts["source"]).name},
        "run": dict(sorted({**result.run, "mined_at": result.run["mined_at"][:10]}.items())),
        "sources": result.sources,
        "columns": [
            {"name": each.name, "title": each.title, "style": each.style}
            for each in PROPERTIES
            if each.title and each.name in present
        ],
        "proteins": [
            [each.name, [each.id, each.systematic_name, each.uniprot, each.entrez], (each.description or "")[:300]]
            for each in result.proteins.values()
        ],
        "partners": partners,
        "complexes": [
            {
                **properties_of(each),
                "members": [place[member] for member in ids_of(each.members)],
                "attachments": [place[member] for member, role in roles_of(each).items() if role == "attachment"],
                "matches": each.matches[:5],
            }
            for each in result.complexes
        ],
    }


def render_page(result: Result) -> str:
    template, style, script = (
        (files("mdsmine.output.report") / name).read_text(encoding="utf-8")
        for name in ("page.html", "page.css", "page.js")
    )
    slots = {
        "title": html.escape(f"{result.run['network']}: {result.run['name']}"),
        "style": style,
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" left, no name can close the element that holds the data.
        "data": json.dumps(_data(result), separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda mark: slots[mark[1]], template)
