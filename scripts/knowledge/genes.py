"""An organism's genes, with every name that they go by."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from mdsmine_loaders.tables import words
from mdsmine_loaders.tables.cells import BLANKS
from scripts.knowledge import corrections

_LONGEST_DESCRIPTION = 110


@dataclass(eq=False)
class Gene:
    symbol: str
    description: str = ""
    systematic_name: str = ""
    entrez: str = ""
    uniprot: list[str] = field(default_factory=list)  # The main accession comes first.
    ids: list[str] = field(default_factory=list)  # Ensembl's, STRING's, and those of the organism's own database
    earlier: list[str] = field(default_factory=list)  # the symbols that were once approved for it
    aliases: list[str] = field(default_factory=list)
    orthologues: dict[str, int] = field(default_factory=dict)  # human symbols, each with its number of sources
    # The rest is needed only to make the tables.
    groups: dict[str, str] = field(default_factory=dict)  # HGNC's, by their numbers
    annotation: str = ""  # STRING's
    is_coding: bool = True


class Finder:
    """The genes that an identifier or a symbol of a provider's file stands for."""

    def __init__(self, genes: Sequence[Gene]) -> None:
        by_id, by_earlier = defaultdict(list), defaultdict(list)
        for gene in genes:
            for label in {gene.symbol, gene.systematic_name, *gene.uniprot, *gene.ids} - {""}:
                by_id[label].append(gene)
            for label in gene.earlier:
                by_earlier[label].append(gene)
        self._genes = {label: found for label, found in by_earlier.items() if len(found) == 1} | by_id

    def __call__(self, *labels: str) -> list[Gene]:
        """By the first of these that is known."""
        return next((self._genes[label] for label in labels if label in self._genes), [])


def table_of(path: Path, *, is_quoted: bool = False) -> pl.DataFrame:
    return pl.read_csv(path, separator="\t", infer_schema=False, quote_char='"' if is_quoted else None).fill_null("")


def _listed(cell: str) -> list[str]:
    return [each.strip() for each in cell.split("|") if each.strip()]


def _usable(names: Iterable[str], own: Iterable[str]) -> list[str]:
    """Without those that a table could hold for another reason: numbers, missing values and the words of a header."""
    taken = {name.upper() for name in (*own, *BLANKS)}
    kept = {name for name in names if name.upper() not in taken and re.fullmatch(r"[\w.,'/()@-]{2,}", name)}
    return sorted(name for name in kept if re.search("[A-Za-z]", name) and not words.may_head_genes(name))


def _further_accessions(symbol: str) -> list[str]:
    return [accession for accession, symbols in corrections.FURTHER_ACCESSIONS.items() if symbol in symbols]


def from_hgnc(complete_set: Path, string_info: Path) -> tuple[list[Gene], str]:
    """The genes, and the month of HGNC's latest change."""
    rows = table_of(complete_set, is_quoted=True).filter(status="Approved").sort("symbol")
    genes = []
    for row in rows.iter_rows(named=True):
        earlier = _usable(_listed(row["prev_symbol"]), [row["symbol"]])
        main = corrections.MAIN_ACCESSIONS.get(row["symbol"])
        gene = Gene(
            row["symbol"],
            row["name"],
            entrez=row["entrez_id"],
            uniprot=[
                *sorted(_listed(row["uniprot_ids"]), key=lambda each: each != main),
                *_further_accessions(row["symbol"]),
            ],
            ids=[row["hgnc_id"], *_listed(row["ensembl_gene_id"])],
            earlier=earlier,
            aliases=_usable(_listed(row["alias_symbol"]), [row["symbol"], *earlier]),
            groups=dict(zip(_listed(row["gene_group_id"]), _listed(row["gene_group"]), strict=True)),
            is_coding=row["locus_group"] == "protein-coding gene",
        )
        genes.append(gene)
    find = Finder(genes)
    for identifier, symbol, _, annotation in table_of(string_info).iter_rows():
        if len(found := find(symbol)) == 1:
            found[0].ids.append(identifier.partition(".")[2])
            found[0].annotation = annotation
    return genes, str(rows["date_modified"].max())[:7]


def from_string(aliases: Path, info: Path | None) -> list[Gene]:
    """For an organism whose ids in STRING are its systematic names."""
    said: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for identifier, alias, origin in table_of(aliases).iter_rows():
        said[identifier][origin].append(alias)
    annotations = {} if info is None else {row[0]: row[3] for row in table_of(info).iter_rows()}
    genes = []
    for identifier, names in sorted(said.items()):

        def of(*origins: str, names: dict[str, list[str]] = names) -> list[str]:
            return list(dict.fromkeys(name for origin in origins for name in names[origin]))

        locus, symbols = identifier.partition(".")[2], of("SGD_NAME", "RefSeq_gene", "UniProt_GN_Name")
        symbol = corrections.SYMBOLS_OF_LOCI.get(locus) or next(iter(symbols), locus)
        synonyms = of("SGD_SYNONYM", "UniProt_GN_Synonyms", "RefSeq_synonym", "KEGG_NAME_SYNONYM")
        annotation = annotations.get(identifier, "").replace("annotation not available", "")
        product = next(iter(of("UniProt_DE_RecName_Full", "RefSeq_product", "KEGG_PRODUCT")), "")
        gene = Gene(
            symbol,
            _short(annotation or product),
            systematic_name=locus,
            entrez=next(iter(of("KEGG_GENEID", "Ensembl_EntrezGene", "UniProt_DR_GeneID")), ""),
            uniprot=of("Ensembl_UniProt", "RefSeq_xref_UniProtKB_Swiss_Prot", "UniProt_AC")
            + _further_accessions(symbol),
            ids=[each for each in of("UniProt_DR_SGD", "RefSeq_xref_EcoGene") if each],
            # A gene that has a symbol is not to be found by the locus of another.
            aliases=_usable(
                (name for name in (*symbols, *synonyms) if f"{identifier.partition('.')[0]}.{name}" not in said),
                [symbol, locus],
            ),
            annotation=annotation,
        )
        genes.append(gene)
    return genes


def _short(text: str) -> str:
    clause = re.split(r"; |\. ", text)[0].removesuffix(".")
    return clause if len(clause) <= _LONGEST_DESCRIPTION else clause[:_LONGEST_DESCRIPTION].rpartition(" ")[0] + "..."
