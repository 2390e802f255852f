"""A table's column of evidence: how often each pair was seen, or in which publications."""

import re
from collections.abc import Collection

import polars as pl

from mdsmine_loaders.errors import OptionError, Origin, quoted
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Table, numbers, refuse

OPTIONS = ("evidence", "min_evidence")
# These match column keys.
_OF_PUBMED = re.compile(r".*(pubmed|pmid).*")
_OF_COUNTS = re.compile(r".*(count|number|total).*|(n|no|nb|nr|num)(of)?(pub|pmid|paper|ref|stud|exp|evid).*|n")
_METHODS = ("method", "methods", "detectionmethod", "experimentalsystem", "experimentalsystems", "system", "systems")
_MISSING = ["", "-", "na", "n/a", "nan", "none", "null", "0", "-1"]
PACKED = r"(?:^|;)(?:experiments|pmids|sources):.*;(?:pmids|sources|species):|^(?:experiments|sources):"
# A PubMed id, a DOI, an id of PubMed Central, IMEx or IntAct's own, or an author with a year.
_PUBLICATION = r"(?i)^(\d+|PMC\d+|(imex:)?IM-\d+|unassigned\d+)$|\b10\.\d{4,}/\S|^\p{L}[^:]*(19|20)\d\d[a-z]?\)?$"
_NO_ID = "is no PubMed id, DOI, or author with a year. It and its like do not count as publications."
# No pair has been seen this often, and next to no paper on interactions has a lower PubMed id.
_LEAST_ID = 100_000


def places_in(table: Table, options: ReadOptions, taken: Collection[int | None]) -> dict[str, int]:
    """The column of `counts`; or that of `publications`, and perhaps of `methods`; or none."""
    header = table.header
    if options.evidence is not None:
        place = table.place_of(options.evidence)
        if place in taken:
            raise OptionError(
                f"{option_name('evidence')} names a column that is taken for a protein or the weight. Choose another."
            )
        if _holds_counts(table, place):
            return {"counts": place}
    else:
        named = [at for at, key in enumerate(header.keys) if _OF_PUBMED.fullmatch(key) and at not in taken]
        named = [at for at in named if not _holds_counts(table, at)]
        if len(named) > 1:
            listed = ", ".join(header[at] for at in named)
            table.origin.warn(
                None, f"several columns may hold publications: {listed}. {flag('evidence')} can name one."
            )
        if len(named) != 1:
            return {}
        [place] = named
    return {"publications": place} | column_of_methods(table, [place, *taken])


def column_of_methods(table: Table, taken: Collection[int | None]) -> dict[str, int]:
    method = table.header.find(*_METHODS)
    return {} if method is None or method in taken else {"methods": method}


def _holds_counts(table: Table, place: int) -> bool:
    """By its name if that is plain, and else by its first values: PubMed ids are numbers too, but far larger ones."""
    name = table.header[place] if table.header else ""
    key = cells.column_key(name)
    if any(re.search(PACKED, row[place]) for row in table.sample()[:50]):
        return False
    says_counts = bool(_OF_COUNTS.fullmatch(key) or re.search(r"#\s*(?i:of|pub|pmid)", name))
    if says_counts != bool(_OF_PUBMED.fullmatch(key)):
        return says_counts
    values = [row[place] for row in table.sample() if re.search(r"\d", row[place])]
    small = sum(cells.is_number(value) and cells.number(value) < _LEAST_ID for value in values)
    return 2 * small >= len(values)


def check_minimum(origin: Origin, places: Collection[str], options: ReadOptions) -> None:
    if options.min_evidence and not {"counts", "publications"}.intersection(places):
        raise OptionError(
            f"{flag('min_evidence')} does not apply to {origin.label}, unless {flag('evidence')} names a column of it."
        )


def values_of(places: Collection[str]) -> list[str]:
    """The numbers of which a pair keeps the highest, if these columns are read."""
    return [value for value, column in (("weight", "weight"), ("evidence", "counts")) if column in places]


