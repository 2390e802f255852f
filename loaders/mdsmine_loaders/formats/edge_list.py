"""Plain edge lists: two proteins a row, perhaps a weight, perhaps among other columns. HIPPIE's table is one too."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import polars as pl

from mdsmine_loaders.errors import quoted
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import baits, evidence, filters, layout, sample_tables, string_links
from mdsmine_loaders.formats.pair_headers import PairTable, has_wordy_names
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.cells import identifier_in
from mdsmine_loaders.tables import cells, delimited, words
from mdsmine_loaders.tables.columns import Table
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

_MISSING = ("", "-", "UNKNOWN", "NA", "N/A")
_HUMAN = 9606


def recognise(given: Input, options: ReadOptions) -> Reading:
    """Any table is an edge list, if its two columns of proteins can be told."""
    text = given.text
    named = [*options.columns, options.weight_column, options.evidence, options.bait]
    table = given.table(PairTable, [str(name) for name in named if name], options.header)
    may_be_links = not (options.sets_columns or options.rescale or options.evidence or options.bait)
    if may_be_links and isinstance(table, TextTable) and (links := string_links.recognise_rows(table, given.path)):
        return links
    if table.width < 2:
        what = f"{quoted(text.head[0].text)} is not a row of a table" if text else "it has fewer than two columns"
        raise table.origin.fault(
            table.origin.first_line, f"the format is not recognised: {what}", f"Give {layout.FORMATS}."
        )
    if not options.sets_columns and not options.bait:
        sample_tables.refuse_by_shape(table)
    aside = baits.column_of_rates(table, options)
    if options.bait or any("bait" in key for key in table.header.keys):
        aside |= evidence.column_of_methods(table, ())
    return Reading(partial(_read, table, layout.choose(table, options, aside.values())), is_guess=True)


def recognise_hippie(given: Input, options: ReadOptions) -> Reading | None:
    """It has no header: two entry names with their Entrez numbers, a score, and the evidence."""
    if given.text is None or options.evidence is not None:
        return None
    for separator in "\t;,":
        rows = [(line.number, cells.split(line.text, separator)) for line in given.text.head[:200]]
        pairs = [(number, row) for number, row in rows if len(row) in (5, 6) and cells.is_number(row[1])]
        numbered = [row for _, row in pairs if identifiers.without_decimals(row[1]).isdecimal()]
        if 2 * sum(bool(re.search(evidence.PACKED, row[-1])) for row in numbered) > len(rows):
            return Reading(partial(_read_hippie, TextTable(given.text, separator, 6, pairs[0][0])))
    return None


def _read_hippie(table: Table, options: ReadOptions) -> Interactions:
    found = _read(table, layout.Choice(1, 3, 4, {"name_a": 0, "name_b": 2, "publications": 5}), options, least=5)
    found.format, found.columns = "hippie", {}
    found.proteins = found.proteins.with_columns(entrez="id", taxon=pl.lit(_HUMAN, pl.Int64))
    return found


def _read(table: Table, choice: layout.Choice, options: ReadOptions, least: int | None = None) -> Interactions:
    origin, is_text, places = table.origin, table.separator is not None, choice.places()
    if not filters.uses_weights(origin, options, present=choice.weight is not None):
        places.pop("weight", None)
    # The columns before the last of these must be there. A name or a type may be missing at the end of a row.
    if table.header or options.columns or options.evidence:
        least = max(choice.a, choice.b, places.get("weight", 0)) + 1
    bait, roles = baits.bait_side(table, choice, options), baits.roles_in(table.header, choice)
    places |= baits.column_of_rates(table, options)
    if bait or roles:  # The methods tell a pull-down from a two-hybrid screen.
        places |= evidence.column_of_methods(table, places.values())
    taken = {role: (table.header[at] if table.header else str(at + 1)) for role, at in places.items()}
    if (kind := table.header.find("interaction", "interactiontype")) is not None and kind not in places.values():
        places["type"] = kind
    allowed = ["min_score", "max_fdr", "rescale", "columns", "weight", "bait", *evidence.OPTIONS]
    if is_text:
        allowed.append("header")
    if "type" in places:
        allowed += filters.TYPE_OPTIONS
    options.allow("an edge list" if is_text else "a table", *allowed)
    evidence.check_minimum(origin, places, options)
    may_hide_header = is_text and not table.header and options.header is None
    advice = f" {flag('columns')} chooses the columns"
    advice += f", and {flag('header', True)} says that this line is the header." if may_hide_header else "."

    facts = sorted({name[:-2] for name in choice.facts if name.endswith(("_a", "_b"))})
    unsaid = {name: pl.lit("") for fact in facts for side in "ab" if (name := f"{fact}_{side}") not in places}
    places |= {} if bait else roles
    pairs = PairCollector(origin, facts=facts, values=evidence.values_of(places))
    types = filters.InteractionTypes(origin, pairs, options)
    seen = {side: pl.Series(dtype=pl.String) for side in "ab"}
    for frame in table.frames(places, least):
        frame = pairs.count(frame).with_columns(**unsaid)
        if bait:
            frame = frame.with_columns(bait_a=bait == "a", bait_b=bait == "b")
        elif roles:
            frame = frame.with_columns(pl.col("bait_a", "bait_b").str.contains(r"(?i)\bbait\b"))
        frame = pairs.identified(_without_stray_header(table, pairs, frame) if may_hide_header else frame)
        frame = evidence.prepared(origin, baits.within_rate(table, pairs, types.keep(frame), options))
        seen = {side: pl.concat([names, frame[side].unique()]).unique() for side, names in seen.items()}
        pairs.add(filters.weighed(origin, pairs, frame, options, advice))
    types.check()
    found = pairs.finish("edge-list", options, _describe)
    found.columns = taken if table.header or table.width > 3 or options.evidence else {}
    if bait or roles:
        baits.warn_of_rejected_preys(table, found, options)
    else:
        found.notes += baits.advice_on_baits(choice, (len(seen["a"]), len(seen["b"])), found.pairs.height)
    if not is_text:
        _warn_if_header_is_a_row(table, choice, found)
    return found


def _describe(said: Mapping[str, Any]) -> dict[str, object]:
    facts = (fact for fact in ("name", "uniprot", "entrez") if said.get(fact, "") not in _MISSING)
    protein = {fact: identifier_in(said[fact]).text for fact in facts}
    return {**protein, "uniprot": identifiers.protein_of(protein.get("uniprot", ""))}


def _without_stray_header(table: Table, pairs: PairCollector, frame: pl.DataFrame) -> pl.DataFrame:
    """Sorting a long file moves its header far down among the rows."""
    names = frame["a"].unique()
    keys = names.str.to_lowercase().str.replace_all(r"[\W_]", "")
    suspects = names.filter(keys.str.contains(f"^{words.OF_A_PARTNER}$"))
    if suspects.is_empty() or has_wordy_names(table.sample()):
        return frame
    rows = frame.filter(pl.col("a").is_in(suspects.implode())).select("line", "a", "b").rows()
    lines = [line for line, a, b in rows if words.are_two_sides(a, b)]
    if lines:
        table.origin.warn(
            lines[0],
            "this line was taken for the header, which sorting has moved. If it is a row, give "
            f"{flag('header', False)}.",
        )
    return pairs.drop(frame, delimited.REPEATED_HEADER, pl.col("line").is_in(lines))


def _warn_if_header_is_a_row(table: Table, choice: layout.Choice, found: Interactions) -> None:
    """pandas and polars take a file's first line for its header, unless they are told otherwise."""
    names = [table.header[place] for place in choice.places().values()]
    ends = [name for name in names[:2] if not name.isdecimal() or len(name) > 1]
    if found.proteins["id"].is_in(ends).any() or re.fullmatch(r"0?\.\d+", names[-1]):
        table.origin.warn(
            None,
            f"the names of its columns ({', '.join(names)}) look like an interaction. If the file had no header, "
            "read it again with header=None in pandas, or has_header=False in polars.",
        )
