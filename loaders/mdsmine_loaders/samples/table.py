"""Read a table of proteins by samples into numbers."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from mdsmine_loaders.errors import OptionError, Origin, quoted, some
from mdsmine_loaders.files.decoding import Line
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins.cells import warn_of_dates
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.organism import recognised
from mdsmine_loaders.samples import proteins as of_rows
from mdsmine_loaders.samples.quantities import NO_VALUE, PLAIN, Quantity, asked_quantity, quantities_in
from mdsmine_loaders.samples.scales import (
    INTENSITIES,
    LOG10,
    SCALES,
    SPECTRAL_COUNTS,
    Values,
    are_strays_among_logarithms,
    check_none_are_logarithms,
    scale_of,
    with_zeros_missing,
)
from mdsmine_loaders.tables import cells, words
from mdsmine_loaders.tables.columns import Cells, Table, refuse, thousands_mark
from mdsmine_loaders.tables.headers import TableKind, overflow
from mdsmine_loaders.tables.opening import opened_input

REPEATED = "repeated protein"
_MOST_REPEATED = 0.3


@dataclass
class SampleTable:
    origin: Origin
    sha256: str
    proteins: list[Protein]  # sorted by id
    values: Values  # a row for each protein and a column for each sample; NaN where it was not measured
    columns: list[str]  # as the header has them
    samples: list[str]  # those without the name of the quantity
    quantity: str
    scale: str
    lengths: Values | None  # of the proteins' sequences
    rows: int
    is_scale_doubtful: bool

    @property
    def left_out(self) -> dict[str, int]:
        return {reason: count for reason, count in self.origin.left_out.items() if count}

    def logarithms(self) -> Values:
        """On the scale log2. A count is raised by 1 first, and is 0 where nothing was counted."""
        if self.scale == SPECTRAL_COUNTS:
            return np.log2(np.nan_to_num(self.values) + 1)
        if self.scale == INTENSITIES:
            return np.log2(self.values)
        return self.values * np.log2(10) if self.scale == LOG10 else self.values

    def amounts(self) -> Values:
        """On a linear scale, and 0 where nothing was measured."""
        is_linear = self.scale in (INTENSITIES, SPECTRAL_COUNTS)
        return np.nan_to_num(self.values if is_linear else np.exp2(self.logarithms()))


class _SampleKind(TableKind):
    def separator_of(self, lines: Sequence[str]) -> str:
        """The bars of sp|P04637|P53_HUMAN make a regular table too, but a narrower one."""
        found = super().separator_of(lines)
        width = {each: cells.usual_width([cells.split(line, each) for line in lines]) for each in (found, ",")}
        return "," if found == "|" and width[","] > width["|"] else found

    def is_header(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        """Fractions may be headed by their numbers. Perseus puts the names of the proteins last."""
        naming = row[:3] if any(map(cells.is_number, row)) else row
        leading = [of_rows.without_type(cell) for cell in naming if cell and not cells.is_number(cell)]
        is_named = any(words.heads_genes(cell) or words.may_head_genes(cell) or cell == "ProtID" for cell in leading)
        is_counting = row[1:4] == ["1", "2", "3"]
        return len(row) > 2 and (is_counting or (is_named and len(row) >= width and not self.is_row(row, below, width)))

    def is_row(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return any(cells.is_number(cell) and not cell.isdecimal() for cell in row[1:]) and not words.heads_genes(row[0])

    def heads_data(self, row: Cells, below: Sequence[Cells], width: int) -> bool:
        return len(row) >= max(3, width - 1) and not any(map(cells.is_number, row))

    def has_row_names(self, line: Line, header: Cells, rows: Sequence[Cells]) -> bool:
        return overflow(header, rows)


def read_samples(
    source: object,
    quantity: str | None = None,
    taxon: int | None = None,
    member: str | None = None,
    listed: Collection[str] = (),
) -> SampleTable:
    """A file or a data frame. `listed` are the cells of any sample sheet, which may name the columns of a quantity."""
    with opened_input(source, member, f"Choose one with {flag('member')}.") as given:
        table = given.table(_SampleKind)
        roles = of_rows.columns_of_proteins(table) if table.header else {}
        if "id" not in roles:
            cause = "no column names the proteins" if table.header else "no line names the samples"
            raise table.question(
                cause, "Give a table with a header, a row for each protein and a column for each sample."
            )
        stated = SCALES.get((quantity or "").lower())
        chosen = _chosen_quantity(table, roles, quantity, listed)
        said, values = _cells_and_values(table, roles, list(chosen.samples))
    origin, places = table.origin, list(chosen.samples)
    rows = len(said) + origin.left_out.total()
    proteins, kept = _one_row_each(origin, said, values)
    values = values[kept]

    if chosen.name == PLAIN:
        is_sample = _are_samples(origin, values, chosen)
        places, values = np.array(places)[is_sample].tolist(), values[:, is_sample]
    if len(places) < 2 or not np.nan_to_num(values).any():
        raise table.question("it has no two samples with values", "Check that this is the table of proteins.", places)
    columns = [table.header[place] for place in places]
    scale, is_doubtful = (stated, False) if stated and chosen.name == PLAIN else scale_of(values, chosen.name, columns)
    if chosen.name == PLAIN and scale != stated and scale in (INTENSITIES, SPECTRAL_COUNTS):
        check_none_are_logarithms(origin, values, columns)
    values, scale = with_zeros_missing(origin, values, scale)

    proteins = of_rows.with_symbols(
        proteins, taxon or of_rows.taxon_in(said[row] for row in kept[:: len(kept) // 200 + 1])
    )
    _check_not_transposed(origin, proteins, columns)
    warn_of_dates(origin, (each.name for each in proteins))
    lengths = None
    if "length" in roles:
        lengths = np.array([float(cell) if (cell := said[row]["length"]).isdecimal() else np.nan for row in kept])
    samples = [chosen.samples[place] for place in places]
    return SampleTable(
        origin, given.sha256, proteins, values, columns, samples, chosen.name, scale, lengths, rows, is_doubtful
    )


def _chosen_quantity(table: Table, roles: Mapping[str, int], asked: str | None, listed: Collection[str]) -> Quantity:
    quantities = quantities_in(table, roles.values())
    is_plain = [each.name for each in quantities] == [PLAIN]
    is_scale = is_plain and (asked or "").lower() in SCALES
    found = None if asked is None else asked_quantity(table, quantities, asked)
    # The name of a scale picks columns only if it heads some of the samples, and not all.
    if found and (not is_scale or found.samples.keys() < quantities[0].samples.keys()):
        return found
    if asked is not None and not is_scale:
        choices = "intensity, counts, log2 or log10" if is_plain else ", ".join(each.name for each in quantities)
        raise OptionError(
            f"{table.origin.label} has no quantity {quoted(asked)}. Give {flag('quantity')} a text that the names of "
            f"the samples' columns share{f', or one of these: {choices}' if choices else ''}."
        )
    if not quantities:
        remedy = (
            "Give the program's table of proteins, with a column for each sample. If this is it, give "
            f"{flag('quantity')} a text that the names of those columns share."
        )
        raise table.question("it has no two columns of samples", remedy)
    if is_plain:  # A sheet overrules the guess that a column is a statistic.
        named = {place: name for place, name in enumerate(table.header) if name in listed and not name.isdecimal()}
        numeric = {place: name for place, name in named.items() if table.columns[place].is_numeric}
        return Quantity(PLAIN, dict(sorted((quantities[0].samples | numeric).items())))
    return max(quantities, key=lambda each: sum(table.header[place] in listed for place in each.samples))


def _cells_and_values(
    table: Table, roles: Mapping[str, int], places: Sequence[int]
) -> tuple[list[dict[str, str]], Values]:
    """For each row, its cells by role, and its values."""
    first = [cell for place in places[:50] for cell in table.columns[place].values[:300]]
    mark = thousands_mark(table.origin, [(table.first_line, cell) for cell in first])
    names, said, blocks = [f"column {place}" for place in places], [], [np.zeros((0, len(places)))]
    for frame in table.frames({**roles, **dict(zip(names, places, strict=True))}):
        said += frame.select(list(roles)).to_dicts()
        blocks.append(_numbers(table.origin, frame, names, mark))
    return said, np.concatenate(blocks)


def _numbers(origin: Origin, frame: pl.DataFrame, names: Sequence[str], thousands: str | None) -> Values:
    text = frame.select(names).unpivot()["value"]
    values = (text.str.replace_all(thousands, "", literal=True) if thousands else text).cast(pl.Float64, strict=False)
    unusual = (~values.is_finite().fill_null(False) & (text != "")).arg_true()
    if len(unusual):
        written = text.gather(unusual)
        plain = written.str.replace_all(thousands, "", literal=True) if thousands else written
        again = plain.str.replace(",", ".").str.replace_all(cells.MINUS, "-").cast(pl.Float64, strict=False)
        again = again.set(~again.is_finite().fill_null(False), None)
        found = pl.DataFrame({"line": frame["line"].gather(unusual % frame.height), "cell": written, "value": again})
        is_wrong = pl.col("value").is_null() & ~pl.col("cell").str.to_lowercase().is_in(NO_VALUE)
        refuse(
            origin,
            found.sort("line"),
            is_wrong,
            "cell",
            "the value {} is not a number",
            "Correct it, or leave it blank.",
        )
        values = values.scatter(unusual, again)
    return values.to_numpy().reshape(len(names), -1).T


def _one_row_each(origin: Origin, said: Sequence[Mapping[str, str]], values: Values) -> tuple[list[Protein], list[int]]:
    """The proteins, sorted by id, and the row of each. Of a protein's rows, that with most values counts."""
    counts, totals = np.count_nonzero(np.nan_to_num(values), axis=1), np.nansum(values, axis=1)
    best: dict[str, tuple[Protein, int]] = {}
    for row in np.lexsort((-totals, -counts)).tolist():
        protein = of_rows.protein_in(said[row])
        if isinstance(protein, str) or protein.id in best:
            origin.left_out[protein if isinstance(protein, str) else REPEATED] += 1
        else:
            best[protein.id] = protein, row
    if not best:
        raise origin.fault(origin.last_line, "no row of a protein is left", "Check that the file is complete.")
    if origin.left_out[REPEATED] > max(5, _MOST_REPEATED * len(said)):
        cause = f"{origin.left_out[REPEATED]:,} of its {len(said):,} rows repeat a protein, as in a table of peptides"
        raise origin.fault(
            None, cause, "Give the table that has one row for each protein, and a column for each sample."
        )
    return [best[key][0] for key in sorted(best)], [best[key][1] for key in sorted(best)]


