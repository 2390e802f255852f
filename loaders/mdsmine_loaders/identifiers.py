"""The shapes of identifiers: UniProt's accessions, Entrez numbers and Ensembl's ids."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

ACCESSION = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
# What follows the accession of an isoform, as in P12345-2, or of a chain, as in P05067-PRO_0000000092.
FORM = r"-(?:\d+|PRO_\d+)"
# Accessions; numbers such as 7157, FBgn0000463, HGNC:11998 and b0001; the loci of yeast, fission yeast and plants;
# STRING's ids; and UniProt's entry names.
_IDENTIFIER = re.compile(
    rf"{ACCESSION}(?:{FORM})?|\d+|[A-Za-z_:]+\d{{4,}}(?:\.\d+)?|[A-Z]+:\w+"
    r"|Y[A-Z][LR]\d{3}[WC](?:-[A-Za-z])?|SP[ABC][CP]\w+\.\d+c?|[A-Za-z_]+[\dCM]{1,2}[Gg]\d{5,}(?:\.\d+)?"
    r"|\d+\.[A-Za-z].*|[A-Z\d]+_[A-Z]{4,5}"
)
_PROTEIN = re.compile(f"({ACCESSION})(?:{FORM})?")
_STRING_ID = re.compile(r"\d+\.(.*[^\d.].*)")


def protein_of(text: str) -> str | None:
    """The accession of the protein itself, if `text` is that of a protein, an isoform or a chain."""
    found = _PROTEIN.fullmatch(text)
    return found[1] if found else None


def accessions_in(text: str) -> list[str]:
    """Isoforms and chains count as their protein."""
    return re.findall(rf"\b({ACCESSION})\b", text)


def without_decimals(text: str) -> str:
    """pandas writes the number 7157 as 7157.0 if its column has a gap."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def without_taxon(text: str) -> str:
    """STRING's ids start with the taxon, as in 4932.YLR370C."""
    found = _STRING_ID.fullmatch(text) if "." in text else None
    return found[1] if found else text


def stem_of(text: str) -> str:
    """An identifier without the version of an Ensembl id, the number of an isoform, or the ".0" of pandas."""
    if "." in text:
        return text.partition(".")[0] if text[:3].upper() == "ENS" else without_decimals(text)
    return text.partition("-")[0] if "-" in text and protein_of(text.upper()) else text


def is_identifier(text: str) -> bool:
    """Whether this has the shape of a database's id or of a locus, and not that of a gene's symbol."""
    return _IDENTIFIER.fullmatch(text) is not None


def plain_kind(ids: Sequence[str]) -> str | None:
    """Whether a network's ids are plainly "entrez" numbers or "uniprot" accessions.

    Nearly all must be so, because a few symbols such as P2RY12 look like accessions. Numbers that leave few gaps are
    a numbering of the nodes.
    """
    numbers = list(map(int, filter(re.compile(r"[1-9]\d{0,8}").fullmatch, ids)))
    if len(numbers) > 0.9 * len(ids):
        return "entrez" if max(numbers) > max(1000, 3 * len(ids)) else None
    return "uniprot" if len(list(filter(_PROTEIN.fullmatch, ids))) > 0.8 * len(ids) else None


def as_kind(identifier: str, kind: str) -> str | None:
    """`identifier` as an Entrez number or an accession, if it is one."""
    return protein_of(identifier) if kind == "uniprot" else identifier if identifier.isdecimal() else None


def with_plain_ids(proteins: "pl.DataFrame") -> "pl.DataFrame":
    """Fill in `entrez` or `uniprot` from the ids, if they plainly are such and the source gave none."""
    import polars as pl

    ids = proteins["id"].to_list()
    kind = plain_kind(ids)
    if kind is None or proteins[kind].is_not_null().any():
        return proteins
    return proteins.with_columns(pl.Series(kind, [as_kind(each, kind) for each in ids], pl.String))
