"""The commands that write a run for others: export, map, report and cite."""

from typing import TYPE_CHECKING, Annotated, Any

from mdsmine.cli import terminal
from mdsmine.cli.shared import (
    ConfirmIn,
    GeneColumn,
    Json,
    NetworkName,
    ReportedIn,
    Run,
    ValueColumn,
    ValuesFile,
    flag,
    option,
    with_database,
    with_options_of,
)
from mdsmine.errors import UsageError
from mdsmine.model.selection import Selection
from mdsmine.output import text
from mdsmine.output.export import ALPHAFOLD, FORMATS

if TYPE_CHECKING:
    from mdsmine.database import Database


@with_database
@with_options_of(Selection)
def export(
    db: "Database",
    format: Annotated[
        str | None,
        option(
            f"{', '.join(FORMATS)} or {ALPHAFOLD}. By default the output's ending decides, or else lines.", "FORMAT"
        ),
    ] = None,
    ids: Annotated[
        str, option("What to write proteins as: name (the default), id, systematic_name, uniprot or entrez.", "KIND")
    ] = "name",
    output: Annotated[
        str | None, option("The file to write. By default, it is printed.", "FILE", None, "--output", "-o")
    ] = None,
    sequences: Annotated[str | None, option("A FASTA file of the proteins, for AlphaFold jobs.", "FILE")] = None,
    pairs: Annotated[
        bool, flag("--pairs", "An AlphaFold job for each pair that is worth testing, best first.")
    ] = False,
    confirm_in: ConfirmIn = None,
    reported_in: ReportedIn = None,
    network: NetworkName = None,
    run: Run = "default",
    values: ValuesFile = None,
    value: ValueColumn = None,
    column: GeneColumn = None,
    json: Annotated[bool, flag("--json", "The same as --format json.")] = False,
    **selection: Any,
) -> None:
    """Write a run's complexes for Excel, Cytoscape, AlphaFold and other tools.

    Example: mdsmine-db export --tier high --output complexes.xlsx
    """
    output = None if output == "-" else output
    if json and format not in (None, "json"):
        raise UsageError("Give either --json or another --format, not both.")
    written = db.export(
        format="json" if json else format,
        ids=ids,
        output=output,
        sequences=sequences,
        pairs=pairs,
        confirm_in=confirm_in,
        reported_in=reported_in,
        network=network,
        run=run,
        values=values,
        value=value,
        column=column,
        **selection,
    )
    if output is None:
        terminal.write(written)
    else:
        terminal.tell(f"Wrote {output}.")


@with_database
@with_options_of(Selection, but=["variants"])
def map(
    db: "Database",
    output: Annotated[
        str, option("The .svg, .png or .pdf file to write. By default, map.svg.", "FILE", None, "--output", "-o")
    ] = "map.svg",
    network: NetworkName = None,
    run: Run = "default",
    values: ValuesFile = None,
    value: ValueColumn = None,
    column: GeneColumn = None,
    json: Json = False,
    **selection: Any,
) -> None:
    """Draw all of a run's complexes in one picture.

    Example: mdsmine-db map --tier medium --output map.pdf
    """
    summary = db.map(output=output, network=network, run=run, values=values, value=value, column=column, **selection)
    if json:
        terminal.say_json(summary)
    else:
        terminal.tell(f"Drew {text.complexes(summary['complexes'])} in {summary['output']}.")


@with_database
def report(
    db: "Database",
    output: Annotated[
        str, option("The file to write. By default, report.html.", "FILE", None, "--output", "-o")
    ] = "report.html",
    network: NetworkName = None,
    run: Run = "default",
    values: ValuesFile = None,
    value: ValueColumn = None,
    column: GeneColumn = None,
    json: Json = False,
) -> None:
    """Write a run as one HTML page that works offline.

    Example: mdsmine-db report --output yeast.html
    """
    summary = db.report(output=output, network=network, run=run, values=values, value=value, column=column)
    if json:
        terminal.say_json(summary)
    else:
        terminal.tell(f"Wrote {text.complexes(summary['complexes'])} to {summary['output']}. Open it in a browser.")


@with_database
def cite(db: "Database", network: NetworkName = None, run: Run = "default", json: Json = False) -> None:
    """Print a paragraph on a run for your methods section, with its references.

    Example: mdsmine-db cite
    """
    cited = db.cite(network=network, run=run)
    if json:
        terminal.say_json(cited)
    else:
        terminal.say("\n".join([cited["text"], "", *cited["references"]]))
