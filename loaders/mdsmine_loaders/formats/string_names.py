"""STRING's info and aliases files, which give its proteins their names."""

import re
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.flags import flag
from mdsmine_loaders.folding import Interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.tables.columns import Header, Table
from mdsmine_loaders.tables.delimited import TextTable
from mdsmine_loaders.tables.headers import table_with

_ID = ("stringproteinid", "proteinexternalid")
_COLUMNS = {
    "info": {"id": _ID, "name": ("preferredname",), "description": ("annotation",)},
    "aliases": {"id": _ID, "alias": ("alias",), "source": ("source",)},
}
# The sources that people look proteins up by. The rest are structures, transcripts and prose.
_NAMES = r"(?i)GN_Name|synonym|symbol|SGD_NAME\b|KEGG_NAME|LocusNames|UniProt_(AC|ID)\b|Ensembl_gene\b"
_ACCESSION, _CURRENT = r"UniProt_AC\b", r"Ensembl_UniProt\b|HGNC_uniprot_ids"
_ENTREZ = r"DR_GeneID|KEGG_GENEID|HGNC_entrez_id|Ensembl_EntrezGene\b"


def recognise(text: Text, kind: str) -> TextTable | None:
    """The table in `text`, if it is a file of this `kind`, info or aliases."""
    second = list(_COLUMNS[kind].values())[1]
    if re.fullmatch(r"## ?string_protein_id ## ?alias ## ?source ?##\s*", text.head[0].text):  # up to 11.0
        table = TextTable(text, "\t", 3, text.head[0].number + 1, Header(["string_protein_id", "alias", "source"]))
        return table if kind == "aliases" else None
    return table_with(text, lambda header: header.find(*_ID) is not None and header.find(*second) is not None)


def add_names(found: Interactions, links: Path | None, options: ReadOptions) -> None:
    """Name the proteins from the files given by option, or else from those beside `links`."""
    for kind, given, apply in (
        ("info", options.info, _with_info),
        ("aliases", options.aliases, _with_aliases),
    ):
        paths = [given] if given else _beside(links, kind, found.proteins["taxon"]) if links else []
        digests = []
        for path in paths:
            with opened(path) as source:
                table = recognise(Text(source.entries[0]), kind) if source.entries else None
                if table is None:
                    raise ReadError(
                        f"{path}, line 1: this is not STRING's {kind} file. Nothing was loaded.\n"
                        f"Give the file named like 4932.protein.{kind}.v12.0.txt.gz with {flag(kind)}."
                    )
                rows = _rows(table, kind, found.proteins["id"])
                if rows.height:
                    found.proteins = apply(found.proteins, rows)
                else:
                    table.origin.warn(None, "it names none of these proteins. Is it for another organism or release?")
                found.warnings += table.origin.warnings
                digests.append(source.sha256)
        if digests:
            found.inputs[kind] = " ".join(digests)
    if found.format == "string-links" and "info" not in found.inputs and not options.names:
        found.warnings.append(
            f"For gene names, put STRING's protein.info file beside the links, or give {flag('info')}."
        )


def _beside(links: Path, kind: str, taxa: pl.Series) -> list[Path]:
    version = re.search(r"\.(v\d+(\.\d+)?)\.", links.name)
    paths = []
    for taxon in sorted(taxa.drop_nulls().unique().to_list()) if links.is_file() else []:
        same = sorted(links.parent.glob(f"{taxon}.protein.{kind}.{version[1] if version else '*'}.*"))
        paths += [path for path in same if path.suffix in (".txt", ".tsv", ".gz", ".zip", ".bz2", ".xz")][-1:]
    return paths


def frames(table: Table, kind: str) -> Iterator[pl.DataFrame]:
    """The rows of an info or aliases file, without the aliases that nobody looks a protein up by."""
    columns = table.header.locate(_COLUMNS[kind])
    yield pl.DataFrame(schema=dict.fromkeys(_COLUMNS[kind], pl.String))
    for frame in table.frames(columns, 2):
        if "source" in columns:
            frame = frame.filter(pl.col("source").str.contains(f"{_NAMES}|{_CURRENT}|{_ENTREZ}"))
        yield frame.drop("line")


def _rows(table: Table, kind: str, ids: pl.Series) -> pl.DataFrame:
    ours = (frame.filter(pl.col("id").is_in(ids.implode())) for frame in frames(table, kind))
    return pl.concat(ours, how="diagonal")


def _with_info(proteins: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    rows = rows.unique("id", keep="first").with_columns(
        pl.when(pl.col("name") != "", pl.col("name") != pl.col("id")).then("name"),
        pl.when(~pl.col("description").is_in(["", "annotation not available"])).then("description"),
    )
    return proteins.update(rows, on="id")


def from_aliases(rows: pl.DataFrame) -> pl.DataFrame:
    """Each `id` with its `uniprot`, its `entrez` and its list of `aliases`."""
    alias, source = pl.col("alias"), pl.col("source")
    # STRING lists current and retired accessions alike. The current one is the one that Ensembl
    # or HGNC also gives; among equals, Swiss-Prot's usually start with O, P or Q.
    accessions = (
        rows.group_by("id", "alias")
        .agg(
            listed=source.str.contains(f"{_ACCESSION}|{_CURRENT}").any(),
            curated=source.str.contains("HGNC_uniprot_ids").any(),
            current=source.str.contains(_CURRENT).any(),
        )
        .filter("listed", alias.str.contains(r"^[A-Z]\d[A-Z\d]{3}\d([A-Z\d]{4})?$"))
        .sort(~pl.col("curated"), ~pl.col("current"), ~alias.str.contains("^[OPQ]"), alias)
        .group_by("id", maintain_order=True)
        .agg(uniprot=alias.first())
    )
    others = rows.group_by("id").agg(
        entrez=alias.filter(source.str.contains(_ENTREZ), alias.str.contains(r"^\d+$")).min(),
        aliases=alias.filter(source.str.contains(_NAMES)).unique().sort(),
    )
    return others.join(accessions, on="id", how="left")


def _with_aliases(proteins: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    proteins = proteins.update(from_aliases(rows), on="id")
    own = pl.concat_list("id", "name", "systematic_name", "uniprot")
    return proteins.with_columns(pl.col("aliases").list.set_difference(own).list.sort())
