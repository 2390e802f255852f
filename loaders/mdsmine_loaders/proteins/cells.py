"""What a cell that names proteins says. Networks, names, references, lists and values all read their cells here."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mdsmine_loaders.errors import Origin, some
from mdsmine_loaders.proteins.identifiers import ACCESSION, protein_of, without_decimals

DECOY, CONTAMINANT, SEVERAL = "decoy", "contaminant", "several proteins in a cell"
# Search engines put these before an identifier. REV1, Rev-erbA, CON1 and REV_HV1H2 are proteins, so a short prefix
# counts only in its usual spelling, or before an accession.
_BEFORE_AN_ID = rf"[_:-]+(?:sp\||tr\||{ACCESSION}|ENS[A-Z]*\d|\w+_[A-Z]{{4,5}}$)"
_MARKS = {
    DECOY: re.compile(
        rf"(?i:(?:decoy|reversed?)[_:]|rev__)|rev_|XXX_|##|(?i:rev|reversed?|decoy|random){_BEFORE_AN_ID}"
    ),
    CONTAMINANT: re.compile(rf"(?i:con__|contam(?:inant)?[_:])|Cont_|cRAP[-_\d]|(?i:cont?){_BEFORE_AN_ID}"),
}
# Any cell that `read` would change has this. It is simple enough for polars, which finds such cells quickly.
MAY_BE_UNUSUAL = r"[|:;,]|///|\.0+$|(?i)^(rev|decoy|random|con|crap|xxx|##)"
# As a FASTA header names a protein: sp|P04637|P53_HUMAN.
_FASTA = re.compile(r"(?:sp|tr)\|([\w-]+)(?:\|(\w*)(?: .*)?)?")
# The kind of identifier that follows each prefix.
_PREFIXED = {
    "uniprot": re.compile(rf"(?i:uniprot(?:kb)?|uniprot/swiss-prot|swiss-?prot|trembl):({ACCESSION}[\w-]*)"),
    "entrez": re.compile(r"(?i:ncbi[ _-]?gene|entrez(?:[ _]?gene)?(?:/locuslink)?|geneid):(\d+)"),
    "": re.compile(r"(?i:ensembl|hgnc\.symbol):([\w.-]+)"),
}
# A comma or a semicolon before a short number parts nothing: ADE5,7 and PIP2;1 are genes.
_BETWEEN = re.compile(r"\s*(?:///|[;,](?!\d{1,2}[a-z]?(?:$|[;,|\s]))|(?<=\d\d\d)[;,]|(?:(?<=^\d)|(?<=^\d\d));)\s*")
_LIKE_A_NAME = re.compile(r"(?=.*[A-Z\d])[\w.:|()'/,;-]{2,}|(?:sp|tr)\|.*")
_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sept?|o[ck]t|nov|de[cz])"
DATE = (
    rf"(?i)^(X?\d{{1,2}}[-. ]+{_MONTH}([-. ]+\d{{2,4}})?|{_MONTH}[- ]\d{{2}}(\d{{2}})?"
    r"|\d{1,2}/\d{1,2}/\d{2,4}|\d{1,2}\.\d{1,2}\.\d{4}|\d{4}-\d\d-\d\d([ T][\d:]+)?)$"
)


class Identifier(NamedTuple):
    """One name of a protein, without what a program has written around it."""

    text: str
    kind: str = ""  # "uniprot" or "entrez", if the cell says so
    entry_name: str | None = None  # such as P53_HUMAN, beside an accession


def identifier_in(text: str) -> Identifier:
    """From forms such as 7157.0, UniProtKB:P04637 and sp|P04637|P53_HUMAN."""
    if "|" in text and (found := _FASTA.fullmatch(text)):
        return Identifier(found[1], "uniprot", found[2] or None)
    if ":" in text:
        for kind, pattern in _PREFIXED.items():
            if found := pattern.fullmatch(text):
                return Identifier(found[1], kind)
    return Identifier(without_decimals(text))


def mark_of(cell: str) -> str | None:
    """DECOY or CONTAMINANT, if a cell starts with such a prefix. Of a group, the leading protein decides."""
    accession = cell[3:] if cell.startswith(("sp|", "tr|")) else cell
    return next((mark for mark, pattern in _MARKS.items() if pattern.match(accession)), None)


def members_of(cell: str) -> list[str]:
    """The names in a group such as "P0DP23;P0DP24", without decoys and contaminants. Any other cell is one name."""
    if without_decimals(cell) != cell:
        return [cell]
    return [name for name in _BETWEEN.split(cell) if name and not mark_of(name)] or [cell]


def read(cell: str) -> Identifier | str:
    """The one protein that a cell of a network names, or else the reason why its row is left out."""
    if mark := mark_of(cell):
        return mark
    names = members_of(cell)
    if not all(map(_LIKE_A_NAME.fullmatch, names)) or (_FASTA.fullmatch(cell) and cell.count("|") < 3):
        names = [cell]
    listed = list(map(identifier_in, names))
    return listed[0] if len({protein_of(each.text) or each.text for each in listed}) == 1 else SEVERAL


def dates_among(names: Iterable[str]) -> list[str]:
    return list(filter(re.compile(DATE).match, names))


def warn_of_dates(origin: Origin, names: Iterable[str]) -> None:
    if dates := dates_among(dict.fromkeys(names)):
        origin.warn_once(None, f"a spreadsheet may have turned genes such as SEPT2 into dates: {some(dates, 8)}.")


def warn_of_marked(origin: Origin) -> None:
    """Say how many rows were left out for their marks, in a file that has no account of its rows as a network has."""
    marked = {mark: count for mark, count in origin.left_out.items() if count and mark != "repeated header"}
    if marked:
        counts = ", ".join(f"{count:,} {mark}" for mark, count in marked.items())
        origin.warn(
            None,
            f"{sum(marked.values()):,} row(s) that are marked as a contaminant or a decoy were left out ({counts}).",
        )
