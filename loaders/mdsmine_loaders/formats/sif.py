"""Cytoscape's simple interaction format (SIF), and Pathway Commons' extended SIF.

A row of SIF has a source, a type, and one or more targets. Extended SIF is a table of interactions, with a table of
their participants below it.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import combinations, islice

import polars as pl

from mdsmine_loaders import checks
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions, PairCollector, Reading
from mdsmine_loaders.formats import filters, pair_headers
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.delimited import REPEATED_HEADER, TextTable
from mdsmine_loaders.tables.opening import Input

_EXTENDED_COLUMNS = {"a": ("participanta",), "type": ("interactiontype",), "b": ("participantb",)}


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    if given.text is None or (table := _table_in(given.text)) is None:
        return None
    return Reading(partial(_read, table))


def _table_in(text: Text) -> TextTable | None:
    lines = [line for line in text.head if not cells.is_comment(line.text)]
    for separator in "\t;, ":
        rows = [(line.number, cells.split(line.text, separator)) for line in lines]
        full = [(number, row) for number, row in rows if len(row) > 2]
        if len(full) < 0.7 * sum(len(row) > 1 or " " in "".join(row) for _, row in rows) - 1 or not full:
            continue
        typed = [(number, row) for number, row in full if filters.USUAL_TYPE.fullmatch(row[1])]
        if len(typed) < 0.5 * len(full) and not _has_own_types([row for _, row in full]):
            continue
        if any(_heads_a_table(cells.split(line.text.lstrip("# "), separator)) for line in text.head[:30]):
            return None
        # The rows begin at the first line whose type is known or comes again. Anything above that is a title or header.
        kinds = [row[1] for _, row in full]
        names = {cell for _, row in full[1:] for cell in (row[0], *row[2:])}
        for number, row in rows:
            named = len(row) > 2 and words.heads_partners(row[0]) and words.heads_partners(row[2])
            if named and any(map(words.heads_weights, row[3:])):
                return None
            if named and not pair_headers.has_wordy_names([other[::2] for _, other in full[1:]]):
                continue
            if row[0] in names or (len(row) > 2 and (filters.USUAL_TYPE.fullmatch(row[1]) or kinds.count(row[1]) > 1)):
                return TextTable(text, separator, 3, number)
            if len(row) == 3 and not re.search(r"[a-z]{4}", row[0] + " " + row[2]):
                return TextTable(text, separator, 3, number)
    return None


def _heads_a_table(row: list[str]) -> bool:
    """Whether this header names two columns of proteins, and others beside their type, which SIF has no room for."""
    are_proteins = list(map(words.heads_partners, row))
    # DST, SRC and ID2 are genes too, so in a row of SIF they are not enough.
    worded = sum(is_protein and not cell.isupper() for cell, is_protein in zip(row, are_proteins, strict=True))
    is_header = worded > 1 or any(words.are_two_sides(*pair) for pair in combinations(row[:40], 2))
    is_row = len(row) < 4 or re.fullmatch(r"(?i)p[pdrm]|.*with|binds", row[1])
    # A header of SIF may number its targets. "id, type, protein1, protein2" does not.
    has_sides = len(row) > 3 and words.are_two_sides(*row[2:4]) and not re.match(r"(?i)target|prey|partner", row[2])
    return not is_row and is_header and (has_sides or not (are_proteins[0] and all(are_proteins[2:])))


def _has_own_types(rows: list[list[str]]) -> bool:
    """Whether the second column is a few words that are no protein's name, and the third no weight."""
    kinds = {row[1] for row in rows}
    ends = {cell for row in rows for cell in (row[0], *row[2:])}
    weighted = any(cells.is_number(row[-1]) for row in rows)
    wordy = all(re.fullmatch(r"[A-Za-z][a-z_ -]+[A-Za-z_ -]*|[A-Z]+(_[A-Z]+)+", kind) for kind in kinds)
    few = len(kinds) <= min(30, len(rows) / 2) and len(kinds) < len({row[2] for row in rows})
    return wordy and few and not weighted and not kinds & ends