def prepared(origin: Origin, frame: pl.DataFrame) -> pl.DataFrame:
    """`frame` with the columns that a `PairCollector` takes: `evidence`, or `system` and a list of `publications`."""
    if "counts" in frame.columns:
        frame = frame.with_columns(pl.col("counts").replace("", "1"))
        remedy = "Correct it. A blank cell counts as one piece of evidence."
        counts = numbers(origin, frame, "counts", "count", remedy)
        refuse(origin, frame, pl.lit(counts < 0), "counts", "the count {} is negative", remedy)
        return frame.with_columns(evidence=counts)
    if "publications" not in frame.columns:
        return frame
    cell = pl.col("publications")
    # HINT's items are "publication:method:quality:type".
    is_itemised = cell.str.contains(r"^[^\s:|]+:(MI:)?\d{4}:")
    itemised = cell.str.extract_all(r":\d{4}:").list.eval("MI:" + pl.element().str.strip_chars(":")).list.join("|")
    # HIPPIE's cell is "experiments:...;pmids:...;sources:...".
    is_packed = cell.str.contains(PACKED)
    packed = cell.str.extract(r"(?:^|;)experiments:([^;]+)").str.replace_all(",", "|")
    given = pl.col("methods").replace("", None) if "methods" in frame.columns else pl.lit(None, pl.String)
    if_packed = pl.when(is_packed).then(cell.str.extract(r"(?:^|;)pmids:([^;]*)").fill_null(""))
    listed = if_packed.when(is_itemised).then(cell.str.replace_all(r":(MI:)?\d{4}:[^|;,]*", "")).otherwise(cell)
    frame = frame.with_columns(
        system=pl.coalesce(given, pl.when(is_itemised).then(itemised).when(is_packed).then(packed)),
        publications=_listed(listed),
    )
    is_id = pl.element().str.contains(_PUBLICATION)
    others = frame.select("line", cell.list.filter(~is_id).list.first()).drop_nulls()
    if others.height and not any(_NO_ID in each for each in origin.warnings):
        origin.warn(others[0, 0], f"{quoted(others[0, 1])} {_NO_ID}")
    return frame.with_columns(cell.list.filter(is_id))


def _listed(cell: pl.Expr) -> pl.Expr:
    """The items in a cell such as "pubmed:123|pubmed:456", "123, 456" or "['123', '456']"."""
    # As in MITAB, "pubmed:123|imex:IM-45|doi:..." gives three ids of one publication.
    without_others = cell.str.replace_all(r"(?i)(^|\|)(imex|doi):[^|]*", "")
    bare = pl.when(cell.str.contains(r"(?i)(^|\|)pubmed:\d")).then(without_others).otherwise(cell)
    bare = bare.str.replace_all(r"https?://[\w.]*ncbi\.nlm\.nih\.gov/(?:pubmed/)?(\d+)/?", "${1}")
    bare = bare.str.replace_all(r"""(?i)\b(pubmed|pmid)s?\s*:?\s*|[\[\]"']""", "")
    # OmniPath puts the database that cites a paper before its PubMed id, as in "SIGNOR:12345678".
    cited = bare.str.replace_all(r"(^|;)[A-Za-z][\w.-]*:(\d{5,8})\b", "${1}${2}")
    bare = pl.when(cell.str.contains(r"(?i)pubmed|pmid|\b(o?mim|go|mi|pdb):")).then(bare).otherwise(cited)
    # pandas writes the whole numbers of a column with gaps as 123.0.
    bare = bare.str.replace(r"^(\d+)[.,]0+$", "${1}")
    # A spreadsheet can show one id in groups of three digits.
    bare = (
        pl.when(bare.str.contains(r"^\d{1,2}([,.\s]\d{3}){2}$")).then(bare.str.replace_all(r"\D", "")).otherwise(bare)
    )
    # Spaces part numbers, but not the words of "Gavin 2006". Nor does the comma of "Gavin et al., 2006" part anything.
    if_numbers = pl.when(bare.str.contains(r"^[\d\s;,|]+$")).then(bare.str.replace_all(r"\s", ";"))
    spaced = if_numbers.otherwise(bare.str.replace_all(r"([\p{L}.]), ?((19|20)\d\d)\b", "${1} ${2}"))
    items = spaced.str.extract_all(r"[^;,|]+").list.eval(pl.element().str.strip_chars())
    return items.list.filter(~pl.element().str.to_lowercase().is_in(_MISSING)).list.unique(maintain_order=True)
