"""The commands query and queries."""

import re
import sys
from json import loads
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Json, Output, flag, option, with_database
from mdsmine.errors import UsageError
from mdsmine.output import sheets
from mdsmine_procedures.ready_queries import ready_queries

if TYPE_CHECKING:
    from mdsmine.database import Database

# Only plain numbers count as numbers: 007 and 1E5 are names.
_TYPED = re.compile(r'-?(0|[1-9]\d{0,17})(\.\d+)?|\d(\.\d+)?e-\d+|true|false|null|\[.*\]|\{.*\}|".*"', re.DOTALL)


@with_database
def query(
    db: "Database",
    cypher: Annotated[str | None, typer.Argument(help="The Cypher, or - to read it from stdin.")] = None,
    name: Annotated[str | None, option("Run this ready query. See `mdsmine-db queries`.", "NAME")] = None,
    param: Annotated[list[str] | None, option("A value for $NAME: text, a number, or JSON.", "NAME=VALUE")] = None,
    write: Annotated[bool, flag("--write", "Allow the query to change the database.")] = False,
    network: Annotated[str | None, option("The value of $network. By default, the one loaded last.", "NAME")] = None,
    run: Annotated[str, option('The value of $run. By default, "default".', "NAME")] = "default",
    output: Output = None,
    json: Json = False,
) -> None:
    """Run Cypher, read-only unless --write is given.

    Example: mdsmine-db query 'MATCH (c:Complex) WHERE c.size > $n RETURN c.name' --param n=10
    """
    cypher = sys.stdin.read() if cypher == "-" else cypher
    values = dict(map(_parameter, param or []))
    if len(values) < len(param or []):
        raise UsageError('--param gives one name twice. For several values, give a list, such as names=\'["A", "B"]\'.')
    rows = db.query(cypher, param=values, write=write, name=name, network=network, run=run, output=output)
    if terminal.wants_table(rows, json, output):
        print_rows(rows)


def print_rows(rows: list[dict[str, Any]]) -> None:
    if rows:
        terminal.table(list(rows[0]), (list(row.values()) for row in rows), clip=False)
    else:
        terminal.tell("No rows.")


def _parameter(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise UsageError(f"--param takes NAME=VALUE, such as protein=ARC18, not {text}.")
    try:
        return name, loads(value) if _TYPED.fullmatch(value) else value
    except ValueError:  # Such as the prion [PSI+].
        return name, value


def queries(output: Output = None, json: Json = False) -> None:
    """List the ready queries.

    Example: mdsmine-db query --name partners --param protein=ARC18
    """
    listed = [
        {"name": each.name, "description": each.description}
        | {"parameters": dict.fromkeys(each.required) | each.defaults, "cypher": each.cypher}
        for each in ready_queries()
    ]
    sheets.write(output, sheets.sheet_of("queries", listed, listed[0]), listed, {})
    if not terminal.wants_table(listed, json, output):
        return
    rows = (
        [
            each.name,
            [*each.required, *(f"{key}={value}" for key, value in each.defaults.items())],
            each.description,
        ]
        for each in ready_queries()
    )
    terminal.table(["name", "parameters", "answers"], rows, clip=False)
