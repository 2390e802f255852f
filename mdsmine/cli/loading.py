"""The commands load, names, combine, networks and drop."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Detach, Json, NetworkName, Output, flag, option, with_database, with_options_of
from mdsmine.model.network import COMBINED
from mdsmine.model.summaries import CombineSummary, Dropped, LoadSummary, described
from mdsmine_loaders.options import ReadOptions

if TYPE_CHECKING:
    from mdsmine.database import Database

_ROLES = {"a": "protein", "b": "protein", "edge": "interaction"}
Replace = Annotated[bool, flag("--replace", "Replace a network of that name, and drop its runs.")]


@with_database
@with_options_of(ReadOptions)
def load(
    db: "Database",
    source: Annotated[
        str, typer.Argument(help="A file, - for stdin, example:yeast, or string:4932 or biogrid:559292 to download.")
    ],
    network: Annotated[str | None, option("The network's name. By default, the file's.", "NAME")] = None,
    replace: Replace = False,
    detach: Detach = False,
    dry_run: Annotated[bool, flag("--dry-run", "Only read and summarise. Starts no database.")] = False,
    json: Json = False,
    **options: Any,
) -> None:
    """Load a file from BioGRID, STRING, IntAct or Cytoscape, or a table of your own, as a network.

    Example: mdsmine-db load 4932.protein.physical.links.v12.0.txt.gz --min-score 0.7
    """
    summary = db.load(source, network=network, replace=replace, detach=detach, dry_run=dry_run, **options)
    (terminal.say_json if json else print_load)(summary)


def _print_outcome(summary: LoadSummary | CombineSummary) -> None:
    name = f'"{summary["network"]}"'
    outcome = {
        "loaded": f"Loaded the network {name}",
        "replaced": f"Replaced the network {name}",
        "unchanged": f"The network {name} is already loaded with this content, and is unchanged",
        "dry run": f"Dry run: the network {name} would have",
    }[summary["status"]]
    terminal.say(f"{outcome}: {summary['proteins']:,} proteins, {summary['interactions']:,} interactions.")


def print_load(summary: LoadSummary) -> None:
    _print_outcome(summary)
    if summary["member"] is not None:
        terminal.say(f"Read its member {summary['member']}.")
    if summary["columns"]:
        taken = (f"{name} ({_ROLES.get(role, role.partition('_')[0])})" for role, name in summary["columns"].items())
        terminal.say(f"Columns taken: {', '.join(taken)}.")
    release = f", release {summary['release']}" if summary["release"] else ""
    terminal.say(f"{summary['rows']:>12,}  rows read ({summary['format']}{release})")
    for reason, count in summary["left_out"].items():
        terminal.say(f"{count:>12,}  left out: {reason}")
    terminal.say(f"{summary['rows'] - sum(summary['left_out'].values()):>12,}  kept")
    _print_dropped(summary)


@with_database
def names(
    db: "Database",
    file: Annotated[
        list[str],
        typer.Argument(
            help="builtin, or a file: STRING's info or aliases, HGNC, NCBI's gene_info, UniProt, or any table with "
            "the ids."
        ),
    ],
    network: NetworkName = None,
    columns: Annotated[
        list[str] | None, option("The table's column of ids and that of symbols, by name or number.", "ID,SYMBOL")
    ] = None,
    json: Json = False,
) -> None:
    """Give a loaded network's proteins their gene symbols, accessions and aliases.

    Example: mdsmine-db names builtin
    """
    summary = db.names(file, network=network, columns=columns or ())
    if json:
        terminal.say_json(summary)
        return
    terminal.say(
        f'Named {summary["named"]:,} proteins of the network "{summary["network"]}": {summary["renamed"]:,} got a new '
        f"symbol, and {summary['named'] - summary['renamed']:,} only other identifiers or a description."
    )
    for example in summary["examples"][:1]:
        terminal.say(f"For example, {example}.")
    if summary["found"] > summary["named"]:
        terminal.say(f"{summary['found'] - summary['named']:,} were found, and had these names already.")
    if summary["unnamed"]:
        terminal.say(f"{summary['unnamed']:,} were not found; --json lists them all.")


@with_database
def combine(
    db: "Database",
    sources: Annotated[list[str], typer.Argument(help="The names of two or more loaded networks.")],
    network: Annotated[str, option(f'The name of the new network. By default, "{COMBINED}".', "NAME")] = COMBINED,
    replace: Replace = False,
    detach: Detach = False,
    dry_run: Annotated[bool, flag("--dry-run", "Only match and summarise. Stores nothing.")] = False,
    json: Json = False,
) -> None:
    """Make one network out of loaded ones, such as your own pull-down and STRING.

    Example: mdsmine-db combine string ours --network both
    """
    summary = db.combine(sources, network=network, replace=replace, dry_run=dry_run, detach=detach)
    if json:
        terminal.say_json(summary)
        return
    _print_outcome(summary)
    for source in summary["sources"]:
        terminal.say(f"  {described(source)}")
    _print_dropped(summary)


def _print_dropped(summary: Dropped) -> None:
    if summary["dropped_runs"]:
        terminal.say(f"Dropped its runs: {', '.join(summary['dropped_runs'])}.")
    if summary["dropped_annotations"]:
        terminal.say(f"Dropped its {summary['dropped_annotations']:,} annotations.")


@with_database
def networks(db: "Database", output: Output = None, json: Json = False) -> None:
    """List the networks. The first is the default.

    Example: mdsmine-db networks
    """
    listed = db.networks(output=output)
    if not terminal.wants_table(listed, json, output):
        return
    if listed:
        keys = ("name", "proteins", "interactions", "format", "loaded_at", "source")
        terminal.table(keys, ([network.get(key) for key in keys] for network in listed))
    else:
        terminal.tell("There is no network yet. Load one: mdsmine-db load FILE")


@with_database
def drop(
    db: "Database",
    network: Annotated[str | None, option("The network to remove, or whose run or source to remove.", "NAME")] = None,
    run: Annotated[str | None, option("Remove only this run.", "NAME")] = None,
    source: Annotated[str | None, option("Remove only the annotations of this source.", "NAME")] = None,
    yes: Annotated[bool, flag("--yes", "Do not ask first.", None, "-y")] = False,
    detach: Detach = False,
    json: Json = False,
) -> None:
    """Remove a network with its runs and annotations, or one run, or one source of annotations.

    Example: mdsmine-db drop --network biogrid --run old
    """
    dropped = db.drop(network=network, run=run, source=source, detach=detach, yes=yes)
    if json:
        terminal.say_json(dropped)
    elif source is not None:
        terminal.say(f'Dropped the {dropped["dropped_annotations"]:,} annotations of the source "{source}".')
    elif run is not None:
        terminal.say(f'Dropped the run "{run}" of the network "{dropped["network"]}".')
    else:
        terminal.say(f'Dropped the network "{network}".')
        _print_dropped(dropped)
