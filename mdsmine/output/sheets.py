"""Write any table as TSV, CSV, a workbook or JSON, so that its text stays text."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path, PurePath
from typing import NamedTuple

from mdsmine.errors import Error
from mdsmine.files import write_whole
from mdsmine.model.known import described
from mdsmine.model.network import settings_of, source_names
from mdsmine.model.overlay import as_meant
from mdsmine.model.result import Result
from mdsmine.output import file_types
from mdsmine.output.text import flat, guarded
from mdsmine.progress import log

_LIKE_A_DATE = re.compile(r"(?i)(jan|feb|mar(ch)?|apr(il)?|may|june?|july?|aug|sept?|oct|nov|dec)-?\d{1,2}")
_MOST_ROWS, _LONGEST_CELL = 2**20 - 1, 2**15 - 1


class Sheet(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


def sheet_of(name: str, records: Iterable[Mapping[str, object]], columns: Iterable[str]) -> Sheet:
    keys = list(columns)
    return Sheet(name, keys, [[record.get(key) for key in keys] for record in records])


def parameters_of(result: Result) -> dict[str, object]:
    """What a reader of a table needs in order to make it again."""
    facts, run = result.network.facts, result.run
    return {
        "network": facts["name"],
        "file": None if "sources" in facts else PurePath(facts["source"]).name,
        "combined from": source_names(facts) or None,
        **{name: facts.get(name) for name in ("format", "release", "sha256", "proteins", "interactions")},
        **settings_of(facts),
        "run": run["name"],
        "method": run["method"],
        **run["parameters"],
        "evidence used": run.get("evidence"),
        "complexes": run["complexes"],
        "tiers": run.get("tiers"),
        "tiers in a shuffled copy": run.get("decoys"),
        "pairs among the tiers": run.get("pair_tiers"),
        "pairs in the shuffled copy": run.get("pair_decoys"),
        "annotated with": list(result.catalogues) or None,
        "known complexes": result.knowledge and described(result.knowledge),
        "mined on": run["mined_at"][:10],
        "mdsmine": run["version"],
    }


def write(
    output: str | Path | None, sheet: Sheet, data: object, parameters: Mapping[str, object], more: Sequence[Sheet] = ()
) -> None:
    """Write `sheet`, if there is an `output`. A workbook gets `more` too, and JSON gets `data`."""
    if output is None:
        return
    kind = file_types.table_kind(output)
    if kind == "json":
        write_whole(output, json.dumps(data, indent=2) + "\n")
    elif kind == "xlsx":
        write_whole(output, workbook([sheet, *more], parameters))
    else:
        write_whole(output, delimited(sheet, "," if kind == "csv" else "\t"))


def delimited(sheet: Sheet, separator: str) -> str:
    rows = [list(map(flat, row)) for row in (sheet.columns, *sheet.rows)]
    if dates := sorted(
        {cell for row in rows for cell in row if isinstance(cell, str) and _LIKE_A_DATE.fullmatch(cell)}
    ):
        log.warning(
            "Excel turns %s into dates when it opens a text file. For Excel, write .xlsx.", ", ".join(dates[:5])
        )
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(_as_written, row) for row in rows)
    return text.getvalue()


def _as_written(cell: object) -> object:
    return guarded(cell) if isinstance(cell, str) else as_meant(cell) if isinstance(cell, float) else cell


def workbook(sheets: Sequence[Sheet], parameters: Mapping[str, object]) -> bytes:
    """The parameters are the second sheet. Text cells are formatted as text, so that editing one keeps it so."""
    import xlsxwriter

    said = Sheet("parameters", ["parameter", "value"], [each for each in parameters.items() if each[1] is not None])
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # The same table then gives the same file.
        text, heading = book.add_format({"num_format": "@"}), book.add_format({"num_format": "@", "bold": True})
        for name, columns, rows in (sheets[0], said, *sheets[1:]):
            cells = [list(map(flat, row)) for row in (columns, *rows)]
            if len(rows) > _MOST_ROWS or any(len(str(cell)) > _LONGEST_CELL for row in cells for cell in row):
                raise Error(
                    f'The table "{name}" has more rows, or a longer cell, than Excel can hold. Write it as .tsv.'
                )
            page = book.add_worksheet(name)
            for number, row in enumerate(cells):
                for place, cell in enumerate(row):
                    if isinstance(cell, int | float):
                        page.write(number, place, cell)
                    elif cell is not None:
                        page.write_string(number, place, str(cell), text if number else heading)
            for place, column in enumerate(zip(*cells[:200], strict=True)):
                longest = max(9 if isinstance(cell, float) else len(str(cell or "")) for cell in column)
                page.set_column(place, place, min(50, longest + 3))
            page.freeze_panes(1, 0)
            if rows and columns:
                page.autofilter(0, 0, len(rows), len(columns) - 1)
    return content.getvalue()
