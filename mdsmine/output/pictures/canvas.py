"""A matplotlib figure that is measured in points, keeps text as text, and is the same file every time."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

from mdsmine.output.pictures.colours import INK

# Names are never TeX. A PDF gets TrueType fonts, whose text can be edited and which journals ask for.
_STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "mdsmine", "pdf.fonttype": 42}
_MOST_PIXELS = 3600


@contextmanager
def styled() -> Iterator[None]:
    """Whatever the user's own settings of matplotlib are."""
    with matplotlib.style.context(["default", _STYLE | {"text.color": INK}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield


def new_axes(width: float, height: float) -> Any:
    """Axes that fill a new figure. x and y count points from its top left corner."""
    axes = Figure(figsize=(width / 72, height / 72)).add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    return axes


def saved(figure: Figure, kind: str) -> bytes:
    """As "svg", "png" or "pdf"."""
    picture, undated = io.BytesIO(), {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    figure.savefig(picture, format=kind, dpi=min(300, _MOST_PIXELS / max(figure.get_size_inches())), metadata=undated)
    return picture.getvalue()
