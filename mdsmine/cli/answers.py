"""The commands that print a run's complexes: complexes and show."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import (
    ConfirmIn,
    GeneColumn,
    Json,
    NetworkName,
    Output,
    ReportedIn,
    Run,
    ValueColumn,
    ValuesFile,
    flag,
    option,
    with_database,
    with_options_of,
)
from mdsmine.model import tiers
from mdsmine.model.complex import title_from
from mdsmine.model.evidence import BASES
from mdsmine.model.known import STATUSES, held_of
from mdsmine.model.result import Listing
from mdsmine.model.selection import Selection
from mdsmine.output import short_table, text
from mdsmine_loaders.errors import some

if TYPE_CHECKING:
    from mdsmine.database import Database

# What `show` prints without --all.
_MEMBERS, _KNOWN, _INTERACTIONS, _OTHERS, _SOURCES, _WIDTH = 40, 12, 3, 2, 3, 120


def print_complexes(rows: Sequence[Listing]) -> None:
    terminal.table(*short_table.header_and_rows(rows))


@with_database
@with_options_of(Selection)
def complexes(
    db: "Database",
    network: NetworkName = None,
    run: Run = "default",
    confirm_in: ConfirmIn = None,
    reported_in: ReportedIn = None,
    output: Output = None,
    json: Json = False,
    **selection: Any,
) -> None:
    """List a run's complexes, best first.

    Example: mdsmine-db complexes --protein arc18
    """
    rows = db.complexes(
        network=network, run=run, confirm_in=confirm_in, reported_in=reported_in, output=output, **selection
    ).to_dicts()
    if terminal.wants_table(rows, json, output) and rows:
        print_complexes(rows)
    if not rows:
        terminal.tell("No such complex.")


@with_database
def show(
    db: "Database",
    rank: Annotated[
        str | None,
        typer.Argument(
            help="The complex's rank, or a protein's name for its best complex. For a numeric id, write id:7157.",
            metavar="RANK|PROTEIN",
            show_default=False,
        ),
    ] = None,
    known: Annotated[str | None, option("Show this known complex, as the network has it.", "NAME")] = None,
    plot: Annotated[str | None, option("Draw it in this .svg, .png or .pdf file.", "FILE")] = None,
    seen_in: Annotated[
        str | None,
        option("In a combined network, the source that the picture marks. By default, the smallest.", "NETWORK"),
    ] = None,
    reported_in: Annotated[
        str | None, option("List the small-scale studies in this network that have reported it.", "NETWORK")
    ] = None,
    every: Annotated[bool, flag("--all", "Print every member, variant, interaction, overlap and match.")] = False,
    network: NetworkName = None,
    run: Run = "default",
    values: ValuesFile = None,
    value: ValueColumn = None,
    column: GeneColumn = None,
    output: Output = None,
    json: Json = False,
) -> None:
    """Show one complex with its members and evidence, what is known of a protein, or a known complex.

    Example: mdsmine-db show arc18 --plot complex.svg
    """
    shown = db.show(
        rank and (int(rank) if rank.isdecimal() else rank.removeprefix("id:")),
        known=known,
        network=network,
        run=run,
        plot=plot,
        output=output,
        seen_in=seen_in,
        values=values,
        value=value,
        column=column,
        reported_in=reported_in,
    )
    if terminal.wants_table(shown, json, output):
        if known is not None:
            _print_known(shown, every)
        elif shown["rank"] is None:
            _print_outsider(shown, every)
        else:
            _print_heading(shown, every)
            _print_complex(shown, every)
    if plot is not None:
        terminal.tell(f"Drew it in {plot}.")


def _print_heading(shown: Listing, every: bool) -> None:
    terminal.say(
        f"Complex {shown['rank']}: {title_from(shown['status'], shown['known_as'], shown['known']) or shown['name']}"
    )
    rated, papers = "", " (from one paper)" if shown["publications"] == 1 else ""
    if "tier" in shown:
        rated = f"{shown['tier'].capitalize()} tier{papers}, confidence {tiers.as_text(shown['confidence'])}, "
    terminal.say(f"{rated}{shown['size']} proteins, density {shown['density']:.2f}")
    if shown["status"]:
        parts = [f"{held_of(known)} of the {known['size']} in {known['name']}" for known in shown["known"]]
        holds = f" It has {some(parts, 3)}." if parts else ""
        terminal.say(f"Status {shown['status']}: {STATUSES[shown['status']]}.{holds}")
    if shown["parts"]:
        parts = [
            f"{part['name']} ({len(part['members'])} proteins, variant {part['variant']})" for part in shown["parts"]
        ]
        terminal.say(f"Parts: {some(parts, len(parts) if every else _SOURCES)}.")
    if shown["basis"]:
        terminal.say(f"Basis {shown['basis']}: {BASES[shown['basis']]}.")
    if shown["reported"] is not None:
        terminal.say(f"Small-scale studies have reported {shown['reported']:.0%} of its members together.")
    for title, tallies in (*shown["evidence"].items(), ("reported by", shown.get("reported_by"))):
        if tallies:
            listed = [f"{each['name']} ({each['interactions']:,})" for each in tallies]
            terminal.say(f"{title.capitalize()} (interactions): {some(listed, len(listed) if every else _SOURCES)}")


def _members(shown: Listing, every: bool) -> tuple[list[str], list[Listing]]:
    """The columns and the rows. The protein that was asked for comes first."""
    rows = [row | {"known": "yes" if row["listed_in"] else "new"} for row in shown["proteins"]]
    # Newcomers are what a reader looks for, so they are not the ones to be cut off.
    if not every and shown["known"] and len(rows) > _MEMBERS:
        new = [row for row in rows if not row["listed_in"]][: _MEMBERS // 2]
        rows = [*new, *(row for row in rows if row not in new)]
    rows.sort(key=lambda row: row["id"] != shown.get("protein"))
    for row in rows:
        parts = (text.cut(part["name"], 24) for part in shown["parts"] if row["name"] in part["members"])
        row["part"] = next(parts, None)
        row["held by"] = "co-purification" if row.get("shared_baits") else None
    optional = {
        "role": "tier" in shown,
        "known": shown["known"],
        "value": any("value" in row for row in rows),
        "part": shown["parts"],
        "sources": shown["seen_in"],
        "held by": any(row["held by"] for row in rows),
    }
    return [
        "name",
        "id",
        *(name for name, is_there in optional.items() if is_there),
        "inner_weight",
        "description",
    ], rows


def _variants(shown: Listing, every: bool) -> tuple[list[str], list[Listing]]:
    rows = []
    for row in shown["variant_details"]:
        change = " ".join([*(f"+{name}" for name in row["adds"]), *(f"-{name}" for name in row["lacks"])])
        name = row["known_as"] or ""
        rows.append(
            row
            | {
                "confidence": tiers.as_text(row["confidence"]),
                "change": change,
                "known_as": name if every else text.cut(name, 40),
            }
        )
    named = ["known_as"] if any(row["known_as"] for row in rows) else []
    return ["number", "relation", "confidence", "size", *named, "change"], rows


def _interactions(shown: Listing) -> tuple[list[str], list[Listing]]:
    rows = []
    for row in sorted(shown["interactions"], key=lambda row: -row["weight"]):
        evidence = dict(row["evidence"])
        sources = evidence.pop("sources", None) if shown["seen_in"] else None
        rows.append(row | {"sources": sources, "evidence": evidence})
    return ["names", "weight", "sources", "evidence"] if shown["seen_in"] else ["names", "weight", "evidence"], rows


# A title, the columns, the rows, and how many of them are printed without --all.
_Section = tuple[str, list[str], list[Listing], int]


def _partners(shown: Listing) -> _Section:
    rows = [row | {"in complex": row["ranks"]} for row in shown["partners"]]
    return "The protein's best partners", ["name", "weight", "in complex"], rows, len(rows)


def _print_complex(shown: Listing, every: bool) -> None:
    if "protein" in shown:
        [name] = (row["name"] for row in shown["proteins"] if row["id"] == shown["protein"])
        for words, key in (("is in", "known_complexes"), ("has partners that point to", "nearest_known")):
            if names := list(dict.fromkeys(row["name"] for row in shown[key])):
                terminal.say(
                    f"Among known complexes, {name} {words}: {some(names, len(names) if every else _SOURCES)}."
                )
    held = [row | {"shared baits": row["shared_baits"]} for row in shown["proteins"] if row.get("shared_baits")]
    held.sort(key=lambda row: row["id"] != shown.get("protein"))
    sections: list[_Section] = [
        ("Members", *_members(shown, every), _MEMBERS),
        ("Members that are held by coming down together", ["name", "shared baits"], held, _INTERACTIONS),
        *([_partners(shown)] if shown.get("partners") else []),
        ("Variants", *_variants(shown, every), _OTHERS),
        ("Interactions", *_interactions(shown), _INTERACTIONS),
        ("Overlaps", ["rank", "name", "size", "shared"], shown["overlaps"], _OTHERS),
        ("Matches", ["source", "overlap", "size", "fdr", "name"], shown["matches"], _OTHERS),
    ]
    _print_sections(sections, every)


def _print_outsider(shown: Listing, every: bool) -> None:
    terminal.say(f'{shown["name"]} is in no complex of the run "{shown["run"]}".')
    nearest = ["name", "source", "partners", "p_value", "through"]
    sections: list[_Section] = [
        ("Known complexes that hold it", ["source", "size", "present", "name"], shown["known_complexes"], _KNOWN),
        ("Known complexes that its partners point to", nearest, shown["nearest_known"], _KNOWN),
        _partners(shown),
    ]
    _print_sections(sections, every)


def _print_known(shown: Listing, every: bool) -> None:
    origin = ", ".join(filter(None, [shown["source"], shown["accession"]]))
    has_forms = len(shown["members"]) + len(shown["absent"] or ()) > shown["size"]
    forms = ", some of which come in several forms" if has_forms else ""
    terminal.say(f"{shown['name']} ({origin}), {shown['size']} subunits{forms}")
    for title, names in (("In this network", shown["members"]), ("Absent", shown["absent"])):
        if names:
            terminal.say(f"{title} ({len(names):,}): {some(names, len(names) if every else 40)}")
    if values := [
        f"{name} {shown['values'][name]:.3g}"
        for name in shown["members"]
        if shown.get("values", {}).get(name) is not None
    ]:
        terminal.say(f"Their values: {some(values, len(values) if every else 40)}")
    if not shown["interactions"]:
        terminal.say("The network has no interaction among them.")
    sections: list[_Section] = [
        ("Mined complexes that overlap it", ["rank", "size", "shared", "name"], shown["overlaps"], 5),
        ("Outsiders with most partners in it", ["protein", "partners"], shown["neighbours"], _KNOWN),
        ("Interactions", *_interactions(shown | {"seen_in": None}), _INTERACTIONS),
    ]
    _print_sections(sections, every)


def _print_sections(sections: Sequence[_Section], every: bool) -> None:
    is_cut = False
    for title, header, rows, most in sections:
        printed = rows if every else rows[:most]
        if rows:
            is_cut |= len(printed) < len(rows)
            count = f"{len(printed)} of {len(rows):,}" if len(printed) < len(rows) else f"{len(rows):,}"
            terminal.say(f"\n{title} ({count})")
            cells = ([row[key] for key in header] for row in printed)
            terminal.table(header, cells, clip=not every, width=None if every else _WIDTH)
    if is_cut:
        terminal.say("\n--all prints the rest.")
