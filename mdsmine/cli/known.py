"""The commands that hold a run against what is known: annotate, subunits and evaluate."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import (
    ConfirmIn,
    Detach,
    Json,
    NetworkName,
    Output,
    ReportedIn,
    Run,
    flag,
    option,
    with_database,
    with_options_of,
)
from mdsmine.model.selection import Selection
from mdsmine.model.summaries import Subunit
from mdsmine.output import text

if TYPE_CHECKING:
    from mdsmine.database import Database

Columns = Annotated[
    list[str] | None,
    option("In a table that is not recognised: the columns of the set and its members.", "SET,MEMBERS"),
]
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


@with_database
def annotate(
    db: "Database",
    reference: Annotated[
        str,
        typer.Argument(
            help="A file such as CORUM, CYC2008, GMT or GAF; complexportal or string, to download; or builtin."
        ),
    ],
    source: Annotated[str | None, option("The name to store it under. By default, the file's.", "NAME")] = None,
    max_fdr: Annotated[float, option("The highest false discovery rate of a match. By default, 0.05.", "X")] = 0.05,
    ontology: Annotated[
        str | None, option("An OBO file that names GO terms, and adds the terms above them.", "FILE")
    ] = None,
    organism: Annotated[
        str | None, option("The organism of a download or of builtin. By default, the network's.", "TAXON")
    ] = None,
    release: Annotated[str | None, option("The version of STRING to download, such as 12.5.", "VERSION")] = None,
    network: NetworkName = None,
    columns: Columns = None,
    detach: Detach = False,
    json: Json = False,
) -> None:
    """Name every run's complexes after known ones, and say which are new.

    Example: mdsmine-db annotate complexportal
    """
    summary = db.annotate(
        reference,
        source=source,
        max_fdr=max_fdr,
        network=network,
        detach=detach,
        columns=columns or (),
        ontology=ontology,
        organism=organism,
        release=release,
    )
    if json:
        terminal.say_json(summary)
        return
    terminal.say(
        f'Stored {summary["annotations"]:,} annotations of "{summary["source"]}" on the network "{summary["network"]}".'
    )
    for name, run in summary["runs"].items():
        statuses = ", ".join(f"{count:,} {status}" for status, count in summary["statuses"][name].items())
        verb = "matches" if run["matched"] == 1 else "match"
        terminal.say(f'Run "{name}": {run["matched"]:,} of {text.complexes(run["complexes"])} {verb} one.')
        terminal.say(f"Their status, by all sources: {statuses}.")


@with_database
@with_options_of(Selection, but=["novel", "variants", "paralogues"])
def subunits(
    db: "Database",
    network: NetworkName = None,
    run: Run = "default",
    no_paralogues: Annotated[
        bool, flag("--no-paralogues", "Leave out the paralogues of members.", "Choosing complexes")
    ] = False,
    confirm_in: ConfirmIn = None,
    reported_in: ReportedIn = None,
    output: Output = None,
    json: Json = False,
    **selection: Any,
) -> None:
    """List the proteins that a run's complexes add to known ones, best first.

    Example: mdsmine-db subunits --tier high --output subunits.xlsx
    """
    rows = db.subunits(
        network=network,
        run=run,
        paralogues=not no_paralogues,
        confirm_in=confirm_in,
        reported_in=reported_in,
        output=output,
        **selection,
    )
    if terminal.wants_table(rows, json, output) and rows:
        lines = list(map(_line_of, rows))
        header = [name for name in lines[0] if any(line[name] not in (None, "") for line in lines)]
        terminal.table(header, ([line[name] for name in header] for line in lines))
    if not rows:
        terminal.tell("No complex adds a protein to a known one.")


def _line_of(row: Subunit) -> dict[str, object]:
    doubts = [f"paralogue of {name}" for name in row["paralogue_of"][:1]] + (["bait only"] if row["bait_only"] else [])
    return {
        "protein": row["protein"],
        "confirmed": None if row["confirmed"] is None else round(row["confirmed"], 2),
        "reported": None if row["reported"] is None else round(row["reported"], 2),
        "role": row["role"],
        "tie": round(row["tie"], 2),
        "rank": row["rank"],
        "tier": row["tier"],
        "known complex": text.cut(row["known"], 44),
        "doubts": ", ".join(doubts),
        "also in": text.cut(", ".join(row["also_in"]), 30),
        "description": row["description"],
    }


@with_database
@with_options_of(Selection, only=["variants"])
def evaluate(
    db: "Database",
    reference: Annotated[
        str, typer.Argument(help="Complex Portal, CORUM, CYC2008, GMT, GAF, a table, or one complex a line.")
    ],
    complexes: Annotated[str | None, option("Score this file from another tool, not a run.", "FILE")] = None,
    network: NetworkName = None,
    run: Run = "default",
    columns: Columns = None,
    output: Output = None,
    json: Json = False,
    **selection: Any,
) -> None:
    """Score a run against known complexes.

    Example: mdsmine-db evaluate CYC2008_complex.tab
    """
    scores = db.evaluate(
        reference, complexes=complexes, network=network, run=run, columns=columns or (), output=output, **selection
    )
    if not terminal.wants_table(scores, json, output):
        return
    scored = complexes or f'Run "{run}"'
    terminal.say(f'{scored} on the network "{scores["network"]}":')
    values = (f"{value:.4f}" if isinstance(value, float) else str(value) for value in map(scores.get, _FIGURES))
    terminal.table(["figure", "value", "meaning"], zip(_FIGURES, values, _FIGURES.values(), strict=True), clip=False)
