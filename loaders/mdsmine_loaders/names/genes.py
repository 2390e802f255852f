"""Read a table of genes: STRING's info and aliases, HGNC, NCBI's gene_info, UniProt, or any other."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from mdsmine_loaders import identifiers, name_checks
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.formats import string_names
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout

# What a column holds, by its key. Of several columns with one role, the one that an earlier pattern matches leads.
_ROLES = {
    "name": (
        r"(approved|official|hgnc|current|new|gene)*symbols?|preferredname|genenamesprimary|externalgenename",
        r"(pg|standard|display)?genenames?|genes?|standardname",
    ),
    "aliases": (r"(prev|previous|alias|old)(gene)?symbols?|(gene)?(synonyms?|alias(es)?)|genenames(synonym|orf)",),
    "systematic_name": (r"locustag|genenamesorderedlocus|systematicname|orf(name)?",),
    "entrez": (r"(entrez|ncbi)(gene)?(ids?)?(suppliedbyncbi)?|ncbigeneformerlyentrezgeneid|crossreferencegeneid",),
    "uniprot": (r"entry|(uniprot(kb)?|swissprot)+(ids?|acs?|accessions?)?(suppliedbyuniprot)?",),
    "description": (r"approvedname|(gene|protein)?description|proteinnames?|annotation|fullname",),
    "taxon": (r"(ncbi)?tax(on|onomy)?id|organismid|taxon",),
    "other": (r"hgncid|ensembl(gene|protein)?(id)?(suppliedbyensembl)?|genestableid|dbxrefs|entryname|from",),
}
_MISSING = {"", "-", "NA", "N/A", "n/a", "#N/A", "nan", "NaN", "None", "NULL", "null", "NEWENTRY"}
_SYMBOL = re.compile(r"[A-Za-z][\w.,:()'/@-]{0,29}")
_NO_SYMBOL = re.compile(r"ENS[A-Z]*\d{6,}.*|HGNC:\d+|[NX][MP]_\d+.*|(?i:true|false)")
_STRING_SYMBOL = r"HGNC_symbol$|SGD_NAME$|UniProt_GN_Name$|KEGG_NAME$"


@dataclass
class Gene:
    """One row. `values` has the row's entries for each role. Columns of unknown meaning have roles of their own."""

    values: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def first(self, role: str) -> str | None:
        return next(iter(self.values.get(role, ())), None)


def read(text: Text) -> tuple[str, Iterator[Gene]]:
    """The name of the format, and the genes."""
    if layout := string_names.recognise(text, "aliases"):
        return "STRING's aliases", _string_aliases(text, layout)
    if layout := string_names.recognise(text, "info"):
        return "STRING's info", _string_info(text, layout)
    layout = delimited.find_header(text, lambda keys: _is_header(text, keys)) or _without_header(text)
    roles = _roles(layout, delimited.TextTable(text, layout).sample())
    if not {"name", "uniprot", "entrez", "description", "aliases"}.intersection(roles.values()) or layout.width < 2:
        cause = f"no column of symbols or accessions can be told in {quoted(text.head[0].text)}"
        raise text.fault(text.head[0].number, cause, 'Give the table a header, such as "id" and "symbol".')
    keys = set(layout.header.keys)
    known = {"hgncid": "HGNC", "dbxrefs": "NCBI's gene_info", "entry": "UniProt"}
    taken = (
        f"{layout.header[at] if layout.header else f'column {at + 1}'} as {role}"
        for at, role in roles.items()
        if role in _ROLES and role != "other"
    )
    kind = next((name for key, name in known.items() if key in keys), f"a table ({', '.join(taken)})")
    return kind, _rows(text, layout, roles)


def _is_header(text: Text, keys: set[str]) -> bool:
    # In a table without a header, a description further down could be one of these words.
    opening = {cells.column_key(word) for line in text.head[:12] for word in re.split(r"[\t,;| ]", line.text)}
    opening |= {cells.column_key(word) for line in text.head[:12] for word in re.split(r"[\t,;]", line.text)}
    worded = {key for key in keys & opening if key in ("id", "name", "geneid", "label") or _role_of(key)}
    return len(worded) > 1 or (len(worded) == 1 and not any(re.search(r"\d{3}", key) for key in keys))


def _role_of(key: str) -> tuple[int, str] | None:
    found = (
        (place, role)
        for role, patterns in _ROLES.items()
        for place, pattern in enumerate(patterns)
        if re.fullmatch(pattern, key)
    )
    return next(found, None)


def _without_header(text: Text) -> Layout:
    lines = [line for line in text.head if not cells.is_comment(line.text)] or text.head
    separator = cells.guess_separator([line.text for line in lines[:300]])
    width = cells.usual_width([row for line in lines if len(row := cells.split(line.text, separator)) > 1])
    return Layout(separator, width, lines[0].number)


