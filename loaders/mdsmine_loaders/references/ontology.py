"""Give Gene Ontology terms their names, and their proteins to their ancestors, from an OBO file."""

import io
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from mdsmine_loaders.errors import OptionError
from mdsmine_loaders.files.opening import opened
from mdsmine_loaders.members import only_table
from mdsmine_loaders.references.sets import Reference, joined
from mdsmine_loaders.text.decoding import Text, lines_of

if TYPE_CHECKING:
    import networkx

# A protein that is in a component is also in all that this component is a kind of, or a part of.
_UPWARDS = ("is_a", "part_of")
_ROOTS = {"GO:0005575", "GO:0003674", "GO:0008150"}
_GET_IT = "Give an ontology in the OBO format, such as go-basic.obo from geneontology.org."


def with_ontology(reference: Reference, path: str | Path) -> Reference:
    import networkx

    terms = _read(path)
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
        raise OptionError(f"{path} has none of the terms of {reference.label}. --ontology goes with GO annotations.")
    warning = f"{path} lacks {unknown:,} of the {len(reference.sets):,} terms, so they get no name and no ancestors."
    return replace(
        reference, sets=joined(rows), warnings=[*reference.warnings, warning] if unknown else reference.warnings
    )


def _read(path: str | Path) -> "networkx.MultiDiGraph":
    import obonet

    with opened(path) as source:
        text = Text(only_table(str(path), source.entries))
        # obonet takes its own time over each line, and would fetch a path that is a URL. So it gets only what we need.
        kept, is_term = ["ontology: terms"], False
        for number, written in (line for block in text.blocks for line in lines_of(block)):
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
