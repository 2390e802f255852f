"""The shape of UniProt's accessions."""

import re

ACCESSION = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
# What follows the accession of an isoform, as in P12345-2, or of a chain, as in P05067-PRO_0000000092.
FORM = r"-(?:\d+|PRO_\d+)"


def protein_of(text: str) -> str | None:
    """The accession of the protein itself, if `text` is that of a protein, an isoform or a chain."""
    found = re.fullmatch(f"({ACCESSION})(?:{FORM})?", text)
    return found[1] if found else None


def accessions_in(text: str) -> list[str]:
    """Isoforms and chains count as their protein."""
    return re.findall(rf"\b({ACCESSION})\b", text)
