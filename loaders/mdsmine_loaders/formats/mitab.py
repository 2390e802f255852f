"""PSI-MI TAB 2.5 to 2.8, as BioGRID, IntAct, iRefIndex and others write it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl

from mdsmine_loaders import checks, studies
from mdsmine_loaders.errors import OptionError, Origin
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import LOW_SCORE, Interactions, PairCollector, Reading, below
from mdsmine_loaders.formats import filters
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.tables import cells
from mdsmine_loaders.tables.columns import Table, refuse
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

_NOT_STANDARD = 10_000
# Each column's place in the standard, and its names. "{}" is the side; B follows A.
_PROTEIN_COLUMNS: dict[str, tuple[Any, ...]] = {
    "id": (0, "idsinteractor{}", "idinteractor{}", "uid{}", "uniqueidentifierforinteractor{}"),
    "others": (2, "altidsinteractor{}", "altidinteractor{}", "alt{}", "alternativeidentifierforinteractor{}"),
    "aliases": (4, "aliasesinteractor{}", "alias{}", "aliasesfor{}"),
    "taxon": (9, "taxidinteractor{}", "tax{}", "ncbitaxonomyidentifierforinteractor{}"),
    "role": (18, "experimentalrolesinteractor{}", "experimentalroleinteractor{}", "experimentalrole{}"),
    "kind": (20, "typesinteractor{}", "typeinteractor{}", "interactortype{}"),
    "gene": (_NOT_STANDARD, "genenameinteractor{}", "genesymbolinteractor{}"),
}
_COLUMNS = {
    f"{name}_{side}": (place + offset, tuple(key.format(side) for key in keys))
    for name, (place, *keys) in _PROTEIN_COLUMNS.items()
    for offset, side in enumerate("ab")
} | {
    "method": (6, ("interactiondetectionmethods", "interactiondetectionmethod", "method")),
    "publications": (8, ("publicationidentifiers", "publicationidentifier", "pmids")),
    "type": (11, ("interactiontypes", "interactiontype")),
    "confidence": (14, ("confidencevalues", "confidencevalue", "confidencescore", "confidence")),
    "negative": (35, ("negative",)),
}
_CORE_WIDTH = 15
_GENETIC = (
    r"(?i)MI:(0208|0254|079[4-9]|080[0-2]|093[0-5]|23(6[89]|[7-9]\d)|240[0-2])\b"
    r"|genetic|sensu biogrid|suppression|synthetic (lethal|growth|rescue)|epistasis"
)
# Predicted interactions, and functional or causal ones. A row can list several types.
_NOT_PHYSICAL = r"(?i)MI:(1110|2286|2231|223[3-9]|224[0-8])\b|predicted|functional association|causal|coexpression"
_PHYSICAL = r"MI:(0407|0914|0915)\b"
_BIOGRID_ID = r"(?i)(^|\|)(bio)?grid:"
_RNA = r"(?i)affinity capture-rna|protein-rna"
_PROTEIN_KIND = r"(?i)MI:032[67]|\((protein|peptide)\)|^(protein|peptide|-|)$|MI:0329"


def recognise(given: Input, options: ReadOptions) -> Reading | None:
    def accepts(keys: set[str]) -> bool:
        return all(keys.intersection(_COLUMNS[name][1]) for name in ("id_a", "id_b", "type"))

    table = given.table_under(accepts)
    if isinstance(table, TextTable):
        table = _widened(table)
    elif given.text is not None:
        table = _in_standard_order(given.text)
    return None if table is None else Reading(partial(_read, table), partial(_taxa, table))


def _widened(table: TextTable) -> TextTable:
    """DIP's rows have more columns than its header names."""
    widths = list(map(len, table.first_rows()))
    if widths and min(widths) > table.width and table.separator == "\t":
        return replace(table, width=max(widths))
    return table


def _in_standard_order(text: Text) -> TextTable | None:
    """With no header, or one that we do not know (R's V1, V2, ...), the standard's order holds."""
    for line in text.head[:50]:
        for separator in cells.SEPARATORS if "taxid:" in line.text or "MI:" in line.text else ():
            row = cells.split(line.text, separator)
            if len(row) >= _CORE_WIDTH and _is_row(row) and not cells.is_comment(line.text):
                width = max(len(cells.split(other.text, separator)) for other in text.head)
                return TextTable(text, separator, width, _first_row(text, separator, line.number))
    return None


def _is_row(row: list[str]) -> bool:
    return ":" in row[0] and all(re.match(r"(?i)taxid:|-$", cell) for cell in row[9:11])


def _first_row(text: Text, separator: str, latest: int) -> int:
    """A damaged row above the first good one must be reported, not skipped as a title."""
    starts = (line for line in text.head if re.match(rf'"?[\w /-]+:\S+{re.escape(separator)}', line.text))
    return min(next((line.number for line in starts), latest), latest)


