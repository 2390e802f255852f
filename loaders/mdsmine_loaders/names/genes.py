"""Read a table of genes: STRING's info and aliases, HGNC, NCBI's gene_info, UniProt, or any other."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import polars as pl

from mdsmine_loaders.errors import Origin
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.formats import string_names
from mdsmine_loaders.names import roles
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.cells import identifier_in, mark_of, members_of
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables import delimited
from mdsmine_loaders.tables.cells import BLANKS
from mdsmine_loaders.tables.columns import Column, Table
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.opening import Input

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


class GeneFile(NamedTuple):
    format: str
    origin: Origin
    rows: Iterator[Gene]
    sample: Sequence[Column] = ()  # the first values of each column, if one may hold ids of any kind


def read(given: Input, index: ProteinIndex, columns: Sequence[str]) -> GeneFile:
    if (text := given.text) is not None and not columns:
        if aliases := string_names.recognise(text, "aliases"):
            return GeneFile("STRING's aliases", text, _string_aliases(aliases))
        if info := string_names.recognise(text, "info"):
            return GeneFile("STRING's info", text, _string_info(info))
        if any(re.match(r"\S+\t(UniProtKB-ID|Gene_Name|GeneID)\t[^\t]*\d", line.text) for line in text.head[:50]):
            return GeneFile("UniProt's idmapping", text, _mapped(text))
    table = given.table(roles.NameTable, columns)
    if isinstance(table, TextTable) and not table.header and table.separator == "\t":
        table.widen()
    meanings = roles.named_roles(table, columns) if columns else roles.guessed_roles(table, index)
    rows = _rows(table, meanings, index)
    for key, provider in () if columns else roles.PROVIDERS.items():
        if key in table.header.keys:
            return GeneFile(provider, table.origin, rows, table.columns if roles.KEY in meanings.values() else ())
    taken = (
        f"{table.columns[at].header or f'column {at + 1}'} as {role}"
        for at, role in meanings.items()
        if role != "other" and not role.startswith("column")
    )
    return GeneFile(f"a table ({', '.join(taken) or 'of identifiers'})", table.origin, rows, table.columns)


def _rows(table: Table, meanings: dict[int, str], index: ProteinIndex) -> Iterator[Gene]:
    keys = table.header.keys or [""] * table.width
    of_ids = [at for at, role in meanings.items() if role not in ("description", "aliases")]
    blanks = {"NEWENTRY", *filter(index.is_blank, BLANKS)}
    of_uniprot = [at for at in meanings if keys[at].startswith("genenames")] if "entry" in keys else []
    for _, row in table.rows():
        if mark := next(filter(None, (mark_of(row[at]) for at in of_ids)), None):
            table.origin.left_out[mark] += 1
            continue
        for place, cells in enumerate(_twins(row, of_uniprot)):
            gene = Gene(is_twin=place > 0)
            for at, role in meanings.items():
                if cells[at] not in blanks:
                    gene.values[role] += [each for each in _entries(cells[at], role, keys[at]) if each not in blanks]
            # UniProt lists a gene's other names after its symbol.
            gene.values["aliases"] += [name for name in gene.values["name"][1:] if name != gene.first("name")]
            del gene.values["name"][1:]
            yield gene


def _twins(row: Sequence[str], places: Sequence[int]) -> Sequence[Sequence[str]]:
    """The row once for each of its genes. UniProt parts them by "; " in the columns at `places`."""
    parts = {at: row[at].split("; ") for at in places}
    count = max(map(len, parts.values()), default=1)
    if count == 1:
        return [row]
    own = {at: each if len(each) == count else [""] * count for at, each in parts.items()}
    return [[own[at][twin] if at in own else cell for at, cell in enumerate(row)] for twin in range(count)]


def _entries(cell: str, role: str, key: str) -> list[str]:
    """The identifiers in a cell. Beside the marks of any group, bars and sometimes spaces part them here."""
    if role == "description" or cell.isalnum():
        return [cell] if cell.isdecimal() or role not in ("entrez", "taxon") else []
    between = r"[|\s]+" if key.startswith("genenames") or role in ("uniprot", "entrez") else r"\s*\|\s*"
    entries: list[str] = []
    for member in members_of(cell):
        parts = [member] if identifier_in(member).text != member else re.split(between, member)
        entries += parts if key == "dbxrefs" else [identifier_in(part).text for part in parts]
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
    gene.values["taxon"] = [taxon] if taxon.isdecimal() else []
    return gene


def _string_info(table: Table) -> Iterator[Gene]:
    for frame in string_names.frames(table, "info"):
        for row in frame.iter_rows(named=True):
            gene = _of_string(row["id"])
            gene.values["name"] = [] if row["name"] in ("", *gene.values["other"]) else [row["name"]]
            if row.get("description") not in (None, "", "annotation not available"):
                gene.values["description"] = [row["description"]]
            yield gene


def _string_aliases(table: Table) -> Iterator[Gene]:
    rows = pl.concat(string_names.frames(table, "aliases"), how="diagonal")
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