def _roles(layout: Layout, sample: Sequence[Sequence[str]]) -> dict[int, str]:
    """The role of each column by its place, in the order in which they count."""
    keys = layout.header.keys or [""] * layout.width
    columns = [[row[at] for row in sample if row[at] not in _MISSING] for at in range(layout.width)]

    def mostly(at: int, test: Callable[[str], object]) -> bool:
        return sum(bool(test(cell)) for cell in columns[at]) > 0.8 * len(columns[at])

    def is_symbol(cell: str) -> bool:
        return bool(_SYMBOL.fullmatch(cell)) and not _NO_SYMBOL.fullmatch(cell) and not identifiers.protein_of(cell)

    said = sorted((found, at) for at, key in enumerate(keys) if (found := _role_of(key)))
    roles = {at: role for (_, role), at in said}
    for at, key in enumerate(keys):
        # "Gene" and "GeneID" can head numbers, symbols or Ensembl's ids.
        if key in ("gene", "genes") and columns[at] and not mostly(at, is_symbol):
            del roles[at]
        if key == "geneid" and (not columns[at] or mostly(at, re.compile(r"[\d; ]+(\.0)?").fullmatch)):
            roles[at] = "entrez"
        if key in ("name", "label", "genename") and "name" in (role for other, role in roles.items() if other != at):
            roles[at] = "description"
        elif key in ("name", "label"):
            roles[at] = "name"
    if {"hgncid", "dbxrefs", "entry"}.intersection(keys):
        return roles
    free = [at for at in range(layout.width) if at not in roles]
    if "uniprot" not in roles.values():
        roles |= {at: "uniprot" for at in free if mostly(at, identifiers.protein_of)}
    roles |= _guessed_name(roles, free, columns)
    if layout.width == 2 and not layout.header and "name" in roles.values():
        # Beside a symbol, with nothing else, a large number is the gene's.
        roles |= {at: "entrez" for at in free if columns[at] and identifiers.plain_kind(columns[at]) == "entrez"}
    return roles | {at: f"column {at}" for at in free if at not in roles}


def _guessed_name(roles: dict[int, str], free: list[int], columns: Sequence[Sequence[str]]) -> dict[int, str]:
    """Where no header names the symbols, they are the first column after the ids that looks like symbols."""
    if "name" in roles.values():
        return {}
    for at in (*free[1:], *free[:1]) if len(free) == len(columns) else free:
        column = columns[at]
        fitting = [cell for cell in column if _SYMBOL.fullmatch(cell) and not _NO_SYMBOL.fullmatch(cell)]
        fitting += name_checks.dates_among(column)  # These were symbols once.
        if at not in roles and len(fitting) > 0.8 * len(column) and len(set(column)) > 0.5 * len(column):
            return {at: "name"}
    return {}


def _rows(text: Text, layout: Layout, roles: dict[int, str]) -> Iterator[Gene]:
    header, keys = list(layout.header), layout.header.keys
    for number, row in delimited.records(text, layout.separator, layout.start):
        if len(row) > layout.width and (header or layout.separator != "\t"):
            cause = f"the row {quoted(' '.join(row))} has {len(row)} columns where the table has {layout.width}"
            raise text.fault(number, cause, "Correct the row, or save the table with tabs.")
        if row == header:
            continue
        gene = Gene()
        for at, role in roles.items():
            if at < len(row) and row[at] not in _MISSING:
                gene.values[role] += _entries(row[at], role, keys[at] if keys else "")
        # UniProt lists a gene's other names after its symbol.
        gene.values["aliases"] += [name for name in gene.values["name"][1:] if name != gene.first("name")]
        del gene.values["name"][1:]
        yield gene


def _entries(cell: str, role: str, key: str) -> list[str]:
    if role == "description":
        return [cell]
    # A comma alone parts nothing, since ADE5,7 is one gene.
    marks = r"\s*[|;]\s*|,\s+" + r"|\s+" * (key.startswith("genenames") or role in ("uniprot", "entrez"))
    entries = [identifiers.without_decimals(each) for each in re.split(marks, cell) if each not in _MISSING]
    if key == "dbxrefs":
        return [each.partition(":")[2] for each in entries if each.startswith(("Ensembl:", "HGNC:", "SGD:"))]
    return [each for each in entries if each.isdecimal()] if role in ("entrez", "taxon") else entries


def _of_string(identifier: str) -> Gene:
    gene, (taxon, _, own) = Gene(), identifier.partition(".")
    gene.values["other"] = [identifier, *filter(None, [own])]
    gene.values["taxon"] = [taxon] * taxon.isdecimal()
    return gene


def _string_info(text: Text, layout: Layout) -> Iterator[Gene]:
    for frame in string_names.frames(text, layout, "info"):
        for row in frame.iter_rows(named=True):
            gene = _of_string(row["id"])
            gene.values["name"] = [row["name"]] * (row["name"] not in ("", *gene.values["other"]))
            if row.get("description") not in (None, "", "annotation not available"):
                gene.values["description"] = [row["description"]]
            yield gene


def _string_aliases(text: Text, layout: Layout) -> Iterator[Gene]:
    rows = pl.concat(string_names.frames(text, layout, "aliases"), how="diagonal")
    symbols = (
        rows.filter(pl.col("source").str.contains(_STRING_SYMBOL))
        .group_by("id", "alias")
        .agg(votes=pl.len() + 2 * pl.col("source").str.contains("HGNC|SGD").any())
        .sort("votes", "alias", descending=[True, False])
        .unique("id", keep="first", maintain_order=True)
        .select("id", name="alias")
    )
    for row in string_names.from_aliases(rows).join(symbols, on="id", how="left").sort("id").iter_rows(named=True):
        gene = _of_string(row["id"])
        gene.values |= {role: [row[role]] for role in ("name", "uniprot", "entrez") if row[role]}
        gene.values["aliases"] = row["aliases"]
        yield gene
