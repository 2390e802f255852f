"""A protein with its identifiers, and their shapes: UniProt's accessions, Entrez numbers and Ensembl's ids."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import polars as pl

ACCESSION = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
# What follows the accession of an isoform, as in P12345-2, or of a chain, as in P05067-PRO_0000000092.
FORM = r"-(?:\d+|PRO_\d+)"
# Accessions; numbers such as 7157, FBgn0000463, HGNC:11998 and b0001; the loci of yeast, fission yeast and plants;
# STRING's ids; and UniProt's entry names.
_IDENTIFIER = re.compile(
    rf"{ACCESSION}(?:{FORM})?|\d+|[A-Za-z_:]+\d{{4,}}(?:\.\d+)?|[A-Z]+:\w+"
    r"|Y[A-Z][LR]\d{3}[WC](?:-[A-Za-z])?|SP[ABC][CP]\w+\.\d+[cC]?|[A-Za-z_]+[\dCM]{1,2}[Gg]\d{5,}(?:\.\d+)?"
    r"|\d+\.[A-Za-z].*|[A-Z\d]+_[A-Z]{4,5}"
)
_PROTEIN = re.compile(f"({ACCESSION})(?:{FORM})?")
# The ends of UniProt's entry names, such as P53_HUMAN, with their species.
_MNEMONICS = {"HUMAN": 9606, "MOUSE": 10090, "RAT": 10116, "YEAST": 4932, "SCHPO": 284812, "ECOLI": 511145}
_MNEMONICS |= {"DROME": 7227, "CAEEL": 6239, "DANRE": 7955, "ARATH": 3702}
_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0{1,2}")
_STRING_ID = re.compile(r"\d+\.(.*[^\d.].*)")


class Protein(NamedTuple):
    id: str
    name: str
    systematic_name: str | None = None
    uniprot: str | None = None
    entrez: str | None = None
    taxon: int | None = None
    description: str | None = None


def protein_of(text: str) -> str | None:
    """The accession of the protein itself, if `text` is that of a protein, an isoform or a chain."""
    found = _PROTEIN.fullmatch(text)
    return found[1] if found else None


def accessions_in(text: str) -> list[str]:
    """Isoforms and chains count as their protein."""
    return re.findall(rf"\b({ACCESSION})\b", text)


def without_decimals(text: str) -> str:
    """pandas writes the number 7157 as 7157.0 if its column has a gap."""
    found = _WHOLE_NUMBER.fullmatch(text) if text.endswith("0") else None
    return found[1] if found else text


def without_taxon(text: str) -> str:
    """STRING's ids start with the taxon, as in 4932.YLR370C."""
    found = _STRING_ID.fullmatch(text) if "." in text else None
    return found[1] if found else text


def stem_of(text: str) -> str:
    """An identifier without the version of an Ensembl id, the number of an isoform, or the ".0" of pandas."""
    if "." in text:
        return text.partition(".")[0] if text[:3].upper() == "ENS" else without_decimals(text)
    return text.partition("-")[0] if "-" in text and protein_of(text.upper()) else text


class EntryName(NamedTuple):
    protein: str  # an accession, or an abbreviation that is often the gene's symbol or one of its aliases
    taxon: int


def entry_name_in(text: str) -> EntryName | None:
    protein, _, species = text.rpartition("_")
    return EntryName(protein, _MNEMONICS[species]) if protein.isalnum() and species in _MNEMONICS else None


def before_r(name: str) -> list[str]:
    """What a name may have been before R made it that of a column: HLA.A was HLA-A, and X7157 was 7157."""
    bare = name[1:] if re.match(r"X\d{3}", name) else name
    spellings = (bare.replace(".", mark) for mark in "-,")
    return [each for each in dict.fromkeys(spellings) if each != name and (bare != name or name[:1].isalpha())]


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


def with_plain_ids(proteins: list[Protein]) -> list[Protein]:
    """Fill in `entrez` or `uniprot` from the ids, if they plainly are such and the source gave none."""
    kind = plain_kind([each.id for each in proteins]) if proteins else None
    if kind is None or any(getattr(each, kind) for each in proteins):
        return proteins
    if kind == "entrez":
        return [each._replace(entrez=as_kind(each.id, kind)) for each in proteins]
    return [each._replace(uniprot=as_kind(each.id, kind)) for each in proteins]


def table_with_plain_ids(proteins: "pl.DataFrame") -> "pl.DataFrame":
    """The same for a table of proteins."""
    import polars as pl

    ids = proteins["id"].to_list()
    kind = plain_kind(ids)
    if kind is None or proteins[kind].is_not_null().any():
        return proteins
    return proteins.with_columns(pl.Series(kind, [as_kind(each, kind) for each in ids], pl.String))
