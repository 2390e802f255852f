"""The commands that answer questions about a run: complexes, show, export, evaluate, annotate and report."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Detach, Json, Network, Run, flag, option, with_database
from mdsmine.model.result import Listing
from mdsmine.output import short_table
from mdsmine.output.export import FORMATS

if TYPE_CHECKING:
    from mdsmine.database import Database

Reference = Annotated[str, typer.Argument(help="CYC2008, Complex Portal, CORUM, GMT, or one complex a line.")]
_SHOWN = 10


def print_complexes(rows: Sequence[Listing]) -> None:
    terminal.table(*short_table.header_and_rows(rows))


@with_database
def complexes(
    db: "Database",
    network: Network = None,
    run: Run = "default",
    protein: Annotated[str | None, option("Only those that hold this protein: any name, in any case.", "NAME")] = None,
    novel: Annotated[bool, flag("--novel", "Only those that match no annotation.")] = False,
    limit: Annotated[int | None, typer.Option(help="Only the best N.", metavar="N", min=0)] = None,
    json: Json = False,
) -> None:
    """List a run's complexes, best first.

    Example: mdsmine-db complexes --protein arc18
    """
    rows = db.complexes(network=network, run=run, protein=protein, novel=novel, limit=limit).to_dicts()
    if json:
        terminal.say_json(rows)
    elif rows:
        print_complexes(rows)
    if not rows:
        terminal.tell("No such complex." + " `mine --around` looks closer at one protein." * (protein is not None))


@with_database
def show(
    db: "Database",
    rank: Annotated[int, typer.Argument(help="The complex's rank.")],
    plot: Annotated[str | None, option("Draw it in this .svg, .png or .pdf file.", "FILE")] = None,
    network: Network = None,
    run: Run = "default",
    json: Json = False,
) -> None:
    """Show one complex: its members, interactions, evidence, overlaps and matches.

    Example: mdsmine-db show 1 --plot complex.svg
    """
    shown = db.show(rank, network=network, run=run, plot=plot)
    if json:
        terminal.say_json(shown)
        return
    terminal.say(f"Complex {rank}: {shown['name']}")
    terminal.say(f"{shown['size']} proteins, density {shown['density']:.2f}, p-value {shown['p_value']:.2g}")
    for title, header, rows in (
        ("Matches", ("source", "overlap", "size", "fdr", "name"), shown["matches"][:_SHOWN]),
        ("Members", ("name", "id", "inner_weight", "description"), shown["proteins"]),
        ("Interactions", ("names", "weight", "evidence"), shown["interactions"]),
        (
            f"Overlaps ({len(shown['overlaps'])})",
            ("rank", "name", "size", "shared"),
            shown["overlaps"][:_SHOWN],
        ),
    ):
        if rows:
            terminal.say(f"\n{title}")
            terminal.table(header, ([row[key] for key in header] for row in rows))
    if plot is not None:
        terminal.tell(f"Drew it in {plot}.")


@with_database
def export(
    db: "Database",
    format: Annotated[str | None, option("By default, lines, or by the output's ending.", "|".join(FORMATS))] = None,
    ids: Annotated[str, option("name (the default), id, systematic_name, uniprot or entrez.", "KIND")] = "name",
    output: Annotated[
        str | None, option("The file to write. By default, stdout.", "FILE", None, "--output", "-o")
    ] = None,
    network: Network = None,
    run: Run = "default",
    json: Annotated[bool, flag("--json", "The same as --format json.")] = False,
) -> None:
    """Write a run's complexes for other tools.

    Example: mdsmine-db export --format graphml --output complexes.graphml
    """
    output = None if output == "-" else output
    text = db.export(format="json" if json else format, ids=ids, output=output, network=network, run=run)
    if output is None:
        terminal.write(text)
    else:
        terminal.tell(f"Wrote {output}.")


@with_database
def evaluate(
    db: "Database",
    reference: Reference,
    complexes: Annotated[str | None, option("Score this file from another tool, not a run.", "FILE")] = None,
    network: Network = None,
    run: Run = "default",
    json: Json = False,
) -> None:
    """Score a run against known complexes.

    Example: mdsmine-db evaluate CYC2008_complex.tab
    """
    scores = db.evaluate(reference, complexes=complexes, network=network, run=run)
    if json:
        terminal.say_json(scores)
        return
    scored = complexes or f'Run "{run}"'
    terminal.say(f'{scored} on the network "{scores["network"]}":')
    keys = ("references", "complexes", "near_copies", "frac", "acc", "mmr", "composite", "f")
    terminal.table(keys, [[f"{value:.4f}" if isinstance(value, float) else value for value in map(scores.get, keys)]])


@with_database
def annotate(
    db: "Database",
    reference: Reference,
    source: Annotated[str | None, option("The name to store it under. By default, the file's.", "NAME")] = None,
    max_fdr: Annotated[float, option("The highest FDR of a match. By default, 0.05.", "X")] = 0.05,
    network: Network = None,
    detach: Detach = False,
    json: Json = False,
) -> None:
    """Store known complexes or gene sets, and link every run's complexes to them.

    Example: mdsmine-db annotate CYC2008_complex.tab
    """
    summary = db.annotate(reference, source=source, max_fdr=max_fdr, network=network, detach=detach)
    if json:
        terminal.say_json(summary)
        return
    terminal.say(
        f'Stored {summary["annotations"]:,} annotations of "{summary["source"]}" on the network "{summary["network"]}".'
    )
    for name, run in summary["runs"].items():
        terminal.say(f'Run "{name}": {run["matched"]:,} of {run["complexes"]:,} complexes match one.')


@with_database
def report(
    db: "Database",
    output: Annotated[str, option("By default, report.html.", "FILE", None, "--output", "-o")] = "report.html",
    network: Network = None,
    run: Run = "default",
    json: Json = False,
) -> None:
    """Write a run as one HTML page that works offline.

    Example: mdsmine-db report --output yeast.html
    """
    summary = db.report(output=output, network=network, run=run)
    if json:
        terminal.say_json(summary)
    else:
        terminal.say(f"Wrote {summary['complexes']:,} complexes to {summary['output']}. Open it in a browser.")
