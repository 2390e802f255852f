"""Plain edge lists: two proteins a row, perhaps a weight, perhaps among other columns."""

import re
from functools import partial

import polars as pl

from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.folding import LOW_SCORE, Interactions, PairCollector, below
from mdsmine_loaders.formats import string_links
from mdsmine_loaders.formats.reader import Input, Reading
from mdsmine_loaders.options import WEIGHT, ReadOptions
from mdsmine_loaders.tables import Table, numbers, refuse
from mdsmine_loaders.text import cells, delimited, headers
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import TextTable

_NOT_A_WEIGHT = r"p|q|.*(pval|qval|padj|fdr|evalue|pubmed|pmid|year|taxon|taxid|distance).*"
_FORMATS = "BioGRID, STRING, MITAB, SIF, or a list with two proteins and perhaps a weight on each line"


def recognise(given: Input, options: ReadOptions) -> Reading:
    """Any table is an edge list, if its two columns of proteins can be told."""
    table, text = given.table, given.text
    if text is not None:
        table = lines = _text_table(text, options)
        may_be_links = not options.sets_columns and not options.rescale
        if may_be_links and (links := string_links.recognise_rows(lines, given.path)):
            return links
    assert table is not None
    if table.width < 2:
        what = f"{quoted(text.head[0].text)} is not a row of a table" if text else "it has fewer than two columns"
        raise table.origin.fault(table.origin.first_line, f"the format is not recognised: {what}", f"Give {_FORMATS}.")
    return Reading(partial(_read, table, _columns_of(table, options)), is_guess=True)


def _text_table(text: Text, options: ReadOptions) -> TextTable:
    names = [*options.columns, *[options.weight] * (options.weight != WEIGHT)]
    wanted = {cells.column_key(name) for name in names if not name.isdecimal()}
    layout = delimited.find_header(text, wanted.issubset) if wanted else None
    return TextTable(text, layout or headers.find_layout(text, options.header))


def _read(table: Table, columns: dict[str, int], options: ReadOptions) -> Interactions:
    origin, is_text = table.origin, table.separator is not None
    options.allow(
        "an edge list" if is_text else "a table", "min_score", "rescale", "columns", "weight", *["header"] * is_text
    )
    may_hide_headers = is_text and options.header is None and not headers.has_wordy_names(table.sample())
    if "weight" not in columns and (options.min_score or options.rescale):
        raise OptionError(f"--min-score and --rescale need weights, and {origin.label} has none.")
    if options.unweighted and not options.min_score:
        columns.pop("weight", None)
    least = max(columns.values()) + 1 if table.header or options.columns else None

    pairs = PairCollector(origin, values=[name for name in columns if name == "weight"])
    for frame in table.frames(columns, least):
        frame = pairs.count(_without_headers(frame) if may_hide_headers else frame)
        if "weight" in columns:
            frame = frame.with_columns(_weights(table, frame, options.rescale))
            if options.min_score and not options.rescale:
                frame = pairs.drop(frame, LOW_SCORE, below(options.min_score))
        pairs.add(frame)
    found = pairs.finish("edge-list", options, lambda _: {})
    if not is_text:
        _warn_if_header_is_a_row(table, columns, found)
    return found


def _warn_if_header_is_a_row(table: Table, columns: dict[str, int], found: Interactions) -> None:
    """pandas and polars take a file's first line for its header, unless they are told otherwise."""
    names = [table.header[place] for place in columns.values()]
    ends = [name for name in names[:2] if not name.isdecimal() or len(name) > 1]
    if found.proteins["id"].is_in(ends).any() or re.fullmatch(r"0?\.\d+", names[-1]):
        table.origin.warn(
            None,
            f"the names of its columns ({', '.join(names)}) look like an interaction. If the file had no header, "
            "read it again with header=None in pandas, or has_header=False in polars.",
        )


def _columns_of(table: Table, options: ReadOptions) -> dict[str, int]:
    """The places of `a`, `b` and any `weight`."""
    weight = None if options.weight == WEIGHT else _place_of(table, options.weight)
    if options.columns:
        places = [_place_of(table, name) for name in options.columns]
        places += [weight] if weight is not None and len(places) == 2 else []
    else:
        places = _guessed(table, weight)
    if len(set(places)) < len(places):
        raise OptionError("--columns names one column twice.")
    return dict(zip(("a", "b", "weight"), places, strict=False))


def _without_headers(frame: pl.DataFrame) -> pl.DataFrame:
    """Sorting or joining files can leave a header anywhere."""
    names = frame["a"].unique()
    keys = names.str.to_lowercase().str.replace_all(r"[\W_]", "")
    heads = names.filter(keys.str.contains(f"^{headers.PROTEIN_WORD}$"))
    if heads.is_empty():
        return frame
    suspects = frame.filter(pl.col("a").is_in(heads.implode()))
    # ORF1 with ORF2 could be real, so a header must be in words.
    lines = [
        line
        for line, a, b in suspects.select("line", "a", "b").rows()
        if headers.is_protein_word(b) and not re.match(r"(?i)orf|id\d|src|[vx]\d|col", a)
    ]
    return frame.filter(~pl.col("line").is_in(lines))