def _read(table: TextTable, options: ReadOptions) -> Interactions:
    options.allow("a SIF file", *filters.TYPE_OPTIONS)
    pairs = PairCollector(table.origin)
    types = filters.InteractionTypes(table.origin, pairs, options)
    rows = _pairs(table)
    schema = {"line": pl.UInt32, "a": pl.String, "type": pl.String, "b": pl.String}
    while batch := list(islice(rows, 200_000)):
        frame = pairs.count(pl.DataFrame(batch, schema=schema, orient="row"))
        frame = pairs.drop(frame, "no partner", pl.col("b").is_null())
        pairs.add(pairs.identified(types.keep(frame)))
    types.check()
    return pairs.finish("sif", options, lambda _: {})


def _pairs(table: TextTable) -> Iterator[tuple[int, str, str | None, str | None]]:
    for number, row in table.records(3):
        row = row[:1] if row[1:] == ["", ""] else row
        if len(row) == 1 and len(cells.split(row[0], " ")) > 2 and filters.USUAL_TYPE.fullmatch(row[0].split()[1]):
            row = cells.split(row[0], " ")
        if len(row) == 2:
            cause = f"the row {quoted(' '.join(row))} is short: SIF has a source, a type and a target"
            raise table.origin.fault(number, cause, "Complete or remove the row.")
        if len(row) > 3 and re.fullmatch(r"\d*[.,]\d+", row[-1]):
            cause = f"{quoted(row[-1])} looks like a weight, but in SIF it would be a protein"
            raise table.origin.fault(
                number, cause, f"Use {flag('columns', '1,3,4')} to read the file as a weighted edge list."
            )
        if len(row) == 1:
            yield number, row[0], None, None
        yield from ((number, row[0], row[1], target) for target in row[2:])


def recognise_extended(given: Input, options: ReadOptions) -> Reading | None:
    table = given.table_under(lambda keys: all(keys.intersection(each) for each in _EXTENDED_COLUMNS.values()))
    return Reading(partial(_read_extended, table)) if isinstance(table, TextTable) else None


def _read_extended(table: TextTable, options: ReadOptions) -> Interactions:
    options.allow("extended SIF", *filters.TYPE_OPTIONS)
    origin, accessions = table.origin, dict[str, str]()
    pairs = PairCollector(origin)
    types = filters.InteractionTypes(origin, pairs, options)
    rows, schema = _extended_rows(table, accessions), {"line": pl.UInt32} | dict.fromkeys(_EXTENDED_COLUMNS, pl.String)
    while batch := list(islice(rows, 200_000)):
        frame = pairs.count(pl.DataFrame(batch, schema=schema, orient="row"))
        if not options.keep_non_protein:
            is_other = pl.col("a", "b").str.contains(checks.PREFIXED_ID)
            frame = pairs.drop(frame, checks.NO_PROTEIN, pl.any_horizontal(is_other))
        pairs.add(pairs.identified(types.keep(frame)))
    types.check()
    return pairs.finish("extended-sif", options, lambda said: {"uniprot": accessions.get(said["key"])})


def _extended_rows(table: TextTable, accessions: dict[str, str]) -> Iterator[tuple[object, ...]]:
    """The interactions. Once they are all read, `accessions` has those of the participants."""
    places, participants_after = table.header.locate(_EXTENDED_COLUMNS).values(), None
    for number, row in table.records():
        # In files that were joined, interactions follow again after a repeated header.
        if "participant" in (row[0].lower(), row[-1].lower()):
            participants_after = table.origin.left_out[REPEATED_HEADER]
        elif participants_after == table.origin.left_out[REPEATED_HEADER]:
            if (listed := re.findall(r"(?i)uniprot[^:;]*:([\w-]+)", ";".join(row[3:4]))) and (
                own := identifiers.protein_of(listed[0])
            ):
                accessions[row[0]] = own
        elif len(row) <= max(places):
            raise table.origin.fault(number, f"the row {quoted(' '.join(row))} is short", "Complete or remove the row.")
        else:
            yield number, *(row[place] for place in places)
