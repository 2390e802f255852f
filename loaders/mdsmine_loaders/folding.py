"""Fold rows into one interaction for each pair, and account for every row left out."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from mdsmine_loaders import checks, limits, organisms, studies
from mdsmine_loaders.errors import Origin
from mdsmine_loaders.flags import flag
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import cells, identifiers
from mdsmine_loaders.tables.cells import SPREADSHEET_ERROR
from mdsmine_loaders.tables.columns import refuse

PROTEIN_SCHEMA: dict[str, type[pl.DataType] | pl.DataType] = {
    "id": pl.String,
    "name": pl.String,
    "taxon": pl.Int64,
    "systematic_name": pl.String,
    "entrez": pl.String,
    "uniprot": pl.String,
    "aliases": pl.List(pl.String),
    "description": pl.String,
}
LOW_SCORE = "below the minimum score"
HIGH_FDR = "above the false discovery rate"
NO_NAME = "a name is missing"
_FOLD_ABOVE = 2_000_000
# Whether the protein of the lower number was a bait for the other, and the same for that of the higher.
_BAITS = ("low_is_bait", "high_is_bait")
_KEY = pl.col("key")
_BAD_KEYS = [
    (
        _KEY.str.len_chars() > limits.IDENTIFIER_LENGTH,
        f"the identifier {{}} is longer than the limit of {limits.IDENTIFIER_LENGTH:,} characters",
    ),
    (_KEY.str.contains(r"\p{Cc}"), "the name {} holds a tab, line break or control code"),
    (_KEY.str.contains(f"^{SPREADSHEET_ERROR}$"), "{} is a spreadsheet's error, not a name"),
]

# Takes a protein's `key` and the other cells that its rows say of it; gives its properties.
Describe = Callable[[Mapping[str, Any]], Mapping[str, object]]


@dataclass
class Interactions:
    """A network as two tables, and the account of its rows."""

    format: str
    proteins: pl.DataFrame  # PROTEIN_SCHEMA, sorted by id
    pairs: pl.DataFrame  # first < second (rows of `proteins`), weight, then any evidence; sorted
    rows: int
    left_out: dict[str, int]
    warnings: list[str]
    sha256: str = ""
    release: str | None = None
    # What else decided the result, for telling a repeated load: the SHA-256 of files of names, and a strain's member.
    inputs: dict[str, str] = field(default_factory=dict)
    member: str | None = None  # of an archive or workbook
    columns: dict[str, str] = field(default_factory=dict)  # the names of those that were taken, by role
    evidence: str | None = None  # "publications" or "counts", if the pairs have those; or what a graph says it has
    notes: list[str] = field(default_factory=list)  # advice, where nothing is wrong


@dataclass(frozen=True)
class Reading:
    """An input whose format is known, and which has not been read yet."""

    read: Callable[[ReadOptions], Interactions]
    # The organisms of the proteins in the first rows, by which one member of an archive is chosen.
    taxa: Callable[[], Iterable[str]] = tuple
    # True if nothing marks the format, so that a sheet of notes might pass for it.
    is_guess: bool = False


class PairCollector:
    """Takes a file's rows a block at a time. Its memory follows the pairs kept.

    A frame has the two proteins' keys in `a` and `b`, and what it says of them in
    `<fact>_a` and `<fact>_b`. Each of `values` keeps its highest over a pair's rows.
    If the rows say which end was the bait, that is in `bait_a` and `bait_b`.
    """

    def __init__(self, origin: Origin, facts: Sequence[str] = (), values: Sequence[str] = ()) -> None:
        self._origin, self._facts, self._values = origin, facts, values
        self._rows = 0
        self._left_out: Counter[str] = Counter()
        self._first_nameless: int | None = None
        self._taxa: set[int] = set()
        self._keys = pl.DataFrame(schema={"key": pl.String, "number": pl.UInt32})
        self._said: pl.DataFrame | None = None
        self._pieces: list[pl.DataFrame] = []
        self._evidence: list[pl.DataFrame] = []
        self._methods: list[pl.DataFrame] = []
        # For each id that has been read out of a longer cell: that cell, and what it says.
        self._written: dict[str, tuple[str, cells.Identifier]] = {}
        self._most_pairs = limits.most_pairs()

    def count(self, frame: pl.DataFrame) -> pl.DataFrame:
        self._rows += frame.height
        return frame

    def drop(self, frame: pl.DataFrame, reason: str, where: pl.Expr) -> pl.DataFrame:
        kept = frame.filter(~where.fill_null(False))
        self._left_out[reason] += frame.height - kept.height
        return kept

    def identified(self, frame: pl.DataFrame) -> pl.DataFrame:
        """`frame` with the id that each cell of `a` and `b` gives. A row that names no one protein is left out."""
        frame = self._with_names(frame)
        written = pl.concat([frame["a"].unique(), frame["b"].unique()]).unique().sort()
        ids, left_out = {}, defaultdict(list)
        for cell in written.filter(written.str.contains(cells.MAY_BE_UNUSUAL)):
            said = cells.read(cell)
            if isinstance(said, str):
                left_out[said].append(cell)
            elif said.text != cell:
                ids[cell] = said.text
                if said.text not in self._written or (said.entry_name and not self._written[said.text][1].entry_name):
                    self._written[said.text] = cell, said
        for reason in (cells.DECOY, cells.CONTAMINANT, cells.SEVERAL):
            if reason in left_out:
                frame = self.drop(frame, reason, pl.any_horizontal(pl.col("a", "b").is_in(left_out[reason])))
        return frame.with_columns(pl.col("a", "b").replace(ids)) if ids else frame

    def _with_names(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Leave out the rows in which a protein's name is blank."""
        blank = (pl.col("a") == "") | (pl.col("b") == "")
        if not frame.select(blank.any()).item():
            return frame
        if self._first_nameless is None:
            self._first_nameless = frame.filter(blank)["line"][0]
        return self.drop(frame, NO_NAME, blank)

    def _check_names(self) -> None:
        count, line = self._left_out[NO_NAME], self._first_nameless
        if 2 * count >= self._rows > 0 or (count > 5 and 5 * count > self._rows):
            cause = f"a protein's name is missing in {count:,} of the {self._rows:,} rows, first here"
            raise self._origin.fault(
                line, cause, "Check that these are the columns of the proteins, or remove the rows."
            )
        if count:
            self._origin.warn(line, f"a protein's name is missing in {count:,} row(s), first here. They were left out.")

    def keep_species(self, frame: pl.DataFrame, options: ReadOptions) -> pl.DataFrame:
        """Apply the rules on organisms to a frame with `taxon_a` and `taxon_b`, null if unknown."""
        a, b = (pl.col(f"taxon_{side}").replace(organisms.SAME_SPECIES) for side in "ab")
        if (taxon := options.taxon) is not None:
            self._taxa.update(*(frame[f"taxon_{side}"].drop_nulls().unique() for side in "ab"))
            if self._taxa:  # Otherwise the option only says what the file does not.
                frame = self.drop(frame, "other organism", a.ne_missing(taxon) & b.ne_missing(taxon))
        return frame if options.keep_cross_species else self.drop(frame, "cross-species", a != b)

    def add(self, frame: pl.DataFrame) -> None:
        """Keep these rows.

        Any `system` (with bars between several) and `publications` (a list) in them are evidence. `methods`
        without publications are kept too, but are no evidence.
        """
        frame = self._with_names(frame)
        self._number_new_keys(frame)
        frame = self.drop(frame, "self-interaction", pl.col("a") == pl.col("b"))
        if not frame.height:
            return
        self._note_facts(frame)
        for side in "ab":
            numbers = self._keys.rename({"key": side, "number": f"number_{side}"})
            frame = frame.join(numbers, on=side, how="left")
        ends = pl.col("number_a", "number_b").cast(pl.UInt64)
        frame = frame.with_columns(pair=pl.min_horizontal(ends) * 2**32 + pl.max_horizontal(ends))
        is_reversed, baits = pl.col("number_a") > pl.col("number_b"), {}
        if "bait_a" in frame.columns:
            low, high = (pl.when(is_reversed).then(f"bait_{b}").otherwise(f"bait_{a}") for a, b in ("ab", "ba"))
            baits = dict(zip(_BAITS, (low, high), strict=True))
        self._pieces.append(frame.select("pair", *self._values, **baits, rows=pl.lit(1, pl.UInt32)))
        if "system" in frame.columns:
            if "has_roles" in frame.columns:  # Otherwise the bait comes first.
                is_reversed = pl.when("has_roles").then(high & ~low).otherwise(is_reversed)
            self._evidence.append(
                studies.pieces_of(frame.select("pair", "system", "publications", is_reversed=is_reversed))
            )
        elif "methods" in frame.columns:
            self._methods.append(frame.filter(pl.col("methods") != "").select("pair", systems="methods").unique())
        fresh = sum(piece.height for piece in self._pieces[1:])
        folded = self._pieces[0].height
        if fresh > max(_FOLD_ABOVE, folded) or folded + fresh > self._most_pairs:
            self._fold()

    def _number_new_keys(self, frame: pl.DataFrame) -> None:
        keys = pl.concat([frame["a"].unique(), frame["b"].unique()]).unique().to_frame("key")
        new = keys.join(self._keys, on="key", how="anti")
        for wrong, cause in _BAD_KEYS:
            if new.select(wrong.any()).item():
                both = pl.concat(frame.select("line", key=side) for side in "ab").sort("line")
                refuse(self._origin, both, wrong, "key", cause, "Correct or remove the row.")
        # Polars strings point into their block, which would stay in memory with them.
        copied = pl.DataFrame({"key": new["key"].to_list()}, schema={"key": pl.String})
        numbered = copied.with_row_index("number", self._keys.height).select("key", "number")
        self._keys = pl.concat([self._keys, numbered])

    def _note_facts(self, frame: pl.DataFrame) -> None:
        if not self._facts:
            return
        sides = [frame.select(key=side, **{fact: f"{fact}_{side}" for fact in self._facts}) for side in "ab"]
        said = pl.concat(sides).unique()
        if self._said is not None:
            said = said.join(self._said, on=said.columns, how="anti", nulls_equal=True)
        said = pl.DataFrame(said.to_dict(as_series=False), schema=said.schema)
        self._said = said if self._said is None else pl.concat([self._said, said])

    def _fold(self) -> pl.DataFrame:
        # Sorting needs a fraction of the memory that a hash table of pairs does.
        rows, self._pieces = pl.concat(self._pieces).sort("pair"), []
        pairs = rows.group_by("pair", maintain_order=True).agg(pl.exclude("rows").max(), pl.col("rows").sum())
        self._pieces = [pairs]
        if self._evidence:
            self._evidence = [pl.concat(self._evidence).unique()]
        if pairs.height > self._most_pairs:
            remedy = f"Keep fewer with {flag('min_score')} or {flag('organism')}, or raise MDSMINE_MAX_PAIRS."
            raise self._origin.fault(None, f"it has more pairs than the limit of {self._most_pairs:,}", remedy)
        return pairs

    def finish(self, kind: str, options: ReadOptions, describe: Describe) -> Interactions:
        self._check_names()
        self._rows += self._origin.left_out.total()
        self._left_out += self._origin.left_out
        if not self._pieces:
            raise self._nothing_left()
        pairs, self._pieces = self._fold(), []
        if options.rescale and (top := pairs.select(pl.col("weight").max()).item()) > 0:
            pairs = pairs.with_columns(pl.col("weight") / top)
            pairs = self._drop_pairs(pairs, LOW_SCORE, below(options.min_score or 0))
        if self._evidence:
            pairs = pairs.join(studies.summarised(self._evidence[0]), on="pair")
        if self._methods:
            methods = pl.concat(self._methods).group_by("pair").agg(pl.col("systems").unique().sort())
            pairs = pairs.join(methods, on="pair", how="left")
        if "evidence" in pairs.columns:
            if (pairs["evidence"] % 1 == 0).all() and (pairs["evidence"] < 2**31).all():
                pairs = pairs.with_columns(pl.col("evidence").cast(pl.Int64))
            pairs = self._drop_pairs(pairs, "too little evidence", pl.col("evidence") < (options.min_evidence or 0))
        if (
            self._evidence
            and self._evidence[0].select(pl.col("system", "publication").count()).sum_horizontal()[0] == 0
        ):
            pairs = pairs.drop("systems", "publications", "evidence", "worth")  # An empty column is no evidence.
        if not pairs.height:
            raise self._nothing_left()
        self._left_out["repeated pair"] = int(pairs["rows"].cast(pl.Int64).sum()) - pairs.height
        if options.unweighted or "weight" not in pairs.columns:
            pairs = pairs.with_columns(weight=pl.lit(1.0))

        ends = [(pairs["pair"] // 2**32).cast(pl.UInt32), (pairs["pair"] % 2**32).cast(pl.UInt32)]
        proteins = self._proteins(pl.concat([end.unique() for end in ends]), describe)
        places = pl.zeros(self._keys.height, pl.Int32, eager=True)
        places = places.scatter(proteins["number"], pl.int_range(proteins.height, dtype=pl.Int32, eager=True))
        pairs = pairs.drop("pair", "rows").with_columns(a=places.gather(ends[0]), b=places.gather(ends[1]))
        if _BAITS[0] in pairs.columns:
            pairs = _with_baits(pairs, proteins["id"])
        pairs = pairs.select(
            pl.min_horizontal("a", "b").alias("first"),
            pl.max_horizontal("a", "b").alias("second"),
            "weight",
            pl.exclude("a", "b", "weight"),
        ).sort(pl.col("first").cast(pl.Int64) * 2**32 + pl.col("second"))
        left_out = {reason: count for reason, count in self._left_out.items() if count}
        found = Interactions(kind, proteins.drop("number"), pairs, self._rows, left_out, self._origin.warnings)
        if "evidence" in pairs.columns:
            found.evidence = "publications" if self._evidence else "counts"
        return found

    def _drop_pairs(self, pairs: pl.DataFrame, reason: str, where: pl.Expr) -> pl.DataFrame:
        self._left_out[reason] += int(pairs.filter(where)["rows"].sum())
        return pairs.filter(~where)

    def _proteins(self, numbers: pl.Series, describe: Describe) -> pl.DataFrame:
        said = self._keys.filter(pl.col("number").is_in(numbers.implode()))
        if self._said is not None:
            # Rows can disagree about a protein. Sorting makes the outcome independent of their order.
            said = said.join(self._said, on="key").sort("key", *self._facts, nulls_last=True)
        merged: dict[int, dict[str, object]] = {}
        for row in said.iter_rows(named=True):
            known = {name: value for name, value in self._described(row, describe).items() if value}
            merged[row["number"]] = known | merged.get(row["number"], {"number": row["number"], "key": row["key"]})
        schema = PROTEIN_SCHEMA | {"number": pl.UInt32, "key": pl.String}
        proteins = pl.DataFrame(list(merged.values()), schema=schema)
        # A short id that two proteins share (in two species, say) gives way to the full key.
        short = pl.coalesce("id", "key")
        proteins = proteins.with_columns(
            id=pl.when(short.is_unique()).then(short).otherwise("key"), name=pl.coalesce("name", short)
        )
        if not proteins["id"].is_unique().all():
            proteins = proteins.with_columns(id="key")
        return proteins.drop("key").sort("id")

    def _described(self, row: Mapping[str, Any], describe: Describe) -> Mapping[str, object]:
        """What the reader says of a protein, which it knows by its cell, and what that cell itself says."""
        if row["key"] not in self._written:
            return describe(row)
        cell, said = self._written[row["key"]]
        known: dict[str, object] = {"name": said.entry_name}
        if said.kind:
            known[said.kind] = identifiers.as_kind(said.text, said.kind)
        return known | {
            name: value for name, value in describe({**row, "key": cell}).items() if value and value != cell
        }

    def _nothing_left(self) -> Exception:
        if not self._rows:
            line = self._origin.last_line
            return self._origin.fault(line, "there are no rows below the header", "Check that the file is complete.")
        reasons = [reason for reason, count in self._left_out.items() if count]
        counts = ", ".join(f"{self._left_out[reason]:,} {reason}" for reason in reasons)
        remedies = list(filter(None, map(_ways_back().get, reasons)))
        if "other organism" in reasons:
            present = ", ".join(map(organisms.describe, sorted(self._taxa)[:20])) or "none"
            remedies.insert(0, f"The organisms it names: {present}.")
        cause = f"no interaction is left of the {self._rows:,} rows from here on ({counts})"
        return self._origin.fault(self._origin.first_line, cause, " ".join(remedies) or "Loosen the filters.")


def _with_baits(pairs: pl.DataFrame, ids: pl.Series) -> pl.DataFrame:
    """The ids of the `baits` in place of the two marks. `a` and `b` are places in `ids`."""
    if not (pairs[_BAITS[0]].any() or pairs[_BAITS[1]].any()):
        return pairs.drop(_BAITS)
    ends = (pl.when(mark).then(pl.lit(ids.gather(pairs[end]))) for mark, end in zip(_BAITS, "ab", strict=True))
    baits = pl.concat_list(ends).list.drop_nulls().list.sort()
    return pairs.with_columns(baits=pl.when(pl.any_horizontal(_BAITS)).then(baits)).drop(_BAITS)


def below(min_score: float, column: str = "weight") -> pl.Expr:
    return pl.col(column) < min_score - 1e-9


def _ways_back() -> dict[str, str]:
    """What brings back the rows that were left out for each reason."""
    return {
        LOW_SCORE: f"Lower {flag('min_score')}.",
        HIGH_FDR: f"Raise {flag('max_fdr')}.",
        "genetic": f"{flag('keep_genetic', True)} keeps genetic rows.",
        "RNA evidence": f"{flag('keep_rna', True)} keeps RNA evidence.",
        "cross-species": f"{flag('keep_cross_species', True)} keeps rows between two species.",
        "not physical": f"{flag('keep_non_physical', True)} keeps predicted and functional rows.",
        checks.NO_PROTEIN: f"{flag('keep_non_protein', True)} keeps interactors that are no protein.",
        "too little evidence": f"Lower {flag('min_evidence')}.",
    }
