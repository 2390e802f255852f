"""A result as a full table, with a row for each complex: for spreadsheets, polars and pandas."""

from typing import TYPE_CHECKING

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


def to_polars(result: Result) -> "polars.DataFrame":
    import polars as pl

    types = {bool: pl.Boolean(), int: pl.Int64(), float: pl.Float64(), str: pl.String(), list: pl.List(pl.String)}
    schema = {name: types[_KINDS[name]] for name in COLUMNS} | {"member_ids": types[list]}
    rows = [[*cells_of(row), row["member_ids"]] for row in map(result.listing, result.complexes)]
    return pl.DataFrame(rows, schema=schema, orient="row")


def to_pandas(result: Result) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise Error("to_pandas needs pandas. Install it with `pip install pandas`, or use to_polars.") from None
    # polars' own conversion would need pyarrow too.
    columns = to_polars(result).get_columns()
    return pandas.DataFrame(
        {each.name: each.to_numpy() if each.dtype.is_numeric() else each.to_list() for each in columns}
    )
