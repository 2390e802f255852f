"""Signs that an interactor is a small molecule, an RNA, a whole complex or anything else but one protein."""

import re
from collections.abc import Mapping

from mdsmine_loaders.text.cells import column_key

REASON = "not a protein"
PREFIXED_ID = r"(?i)^(chebi|chembl[^:]*|pubchem[^:]*|complex[^:]*|rnacentral|mirbase|drugbank):"
# miRBase, RNAcentral, STITCH, ChEMBL and Complex Portal.
BARE_ID = r"^(MIMAT\d{7}|[a-z]{3}-(miR|let)-\d.*|URS[\dA-F]{10}(_\d+)?|(-1\.)?CID[ms01]\d{8}|CHEMBL\d+|CPX-\d+)$"

# As NDEx, SIGNOR, BioPAX and Cytoscape's stringApp name a node's type, and its values. Any other may be a protein.
_TYPE = re.compile(r"(stringdb)?(node|entity|molecule|participant|interactor|biopax)?type")
_OTHER_KINDS = re.compile(
    r"(smallmolecule|(mi|micro|lnc|nc)?rna|dna)(reference)?"
    r"|chemical|compound|drug|metabolite|complex|proteinfamily|phenotype|stimulus|disease|pathway"
    r"|(bio(logical)?)?process|(biochemical)?reaction|molecularfunction|cellularcomponent|goterm|pathology|tissue|lipid"
    r"|other|ion|cell|organism"
)
# The node that Cytoscape puts in place of a group of others.
_GROUP = ("numchildren", "groupstate")


def kind_of(attributes: Mapping[str, object]) -> str | None:
    """What a graph file says that a node is, if that is no protein."""
    for name, value in attributes.items():
        key = column_key(str(name))
        if _TYPE.fullmatch(key) and _OTHER_KINDS.fullmatch(column_key(str(value))):
            return str(value).strip().lower()
        if key in _GROUP and value not in (None, "", 0, "0"):
            return "group"
    return None
