"""The command contrast."""

import inspect
from typing import Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Json, Run, opened_database, option, with_connection_options
from mdsmine.errors import UsageError
from mdsmine.model.contrast import Contrast, TestedComplex
from mdsmine.output import text
from mdsmine_loaders.errors import some

_COMPLEXES, _PREYS, _WIDTH = 15, 10, 140


def contrast(
    table: Annotated[
        str, typer.Argument(help="A protein table of MaxQuant, FragPipe, DIA-NN or Spectronaut, or a plain one.")
    ],
    group: Annotated[str, option("The group of samples to test.", "GROUP")],
    against: Annotated[str, option("The group to test it against, such as the controls.", "GROUP")],
    bait: Annotated[
        str | None, option("The bait, if this is a pull-down. Only enrichment then counts.", "GENE")
    ] = None,
    samples: Annotated[
        str | None, option("A sheet with the group of each sample, if their names do not tell.", "SHEET")
    ] = None,
    quantity: Annotated[
        str | None,
        option("The quantity to read, such as iBAQ; or for a plain table intensity, counts, log2 or log10.", "NAME"),
    ] = None,
    organism: Annotated[str | None, option("The organism, if the table does not show it.", "TAXON")] = None,
    max_fdr: Annotated[float, option("The highest false discovery rate of a hit. By default, 0.05.", "X")] = 0.05,
    min_ratio: Annotated[
        float | None, option("The least ratio of a hit. By default, 2 with --bait and otherwise 1.2.", "X")
    ] = None,
    member: Annotated[str | None, option("The sheet to take from a workbook.", "NAME")] = None,
    network: Annotated[str | None, option("Also test the mined complexes of this network.", "NAME")] = None,
    run: Run = "default",
    reported_in: Annotated[
        str | None, option("Say what small-scale studies in this loaded network have reported.", "NETWORK")
    ] = None,
    plot: Annotated[str | None, option("Draw a volcano plot in this .svg, .png or .pdf file.", "FILE")] = None,
    output: Annotated[
        str | None,
        option("Write .tsv or .csv tables, a .xlsx workbook, .json, or an .html page.", "FILE", None, "--output", "-o"),
    ] = None,
    json: Json = False,
    **connection: str | None,
) -> None:
    """Say which complexes come down with a bait, or change between two conditions, from a table of samples.

    Example: mdsmine-db contrast proteinGroups.txt --group Chd4 --against IgG --bait Chd4
    """
    output = None if output == "-" else output
    asked: dict[str, Any] = {
        "group": group,
        "against": against,
        "bait": bait,
        "max_fdr": max_fdr,
        "min_ratio": min_ratio,
    }
    asked |= {"samples": samples, "quantity": quantity, "organism": organism, "member": member}
    if network is None and reported_in is None:
        from mdsmine import experiments

        if run != "default":
            raise UsageError("--run goes with --network.")
        answer = experiments.contrast(table, plot=plot, output=output, **asked)
    else:
        with opened_database(connection) as db:
            answer = db.contrast(
                table, network=network, run=run, reported_in=reported_in, plot=plot, output=output, **asked
            )
    if json:
        terminal.say_json(answer)
    else:
        _print_answer(answer)
    for path in filter(None, (output, plot)):
        terminal.tell(f"Wrote {path}.")


with_connection_options(contrast, inspect.signature(contrast))


def _print_answer(answer: Contrast) -> None:
    if answer["left_out"]:
        terminal.say(
            f"Rows left out: {', '.join(f'{count:,} {reason}' for reason, count in answer['left_out'].items())}."
        )
    terminal.say(text.summary_of(answer))
    rows, is_pull_down = answer["complexes"], answer["bait"] is not None
    if rows:
        terminal.say()
        has_ranks = any(row["rank"] for row in rows)
        header = (
            ["subunits", "beside the bait", "missing"]
            if is_pull_down
            else ["direction", "measured", "fdr", "departing"]
        )
        lines = (
            [*[row["rank"]] * has_ranks, text.cut(row["name"], 48), f"{row['median']:+.2f}", *_cells(row, answer)]
            for row in rows[:_COMPLEXES]
        )
        terminal.table([*["rank"] * has_ranks, "complex", "log2 ratio", *header], lines, width=_WIDTH)
    if len(rows) > _COMPLEXES:
        terminal.say(f"... and {len(rows) - _COMPLEXES:,} more, which --output writes.")
    departing = {name: row["name"] for row in reversed(rows[_COMPLEXES:]) for name in row["departing"]}
    if departing:
        terminal.say(
            f"Further subunits that depart: {some([f'{name} ({own})' for name, own in departing.items()][::-1], 5)}."
        )
    _print_hits(answer)


def _print_hits(answer: Contrast) -> None:
    """The proteins that the table of complexes does not account for."""
    reported = list(dict.fromkeys(row["protein"] for row in answer["proteins"] if row["reported"]))
    strays, unplaced = (
        [name for name in own if name not in reported] for own in (answer["strays"], answer["unplaced"])
    )
    hits = [f"{row['protein']} ({row['log2_ratio']:+.1f})" for row in answer["proteins"] if row["hit"]]
    is_sorted_out = answer["bait"] is not None and bool(answer["complexes"] or strays or unplaced or reported)
    lists = {
        "The leading hits, with their log2 ratios": [] if is_sorted_out else hits,
        "Hits without the rest of their known complexes, the most abundant first": strays,
        "Hits in no known complex, the most abundant first": unplaced,
        "Hits that have been reported with the bait": reported,
    }
    if lines := [f"{title}: {some(names, _PREYS)}." for title, names in lists.items() if names]:
        terminal.say()
        for line in lines:
            terminal.say(line)


def _cells(row: TestedComplex, answer: Contrast) -> list[object]:
    if answer["bait"] is None:
        return [
            row["direction"] if row["moves"] else "-",
            f"{row['measured']} of {row['size']}",
            row["fdr"],
            row["departing"],
        ]
    count = f"{row['size'] - len(row['missing'])} of {row['size']}{' with the bait' * row['has_bait']}"
    return [count, text.percent(row["abundance"]), row["missing"]]
