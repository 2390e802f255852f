"""A result, or an answer about it, for spreadsheets, polars, pandas and notebooks."""

from collections.abc import Callable, Iterable, Mapping
from types import UnionType
from typing import TYPE_CHECKING, Any, get_args

from mdsmine.errors import Error
from mdsmine.model.complex import PROPERTIES, RELATED, Value
from mdsmine.model.result import Listing, Result

if TYPE_CHECKING:
    import pandas
    import polars

_KINDS = {each.name: each.kind for each in (*PROPERTIES, *RELATED)}
# Scripts pick these columns by position, so every other one comes after them.
_FIRST: tuple[str, ...] = ("rank", "id", "name", "size", "density", "score", "p_value", "match", "match_fdr", "members")
_FIRST += ("tier", "confidence", "status", "known_as", "core", "variants", "relation", "number")
COLUMNS = (*_FIRST, *(name for name in _KINDS if name not in _FIRST))


def cells_of(row: Listing) -> list[Value | list[str]]:
    match = row["match"] or {}
    flat = row | {"match": match.get("name"), "match_fdr": match.get("fdr")}
    return [flat.get(name) for name in COLUMNS]


def _type_of(kind: Any) -> "polars.DataType":
    import polars as pl

    return {bool: pl.Boolean(), int: pl.Int64(), float: pl.Float64(), str: pl.String()}.get(kind, pl.List(pl.String))


def to_polars(result: Result) -> "polars.DataFrame":
    import polars as pl

    schema = {name: _type_of(_KINDS[name]) for name in COLUMNS} | {"member_ids": _type_of(list)}
    rows = [[*cells_of(row), row["member_ids"]] for row in map(result.listing, result.complexes)]
    return pl.DataFrame(rows, schema=schema, orient="row")


def as_pandas(table: "polars.DataFrame") -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise Error("to_pandas needs pandas. Install it with `pip install pandas`, or use to_polars.") from None
    # polars' own conversion would need pyarrow too.
    return pandas.DataFrame(
        {each.name: each.to_numpy() if each.dtype.is_numeric() else each.to_list() for each in table.get_columns()}
    )


def _frame_of(rows: Iterable[Mapping[str, Any]], kind: type) -> "polars.DataFrame":
    """`kind` is the rows' `TypedDict`."""
    import polars as pl

    hints = {
        name: get_args(hint)[0] if isinstance(hint, UnionType) else hint for name, hint in kind.__annotations__.items()
    }
    schema = {name: _type_of(hint) for name, hint in hints.items()}
    return pl.DataFrame([[row.get(name) for name in schema] for row in rows], schema=schema, orient="row")


class Rows(list[Any]):
    """A list of dicts in every other way."""

    def __init__(self, rows: Iterable[Any] = (), kind: type = dict) -> None:
        super().__init__(rows)
        self.kind = kind

    def to_polars(self) -> "polars.DataFrame":
        return _frame_of(self, self.kind)

    def to_pandas(self) -> "pandas.DataFrame":
        return as_pandas(self.to_polars())


class Answer(dict[str, Any]):
    """A dict in every other way. Its rows are its `complexes`."""

    def __init__(self, answer: Any = (), kind: type = dict) -> None:
        super().__init__(answer)
        self.kind = kind

    def to_polars(self) -> "polars.DataFrame":
        return _frame_of(self["complexes"], self.kind)

    def to_pandas(self) -> "pandas.DataFrame":
        return as_pandas(self.to_polars())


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
