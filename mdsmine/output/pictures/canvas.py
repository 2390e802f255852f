"""A matplotlib figure that is measured in points, keeps text as text, and is the same file every time."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from mdsmine.output.pictures import lettering
from mdsmine.output.pictures.colours import INK, Scale

# Names are never TeX. A PDF gets TrueType fonts, whose text can be edited and which journals ask for.
_STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "mdsmine", "pdf.fonttype": 42}
_MOST_PIXELS = 3600
BAR_WIDTH, BAR_HEIGHT = 150.0, 40.0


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


def draw_colour_bar(axes: Any, scale: Scale, title: str, left: float, top: float) -> None:
    """It is BAR_WIDTH wide and BAR_HEIGHT high, with its title above it and its numbers below."""
    axes.text(left + BAR_WIDTH / 2, top + 3, lettering.wrapped(title, 34, 1)[0], fontsize=7.5, ha="center")
    steps = 60
    for step, value in enumerate(np.linspace(scale.low, scale.high, steps).tolist()):
        # Each piece reaches to the right end, so that no seams show.
        start = BAR_WIDTH * step / steps
        axes.add_artist(
            Rectangle((left + start, top + 7), BAR_WIDTH - start, 8, color=scale.colour(value), linewidth=0)
        )
    axes.add_artist(Rectangle((left, top + 7), BAR_WIDTH, 8, fill=False, edgecolor=INK, linewidth=0.4))
    for place, (tick, side) in enumerate(zip(scale.ticks(), ("left", "center", "right"), strict=True)):
        axes.text(left + BAR_WIDTH * place / 2, top + 24, tick, fontsize=7.5, ha=side)
