"""Sum up the rows that report each pair: by which methods, in which publications, and what they are worth."""

import polars as pl

# A publication that gives a protein more partners than this has screened it, and each of them then says less.
FEW_PARTNERS = 10
# The methods below "inference" (MI:0362) and "interaction prediction" (MI:0063) in PSI-MI, by their ids and names.
INFERRED_IDS = r"MI:(036[234]|002[46]|003[567]|0046|005[78]|006[34]|008[57]|010[015]|0110|117[678]|2231)\b"
INFERRED = (
    rf"(?i){INFERRED_IDS}|infer|predict|text.?mining|interolog|docking|phylogenetic|co-?expression|gene neighbou?rhood"
    "|domain fusion|domain profile|correlated mutations|experimental knowledge"
)


def pieces_of(rows: pl.DataFrame) -> pl.DataFrame:
    """Distinct rows with one `system` and one `publication`. Two lists of one length run side by side."""
    if rows["system"].str.contains("|", literal=True).any():
        rows = rows.with_columns(pl.col("system").str.split("|"))
        is_parallel = (pl.col("system").list.len() == pl.col("publications").list.len()).fill_null(False)
        crossed = rows.filter(~is_parallel).explode("system", empty_as_null=True)
        parallel = rows.filter(is_parallel).explode("system", "publications", empty_as_null=True)
        rows = pl.concat([crossed.explode("publications", empty_as_null=True), parallel])
    else:
        rows = rows.explode("publications", empty_as_null=True)
    return rows.rename({"publications": "publication"}).unique()


def summarised(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each `pair`, from distinct rows of `pair`, `system`, `publication` and `is_reversed`.

    `evidence` counts the distinct combinations of system and publication, and `worth` is what one of them is worth
    on average. It is above 1 if both proteins were the bait in turn, and below 1 if the pair comes from screens.
    Where it is 1 it is left out. An inference or a prediction is listed among the `systems`, but is no evidence.
    """
    systems = rows["system"].unique()
    is_inferred = pl.col("system").is_in(systems.filter(systems.str.contains(INFERRED)).implode()).fill_null(False)
    rows = rows.with_columns(publication=pl.when(~is_inferred).then("publication"))
    pieces = rows.with_columns(worth=_worths(rows)).group_by("pair", "system", "publication").agg(pl.col("worth").sum())
    return (
        pieces.with_columns(worth=pl.when(~is_inferred).then("worth"))
        .group_by("pair")
        .agg(
            systems=pl.col("system").drop_nulls().unique().sort(),
            publications=pl.col("publication").drop_nulls().unique().sort(),
            evidence=pl.col("worth").count(),
            worth=pl.col("worth").mean().round(6).replace(1.0, None),
        )
    )


def _worths(rows: pl.DataFrame) -> pl.Series:
    """1 for each row, times sqrt(FEW_PARTNERS / partners) for each protein that has more in the row's publication."""
    study = pl.col("publication").cast(pl.Categorical).to_physical().cast(pl.UInt64) * 2**32
    ends = rows.select("pair", a=study + pl.col("pair") // 2**32, b=study + pl.col("pair") % 2**32)
    once = ends.drop_nulls().unique(["a", "b"])
    partners = pl.concat([once["a"], once["b"]]).rename("end").value_counts()
    screened = partners.filter(pl.col("count") > FEW_PARTNERS)
    shares = (FEW_PARTNERS / screened["count"]).sqrt()
    a, b = (ends[side].replace_strict(screened["end"], shares, default=1.0, return_dtype=pl.Float64) for side in "ab")
    return a * b


def worths_of(pairs: pl.DataFrame) -> pl.Series:
    """The `worth` of pairs of which only `first`, `second` and the list of their `publications` are known."""
    ends = pl.col("first", "second").cast(pl.UInt64)
    coded = pairs.select(pair=pl.min_horizontal(ends) * 2**32 + pl.max_horizontal(ends), publication="publications")
    rows = coded.with_row_index().explode("publication", empty_as_null=True)
    by_pair = rows.with_columns(worth=_worths(rows)).group_by("index", maintain_order=True)
    return by_pair.agg(pl.col("worth").mean().round(6))["worth"]
