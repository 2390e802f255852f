"""The commands that answer questions about a run: complexes, show, export, evaluate, annotate and report."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Detach, Json, Network, Run, flag, option, with_database
from mdsmine.errors import UsageError
from mdsmine.model.result import Listing
from mdsmine.model.tiers import TIERS
from mdsmine.output import short_table
from mdsmine.output.export import FORMATS

if TYPE_CHECKING:
    from mdsmine.database import Database

Reference = Annotated[
    str, typer.Argument(help="Complex Portal, CORUM, CYC2008, GMT, GAF, a table, or one complex a line.")
]
Columns = Annotated[
    list[str] | None,
    option("In a table that is not recognised: the columns of the set and its members.", "SET,MEMBERS"),
]
Protein = Annotated[
    list[str] | None,
    option("Only those that hold this protein: any name, in any case. Repeat it for any of several.", "NAME"),
]
Tier = Annotated[str | None, option("Only those of this tier or a better one.", "|".join(TIERS))]
Novel = Annotated[bool, flag("--novel", "Only those that match no annotation.")]
Limit = Annotated[int | None, typer.Option(help="Only the best N.", metavar="N", min=0)]
Variants = Annotated[bool, flag("--variants", "Also take each complex's variants: its other good outlines.")]
_SHOWN = 10
_FIGURES = {
    "references": "known complexes that lie in this network",
    "complexes": "complexes that were scored",
    "near_copies": "of those are nearly the same as another",
    "complexes_a_protein": "complexes for each protein that is in any",
    "frac": "share of the known complexes that were found",
    "acc": "how well the members agree, from 0 to 1",
    "mmr": "mean overlap of a known complex with its own best match",
    "composite": "frac + acc + mmr; it tends to rise with a longer list",
    "f": "balance of frac and the share of the complexes that are known",
    "one_to_one_f": "overlap when each complex can match once; repeats and junk lower it",
}


def print_complexes(rows: Sequence[Listing]) -> None:
    terminal.table(*short_table.header_and_rows(rows))


@with_database
def complexes(
    db: "Database",
    network: Network = None,
    run: Run = "default",
    protein: Protein = None,
    tier: Tier = None,
    novel: Novel = False,
    limit: Limit = None,
    variants: Variants = False,
    json: Json = False,
) -> None:
    """List a run's complexes, best first.

    Example: mdsmine-db complexes --protein arc18
    """
    rows = db.complexes(
        network=network, run=run, protein=protein, tier=tier, novel=novel, limit=limit, variants=variants
    ).to_dicts()
    if json:
        terminal.say_json(rows)
    elif rows:
        print_complexes(rows)
    if not rows:
        hint = " --variants also searches the other outlines, and `mine --around` looks closer at one protein."
        terminal.tell("No such complex." + hint * bool(protein))


@with_database
def show(
    db: "Database",
    rank: Annotated[int, typer.Argument(help="The complex's rank.")],
    plot: Annotated[str | None, option("Draw it in this .svg, .png or .pdf file.", "FILE")] = None,
    network: Network = None,
    run: Run = "default",
    json: Json = False,
) -> None:
    """Show one complex: its members, variants, interactions, evidence, overlaps and matches.

    Example: mdsmine-db show 1 --plot complex.svg
    """
    shown = db.show(rank, network=network, run=run, plot=plot)
    if json:
        terminal.say_json(shown)
        return
    terminal.say(f"Complex {rank}: {shown['name']}")
    rated = f"{shown['tier'].capitalize()} tier, confidence {shown['confidence']:.2f}, " if "tier" in shown else ""
    terminal.say(f"{rated}{shown['size']} proteins, density {shown['density']:.2f}")
    variants = [
        row | {"change": " ".join([*(f"+{name}" for name in row["adds"]), *(f"-{name}" for name in row["lacks"])])}
        for row in shown["variant_details"]
    ]
    for title, header, rows in (
        ("Matches", ("source", "overlap", "size", "fdr", "name"), shown["matches"][:_SHOWN]),
        ("Members", ("name", "id", *["role"] * bool(rated), "inner_weight", "description"), shown["proteins"]),
        (f"Variants ({len(variants)})", ("number", "relation", "confidence", "size", "change"), variants[:_SHOWN]),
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
    protein: Protein = None,
    tier: Tier = None,
    novel: Novel = False,
    limit: Limit = None,
    variants: Variants = False,
    json: Annotated[bool, flag("--json", "The same as --format json.")] = False,
) -> None:
    """Write a run's complexes for other tools.

    Example: mdsmine-db export --format graphml --output complexes.graphml
    """
    output = None if output == "-" else output
    if json and format not in (None, "json"):
        raise UsageError("Give either --json or another --format, not both.")
    text = db.export(
        format="json" if json else format,
        ids=ids,
        output=output,
        network=network,
        run=run,
        protein=protein,
        tier=tier,
        novel=novel,
        limit=limit,
        variants=variants,
    )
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
    variants: Variants = False,
    columns: Columns = None,
    json: Json = False,
) -> None:
    """Score a run against known complexes.

    Example: mdsmine-db evaluate CYC2008_complex.tab
    """
    scores = db.evaluate(
        reference, complexes=complexes, network=network, run=run, variants=variants, columns=columns or ()
    )
    if json:
        terminal.say_json(scores)
        return
    scored = complexes or f'Run "{run}"'
    terminal.say(f'{scored} on the network "{scores["network"]}":')
    values = (f"{value:.4f}" if isinstance(value, float) else str(value) for value in map(scores.get, _FIGURES))
    terminal.table(["figure", "value", "meaning"], zip(_FIGURES, values, _FIGURES.values(), strict=True), clip=False)


@with_database
def annotate(
    db: "Database",
    reference: Reference,
    source: Annotated[str | None, option("The name to store it under. By default, the file's.", "NAME")] = None,
    max_fdr: Annotated[float, option("The highest FDR of a match. By default, 0.05.", "X")] = 0.05,
    network: Network = None,
    columns: Columns = None,
    detach: Detach = False,
    json: Json = False,
) -> None:
    """Store known complexes or gene sets, and link every run's complexes to them.

    Example: mdsmine-db annotate CYC2008_complex.tab
    """
    summary = db.annotate(
        reference, source=source, max_fdr=max_fdr, network=network, detach=detach, columns=columns or ()
    )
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
