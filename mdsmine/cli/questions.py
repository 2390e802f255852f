"""The commands that bring other data to a run: hits and compare."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Json, NetworkName, Run, flag, option, with_database, with_options_of
from mdsmine.model.selection import Selection
from mdsmine.model.summaries import Compared, Hits, Shifts, coverage_of
from mdsmine.output import text
from mdsmine_loaders.errors import some

if TYPE_CHECKING:
    from mdsmine.database import Database


@with_database
def hits(
    db: "Database",
    genes: Annotated[str, typer.Argument(help="A list of genes or a table with a column of them, or - for stdin.")],
    background: Annotated[
        str | None, option("All genes that you could have found. By default, the whole network.", "FILE")
    ] = None,
    max_fdr: Annotated[float, option("The highest false discovery rate to list. By default, 0.05.", "X")] = 0.05,
    column: Annotated[
        str | None, option("The column of genes, by name or number, if it is not plain.", "COLUMN")
    ] = None,
    member: Annotated[str | None, option("The sheet to take from a workbook.", "NAME")] = None,
    value: Annotated[
        list[str] | None,
        option("Test this column of numbers, such as fold changes, in place of a list. It can be repeated.", "COLUMN"),
    ] = None,
    known: Annotated[bool, flag("--known", "Test the known complexes in place of the mined ones.")] = False,
    network: NetworkName = None,
    run: Run = "default",
    output: Annotated[
        str | None,
        option(
            "A .tsv, .csv, .xlsx or .json table, a .svg, .png or .pdf map, or an .html report.",
            "FILE",
            None,
            "--output",
            "-o",
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Find the complexes that a list of genes falls in, or that move in a table of values. Nothing is stored.

    Example: mdsmine-db hits screen.xlsx --background expressed.txt
    """
    output = None if output == "-" else output
    found = db.hits(
        genes,
        background=background,
        max_fdr=max_fdr,
        column=column,
        member=member,
        value=value or None,
        known=known,
        output=output,
        network=network,
        run=run,
    )
    if value:
        if terminal.wants_table(found, json, output):
            _print_shifts(found, max_fdr, known=known, is_several=len(value) > 1)
        return
    if terminal.wants_table(found, json, output) and found["complexes"]:
        first = ["source"] if known else ["rank", "tier"]
        rows = (
            [*map(row.get, first), row["fdr"], text.cut(row["name"], 48), row["size"], row["hits"]]
            for row in found["complexes"]
        )
        terminal.table([*first, "fdr", "complex", "size", "hits"], rows)
    if not json:
        _print_the_rest(found, max_fdr)


def _print_shifts(found: Shifts, max_fdr: float, *, known: bool, is_several: bool) -> None:
    if found["complexes"]:
        keys = ["column"] if is_several else []
        keys += ["source"] if known else ["rank", "tier"]
        keys += ["fdr", "direction", "median", "measured", "size", "name"]
        terminal.table(keys, ([row.get(key) for key in keys] for row in found["complexes"]))
    else:
        terminal.say(f"No complex moves more than chance would make it, at an FDR of {max_fdr}.")
    terminal.say(coverage_of(found))


def _print_the_rest(found: Hits, max_fdr: float) -> None:
    if found["genes"] == 1 and found["placed"]:
        [(name, ranks)] = found["placed"].items()
        terminal.say(f"{name} is in complex {', '.join(map(str, ranks))}. One gene cannot show an enrichment.")
    elif not found["complexes"] and found["genes"] > 1:
        terminal.say(
            f"No complex holds more of these {found['genes']:,} genes than chance would, at an FDR of {max_fdr}."
        )
    for title, names in (("In no complex", found["unplaced"]), ("Unknown to this network", found["unknown"])):
        if names:
            terminal.say(f"{title} ({len(names):,}): {some(names, 50)}")
    if found["partners"]:
        terminal.say("Its best partners are:")
        terminal.table(
            ["partner", "weight", "in complex"],
            ([row["name"], row["weight"], row["ranks"]] for row in found["partners"]),
        )


@with_database
@with_options_of(Selection, only=["tier", "protein", "status"])
def compare(
    db: "Database",
    first: Annotated[str | None, typer.Argument(help="The first network. By default, the one loaded last.")] = None,
    second: Annotated[str | None, typer.Argument(help="The second network. Leave it out to compare two runs.")] = None,
    run: Annotated[str, option('The run of the first network. By default, "default".', "NAME")] = "default",
    second_run: Annotated[
        str | None, option("The run of the second. By default, that of the same name.", "NAME")
    ] = None,
    outcome: Annotated[
        list[str] | None, option("Only this outcome: kept, changed, lost, gained or not_measured.", "OUTCOME")
    ] = None,
    output: Annotated[
        str | None,
        option("Write a .tsv, .csv, .xlsx or .json table, or an .html report.", "FILE", None, "--output", "-o"),
    ] = None,
    json: Json = False,
    **selection: Any,
) -> None:
    """Say what became of each complex in a second network, or in a second run.

    Example: mdsmine-db compare 293T HCT116 --tier high
    """
    output = None if output == "-" else output
    rows = db.compare(first, second, run=run, second_run=second_run, outcome=outcome, output=output, **selection)
    if terminal.wants_table(rows, json, output) and rows:
        terminal.table(
            ["outcome", "first", "second", "tier", "complex", "members, or those gained and lost"],
            (
                [
                    row["outcome"],
                    row["first_rank"],
                    row["second_rank"],
                    row["tier"],
                    text.cut(row["name"], 48),
                    _members(row),
                ]
                for row in rows
            ),
        )
    counts = Counter(row["outcome"].replace("_", " ") for row in rows).most_common()
    terminal.tell(f"{', '.join(f'{count:,} {name}' for name, count in counts) or 'No such complex'}.")


def _members(row: Compared) -> str:
    moved = [*(f"+{name}" for name in row["gained"]), *(f"-{name}" for name in row["lost"])]
    if row["outcome"] == "changed":
        return some(moved)
    unseen = f"not seen again: {some(row['unseen'], 5)}; " if row["unseen"] else ""
    lacking = f"; no orthologue: {some(row['no_orthologue'], 5)}" if row["no_orthologue"] else ""
    return (
        unseen
        + some([name for name in row["members"] if name not in (*row["unseen"], *row["no_orthologue"])])
        + lacking
    )
