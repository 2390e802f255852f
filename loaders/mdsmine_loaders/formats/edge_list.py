"""Plain edge lists: two proteins a row, perhaps a weight, perhaps among other columns."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import polars as pl

from mdsmine_loaders import identifiers
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.folding import Interactions, PairCollector
from mdsmine_loaders.formats import columns, evidence, interaction_types, string_links, weights
from mdsmine_loaders.formats.reader import Input, Reading
from mdsmine_loaders.options import WEIGHT, ReadOptions
from mdsmine_loaders.tables import Table, place_of
from mdsmine_loaders.text import cells, delimited, headers
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import TextTable

# Search engines and crosslink tables name a protein as its FASTA header does: sp|P61160|ARP2_HUMAN.
_FASTA = re.compile(r"(?:sp|tr)\|([\w-]+)\|(\w+)(?: .*)?")
_DECOY = r"(?i)^(rev(erse)?|decoy)[_:-]+(sp|tr)\|"
_SEVERAL = r"^(sp|tr)\|.*[;,] ?(sp|tr)\|"
_MISSING = ("", "-", "UNKNOWN", "NA", "N/A")


def recognise(given: Input, options: ReadOptions) -> Reading:
    """Any table is an edge list, if its two columns of proteins can be told."""
    table, text = given.table, given.text
    if text is not None:
        table = lines = _text_table(text, options)
        may_be_links = not (options.sets_columns or options.rescale or options.evidence or options.bait)
        if may_be_links and (links := string_links.recognise_rows(lines, given.path)):
            return links
    assert table is not None
    if table.width < 2:
        what = f"{quoted(text.head[0].text)} is not a row of a table" if text else "it has fewer than two columns"
        raise table.origin.fault(
            table.origin.first_line, f"the format is not recognised: {what}", f"Give {columns.FORMATS}."
        )
    return Reading(partial(read, table, columns.choose(table, options)), is_guess=True)


def _text_table(text: Text, options: ReadOptions) -> TextTable:
    names = list(options.columns)
    if options.weight != WEIGHT:
        names.append(options.weight)
    if options.evidence is not None:
        names.append(options.evidence)
    if options.bait is not None:
        names.append(str(options.bait))
    wanted = {cells.column_key(name) for name in names if not name.isdecimal()}
    layout = delimited.find_header(text, wanted.issubset) if wanted else None
    return TextTable(text, layout or headers.find_layout(text, options.header))


def read(table: Table, choice: columns.Choice, options: ReadOptions, least: int | None = None) -> Interactions:
    origin, is_text, places = table.origin, table.separator is not None, choice.places()
    if not weights.is_used(origin, options, present=choice.weight is not None):
        places.pop("weight", None)
    # The columns before the last of these must be there. A name or a type may be missing at the end of a row.
    if table.header or options.columns or options.evidence:
        least = max(choice.a, choice.b, places.get("weight", 0)) + 1
    taken = {role: (table.header[at] if table.header else str(at + 1)) for role, at in places.items()}
    if (kind := table.header.find("interaction", "interactiontype")) is not None and kind not in places.values():
        places["type"] = kind
    allowed = ["min_score", "rescale", "columns", "weight", "bait", *evidence.OPTIONS]
    if is_text:
        allowed.append("header")
    if "type" in places:
        allowed += interaction_types.OPTIONS
    options.allow("an edge list" if is_text else "a table", *allowed)
    evidence.check_minimum(origin, places, options)
    may_hide_header = is_text and not table.header and options.header is None
    advice = " --columns chooses the columns"
    advice += ", and --header says that this line is the header." if may_hide_header else "."

    facts = sorted({name[:-2] for name in choice.facts if name.endswith(("_a", "_b"))})
    unsaid = {name: pl.lit("") for fact in facts for side in "ab" if (name := f"{fact}_{side}") not in places}
    baits, preys = set[str](), set[str]()
    bait, roles = _bait_side(table, choice, options), _roles_in(table, choice)
    places |= {} if bait else roles
    pairs = PairCollector(origin, facts=facts, values=evidence.values_of(places))
    types = interaction_types.InteractionTypes(origin, pairs, options)
    for frame in table.frames(places, least):
        frame = pairs.count(frame).with_columns(**unsaid)
        if bait:
            baits.update(frame[bait].unique())
            preys.update(frame["b" if bait == "a" else "a"].unique())
            frame = frame.with_columns(bait_a=bait == "a", bait_b=bait == "b")
        elif roles:
            frame = frame.with_columns(pl.col("bait_a", "bait_b").str.contains(r"(?i)\bbait\b"))
        frame = pairs.with_names(_without_stray_header(table, pairs, frame) if may_hide_header else frame)
        if frame["a"].str.contains("|", literal=True).any() or frame["b"].str.contains("|", literal=True).any():
            frame = pairs.drop(frame, "decoy", pl.any_horizontal(pl.col("a", "b").str.contains(_DECOY)))
            frame = pairs.drop(
                frame, "several proteins in a cell", pl.any_horizontal(pl.col("a", "b").str.contains(_SEVERAL))
            )
        frame = evidence.prepared(origin, types.keep(frame))
        pairs.add(weights.weighed(origin, pairs, frame, options, advice))
    types.check()
    if len(baits) > 2 and baits.isdisjoint(preys):
        origin.warn(
            None,
            f"none of the {len(baits):,} baits, such as {quoted(min(baits))}, is among the preys, such as "
            f"{quoted(min(preys))}. If the baits are labels or another kind of identifier, each became a protein of "
            "its own. Name them as the preys are named.",
        )
    found = pairs.finish("edge-list", options, _describe)
    found.columns = taken if table.header or table.width > 3 or options.evidence else {}
    if not is_text:
        _warn_if_header_is_a_row(table, choice, found)
    return found


def _bait_side(table: Table, choice: columns.Choice, options: ReadOptions) -> str | None:
    """Whether "a" or "b" is the bait: by the user's word, or by the header."""
    sides = {choice.a: "a", choice.b: "b"} | {at: name[-1] for name, at in choice.facts.items() if name[-2] == "_"}
    if options.bait is None:
        headed = {side for at, side in sides.items() if table.header and "bait" in table.header.keys[at]}
        return min(headed) if len(headed) == 1 else None
    if (place := place_of(table, str(options.bait))) not in sides:
        ends = " or ".join(table.header[at] if table.header else str(at + 1) for at in (choice.a, choice.b))
        raise OptionError(f"--bait must name one of the two columns of proteins: {ends}.")
    return sides[place]


