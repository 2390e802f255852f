"""Put a page's data, its style and its script into one file that asks for nothing else."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files

from mdsmine.output.report.content import Content

# Each may use what the ones before it define.
_SCRIPTS = ("basics", "values", "map", "drawing", "details", "table", "outsiders", "known", "about", "start")


def render_page(content: Content) -> str:
    def read(name: str) -> str:
        return (files("mdsmine.output.report") / name).read_text(encoding="utf-8")

    def as_json(value: object) -> str:
        # With no "<" left, no name can close the element that holds the data.
        return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")

    script = "\n".join(read(f"scripts/{name}.js") for name in _SCRIPTS)
    slots = {
        "title": html.escape(content.title),
        "style": read("page.css"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "data": as_json(content.overview),
        "details": as_json(content.details),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda mark: slots[mark[1]], read("page.html"))
