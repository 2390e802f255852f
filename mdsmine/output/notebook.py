"""An answer that a notebook shows as its picture."""

from collections.abc import Callable, Mapping
from typing import Any


class Pictured(dict[str, Any]):
    """A dict in every other way. The picture is drawn only if a notebook asks for it."""

    _draw: Callable[[], bytes] | None = None

    def _repr_svg_(self) -> str | None:
        if self._draw is None:
            return None
        text = self._draw().decode()
        return text[text.index("<svg") :]

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle or a copy is a plain dict."""
        return dict, (dict(self),)


def pictured(answer: Mapping[str, Any], draw: Callable[[], bytes]) -> Any:
    """`draw` gives an SVG file."""
    shown = Pictured(answer)
    shown._draw = draw
    return shown