def _roles_in(table: Table, choice: columns.Choice) -> dict[str, int]:
    """The columns that say of each protein whether it was the bait, as WormBase's do."""
    found = table.header.locate({"bait_a": ("role1", "rolea"), "bait_b": ("role2", "roleb")})
    return found if len(found) == 2 and choice.a < choice.b else {}


def _describe(said: Mapping[str, Any]) -> dict[str, object]:
    protein: dict[str, object] = {
        fact: said[fact] for fact in ("name", "uniprot", "entrez") if said.get(fact, "") not in _MISSING
    }
    if isinstance(accession := protein.get("uniprot"), str):
        protein["uniprot"] = identifiers.protein_of(accession)
    if fasta := _FASTA.fullmatch(said["key"]):
        return {"id": fasta[1], "name": fasta[2], "uniprot": identifiers.protein_of(fasta[1])} | protein
    return protein


def _without_stray_header(table: Table, pairs: PairCollector, frame: pl.DataFrame) -> pl.DataFrame:
    """Sorting a long file moves its header far down among the rows."""
    names = frame["a"].unique()
    keys = names.str.to_lowercase().str.replace_all(r"[\W_]", "")
    suspects = names.filter(keys.str.contains(f"^{headers.PROTEIN_WORD}$"))
    if suspects.is_empty() or headers.has_wordy_names(table.sample()):
        return frame
    rows = frame.filter(pl.col("a").is_in(suspects.implode())).select("line", "a", "b").rows()
    lines = [line for line, a, b in rows if headers.are_two_sides(a, b)]
    if lines:
        table.origin.warn(
            lines[0], "this line was taken for the header, which sorting has moved. If it is a row, give --no-header."
        )
    return pairs.drop(frame, delimited.REPEATED_HEADER, pl.col("line").is_in(lines))


def _warn_if_header_is_a_row(table: Table, choice: columns.Choice, found: Interactions) -> None:
    """pandas and polars take a file's first line for its header, unless they are told otherwise."""
    names = [table.header[place] for place in choice.places().values()]
    ends = [name for name in names[:2] if not name.isdecimal() or len(name) > 1]
    if found.proteins["id"].is_in(ends).any() or re.fullmatch(r"0?\.\d+", names[-1]):
        table.origin.warn(
            None,
            f"the names of its columns ({', '.join(names)}) look like an interaction. If the file had no header, "
            "read it again with header=None in pandas, or has_header=False in polars.",
        )
