"""An adjacency matrix: a row and a column for each protein, and the weight where they cross."""

from collections import Counter
from functools import partial

import polars as pl

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import filters
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Header, Table, refuse
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

_NO_VALUE = ["", "NA", "NaN", "nan", "-"]
_ZERO = r"^[-+]?(0+[.,]?0*|[.,]0+)([eE][-+]?\d+)?$"
_LOOK_DOWN = 10


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    table = given.frame if given.text is None else _text_table(given.text)
    return (
        Reading(partial(_read, table)) if table is not None and _is_matrix(table.header, table.first_rows()) else None
    )


def _text_table(text: Text) -> Table | None:
    lines = [line for line in text.head[: 3 * _LOOK_DOWN] if not cells.is_comment(line.text)]
    for separator in cells.SEPARATORS:
        rows = [cells.split(line.text, separator) for line in lines[:_LOOK_DOWN]]
        for place, names in enumerate(rows[:3]):
            # R leaves out the cell in the corner.
            for header in (names, ["", *names]):
                if _is_matrix(header, rows[place + 1 :]):
                    return TextTable(text, separator, len(header), lines[place].number + 1, Header(header))
    return None


def _is_matrix(header: list[str], rows: list[list[str]]) -> bool:
    """Whether the first rows are named like columns, and hold nothing else but numbers."""
    rows = [row for row in rows[:_LOOK_DOWN] if row]
    if len(header) < 4 or not rows or max(map(len, rows)) > len(header):
        return False
    values = [cell for row in rows for cell in row[1:]]
    # A few other cells do not make it another format. They are refused with their line later.
    if sum(cell in _NO_VALUE or cells.is_number(cell) for cell in values) < 0.9 * len(values):
        return False
    keys, labels = set(map(_key, header[1:])), [row[0] for row in rows]
    # In a list of numbered proteins, the first line can share its numbers with the first column by chance.
    is_in_order = list(map(_key, labels)) == list(map(_key, header[1 : len(labels) + 1])) and len(labels) > 2
    is_named = not any(map(cells.is_number, labels)) and all(_key(label) in keys for label in labels)
    return len(set(labels)) == len(labels) and (is_named or (is_in_order and not cells.is_number(header[0])))


def _key(name: str) -> str:
    """R turns the column 7157 into X7157, and ADE5,7 into ADE5.7."""
    return cells.column_key(name[1:] if name[:1] == "X" and name[1:2].isdecimal() else name)


def _read(table: Table, options: ReadOptions) -> Interactions:
    """Each cell that is neither 0 nor empty counts as a row."""
    options.allow("a matrix", "min_score", "rescale")
    origin, names = table.origin, table.header[1:]
    if twice := [name for name, count in Counter(names).items() if count > 1 or not name]:
        raise origin.fault(
            table.first_line, f"a column has no name of its own ({quoted(twice[0])})", "Name each column."
        )
    pairs = PairCollector(origin, values=["weight"])
    columns = {_key(name): name for name in names} if len(set(map(_key, names))) == len(names) else {}
    spellings, known = dict[str, str](), set(names)
    for frame in table.frames({"row": 0} | {str(at): at for at in range(1, table.width)}, 1):
        # R changes the names of columns but not those of rows. So proteins go by their column while the cells are
        # read, and get the spelling of their row at the end.
        column_of = {row: row if row in known else columns.get(_key(row), row) for row in frame["row"]}
        spellings |= {column: row for row, column in column_of.items()}
        crossings = frame.unpivot(index=["line", "row"], value_name="weight").sort("line", maintain_order=True)
        crossings = crossings.filter(~pl.col("weight").is_in(_NO_VALUE), ~pl.col("weight").str.contains(_ZERO))
        crossings = crossings.with_columns(
            a=pl.col("row").replace(column_of),
            b=pl.lit(pl.Series(names).gather(crossings["variable"].cast(pl.Int64) - 1)),
        )
        crossings = pairs.drop(pairs.identified(pairs.count(crossings)), "self-interaction", pl.col("a") == pl.col("b"))
        if not options.needs_weights:
            refuse(
                origin,
                crossings,
                pl.col("weight").str.starts_with("-"),
                "weight",
                "the weight {} is negative",
                "Set such cells to 0.",
            )
            crossings = crossings.with_columns(weight=pl.lit("1"))
        pairs.add(filters.weighed(origin, pairs, crossings, options))
    return pairs.finish("matrix", options, lambda said: {"id": spellings.get(said["key"])})
