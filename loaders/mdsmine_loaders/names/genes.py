"""Read a table of genes: STRING's info and aliases, HGNC, NCBI's gene_info, UniProt, or any other."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import polars as pl

from mdsmine_loaders import identifiers
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.formats import string_names
from mdsmine_loaders.guesses import Column
from mdsmine_loaders.index import BLANKS, Described, ProteinIndex
from mdsmine_loaders.names import roles
from mdsmine_loaders.text import delimited
from mdsmine_loaders.text.decoding import Text
from mdsmine_loaders.text.delimited import Layout, TextTable

_STRING_SYMBOL = r"HGNC_symbol$|SGD_NAME$|UniProt_GN_Name$|KEGG_NAME$"
# UniProt's idmapping.dat has a row for each identifier: an accession, one of these words or another, and a value.
_MAPPED = {
    "Gene_Name": "name",
    "Gene_Synonym": "aliases",
    "Gene_ORFName": "aliases",
    "Gene_OrderedLocusName": "systematic_name",
    "GeneID": "entrez",
    "NCBI_TaxID": "taxon",
} | dict.fromkeys(("UniProtKB-ID", "STRING", "Ensembl", "Ensembl_PRO", "HGNC", "MGI", "SGD", "FlyBase"), "other")


@dataclass
class Gene:
    """One row. `values` has the row's entries for each role. Columns of unknown meaning have roles of their own."""

    values: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    # UniProt has one row for genes that make the same protein. All but the first of them are twins.
    is_twin: bool = False

    def first(self, role: str) -> str | None:
        return next(iter(self.values.get(role, ())), None)


class Genes(NamedTuple):
    format: str
    rows: Iterator[Gene]
    sample: Sequence[Column] = ()  # the first values of each column, if one may hold ids of any kind


def read(text: Text, index: ProteinIndex[Described], columns: Sequence[str]) -> Genes:
    if not columns and (layout := string_names.recognise(text, "aliases")):
        return Genes("STRING's aliases", _string_aliases(text, layout))
    if not columns and (layout := string_names.recognise(text, "info")):
        return Genes("STRING's info", _string_info(text, layout))
    if not columns and any(
        re.match(r"\S+\t(UniProtKB-ID|Gene_Name|GeneID)\t[^\t]*\d", each.text) for each in text.head[:50]
    ):
        return Genes("UniProt's idmapping", _mapped(text))
    table = TextTable(text, roles.layout_of(text, columns))
    meanings = roles.named_roles(table, columns) if columns else roles.guessed_roles(table, index)
    rows, sample = _rows(table, meanings, index), roles.sample_of(table)
    for key, provider in () if columns else roles.PROVIDERS.items():
        if key in table.header.keys:
            return Genes(provider, rows, sample if roles.KEY in meanings.values() else ())
    taken = (
        f"{sample[at].header or f'column {at + 1}'} as {role}"
        for at, role in meanings.items()
        if role != "other" and not role.startswith("column")
    )
    return Genes(f"a table ({', '.join(taken) or 'of identifiers'})", rows, sample)


def _rows(table: TextTable, meanings: dict[int, str], index: ProteinIndex[Described]) -> Iterator[Gene]:
    text, layout = table.origin, table.layout
    header, keys = list(layout.header), layout.header.keys or [""] * layout.width
    blanks = {"NEWENTRY", *filter(index.is_blank, BLANKS)}
    of_uniprot = [at for at in meanings if keys[at].startswith("genenames")] if "entry" in keys else []
    for number, row in delimited.records(text, layout.separator, layout.start):
        if len(row) > layout.width and (header or layout.separator != "\t"):
            cause = f"the row {quoted(' '.join(row))} has {len(row)} columns where the table has {layout.width}"
            raise text.fault(number, cause, "Correct the row, or save the table with tabs.")
        if row == header:
            continue
        for place, cells in enumerate(_twins(row, of_uniprot)):
            gene = Gene(is_twin=place > 0)
            for at, role in meanings.items():
                if at < len(cells) and cells[at] not in blanks:
                    gene.values[role] += [each for each in _entries(cells[at], role, keys[at]) if each not in blanks]
            # UniProt lists a gene's other names after its symbol.
            gene.values["aliases"] += [name for name in gene.values["name"][1:] if name != gene.first("name")]
            del gene.values["name"][1:]
            yield gene


def _twins(row: list[str], places: Sequence[int]) -> list[list[str]]:
    """The row once for each of its genes. UniProt parts them by "; " in the columns at `places`."""
    parts = {at: row[at].split("; ") for at in places if at < len(row)}
    count = max(map(len, parts.values()), default=1)
    if count == 1:
        return [row]
    own = {at: each if len(each) == count else [""] * count for at, each in parts.items()}
    return [[own[at][twin] if at in own else cell for at, cell in enumerate(row)] for twin in range(count)]


def _entries(cell: str, role: str, key: str) -> list[str]:
    if role == "description":
        return [cell]
    # A comma alone parts nothing, nor does a semicolon before a digit: ADE5,7 and PIP2;1 are genes.
    marks = r"\s*\|\s*|\s*;(?!\d)\s*|,\s+" if role in ("name", "aliases") else r"\s*[|;]\s*|,\s+"
    if key.startswith("genenames") or role in ("uniprot", "entrez"):
        marks += r"|\s+"
    entries = list(map(identifiers.without_decimals, re.split(marks, cell)))
    if key == "dbxrefs":
        return [each.partition(":")[2] for each in entries if each.startswith(("Ensembl:", "HGNC:", "SGD:"))]
    return [each for each in entries if each.isdecimal()] if role in ("entrez", "taxon") else entries


def _mapped(text: Text) -> Iterator[Gene]:
    rows = (row for _, row in delimited.records(text, "\t") if len(row) == 3)
    for accession, said in groupby(rows, key=lambda row: identifiers.stem_of(row[0])):
        gene = Gene()
        gene.values["uniprot"].append(accession)
        for _, word, value in said:
            if word in _MAPPED and value != "-":
                gene.values[_MAPPED[word]].append(value)
        gene.values["aliases"] += gene.values["name"][1:]
        del gene.values["name"][1:]
        yield gene


def _of_string(identifier: str) -> Gene:
    gene, (taxon, _, own) = Gene(), identifier.partition(".")
    gene.values["other"] = [identifier, *filter(None, [own])]
    gene.values["taxon"] = [taxon] * taxon.isdecimal()
    return gene


def _string_info(text: Text, layout: Layout) -> Iterator[Gene]:
    for frame in string_names.frames(text, layout, "info"):
        for row in frame.iter_rows(named=True):
            gene = _of_string(row["id"])
            gene.values["name"] = [] if row["name"] in ("", *gene.values["other"]) else [row["name"]]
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