def _weights(table: Table, frame: pl.DataFrame, rescale: bool) -> pl.Series:
    origin, ignore = table.origin, "--unweighted to ignore weights"
    remedy = f"Correct it, or use {ignore}, --columns to choose the columns, or --header if this is the header."
    if table.separator is None:
        remedy = f"Correct it, or use {ignore}, or --columns to choose the columns."
    weights = numbers(origin, frame, "weight", "weight", remedy)
    refuse(origin, frame, pl.lit(weights < 0), "weight", "the weight {} is negative", f"Use {ignore}.")
    if rescale:
        grouped = pl.col("weight").str.contains(r"^[1-9]\d{0,2},\d{3}$")
        if not frame["weight"].str.contains(r",(\d{1,2}|\d{4,})$|^0,").any():
            cause = "the comma in the weight {} could mark decimals or thousands"
            refuse(origin, frame, grouped, "weight", cause, "Save the weights with a decimal point only.")
    else:
        remedy = f"Use --rescale to divide by the largest weight, or {ignore}."
        refuse(origin, frame, pl.lit(weights > 1), "weight", "the weight {} is outside 0-1", remedy)
    return weights


def _place_of(table: Table, name: str) -> int:
    header = table.header
    place = header.index(name) if name in header else header.find(cells.column_key(name))
    if place is None and name.isdecimal() and 1 <= int(name) <= table.width:
        place = int(name) - 1
    if place is None:
        choices = ", ".join(header) or f"1 to {table.width}; give --header if the first line names them"
        raise OptionError(f"{table.origin.label} has no column {quoted(name)}. Its columns: {choices}.")
    return place


def _guessed(table: Table, named_weight: int | None) -> list[int]:
    """The places of the two proteins and of any weight, where there is one sensible choice."""
    origin, rows = table.origin, table.sample()
    names = table.header or [""] * table.width
    filled = [at for at in range(table.width) if not rows or any(row[at] for row in rows)]
    if table.header and cells.column_key(names[0]) in ("", "unnamed0", "index", "row") and len(filled) > 2:
        filled = [at for at in filled if at]  # Row numbers from pandas or R.

    def numeric(at: int) -> bool:
        return sum(cells.is_number(row[at]) for row in rows) > 0.5 * len(rows)

    def fractional(at: int) -> bool:
        return bool(rows) and all(re.fullmatch(r"0?[.,]\d+|1([.,]0*)?|0", row[at]) for row in rows)

    proteins = [at for at in filled if headers.is_protein_word(names[at])]
    weights = [at for at in filled if headers.is_weight_word(names[at])]
    if named_weight is not None:
        proteins, weights = [at for at in proteins if at != named_weight], [named_weight]
    if len(proteins) > 2:  # Gephi's "Id" and Cytoscape's "name" belong to the edge.
        proteins = [at for at in proteins if cells.column_key(names[at]) not in ("id", "name")]
    if len(filled) <= 3 and (len(proteins) != 2 or (not weights and proteins != filled[:2] and numeric(filled[2]))):
        proteins = [at for at in filled if at not in weights][:2]
    rest = [at for at in filled if at not in proteins]
    if not weights and len(rest) == 1 and (not table.header or numeric(rest[0])):
        weights = rest
    guessed = weights if named_weight is None else []
    doubtful = [at for at in guessed if re.fullmatch(_NOT_A_WEIGHT, cells.column_key(names[at]))]

    line = table.first_line
    if len(proteins) != 2 or len(weights) > 1 or doubtful:
        listed = ", ".join(name for name in table.header if name) or f"{table.width} without names"
        example = "SymbolA,SymbolB,pInt" if table.header else "1,2,3"
        remedy = f"Name them with --columns, as in --columns {example}. Or give {_FORMATS}."
        if table.separator in (",", " ") and not table.header:
            remedy += f" If names or weights hold {cells.SEPARATORS[table.separator]}, save the file with tabs."
        cause = f"the format is not recognised: which columns hold the two proteins and any weight? ({listed})"
        raise origin.fault(line, cause, remedy)
    for at in proteins:
        if fractional(at) and not all(row[at].isdecimal() for row in rows):
            cause = f"column {at + 1} holds weights such as {quoted(rows[0][at])} where a protein should be"
            raise origin.fault(line, cause, "Use one separator throughout, or choose the columns with --columns.")
    if ignored := [names[at] or str(at + 1) for at in rest if at not in weights]:
        origin.warn(line, f"columns not used: {', '.join(ignored)}. --columns can take a weight from one.")
    for name in (
        name for at, name in enumerate(names) if not weights and at not in filled and headers.is_weight_word(name)
    ):
        origin.warn(line, f"the column {quoted(name)} is empty in the first rows, so it was not taken for the weight.")
    if guessed and table.header and not headers.is_weight_word(names[weights[0]]):
        origin.warn(line, f"the column {quoted(names[weights[0]])} was taken for the weight.")
    return proteins + weights
