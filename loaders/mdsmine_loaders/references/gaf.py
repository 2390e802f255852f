"""The Gene Ontology's annotation files (GAF 2): a set for each cellular component."""

import re

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import quoted
from mdsmine_loaders.references.sets import SYNONYMS, Known, joined
from mdsmine_loaders.text import cells, delimited
from mdsmine_loaders.text.decoding import Text

_ID, _SYMBOL, _QUALIFIER, _TERM, _ASPECT, _SYNONYMS, _TAXON = 1, 2, 3, 4, 8, 10, 12
# To lie beside a complex is not to be a member of it.
_NO_MEMBERSHIP = {"not", "colocalizes_with"}
# The root of the ontology, to which a protein is annotated when nothing is known of it.
_UNKNOWN = "GO:0005575"


def _is_row(row: list[str]) -> bool:
    return len(row) > _ASPECT and re.fullmatch(r"GO:\d+", row[_TERM]) is not None and row[_ASPECT] in ("C", "F", "P")


def read(text: Text) -> tuple[str, list[Known]] | None:
    first = [line.text for line in text.head if not line.text.lstrip('"').startswith(("!", "#"))][:5]
    separator = next(
        (each for each in cells.SEPARATORS if any(_is_row(cells.split(line, each)) for line in first)), None
    )
    if separator is None:
        return None
    rows, others = list[Known](), 0
    for number, row in delimited.records(text, separator):
        if row[0].startswith("!") or (not rows and not others and not re.search(r"GO:\d", " ".join(row))):
            continue
        if not _is_row(row):
            raise text.fault(
                number, f"the row {quoted(' '.join(row))} is not a GO annotation", "Correct or remove the row."
            )
        qualifiers = row[_QUALIFIER].lower().split("|")
        if row[_ASPECT] != "C" or _NO_MEMBERSHIP.intersection(qualifiers) or row[_TERM] == _UNKNOWN:
            others += 1
            continue
        taxon = re.search(r"\d+", "".join(row[_TAXON : _TAXON + 1]))
        members = {"accession": [row[_ID]], "gene name": [row[_SYMBOL] or row[_ID]]}
        members[SYNONYMS] = ["".join(row[_SYNONYMS : _SYNONYMS + 1])]
        rows.append(Known(row[_TERM], members, row[_TERM], organisms.taxon_of(taxon[0]) if taxon else None))
    if others:
        text.warn(
            None,
            f"{others:,} rows were left out: functions, processes, annotations marked NOT or colocalizes_with, and "
            "unknown components.",
        )
    if not any(each.members[SYNONYMS][0] for each in rows):
        for each in rows:
            del each.members[SYNONYMS]
    return "gaf", joined(rows)