def _are_samples(origin: Origin, values: Values, quantity: Quantity) -> NDArray[np.bool_]:
    """For each column of a plain table, whether its values can be those of a sample. The others get a warning."""
    names = np.array(list(quantity.samples.values()))
    is_stray = np.array(are_strays_among_logarithms(values, names.tolist()))
    if is_stray.any():
        strays = some(names[is_stray].tolist())
        origin.warn(None, f"these columns hold no logarithms as the rest do, and are no samples: {strays}.")
    is_idle = np.count_nonzero(np.isfinite(values), axis=0) == 0
    is_idle[~is_stray] |= _are_summaries(values[:500, ~is_stray], names[~is_stray].tolist())
    if is_idle.any():
        origin.warn(
            None, f"these columns are empty, or sum up others, and are no samples: {', '.join(names[is_idle])}."
        )
    is_sample: NDArray[np.bool_] = ~is_stray & ~is_idle
    return is_sample


def _are_summaries(values: Values, names: Sequence[str]) -> NDArray[np.bool_]:
    """For each column, whether it is the sum or mean of all others, or of those whose names start with its own."""
    found = np.zeros(len(names), np.bool_)
    filled = np.nan_to_num(values)
    for at, name in enumerate(names):
        is_its = np.array([other != name and other.startswith(name) for other in names])
        others = [is_its] if is_its.sum() > 1 else []
        if len(names) > 3 and at in (0, len(names) - 1):
            others.append(np.arange(len(names)) != at)
        for is_other in others:
            rows = np.isfinite(values[:, is_other]).all(axis=1) & (filled[:, at] != 0)
            part, own = values[rows][:, is_other], values[rows, at]
            if len(own) > 4:
                room = 0.02 * part.std(axis=1) + 1e-9
                ways = (np.abs(way(part, axis=1) - own) <= room for way in (np.sum, np.mean, np.median))
                found[at] |= part.std(axis=1).any() and any(fits.mean() > 0.9 for fits in ways)
    return found


def _check_not_transposed(origin: Origin, proteins: Sequence[Protein], columns: Sequence[str]) -> None:
    if len(columns) > max(20, len(proteins)) and recognised([Protein(name, name) for name in columns]).organism:
        raise origin.fault(None, "its proteins are the columns", "Transpose it, so that each protein has a row.")