def _columns(table: Table) -> dict[str, int]:
    named = table.header.locate({name: keys for name, (_, keys) in _COLUMNS.items()})
    if named:
        return named
    # IntAct's old 31 columns have the roles and the kinds in other places.
    shift = {"role_a": -3, "role_b": -3, "kind_a": 1, "kind_b": 1} if table.width == 31 else {}
    return {name: at + shift.get(name, 0) for name, (at, _) in _COLUMNS.items() if at < table.width}


def _taxa(table: Table) -> list[str]:
    places = [at for name, at in _columns(table).items() if name.startswith("taxon")]
    return [_taxon(row[at]) for row in table.sample() for at in places] if len(places) == 2 else []


def _taxon(cell: str) -> str:
    return re.sub(r"(?i)taxid:|\(.*", "", cell)


def _read(table: Table, options: ReadOptions) -> Interactions:
    options.allow("MITAB", *filters.EXPERIMENT_OPTIONS, "min_score")
    origin, columns = table.origin, _columns(table)
    needed = max(
        place
        for name, place in columns.items()
        if not name.startswith(("confidence", "gene", "role")) or not table.header
    )
    pairs = PairCollector(origin, facts=["id", "others", "aliases", "gene", "taxon"], values=["miscore"])
    rules = filters.Experiments(origin, pairs, options)
    scored = is_biogrid = False
    for frame in table.frames(columns, needed + 1):
        frame = _prepared(origin, pairs.count(frame), options)
        is_biogrid |= frame.select(
            pl.any_horizontal(pl.col("id_a", "others_a").head(100).str.contains(_BIOGRID_ID)).any()
        ).item()
        scored |= frame["miscore"].is_not_null().any()
        frame = pairs.drop(frame, "no partner", pl.any_horizontal(pl.col("id_a", "id_b") == "-"))
        if not options.keep_negative:
            frame = pairs.drop(frame, "negative", pl.col("negative").str.contains("(?i)^(true|yes|1)$"))
        if not options.keep_non_protein:
            frame = pairs.drop(frame, checks.NO_PROTEIN, _not_protein("a") | _not_protein("b"))
        if not options.keep_non_physical and not options.system:
            frame = pairs.drop(
                frame,
                "not physical",
                pl.col("type").str.contains(_NOT_PHYSICAL)
                & ~pl.col("type").str.contains(_PHYSICAL)
                & ~pl.col("genetic"),
            )
        frame = _with_baits(rules.keep(frame), is_biogrid)
        if options.min_score:
            frame = pairs.drop(frame, LOW_SCORE, below(options.min_score, "miscore").fill_null(True))
        pairs.add(frame)
    if options.min_score and not scored:
        raise OptionError(
            f"{flag('min_score')} needs intact-miscore or plain confidence values, and {origin.label} has none. Leave "
            "it out."
        )
    rules.check_systems()
    if is_biogrid and not options.keep_rna:
        origin.warn(
            None, "BioGRID's MITAB does not mark evidence from RNA, so that was kept too. Its TAB 3 files do mark it."
        )
    found = pairs.finish("mitab", options, _describe)
    if not scored:
        found.pairs = found.pairs.drop("miscore")
    return found


def _with_baits(frame: pl.DataFrame, is_biogrid: bool) -> pl.DataFrame:
    """The roles say which is the bait. Where they say nothing, only BioGRID's order of the columns does."""
    a, b = (pl.col(f"role_{side}").str.contains(r"(?i)MI:0496|\bbait\b") for side in "ab")
    has_roles = pl.any_horizontal(~pl.col("role_a", "role_b").str.contains(r"(?i)^-?$|MI:0499|unspecified"))
    by_order = ~has_roles & pl.col("system").str.contains(filters.WITH_A_BAIT).fill_null(False) & is_biogrid
    return frame.with_columns(bait_a=a | by_order, bait_b=b, has_roles=has_roles)


def _systems_in(methods: str) -> str | None:
    """The name of each method in a cell, with bars between them."""
    names = []
    for item in filter(None, re.split(r"\|(?![^()]*\))", methods if methods != "-" else "")):
        name = named[1] if (named := re.search(r"\((.*)\)$", item)) else item
        is_unsaid = re.search(studies.INFERRED_IDS, item) and not re.search(studies.INFERRED, name)
        names.append(name.replace("|", "/") + (" (inferred)" if is_unsaid else ""))
    return "|".join(names) or None


def _not_protein(side: str) -> pl.Expr:
    kind, key = pl.col(f"kind_{side}"), pl.col(side)
    # Without the columns of types, IntAct's compounds show only by having neither an accession nor an organism.
    is_compound = kind.is_in(["-", ""]) & key.str.contains("(?i)^intact:") & pl.col(f"taxon_{side}").is_null()
    return ~kind.str.contains(_PROTEIN_KIND) | key.str.contains(checks.PREFIXED_ID) | is_compound


