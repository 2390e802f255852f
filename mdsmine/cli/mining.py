"""The commands mine and runs."""

from typing import TYPE_CHECKING, Annotated, Any

from mdsmine.cli import terminal
from mdsmine.cli.answers import print_complexes
from mdsmine.cli.shared import Detach, Json, NetworkName, Output, flag, option, with_database, with_options_of
from mdsmine.mining.options import SCALE, MineOptions
from mdsmine.model.known import described
from mdsmine.model.summaries import MineSummary
from mdsmine.model.tiers import TIERS, without
from mdsmine.output import text

if TYPE_CHECKING:
    from mdsmine.database import Database

_OWN = "A graph of your own, in place"


@with_database
@with_options_of(MineOptions)
def mine(
    db: "Database",
    network: NetworkName = None,
    run: Annotated[str | None, option('The run to store or replace. By default, "default".', "NAME")] = None,
    around: Annotated[
        str | None, option("Find only this protein's complexes, and store them as the run around-NAME.", "PROTEIN")
    ] = None,
    scheduler: Annotated[str | None, option("Mine on this Dask scheduler's workers.", "ADDRESS", SCALE)] = None,
    every: Annotated[bool, flag("--all", "Mine every network in turn.", SCALE)] = False,
    node_label: Annotated[str | None, option("The label of your proteins.", "LABEL", _OWN)] = None,
    relationship_type: Annotated[str | None, option("The type of their interactions.", "TYPE", _OWN)] = None,
    id_property: Annotated[str | None, option("The property that tells them apart.", "NAME", _OWN)] = None,
    weight_property: Annotated[
        str | None, option("The property that holds the interactions' weight, from 0 to 1.", "NAME", _OWN)
    ] = None,
    rescale: Annotated[bool, flag("--rescale", "Divide that weight by the largest.", _OWN)] = False,
    detach: Detach = False,
    output: Output = None,
    json: Json = False,
    **options: Any,
) -> None:
    """Find complexes, store them as a run, and print the best.

    Example: mdsmine-db mine --theta 0.8
    """
    mined = db.mine(
        network=network,
        run=run,
        around=around,
        scheduler=scheduler,
        all=every,
        node_label=node_label,
        relationship_type=relationship_type,
        id_property=id_property,
        weight_property=weight_property,
        rescale=rescale,
        detach=detach,
        output=output,
        **options,
    )
    for summary in mined if every else [mined]:
        if not json:
            print_mine(summary)
        if not summary["complexes"]:
            is_mds = summary["method"] == "mds"
            hint = "a lower --theta or --gamma, or no --theta" if is_mds else "--theta 0.5, or more interactions"
            terminal.tell(f"No complex was found. Try {hint}.")
    terminal.wants_table(mined, json, output)


def print_mine(summary: MineSummary) -> None:
    terminal.say(
        f"Found {text.complexes(summary['complexes'])} covering {summary['covered']:,} proteins in the network "
        f'"{summary["network"]}" ({summary["method"]}, {sum(summary["seconds"].values()):.1f} s). '
        f'Stored as the run "{summary["run"]}".'
    )
    if summary["evidence"]:
        terminal.say(f"Evidence used: {summary['evidence']}. --no-evidence mines the weights alone.")
    if summary["co_purified"]:
        terminal.say(
            f"Inferred {summary['co_purified']:,} pairs of proteins that come down together. If these are no "
            "pull-downs, give --no-co-purification."
        )
    if summary["knowledge"]:
        terminal.say(f"Names and statuses come from {described(summary['knowledge'])}.")
    if summary["unlisted_pairs"]:
        terminal.say(f"--min-size 2 would also list {summary['unlisted_pairs']:,} likely complexes of two proteins.")
    if summary["replaced"]:
        terminal.say(
            "It replaced the earlier run of that name. To keep both, give the next one a name with --run NAME."
        )
    if summary["best"]:
        terminal.say()
        _print_tiers(summary)
        terminal.say()
        print_complexes(summary["best"])


def _print_tiers(summary: MineSummary) -> None:
    rows = [["in this network", *without(summary["tiers"], summary["pair_tiers"]).values()]]
    if summary["decoys"]:
        rows.append(["in a shuffled copy", *without(summary["decoys"], summary["pair_decoys"]).values()])
    for where, pairs in (
        ("pairs in this network", summary["pair_tiers"]),
        ("pairs in the copy", summary["pair_decoys"]),
    ):
        if pairs:
            rows.append([where, *pairs.values()])
    terminal.table(["three or more" if summary["pair_tiers"] else "complexes", *TIERS], rows)
    if summary["pair_decoys"]:
        terminal.say("A shuffle leaves a strong, lone pair strong and lone, so it says little about pairs.")


@with_database
def runs(db: "Database", network: NetworkName = None, output: Output = None, json: Json = False) -> None:
    """List a network's runs.

    Example: mdsmine-db runs --network biogrid
    """
    listed = db.runs(network=network, output=output)
    if not terminal.wants_table(listed, json, output):
        return
    if listed:
        keys = ("network", "name", "method", "complexes", "covered", "mined_at", "parameters")
        terminal.table(keys, ([run.get(key) for key in keys] for run in listed))
    else:
        terminal.tell("There is no run yet. Make one: mdsmine-db mine")
