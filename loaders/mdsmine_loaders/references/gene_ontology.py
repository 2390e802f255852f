"""The Gene Ontology: its annotation files (GAF 2), with a set for each cellular component, and its OBO file."""

import io
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import OptionError, quoted
from mdsmine_loaders.files.decoding import Text
from mdsmine_loaders.flags import flag
from mdsmine_loaders.references.sets import SYNONYMS, Known, Reference, SetFile, joined
from mdsmine_loaders.tables import cells, delimited
from mdsmine_loaders.tables.opening import opened_text

if TYPE_CHECKING:
    import networkx


_ID, _SYMBOL, _QUALIFIER, _TERM, _ASPECT, _SYNONYMS, _TAXON = 1, 2, 3, 4, 8, 10, 12
# To lie beside a complex is not to be a member of it.
_NO_MEMBERSHIP = {"not", "colocalizes_with"}
# The root of the ontology, to which a protein is annotated when nothing is known of it.
_UNKNOWN = "GO:0005575"
# A protein that is in a component is also in all that this component is a kind of, or a part of.
_UPWARDS = ("is_a", "part_of")
_ROOTS = {"GO:0005575", "GO:0003674", "GO:0008150"}
_GET_IT = "Give an ontology in the OBO format, such as go-basic.obo from geneontology.org."


def _is_row(row: list[str]) -> bool:
    return len(row) > _ASPECT and re.fullmatch(r"GO:\d+", row[_TERM]) is not None and row[_ASPECT] in ("C", "F", "P")


def read_annotations(text: Text) -> SetFile | None:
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
    return SetFile("gaf", joined(rows), text)


def with_ontology(reference: Reference, path: str | Path) -> Reference:
    """Give the terms their names, and their proteins to their ancestors."""
    import networkx

    terms = _read_obo(path)
    current = {other: term for term, said in terms.nodes(data=True) for other in (term, *said.get("alt_id", ()))}
    upwards = networkx.DiGraph([(a, b) for a, b, kind in terms.edges(keys=True) if kind in _UPWARDS])
    upwards.add_nodes_from(terms)
    rows, unknown = [], 0
    for known in reference.sets:
        if (term := current.get(known.accession or known.name)) is None:
            rows.append(known)
            unknown += 1
            continue
        for each in sorted({term, *networkx.descendants(upwards, term)} - _ROOTS):
            rows.append(replace(known, name=terms.nodes[each].get("name", each), accession=each))
    if unknown == len(reference.sets):
        raise OptionError(
            f"{path} has none of the terms of {reference.label}. {flag('ontology')} goes with GO annotations."
        )
    warning = f"{path} lacks {unknown:,} of the {len(reference.sets):,} terms, so they get no name and no ancestors."
    return replace(
        reference, sets=joined(rows), warnings=[*reference.warnings, warning] if unknown else reference.warnings
    )


def _read_obo(path: str | Path) -> "networkx.MultiDiGraph":
    import obonet

    with opened_text(path) as text:
        # obonet takes its own time over each line, and would fetch a path that is a URL. So it gets only what we need.
        kept, is_term = ["ontology: terms"], False
        for number, written in text.lines():
            line = written.strip()
            if line.startswith("["):
                is_term = line == "[Term]"
                if is_term:
                    kept += ["", line]
            elif is_term and not line.startswith(("!", "#")) and ":" not in line:
                raise text.fault(number, "this line is not of the form tag: value", _GET_IT)
            elif is_term and line.startswith(("id:", "name:", "alt_id:", "is_a:", "relationship: part_of")):
                kept.append(line)
    try:
        terms = obonet.read_obo(io.StringIO("\n".join(kept) + "\n"))
    except (KeyError, ValueError):
        raise text.fault(None, "a term lacks its id or has a damaged relationship", _GET_IT) from None
    if not terms:
        raise text.fault(text.head[0].number, "it holds no [Term]", _GET_IT)
    return terms