def _key(side: str, options: ReadOptions) -> pl.Expr:
    """One column can list several ids of a protein, in any order. An id in quotes may hold brackets and bars."""
    ids, value = pl.col(f"id_{side}"), r'(?:"[^"]*"|[^|(]*)'
    first = pl.coalesce(
        ids.str.extract(rf"(?i)(?:^|\|)(uniprotkb:{value})"), ids.str.extract(rf"^((?:[^:|(]*:)?{value})")
    )
    # One file can spell a database in two letter cases.
    written = first.str.strip_chars()
    database = written.str.extract(r'^([^:"]*:)').fill_null("")
    key = database.str.to_lowercase() + written.str.strip_prefix(database)
    form = rf'^(uniprotkb:)"?({identifiers.ACCESSION}){identifiers.FORM}"?$'
    return key if options.keep_isoforms else key.str.replace(form, "${1}${2}")


def _prepared(origin: Origin, frame: pl.DataFrame, options: ReadOptions) -> pl.DataFrame:
    frame = frame.with_columns(pl.lit("-").alias(name) for name in _COLUMNS if name not in frame.columns)
    frame = frame.with_columns(_key(side, options).alias(side) for side in "ab")
    frame = frame.with_columns(pl.col("a", "b", *_COLUMNS).str.replace_all(r'([:(])"([^"]*)"', "${1}${2}"))
    for side in "ab":
        taxon = pl.col(f"taxon_{side}")
        bad = ~taxon.str.contains(r"(?i)^(taxid:)?(-?[0-9]{1,9}\b|-$|-\(|$)")
        remedy = "The columns may have shifted. Correct the row, or download the file again."
        refuse(origin, frame, bad, f"taxon_{side}", "the organism {} is not a taxon id", remedy)
        frame = frame.with_columns(taxon.str.extract(r"(?i)^(?:taxid:)?([0-9]+)").cast(pl.Int64))
    method, sources, confidence = pl.col("method"), pl.col("publications"), pl.col("confidence")
    pubmed = sources.str.extract_all(r"(?i)pubmed:[^|(0-][^|(]*").list.eval(pl.element().str.slice(len("pubmed:")))
    first_source = sources.str.extract_all(r"^[^|]{2,}").list.filter(~pl.element().str.contains("(?i)^pubmed:"))
    return frame.with_columns(
        system=method.replace_strict(
            {each: _systems_in(each) for each in frame["method"].unique()}, return_dtype=pl.String
        ),
        publications=pl.when(pubmed.list.len() > 0).then(pubmed).otherwise(first_source),
        genetic=pl.col("type").str.contains(_GENETIC) | method.str.contains(r"MI:0254|genetic interference"),
        rna=method.str.contains(_RNA) | pl.col("type").str.contains(_RNA),
        miscore=pl.coalesce(
            confidence.str.extract(r"intact-miscore:([0-9.]+)"),
            confidence.str.extract(r"^(0?[.,]\d+|[01]|1[.,]0*)$").str.replace(",", ".", literal=True),
        ).cast(pl.Float64, strict=False),
    )


def _describe(said: Mapping[str, Any]) -> dict[str, object]:
    """A protein's names, from items such as `uniprotkb:BRCA2(gene name)`."""
    roles: dict[str, list[str]] = {}
    for item in "|".join(said[column] for column in ("id", "others", "aliases")).split("|"):
        database, _, value = item.partition(":")
        # Only a lower-case remark in brackets is a role: MF(ALPHA)1 and tD(GUC) are names.
        noted = re.fullmatch(r"(.+)\(([a-z][a-z _-]{3,})\)", value)
        value, role = (noted[1], noted[2]) if noted else (value, database.lower())
        if role.startswith("entrez"):
            role = "entrez" if value.isdecimal() else "symbol"
        if value:
            roles.setdefault(role, []).append(value)

    def listed(*names: str) -> list[str]:
        return [value for name in names for value in roles.get(name, [])]

    def first(values: list[str]) -> str | None:
        return next(iter(values), None)

    database, _, accession = said["key"].partition(":")
    accessions = listed("uniprot/swiss-prot", "uniprotkb")
    if database.lower() == "uniprotkb":
        accessions = [accession, *accessions]
    gene = [] if said["gene"] in ("", "-") else [said["gene"]]
    others = [each for each in listed("uniprotkb") if each != accession and identifiers.protein_of(each) == each]
    return {
        "id": accession,
        "name": first(gene + listed("gene name", "symbol", "display_short", "hgnc")),
        "taxon": said["taxon"],
        # BioGRID lists the symbol and then the systematic name under the same prefix.
        "systematic_name": first(listed("symbol")[1:] + listed("locus name", "orf name")),
        "entrez": first(listed("entrez")),
        "uniprot": first([each for each in accessions if identifiers.protein_of(each)]),
        "aliases": list(dict.fromkeys(listed("gene name synonym") + listed("uniprot/swiss-prot")[1:] + others)),
    }
