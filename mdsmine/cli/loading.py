"""The commands load, names, combine, networks and drop."""

from typing import TYPE_CHECKING, Annotated

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Detach, Json, Network, Output, flag, option, with_database
from mdsmine.model.network import COMBINED
from mdsmine.model.summaries import CombineSummary, Dropped, LoadSummary, described

if TYPE_CHECKING:
    from mdsmine.database import Database

_ROLES = {"a": "protein", "b": "protein", "edge": "interaction"}
_FILTERS, _BACK, _FILE = "Filters", "Rows to bring back", "Reading the file"
Replace = Annotated[bool, flag("--replace", "Replace a network of that name, and drop its runs.")]


@with_database
def load(
    db: "Database",
    source: Annotated[str, typer.Argument(help="A file, - for stdin, or string:4932 or biogrid:559292 to download.")],
    network: Annotated[str | None, option("The network's name. By default, the file's.", "NAME")] = None,
    replace: Replace = False,
    detach: Detach = False,
    dry_run: Annotated[bool, flag("--dry-run", "Only read and summarise. Starts no database.")] = False,
    names: Annotated[list[str] | None, option("A table of gene symbols for the ids, as for `names`.", "FILE")] = None,
    min_score: Annotated[
        float | None,
        option("Leave out weaker pairs, such as below 0.7 or 700. For STRING, 0.4 by default.", "X", _FILTERS),
    ] = None,
    min_evidence: Annotated[
        int | None,
        option("Keep pairs seen in at least N different publications or experimental systems.", "N", _FILTERS),
    ] = None,
    organism: Annotated[str | None, option("Keep one species: a taxon id or a name.", "TAXON", _FILTERS)] = None,
    system: Annotated[
        list[str] | None, option("Keep only these experimental systems, or SIF types.", "A,B", _FILTERS)
    ] = None,
    exclude_system: Annotated[
        list[str] | None, option("Leave out these experimental systems.", "A,B", _FILTERS)
    ] = None,
    throughput: Annotated[str | None, option("Keep BioGRID rows of this throughput.", "low|high", _FILTERS)] = None,
    channels: Annotated[list[str] | None, option("Score by these STRING channels only.", "A,B", _FILTERS)] = None,
    exclude_channels: Annotated[
        list[str] | None, option("Score without these STRING channels, such as textmining.", "A,B", _FILTERS)
    ] = None,
    keep_genetic: Annotated[bool, flag("--keep-genetic", "Keep genetic interactions.", _BACK)] = False,
    keep_cross_species: Annotated[
        bool, flag("--keep-cross-species", "Keep pairs of proteins from two species.", _BACK)
    ] = False,
    keep_rna: Annotated[bool, flag("--keep-rna", "Keep evidence that rests on RNA.", _BACK)] = False,
    keep_negative: Annotated[
        bool, flag("--keep-negative", "Keep pairs that MITAB marks as not interacting.", _BACK)
    ] = False,
    keep_non_protein: Annotated[
        bool, flag("--keep-non-protein", "Keep small molecules, RNA and the like.", _BACK)
    ] = False,
    keep_isoforms: Annotated[
        bool, flag("--keep-isoforms", "Keep MITAB's isoforms and chains as proteins of their own.", _BACK)
    ] = False,
    keep_non_physical: Annotated[
        bool, flag("--keep-non-physical", "Keep MITAB's predicted and functional interactions.", _BACK)
    ] = False,
    rescale: Annotated[bool, flag("--rescale", "Divide an edge list's weights by the largest.", _FILE)] = False,
    unweighted: Annotated[bool, flag("--unweighted", "Give every interaction the weight 1.", _FILE)] = False,
    columns: Annotated[
        list[str] | None, option("The columns of the two proteins and the weight, by name or number.", "A,B,W", _FILE)
    ] = None,
    weight: Annotated[str, option("The column that holds the weight, by name or number.", "COLUMN", _FILE)] = "weight",
    evidence: Annotated[
        str | None, option("A table's column of evidence: counts, or the ids of publications.", "COLUMN", _FILE)
    ] = None,
    header: Annotated[bool | None, flag("--header/--no-header", "Whether an edge list has a header.", _FILE)] = None,
    member: Annotated[str | None, option("The member of an archive, or sheet of a workbook.", "NAME", _FILE)] = None,
    info: Annotated[str | None, option("STRING's info file, if not beside the links.", "FILE", _FILE)] = None,
    aliases: Annotated[str | None, option("STRING's aliases file, if not beside the links.", "FILE", _FILE)] = None,
    release: Annotated[
        str | None, option("The version to download, such as 12.5 for STRING.", "VERSION", _FILE)
    ] = None,
    json: Json = False,
) -> None:
    """Load a file from BioGRID, STRING, IntAct or Cytoscape, or a table of your own, as a network.

    Example: mdsmine-db load 4932.protein.physical.links.v12.0.txt.gz --min-score 0.7
    """
    summary = db.load(
        source,
        network=network,
        replace=replace,
        detach=detach,
        dry_run=dry_run,
        min_score=min_score,
        min_evidence=min_evidence,
        organism=organism,
        rescale=rescale,
        unweighted=unweighted,
        system=system or (),
        exclude_system=exclude_system or (),
        throughput=throughput,
        keep_genetic=keep_genetic,
        keep_rna=keep_rna,
        keep_cross_species=keep_cross_species,
        keep_negative=keep_negative,
        keep_non_protein=keep_non_protein,
        keep_isoforms=keep_isoforms,
        keep_non_physical=keep_non_physical,
        channels=channels or (),
        exclude_channels=exclude_channels or (),
        columns=columns or (),
        weight=weight,
        evidence=evidence,
        header=header,
        member=member,
        info=info,
        aliases=aliases,
        release=release,
        names=names,
    )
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
    terminal.say(f"{summary['interactions']:>12,}  kept")
    _print_dropped(summary)


@with_database
def names(
    db: "Database",
    file: Annotated[
        list[str],
        typer.Argument(help="STRING's info or aliases, HGNC, NCBI's gene_info, UniProt, or any table with the ids."),
    ],
    network: Network = None,
    columns: Annotated[
        list[str] | None, option("The table's column of ids and that of symbols, by name or number.", "ID,SYMBOL")
    ] = None,
    json: Json = False,
) -> None:
    """Give a loaded network's proteins their gene symbols, accessions and aliases.

    Example: mdsmine-db names hgnc_complete_set.txt
    """
    summary = db.names(file, network=network, columns=columns or ())
    if json:
        terminal.say_json(summary)
        return
    terminal.say(
        f'Named {summary["named"]:,} proteins of the network "{summary["network"]}": {summary["renamed"]:,} got a new '
        f"symbol, and {summary['named'] - summary['renamed']:,} only other identifiers or a description."
    )
    for example in summary["examples"]:
        terminal.say(f"  {example}")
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
    yes: Annotated[bool, option("Do not ask first.", None, None, "--yes", "-y")] = False,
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
